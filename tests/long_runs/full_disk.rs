//! A checkpoint or an output that cannot be written.

use super::*;

/// Runs a search in which no file may grow beyond one block of the shell's `ulimit`.
fn with_little_room(search: &Command, out: Option<&Path>) -> Run {
    let mut shell = limited("-f 1", search);
    shell.stdout(out.map_or_else(Stdio::piped, |path| fs::File::create(path).unwrap().into()));
    finish(shell, b"")
}

#[test]
fn a_checkpoint_that_outgrows_the_disk_loses_no_result() {
    let (saved, options) = (Saved::new(), format!("{STEADY} --count 100"));
    let unbroken = find(&options).succeeds().out;
    let cramped = with_little_room(&saved.command(&options), None);
    assert_eq!((cramped.status, &cramped.out), (3, &unbroken));
    assert!(cramped.err.contains("the last save failed"), "{}", cramped.err);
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

#[test]
#[cfg(target_os = "linux")]
fn a_failed_last_save_shows_in_the_exit_status_however_the_search_ends() {
    let (saved, options) = (Saved::new(), format!("{FLOOD} --count 1000000000"));
    saved.find(&format!("{options} --time-limit 0")).falls_short("time limit");
    saved.block_saves();
    let before = saved.text();

    let mut running = saved.start(&options);
    drop(running.child().stdout.take());
    Run::from(running.output()).fails("the last save failed");
    assert_eq!(saved.text(), before);

    for (search, more, end) in
        [("--field 2^10", "--count 99", "exhausted"), (HOPELESS, "--time-limit 1", "time limit")]
    {
        let saved = Saved::new();
        saved.find(&format!("{search} --time-limit 0")).falls_short("time limit");
        saved.block_saves();
        saved.find(&format!("{search} {more}")).fails(end).fails("the last save failed");
    }

    let saved = Saved::new();
    let mut running = saved.start(HOPELESS);
    running.await_workers();
    saved.block_saves();
    running.signal("TERM");
    Run::from(running.output()).fails("the last save failed");
}

#[test]
fn a_save_that_succeeds_makes_up_for_those_that_failed() {
    let (saved, options) = (Saved::new(), format!("{STEADY} --count 1000000000"));
    saved.find(&format!("{options} --time-limit 0")).falls_short("time limit");
    let obstacle = saved.block_saves();
    let mut running = saved.start(&options);
    let mut out = running.child().stdout.take().unwrap();
    let reader = std::thread::spawn(move || std::io::copy(&mut out, &mut std::io::sink()));
    let mut lines = BufReader::new(running.child().stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains("cannot write the checkpoint")));
    fs::remove_dir(obstacle).unwrap();
    running.signal("TERM");
    assert_eq!(running.child().wait().unwrap().code(), Some(1));
    assert!(reader.join().unwrap().unwrap() > 0 && saved.text().contains("\nhit "));
}
