//! The teaching layers, each an [`Overlay`].

mod ancestors;
mod area;
mod axes;
mod chords;
mod curves;
mod graticule;
mod solid;
mod tissot;

use crate::draw::{LegendEntry, Painter, Swatch, latitude_rows};
use crate::scene::Overlay;
use crate::tiling::Lattice;

type Paint = fn(&mut Painter);

/// From the lowest, so that areas never cover lines.
const ORDER: [(Overlay, Paint); 10] = [
    (Overlay::LatitudeRows, name_rows),
    (Overlay::Area, area::paint),
    (Overlay::Graticule, graticule::paint),
    (Overlay::Tissot, tissot::paint),
    (Overlay::Solid, solid::paint),
    (Overlay::Ancestors, ancestors::paint),
    (Overlay::Zorder, curves::paint_z_order),
    (Overlay::Hilbert, curves::paint_hilbert),
    (Overlay::Chords, chords::paint),
    (Overlay::Axes, axes::paint),
];

pub fn paint(painter: &mut Painter) {
    for (overlay, paint) in ORDER {
        if painter.view.scene.shown.contains(&overlay) {
            paint(painter);
        }
    }
}

/// The ground's meshes do the sliding. A picture that is wrong on purpose must say so.
fn name_rows(painter: &mut Painter) {
    if lattice_for(painter, "Rows by latitude").is_none() {
        return;
    }
    let text = if latitude_rows::apply(painter.view) {
        "Wrong on purpose: mesh rows follow latitude"
    } else {
        "Mesh rows follow latitude, as this scheme's should"
    };
    legend(painter, Swatch::None, text);
}

/// The drawn tiles' rows and columns. For other cells, the legend says that a layer needs them.
fn lattice_for(painter: &mut Painter, layer: &str) -> Option<Lattice> {
    let level = painter.view.grid;
    if level.lattice().is_none() {
        legend(
            painter,
            Swatch::None,
            format!("{layer}: for tiles only, not {}", level.grid().title()),
        );
    }
    level.lattice()
}

fn legend(painter: &mut Painter, swatch: Swatch, text: impl Into<String>) {
    painter.legend(LegendEntry { swatch, text: text.into() });
}
