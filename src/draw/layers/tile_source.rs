//! What a source of tiles adds to the picture: its credit, notes, and the coverage layer.

use std::collections::BTreeSet;

use crate::draw::colouring::{Class, Colouring};
use crate::draw::style::Colour;
use crate::draw::{Painter, View};
use crate::grid::Cell;
use crate::imagery::tileset::Change;
use crate::imagery::{Credit, Holding};
use crate::scene::Coverage;
use crate::support::units;
use crate::tiling::{Lattice, Tile};

/// Smaller tiles, as towards the horizon, are left uncoloured.
const LEAST_TILE_PT: f64 = 2.0;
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
enum Kind {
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
    paint_coverage(painter, &content.subject, &content.holdings);
}

fn paint_coverage(painter: &mut Painter, subject: &str, holdings: &[(Tile, Holding)]) {
    let scene = &painter.view.scene;
    let (is_presence, is_comparison) =
        (scene.coverage == Some(Coverage::Present), scene.against.is_some());
    let classify = |holding| match holding {
        Holding::Bytes(_) if is_presence => Kind::Present,
        Holding::Bytes(bytes) => {
            Kind::Size(SIZE_CLASSES.partition_point(|(least, _)| *least <= bytes) - 1)
        }
        Holding::Features(count) => {
            Kind::Features(FEATURE_CLASSES.partition_point(|least| *least <= count) - 1)
        }
        Holding::Change(change) => Kind::Change(change),
        Holding::Missing => Kind::Missing,
        Holding::Unreadable => Kind::Unreadable,
    };
    let Some(level) = holdings.first().map(|&(tile, _)| Cell::from(tile).grid_level()) else {
        return;
    };
    let mut kinds: BTreeSet<Kind> =
        holdings.iter().map(|&(_, holding)| classify(holding)).collect();
    kinds.retain(|&kind| kind != Kind::Missing || !is_comparison);
    let kinds = Vec::from_iter(kinds);
    let classed = holdings.iter().filter_map(|&(tile, holding)| {
        Some((Cell::from(tile), kinds.binary_search(&classify(holding)).ok()?))
    });
    let mut classed: Vec<(Cell, usize)> = classed.collect();
    classed.sort_by_cached_key(|(cell, _)| cell.place());

    let mut colouring = Colouring::new(painter, kinds.len());
    colouring.add_cells(level, &classed, |own| own.0, |own| own.1);
    let classes = kinds.into_iter().map(|kind| kind.class(is_presence));
    colouring.finish(format!("{subject} at {level}"), classes.enumerate());
}

impl Kind {
    fn class(self, is_presence: bool) -> Class {
        let (label, rgb) = match self {
            Self::Present => ("Present".to_owned(), 0x2fb8e6),
            Self::Size(index) => {
                let starts = SIZE_CLASSES.map(|(least, _)| units::bytes(least as f64));
                (range_text(&starts, index), SIZE_CLASSES[index].1)
            }
            Self::Features(index) => {
                (range_text(&FEATURE_CLASSES.map(units::count), index), SIZE_CLASSES[index].1)
            }
            Self::Change(change) => {
                let (label, rgb) = CHANGE_CLASSES[change as usize];
                (label.to_owned(), rgb)
            }
            Self::Missing if is_presence => ("Missing".to_owned(), 0xb8380f),
            Self::Missing => ("Missing".to_owned(), 0x16181c),
            Self::Unreadable => ("Unreadable".to_owned(), 0xff5ce1),
        };
        Class { label, colour: Colour::hex(rgb) }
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
