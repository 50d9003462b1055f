//! Draws rates against the degree.

pub struct Series {
    pub name: String,
    pub points: Vec<(usize, f64)>,
}

pub fn svg(title: &str, series: &[Series]) -> String {
    let greatest = series
        .iter()
        .flat_map(|series| &series.points)
        .fold(1e9, |greatest, point| point.1.max(greatest));
    let billions = (greatest / 1e9).ceil();
    let (x, y) = (
        |n: usize| 60.0 + (n as f64 - 20.0) * 5.5,
        |rate: f64| 320.0 - 280.0 * rate / (billions * 1e9),
    );
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{text}</text>"#)
    };
    let mut lines = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 690 370" font-family="sans-serif" font-size="13">"#.into(),
        r#"<rect width="690" height="370" fill="white"/>"#.into(),
        text(360.0, 22.0, "middle", title),
        text(360.0, 360.0, "middle", "degree n"),
    ];
    for level in (0..=billions as u32).map(|level| f64::from(level) * 1e9) {
        lines.push(format!(r##"<path d="M60 {:.0}H665" stroke="#ddd"/>"##, y(level)));
        lines.push(text(
            54.0,
            y(level) + 4.0,
            "end",
            &if level == 0.0 { "0".into() } else { format!("{level:e}") },
        ));
    }
    lines.extend((20..=130).step_by(10).map(|n| text(x(n), 338.0, "middle", &n.to_string())));
    for (i, Series { name, points }) in series.iter().enumerate() {
        let colour = ["#1f5fa8", "#c8551b"][i % 2];
        let mark = |x: f64, y: f64| match points.len() {
            1 => format!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="5" fill="none" stroke="{colour}" stroke-width="2"/>"#
            ),
            _ => format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#),
        };
        let path: Vec<_> =
            points.iter().map(|&(n, rate)| format!("{:.1},{:.1}", x(n), y(rate))).collect();
        lines.push(format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}"/>"#,
            path.join(" ")
        ));
        lines.extend(points.iter().map(|&(n, rate)| mark(x(n), y(rate))));
        let row = 56.0 + 18.0 * i as f64;
        lines.extend([mark(500.0, row - 4.0), text(512.0, row, "start", name)]);
    }
    lines.join("\n") + "\n</svg>\n"
}
