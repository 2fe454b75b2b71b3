//! The folder that keeps built programs between runs, and that several runs may use at once.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

/// The programs for one version of the libraries. No other run removes them while this lives.
pub struct Cache {
    directory: PathBuf,
    in_use: File,
}

impl Cache {
    /// Also removes the programs for other versions, unless another run is under way.
    pub fn open(work: &Path, version: &str) -> io::Result<Self> {
        fs::create_dir_all(work)?;
        let (directory, in_use) = (work.join(version), File::create(work.join("lock"))?);
        match in_use.try_lock() {
            Ok(()) => {
                for entry in fs::read_dir(work)? {
                    let path = entry?.path();
                    if path.is_dir() && path != directory {
                        fs::remove_dir_all(path)?;
                    }
                }
                in_use.unlock()?;
            }
            Err(TryLockError::WouldBlock) => {}
            Err(TryLockError::Error(error)) => return Err(error),
        }
        in_use.lock_shared()?;
        fs::create_dir_all(&directory)?;
        Ok(Self { directory, in_use })
    }

    pub fn directory(&self) -> &Path {
        &self.directory
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        // Closing is not enough while a child that another thread is starting has a copy of the file.
        _ = self.in_use.unlock();
    }
}

#[cfg(test)]
mod tests {
    use std::{env, process, thread};

    use super::*;

    fn work(name: &str) -> PathBuf {
        env::temp_dir().join(format!("ogo-cache-{name}-{}", process::id()))
    }

    #[test]
    fn old_programs_go_once_no_run_uses_them() {
        let work = work("old");
        let old = Cache::open(&work, "old").unwrap();
        let new = Cache::open(&work, "new").unwrap();
        assert!(old.directory().exists());
        fs::write(new.directory().join("program"), "").unwrap();
        drop((old, new));

        let again = Cache::open(&work, "new").unwrap();
        assert!(again.directory().join("program").exists() && !work.join("old").exists());
        fs::remove_dir_all(work).unwrap();
    }

    #[test]
    fn runs_that_start_together_keep_their_files() {
        let work = &work("together");
        let run = |number: usize| {
            for round in 0..200 {
                let cache = Cache::open(work, &(round + number % 2).to_string()).unwrap();
                let file = cache.directory().join(number.to_string());
                fs::write(&file, "built").unwrap();
                assert_eq!(fs::read_to_string(file).unwrap(), "built");
            }
        };
        thread::scope(|scope| (0..4).for_each(|number| drop(scope.spawn(move || run(number)))));
        fs::remove_dir_all(work).unwrap();
    }
}
