//! Threads that share a job.
