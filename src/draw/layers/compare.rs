//! The legend of a second grid, and its tiles that the selected tile overlaps.

use crate::draw::{LegendEntry, Painter, Pen, Plane, Swatch};
use crate::earth::Bounds;
use crate::support::units;
use crate::tiling::Lattice;

pub fn paint(painter: &mut Painter) {
    let view = painter.view;
    let Some(other) = view.compared else { return };
    let name = |lattice: Lattice| format!("{} level {}", lattice.scheme().title(), lattice.level());
    painter.legend(LegendEntry { swatch: Swatch::Palette, text: name(view.lattice) });
    painter.legend(LegendEntry { swatch: Swatch::Dashes(view.style.ink), text: name(other) });

    let Some(selected) = view.scene.selected else { return };
    let other = view.scene.compare.map_or(other, |compare| compare.lattice_for(selected));
    let max_lat_deg = other.scheme().projection().max_lat_deg();
    let Some(ground) = selected.bounds().intersection(Bounds {
        south: -max_lat_deg,
        north: max_lat_deg,
        ..Bounds::WORLD
    }) else {
        return;
    };
    let (columns, rows) = (
        other.columns_within(ground.west, ground.east),
        other.rows_within(ground.south, ground.north),
    );
    let block = Bounds {
        west: other.west_deg(*columns.start()),
        south: other.south_deg(*rows.start()),
        east: other.west_deg(columns.end() + 1),
        north: other.south_deg(rows.end() + 1).min(90.0),
    };
    let wash = view.style.ink.faded(0.22);
    painter.fill(Plane::UnderGrid, wash, [block]);
    painter.outline(Plane::OverGrid, Pen::cased(1.5, view.style.ink), [block]);
    let count =
        u64::from(columns.end() - columns.start() + 1) * u64::from(rows.end() - rows.start() + 1);
    painter.legend(LegendEntry {
        swatch: Swatch::Area(wash),
        text: format!("Overlapped by {selected}: {} of {}", units::count(count), name(other)),
    });
}
