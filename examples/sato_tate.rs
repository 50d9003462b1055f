//! Plots the spectra of two fields against the Sato–Tate semicircle, as SVG on standard output.
//!
//!     cargo run --release --example sato_tate > docs/sato-tate.svg
//!
//! By a theorem of Katz, s = (K(a) − 1)/(2√q) tends to the density (2/π)·√(1 − s²).

use kloosterman::sum::spectrum;
use kloosterman::{Error, Field, FiniteField, Gf2, Gf3};
use std::f64::consts::{FRAC_2_PI, PI};

const WIDTH: f64 = 340.0;
const HEIGHT: f64 = 240.0;
/// The density at the top of a panel.
const TOP: f64 = 2.0;
/// A multiple of 2, 3 and 5, since a count depends much on its value modulo small primes.
const VALUES_IN_A_BAR: usize = 30;

fn x(s: f64) -> f64 {
    (s + 1.0) / 2.0 * WIDTH
}

fn y(density: f64) -> f64 {
    assert!(density <= TOP, "{density} is off the plot");
    (1.0 - density / TOP) * HEIGHT
}

fn text(x: f64, y: f64, anchor: &str, content: impl std::fmt::Display) {
    println!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{content}</text>"#);
}

fn panel<F: FiniteField>(field: Field<F>, left: f64) -> Result<(), Error> {
    let histogram = spectrum(field)?.histogram();
    let q = f64::from(field.characteristic()).powi(field.degree() as i32);
    let scaled = |sum: i64| (sum - 1) as f64 / (2.0 * q.sqrt());
    // Every multiple of 4, or of 3, within Weil's bound occurs.
    let spacing = scaled(histogram[1].0) - scaled(histogram[0].0);
    let density = |values: &[(i64, u64)]| {
        let count: u64 = values.iter().map(|&(_, count)| count).sum();
        count as f64 / (q - 1.0) / (spacing * values.len() as f64)
    };

    println!(r#"<g transform="translate({left} 36)">"#);
    for bar in histogram.chunks(VALUES_IN_A_BAR) {
        let start = scaled(bar[0].0) - spacing / 2.0;
        let (left, right) = (x(start), x(start + spacing * bar.len() as f64));
        let outline = format!("M{left:.1} {HEIGHT}V{:.1}H{right:.1}V{HEIGHT}", y(density(bar)));
        println!(r##"<path d="{outline}" fill="#bcd6ee" stroke="white"/>"##);
    }
    let dot =
        |&value: &(i64, u64)| format!("M{:.1} {:.1}h.1", x(scaled(value.0)), y(density(&[value])));
    let dots: String = histogram.iter().map(dot).collect();
    println!(r##"<path d="{dots}" stroke="#27557f" stroke-width="1.8" stroke-linecap="round"/>"##);
    let arc = (0..=100).map(|i| (f64::from(i) * PI / 100.0).sin_cos());
    let arc: String =
        arc.map(|(sin, cos)| format!("{:.1},{:.1} ", x(cos), y(FRAC_2_PI * sin))).collect();
    println!(r##"<polyline points="{arc}" fill="none" stroke="#c4421a" stroke-width="2"/>"##);

    println!(r##"<path d="M0 0V{HEIGHT}H{WIDTH}" fill="none" stroke="#444"/>"##);
    for s in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        text(x(s), HEIGHT + 16.0, "middle", s);
    }
    for density in [0.0, 0.5, 1.0, 1.5, 2.0] {
        text(-6.0, y(density) + 4.0, "end", density);
    }
    text(WIDTH / 2.0, -14.0, "middle", format!("{field}: density of {} sums", q - 1.0));
    text(WIDTH / 2.0, HEIGHT + 36.0, "middle", "(K(a) − 1) / 2√q");
    println!("</g>");
    Ok(())
}

fn main() -> Result<(), Error> {
    let size = r#"width="800" height="350" viewBox="0 0 800 350""#;
    let font = r#"font-family="sans-serif" font-size="13""#;
    println!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>"#);
    println!(r#"<rect width="800" height="350" fill="white"/>"#);
    panel(Field::<Gf2<20>>::new()?, 45.0)?;
    panel(Field::<Gf3<12>>::new()?, 440.0)?;
    let legend = format!(
        "Dots: single values. Bars: means of {VALUES_IN_A_BAR} values. Line: the semicircle."
    );
    text(400.0, 338.0, "middle", legend);
    println!("</svg>");
    Ok(())
}
