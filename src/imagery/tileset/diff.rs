//! What changed between two tilesets. Tiles are compared without their compression.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use anyhow::Result;

use super::Tileset;
use super::sweep::{Faults, Run};
use crate::imagery::mvt::{self, VectorTile};
use crate::imagery::{StoredTiles, packing};
use crate::support::bad_input::bad_input;
use crate::support::units;
use crate::tiling::Tile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Added,
    Removed,
    Changed,
    Same,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    pub change: Change,
    /// For a changed vector tile, the layers that grew or shrank, by most first.
    pub layers: Vec<LayerChange>,
    /// Why the tiles could be compared only as they are stored, or not by layer.
    pub fault: Option<String>,
}

/// Each pair is the old number and the new.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LayerChange {
    pub name: String,
    pub features: [u64; 2],
    pub bytes: [u64; 2],
}

impl Change {
    pub const ALL: [Self; 4] = [Self::Added, Self::Removed, Self::Changed, Self::Same];

    pub fn name(self) -> &'static str {
        ["added", "removed", "changed", "same"][self as usize]
    }
}

impl LayerChange {
    pub fn moved_bytes(&self) -> u64 {
        self.bytes[0].abs_diff(self.bytes[1])
    }

    /// Such as `road grew by 2 kB, from 310 to 355 features`.
    pub fn describe(&self) -> String {
        let name = mvt::shown_name(&self.name);
        let verb = if self.bytes[1] >= self.bytes[0] { "grew" } else { "shrank" };
        let [old, new] = self.features.map(units::count);
        let features =
            if old == new { String::new() } else { format!(", from {old} to {new} features") };
        format!("{name} {verb} by {}{features}", units::bytes(self.moved_bytes() as f64))
    }
}

impl Difference {
    fn plain(change: Change) -> Self {
        Self { change, layers: Vec::new(), fault: None }
    }
}

impl Tileset {
    /// Refuses a tileset whose tiles are not XYZ's.
    pub fn check_is_xyz(&self) -> Result<()> {
        anyhow::ensure!(
            self.is_xyz(),
            bad_input(format!(
                "the grid of {} is {}, and this needs Web Mercator",
                self.path.display(),
                self.placement.grid.name
            ))
        );
        Ok(())
    }

    /// How an XYZ tile differs from that of `old`. `None` if neither has it.
    pub fn difference(&self, old: &Self, tile: Tile) -> Result<Option<Difference>> {
        let change = match (old.size(tile)?, self.size(tile)?) {
            (None, None) => return Ok(None),
            (None, Some(_)) => Change::Added,
            (Some(_), None) => Change::Removed,
            (Some(_), Some(_)) => {
                let [old, new] = [old, self].map(|tileset| tileset.read(tile, &|| true));
                return Ok(Some(compare(&old?.unwrap_or_default(), &new?.unwrap_or_default())));
            }
        };
        Ok(Some(Difference::plain(change)))
    }

    /// Visits this tileset's tiles, and then those that only `old` has. A tile that cannot be read
    /// counts as changed, and is among the faults that are given back.
    pub fn compare(
        self: &Arc<Self>,
        old: &Arc<Self>,
        mut visit: impl FnMut(Tile, Difference) -> ControlFlow<()>,
    ) -> Result<Vec<String>> {
        old.check_is_xyz()?;
        self.check_is_xyz()?;
        let (mut faults, mut flow) = (Faults::default(), ControlFlow::Continue(()));
        let pair = (Arc::clone(old), Arc::clone(self));
        let difference = move |run: Run| pair.1.difference(&pair.0, run.tile);
        let in_new = self.sweep(false, difference, |run, difference| {
            let unread = |error| {
                Some(Difference {
                    fault: Some(format!("{error:#}")),
                    ..Difference::plain(Change::Changed)
                })
            };
            if let Some(difference) = difference.unwrap_or_else(unread) {
                if let Some(fault) = &difference.fault {
                    faults.add(format!("tile {} is not valid: {fault}", run.tile));
                }
                flow = visit(run.tile, difference);
            }
            flow
        })?;
        let new = Arc::clone(self);
        let is_removed = move |run: Run| matches!(new.size(run.tile), Ok(None));
        let in_old = old.sweep(false, is_removed, |run, is_removed| {
            if is_removed && flow.is_continue() {
                flow = visit(run.tile, Difference::plain(Change::Removed));
            }
            flow
        })?;
        Ok([faults, in_new, in_old].iter().flat_map(Faults::lines).collect())
    }
}

fn compare(old: &[u8], new: &[u8]) -> Difference {
    if old == new {
        return Difference::plain(Change::Same);
    }
    let layers = match [old, new].map(packing::unpacked) {
        [Ok(old), Ok(new)] if old == new => return Difference::plain(Change::Same),
        [Ok(old), Ok(new)] if [&old, &new].iter().all(|bytes| !is_image(bytes)) => {
            layer_changes(&old, &new)
        }
        [Ok(_), Ok(_)] => Ok(Vec::new()),
        [Err(error), _] | [_, Err(error)] => Err(error),
    };
    let fault = layers.as_ref().err().map(ToString::to_string);
    Difference { change: Change::Changed, layers: layers.unwrap_or_default(), fault }
}

/// Or anything else that has no layers to compare.
fn is_image(bytes: &[u8]) -> bool {
    !bytes.is_empty() && super::Format::of_unpacked(bytes) != super::Format::Vector
}

fn layer_changes(old: &[u8], new: &[u8]) -> Result<Vec<LayerChange>> {
    let mut layers = BTreeMap::<String, LayerChange>::new();
    for (side, bytes) in [old, new].into_iter().enumerate() {
        for weight in VectorTile::read(bytes)?.weights {
            let layer = layers.entry(weight.name.clone()).or_default();
            (layer.name, layer.features[side], layer.bytes[side]) =
                (weight.name, weight.features, weight.bytes);
        }
    }
    let has_changed =
        |layer: &LayerChange| layer.moved_bytes() > 0 || layer.features[0] != layer.features[1];
    let mut layers: Vec<_> = layers.into_values().filter(has_changed).collect();
    layers.sort_by_key(|layer| std::cmp::Reverse(layer.moved_bytes()));
    Ok(layers)
}
