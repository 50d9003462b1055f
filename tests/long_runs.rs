//! The command `find`: exit statuses, pipes, checkpoints, signals and full disks.
//!
//! Delays only vary the moment of an interruption: every verdict holds for any timing.
#![cfg(all(feature = "cli", unix))]

mod program;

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

    fn text(&self) -> String {
        fs::read_to_string(&self.path).unwrap()
    }

    fn number(&self, key: &str) -> u128 {
        self.text().lines().find_map(|line| line.strip_prefix(key)?.trim().parse().ok()).unwrap()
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
fn killed_at_any_moment_a_search_goes_on_as_if_unbroken() {
    for search in [STEADY, "--field 3^22 --seed 2", "--field 2^32 --value 4 --seed 3"] {
        let options = format!("{search} --count 60 --print-as hex");
        let (unbroken, saved) = (find(&options).succeeds(), Saved::new());
        for round in 0..12 {
            let command = &mut saved.command(&format!("{options} --threads {}", 1 + round % 3));
            let mut running = Running(Some(command.spawn().unwrap()));
            let (mut out, mut printed) =
                (BufReader::new(running.child().stdout.take().unwrap()), String::new());
            // The first kills come during the start, and the others after some results.
            for _ in 8..round * 4 {
                out.read_line(&mut printed).unwrap();
            }
            sleep(Duration::from_micros(round * 1700 % 7000));
            drop(running);
            out.read_to_string(&mut printed).unwrap();
            assert!(unbroken.out.starts_with(&printed), "{options}");
            let kept = saved.find(&format!("{options} --time-limit 0")).out;
            assert!(kept.starts_with(&printed), "{options}: a printed result was not saved");
        }
        let resumed = saved.find(&options).succeeds();
        assert_eq!(resumed.out, unbroken.out);
        let covered =
            |run: &Run| run.err.lines().last().unwrap().split(' ').nth(1).map(String::from);
        assert_eq!(covered(&resumed), covered(&unbroken));
    }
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

#[test]
fn a_greater_count_goes_on_with_the_saved_seed() {
    let (saved, search) = (Saved::new(), "--field 3^20 --modulus conway");
    saved.find(&format!("{search} --count 2")).succeeds();
    let seed = saved.number("seed");
    for count in [9, 1, 12] {
        let resumed = saved.find(&format!("{search} --count {count}")).succeeds();
        assert!(resumed.err.starts_with(&format!("seed {seed}, going on")), "{}", resumed.err);
        assert_eq!(resumed.out, find(&format!("{search} --count {count} --seed {seed}")).out);
    }
}

#[test]
fn a_damaged_or_foreign_file_is_refused_and_left_alone() {
    let (saved, ours) = (Saved::new(), "--field 2^20 --seed 1");
    saved.find(&format!("{ours} --count 2")).succeeds();
    let good = saved.text();
    let refuse = |bytes: &[u8], options: &str, cause: &str| {
        let saved = Saved::with(bytes);
        assert_eq!(saved.find(options).fails(cause).fails("left as it is").out, "");
        assert_eq!(fs::read(&saved.path).unwrap(), bytes);
        fs::read_dir(&saved.folder).unwrap().count()
    };
    for (options, cause) in [
        ("--field 2^21 --seed 1", "its field is 2^20, not 2^21"),
        ("--field 2^20 --modulus conway", "its modulus is t^20 + t^3 + 1"),
        ("--field 2^20 --min-height 20", "its target is zero, not min-height 20"),
        ("--field 2^20 --value 4", "its target is zero, not value 4"),
        ("--field 2^20 --seed 2", "its seed is 1, not 2"),
        ("--field 2^20 --shard 0/2", "its shard is 0/1, not 0/2"),
    ] {
        assert_eq!(refuse(good.as_bytes(), options, cause), 1);
    }
    for (bytes, cause) in [
        (&b""[..], "is empty"),
        (b"My thesis\n", "no checkpoint"),
        (&[0; 4096], "no checkpoint"),
        (&good.as_bytes()[..good.len() / 2], "cut short"),
        (good.replace("covered ", "covered 1").as_bytes(), "checksum"),
        (good.repeat(2).as_bytes(), "checksum"),
        (edited(&good, "checkpoint 1", "checkpoint 2").as_bytes(), "later release"),
        (edited(&good, "next-block ", "next-block -").as_bytes(), "next-block"),
    ] {
        assert_eq!(refuse(bytes, ours, cause), 1);
    }
    // K(1) is not 0 in this field, and t^20 is not in it.
    for hit in ["0x0", "0x1", "0x100000"] {
        let forged = edited(&good, "\nhit ", &format!("\nhit {hit}\nhit "));
        refuse(forged.as_bytes(), ours, "is no result");
    }
}

#[test]
fn a_file_in_use_is_refused_under_any_name_until_its_search_dies() {
    let (saved, link) = (Saved::new(), Saved::new());
    let running = saved.start(HOPELESS);
    std::os::unix::fs::symlink(&saved.path, &link.path).unwrap();
    let options = format!("{HOPELESS} --time-limit 0.01");
    saved.find(&options).fails("in use");
    link.find(&options).fails("in use");
    drop(running);
    link.find(&options).falls_short("time limit");
    assert!(link.path.is_symlink());
}

const VERSION_1: &str = include_str!("data/checkpoint-1.txt");
const ITS_SEARCH: &str =
    "--field 3^10 --modulus conway --min-height 6 --shard 1/2 --count 9999 --print-as hex";

#[test]
fn a_checkpoint_of_version_1_opens_whole() {
    let saved = Saved::with(VERSION_1);
    let run = saved.find(&format!("{ITS_SEARCH} --time-limit 0")).falls_short("found 4 of");
    let results = ["0x2b51", "0x93eb", "0x3bec", "0x706d"].map(|a| format!("a = {a}, height = 10"));
    assert_eq!(run.out.lines().skip(1).collect::<Vec<_>>(), results);
    assert!(run.err.starts_with("seed 7, going on") && run.err.contains("covered 5103 candidates"));

    // While its enumeration is in use, its position must mean what it did.
    let whole = saved.find(ITS_SEARCH).falls_short("exhausted");
    assert!(whole.out.starts_with(&run.out));
    assert!(saved.number("milliseconds") >= 6 && saved.number("greatest-height") == 10);
    if saved.text().contains("enumeration plain-5\n") {
        assert_eq!(whole.out, find(&format!("{ITS_SEARCH} --seed 7")).out);
    }
}

#[test]
fn another_enumeration_keeps_the_results_and_totals_and_starts_its_blocks_afresh() {
    let (fresh, old) = (Saved::new(), edited(VERSION_1, "plain-5", "abacus"));
    let unbroken = fresh.find(&format!("{ITS_SEARCH} --seed 8")).falls_short("exhausted");
    let old = edited(&edited(&old, "seed 7", "seed 8"), "milliseconds 6", "milliseconds 9000000");
    let saved = Saved::with(&old);
    let earlier = saved.find(&format!("{ITS_SEARCH} --time-limit 0")).out;
    assert_eq!(earlier.lines().count(), 5);

    let resumed = saved.find(ITS_SEARCH).falls_short("exhausted");
    let later = resumed.out.strip_prefix(&earlier).unwrap();
    // What the fresh search has beyond `later` is conjugate to the four earlier results.
    assert!(later.lines().all(|line| unbroken.out.contains(line)));
    assert!(resumed.out.lines().count() >= unbroken.out.lines().count());
    assert_eq!(saved.number("covered"), 5103 + fresh.number("covered"));
    assert!(saved.number("milliseconds") >= 9_000_000 && !saved.text().contains("abacus"));
}

/// Runs a search in which no file may grow beyond one block of the shell's `ulimit`.
fn with_little_room(search: &Command, out: Option<&Path>) -> Run {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -f 1 && exec "$@""#, "sh"]);
    shell.arg(search.get_program()).args(search.get_args());
    shell.stdout(out.map_or_else(Stdio::piped, |path| fs::File::create(path).unwrap().into()));
    shell.output().unwrap().into()
}

#[test]
fn a_checkpoint_that_outgrows_the_disk_loses_no_result() {
    let (saved, options) = (Saved::new(), format!("{STEADY} --count 100"));
    let unbroken = find(&options).succeeds().out;
    let cramped = with_little_room(&saved.command(&options), None).succeeds();
    assert_eq!(cramped.out, unbroken);
    assert_eq!(cramped.err.matches("warning: cannot write the checkpoint").count(), 1);
    assert!(!saved.path.with_extension("tmp").exists());
    assert_eq!(saved.find(&options).succeeds().out, unbroken);
}

#[test]
fn results_that_cannot_be_written_go_to_standard_error() {
    let (saved, options) = (Saved::new(), format!("{FLOOD} --count 50 --format json"));
    let unbroken = saved.find(&options).succeeds();
    let out = saved.folder.path().join("out");
    let cramped = with_little_room(&saved.command(&options), Some(&out)).fails("cannot write");
    let everything = fs::read_to_string(out).unwrap() + &cramped.err;
    assert!(unbroken.column("a").iter().all(|a| everything.contains(a.as_str().unwrap())));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_under_the_output_loses_no_result() {
    let (saved, options) = (Saved::new(), "--field 2^32 --seed 1");
    let unbroken = find(options).succeeds().out;
    let (element, _) = unbroken.lines().nth(1).unwrap().split_once(',').unwrap();
    for mut command in [program(&words(&format!("find {options}"))), saved.command(options)] {
        command.stdout(fs::File::options().write(true).open("/dev/full").unwrap());
        finish(command, b"").fails("cannot write the results").fails(element).fails("modulo t^32");
    }
    assert_eq!(saved.find(&format!("{options} --time-limit 0")).succeeds().out, unbroken);
}
