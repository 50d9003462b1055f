//! Runs the program, and checks how it ended.
#![allow(dead_code, reason = "each test file uses its own part")]

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Output, Stdio};

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn program(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kloosterman"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn finish(mut command: Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may stop before it has read everything.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    output.into()
}

pub fn run(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    finish(program(args), input.as_ref())
}

pub fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or_else(|| panic!("{}", output.status)),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.err);
        self
    }

    #[track_caller]
    pub fn fails(self, cause: &str) -> Self {
        self.ends_with(2, cause)
    }

    /// A search that ends with fewer results than it was asked for.
    #[track_caller]
    pub fn falls_short(self, cause: &str) -> Self {
        self.ends_with(1, cause)
    }

    #[track_caller]
    fn ends_with(self, status: i32, cause: &str) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        assert!(self.err.contains(cause), "{}lacks {cause:?}", self.err);
        self
    }

    pub fn column(&self, key: &str) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap()[key].take())
            .collect()
    }
}
