//! Which powers of a lift to compute, so that the logarithm takes few products.
//!
//! The trace of a product costs far less than the product, so an exponent need only be the sum of
//! two that are computed. It may also be multiplied by p, which gives a conjugate.

/// The exponents 2, 4, 5, 10, 20, 40, 80, 81 and 162. Seven of them are squares, where cubing has five.
const TO_243: [[usize; 2]; 9] =
    [[0, 0], [1, 1], [2, 0], [3, 3], [4, 4], [5, 5], [6, 6], [7, 0], [8, 8]];

/// An addition chain, which starts with the exponent 1.
pub(super) struct Powers {
    p: u32,
    exponents: Vec<u32>,
    /// Power i + 1 is the product of the two earlier powers named here.
    pub products: Vec<[usize; 2]>,
}

impl Powers {
    /// A chain that has [`factors`](Self::factors) for all the exponents.
    pub fn new(p: u32, wanted: &[u32]) -> Self {
        let start = || Self { p, exponents: vec![1], products: Vec::new() };
        let mut powers = start();
        if wanted.contains(&243) {
            TO_243.into_iter().for_each(|factors| powers.push(factors));
            if wanted.iter().all(|&e| powers.factors(e).is_some()) {
                return powers;
            }
            powers = start();
        }
        // Each power of p, and twice each: 1, 2, 4, 8, … or 1, 2, 3, 6, 9, ….
        let top = p.pow(wanted.iter().max().map_or(0, |&most| (most - 1).max(1).ilog(p)) + 1);
        while powers.factors(top).is_none() {
            let last = powers.products.len();
            let doubles = p == 2 || last.is_multiple_of(2);
            powers.push([last, if doubles { last } else { last - 1 }]);
        }
        // The few terms left are served greedily. A square costs three fifths of a product.
        loop {
            let left: Vec<_> = wanted.iter().filter(|&&e| powers.factors(e).is_none()).collect();
            if left.is_empty() {
                return powers;
            }
            let pairs = (0..powers.exponents.len()).flat_map(|x| (0..=x).map(move |y| [x, y]));
            let gain = |&[x, y]: &[usize; 2]| {
                powers.push([x, y]);
                let served = left.iter().filter(|&&&e| powers.factors(e).is_some()).count();
                powers.pop();
                served * if x == y { 5 } else { 3 }
            };
            let best = pairs.max_by_key(gain).expect("the chain is not empty");
            powers.push(best);
        }
    }

    fn push(&mut self, [x, y]: [usize; 2]) {
        self.exponents.push(self.exponents[x] + self.exponents[y]);
        self.products.push([x, y]);
    }

    fn pop(&mut self) {
        self.exponents.pop();
        self.products.pop();
    }

    /// The places of two powers whose exponents add up to `exponent` times a power of p. The first
    /// is as late as can be, so that many terms share it.
    pub fn factors(&self, exponent: u32) -> Option<[usize; 2]> {
        let serves = |sum: u32| {
            sum.is_multiple_of(exponent)
                && self.p.pow((sum / exponent).ilog(self.p)) == sum / exponent
        };
        self.exponents.iter().enumerate().rev().find_map(|(x, high)| {
            Some([x, self.exponents[..=x].iter().rposition(|low| serves(high + low))?])
        })
    }
}
