//! The norm of 1 + k·y from Z_q to Z_p, as the exponential of the trace of its logarithm.
//!
//! The series log(1 + k·y) = Σ −(−k·y)^i/i is shorter for a unit that is closer to 1. So the unit is
//! first raised to the power p^r, and the logarithm is divided by p^r afterwards.
//!
//! Only the trace of each power y^i is needed. With b baby steps y, …, y^b and the giant steps
//! y^(b·j), the trace of y^(b·j + i) is the linear form x ↦ Tr(y^(b·j)·x) at y^i. So most terms
//! cost one scalar product, which is far cheaper than a product in Z_q.

use super::arithmetic::Arithmetic;
use super::lift::unit_factor;
use super::poly::{Layout, Poly};
use crate::characteristic::Characteristic;
use crate::modular::IntegersMod;
use num_bigint::BigInt;
use num_integer::Integer;

/// The series of the logarithm and of the exponential, cut off at the precision of one field.
///
/// Below, p^v is the power of p in k, and the trace of the logarithm is written as p^v·w.
pub(super) struct Norm {
    /// p^(v + digits): the norm is known modulo this.
    pub modulus: BigInt,
    schedule: Schedule,
    /// The layout of polynomials with one coefficient for each term of the logarithm.
    series: Layout,
    /// Coefficient i − 1 is that of Tr(y^i) in w, where y is the result of [`raised`](Self::raised).
    logarithm: Poly,
    /// The trace, as a linear form.
    trace: Poly,
    /// Entry i is the coefficient of w^i in the norm.
    exponential: Vec<BigInt>,
}

/// How to sum the logarithm.
struct Schedule {
    /// The number r of times that the unit is raised to the p-th power first.
    raisings: usize,
    /// The number b of baby steps.
    babies: usize,
    /// Entry i − 1 is the number of limbs of y^i that matter to its term or a later one.
    limbs: Vec<usize>,
}

/// The exponent of p in the i-th term of log(1 + p^v·y)/p^v.
fn valuation(p: usize, v: usize, i: usize) -> usize {
    v * (i - 1) - split_prime(p, i).0
}

impl Schedule {
    /// The cheapest schedule for a unit 1 + p^v·y.
    fn best(layout: &Layout, v: usize, digits: usize, costs: [[usize; 2]; 3]) -> Self {
        let schedules = (0..=4).flat_map(|raisings| {
            let valuation = |i| valuation(layout.p, v + raisings, i);
            let terms = (1..=digits + 8).rfind(|&i| valuation(i) < digits).unwrap_or(1);
            let mut limbs = vec![0; terms + 1];
            for i in (1..=terms).rev() {
                limbs[i - 1] = limbs[i].max(layout.limbs(digits.saturating_sub(valuation(i))));
            }
            limbs.pop();
            (1..=terms.min(16)).map(move |babies| Self { raisings, babies, limbs: limbs.clone() })
        });
        schedules
            .min_by_key(|schedule| schedule.cost(layout.p, costs))
            .expect("there is a schedule")
    }

    /// An estimate of the time, from the ring's [costs](Arithmetic::COSTS).
    fn cost(&self, p: usize, [square, baby, giant]: [[usize; 2]; 3]) -> usize {
        let pairs = |limbs: usize| limbs * (limbs + 1) / 2;
        let cost = |[each, pair]: [usize; 2], limbs| each * limbs + pair * pairs(limbs);
        let (all, b) = (&self.limbs, self.babies);
        let raisings = self.raisings * (p - 1) * cost(square, all[0]);
        let step = |i: usize| if i % 2 == 1 && square[1] < baby[1] { square } else { baby };
        let babies: usize = (1..b).map(|i| cost(step(i), all[i])).sum();
        let giants: usize = all.iter().step_by(b).skip(1).map(|&limbs| cost(giant, limbs)).sum();
        raisings + babies + giants + all.iter().map(|&limbs| pairs(limbs)).sum::<usize>()
    }
}

impl Norm {
    pub(super) fn new<A: Arithmetic>(ring: &A) -> Self {
        let limbs = ring.layout().limbs(ring.digits());
        let trace = ring.trace_form(&ring.operand(ring.trace_weight(), limbs), limbs);
        Self::with_trace(ring.layout(), ring.digits(), trace, A::COSTS)
    }

    fn with_trace(layout: &Layout, digits: usize, trace: Poly, costs: [[usize; 2]; 3]) -> Self {
        let (p, limbs) = (layout.p, layout.limbs(digits));
        let (v, cofactor) = split_prime(p, unit_factor(p) as usize);
        let power = |exponent: usize| BigInt::from(p).pow(exponent as u32);
        let (modulus, schedule) = (power(v + digits), Schedule::best(layout, v, digits, costs));

        let term = |i: usize| {
            let unit = -BigInt::from(-(cofactor as i64)).pow(i as u32);
            divide(
                unit * power(valuation(p, v + schedule.raisings, i)),
                split_prime(p, i).1,
                &modulus,
            )
        };
        let series =
            Layout { width: schedule.limbs.len().div_ceil(4).next_multiple_of(8), ..*layout };
        let logarithm =
            series.poly(&(1..=schedule.limbs.len()).map(term).collect::<Vec<_>>(), limbs);

        // The coefficient of w^i is p^(v·i)/i!. Its valuation is at least i/2, so the rest vanish.
        let (mut exponential, mut unit, mut valuation) =
            (vec![BigInt::from(1)], BigInt::from(1), 0);
        for i in 1..2 * (v + digits) {
            let (lost, rest) = split_prime(p, i);
            (unit, valuation) = (divide(unit, rest, &modulus), valuation + v - lost);
            exponential.push(&unit * power(valuation) % &modulus);
        }
        while exponential.pop_if(|term| *term == BigInt::ZERO).is_some() {}

        Self { modulus, schedule, series, logarithm, trace, exponential }
    }

