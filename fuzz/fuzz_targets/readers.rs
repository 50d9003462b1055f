//! No input makes the program's readers panic, and each record names lines that exist.
#![no_main]
#![allow(dead_code, reason = "this is only a part of the program")]

#[path = "../../src/bin/kloosterman/options.rs"]
mod options;

#[path = "../../src/bin/kloosterman/input"]
mod input {
    mod cells;
    mod decode;
    mod digits;
    mod json;
    mod line;
    pub mod lines;
    mod list;
    mod origin;
    mod record;
    pub mod records;
    pub mod settings;
    mod shape;
    mod table;
    mod wrap;
}

use input::lines::Lines;
use input::records::{Item, Records, of_argument};
use input::settings::{Column, Settings, Shape};
use kloosterman::field::Reading;
use std::io::Cursor;

fn settings(choice: usize) -> Settings {
    let (column, shape) = match choice % 8 {
        0 => (Some(Column::Name("z".into())), None),
        1 => (Some(Column::Number(1)), None),
        2 => (Some(Column::Number(2)), None),
        3 => (None, Some(Shape::Lines)),
        4 => (None, Some(Shape::List)),
        5 => (None, Some(Shape::Wrapped)),
        _ => (None, None),
    };
    let readings = [Reading::Strict, Reading::Hex, Reading::Ternary, Reading::ConstantLast];
    let sizes = [None, Some((2, 8)), Some((2, 163)), Some((3, 40))];
    Settings { column, shape, reading: readings[choice / 8 % 4], size: sizes[choice / 32 % 4] }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, text)) = data.split_first() else { return };
    let settings = settings(choice.into());
    of_argument(&String::from_utf8_lossy(text), &settings).for_each(drop);

    let last = 1 + text.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count();
    let mut records =
        Records::new(Lines::new(Cursor::new(text.to_vec()), false).unwrap(), settings);
    while let Some(item) = records.next() {
        if let Item::Record(record) = item {
            assert!(
                [1, record.place.first, record.place.last, last].is_sorted(),
                "{}",
                record.place
            );
        }
    }
});
