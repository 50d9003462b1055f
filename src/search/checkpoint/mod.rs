//! The checkpoint file: locked while in use, checked when read, and replaced atomically.

mod format;

pub(super) use format::{Identity, State};

use super::judge::{Judge, Verdict};
use crate::{Error, ErrorKind};
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The time between saves when there is no result.
const INTERVAL: Duration = Duration::from_secs(5);
/// A flood of results is saved in batches, with a rest of this many times the last save between.
const REST: u32 = 10;

pub(super) struct Checkpoint {
    path: PathBuf,
    identity: Identity,
    /// The seed that the caller insists on.
    seed: Option<u64>,
    /// The lock is on a file of its own, because each save replaces the checkpoint.
    lock: Option<File>,
    /// When the last attempt to save ended, and how long it took.
    last: (Instant, Duration),
    failing: bool,
    warning: Option<Error>,
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn refusal(path: &Path, reason: &str) -> Error {
    Error::new(ErrorKind::Checkpoint, format!("the checkpoint {} {reason}", path.display()))
}

fn failure(path: &Path, verb: &str, error: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot {verb} the checkpoint {}: {error}", path.display()))
}

impl Checkpoint {
    /// Claims the file, which need not exist yet.
    pub fn open(path: &Path, identity: Identity, seed: Option<u64>) -> Result<Self, Error> {
        // Through a symbolic link, it is the target that must be locked and replaced.
        let path = if path.is_symlink() {
            fs::canonicalize(path).map_err(|error| failure(path, "find", &error))?
        } else {
            path.into()
        };
        if path.file_name().is_none() || path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(refusal(&path, "is not a regular file"));
        }
        let last = (Instant::now(), Duration::ZERO);
        let mut file =
            Self { path, identity, seed, lock: None, last, failing: false, warning: None };
        // A file that is none of ours should not even get a lock beside it.
        file.read()?;
        file.lock()?;
        Ok(file)
    }

    fn lock(&mut self) -> Result<(), Error> {
        let lock = File::options().append(true).create(true).open(beside(&self.path, ".lock"));
        let lock = lock.map_err(|error| failure(&self.path, "write beside", &error))?;
        match lock.try_lock() {
            Ok(()) => self.lock = Some(lock),
            Err(TryLockError::WouldBlock) => {
                return Err(refusal(&self.path, "is in use by another search"));
            }
            // Some clusters' file systems have no locks, and that is where checkpoints matter most.
            Err(TryLockError::Error(error)) => {
                let reason =
                    format!("cannot be locked, so see that no other search uses it: {error}");
                self.warning = Some(refusal(&self.path, &reason));
            }
        }
        Ok(())
    }

    /// What earlier runs left, if any did. The results are taken out of the state and confirmed again.
    pub fn load(&self, judge: &Judge) -> Result<Option<(State, Vec<Verdict>)>, Error> {
        let Some(mut state) = self.read()? else { return Ok(None) };
        let confirm = |a: num_bigint::BigUint| {
            let reason = || format!("is damaged: {a:#x} is no result of this search");
            judge.confirm_integer(&a).ok_or_else(|| self.unusable(&reason()))
        };
        let verdicts = state.hits.drain(..).map(confirm).collect::<Result<_, _>>()?;
        Ok(Some((state, verdicts)))
    }

    fn read(&self) -> Result<Option<State>, Error> {
        let bytes = match self.contents() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            bytes => bytes.map_err(|error| failure(&self.path, "read", &error))?,
        };
        let state = format::read(&bytes, &self.identity).map_err(|why| self.unusable(&why))?;
        match self.seed.filter(|&seed| seed != state.seed) {
            Some(seed) => Err(self.unusable(&format::another_search("seed", state.seed, seed))),
            None => Ok(Some(state)),
        }
    }

    fn unusable(&self, reason: &str) -> Error {
        let reason = format!("{reason}; it is left as it is, so name another file to start afresh");
        refusal(&self.path, &reason)
    }

    /// The whole file, or only its start if that shows it to be something else.
    fn contents(&self) -> io::Result<Vec<u8>> {
        let (mut file, mut bytes) = (File::open(&self.path)?, Vec::new());
        (&mut file).take(format::MAGIC.len() as u64).read_to_end(&mut bytes)?;
        if bytes == format::MAGIC.as_bytes() {
            file.read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    }

    /// Whether to save now; `has_news` if there are results that the file lacks.
    pub fn is_due(&self, has_news: bool) -> bool {
        let (since, rest) = (self.last.0.elapsed(), self.last.1 * REST);
        since >= rest && (has_news || since >= INTERVAL)
    }

    /// Saves if it can. The first of a run of failures leaves a warning.
    pub fn update(&mut self, state: &State) {
        let error = self.save(state).err();
        let was_failing = std::mem::replace(&mut self.failing, error.is_some());
        self.warning = error.filter(|_| !was_failing);
    }

    pub fn take_warning(&mut self) -> Option<Error> {
        self.warning.take()
    }

    pub fn save(&mut self, state: &State) -> Result<(), Error> {
        let (started, temporary) = (Instant::now(), beside(&self.path, ".tmp"));
        let replace = || {
            let mut file = File::create(&temporary)?;
            file.write_all(format::write(&self.identity, state).as_bytes())?;
            file.sync_all()?;
            fs::rename(&temporary, &self.path)
        };
        let outcome = replace();
        if outcome.is_err() {
            let _ = fs::remove_file(&temporary);
        } else if let Ok(folder) = File::open(Path::new(".").join(&self.path).with_file_name("")) {
            // Makes the new name last through a power cut, where the system allows.
            let _ = folder.sync_all();
        }
        self.last = (Instant::now(), started.elapsed());
        outcome.map_err(|error| failure(&self.path, "write", &error))
    }
}

impl Drop for Checkpoint {
    /// Closing alone would leave the lock with any child process that another thread is starting.
    fn drop(&mut self) {
        let _ = self.lock.as_ref().map(File::unlock);
    }
}
