//! The command line: arguments and printing, with one file for each command.

mod bent;
mod classical;
mod completions;
mod count;
mod exit;
mod field;
mod find;
mod heights;
mod hyper;
mod input;
mod known;
mod memory;
mod moments;
mod notes;
mod options;
mod order;
mod output;
mod plot;
mod spectrum;
mod status;
mod sum;
mod test;
mod walsh;
mod weights;
mod zeros;

use clap::{Parser, Subcommand};
use exit::Outcome;
use input::Input;
use kloosterman::field::{FieldVisitor, GeneralField, MAX_DEGREE, RuntimeField};
use kloosterman::internal::with_field;
use kloosterman::{BinaryField, Field, FiniteField, Kernel, TernaryField};
use options::Options;
use output::Output;
use std::process::ExitCode;

/// Kloosterman sums and their zeros over GF(2^n) and GF(3^n)
#[derive(Parser)]
#[command(name = "kloosterman", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

const AFTER_HELP: &str = "\
Examples:
  kloosterman find --field 2^48
  kloosterman test --field 2^75 0x6f11bb84eb0ed5416a5

Exit status: 0 done; 1 a search ended with fewer results than asked for; 2 bad input or
too little memory; 3 a search found all its results, but could not save its checkpoint.";

#[derive(Subcommand)]
enum Command {
    Test(test::Args),
    Find(find::Args),
    Known(known::Args),
    Sum(sum::Args),
    Hyper(hyper::Args),
    Classical(classical::Args),
    Order(order::Args),
    Bent(bent::Args),
    Walsh(walsh::Args),
    Spectrum(spectrum::Args),
    Moments(moments::Args),
    Weights(weights::Args),
    Heights(heights::Args),
    Zeros(zeros::Args),
    Count(count::Args),
    Field(field::Args),
    Completions(completions::Args),
}

impl Command {
    /// If the command prints elements, it learns before any work whether it can.
    fn check_notation(&self, field: &GeneralField, options: &Options) -> Result<(), exit::Failure> {
        use Command::{Bent, Find, Hyper, Known, Order, Sum, Test, Zeros};
        if let Test(_) | Find(_) | Known(_) | Sum(_) | Hyper(_) | Order(_) | Bent(_) | Zeros(_) =
            self
        {
            options.check_notation(field).map_err(exit::Failure::new)?;
        }
        Ok(())
    }
}

/// A command, ready to run in a field of either characteristic.
struct Job<'a> {
    command: &'a Command,
    input: Input,
    out: &'a mut Output,
}

impl Job<'_> {
    fn run<F: FiniteField>(self, field: Field<F>) -> Outcome {
        match self.command {
            Command::Find(args) => find::run(args, field, self.out),
            Command::Known(args) => known::run(args, field, self.out),
            Command::Sum(args) => sum::run(args, self.input, field, self.out),
            Command::Order(args) => order::run(args, self.input, field, self.out),
            Command::Spectrum(args) => spectrum::run(args, field, self.out),
            Command::Moments(args) => moments::run(args, field, self.out),
            Command::Weights(args) => weights::run(args, field, self.out),
            Command::Heights(args) => heights::run(args, field, self.out),
            Command::Zeros(args) => zeros::run(args, self.input, field, self.out),
            Command::Count(args) => count::run(args, field, self.out),
            Command::Field(_) => field::run(self.out),
            Command::Test(_)
            | Command::Bent(_)
            | Command::Walsh(_)
            | Command::Classical(_)
            | Command::Hyper(_)
            | Command::Completions(_) => {
                unreachable!("the caller runs these")
            }
        }
    }
}

impl FieldVisitor for Job<'_> {
    type Output = Outcome;

    fn binary<F: BinaryField>(self, field: Field<F>) -> Outcome {
        match self.command {
            Command::Test(args) => test::binary(args, self.input, field, self.out),
            _ => self.run(field),
        }
    }

    fn ternary<F: TernaryField>(self, field: Field<F>) -> Outcome {
        match self.command {
            Command::Test(args) => test::ternary(args, self.input, field, self.out),
            _ => self.run(field),
        }
    }
}