    /// An integer congruent to the norm of 1 + k·y, for each lane.
    pub(super) fn of(&self, ring: &impl Arithmetic, y: Poly) -> impl Iterator<Item = BigInt> {
        self.traces(ring, self.raised(ring, y))
            .into_iter()
            .map(|traces| self.exponentiated(&traces))
    }

    /// The norm, given the [`traces`](Self::traces).
    fn exponentiated(&self, traces: &Poly) -> BigInt {
        let (base, mut columns) = (self.series.base.value(), vec![0.0; traces.limbs]);
        self.series.dot(&self.series.carried(traces), &self.logarithm, &mut columns);
        // Horner's rule, for w and then for the series. Words are far faster than big integers.
        if let Ok(modulus) = i64::try_from(&self.modulus) {
            let ring = IntegersMod::new(modulus as u64);
            let step = |sum: u64, x: u64, term: u64| ring.add(ring.mul(sum, x), term);
            let columns = columns.iter().map(|&x| (x as i64).rem_euclid(modulus) as u64);
            let w = columns.rev().fold(0, |w, x| step(w, base as u64, x));
            let terms =
                self.exponential.iter().map(|term| term.iter_u64_digits().next().unwrap_or(0));
            return terms.rev().fold(0, |sum, term| step(sum, w, term)).into();
        }
        let w =
            columns.iter().rev().fold(BigInt::ZERO, |w, &x| w * base + x as i64) % &self.modulus;
        // The sum is reduced only at every eighth step, since a division costs several products.
        self.exponential.rchunks(8).fold(BigInt::ZERO, |sum, terms| {
            terms.iter().rev().fold(sum, |sum, term| sum * &w + term) % &self.modulus
        })
    }

    /// The y′ in (1 + k·y)^(p^r) = 1 + p^r·k·y′. Each step is the binomial theorem with p·k divided
    /// out beforehand, so y′ is as precise as y.
    fn raised(&self, ring: &impl Arithmetic, mut y: Poly) -> Poly {
        let (layout, limbs) = (ring.layout(), y.limbs);
        let (p, mut k) = (layout.p as i32, unit_factor(layout.p));
        for _ in 0..self.schedule.raisings {
            let operand = ring.operand(&y, limbs);
            let square = ring.mul(&[[&operand, &operand]], limbs);
            y = match layout.characteristic() {
                Characteristic::Two => ring.sum(&[y.times(1), square.times(k / 2)], limbs),
                Characteristic::Three => {
                    let cube = ring.mul(&[[&ring.operand(&square, limbs), &operand]], limbs);
                    ring.sum(&[y.times(1), square.times(k), cube.times(k * k / 3)], limbs)
                }
            };
            k *= p;
        }
        y
    }

    /// For each lane, the polynomial whose coefficient i − 1 is Tr(y^i), with no carries made.
    fn traces<A: Arithmetic>(&self, ring: &A, y: Poly) -> Vec<Poly> {
        let Schedule { babies, limbs, .. } = &self.schedule;
        let (mut powers, mut step) = (vec![y], None);
        for i in 1..*babies {
            let [[_, square], [_, product], _] = A::COSTS;
            powers.push(if i % 2 == 1 && square < product {
                let root = ring.operand(&powers[i / 2], limbs[i]);
                ring.mul(&[[&root, &root]], limbs[i])
            } else {
                let step = step.get_or_insert_with(|| ring.prepare(&powers[0], limbs[i]));
                ring.mul_by(step, &ring.operand(&powers[i - 1], limbs[i]), limbs[i])
            });
        }

        let lanes = ring.lanes();
        let mut traces: Vec<Poly> =
            (0..lanes).map(|_| self.series.zero(limbs.len(), limbs[0])).collect();
        let mut columns = vec![0.0; lanes * limbs[0]];
        // `giant` is y^(b·j) times the trace's weight, so its trace form is x ↦ Tr(y^(b·j)·x).
        let (mut giant, mut step) = (None, None);
        for (j, limbs) in limbs.chunks(*babies).enumerate() {
            let form = (j > 0).then(|| {
                let step = step.get_or_insert_with(|| ring.prepare(&powers[babies - 1], limbs[0]));
                let giant =
                    giant.get_or_insert_with(|| ring.operand(ring.trace_weight(), limbs[0]));
                *giant = ring.operand(&ring.mul_by(step, giant, limbs[0]), limbs[0]);
                ring.trace_form(giant, limbs[0])
            });
            for (i, (power, &limbs)) in powers.iter().zip(limbs).enumerate() {
                ring.dot(
                    form.as_ref().unwrap_or(&self.trace),
                    power,
                    &mut columns[..lanes * limbs],
                );
                for (limb, column) in columns.chunks_exact(lanes).take(limbs).enumerate() {
                    for (traces, &sum) in traces.iter_mut().zip(column) {
                        traces.row_mut(limb)[j * babies + i] = sum;
                    }
                }
            }
        }
        traces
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

/// a/k modulo `modulus`, for a small k that is prime to it. It adds the multiple of the modulus
/// that makes the division exact.
fn divide(a: BigInt, k: usize, modulus: &BigInt) -> BigInt {
    let a = a.mod_floor(modulus);
    let residue = |x: &BigInt| usize::try_from(x % k).expect("a residue of k is small");
    let (start, step) = (residue(&a), residue(modulus));
    let multiple = (0..k).find(|j| (start + j * step).is_multiple_of(k));
    (a + modulus * multiple.expect("k is prime to the modulus")) / k
}
