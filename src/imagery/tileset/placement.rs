//! Works out a tileset's grid and row order from the evidence that it carries.
//!
//! From the strongest: the user's word; its stated bounds, held against the tiles present; the way
//! in which its images join; what it says about itself; and the custom of its kind.

use anyhow::{Result, bail};

use super::glance::{self, Glance};
use super::grid::{self, Grid, WEB_MERCATOR};
use super::metadata::{Metadata, read_bounds};
use super::seams;
use super::store::Store;
use crate::earth::{Bounds, Projection};
use crate::input::crs::Crs;
use crate::tiling::Scheme;

/// Below this level, tiles are so large that an unlikely grid may fit the bounds by chance.
const TELLING_LEVEL: u8 = 6;

pub const OUTSIDE_ITS_BOUNDS: &str =
    "its tiles lie outside the bounds that it states, so they may be misplaced";

/// What a store says about where its tiles lie.
pub struct Convention {
    /// The grids that it may have, the likeliest first. There is at least one.
    pub grids: Vec<Grid>,
    /// Why its rows should run as the first grid's do, such as `as MBTiles has them`.
    pub reason: &'static str,
    pub strength: Strength,
    pub bounds: Option<Bounds>,
    pub warning: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    /// It is only what such a store usually has.
    Custom,
    /// A file says so, which bounds may prove wrong.
    Stated,
    /// The format allows nothing else, so only bounds could show a broken file.
    Defined,
}

/// What was concluded.
pub struct Placement {
    pub grid: Grid,
    reason: &'static str,
    /// Whether it is anything but the custom of the tileset's kind.
    pub is_unusual: bool,
    /// Reasons to think that it may be wrong.
    pub doubts: Vec<String>,
}

impl Convention {
    /// For a store that has only metadata to say that it is not XYZ's square.
    pub fn from_metadata(metadata: &Metadata, rows: Scheme, reason: &'static str) -> Result<Self> {
        let named = ["crs", "srs"].into_iter().find_map(|name| metadata.get(name));
        let projection = match (metadata.get("profile"), named.and_then(Crs::named)) {
            // Beside this, a system is that of the bounds or of the source.
            (Some("mercator" | "global-mercator"), _) => Projection::WebMercator,
            (Some("geodetic" | "global-geodetic"), _) => Projection::Degrees,
            (Some("raster"), _) => {
                bail!("its profile is raster, which does not say where its tiles lie")
            }
            (_, None) => Projection::WebMercator,
            (_, crs) => grid::flat_map(crs, "")?.0,
        };
        let mut grids = Self::grids_of(projection, rows);
        // Some writers name the system of their bounds, so degrees must prove themselves.
        if projection == Projection::Degrees && metadata.get("profile").is_none() {
            grids.push(Grid::mercator(Projection::WebMercator, rows));
        }
        let bounds = metadata.get("bounds").and_then(read_bounds);
        Ok(Self { grids, reason, strength: Strength::Custom, bounds, warning: None })
    }

    pub fn defined(grid: Grid, reason: &'static str) -> Self {
        Self { grids: vec![grid], reason, strength: Strength::Defined, bounds: None, warning: None }
    }

    /// The worldwide grids on a flat map.
    pub fn grids_of(projection: Projection, rows: Scheme) -> Vec<Grid> {
        match projection {
            Projection::Degrees => Grid::geodetic(rows),
            mercator => vec![Grid::mercator(mercator, rows)],
        }
    }
}

impl Placement {
    /// `asked_rows` is the user's word.
    pub fn work_out(
        store: &dyn Store,
        metadata: &Metadata,
        glances: &[Glance],
        asked_rows: Option<Scheme>,
    ) -> Result<Self> {
        let convention = store.convention(metadata)?;
        let mut placement = Self::from_evidence(store, &convention, metadata, glances);
        if asked_rows.is_some_and(|rows| rows != placement.grid.rows) {
            if placement.is_unusual || convention.strength == Strength::Defined {
                placement.doubts.push(format!(
                    "--imagery-scheme overrules the evidence: {}",
                    placement.rows_text()
                ));
            }
            (placement.grid, placement.reason) =
                (placement.grid.flipped(), "as --imagery-scheme says");
            placement.is_unusual = false;
        } else if asked_rows.is_some()
            && placement.grid.name == WEB_MERCATOR
            && !placement.grid.is_transposed
        {
            placement.is_unusual = false;
        }
        placement.doubts.extend(convention.warning);
        Ok(placement)
    }

