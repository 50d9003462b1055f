//! Builds a bent function of each family, and prints its Walsh spectrum.
//!
//!     cargo run --release --example bent

use kloosterman::bent::{BentFunction, Dillon};
use kloosterman::sum::kloosterman_sum;
use kloosterman::{Error, Field, FiniteField, Gf2, Gf3, zeros};
use std::collections::BTreeMap;

fn show<F: FiniteField, G: FiniteField>(a: F, domain: Field<G>) -> Result<(), Error> {
    let f = BentFunction::new(a, domain)?;
    println!("{} on {domain}, of degree {}: {f}", f.family(), f.degree());
    let mut counts = BTreeMap::new();
    for w in f.truth_table()?.walsh_spectrum()?.iter() {
        *counts.entry(w.to_string()).or_insert(0) += 1;
    }
    println!("  Walsh coefficients: {counts:?}\n");
    Ok(())
}

fn main() -> Result<(), Error> {
    let small = Field::<Gf2<7>>::new()?;
    let four = small.elements().find(|&a| kloosterman_sum(a) == 4.into());
    show(zeros::known(small)?, Field::<Gf2<14>>::new()?)?;
    show(four.expect("K takes the value 4"), Field::<Gf2<14>>::new()?)?;
    show(zeros::known(Field::<Gf3<4>>::new()?)?, Field::<Gf3<8>>::new()?)?;

    // No table of this one would fit anywhere.
    let f = Dillon::new(zeros::known(Field::<Gf2<64>>::new()?)?, Field::<Gf2<128>>::new()?)?;
    print!("For Sage:\n{}", f.to_sage());
    Ok(())
}
