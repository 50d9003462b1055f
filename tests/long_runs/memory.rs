//! Searches under caps on memory, which must never abort.

use super::*;

/// Runs `find` under `ulimit -v` (the address space) or `ulimit -d` (the data).
fn capped(kind: char, megabytes: u32, command: &Command) -> Run {
    finish(limited(&format!("-{kind} {}", megabytes * 1024), command), b"")
}

fn command(options: &str) -> Command {
    program(&words(&format!("find {options}")))
}

#[test]
fn too_many_threads_become_fewer_and_give_the_same_results() {
    let options = format!("{STEADY} --count 40");
    let expected = find(&options).succeeds().out;
    let many = command(&format!("{options} --threads 64"));
    for (kind, megabytes) in [('v', 2048), ('v', 700), ('v', 300), ('d', 300)] {
        let run = capped(kind, megabytes, &many).succeeds();
        assert_eq!(run.out, expected);
        assert!(run.err.contains(" of 64 threads"), "{}", run.err);
    }
    let small = find(&format!("{options} --threads 64 --memory 32MB")).succeeds();
    assert_eq!(small.out, expected);
    assert!(small.err.contains("using 2 of 64 threads"), "{}", small.err);
}

#[test]
fn a_flood_of_results_ends_with_an_error_and_loses_none() {
    let options = "--field 2^64 --min-height 2 --seed 1 --print-as hex --threads 2 --count";
    let (saved, flood) = (Saved::new(), format!("{options} 1000000000"));
    for command in [command(&flood), saved.command(&flood)] {
        let run = capped('d', 60, &command).fails("no memory for more");
        let found = run.out.lines().count() - 1;
        assert!(found > 1000 && run.err.contains(&format!("found {found} of")), "{}", run.err);
    }
    // With more memory, the search goes on as if it had always had it.
    let more = format!("{options} {}", saved.text().matches("\nhit ").count() + 1000);
    assert!(saved.find(&more).succeeds().out == find(&more).succeeds().out);
}

#[test]
fn a_checkpoint_that_is_too_large_for_the_memory_is_refused() {
    let saved = Saved::with("kloosterman checkpoint 1\n");
    fs::File::options().write(true).open(&saved.path).unwrap().set_len(100 << 20).unwrap();
    capped('d', 60, &saved.command(HOPELESS)).fails("reading the checkpoint").fails("of memory");
}
