//! What the machine has to spare: threads and memory.

use crate::{Error, ErrorKind};
use std::fs::read_to_string;

/// More threads than this is a slip of the keyboard.
const MAX_THREADS: usize = 4096;

/// The number of threads to start: one for each processor, unless the caller has chosen.
pub(crate) fn threads(chosen: Option<usize>) -> Result<usize, Error> {
    match chosen {
        None => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
        Some(count @ 1..=MAX_THREADS) => Ok(count),
        Some(count) => Err(Error::invalid(format!(
            "the number of threads must be from 1 to {MAX_THREADS}, not {count}"
        ))),
    }
}

/// Refuses `task` if it needs more bytes than this process can have.
pub(crate) fn check_memory(task: &str, bytes: f64) -> Result<(), Error> {
    let refusal = |reason: &str| {
        Err(Error::new(
            ErrorKind::Limit,
            format!("{task} needs {} of memory, {reason}", size(bytes)),
        ))
    };
    match memory_limit() {
        Some(limit) if bytes > limit => refusal(&format!("but there is only {}", size(limit))),
        // Reserving touches no page, and meets any cap on the address space.
        _ if Vec::<u8>::new().try_reserve_exact(bytes as usize).is_err() => {
            refusal("which the system refuses")
        }
        _ => Ok(()),
    }
}

/// The least of free memory and the control groups' caps, where Linux tells them.
fn memory_limit() -> Option<f64> {
    let info = read_to_string("/proc/meminfo").ok()?;
    let free = info.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
    let free = 1024.0 * free.split_whitespace().next()?.parse::<f64>().ok()?;
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let caps = groups.lines().filter_map(|line| line.splitn(3, ':').nth(2)).flat_map(|group| {
        std::path::Path::new(group).ancestors().map(|path| path.display()).flat_map(|path| {
            [
                format!("/sys/fs/cgroup{path}/memory.max"),
                format!("/sys/fs/cgroup/memory{path}/memory.limit_in_bytes"),
            ]
        })
    });
    Some(
        caps.filter_map(|file| read_to_string(file).ok()?.trim().parse().ok()).fold(free, f64::min),
    )
}

fn size(bytes: f64) -> String {
    let units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    match (0..).zip(units).find(|(power, _)| bytes < 1024f64.powi(power + 1)) {
        Some((power, unit)) => format!("{:.1} {unit}", bytes / 1024f64.powi(power)),
        None if bytes.is_finite() => format!("{bytes:.1e} bytes"),
        None => "more than 1e308 bytes".into(),
    }
}
