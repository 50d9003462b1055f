//! PARI/GP as a referee, if `KLOOSTERMAN_TEST_PARI=1`.

use std::io::{Seek, Write};
use std::process::Command;

/// Asks PARI each question after the prelude, and compares its answers with ours.
pub fn referee(prelude: &str, cases: impl FnOnce() -> Vec<(String, String)>) {
    if std::env::var_os("KLOOSTERMAN_TEST_PARI").is_none_or(|value| value != "1") {
        // Not `eprintln!`, which the test harness would hide.
        std::io::stderr()
            .write_all(b"SKIPPED: set KLOOSTERMAN_TEST_PARI=1 to compare with PARI\n")
            .unwrap();
        return;
    }
    let cases = cases();
    let mut script = tempfile::tempfile().unwrap();
    script.write_all(prelude.as_bytes()).unwrap();
    cases.iter().for_each(|(line, _)| writeln!(script, "{line}").unwrap());
    script.rewind().unwrap();
    let output = Command::new("gp").args(["-q", "-f"]).stdin(script).output();
    let output = output.expect("gp, from the package pari-gp, must be installed");
    let answers = String::from_utf8(output.stdout).unwrap();
    assert_eq!(answers.lines().count(), cases.len(), "{}", String::from_utf8_lossy(&output.stderr));
    for ((line, ours), theirs) in cases.iter().zip(answers.lines()) {
        assert_eq!(ours, theirs, "{line}");
    }
}
