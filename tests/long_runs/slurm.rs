//! The Slurm script, with stand-ins for Slurm's commands that only note how they were called.

use super::*;
use std::os::unix::fs::symlink;

const QUICK: &str = "--field 2^75 --min-height 10";

/// Job array 7, with the tasks 0, 1 and 2.
struct Cluster(TempDir);

impl Cluster {
    fn new() -> Self {
        let cluster = Self(tempfile::tempdir().unwrap());
        let stand_in = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/long_runs/slurm-stand-in");
        for name in ["scancel", "scontrol", "squeue", "idle-search"] {
            symlink(stand_in, cluster.path(name)).unwrap();
        }
        fs::write(cluster.path("calls"), "").unwrap();
        cluster
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Task 1, of a search that has 2000 shards.
    fn task(&self, options: &str) -> Command {
        let mut task = Command::new("bash");
        task.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/slurm-search.sbatch"));
        task.args(["run", "2000"]).args(words(options)).current_dir(&self.0);
        task.env("PATH", format!("{}:{}", self.0.path().display(), std::env::var("PATH").unwrap()));
        task.env("KLOOSTERMAN", env!("CARGO_BIN_EXE_kloosterman")).env_remove("FIRST_SHARD");
        task.envs([("SLURM_ARRAY_JOB_ID", "7"), ("SLURM_ARRAY_TASK_ID", "1")]);
        task.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        task
    }

    fn run(&self, options: &str) -> Run {
        finish(self.task(options), b"")
    }

    /// Starts a task that would run for long, and returns once it has saved a result.
    fn start(&self) -> Running {
        let before = self.read("run/shard-1.checkpoint").matches("\nhit ").count();
        // The limit ends a search that a failed test leaves behind.
        let options = format!("{STEADY} --count 1000000000 --threads 1 --time-limit 120");
        let running = Running(Some(self.task(&options).spawn().unwrap()));
        wait_until(|| self.read("run/shard-1.checkpoint").matches("\nhit ").count() > before);
        running
    }
}

fn stop(mut task: Running, signal: &str) -> Run {
    task.signal(signal);
    task.output().into()
}

#[test]
fn the_first_success_is_published_and_ends_the_other_tasks() {
    let cluster = Cluster::new();
    cluster.run(QUICK).succeeds();
    let expected = find(&format!("{QUICK} --shard 1/2000 --format json")).succeeds().out;
    assert_eq!(cluster.read("run/found.json"), expected);
    assert_eq!(cluster.read("calls"), "scancel 7_0 7_2\n");
    assert!(cluster.run(QUICK).succeeds().err.contains("nothing to do"));
}

#[test]
fn the_results_of_another_search_are_no_success() {
    let cluster = Cluster::new();
    cluster.run(QUICK).succeeds();
    let found = cluster.read("run/found.json");
    for other in ["--field 2^75", "--field 2^76 --min-height 10", &format!("{QUICK} --count 2")] {
        cluster.run(other).fails("does not come from a search with these options");
    }
    assert_eq!(cluster.read("run/found.json"), found);
    for stray in ["", &find("--field 2^20 --format json").out] {
        fs::write(cluster.path("run/found.json"), stray).unwrap();
        cluster.run(QUICK).fails("does not come from a search with these options");
    }
}

#[test]
fn a_further_array_takes_the_shards_from_its_first_on() {
    let cluster = Cluster::new();
    let mut task = cluster.task(QUICK);
    task.env("FIRST_SHARD", "1000");
    finish(task, b"").succeeds();
    assert!(cluster.read("run/shard-1001.checkpoint").contains("\nshard 1001/2000\n"));
}

#[test]
fn only_the_warning_of_the_time_limit_requeues_a_task() {
    let cluster = Cluster::new();
    stop(cluster.start(), "TERM").falls_short("interrupted");
    cluster.run("--field 2^0").fails("error");
    assert_eq!(cluster.read("calls"), "");
    stop(cluster.start(), "USR1").falls_short("interrupted");
    assert_eq!(cluster.read("calls"), "scontrol requeue 7_1\n");
}

#[test]
fn a_task_that_cannot_save_is_not_requeued() {
    let cluster = Cluster::new();
    let task = cluster.start();
    block_saves(&cluster.path("run/shard-1.checkpoint"));
    stop(task, "USR1").fails("the last save failed");
    assert_eq!(cluster.read("calls"), "");
}

#[test]
fn a_task_that_cannot_save_still_publishes_its_results() {
    let cluster = Cluster::new();
    cluster.run(&format!("{QUICK} --time-limit 0")).falls_short("time limit");
    block_saves(&cluster.path("run/shard-1.checkpoint"));
    assert_eq!(cluster.run(QUICK).status, 3);
    assert_eq!(cluster.read("run/found.json").lines().count(), 1);
}

#[test]
fn a_task_that_never_gets_further_is_requeued_only_twice() {
    let cluster = Cluster::new();
    let statuses = [(); 3].map(|()| {
        let mut command = cluster.task(QUICK);
        let mut task = Running(Some(command.env("KLOOSTERMAN", "idle-search").spawn().unwrap()));
        task.child().stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        stop(task, "USR1").status
    });
    assert_eq!(statuses, [143, 143, 2]);
    assert_eq!(cluster.read("calls"), "scontrol requeue 7_1\n".repeat(2));
}

#[test]
fn a_signal_before_the_search_has_started_requeues_the_task() {
    let cluster = Cluster::new();
    // The script makes its folder first, and this `mkdir` signals it.
    symlink(fs::read_link(cluster.path("squeue")).unwrap(), cluster.path("mkdir")).unwrap();
    assert_eq!(cluster.run(QUICK).status, 1);
    assert_eq!(cluster.read("calls"), "scontrol requeue 7_1\n");
    assert!(!cluster.path("run/shard-1.checkpoint").exists());
}
