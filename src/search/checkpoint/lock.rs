//! Keeps a second search away from a checkpoint.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

/// A lock on a file, which ends when this is dropped or the process dies.
pub(super) struct Lock(File);

/// Why there is no lock.
pub(super) enum Refusal {
    CannotOpen(io::Error),
    InUse,
    /// The file system has no locks.
    CannotLock(io::Error),
}

impl Lock {
    /// Locks the file, which is created if need be.
    pub fn take(path: &Path) -> Result<Self, Refusal> {
        // Windows cannot lock a file that is open only for appending, and NFS needs it writable.
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = file.map_err(Refusal::CannotOpen)?;
        match file.try_lock() {
            Ok(()) => Ok(Self(file)),
            Err(TryLockError::WouldBlock) => Err(Refusal::InUse),
            Err(TryLockError::Error(error)) => Err(Refusal::CannotLock(error)),
        }
    }
}

impl Drop for Lock {
    /// A child process shares open files between its fork and its exec. If another thread is
    /// starting one, closing the file would not yet end the lock.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    fn a_lock_is_exclusive_and_its_file_is_not_open_for_appending() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "old").unwrap();
        let Ok(mut lock) = Lock::take(file.path()) else { panic!("no lock") };
        assert!(matches!(Lock::take(file.path()), Err(Refusal::InUse)));
        lock.0.write_all(b"O").unwrap();
        drop(lock);
        assert_eq!(std::fs::read(&file).unwrap(), b"Old");
        assert!(Lock::take(file.path()).is_ok());
    }
}
