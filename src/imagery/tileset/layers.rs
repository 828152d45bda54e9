//! What each layer of a vector tileset holds and weighs.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::sweep::{Faults, Run};
use super::{Format, Tileset};
use crate::imagery::mvt::{LayerWeight, VectorTile};
use crate::support::bad_input::bad_input;
use crate::tiling::Tile;

const HEAVIEST_LISTED: usize = 5;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LayerReport {
    /// Heaviest first.
    pub layers: Vec<LayerSummary>,
    pub faults: Faults,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LayerSummary {
    pub name: String,
    pub total: Totals,
    pub levels: BTreeMap<u8, Totals>,
    /// The tiles in which it has most bytes, with those bytes.
    pub heaviest: Vec<(Tile, u64)>,
}

/// Content that several tiles share counts for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub tiles: u64,
    pub features: u64,
    pub bytes: u64,
}

impl Tileset {
    /// Refuses what is not Mapbox Vector Tiles.
    pub fn check_is_vector(&self) -> Result<()> {
        let reason = match self.format() {
            Format::Vector | Format::Unknown => return Ok(()),
            Format::Mlt => "MapLibre Tiles (MLT), which are not decoded".to_owned(),
            other => format!("{} images, not vector tiles", other.name()),
        };
        Err(bad_input(format!("{} holds {reason}", self.path.display())))
    }

    /// Reads every tile. `go_on` hears of each, with the number of tiles that share it.
    pub fn weigh_layers(
        self: &Arc<Self>,
        mut go_on: impl FnMut(u64) -> ControlFlow<()>,
    ) -> Result<LayerReport> {
        const MAX_NAMES: usize = 10_000;
        self.check_is_vector()?;
        let tileset = Arc::clone(self);
        let weigh = move |run: Run| -> Result<_> {
            Ok(VectorTile::read(&tileset.read_at(Some(run.address))?)?.weights)
        };
        let (mut layers, mut faults) = (BTreeMap::<String, LayerSummary>::new(), Faults::default());
        // The summary tells of the entries that lead to no tile.
        self.sweep(true, weigh, |run, weights| {
            match weights {
                Ok(weights) => {
                    for weight in weights {
                        layers.entry(weight.name.clone()).or_default().add(run, weight);
                    }
                }
                Err(error) => faults.add(format!("tile {} is not valid: {error:#}", run.tile)),
            }
            if layers.len() > MAX_NAMES { ControlFlow::Break(()) } else { go_on(run.count) }
        })?;
        ensure!(
            layers.len() <= MAX_NAMES,
            bad_input(format!("{} has over {MAX_NAMES} layers", self.path.display()))
        );
        let mut layers: Vec<_> = layers.into_values().collect();
        layers.sort_by_key(|layer| Reverse(layer.total.bytes));
        Ok(LayerReport { layers, faults })
    }
}

impl LayerSummary {
    fn add(&mut self, Run { tile, count, .. }: Run, weight: LayerWeight) {
        for totals in [&mut self.total, self.levels.entry(tile.z()).or_default()] {
            totals.tiles += count;
            totals.features = totals.features.saturating_add(weight.features.saturating_mul(count));
            totals.bytes = totals.bytes.saturating_add(weight.bytes.saturating_mul(count));
        }
        self.name = weight.name;
        self.heaviest.push((tile, weight.bytes));
        self.heaviest.sort_by_key(|&(tile, bytes)| (Reverse(bytes), tile.z(), tile.x(), tile.y()));
        self.heaviest.truncate(HEAVIEST_LISTED);
    }
}
