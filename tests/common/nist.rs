//! The ten binary curves y² + xy = x³ + Ax² + B of FIPS 186.
//!
//! Their orders, as collected at github.com/J08nY/std-curves, give K(B): each curve is E(B) or its
//! quadratic twist.

use kloosterman::Modulus;
use kloosterman::num_bigint::BigInt;

pub struct NistCurve {
    pub name: &'static str,
    /// The exponents of the terms of the modulus, highest first.
    pub exponents: &'static [usize],
    /// B in hexadecimal.
    pub b: &'static str,
    /// K(B) in decimal.
    pub sum: &'static str,
}

impl NistCurve {
    pub fn modulus(&self) -> Modulus {
        let coefficients: Vec<u8> =
            (0..=self.exponents[0]).map(|i| self.exponents.contains(&i).into()).collect();
        Modulus::from_coefficients(2, &coefficients).unwrap()
    }

    /// The number of points of E(B).
    pub fn points(&self) -> BigInt {
        (BigInt::from(1) << self.exponents[0]) + self.sum.parse::<BigInt>().unwrap()
    }
}

pub const CURVES: [NistCurve; 10] = [
    NistCurve {
        name: "K-163",
        exponents: &[163, 7, 6, 3, 0],
        b: "0x1",
        sum: "-4845466632539410776804316",
    },
    NistCurve {
        name: "B-163",
        exponents: &[163, 7, 6, 3, 0],
        b: "0x20a601907b8c953ca1481eb10512f78744a3205fd",
        sum: "-6224022517221266226059364",
    },
    NistCurve {
        name: "K-233",
        exponents: &[233, 74, 0],
        b: "0x1",
        sum: "137381546011108235394987299651366780",
    },
    NistCurve {
        name: "B-233",
        exponents: &[233, 74, 0],
        b: "0x66647ede6c332c7f8c0923bb58213b333b20e9ce4281fe115f7d8f90ad",
        sum: "-206777407530349254000433718821372332",
    },
    NistCurve {
        name: "K-283",
        exponents: &[283, 12, 7, 5, 0],
        b: "0x1",
        sum: "-7777244870872830999287791970962823977569916",
    },
    NistCurve {
        name: "B-283",
        exponents: &[283, 12, 7, 5, 0],
        b: "0x27b680ac8b8596da5a4af8a19a0303fca97fd7645309fa2a581485af6263e313b79a2f5",
        sum: "2863663306391796106224371145726066910599668",
    },
    NistCurve {
        name: "K-409",
        exponents: &[409, 87, 0],
        b: "0x1",
        sum: "-10457288737315625927447685387048320737638796957687575791173828",
    },
    NistCurve {
        name: "B-409",
        exponents: &[409, 87, 0],
        b: "0x21a5c2c8ee9feb5c4b9a753b7b476b7fd6422ef1f3dd674761fa99d6ac27c8a9a197b272822f6cd57a55aa4f50ae317b13545f",
        sum: "-6059503967182126918765909026644927652236777310526686418445028",
    },
    NistCurve {
        name: "K-571",
        exponents: &[571, 10, 5, 2, 0],
        b: "0x1",
        sum: "148380926981691413899619140297051490364542574180493936232912339534208516828973111459844",
    },
    NistCurve {
        name: "B-571",
        exponents: &[571, 10, 5, 2, 0],
        b: "0x2f40e7e2221f295de297117b7f3d62f5c6a97ffcb8ceff1cd6ba8ce4a9a18ad84ffabbd8efa59332be7ad6756a66e294afd185a78ff12aa520e4de739baca0c7ffeff7f2955727a",
        sum: "99534385013609758659469819150465382236412396452349171016760770327496674607579419075444",
    },
];
