//! The command `find`: exit statuses, pipes, checkpoints, signals, full disks, memory and Slurm.
//!
//! Delays only vary the moment of an interruption: every verdict holds for any timing.
#![cfg(all(feature = "cli", unix))]

mod checkpoints;
mod full_disk;
#[cfg(target_os = "linux")]
mod memory;
#[path = "../program/mod.rs"]
mod program;
#[cfg(target_os = "linux")]
mod slurm;

use program::{Run, finish, program, run, words};
use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;
use tempfile::TempDir;

/// A search whose results come in a steady stream, and one with little chance of any.
const STEADY: &str = "--field 2^75 --min-height 17 --seed 1";
const HOPELESS: &str = "--field 2^127 --seed 1";
/// A search with several results in each block.
const FLOOD: &str = "--field 2^75 --min-height 5 --seed 1";

fn find(options: &str) -> Run {
    run(&words(&format!("find {options}")), "")
}

/// A checkpoint in a folder of its own.
struct Saved {
    folder: TempDir,
    path: PathBuf,
}

impl Saved {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { path: folder.path().join("saved"), folder }
    }

    fn with(bytes: impl AsRef<[u8]>) -> Self {
        let saved = Self::new();
        fs::write(&saved.path, bytes).unwrap();
        saved
    }

    fn command(&self, options: &str) -> Command {
        let mut command = program(&words(&format!("find {options} --checkpoint")));
        command.arg(&self.path);
        command
    }

    fn find(&self, options: &str) -> Run {
        finish(self.command(options), b"")
    }

    /// Returns once the search has told its seed, by when it has the file and catches signals.
    fn start(&self, options: &str) -> Running {
        let mut child = self.command(options).spawn().unwrap();
        let (err, mut byte) = (child.stderr.as_mut().unwrap(), [0]);
        while byte != *b"\n" {
            err.read_exact(&mut byte).unwrap();
        }
        Running(Some(child))
    }

    /// Makes saves fail, even for root, until the folder that this returns is removed.
    fn block_saves(&self) -> PathBuf {
        block_saves(&self.path)
    }

    fn text(&self) -> String {
        fs::read_to_string(&self.path).unwrap()
    }

    fn number(&self, key: &str) -> u128 {
        self.text().lines().find_map(|line| line.strip_prefix(key)?.trim().parse().ok()).unwrap()
    }
}

/// Puts a folder where a save writes its file. A save under way may have that name for a moment.
fn block_saves(checkpoint: &Path) -> PathBuf {
    let obstacle = PathBuf::from(format!("{}.tmp", checkpoint.display()));
    wait_until(|| fs::create_dir(&obstacle).is_ok());
    obstacle
}

fn wait_until(mut condition: impl FnMut() -> bool) {
    let mut pauses = std::iter::repeat_n(Duration::from_millis(10), 30_000);
    while !condition() {
        sleep(pauses.next().expect("five minutes have passed"));
    }
}

/// A search in the background, which does not outlive a failed test.
struct Running(Option<Child>);

impl Running {
    fn child(&mut self) -> &mut Child {
        self.0.as_mut().unwrap()
    }

    fn signal(&mut self, name: &str) {
        let kill = format!("kill -s {name} {}", self.child().id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// A search has nothing to save until a third thread joins the main one and that for signals.
    #[cfg(target_os = "linux")]
    fn await_workers(&mut self) {
        let tasks = format!("/proc/{}/task", self.child().id());
        while fs::read_dir(&tasks).unwrap().count() < 3 {
            assert_eq!(self.child().try_wait().unwrap(), None);
            sleep(Duration::from_millis(5));
        }
        sleep(Duration::from_millis(50));
    }

    fn output(mut self) -> std::process::Output {
        self.0.take().unwrap().wait_with_output().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = (child.kill(), child.wait());
        }
    }
}

/// A checkpoint with one piece replaced, and the checksum that docs/long-runs.md describes.
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{text}lacks {from:?}");
    let body = text[..text.rfind("checksum").unwrap()].replacen(from, to, 1);
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(1_099_511_628_211);
    format!("{body}checksum {:016x}\n", body.bytes().fold(14_695_981_039_346_656_037, step))
}

/// The command, run under a limit of the shell's `ulimit`.
fn limited(limit: &str, command: &Command) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!(r#"ulimit {limit} && exec "$@""#), "sh"]);
    shell.arg(command.get_program()).args(command.get_args());
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    shell
}

