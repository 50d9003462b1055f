//! A search's progress in words.

use kloosterman::search::Progress;

pub fn opening(progress: &Progress) -> String {
    let resumed = if progress.covered > 0 { ", going on from the checkpoint" } else { "" };
    format!("seed {}{resumed}", progress.seed)
}

pub fn fewer_threads(started: usize, wanted: usize) -> String {
    format!("using {started} of {wanted} threads: --memory or the system's limits allow no more")
}

/// At most 68 characters, which leaves room for the bar.
pub fn running(progress: &Progress, noun: &str) -> String {
    let Progress { rate, covered, greatest_height, .. } = *progress;
    let Some(wait) = progress.mean_seconds() else { return "preparing the sieve".into() };
    let height = match greatest_height {
        0 => String::new(),
        height => format!(" best height {height},"),
    };
    let (covered, wait) = (covered as f64, time_span(wait));
    format!("{rate:.1e}/s, {covered:.2e} covered,{height} a {noun} every {wait}")
}

pub fn closing(progress: &Progress) -> String {
    let Progress { rate, covered, elapsed, .. } = *progress;
    let rate = if rate > 0.0 { format!(", at {rate:.3e} a second") } else { String::new() };
    format!("covered {covered} candidates in {:.2} s{rate}", elapsed.as_secs_f64())
}

fn time_span(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86400.0;
    let units = [(YEAR, "years"), (86400.0, "days"), (3600.0, "h"), (60.0, "min")];
    let (unit, name) =
        units.into_iter().find(|&(unit, _)| seconds >= 2.0 * unit).unwrap_or((1.0, "s"));
    match seconds / unit {
        span @ 0.1..10.0 => format!("{span:.1} {name}"),
        span @ 10.0..1000.0 => format!("{span:.0} {name}"),
        span => format!("{span:.0e} {name}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn times_take_a_fitting_unit() {
        let spans = [0.003, 1.5, 119.0, 150.0, 40_000.0, 1e6, 1e20].map(super::time_span);
        assert_eq!(spans, ["3e-3 s", "1.5 s", "119 s", "2.5 min", "11 h", "12 days", "3e12 years"]);
    }
}
