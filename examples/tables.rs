//! Prints Ahmadi and Granger's Tables 1 and 2, the moments of the height, and column 4 by formula.
//!
//!     cargo run --release --example tables

use kloosterman::field::RuntimeField;
use kloosterman::sum::{self, Heights};
use kloosterman::{Error, Modulus};

fn heights(p: u32, n: usize) -> Result<Heights, Error> {
    let runtime = RuntimeField::new(Modulus::least(p, n)?);
    if p == 2 { sum::heights(runtime.binary()?) } else { sum::heights(runtime.ternary()?) }
}

fn table(number: u32, p: u32, rows: usize) -> Result<(), Error> {
    println!("Table {number}: the number of a ≠ 0 in GF({p}^n) for which {p}^k divides #E(a)");
    println!("n\\k{}", (1..=rows).map(|k| format!(" {k:6}")).collect::<String>());
    for n in 1..=rows {
        let row: String = heights(p, n)?.row().iter().map(|count| format!(" {count:6}")).collect();
        println!("{n:3}{row}");
    }
    println!();
    Ok(())
}

fn moments(p: u32, degrees: [usize; 5], [mean, variance]: [f64; 2]) -> Result<(), Error> {
    println!("The height over GF({p}^n)\n    n      mean  variance");
    for n in degrees {
        let heights = heights(p, n)?;
        println!("{n:5} {:9.5} {:9.5}", heights.mean(), heights.variance());
    }
    println!("limit {mean:9.5} {variance:9.5}\n");
    Ok(())
}

fn column_4() -> Result<(), Error> {
    println!("Column 4 of Table 1, and Lisoněk and Moisio's (2^n - (-1 + i)^n - (-1 - i)^n)/4,");
    println!("which counts a = 0 too\n  n  counted  formula");
    // (−1 + i)³.
    let (mut real, mut imaginary) = (2_i64, 2);
    for n in 4..=24 {
        (real, imaginary) = (-real - imaginary, real - imaginary);
        let (counted, formula) = (heights(2, n)?.at_least(4), ((1 << n) - 2 * real) / 4);
        println!("{n:3} {counted:8} {formula:8}");
        assert_eq!(counted as i64 + 1, formula);
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    table(1, 2, 13)?;
    table(2, 3, 11)?;
    moments(2, [6, 11, 16, 21, 26], [3.0, 2.0])?;
    moments(3, [4, 7, 10, 13, 16], [1.5, 0.75])?;
    column_4()
}
