//! The inner loop: Σ cos(2π·wᵢ/p) for wᵢ = a·gⁱ + b·g⁻ⁱ modulo a prime p, perhaps with weights.
//!
//! With T = g + 1/g, the residues obey wᵢ₊₁ = T·wᵢ − wᵢ₋₁, so a term costs one product modulo p and
//! no inversion. We choose a g whose T is small, so that this product is exact in `f64`. Then the
//! loop has only sums and products of floats. It works on many stretches of the series side by side,
//! and the compiler turns that into vector instructions.
//!
//! Each term is rounded to a multiple of 2^-50 and added as an integer. So the additions make no
//! error, and the sum has the same bits for every kernel and any number of threads.

use crate::cyclotomic::{Disc, UNIT_ROUNDOFF, sine};
use crate::modular::{IntegersMod, PrimeUnits};
use crate::{Error, Kernel, machine, pool};
use std::f64::consts::TAU;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The stretches that are summed side by side: enough to hide the latency of the recurrence.
const LANES: usize = 64;
/// The longest stretch. Its sum, in units of 2^-50, fits an `i64`.
const STEPS: u64 = 1 << 12;
/// The terms that a thread takes at a time, which is a few milliseconds of work.
const JOB: u64 = 16 * LANES as u64 * STEPS;

/// A term plus this lies between 4 and 8, where consecutive floats are 2^-50 apart.
const BIAS: f64 = 6.0;
const SPACING: f64 = 4.0 * f64::EPSILON;

/// A primitive root g modulo an odd prime for which T = g + 1/g is least.
///
/// More than one T in 16 has such a g on average, and [`Recurrence`] allows any T below 2^28.
pub(super) fn generator(units: &PrimeUnits) -> u64 {
    let field = units.ring;
    let root = |t: u64| {
        let root = units.ring.sqrt(field.sub(field.mul(t, t), field.reduce(4u8)))?;
        Some(field.div(field.add(t, root), 2))
    };
    let mut roots = (0..units.p.min(1 << 28)).filter_map(root);
    roots.find(|&g| units.is_primitive_root(g)).expect("some small T belongs to a primitive root")
}

/// The sum of `len` terms from i = `first` on, where g comes from [`generator`].
pub(super) struct Series {
    pub p: u64,
    pub g: u64,
    pub a: u64,
    pub b: u64,
    pub weight: Option<Weight>,
    pub first: u64,
    pub len: u64,
}

/// The factor cos(2π·rᵢ/N) of term i, where rᵢ = start + i·step and N = 4(p − 1).
#[derive(Clone, Copy)]
pub(super) struct Weight {
    pub start: u64,
    pub step: u64,
    /// Whether the terms have sin(2π·wᵢ/p) in place of the cosine.
    pub is_odd: bool,
}

impl Series {
    /// A bound on the error of one term, with u = 2^-53.
    ///
    /// A cosine is within 9.4u, and the rounding to a multiple of 2^-50 adds 4u. A weight adds
    /// another cosine and a product.
    fn error_of_term(&self) -> f64 {
        UNIT_ROUNDOFF * if self.weight.is_some() { 24.0 } else { 14.0 }
    }

    /// The sum of the terms from `first` to before `end`, in units of 2^-50.
    fn sum(&self, kernel: Kernel, mut first: u64, end: u64) -> i128 {
        let mut sum = 0;
        while end - first >= 2 * LANES as u64 {
            let steps = STEPS.min((end - first) / LANES as u64);
            let lanes = Lanes::<LANES>::new(self, first, steps);
            sum += kernel.enable(
                #[inline(always)]
                || lanes.sum(self),
            );
            first += LANES as u64 * steps;
        }
        sum + Lanes::<1>::new(self, first, end - first).sum(self)
    }
}

/// L consecutive stretches of a series, of `steps` terms each. The floats are all integers.
struct Lanes<const L: usize> {
    steps: u64,
    recurrence: Recurrence,
    /// wᵢ and wᵢ₊₁, from −p/2 to p/2.
    w: [f64; L],
    next: [f64; L],
    /// rᵢ, from −N/2 to N/2.
    r: [f64; L],
}

