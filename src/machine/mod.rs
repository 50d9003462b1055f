//! What the machine has to spare: threads and memory.

mod probe;

use crate::{Error, ErrorKind};

/// More threads than this is a slip of the keyboard.
const MAX_THREADS: usize = 4096;

/// An unoptimised build gives every inlined vector its own stack slot, and outgrows the default.
pub(crate) const STACK_BYTES: usize = 16 << 20;

/// The addresses that a thread reserves before it uses any: its stack, and a heap in glibc.
const THREAD_ADDRESSES: u64 = STACK_BYTES as u64 + (64 << 20);

/// The number of threads to start: one for each processor, unless the caller has chosen.
///
/// Under a limit on the address space they may take half of what is left, since an allocation that
/// fails aborts the process.
pub(crate) fn threads(chosen: Option<usize>) -> Result<usize, Error> {
    let wanted = match chosen {
        None => std::thread::available_parallelism().map_or(1, usize::from),
        Some(count @ 1..=MAX_THREADS) => count,
        Some(count) => {
            return Err(Error::invalid(format!(
                "the number of threads must be from 1 to {MAX_THREADS}, not {count}"
            )));
        }
    };
    if wanted == 1 {
        return Ok(1);
    }
    let room = probe::address_space().map_or(u64::MAX, |left| left / 2 / THREAD_ADDRESSES);
    Ok(room.clamp(1, wanted as u64) as usize)
}

/// The bytes that this process can still allocate and fill, once it has started `threads` more
/// threads. It is `u64::MAX` where the system does not tell.
pub(crate) fn spare_memory(threads: usize) -> u64 {
    let reserved = threads as u64 * THREAD_ADDRESSES;
    let addresses = probe::address_space().map(|left| left.saturating_sub(reserved));
    addresses.into_iter().chain(probe::memory()).min().unwrap_or(u64::MAX)
}

/// Refuses `task` if it needs more bytes than this process can have.
pub(crate) fn check_memory(task: &str, bytes: f64) -> Result<(), Error> {
    let refusal = |reason: &str| {
        Err(Error::new(
            ErrorKind::Limit,
            format!("{task} needs {} of memory, {reason}", size(bytes)),
        ))
    };
    match probe::memory().map(|spare| spare as f64) {
        Some(spare) if bytes > spare => refusal(&format!("but there is only {}", size(spare))),
        _ if !can_reserve(bytes as usize) => refusal("which the system refuses"),
        _ => Ok(()),
    }
}

/// Reserving touches no page, and meets any cap on the address space.
fn can_reserve(bytes: usize) -> bool {
    // The optimiser may take an unused allocation for one that has succeeded.
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}

fn size(bytes: f64) -> String {
    let units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    match (0..).zip(units).find(|(power, _)| bytes < 1024f64.powi(power + 1)) {
        Some((power, unit)) => format!("{:.1} {unit}", bytes / 1024f64.powi(power)),
        None if bytes.is_finite() => format!("{bytes:.1e} bytes"),
        None => "more than 1e308 bytes".into(),
    }
}
