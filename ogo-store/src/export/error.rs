//! Why an export failed.

use std::path::{Path, PathBuf};
use std::{error, fmt, io};

/// Why an [`Export`](super::Export) could not be written. Whatever was at its path is as it was.
///
/// If writing itself failed, [`source`](error::Error::source) gives the [`io::Error`].
#[derive(Debug)]
pub struct ExportError(Cause);

#[derive(Debug)]
enum Cause {
    Unfit(String),
    Io(PathBuf, io::Error),
}

impl ExportError {
    pub(super) fn unfit(message: String) -> Self {
        Self(Cause::Unfit(message))
    }

    pub(super) fn io(path: &Path, cause: io::Error) -> Self {
        Self(Cause::Io(path.into(), cause))
    }
}

impl fmt::Display for ExportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Unfit(message) => f.write_str(message),
            Cause::Io(path, cause) => write!(f, "cannot export to {}: {cause}", path.display()),
        }
    }
}

impl error::Error for ExportError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match &self.0 {
            Cause::Unfit(_) => None,
            Cause::Io(_, cause) => Some(cause),
        }
    }
}