impl<const L: usize> Lanes<L> {
    fn new(series: &Series, first: u64, steps: u64) -> Self {
        let &Series { p, g, a, b, weight, .. } = series;
        let (field, angles) = (IntegersMod::new(p), IntegersMod::new(4 * (p - 1)));
        let centered = |x: u64, m: u64| x as f64 - if 2 * x > m { m as f64 } else { 0.0 };
        let inverse = field.div(1, g);
        let times = |[x, y]: [u64; 2], [u, v]: [u64; 2]| [field.mul(x, u), field.mul(y, v)];
        let powers = |i| [g, inverse].map(|g| field.pow(g, i));
        let (mut pair, stride) = (times([a, b], powers(first)), powers(steps));

        let recurrence = Recurrence::new(field.add(g, inverse) as f64, p as f64);
        let mut lanes = Self { steps, recurrence, w: [0.0; L], next: [0.0; L], r: [0.0; L] };
        for lane in 0..L {
            [lanes.w[lane], lanes.next[lane]] =
                [pair, times(pair, [g, inverse])].map(|[x, y]| centered(field.add(x, y), p));
            pair = times(pair, stride);
            if let Some(Weight { start, step, .. }) = weight {
                let r = angles.add(start, angles.mul(step, first + lane as u64 * steps));
                lanes.r[lane] = centered(r, 4 * (p - 1));
            }
        }
        lanes
    }

    #[inline(always)]
    fn sum(self, series: &Series) -> i128 {
        let (p, n) = (series.p as f64, 4.0 * (series.p - 1) as f64);
        let Some(weight) = series.weight else {
            return self.add_up(
                #[inline(always)]
                |w, _| cosine(w, p),
            );
        };
        let (step, shift) = (weight.step as f64, if weight.is_odd { p / 4.0 } else { 0.0 });
        self.add_up(
            #[inline(always)]
            |w, r| {
                let term = cosine(*r, n) * cosine(centered(shift - w, p), p);
                *r = centered(*r + step, n);
                term
            },
        )
    }

    #[inline(always)]
    fn add_up(mut self, term: impl Fn(f64, &mut f64) -> f64) -> i128 {
        let mut sums = [self.steps.wrapping_mul(BIAS.to_bits()).wrapping_neg(); L];
        for _ in 0..self.steps {
            for (lane, sum) in sums.iter_mut().enumerate() {
                let (w, next) = (self.w[lane], self.next[lane]);
                *sum = sum.wrapping_add((term(w, &mut self.r[lane]) + BIAS).to_bits());
                (self.w[lane], self.next[lane]) = (next, self.recurrence.after(w, next));
            }
        }
        sums.into_iter().map(|sum| i128::from(sum as i64)).sum()
    }
}

/// x modulo m, from −m/2 to m/2, for an x from −m/2 to 3m/2.
#[inline(always)]
fn centered(x: f64, m: f64) -> f64 {
    x - if x > m / 2.0 { m } else { 0.0 }
}

/// cos(2πx/m) within 9.4u, for a multiple x of 1/4 whose size is at most a little over m/2.
///
/// The difference is exact. Three roundings, one of them that of 2π, move the argument y by 2.4u·y,
/// and so its sine by at most 2.4u·y·cos y < 1.4u.
#[inline(always)]
fn cosine(x: f64, m: f64) -> f64 {
    sine((m / 4.0 - x.abs()) * (TAU / m))
}

/// wᵢ₊₁ = T·wᵢ − wᵢ₋₁ − q·p, where q is the integer nearest to (T·wᵢ − wᵢ₋₁)/p.
///
/// For p < 2^44 and T < 2^28, both wᵢ and p split into halves of 22 bits, whose products with T and q
/// are exact. Rounding may leave the other neighbour as q, but only within 2^-23 of a tie.
#[derive(Clone, Copy)]
struct Recurrence {
    t: f64,
    reciprocal: f64,
    p: [f64; 2],
}

impl Recurrence {
    fn new(t: f64, p: f64) -> Self {
        Self { t, reciprocal: 1.0 / p, p: halves(p) }
    }

    #[inline(always)]
    fn after(self, previous: f64, w: f64) -> f64 {
        let Self { t, reciprocal, p: [p_high, p_low] } = self;
        let [w_high, w_low] = halves(w);
        let (high, low) = (t * w_high, t * w_low - previous);
        let q = nearest_multiple((high + low) * reciprocal, 1.0);
        (high - q * p_high) + (low - q * p_low)
    }
}

#[inline(always)]
fn halves(x: f64) -> [f64; 2] {
    let high = nearest_multiple(x, f64::from(1 << 22));
    [high, x - high]
}

