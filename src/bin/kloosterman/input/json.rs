//! Elements in JSON objects, such as our own results.

use super::origin::Origin;
use super::record::{Place, Queue};
use serde_json::Value;

/// Hands on the element that an object has under `key`.
pub fn object(text: &str, key: &str, place: Place, out: &mut Queue) {
    match read(text, key) {
        Ok((element, origin)) => {
            let ours = origin.modulus.is_some();
            out.element_of(place, element, origin, ours);
        }
        Err(reason) => out.fault(place, reason),
    }
}

fn read(text: &str, key: &str) -> Result<(String, Origin), String> {
    let object: Value = serde_json::from_str(text).map_err(|error| {
        format!("this is not one whole object of JSON: {error}").replace("line 1 ", "")
    })?;
    let text = |key: &str| match &object.get(key) {
        None => Ok(None),
        Some(Value::String(text)) => Ok(Some(text.clone())),
        Some(Value::Number(number)) if number.is_u64() => Ok(Some(number.to_string())),
        Some(_) => Err(format!("the value of \"{key}\" must be a string")),
    };
    let missing = || format!("the object has no key \"{key}\": name the element's with --column");
    let element = text(key)?.ok_or_else(missing)?;
    Ok((element, Origin { field: text("field")?, modulus: text("modulus")? }))
}
