//! No checkpoint makes a search panic or report a wrong result, and reading one never changes it.
//!
//! The seeds are what `kloosterman find --count 3 --seed 1` leaves for the three searches below.
#![no_main]

use kloosterman::search::Search;
use kloosterman::sum::kloosterman_sum;
use kloosterman::{ErrorKind, Field, FiniteField, Gf2, Gf3, height, is_kloosterman_zero};
use std::collections::HashSet;
use std::time::Duration;

/// The file with the right checksum (FNV-1a) in place of its last line.
fn mended(data: &[u8]) -> Vec<u8> {
    let end = data.windows(9).rposition(|word| word == b"checksum ").unwrap_or(data.len());
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = data[..end].iter().fold(0xcbf2_9ce4_8422_2325, step);
    [&data[..end], format!("checksum {hash:016x}\n").as_bytes()].concat()
}

fn open<F: FiniteField>(search: Search<F>, bytes: &[u8], is_result: fn(F) -> bool) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("checkpoint");
    std::fs::write(&path, bytes).unwrap();
    match search.checkpoint(&path).count(u64::MAX).time_limit(Duration::ZERO).threads(1).run() {
        Ok(report) => {
            let mut orbits = HashSet::new();
            for hit in report.hits {
                assert!(is_result(hit.a) && orbits.insert(hit.a.least_conjugate()));
                assert_eq!(height(hit.a), Ok(hit.height));
            }
        }
        Err(error) => assert_eq!(error.kind(), ErrorKind::Checkpoint, "{error}"),
    }
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mend = data.iter().fold(0, |parity, byte| parity ^ byte) % 2 == 0;
    let bytes = &if mend { mended(data) } else { data.to_vec() };
    let has = |word: &[u8]| data.windows(word.len()).any(|window| window == word);
    let binary = Search::new(Field::<Gf2<12>>::new().unwrap());
    if has(b"value") {
        open(binary.value(4), bytes, |a| kloosterman_sum(a) == 4.into());
    } else if has(b"min-height") {
        let search = Search::new(Field::<Gf3<7>>::new().unwrap()).min_height(3).shard(1, 3);
        open(search, bytes, |a| height(a).unwrap() >= 3);
    } else {
        open(binary, bytes, is_kloosterman_zero);
    }
});
