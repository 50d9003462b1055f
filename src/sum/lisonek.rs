//! Lisoněk's randomised zero test.
