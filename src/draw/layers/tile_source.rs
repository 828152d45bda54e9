//! What a source of tiles adds to the picture: its credit, notes, and the coverage layer.

use std::collections::BTreeMap;

use crate::draw::style::Colour;
use crate::draw::{LegendEntry, Painter, Plane, Swatch, View};
use crate::earth::Bounds;
use crate::imagery::tileset::Change;
use crate::imagery::{Credit, Holding};
use crate::scene::Coverage;
use crate::support::units;
use crate::tiling::{Lattice, Tile};

/// Smaller tiles, as towards the horizon, are left uncoloured.
const LEAST_TILE_PT: f64 = 2.0;
const OPACITY: f64 = 0.72;
/// Each class of size starts at its number of bytes. The scale is fixed, so that a colour means
/// the same in every view. It grows lighter, and ends in red for what is too large for the web.
const SIZE_CLASSES: [(u64, u32); 9] = [
    (0, 0x3b2a7a),
    (2_000, 0x39569e),
    (5_000, 0x2a7fa0),
    (10_000, 0x1fa392),
    (20_000, 0x55c468),
    (50_000, 0xb2dc3a),
    (100_000, 0xfbe83a),
    (200_000, 0xff9e2c),
    (500_000, 0xf02d3a),
];

/// The same for numbers of features, in the same colours.
const FEATURE_CLASSES: [u64; 9] = [0, 10, 50, 200, 500, 1_000, 2_000, 10_000, 50_000];
/// In the order of [`Change::ALL`].
const CHANGE_CLASSES: [(&str, u32); 4] =
    [("Added", 0x1fc48a), ("Removed", 0xe8452c), ("Changed", 0xfbc531), ("Same", 0x5a6270)];

#[derive(Clone, Default, PartialEq)]
pub struct SourceContent {
    pub credit: Credit,
    pub notes: Vec<String>,
    /// Those of [`coverage_tiles`] that have been looked up.
    pub holdings: Vec<(Tile, Holding)>,
    /// What they measure, such as `Tile sizes`.
    pub subject: String,
}

/// In the legend's order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Present,
    Size(usize),
    Features(usize),
    Change(Change),
    Missing,
    Unreadable,
}

/// The XYZ level whose tiles are as wide as the drawn grid's.
fn coverage_lattice(view: &View) -> Lattice {
    view.grid.like_xyz(view.camera.center.lat_deg())
}

/// The tiles that the coverage layer colours, row by row.
pub fn coverage_tiles(view: &View) -> Vec<Tile> {
    let mut tiles = view.visible_tiles(coverage_lattice(view), LEAST_TILE_PT);
    tiles.sort_unstable_by_key(|tile| (tile.y(), tile.x()));
    tiles
}

pub fn paint(painter: &mut Painter, content: &SourceContent) {
    let Credit { text, link } = &content.credit;
    if !text.is_empty() {
        let address =
            link.map(|link| link.trim_start_matches("https://").trim_start_matches("www."));
        painter
            .credit(address.map_or_else(|| text.clone(), |address| format!("{text} · {address}")));
    }
    for note in &content.notes {
        painter.note(note);
    }
    if !content.holdings.is_empty() {
        paint_coverage(painter, &content.subject, &content.holdings);
    }
}

fn paint_coverage(painter: &mut Painter, subject: &str, holdings: &[(Tile, Holding)]) {
    let scene = &painter.view.scene;
    let (is_presence, is_comparison) =
        (scene.coverage == Some(Coverage::Present), scene.against.is_some());
    let classify = |holding| match holding {
        Holding::Bytes(_) if is_presence => Class::Present,
        Holding::Bytes(bytes) => {
            Class::Size(SIZE_CLASSES.partition_point(|(least, _)| *least <= bytes) - 1)
        }
        Holding::Features(count) => {
            Class::Features(FEATURE_CLASSES.partition_point(|least| *least <= count) - 1)
        }
        Holding::Change(change) => Class::Change(change),
        Holding::Missing => Class::Missing,
        Holding::Unreadable => Class::Unreadable,
    };
    // A row of like tiles is one box, which spares most of the work at fine levels.
    let runs = holdings.chunk_by(|(left, first), (right, second)| {
        (left.x() + 1, left.y()) == (right.x(), right.y()) && classify(*first) == classify(*second)
    });
    let mut boxes = BTreeMap::<Class, Vec<Bounds>>::new();
    for run in runs {
        let ((first, holding), (last, _)) = (run[0], run[run.len() - 1]);
        boxes
            .entry(classify(holding))
            .or_default()
            .push(Bounds { east: last.bounds().east, ..first.bounds() });
    }

    let level = coverage_lattice(painter.view).level();
    painter.legend(LegendEntry {
        swatch: Swatch::None,
        text: format!("{subject} at XYZ level {level}"),
    });
    for (class, boxes) in boxes {
        let (text, rgb) = match class {
            Class::Present => ("Present".to_owned(), 0x2fb8e6),
            Class::Size(index) => {
                let starts = SIZE_CLASSES.map(|(least, _)| units::bytes(least as f64));
                (range_text(&starts, index), SIZE_CLASSES[index].1)
            }
            Class::Features(index) => {
                (range_text(&FEATURE_CLASSES.map(units::count), index), SIZE_CLASSES[index].1)
            }
            Class::Change(change) => {
                let (text, rgb) = CHANGE_CLASSES[change as usize];
                (text.to_owned(), rgb)
            }
            Class::Missing if is_comparison => continue,
            Class::Missing if is_presence => ("Missing".to_owned(), 0xb8380f),
            Class::Missing => ("Missing".to_owned(), 0x16181c),
            Class::Unreadable => ("Unreadable".to_owned(), 0xff5ce1),
        };
        painter.fill(Plane::UnderGrid, Colour::hex(rgb).faded(OPACITY), boxes);
        painter.legend(LegendEntry { swatch: Swatch::Area(Colour::hex(rgb)), text });
    }
}

fn range_text(starts: &[String], index: usize) -> String {
    let start = |index: usize| starts.get(index).cloned();
    match (start(index).filter(|_| index > 0), start(index + 1)) {
        (Some(least), Some(next)) => format!("{least} to {next}"),
        (Some(least), None) => format!("{least} or more"),
        (None, next) => format!("Under {}", next.unwrap_or_default()),
    }
}
