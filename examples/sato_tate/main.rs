//! Plots the spectra of two fields against the Sato–Tate semicircle, as SVG on standard output.
//!
//!     cargo run --release --example sato_tate > docs/sato-tate.svg
//!
//! By a theorem of Katz, s = (K(a) − 1)/(2√q) tends to the density (2/π)·√(1 − s²).

mod svg;

use kloosterman::sum::spectrum;
use kloosterman::{Error, Field, FiniteField, Gf2, Gf3};
use std::f64::consts::{FRAC_2_PI, PI};
use svg::Chart;

/// A multiple of 2, 3 and 5, since a count depends much on its value modulo small primes.
const VALUES_IN_A_BAR: usize = 30;

fn chart<F: FiniteField>(field: Field<F>) -> Result<Chart, Error> {
    let histogram = spectrum(field)?.histogram();
    let q = f64::from(field.characteristic()).powi(field.degree() as i32);
    let scaled = |sum: i64| (sum - 1) as f64 / (2.0 * q.sqrt());
    // Every multiple of 4, or of 3, within Weil's bound occurs.
    let spacing = scaled(histogram[1].0) - scaled(histogram[0].0);
    let density = |values: &[(i64, u64)]| {
        let count: u64 = values.iter().map(|&(_, count)| count).sum();
        count as f64 / (q - 1.0) / (spacing * values.len() as f64)
    };

    let mut chart = Chart::new([340.0, 240.0], -1.0..=1.0, 0.0..=2.0);
    for step in (0..=4).map(|i| f64::from(i) / 2.0) {
        chart.x_label(step - 1.0, step - 1.0);
        chart.y_label(step, step);
    }
    for bar in histogram.chunks(VALUES_IN_A_BAR) {
        let start = scaled(bar[0].0) - spacing / 2.0;
        chart.bar([start, start + spacing * bar.len() as f64], density(bar), "#bcd6ee");
    }
    let dots: Vec<_> =
        histogram.iter().map(|&value| (scaled(value.0), density(&[value]))).collect();
    chart.dots(&dots, "#27557f", 1.8);
    let angles = (0..=100).map(|i| f64::from(i) * PI / 100.0);
    let semicircle: Vec<_> = angles.map(|x| (x.cos(), FRAC_2_PI * x.sin().abs())).collect();
    chart.line(&semicircle, "#c4421a", 2.0);
    chart.axes(format!("{field}: density of {} sums", q - 1.0), "(K(a) − 1) / 2√q");
    Ok(chart)
}

fn main() -> Result<(), Error> {
    let mut binary = chart(Field::<Gf2<20>>::new()?)?;
    let ternary = chart(Field::<Gf3<12>>::new()?)?;
    let legend = format!(
        "Dots: single values. Bars: means of {VALUES_IN_A_BAR} values. Line: the semicircle."
    );
    binary.text([355.0, 302.0], "middle", legend);
    print!("{}", svg::picture([800, 350], &[([45, 36], binary), ([440, 36], ternary)]));
    Ok(())
}
