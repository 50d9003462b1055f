//! The value of `--memory`.

/// Reads a size with the units of GNU `dd`: M and MiB are 2^20 bytes, and MB is 10^6.
pub fn bytes(text: &str) -> Result<u64, String> {
    const ADVICE: &str = "write a size above 0, such as 500M or 2G";
    let digits = text.trim().trim_end_matches(char::is_alphabetic);
    let unit = text.trim()[digits.len()..].to_ascii_uppercase();
    let number: f64 = digits.trim_end().parse().map_err(|_| ADVICE)?;
    let power = unit.chars().next().and_then(|prefix| "KMGT".find(prefix)).map_or(0, |i| i + 1);
    let base: f64 = match (power, &unit[power.min(1)..]) {
        (_, "B") => 1000.0,
        (_, "") | (1.., "IB") => 1024.0,
        _ => return Err(ADVICE.into()),
    };
    match (number * base.powi(power as i32)) as u64 {
        0 => Err(ADVICE.into()),
        // Slurm and others take a bare number for megabytes.
        bytes if unit.is_empty() && bytes < 1 << 20 => {
            Err(format!("give the unit, as in {digits}M or {digits}G"))
        }
        bytes => Ok(bytes),
    }
}

#[cfg(test)]
mod tests {
    use super::bytes;

    #[test]
    fn sizes_are_read_with_their_units() {
        for (text, size) in [
            ("500M", 524_288_000),
            ("2g", 2_147_483_648),
            ("1.5 GiB", 1_610_612_736),
            ("500MB", 500_000_000),
            ("64k", 65_536),
            ("1T", 1 << 40),
            ("16000000", 16_000_000),
            ("1e9", 1_000_000_000),
        ] {
            assert_eq!(bytes(text), Ok(size), "{text}");
        }
        for text in ["", "G", "0", "0M", "-1G", "nan", "inf", "2X", "2iB", "2GG", "1,5G", "2é"] {
            assert!(bytes(text).unwrap_err().contains("such as 500M"), "{text}");
        }
        assert!(bytes("500").unwrap_err().contains("500M or 500G"));
    }
}
