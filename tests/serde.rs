//! Elements and moduli through serde.
#![cfg(feature = "serde")]

use kloosterman::field::{ConwayModulus, RuntimeField};
use kloosterman::{Gf2, Gf3, Modulus};
use serde::de::{DeserializeOwned, DeserializeSeed};
use serde_json::{from_str, from_value, json, to_string, to_value};

const WRITTEN: &str = r#"{"field":"2^8","modulus":"t^8 + t^4 + t^3 + t + 1","a":"t^5 + t"}"#;

#[track_caller]
fn refused<T: DeserializeOwned + std::fmt::Debug>(text: &str, cause: &str) {
    let message = from_str::<T>(text).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn an_element_is_written_with_its_modulus_and_read_back() {
    let a: Gf2<8> = "0x22".parse().unwrap();
    assert_eq!(to_string(&a).unwrap(), WRITTEN);
    assert_eq!(from_str::<Gf2<8>>(WRITTEN).unwrap(), a);
    let respelt = json!({"a": "34", "height": 3, "modulus": "0x11b", "field": "GF(256)"});
    assert_eq!(from_value::<Gf2<8>>(respelt).unwrap(), a);
    // Compact formats have no keys.
    assert_eq!(from_value::<Gf2<8>>(json!(["2^8", "0x11b", "34"])).unwrap(), a);
}

#[test]
fn an_element_never_enters_another_field() {
    refused::<Gf2<8, ConwayModulus>>(WRITTEN, "has the modulus");
    refused::<Gf2<9>>(WRITTEN, "has the modulus");
    refused::<Gf2<8>>(r#""t^5 + t""#, "a struct");
    refused::<Gf2<8>>(r#"{"field":"2^8","a":"t"}"#, "missing field `modulus`");
    refused::<Gf2<8>>(&WRITTEN.replace('}', r#","a":"1"}"#), "duplicate field `a`");
    // Both default moduli print as t + 1.
    refused::<Gf3<1>>(&to_string(&"1".parse::<Gf2<1>>().unwrap()).unwrap(), "over GF(2)");
}

#[test]
fn a_run_time_field_reads_its_own_elements() {
    let runtime = RuntimeField::new(from_str(WRITTEN).unwrap());
    let a = runtime.binary().unwrap().deserialize(from_str::<serde_json::Value>(WRITTEN).unwrap());
    let a = a.unwrap();
    assert_eq!(to_string(&a).unwrap(), WRITTEN);
    let other = RuntimeField::new(Modulus::conway(2, 8).unwrap());
    assert!(other.binary().unwrap().deserialize(to_value(a).unwrap()).is_err());
}

#[test]
fn a_modulus_is_checked_when_read() {
    let modulus = Modulus::from_coefficients(3, &[1, 2, 0, 1]).unwrap();
    let written = json!({"field": "3^3", "modulus": "t^3 + 2*t + 1"});
    assert_eq!(to_value(&modulus).unwrap(), written);
    assert_eq!(from_value::<Modulus>(written).unwrap(), modulus);
    refused::<Modulus>(r#"{"field":"2^2","modulus":"t^2 + 1"}"#, "reducible");
    refused::<Modulus>(r#"{"field":"2^3","modulus":"t^2 + t + 1"}"#, "degree");
}