    fn from_evidence(
        store: &dyn Store,
        convention: &Convention,
        metadata: &Metadata,
        glances: &[Glance],
    ) -> Self {
        let usual = &convention.grids[0];
        let (mut grid, mut reason) = (usual.clone(), convention.reason);
        let mut is_settled = convention.strength != Strength::Custom;
        let mut doubts = Vec::new();
        if let Some(bounds) = convention.bounds {
            let fit = |grid: &Grid| Fit::of(grid, glances, bounds);
            grid = best_fit(convention, glances, fit);
            if fit(&grid).is_nowhere() && convention.strength == Strength::Custom {
                doubts.push(OUTSIDE_ITS_BOUNDS.to_owned());
            }
            if fit(&grid).beats(fit(&grid.flipped())) {
                is_settled = true;
                if grid.rows != usual.rows || convention.strength == Strength::Custom {
                    reason = "as its bounds show";
                }
            }
        }
        let stated_rows = metadata.get("scheme").and_then(|name| name.parse::<Scheme>().ok());
        let is_disputed = convention.strength != Strength::Defined
            && stated_rows.is_some_and(|rows| rows != grid.rows);
        if !is_settled && let Some(rows) = seams::row_order(store, glances, grid.rows, is_disputed)
        {
            if rows != grid.rows {
                grid = grid.flipped();
            }
            reason = "as the edges of its images show";
        }
        let by_custom = if store.kind() == "MBTiles" { Scheme::TMS } else { Scheme::XYZ };
        let is_unusual = is_disputed
            || grid.rows != by_custom
            || grid.is_transposed
            || grid.name != WEB_MERCATOR;
        Self { grid, reason, is_unusual, doubts }
    }

    /// Such as `rows count from the south (TMS), as tilemapresource.xml says`.
    pub fn rows_text(&self) -> String {
        let order = if self.grid.rows == Scheme::TMS { "south (TMS)" } else { "north (XYZ)" };
        let transposed = if self.grid.is_transposed { " and come before columns" } else { "" };
        format!("rows count from the {order}{transposed}, {}", self.reason)
    }
}

/// Of the store's own grids either way up, and of a few long shots.
fn best_fit(convention: &Convention, glances: &[Glance], fit: impl Fn(&Grid) -> Fit) -> Grid {
    let usual = &convention.grids[0];
    let mut best = (usual.clone(), fit(usual));
    for grid in convention.grids.iter().cloned().chain(convention.grids.iter().map(Grid::flipped)) {
        let own = fit(&grid);
        // Within worldwide bounds, a grid of tiles half as wide fits too, but fills only a part.
        let fills_more = own.is_good()
            && own.overlap > 0.5_f64.max(1.5 * best.1.overlap)
            && !grid.has_same_matrices(&best.0);
        if own.beats(best.1) || fills_more {
            best = (grid, own);
        }
    }
    let is_telling = glances.last().is_some_and(|finest| finest.level >= TELLING_LEVEL);
    if !best.1.is_nowhere() || !is_telling || convention.strength != Strength::Custom {
        return best.0;
    }
    let in_degrees = [usual.rows, usual.flipped().rows].into_iter().flat_map(Grid::geodetic);
    let mut long_shots = in_degrees.chain([usual.transposed()]);
    long_shots
        .find(|grid| Some(fit(grid)).is_some_and(|fit| fit.is_good() && fit.overlap > 0.02))
        .unwrap_or(best.0)
}

/// How well the tiles agree with the stated bounds, if they lie in a given grid.
#[derive(Clone, Copy)]
struct Fit {
    /// The share of tiles that touch the bounds, at the level where that is least.
    share: f64,
    /// The same among the levels that were seen whole.
    whole_share: f64,
    /// The area that the tiles and the bounds share, over the area of the larger.
    overlap: f64,
}

impl Fit {
    fn of(grid: &Grid, glances: &[Glance], bounds: Bounds) -> Self {
        let pairs = |own: Bounds| {
            own.split_at_antimeridian()
                .flat_map(move |own| bounds.split_at_antimeridian().map(move |part| (own, part)))
        };
        let mut fit = Self { share: 1.0, whole_share: 1.0, overlap: 0.0 };
        for glance in glances.iter().filter(|glance| !glance.blocks.is_empty()) {
            let touching = glance
                .squares(grid)
                .filter(|square| pairs(square.bounds()).any(|(own, part)| own.touches(part)));
            let share = touching.count() as f64 / glance.blocks.len() as f64;
            fit.share = fit.share.min(share);
            fit.whole_share = fit.whole_share.min(if glance.is_whole { share } else { 1.0 });
        }
        let area = |bounds: Bounds| bounds.width_deg() * (bounds.north - bounds.south);
        if let Some(seen) =
            glance::whole_bounds(glances, grid).or_else(|| glances.first()?.bounds(grid))
        {
            let shared: f64 =
                pairs(seen).filter_map(|(own, part)| own.intersection(part)).map(area).sum();
            fit.overlap = shared / area(seen).max(area(bounds));
        }
        fit
    }

    fn is_good(self) -> bool {
        self.share >= 0.95
    }

    fn is_nowhere(self) -> bool {
        self.whole_share == 0.0
    }

    /// Some writers add a margin of tiles round their bounds, so any tile within them beats none.
    fn beats(self, other: Self) -> bool {
        self.is_good() && other.share < 0.75 || other.is_nowhere() && !self.is_nowhere()
    }
}
