//! Files that hold several tables, sheets or files: which to read, and joining what they hold.

use anyhow::Result;

use super::{Options, Reading};
use crate::input::limits;
use crate::support::bad_input::bad_input;
use crate::support::text::quoted;

const NAMES_LISTED: usize = 12;

/// Whether a layer goes by this name. A file does so with or without its folder and its extension.
pub fn is_called(own: &str, wanted: &str) -> bool {
    let file = own.rsplit(['/', '\\']).next().unwrap_or(own);
    let names = [own, file]
        .into_iter()
        .flat_map(|name| [name, name.rsplit_once('.').map_or(name, |(stem, _)| stem)]);
    names.map(str::to_lowercase).any(|name| name == wanted.to_lowercase())
}

/// The layer that the user asked for, or else all.
pub fn choose<'a, T>(
    layers: &'a [T],
    name_of: impl Fn(&T) -> &str,
    options: &Options,
) -> Result<Vec<&'a T>> {
    let Some(wanted) = &options.hints.layer else { return Ok(layers.iter().collect()) };
    if let Some(exact) = layers.iter().find(|layer| name_of(layer) == wanted) {
        return Ok(vec![exact]);
    }
    let chosen: Vec<&T> = layers.iter().filter(|layer| is_called(name_of(layer), wanted)).collect();
    if chosen.is_empty() {
        return Err(bad_input(format!(
            "it has no layer {}: choose from {}",
            quoted(wanted),
            list(layers.iter().map(&name_of))
        )));
    }
    Ok(chosen)
}

/// The first few names, for a message.
pub fn list<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = if names.len() > NAMES_LISTED { " and more" } else { "" };
    names.take(NAMES_LISTED).map(quoted).collect::<Vec<_>>().join(", ") + more
}

/// What layers are joined to.
pub fn empty() -> Reading {
    Reading { has_layers: true, ..Reading::default() }
}

/// Adds what a layer holds. Its errors and warnings get its `name`.
pub fn join(all: &mut Reading, name: &str, layer: Result<Reading>) -> Result<()> {
    let layer = layer.map_err(|error| bad_input(format!("{name}: {error:#}")))?;
    all.geometry.append(layer.geometry);
    all.values.of_points.extend(layer.values.of_points);
    all.values.cells.extend(layer.values.cells);
    all.summary.add(layer.summary);
    all.warnings.extend(layer.warnings.into_iter().map(|warning| format!("{name}: {warning}")));
    all.positions += layer.positions;
    limits::check_positions(all.positions).map_err(|fault| bad_input(format!("{name}: {fault}")))
}
