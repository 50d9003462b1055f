//! The norm of 1 + m·y from Z_q to Z_p, as the exponential of the trace of its logarithm.

use super::lift::multiplier;
use super::poly::Poly;
use super::ring::Ring;
use num_bigint::BigInt;
use num_integer::Integer;

/// The two series, cut to the precision. With p^v the power of p in m, the logarithm is p^v·w.
pub(super) struct Norm {
    /// p^(v + digits): the norm is known modulo this.
    pub modulus: BigInt,
    trace: Poly,
    /// Coefficient k − 1 is that of Tr(y^k) in w.
    logarithm: Poly,
    /// Entry k − 1 is the number of limbs of y^k that matter to its term or a later one.
    limbs: Vec<usize>,
    /// How many powers of y are formed; the rest are reached through linear forms.
    powers: usize,
    /// Entry k is the coefficient of w^k in the norm.
    exponential: Vec<BigInt>,
}

impl Norm {
    /// For y known to `digits` digits.
    pub(super) fn new(ring: &Ring, digits: usize) -> Self {
        let radix = &ring.radix;
        let (p, m) = (radix.p as usize, multiplier(radix.p));
        let (v, m_unit) = split_prime(p, m as usize);
        let power = |exponent: usize| BigInt::from(p).pow(exponent as u32);
        let modulus = power(v + digits);

        // The k-th term is −(−m)^k/(k·p^v), of order v·(k − 1) − ord(k).
        let order = |k: usize| v * (k - 1) - split_prime(p, k).0;
        let terms = (1..=digits + 8).rfind(|&k| order(k) < digits).unwrap_or(1);
        let term = |k: usize| {
            let numerator = -BigInt::from(-(m_unit as i64)).pow(k as u32) * power(order(k));
            divide(numerator, split_prime(p, k).1, &modulus)
        };
        let logarithm = radix.poly(&(1..=terms).map(term).collect::<Vec<_>>(), radix.limbs(digits));
        let mut limbs = vec![0; terms + 1];
        for k in (1..=terms).rev() {
            limbs[k - 1] = limbs[k].max(radix.limbs(digits.saturating_sub(order(k))));
        }
        limbs.pop();
        let cost = |&powers: &usize| -> usize {
            let products = limbs[1..powers].iter().chain(limbs.iter().step_by(powers).skip(1));
            products.map(|limbs| limbs * (limbs + 1)).sum()
        };
        let powers = (1..=terms).min_by_key(cost).unwrap_or(1);

        // The k-th term is p^(v·k)/k!, of order k/2 or more.
        let (mut exponential, mut unit, mut order) = (vec![BigInt::from(1)], BigInt::from(1), 0);
        for k in 1..2 * (v + digits) {
            let (lost, rest) = split_prime(p, k);
            (unit, order) = (divide(unit, rest, &modulus), order + v - lost);
            exponential.push(&unit * power(order) % &modulus);
        }
        while exponential.pop_if(|term| *term == BigInt::ZERO).is_some() {}

        let trace = ring.trace_form(radix.limbs(digits));
        Self { modulus, trace, logarithm, limbs, powers, exponential }
    }

    /// An integer congruent to the norm of 1 + m·y.
    pub(super) fn of(&self, ring: &Ring, y: Poly) -> BigInt {
        let (radix, limbs) = (&ring.radix, &self.limbs);
        let mut powers = vec![y];
        for k in 1..self.powers {
            powers.push(ring.mul(&powers[k - 1], &powers[0], limbs[k]));
        }
        // Baby steps and giant steps: Tr(y^(k + i)) is the form x ↦ Tr(y^k·x) at y^i.
        let (step, mut form) = (powers[self.powers - 1].reversed(), self.trace.clone());
        let mut traces = radix.sum(0..limbs.len(), limbs[0]);
        for (k, &limbs) in limbs.iter().enumerate() {
            if k > 0 && k % self.powers == 0 {
                form = ring.form_times(&form, &step, limbs);
            }
            traces = traces.dot(k, &form, &powers[k % self.powers], limbs);
        }
        let w = radix.sum(0..1, limbs[0]).dot(0, &traces.carry(), &self.logarithm, limbs[0]);
        let w = radix.integer(&w.carry());
        // A reduction costs more than a few longer products.
        self.exponential.rchunks(8).fold(BigInt::ZERO, |sum, terms| {
            terms.iter().rev().fold(sum, |sum, term| sum * &w + term) % &self.modulus
        })
    }
}

/// The exponent of p in k, and the rest of k.
fn split_prime(p: usize, mut k: usize) -> (usize, usize) {
    let mut exponent = 0;
    while k.is_multiple_of(p) {
        (exponent, k) = (exponent + 1, k / p);
    }
    (exponent, k)
}

/// The quotient by a small k that is prime to the modulus.
fn divide(a: BigInt, k: usize, modulus: &BigInt) -> BigInt {
    let a = a.mod_floor(modulus);
    let residue = |x: &BigInt| usize::try_from(x % k).expect("a residue of k is small");
    let (start, step) = (residue(&a), residue(modulus));
    let multiple = (0..k).find(|j| (start + j * step).is_multiple_of(k));
    (a + modulus * multiple.expect("k is prime to the modulus")) / k
}
