//! `kloosterman completions`.

use crate::exit::{Failure, Outcome, Status};
use clap::CommandFactory;
use std::io::Write;

/// Print a script that completes commands and options in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(kloosterman completions bash)")]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(args: &Args) -> Outcome {
    // The generator panics if it cannot write, so it gets a writer that cannot fail.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "kloosterman", &mut script);
    std::io::stdout().write_all(&script).map_err(Failure::writing)?;
    Ok(Status::Done)
}
