//! A prompt in the user's own program.

mod commands;
mod completion;
mod input;
mod schema;
mod statements;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::ops::Deref;
use std::sync::LazyLock;
use std::sync::atomic::Ordering;

use ogo_store::{Source, Store};

use crate::run::Run;
use crate::{Cancel, Error, Graph, Options, Query, Rows};
use commands::{Next, Screen};
use input::{Input, Line};
use statements::Statements;

/// A query at the prompt must not take the program down with it.
const MOST_MEMORY: usize = 1 << 30;

/// Opens a Cypher prompt on `&root`, `ogo::heap()`, `&store` or `&mut store`, and returns when the user leaves it.
///
/// If standard input is no terminal, it runs the statements there without prompting. Results go to standard output, and
/// a query's errors and timing to standard error. `:help` lists the commands.
///
/// # Errors
///
/// If standard input or output fails. A query that fails does not end the prompt.
pub fn repl<'g, Kind>(graph: impl Graph<'g, Kind> + Deref<Target: Source>) -> io::Result<()> {
    match converse(&Subject { graph: RefCell::new(graph), kind: std::marker::PhantomData }) {
        // The reader, such as `head`, has seen all that it wants.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

fn converse(graph: &dyn Explore<'_>) -> io::Result<()> {
    let (mut input, mut statements) = (Input::open(graph)?, Statements::default());
    loop {
        let line = input.read(statements.is_under_way())?;
        let complete = match &line {
            Line::Text(text) if text.trim().is_empty() && input.is_terminal() => statements.finish(),
            Line::Text(text) => statements.add(text),
            Line::End => statements.finish(),
            Line::Abandoned => {
                statements.finish();
                continue;
            }
        };
        for statement in complete {
            input.remember(&statement);
            let screen = Screen { width: input.width().filter(|_| io::stdout().is_terminal()) };
            if commands::obey(&statement, graph, screen)? == Next::Quit {
                return Ok(());
            }
        }
        if let Line::End = line {
            return Ok(());
        }
    }
}

/// The graph of a prompt, without its type.
trait Explore<'g> {
    /// Runs a query that Ctrl-C stops.
    fn run(&self, query: &Query) -> Result<Rows<'g>, Error>;
    /// A copy of the nodes in some rows, or of all.
    fn snapshot(&self, only: Option<Rows<'g>>) -> Result<Store, ogo_runtime::error::Error>;
}

struct Subject<G, Kind> {
    graph: RefCell<G>,
    kind: std::marker::PhantomData<Kind>,
}

impl<'g, G: Graph<'g, Kind> + Deref<Target: Source>, Kind> Explore<'g> for Subject<G, Kind> {
    fn run(&self, query: &Query) -> Result<Rows<'g>, Error> {
        static INTERRUPT: LazyLock<Cancel> = LazyLock::new(Cancel::new);
        INTERRUPT.0.store(false, Ordering::Relaxed);
        #[cfg(unix)]
        let _caught = ogo_runtime::memory::CaughtInterrupt::setting(&INTERRUPT.0);
        let options = Options::new().max_memory(MOST_MEMORY).cancel_on(&INTERRUPT);
        self.graph.borrow_mut().__open(Run { query, options: &options })
    }

    fn snapshot(&self, only: Option<Rows<'g>>) -> Result<Store, ogo_runtime::error::Error> {
        let root = &**self.graph.borrow();
        match only {
            Some(rows) => Store::snapshot_rows(root, rows),
            None => Store::snapshot(root),
        }
    }
}
