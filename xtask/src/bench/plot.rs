//! Plots, as SVG. The legend stands beside the axes, where it can hide nothing.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::combinators::WithKeyPoints;
use plotters::prelude::*;
use serde::{Deserialize, Serialize};

/// Okabe and Ito's palette for colour-blind readers, less its yellow.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const FONT: &str = "sans-serif";
const GRID: RGBColor = RGBColor(225, 225, 225);
const LEGEND_WIDTH: u32 = 230;

#[derive(Serialize, Deserialize)]
pub enum Style {
    /// Lines on two logarithmic axes.
    Curves,
    /// Dots on a logarithmic x axis. A point's y is the position of its row's name.
    Rows(Vec<String>),
    /// The first series as dots and the rest as outlines, on equal axes from -1 to 1.
    Figure,
}

#[derive(Serialize, Deserialize)]
pub struct Plot {
    /// Part of its file's name.
    pub name: String,
    pub title: String,
    axes: [String; 2],
    style: Style,
    series: Vec<(String, Vec<[f64; 2]>)>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

fn tick(value: &f64) -> String {
    if (0.01..100_000.0).contains(value) {
        format!("{}", (value * 1e4).round() / 1e4)
    } else {
        format!("{value:.0e}")
    }
}

impl Plot {
    pub fn new(name: &str, title: &str, axes: [&str; 2], style: Style) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            axes: axes.map(String::from),
            style,
            series: Vec::new(),
        }
    }

    /// Adds a point to the series with this name, which is made if need be.
    pub fn add(&mut self, series: &str, point: [f64; 2]) {
        match self.series.iter_mut().find(|(name, _)| name == series) {
            Some((_, points)) => points.push(point),
            None => self.series.push((series.into(), vec![point])),
        }
    }

    /// Adds a dot to the row with this name, which is made if need be.
    pub fn add_to_row(&mut self, series: &str, row: &str, x: f64) {
        if let Style::Rows(rows) = &mut self.style {
            if !rows.iter().any(|name| name == row) {
                rows.push(row.into());
            }
            let y = rows.iter().position(|name| name == row).unwrap_or(0);
            self.add(series, [x, y as f64]);
        }
    }

    pub fn points(&self, series: &str) -> &[[f64; 2]] {
        self.series.iter().find(|(name, _)| name == series).map_or(&[], |(_, points)| points)
    }

    pub fn svg(&self) -> Result<String> {
        let size = match &self.style {
            Style::Curves => (900, 420),
            Style::Rows(rows) => (900, 110 + 25 * rows.len().max(4) as u32),
            Style::Figure => (720, 500),
        };
        let mut svg = String::new();
        let whole = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        whole.fill(&WHITE)?;
        let (axes, legend) =
            whole.titled(&self.title, (FONT, 22))?.split_horizontally(size.0 - LEGEND_WIDTH);
        match &self.style {
            Style::Curves => self.curves(&axes),
            Style::Rows(rows) => self.rows(&axes, rows),
            Style::Figure => self.figure(&axes),
        }?;
        for (line, ((name, _), colour)) in (1..).zip(self.coloured()) {
            legend.draw(&Circle::new((10, 24 * line), 5, colour.filled()))?;
            legend.draw(&Text::new(name.as_str(), (22, 24 * line - 6), (FONT, 17)))?;
        }
        whole.present()?;
        drop((whole, axes, legend));
        Ok(svg)
    }

    fn coloured(&self) -> impl Iterator<Item = (&(String, Vec<[f64; 2]>), RGBColor)> {
        self.series.iter().zip(COLOURS.into_iter().cycle())
    }

    /// A logarithmic axis with room around its values. It is marked at powers of ten, and at 2 and 5
    /// times those where it is short.
    fn axis(&self, axis: usize) -> WithKeyPoints<LogCoord<f64>> {
        let values = self
            .series
            .iter()
            .flat_map(|(_, points)| points)
            .map(|point| point[axis])
            .filter(|&value| value > 0.0);
        let span = values.clone().reduce(f64::min).unwrap_or(1.0) / 1.4
            ..values.reduce(f64::max).unwrap_or(1.0) * 1.4;
        let steps = if span.end < 300.0 * span.start { &[1.0, 2.0, 5.0][..] } else { &[1.0] };
        let marks =
            (-9..12).flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power)));
        span.clone().log_scale().with_key_points(marks.filter(|mark| span.contains(mark)).collect())
    }

    fn curves(&self, area: &Area<'_>) -> Result<()> {
        let mut chart = frame(area, 75).build_cartesian_2d(self.axis(0), self.axis(1))?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(&self.axes[0])
            .y_desc(&self.axes[1])
            .label_style((FONT, 16))
            .bold_line_style(GRID)
            .light_line_style(TRANSPARENT);
        mesh.x_label_formatter(&tick).y_label_formatter(&tick).draw()?;
        for ((_, points), colour) in self.coloured() {
            let points = points.iter().filter(|point| point[1] > 0.0).map(|&[x, y]| (x, y));
            chart.draw_series(
                LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3),
            )?;
        }
        Ok(())
    }

    fn rows(&self, area: &Area<'_>, rows: &[String]) -> Result<()> {
        let last = rows.len() as i32 - 1;
        let mut chart = frame(area, 130).build_cartesian_2d(self.axis(0), -1..last + 1)?;
        let name = |y: &i32| {
            usize::try_from(last - y)
                .ok()
                .and_then(|row| rows.get(row))
                .cloned()
                .unwrap_or_default()
        };
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(&self.axes[0])
            .label_style((FONT, 16))
            .bold_line_style(GRID)
            .light_line_style(TRANSPARENT);
        mesh.y_labels(rows.len() + 2).x_label_formatter(&tick).y_label_formatter(&name).draw()?;
        for ((_, points), colour) in self.coloured() {
            chart.draw_series(
                points
                    .iter()
                    .map(|&[x, y]| Circle::new((x, last - y as i32), 5, colour.mix(0.85).filled())),
            )?;
        }
        Ok(())
    }

    fn figure(&self, area: &Area<'_>) -> Result<()> {
        let mut chart = frame(area, 65).build_cartesian_2d(-1.2..1.2, -1.2..1.2)?;
        chart
            .configure_mesh()
            .x_desc(&self.axes[0])
            .y_desc(&self.axes[1])
            .label_style((FONT, 16))
            .x_labels(5)
            .y_labels(5)
            .disable_mesh()
            .draw()?;
        for (number, ((_, points), colour)) in self.coloured().enumerate() {
            let points = points.iter().map(|&[x, y]| (x, y));
            if number == 0 {
                chart.draw_series(points.map(|point| Circle::new(point, 4, colour.filled())))?;
            } else {
                chart.draw_series(LineSeries::new(
                    points.clone().chain(points.take(1)),
                    colour.stroke_width(2),
                ))?;
            }
        }
        Ok(())
    }
}

fn frame<'a, 'b>(area: &'a Area<'b>, left: u32) -> ChartBuilder<'a, 'a, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.margin(12).margin_right(24).x_label_area_size(48).y_label_area_size(left);
    builder
}
