//! Charts as SVG. The benchmark `rates` uses this too.
#![allow(dead_code, reason = "each chart uses its own part")]

use std::fmt::Display;
use std::ops::RangeInclusive;

/// A point in the units of a chart's axes.
pub type Point = (f64, f64);

/// A picture of this size in pixels, with each chart's top left corner at its place.
pub fn picture([width, height]: [u32; 2], charts: &[([u32; 2], Chart)]) -> String {
    let size = format!(r#"width="{width}" height="{height}""#);
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">
<rect {size} fill="white"/>
"#
    );
    for ([left, top], chart) in charts {
        let elements = chart.elements.join("\n");
        svg += &format!("<g transform=\"translate({left} {top})\">\n{elements}\n</g>\n");
    }
    svg + "</svg>\n"
}

/// A pair of axes, and what has been drawn on them. Labels lie outside its width and height.
pub struct Chart {
    width: f64,
    height: f64,
    x_range: RangeInclusive<f64>,
    y_range: RangeInclusive<f64>,
    elements: Vec<String>,
}

impl Chart {
    pub fn new(
        [width, height]: [f64; 2],
        x_range: RangeInclusive<f64>,
        y_range: RangeInclusive<f64>,
    ) -> Self {
        Self { width, height, x_range, y_range, elements: Vec::new() }
    }

    fn pixel(&self, (x, y): Point) -> [f64; 2] {
        assert!(self.y_range.contains(&y), "{y} is off the chart");
        let part = |value, range: &RangeInclusive<f64>| {
            (value - range.start()) / (range.end() - range.start())
        };
        [part(x, &self.x_range) * self.width, (1.0 - part(y, &self.y_range)) * self.height]
    }

    fn pair(&self, point: Point) -> String {
        let [x, y] = self.pixel(point);
        format!("{x:.1} {y:.1}")
    }

    fn path(&mut self, outline: &str, style: &str) {
        self.elements.push(format!(r#"<path d="{outline}" {style}/>"#));
    }

    /// Text at a pixel, which is its `start`, `middle` or `end`.
    pub fn text(&mut self, [x, y]: [f64; 2], anchor: &str, text: impl Display) {
        let text = text.to_string().replace('&', "&amp;").replace('<', "&lt;");
        let element =
            format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#);
        self.elements.push(element);
    }

    /// Draws both axes, with the title above and the name of the x axis below.
    pub fn axes(&mut self, title: impl Display, x_name: &str) {
        let Self { width, height, .. } = *self;
        self.path(&format!("M0 0V{height}H{width}"), r##"fill="none" stroke="#444""##);
        self.text([width / 2.0, -14.0], "middle", title);
        self.text([width / 2.0, height + 36.0], "middle", x_name);
    }

    pub fn x_label(&mut self, x: f64, label: impl Display) {
        let [left, _] = self.pixel((x, *self.y_range.start()));
        self.text([left, self.height + 16.0], "middle", label);
    }

    /// A label on the y axis, with a faint line across the chart.
    pub fn y_label(&mut self, y: f64, label: impl Display) {
        let [_, top] = self.pixel((*self.x_range.start(), y));
        self.path(&format!("M0 {top:.1}H{}", self.width), r##"stroke="#ddd""##);
        self.text([-6.0, top + 4.0], "end", label);
    }

    /// A bar from the x axis up to `y`.
    pub fn bar(&mut self, [left, right]: [f64; 2], y: f64, colour: &str) {
        let floor = *self.y_range.start();
        let corners = [(left, floor), (left, y), (right, y), (right, floor)].map(|p| self.pair(p));
        self.path(
            &format!("M{}", corners.join("L")),
            &format!(r#"fill="{colour}" stroke="white""#),
        );
    }

    pub fn line(&mut self, points: &[Point], colour: &str, width: f64) {
        let points: Vec<_> = points.iter().map(|&point| self.pair(point)).collect();
        let style = format!(r#"fill="none" stroke="{colour}" stroke-width="{width}""#);
        self.path(&format!("M{}", points.join("L")), &style);
    }

    pub fn dots(&mut self, points: &[Point], colour: &str, diameter: f64) {
        // A short stroke with round ends takes a quarter of the bytes of a `circle`.
        let dots: String = points.iter().map(|&p| format!("M{}h.1", self.pair(p))).collect();
        let style =
            format!(r#"stroke="{colour}" stroke-width="{diameter}" stroke-linecap="round""#);
        self.path(&dots, &style);
    }

    /// Text to the right of a point, as in a legend.
    pub fn caption(&mut self, point: Point, text: impl Display) {
        let [x, y] = self.pixel(point);
        self.text([x + 12.0, y + 4.0], "start", text);
    }
}