/// For a power of two as the unit. Near the number that is added, floats are one unit apart.
#[inline(always)]
fn nearest_multiple(x: f64, unit: f64) -> f64 {
    let large = 1.5 * unit / f64::EPSILON;
    (x + large) - large
}

/// Adds up series on all threads, and reports the fraction of all their terms that is done.
pub(super) struct Runner<'a> {
    kernel: Kernel,
    threads: usize,
    done: u64,
    total: u64,
    report: &'a mut dyn FnMut(f64) -> ControlFlow<()>,
}

impl<'a> Runner<'a> {
    pub fn new(
        kernel: Kernel,
        threads: Option<usize>,
        total: u64,
        report: &'a mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Self, Error> {
        // Asking for the number of processors takes longer than a short sum.
        let threads = if total > JOB { machine::threads(threads)? } else { 1 };
        Ok(Self { kernel, threads, done: 0, total, report })
    }

    pub fn sum(&mut self, series: &Series) -> ControlFlow<(), Disc> {
        let (kernel, taken) = (self.kernel, AtomicU64::new(0));
        let next_job = || {
            let start = taken.fetch_add(JOB, Relaxed);
            let end = series.len.min(start + JOB);
            (start < end)
                .then(|| (end, series.sum(kernel, series.first + start, series.first + end)))
        };
        let helpers = (self.threads as u64 - 1).min(series.len / JOB) as usize;
        let help = || std::iter::from_fn(next_job).map(|(_, sum)| sum).sum::<i128>();
        let lead = |_| {
            let mut total = 0;
            while let Some((end, sum)) = next_job() {
                total += sum;
                if (self.report)((self.done + end) as f64 / self.total as f64).is_break() {
                    taken.store(series.len, Relaxed);
                    return ControlFlow::Break(());
                }
            }
            ControlFlow::Continue(total)
        };
        let (own, others) = pool::with_helpers(helpers, help, lead);
        let sum = own? + others.into_iter().sum::<i128>();
        self.done += series.len;
        let terms = Disc { radius: series.len as f64 * series.error_of_term(), ..Disc::default() };
        ControlFlow::Continue(Disc::rounded(sum as f64 * SPACING) + terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stretches of series up to the largest prime, against powers in integers and the system's cosine.
    #[test]
    fn every_kernel_gives_the_terms_of_the_definition() {
        for p in [5, 1009, 1_000_000_007, (1 << 44) - 17] {
            let (units, n) = (PrimeUnits::new(p), 4 * (p - 1));
            let (field, g, a, b, first, len) =
                (units.ring, generator(&units), p / 3, p - 2, p / 5, 3001);
            let weight = |is_odd| Some(Weight { start: n / 7, step: n - n / 3, is_odd });
            for weight in [None, weight(false), weight(true)] {
                let term = |i: u64| {
                    let x = field.pow(g, i);
                    let angle = TAU * field.add(field.mul(a, x), field.div(b, x)) as f64 / p as f64;
                    weight.map_or(angle.cos(), |Weight { start, step, is_odd }| {
                        let r = (start + IntegersMod::new(n).mul(step, i)) % n;
                        let wave = if is_odd { angle.sin() } else { angle.cos() };
                        wave * (TAU * r as f64 / n as f64).cos()
                    })
                };
                let expected: i128 =
                    (first..first + len).map(|i| (term(i) / SPACING) as i128).sum();
                let series = Series { p, g, a, b, weight, first, len };
                let sum = series.sum(Kernel::Portable, first, first + len);
                assert!((sum - expected).abs() < 4 * i128::from(len), "{p}");
                for kernel in Kernel::available() {
                    assert_eq!(series.sum(kernel, first, first + len), sum, "{kernel}");
                }
            }
        }
    }

    #[test]
    fn the_recurrence_is_exact_at_its_limits() {
        let (p, t) = ((1i128 << 44) - 17, (1i128 << 28) - 1);
        let recurrence = Recurrence::new(t as f64, p as f64);
        let (mut previous, mut w) = (-p / 2, p / 2);
        for _ in 0..100_000 {
            let next = recurrence.after(previous as f64, w as f64) as i128;
            assert!((t * w - previous - next) % p == 0 && next.abs() <= p / 2 + (p >> 23));
            (previous, w) = (w, next);
        }
    }
}
