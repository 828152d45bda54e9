//! The legend of a second grid, and its tiles that the selected tile overlaps.

use crate::draw::{LegendEntry, Painter, Pen, Plane, Swatch};
use crate::support::units;
use crate::tiling::{Lattice, Overlap};

pub fn paint(painter: &mut Painter) {
    let view = painter.view;
    let Some(other) = view.compared else { return };
    let name = |lattice: Lattice| format!("{} level {}", lattice.scheme().title(), lattice.level());
    painter.legend(LegendEntry { swatch: Swatch::Palette, text: name(view.lattice) });
    painter.legend(LegendEntry { swatch: Swatch::Dashes(view.style.ink), text: name(other) });

    let Some(selected) = view.scene.selected else { return };
    let other = view.scene.compare.map_or(other, |compare| compare.lattice_for(selected));
    let Some(overlap) = Overlap::find(selected, other) else { return };
    let (block, count) = (overlap.bounds(), overlap.count());
    let wash = view.style.ink.faded(0.22);
    painter.fill(Plane::UnderGrid, wash, [block]);
    painter.outline(Plane::OverGrid, Pen::cased(1.5, view.style.ink), [block]);
    painter.legend(LegendEntry {
        swatch: Swatch::Area(wash),
        text: format!("Overlapped by {selected}: {} of {}", units::count(count), name(other)),
    });
}
