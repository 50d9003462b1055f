//! A cache of what was computed for the last few fields.

use super::Modulus;
use std::sync::{Arc, Mutex, PoisonError};

/// One value for each of the `KEPT` moduli that were used last, the newest first. `M` is the type
/// that holds a modulus.
pub(crate) struct Recent<T, const KEPT: usize, M = Modulus>(Mutex<Vec<(M, Arc<T>)>>);

impl<T, const KEPT: usize, M: Clone + Eq> Recent<T, KEPT, M> {
    pub(crate) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The value for a modulus. If there is none, `make` computes it while the cache is unlocked, so
    /// that threads which work in other fields do not wait.
    pub(crate) fn get(&self, modulus: &M, make: &dyn Fn() -> T) -> Arc<T> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let found = lock().iter().find(|(key, _)| key == modulus).map(|(_, value)| value.clone());
        let value = found.unwrap_or_else(|| Arc::new(make()));
        let mut entries = lock();
        entries.retain(|(key, _)| key != modulus);
        entries.insert(0, (modulus.clone(), value.clone()));
        entries.truncate(KEPT);
        value
    }
}
