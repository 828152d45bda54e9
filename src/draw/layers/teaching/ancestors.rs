//! The way down to the selected tile: each ancestor inside the last, with its quadkey digit.

use super::legend;
use crate::draw::{Label, Painter, Pen, Plane, Swatch};
use crate::earth::Bounds;
use crate::grid::Cell;
use crate::tiling::{IdKey, Tile};

/// A smaller tile has no room for its digit.
const LEAST_TILE_PT: f64 = 16.0;
/// Ancestors this many times the picture's height are not washed, as they would dim all of it.
const MOST_WASHED_PICTURES: f64 = 2.0;

pub fn paint(painter: &mut Painter) {
    let (view, ink) = (painter.view, painter.view.style.ink);
    let Some(selected) = view.scene.selected else {
        return legend(painter, Swatch::None, "Select a tile to see its ancestors");
    };
    let chain: Vec<Cell> = (selected.grid().levels().filter_map(|level| selected.ancestor(level)))
        .filter(|cell| cell.tile().is_none_or(|tile| tile.lattice().depth() > 0))
        .collect();
    for (index, &cell) in chain.iter().enumerate() {
        let cell_pt = view.tile_pt(cell.grid_level());
        if cell_pt < LEAST_TILE_PT / 4.0 {
            break;
        }
        if cell_pt * view.scale < view.camera.size_px.y * MOST_WASHED_PICTURES {
            painter.fill_cells(Plane::UnderGrid, ink.faded(0.07), [cell]);
        }
        let pen = Pen::cased((cell_pt / 40.0).clamp(1.0, 2.5), ink);
        painter.outline_cells(Plane::OverGrid, pen, [cell]);
        if let Some(tile) = cell.tile().filter(|_| cell_pt >= LEAST_TILE_PT) {
            mark_digit(painter, tile, chain.get(index + 1).and_then(|next| next.tile()), cell_pt);
        }
    }
    if selected.tile().is_none() {
        let misfit = if selected.grid().nests() { "" } else { ", which do not nest exactly" };
        return legend(painter, Swatch::Line(ink), format!("A cell for each level{misfit}"));
    }
    let digits: String = chain.iter().filter_map(|cell| cell.tile()).map(digit).collect();
    let name = if selected.id(IdKey::Quadkey).is_some() { "Quadkey" } else { "Quarters" };
    let text = if digits.is_empty() {
        "The root has no ancestors".to_owned()
    } else {
        format!("{name} {digits}: a digit for each tile on the way down")
    };
    legend(painter, Swatch::Line(ink), text);
}

fn digit(tile: Tile) -> String {
    let (x, y) = tile.id_indices();
    (2 * (y & 1) + (x & 1)).to_string()
}

/// Puts the digit in a corner that is in sight and that the next tile down does not share.
fn mark_digit(painter: &mut Painter, tile: Tile, child: Option<Tile>, tile_pt: f64) {
    let corners = |tile: Tile| {
        let Bounds { west, south, east, north } = tile.bounds();
        [[west, north], [east, north], [west, south], [east, south]]
    };
    let (lattice, cell) = (tile.lattice(), tile.cell());
    let size_pt = (tile_pt / 4.0).clamp(13.0, 26.0);
    let inset = (0.85 * size_pt / tile_pt).min(0.5);
    let inner = [[inset, 1.0 - inset], [1.0 - inset; 2], [inset; 2], [1.0 - inset, inset]].map(
        |[east, north]| {
            let fraction =
                |index: u32, share: f64| (f64::from(index) + share) / f64::from(lattice.columns());
            let lat_deg =
                lattice.scheme().projection().lat_from_fraction(fraction(cell.row, north));
            [fraction(cell.column, east) * 360.0 - 180.0, lat_deg]
        },
    );
    let shared = child.map(corners);
    let free =
        (0..4).filter(|&index| shared.is_none_or(|shared| shared[index] != corners(tile)[index]));
    let middle_px = painter.view.camera.size_px.as_vec2() / 2.0;
    let in_sight = free
        .filter_map(|index| Some((inner[index], painter.pixel(Plane::OverGrid, inner[index])?)));
    // On the flat map any corner will do. On the globe, the one that is seen best.
    let nearest = match painter.view.scene.flat {
        1.0 => in_sight.take(1).last(),
        _ => in_sight.min_by_key(|(_, pixel)| pixel.distance(middle_px) as u32),
    };
    if let Some((point_deg, _)) = nearest {
        let colour = Some(painter.view.style.palette[7]);
        painter.label(Label {
            size_pt,
            colour,
            importance: 10,
            ..Label::new(digit(tile), point_deg)
        });
    }
}
