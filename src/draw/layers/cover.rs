//! The scene's geometry, over the tiles that it covers.

use crate::draw::{LegendEntry, Painter, Pen, Plane, Sketch, Swatch};

/// Amber, which no sea or forest has.
const PALETTE_ENTRY: usize = 3;

pub fn paint(painter: &mut Painter, sketch: &Sketch) {
    let style = painter.view.style;
    let wash = style.palette[PALETTE_ENTRY].faded(0.5);
    painter.fill(Plane::UnderGrid, wash, sketch.boxes.iter().copied());
    painter.fill_cells(Plane::UnderGrid, wash, sketch.cells.iter().copied());
    let lines = sketch.lines.iter().map(|line| line.iter().copied());
    painter.stroke(Plane::OverGrid, Pen::cased(1.6, style.ink), lines);
    painter.dots(Plane::OverGrid, 2.6, style.ink, sketch.points.iter().copied());

    let grid = sketch.level.grid();
    let tiles = sketch.tile_count.map_or(format!("{}s", grid.noun()), |count| grid.counted(count));
    let text = format!("Cover: {tiles} at level {}", sketch.level.level());
    painter.legend(LegendEntry { swatch: Swatch::Area(wash), text });
}
