//! What the examples share as command-line programs: failures and exit codes.

#[cfg(test)]
pub mod testing;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a program stopped early.
#[derive(Debug)]
pub enum Failure {
    /// The command line makes no sense.
    Usage(String),
    /// What the command line names cannot be read.
    Input(String),
    /// The report cannot be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Tells the user what went wrong, if anything did, and chooses the exit code.
pub fn finish(outcome: Result<(), Failure>, usage: &str, errors: &mut impl Write) -> ExitCode {
    let (code, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader, such as `head`, has seen all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => (1, format!("cannot write the report: {error}")),
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, format!("{message}\n\n{usage}")),
    };
    // Unlike `eprintln!`, this does not panic when nobody reads standard error.
    let _ = writeln!(errors, "error: {message}");
    ExitCode::from(code)
}

/// Whether the command line asks for the usage.
pub fn wants_help(arguments: &[OsString]) -> bool {
    arguments.iter().any(|argument| argument == "-h" || argument == "--help")
}

/// The arguments without `--repl`, and whether that was among them.
pub fn without_repl(arguments: &[OsString]) -> Result<(Vec<OsString>, bool), Failure> {
    let (flags, others): (Vec<_>, _) = arguments.iter().cloned().partition(|argument| argument == "--repl");
    if !flags.is_empty() && !cfg!(feature = "repl") {
        return Err(Failure::Usage("`--repl` needs a build with `--features repl`".into()));
    }
    Ok((others, !flags.is_empty()))
}

/// Rejects options, and arguments past the first `limit`.
pub fn check_arguments(arguments: &[OsString], limit: usize) -> Result<(), Failure> {
    let option = arguments.iter().find(|argument| argument.as_encoded_bytes().starts_with(b"-"));
    match option.or(arguments.get(limit)) {
        Some(argument) => Err(Failure::Usage(format!("unexpected argument `{}`", argument.display()))),
        None => Ok(()),
    }
}
