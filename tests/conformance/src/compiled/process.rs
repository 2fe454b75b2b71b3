//! A child process whose silence can be timed.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// Dropping it ends the process.
pub struct Process {
    child: Child,
    lines: Receiver<Line>,
    errors: Vec<String>,
}

enum Line {
    Output(String),
    Error(String),
}

/// Why there are no more lines.
pub enum End {
    Exited { succeeded: bool, status: String },
    TimedOut,
}

impl Process {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let (sender, lines) = mpsc::channel();
        forward(child.stdout.take(), Line::Output, sender.clone());
        forward(child.stderr.take(), Line::Error, sender);
        Ok(Self { child, lines, errors: Vec::new() })
    }

    pub fn send(&mut self, line: &str) -> io::Result<()> {
        self.child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(format!("{line}\n").as_bytes())
    }

    /// The next line of its output.
    pub fn receive(&mut self, patience: Duration) -> Result<String, End> {
        let deadline = Instant::now() + patience;
        loop {
            match self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(Line::Output(line)) => return Ok(line),
                Ok(Line::Error(line)) => self.errors.push(line),
                Err(RecvTimeoutError::Timeout) => return Err(End::TimedOut),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(match self.child.wait() {
                        Ok(status) => End::Exited { succeeded: status.success(), status: status.to_string() },
                        Err(error) => End::Exited { succeeded: false, status: error.to_string() },
                    });
                }
            }
        }
    }

    /// What it has written to its standard error so far.
    pub fn errors(&self) -> &[String] {
        &self.errors
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn forward(stream: Option<impl Read + Send + 'static>, line: fn(String) -> Line, sender: Sender<Line>) {
    thread::spawn(move || {
        let lines = stream.into_iter().flat_map(|stream| BufReader::new(stream).lines().map_while(Result::ok));
        lines.map(line).try_for_each(|line| sender.send(line).ok())
    });
}