fn run(Cli { command, options }: &Cli) -> Outcome {
    Kernel::active()?;
    let mut input = match command {
        Command::Classical(args) => return classical::run(args, options),
        Command::Completions(args) => return completions::run(args),
        Command::Test(test::Args { input, .. }) | Command::Sum(sum::Args { input, .. }) => {
            Input::open(Some(input), options)?
        }
        Command::Hyper(args) => Input::open((!args.all).then_some(&args.input), options)?,
        Command::Bent(args) => Input::open(args.input().as_ref(), options)?,
        _ => Input::open(None, options)?,
    };
    match (command, input.characteristic(options)) {
        (Command::Hyper(_), Ok(p)) | (_, Ok(p @ 4..)) => {
            return run_for_any_prime(command, p, input, options);
        }
        (Command::Sum(_) | Command::Hyper(_), Err(failure)) => return Err(failure),
        // For the other commands, the next line explains a bad size in terms of 2 and 3.
        _ => {}
    }
    let modulus = input.modulus(options)?;
    memory::expect_field(&modulus);
    command.check_notation(&GeneralField::from(&modulus), options)?;
    let mut out = Output::new(options, &modulus);
    let field = RuntimeField::new(modulus.clone());
    let status = if let Command::Bent(args) = command {
        // Both fields take the widest type, so that the program holds one copy for each p.
        let domain = args.domain(&modulus, options.modulus_reading())?;
        with_field!(field, MAX_DEGREE, field => {
            bent::run(args, input, [field, domain.field()?], &mut out)
        })
    } else if let Command::Walsh(args) = command {
        with_field!(field, MAX_DEGREE, field => walsh::run(args, options.reading(), field, &mut out))
    } else {
        field.visit(Job { command, input, out: &mut out })
    }?;
    out.finish()?;
    Ok(status)
}

/// Runs a command that is defined in every characteristic p, or says why it is not one.
fn run_for_any_prime(command: &Command, p: u64, mut input: Input, options: &Options) -> Outcome {
    let reason = match command {
        Command::Sum(sum::Args { power: Some(_), .. }) => {
            Some("--mod needs an integer, which in any other K(a) as a rule is not")
        }
        Command::Sum(_) | Command::Hyper(_) | Command::Field(_) => None,
        Command::Test(_)
        | Command::Find(_)
        | Command::Known(_)
        | Command::Zeros(_)
        | Command::Bent(_) => Some(
            "Kloosterman sums have no zeros in any other (Kononen, Rinta-aho and Väänänen, 2010)",
        ),
        Command::Walsh(_) => Some("our Walsh transforms work only there"),
        Command::Order(_) => Some("our curves are defined only there"),
        _ => Some("in any other, K has no zeros, and as a rule is no integer"),
    };
    if let Some(reason) = reason {
        return Err(exit::Failure::new(format!(
            "for this command the characteristic must be 2 or 3, not {p}: {reason}. The commands \
             `sum` and `hyper` take every prime, and `hyper --rank 2 --all` lists K(a) − 1 for all a"
        )));
    }
    let field = input.general_field(options)?;
    command.check_notation(&field, options)?;
    let size = format!("{p}^{}", field.degree());
    let mut out = Output::named(options, Some(size), field.modulus_text());
    let status = match command {
        Command::Sum(args) => hyper::run_sum(args, input, &field, &mut out),
        Command::Hyper(args) => hyper::run(args, input, &field, &mut out),
        _ => field::run(&mut out),
    }?;
    out.finish()?;
    Ok(status)
}

fn main() -> ExitCode {
    exit::code(memory::guard(|| run(&Cli::parse_from(options::protect_signs(std::env::args_os())))))
}
