//! The transform against its definition.

use super::*;
use crate::SeededRng;
use rand_core::Rng;

fn digits(p: usize, place: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(place), move |rest| Some(rest / p))
        .map(move |rest| rest % p)
        .take(16)
}

/// Tables from those that must be padded to those with long passes. For p = 3 each is an odd
/// function, so that its transform is real.
fn tables() -> impl Iterator<Item = (usize, Vec<u8>)> {
    let mut rng = SeededRng::new(1);
    [1, 2, 7, 12, 13, 14, 16]
        .into_iter()
        .map(|n| (2, n))
        .chain([1, 2, 5, 8, 9, 11].into_iter().map(|n| (3, n)))
        .map(move |(p, n): (usize, u32)| {
            let random: Vec<usize> = (0..p.pow(n)).map(|_| rng.next_u32() as usize % p).collect();
            let opposite =
                |x| (digits(3, x).zip(0..)).map(|(d, i)| 2 * d % 3 * 3usize.pow(i)).sum::<usize>();
            let value = |x: usize| random[x] + if p == 3 { 2 * random[opposite(x)] } else { 0 };
            (p, (0..p.pow(n)).map(|x| (value(x) % p) as u8).collect())
        })
}

fn in_runs(p: usize, table: &[u8]) -> impl FnMut(&mut Vec<u8>) -> ControlFlow<()> {
    let mut basis: Vec<usize> = (0..table.len().ilog(p)).map(|i| p.pow(i)).collect();
    arrange(p as u32, &mut basis);
    let place = move |w| digits(p, w).zip(&basis).map(|(digit, unit)| digit * unit).sum::<usize>();
    let mut values = (0..table.len()).map(move |w| table[place(w)]);
    move |run| {
        *run = values.by_ref().take(p.pow(LEAST_RUN.ilog(p) + 1)).collect();
        Continue(())
    }
}

/// The last place, and some 20 others.
fn sample(q: usize) -> impl Iterator<Item = usize> {
    (0..q).rev().step_by(q / 19 + 1)
}

#[test]
fn every_kernel_gives_the_sum_of_the_terms() {
    for (p, table) in tables() {
        let (q, mut skewed) = (table.len(), table.clone());
        skewed[1] = (skewed[1] + 1) % 3;
        let plain = |table: &[u8], w| {
            let mut counts = [0; 3];
            for (x, &value) in table.iter().enumerate() {
                let dot: usize = digits(p, w).zip(digits(p, x)).map(|(w, x)| w * x).sum();
                counts[(dot + usize::from(value)) % p] += 1;
            }
            counts
        };
        let expected: Vec<_> =
            sample(q).map(|w| (w, plain(&table, w), plain(&skewed, w))).collect();
        for kernel in Kernel::available() {
            let real = integers(kernel, (p as u32, q), &mut in_runs(p, &table));
            let real = real.continue_value().unwrap();
            assert!(expected.iter().all(|&(w, [a, b, _], _)| real[w] == a - b), "{q}, {kernel}");
            // Parseval's identity involves the entries that the sample leaves out.
            assert_eq!(real.iter().map(|&w| (w as isize).pow(2)).sum::<isize>() as usize, q * q);
            if p == 3 {
                let complex = eisenstein_integers(kernel, q, &mut in_runs(p, &skewed));
                let complex = complex.continue_value().unwrap();
                assert!(
                    expected
                        .iter()
                        .all(|&(w, _, [a, b, c])| [complex[w], complex[q + w]] == [a - c, b - c])
                );
            }
        }
    }
}
