//! The legend of a second grid, and its tiles or cells that the selected one overlaps.

use crate::draw::{LegendEntry, Painter, Pen, Plane, Swatch};
use crate::grid::Overlap;

/// More cells than this are counted, but not marked.
const MOST_MARKED: usize = 3000;

pub fn paint(painter: &mut Painter) {
    let (view, ink) = (painter.view, painter.view.style.ink);
    let Some(drawn) = view.compared else { return };
    painter.legend(LegendEntry { swatch: Swatch::Palette, text: view.grid.to_string() });
    painter.legend(LegendEntry { swatch: Swatch::Dashes(ink), text: drawn.to_string() });

    let Some((selected, compare)) = view.scene.selected.zip(view.scene.compare) else { return };
    let other = compare.level_for(selected);
    let overlap = Overlap::find(selected, other, MOST_MARKED);
    let (wash, pen) = (ink.faded(0.22), Pen::cased(1.5, ink));
    let swatch = match overlap.block {
        _ if overlap.count == 0 => return,
        Some(block) => {
            painter.fill(Plane::UnderGrid, wash, [block]);
            painter.outline(Plane::OverGrid, pen, [block]);
            Swatch::Area(wash)
        }
        None if overlap.listed.len() as u64 == overlap.count => {
            painter.fill_cells(Plane::UnderGrid, wash, overlap.listed.iter().copied());
            Swatch::Area(wash)
        }
        None => Swatch::None,
    };
    let text = format!("Overlapped by {selected}: {} of {other}", overlap.count_text());
    painter.legend(LegendEntry { swatch, text });
}
