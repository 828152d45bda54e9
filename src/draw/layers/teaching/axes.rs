//! The origin of x and y, arrows the way that they count, and on the flat map their values.

use glam::{DVec2, Vec2};

use super::{lattice_for, legend};
use crate::draw::shape::Paths;
use crate::draw::{Label, Painter, Pen, Plane, Swatch, View};
use crate::tiling::{Lattice, Numbering, Slot};

const ARROW_PT: f64 = 130.0;
const HEAD_PT: f64 = 11.0;
/// Columns and rows are numbered along the map's edges once they are this wide.
const NUMBERED_TILE_PT: f64 = 20.0;
const MOST_NUMBERS: u32 = 256;
/// From the map's edge to the columns' numbers.
const NUMBER_OFFSET_PT: f32 = 16.0;
/// An arrow's name stands this far from the line of numbers, or one of the two would be left out.
const NAME_CLEARANCE_PT: f32 = 21.0;
/// A smaller picture has narrower margins, so the numbers stand closer to the map.
const ROOMY_PICTURE_PT: f64 = 540.0;

pub fn paint(painter: &mut Painter) {
    let view = painter.view;
    let Some(lattice) = lattice_for(painter, "Origin and axes") else { return };
    let projection = lattice.scheme().projection();
    let columns = f64::from(lattice.columns());
    // Positions here are in fractions of the map's square.
    let degrees = |at: DVec2| [at.x * 360.0 - 180.0, projection.lat_from_fraction(at.y)];
    let (origin, place, north) = match lattice.scheme().definition().numbering {
        Numbering::FromNorthWest => {
            (DVec2::Y * f64::from(lattice.rows()) / columns, "the north-west corner", -1.0)
        }
        Numbering::FromSouthWest => (DVec2::ZERO, "the south-west corner", 1.0),
        Numbering::FromNullIsland => {
            (DVec2::new(0.5, projection.fraction_from_lat(0.0)), "0°, 0°", 1.0)
        }
    };

    // Where the origin is out of sight or squeezed into a pole, the arrows stand mid-picture.
    let center = view.camera.center;
    let middle = DVec2::new(
        lattice.fractional_column(center.lon_deg()),
        lattice.fractional_row(center.lat_deg()),
    );
    let is_usable = |at: &DVec2| {
        (view.scene.flat > 0.5 || degrees(*at)[1].abs() < 80.0)
            && painter.pixel(Plane::OverGrid, degrees(*at)).is_some()
    };
    let start = [origin, middle.round() / columns].into_iter().find(is_usable);
    let start = start.unwrap_or(middle / columns);
    let length = (ARROW_PT / view.tile_pt(lattice) / columns).min(0.15);
    let [x_colour, y_colour] = view.style.axes();
    let y_way = if north > 0.0 { "north" } else { "south" };
    let is_flat = view.scene.flat == 1.0;
    let aside_pt = if is_flat { NAME_CLEARANCE_PT - NUMBER_OFFSET_PT * spacing(view) } else { 0.0 };
    for (name, way, direction, inward, colour) in [
        ("x", "east", DVec2::X, Vec2::NEG_Y * north as f32, x_colour),
        ("y", y_way, DVec2::Y * north, Vec2::X, y_colour),
    ] {
        let [tail, neck, tip] =
            [0.0, 0.95, 1.0].map(|share| degrees(start + direction * length * share));
        arrow(
            painter,
            Pen::cased(3.5, colour),
            name,
            turned(view, inward * aside_pt),
            [tail, neck, tip],
        );
        legend(painter, Swatch::Line(colour), format!("{name} counts {way} from {place}"));
    }
    painter.dots(Plane::OverGrid, 5.5, view.style.ink, [degrees(origin)]);
    let offset_pt = Vec2::new(30.0, -16.0 * north as f32);
    painter.label(Label { offset_pt, importance: 4, ..Label::new("origin", degrees(origin)) });
    if is_flat {
        number_edges(painter, lattice, north > 0.0);
    }
}

fn arrow(
    painter: &mut Painter,
    pen: Pen,
    name: &str,
    aside_pt: Vec2,
    [tail, neck, tip]: [[f64; 2]; 3],
) {
    painter.stroke(Plane::OverGrid, pen, [[tail, tip]]);
    let pixel = |point_deg| painter.pixel(Plane::OverGrid, point_deg);
    let Some((neck_px, tip_px)) = pixel(neck).zip(pixel(tip)) else { return };
    let ahead = (tip_px - neck_px).normalize_or_zero();
    let barb = |side: f32| tip_px + (ahead.perp() * side * 0.7 - ahead) * painter.view.px(HEAD_PT);
    painter.stroke_pixels(Plane::OverGrid, pen, Paths::of([barb(1.0), tip_px, barb(-1.0)]));
    painter.label(Label {
        offset_pt: ahead * 16.0 + aside_pt,
        size_pt: 20.0,
        colour: Some(pen.colour),
        importance: 4,
        ..Label::new(name, tip)
    });
}

fn number_edges(painter: &mut Painter, lattice: Lattice, is_along_south: bool) {
    let view = painter.view;
    if view.tile_pt(lattice) < NUMBERED_TILE_PT || lattice.columns() > MOST_NUMBERS {
        return;
    }
    let (edge_row, outward) = if is_along_south { (0, 1.0) } else { (lattice.rows(), -1.0) };
    let mut number = |index: u32, point_deg, offset_pt, colour| {
        painter.label(Label {
            offset_pt: turned(view, offset_pt) * spacing(view),
            colour: Some(colour),
            importance: 5,
            ..Label::new(index.to_string(), point_deg)
        });
    };
    for tile in (0..lattice.columns()).map(|column| lattice.tile(Slot { column, row: 0 })) {
        let point_deg = [tile.center_deg()[0], lattice.south_deg(edge_row)];
        number(tile.x(), point_deg, Vec2::Y * NUMBER_OFFSET_PT * outward, view.style.axes()[0]);
    }
    for tile in (0..lattice.rows()).map(|row| lattice.tile(Slot { column: 0, row })) {
        number(tile.y(), [-180.0, tile.center_deg()[1]], Vec2::NEG_X * 20.0, view.style.axes()[1]);
    }
}

/// The share of their usual distance from the map at which the numbers stand.
fn spacing(view: &View) -> f32 {
    (view.camera.size_px.min_element() / view.scale / ROOMY_PICTURE_PT).min(1.0) as f32
}

/// An offset on a map with north up, as it is in the view.
fn turned(view: &View, offset_pt: Vec2) -> Vec2 {
    Vec2::from_angle(-view.scene.pose.heading_deg.to_radians() as f32).rotate(offset_pt)
}
