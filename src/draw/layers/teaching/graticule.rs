//! Meridians and parallels, and the latitudes at which the Mercator square ends.

use glam::Vec2;

use super::legend;
use crate::draw::{Label, Painter, Pen, Plane, Swatch};
use crate::earth::{Bounds, Projection};

/// The most lines in sight along each axis.
const MOST_LINES: f64 = 16.0;
const LABEL_PT: f64 = 12.0;

pub fn paint(painter: &mut Painter) {
    let view = painter.view;
    let (style, center) = (view.style, view.camera.center);
    let boxes = view.visible_bounds().to_vec();
    let height_deg = boxes.iter().map(|bounds| bounds.north - bounds.south).fold(0.0, f64::max);
    let lon_step_deg = step_deg(boxes.iter().map(|bounds| bounds.width_deg()).sum());
    let lat_step_deg = step_deg(height_deg);
    let top_deg = view.camera.surface.top_lat_deg();
    // The labels run along the lines nearest the middle of the picture.
    let label_lon_deg = (center.lon_deg() / lon_step_deg).round() * lon_step_deg;
    let clear_of_pole_deg = (90.0 - 2.0 * lat_step_deg).min(top_deg);
    let label_lat_deg =
        (center.lat_deg().clamp(-clear_of_pole_deg, clear_of_pole_deg) / lat_step_deg).trunc()
            * lat_step_deg;
    let label = |text: String, point_deg, offset_pt| Label {
        size_pt: LABEL_PT,
        offset_pt,
        ..Label::new(text, point_deg)
    };

    let mut lines = Vec::new();

    for Bounds { west, south, east, north } in boxes {
        for lon_deg in multiples(lon_step_deg, west, east) {
            lines.push([[lon_deg, south], [lon_deg, north]]);
            let text = angle(lon_deg, lon_step_deg, ["W", "E"]);
            painter.label(label(text, [lon_deg, label_lat_deg], Vec2::Y * 11.0));
        }
        for lat_deg in multiples(lat_step_deg, south, north).filter(|lat| lat.abs() < top_deg) {
            lines.push([[west, lat_deg], [east, lat_deg]]);
            let text = angle(lat_deg, lat_step_deg, ["S", "N"]);
            painter.label(label(text, [label_lon_deg, lat_deg], Vec2::new(0.0, -9.0)));
        }
    }
    painter.stroke(Plane::UnderGrid, Pen::plain(1.0, style.ink.faded(0.45)), lines);

    let (projection, name) = match view.scene.grid.projection() {
        Projection::StrictMercator => (Projection::StrictMercator, "strict Mercator"),
        _ => (Projection::WebMercator, "Web Mercator"),
    };
    let (limit_deg, colour) = (projection.max_lat_deg(), style.palette[2]);
    let limits = [limit_deg, -limit_deg].map(|lat_deg| [[-180.0, lat_deg], [180.0, lat_deg]]);
    painter.stroke(Plane::OverGrid, Pen::cased(2.5, colour), limits);
    for sign in [1.0, -1.0] {
        painter.label(Label {
            offset_pt: Vec2::Y * 14.0 * sign as f32,
            importance: 3,
            ..Label::new(
                angle(sign * limit_deg, 0.01, ["S", "N"]),
                [center.lon_deg(), sign * limit_deg],
            )
        });
    }
    legend(painter, Swatch::Line(colour), format!("±{limit_deg:.2}°, where {name} ends"));
}

/// A round step that puts at most [`MOST_LINES`] in a span.
fn step_deg(span_deg: f64) -> f64 {
    let least_deg = (span_deg / MOST_LINES).max(1e-9);
    if least_deg > 10.0 {
        return if least_deg > 15.0 { 30.0 } else { 15.0 };
    }
    let decade_deg = 10_f64.powf(least_deg.log10().floor());
    let mut steps_deg = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * decade_deg);
    steps_deg.find(|&step_deg| step_deg >= least_deg).unwrap_or(10.0 * decade_deg)
}

fn multiples(step: f64, from: f64, to: f64) -> impl Iterator<Item = f64> {
    ((from / step).ceil() as i64..=(to / step).floor() as i64).map(move |count| count as f64 * step)
}

/// An angle with its hemisphere, to the decimals that its step needs.
fn angle(value_deg: f64, step_deg: f64, [negative, positive]: [&str; 2]) -> String {
    let decimals = (-step_deg.log10() - 1e-9).ceil().max(0.0) as usize;
    let side = match value_deg.abs() {
        0.0 | 180.0 => "",
        _ if value_deg < 0.0 => negative,
        _ => positive,
    };
    format!("{:.decimals$}°{side}", value_deg.abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_fall_on_round_angles_at_every_scale() {
        let names = |from: f64, to: f64| {
            let step_deg = step_deg(to - from);
            multiples(step_deg, from, to)
                .map(|lat| angle(lat, step_deg, ["S", "N"]))
                .collect::<Vec<_>>()
        };
        assert_eq!(names(-90.0, 90.0)[4..8], ["30°S", "15°S", "0°", "15°N"]);
        assert_eq!(names(52.52501, 52.5257)[..2], ["52.52505°N", "52.52510°N"]);
    }
}
