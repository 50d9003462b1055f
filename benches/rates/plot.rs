//! Draws rates against the degree.

#[path = "../../examples/sato_tate/svg.rs"]
mod svg;

pub struct Series {
    pub name: String,
    pub points: Vec<(usize, f64)>,
}

pub fn svg(title: &str, series: &[Series]) -> String {
    let rates = series.iter().flat_map(|series| &series.points).map(|point| point.1);
    let greatest = rates.fold(1.0, f64::max);
    // A power of ten, so that there are at most ten labels.
    let step = 10f64.powf(greatest.log10().floor());
    let steps = (greatest / step) as u32 + 1;
    let top = f64::from(steps) * step;

    let mut chart = svg::Chart::new([605.0, 280.0], 20.0..=130.0, 0.0..=top);
    chart.y_label(0.0, 0);
    for rate in (1..=steps).map(|i| f64::from(i) * step) {
        chart.y_label(rate, format!("{rate:.0e}"));
    }
    (20..=130).step_by(10).for_each(|n| chart.x_label(n.into(), n));
    chart.axes(title, "degree n");
    for (i, Series { name, points }) in series.iter().enumerate() {
        let colour = ["#1f5fa8", "#c8551b"][i % 2];
        let mut points: Vec<_> = points.iter().map(|&(n, rate)| (n as f64, rate)).collect();
        chart.line(&points, colour, 1.0);
        let legend = (100.0, top * (0.95 - 0.065 * i as f64));
        chart.caption(legend, name);
        // A lone point is a ring, to stand out from the series of its colour.
        let is_lone = points.len() == 1;
        points.push(legend);
        chart.dots(&points, colour, if is_lone { 12.0 } else { 6.0 });
        if is_lone {
            chart.dots(&points, "white", 8.0);
        }
    }
    svg::picture([690, 370], &[([60, 40], chart)])
}
