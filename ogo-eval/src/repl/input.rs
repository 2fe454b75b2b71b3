//! Lines from a terminal or a pipe.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};

use super::Explore;
use super::completion::Completion;

/// Names a file that keeps the history from one prompt to the next.
const HISTORY_VARIABLE: &str = "OGO_HISTORY";

pub enum Line {
    Text(String),
    /// Ctrl-C was pressed.
    Abandoned,
    End,
}

pub struct Input<'a, 'g> {
    /// `None` for a pipe.
    editor: Option<Editor<Completion<'a, 'g>, DefaultHistory>>,
    history: Option<PathBuf>,
}

impl<'a, 'g> Input<'a, 'g> {
    pub fn open(graph: &'a dyn Explore<'g>) -> io::Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self { editor: None, history: None });
        }
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let mut editor = config.and_then(|config| Editor::with_config(config.build())).map_err(io::Error::other)?;
        editor.set_helper(Some(Completion::of(graph)));
        let history = std::env::var_os(HISTORY_VARIABLE).map(PathBuf::from);
        if let Some(Err(error)) = history.as_ref().filter(|file| file.exists()).map(|file| editor.load_history(file)) {
            writeln!(io::stderr(), "warning: cannot read the history in {HISTORY_VARIABLE}: {error}")?;
        }
        writeln!(io::stderr(), "End a Cypher query with `;`. `:help` lists the commands, and Ctrl-D leaves.")?;
        Ok(Self { editor: Some(editor), history })
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    pub fn width(&mut self) -> Option<usize> {
        self.editor.as_mut()?.dimensions().map(|(columns, _)| columns.into())
    }

    pub fn read(&mut self, continues: bool) -> io::Result<Line> {
        let Some(editor) = &mut self.editor else {
            let mut line = Vec::new();
            let is_end = io::stdin().lock().read_until(b'\n', &mut line)? == 0;
            let text = String::from_utf8(line).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
            return Ok(if is_end { Line::End } else { Line::Text(text) });
        };
        match editor.readline(if continues { "...> " } else { "ogo> " }) {
            Ok(text) => Ok(Line::Text(text)),
            Err(ReadlineError::Interrupted) => Ok(Line::Abandoned),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(error)) => Err(error),
            Err(error) => Err(io::Error::other(error)),
        }
    }

    /// Adds a statement to the history. It may change the graph, so the names to complete are looked up again.
    pub fn remember(&mut self, statement: &str) {
        let Some(editor) = &mut self.editor else { return };
        editor.helper_mut().into_iter().for_each(Completion::forget_names);
        let added = editor.add_history_entry(statement);
        if let Err(error) = added.and_then(|_| self.history.iter().try_for_each(|file| editor.append_history(file))) {
            self.history = None;
            let _ = writeln!(io::stderr(), "warning: cannot write the history in {HISTORY_VARIABLE}: {error}");
        }
    }
}