#[test]
fn exit_statuses() {
    let zero = find("--field 2^32").succeeds();
    let seed = zero.err.lines().next().unwrap().strip_prefix("seed ").unwrap();
    assert_eq!(find(&format!("--field 2^32 --seed {seed}")).succeeds().out, zero.out);
    assert!(zero.err.contains(" a second"), "{}", zero.err);

    // GF(2^10) has 60 zeros, in orbits of 10.
    let all = find("--field 2^10 --count 99 --format json").falls_short("the field is exhausted");
    assert_eq!(all.column("height"), [10; 6]);
    assert_eq!(find("--field 2").falls_short("found 0 of 1").out, "# GF(2^1), modulus t + 1\n");
    find("--field 2^10 --shard 99/100").falls_short("the shard is exhausted");
    find(&format!("{HOPELESS} --time-limit 0.05")).falls_short("time limit");

    for (options, cause) in [
        ("--count 0", "at least 1"),
        ("--threads 0", "threads"),
        ("--time-limit -1", "seconds"),
        ("--time-limit nan", "seconds"),
        ("--shard 3", "I/N"),
        ("--shard 3/3", "count from 0"),
        ("--min-height 21", "no element"),
        ("--min-height 5 --value 4", "cannot be used with"),
        ("--value -2", "multiple of 4"),
        ("--value 4096", "Weil bound"),
        ("--checkpoint /", "not a regular file"),
        ("--checkpoint /dev/null", "not a regular file"),
        ("--checkpoint no/such/folder", "no/such/folder"),
    ] {
        assert_eq!(find(&format!("--field 2^20 {options}")).fails(cause).out, "");
    }
}

#[test]
fn results_pipe_into_test_and_sum() {
    for (options, sum) in [
        ("--field 2^36 --modulus conway", "0"),
        ("--field 3^20", "0"),
        ("--field 2^30 --value 0", "0"),
        ("--field 2^30 --value 4", "4"),
        ("--field 2^29 --value -8 --modulus conway", "-8"),
        ("--field 3^16 --value -3 --modulus conway", "-3"),
    ] {
        let found = find(&format!("{options} --count 3 --seed 1 --format json")).succeeds();
        let sums = run(&words("sum --format json"), &found.out).succeeds();
        assert_eq!(sums.column("sum"), [sum; 3]);
        let tests = run(&words("test --format json"), &found.out).succeeds();
        assert_eq!(tests.column("zero"), [sum == "0"; 3]);
        for key in ["a", "height", "modulus"] {
            assert_eq!(tests.column(key), found.column(key));
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_search_quietly() {
    let saved = Saved::new();
    let mut running = saved.start(&format!("{FLOOD} --count 1000000000"));
    drop(running.child().stdout.take());
    let err = Run::from(running.output()).succeeds().err;
    assert!(
        err.lines().all(|line| line.contains("a result every") || line.contains("preparing")),
        "{err}"
    );

    // Without standard error, the results still come.
    let saved = Saved::new();
    let mut running = saved.start(&format!("{STEADY} --count 20"));
    drop(running.child().stderr.take());
    assert_eq!(Run::from(running.output()).succeeds().out.lines().count(), 21);
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_saves_and_ends() {
    for (signal, target) in [("INT", ""), ("TERM", ""), ("TERM", " --value 4")] {
        let saved = Saved::new();
        let mut running = saved.start(&format!("{HOPELESS}{target}"));
        running.await_workers();
        running.signal(signal);
        let run = Run::from(running.output()).falls_short("interrupted");
        // The first save has a time of 0.
        assert!(saved.number("milliseconds") > 0);
        assert!(run.err.contains(&format!("covered {} candidates", saved.number("covered"))));
    }
}

#[test]
fn a_search_without_results_logs_and_saves_now_and_then() {
    let saved = Saved::new();
    let mut running = saved.start(&format!("{HOPELESS} --value 4 --threads 1"));
    let mut lines = BufReader::new(running.child().stderr.take().unwrap()).lines();
    let line = lines.find(|line| line.as_ref().unwrap().contains("covered")).unwrap().unwrap();
    assert!(line.contains("/s, ") && line.contains(" covered, a result every "), "{line}");
    assert!(!line.contains(['\r', '[']), "{line:?}");
    while saved.number("covered") == 0 {
        assert_eq!(running.child().try_wait().unwrap(), None);
        sleep(Duration::from_millis(20));
    }
}

#[test]
fn a_signal_ends_a_search_that_waits_on_a_full_pipe() {
    let (saved, options) = (Saved::new(), format!("{FLOOD} --count 6000"));
    // The checkpoint's results are more than any pipe holds, and nobody reads them.
    let all = saved.find(&options).succeeds().out;
    assert!(all.len() > 1 << 20);
    let mut running = saved.start(&options);
    running.signal("TERM");
    assert_eq!(running.child().wait().unwrap().code(), Some(1));
    assert_eq!(saved.find(&format!("{options} --time-limit 0")).succeeds().out, all);
}

#[test]
#[cfg(target_os = "linux")]
fn a_later_signal_ends_a_search_that_cannot_save() {
    let saved = Saved::new();
    saved.find(&format!("{HOPELESS} --time-limit 0")).falls_short("time limit");
    // Opening a named pipe waits for a reader, as on a file server that has hung.
    assert!(
        Command::new("mkfifo").arg(saved.path.with_extension("tmp")).status().unwrap().success()
    );
    let before = saved.text();
    let mut running = saved.start(HOPELESS);
    running.await_workers();
    while running.child().try_wait().unwrap().is_none() {
        running.signal("TERM");
        sleep(Duration::from_millis(50));
    }
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&running.output().status), Some(15));
    assert_eq!(saved.text(), before);
}
