//! GF(2^127) on crrl. Usage: `crrl-peer product|zero-test 127 SECONDS`.

use crrl::field::GFb127;
use std::{hint::black_box, time::Instant};

const BATCH: u32 = 1 << 16;

/// A counter mixed by one multiplication, so that drawing costs next to nothing.
fn random(state: &mut u64) -> GFb127 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let wide = u128::from(*state) * u128::from(*state ^ 0xbf58_476d_1ce4_e5b9);
    let (low, high) = (wide as u64, (wide >> 64) as u64);
    GFb127::w64le(low ^ high, (low.rotate_left(32) ^ high) >> 1)
}

/// Halves the point of order 4, for x ≠ 0, as often as it goes.
/// For odd n the half-trace solves m² + m = x.
fn is_zero(mut x: GFb127) -> bool {
    let (mut slope, mut height) = (GFb127::ZERO, 2);
    while x.trace() == 0 {
        let shifted = x + x.halftrace();
        x *= slope + shifted;
        slope = shifted + GFb127::ONE;
        height += 1;
    }
    height == 127
}

fn print_rate(seconds: f64, mut operation: impl FnMut()) {
    let (begin, mut done) = (Instant::now(), 0.0);
    while begin.elapsed().as_secs_f64() < seconds {
        (0..BATCH).for_each(|_| operation());
        done += f64::from(BATCH);
    }
    println!("{:.0}", done / begin.elapsed().as_secs_f64());
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, job, _, seconds] = &arguments[..] else { panic!("the arguments are JOB 127 SECONDS") };
    let (seconds, mut state) = (seconds.parse().expect("SECONDS is a number"), black_box(1));
    if job == "product" {
        let (mut a, b) = (random(&mut state), random(&mut state));
        print_rate(seconds, || a *= b);
        black_box(a);
    } else {
        let mut zeros = 0;
        print_rate(seconds, || zeros += u32::from(is_zero(random(&mut state))));
        black_box(zeros);
    }
}
