//! Complex roots to a known accuracy, which the sine and cosine of the standard library lack.

/// Numbers here are multiples of 2^−62.
const POINT: u32 = 62;
const HALF_PI: i128 = 0x6487_ed51_10b4_611a;
/// The logarithms of 1, 2 and 3.
const LOGARITHMS: [i128; 3] = [0, 0x2c5c_85fd_f473_de6b, 0x464f_a9ea_b40c_2a5e];

/// (−c)^(j/m)/`divisor`, for c from 1 to 3, where −1 is exp(πi). If c > 1, |j| is m at most.
///
/// The relative error is below 1.1·2^−53: that of the last rounding, and a tenth as much from the
/// series.
pub(super) fn root(c: usize, j: isize, m: usize, divisor: usize) -> [f64; 2] {
    let (j, m) = (j as i128, m as i128);
    // Whole quarter turns are exact, and leave an angle of π/4 at most.
    let quarters = (4 * j + m).div_euclid(2 * m);
    let (x, y) = (LOGARITHMS[c - 1] * j / m, HALF_PI * (2 * j - quarters * m) / m);
    // As |x + iy| < 1.4, the terms of exp(x + iy) after the 24th are below 2^−70.
    let (mut re, mut im) = (0, 0);
    for k in (1..=25).rev() {
        let term = |product: i128| (product >> POINT) / k;
        (re, im) = ((1 << POINT) + term(re * x - im * y), term(re * y + im * x));
    }
    let turned = [[re, im], [-im, re], [-re, -im], [im, -re]][quarters.rem_euclid(4) as usize];
    turned.map(|part| ((part << 32) / divisor as i128) as f64 / (1u128 << (POINT + 32)) as f64)
}
