//! Finds a zero in each characteristic, and checks it with the exact sum.

use kloosterman::search::Search;
use kloosterman::sum::kloosterman_sum;
use kloosterman::{Error, Field, FiniteField, Gf2, Gf3};

fn find<F: FiniteField>(field: Field<F>) -> Result<(), Error> {
    let report = Search::new(field).run()?;
    let (a, progress) = (report.hits[0].a, report.progress);
    assert_eq!(kloosterman_sum(a), 0.into());
    println!("{field:?}\nK(a) = 0 for a = {a}");
    println!("seed {}, {} candidates, {:.2?}\n", progress.seed, progress.covered, progress.elapsed);
    Ok(())
}

fn main() -> Result<(), Error> {
    find(Field::<Gf2<60>>::new()?)?;
    find(Field::<Gf3<37>>::new()?)
}
