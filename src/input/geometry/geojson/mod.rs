//! GeoJSON, and arrays that are points, boxes or tiles, in any number and layout.
//!
//! Properties are skipped without being built. Features and coordinates stay slices of the text
//! until their turn comes, which bounds the memory and tells their line.

mod object;
mod syntax;

use anyhow::Result;
use object::{Gathered, Object};
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;
pub use syntax::json_fault;
use syntax::{Items, first_value};

use super::collector::Collector;
use super::{Options, Reading, boxes};
use crate::input::crs::Crs;
use crate::input::limits::{self, MAX_NESTING, too_deep};
use crate::input::shape::{Part, Shape};
use crate::input::table::Remark;
use crate::input::values;
use crate::support::text::offset_in;
use crate::tiling::Tile;

/// Reads `json`, which is a slice of the `whole` text.
pub fn read(whole: &str, json: &str, options: &Options) -> Result<Reading> {
    let mended = syntax::without_nan(json)
        .map(|json_alone| whole[..offset_in(whole, json)].to_owned() + &json_alone);
    let (whole, mut rest) = match &mended {
        Some(mended) => (mended.as_str(), &mended[offset_in(whole, json)..]),
        None => (whole, json),
    };
    let mut collector = Collector::new(whole, options);
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "\x1e\u{feff},".contains(c));
        if rest.is_empty() {
            return Ok(collector.finish());
        }
        rest = &rest[add_record(&mut collector, rest)?..];
    }
}

/// Reads a text that is one geometry or feature.
pub fn parse(json: &str) -> Result<Shape, String> {
    let gather = || {
        let mut gathered = Gathered::default();
        gathered.add(&first_value::<Object>(json)?.0, 0)?;
        Ok(Shape { crs: gathered.crs, parts: gathered.parts })
    };
    gather().map_err(|fault: Remark| fault.message)
}

/// Refuses JSON that has too many positions, before they are built.
pub fn check_room(collector: &mut Collector, json: &str) -> Result<()> {
    // Each takes at least six bytes, so most texts need no counting.
    match limits::check_positions(json.len() / 6) {
        Ok(()) => Ok(()),
        Err(_) => collector.check_room(syntax::positions(json).count()),
    }
}

/// Adds the value at the start of a text, and returns its length.
fn add_record<'a>(collector: &mut Collector<'a>, json: &'a str) -> Result<usize> {
    let line = || json.split_inclusive('\n').next().unwrap_or(json);
    if json.starts_with("//") || json.starts_with('#') {
        return Ok(line().len());
    }
    let inside = json.strip_prefix('[').map(str::trim_start);
    if inside.is_some_and(|inside| inside.starts_with(['{', '[', ']'])) {
        let (list, length) =
            first_value::<&RawValue>(json).map_err(|fault| collector.refuse(fault))?;
        add_items(collector, list.get(), None, 0)?;
        return Ok(length);
    }
    add_item(collector, json, None, 0)?.or_else(|fault| {
        // In a file with a feature on each line, a damaged line costs only itself.
        let is_one_line = !line().contains("\"features\"")
            && (inside.is_some() || line().contains("\"geometry\""));
        if !(is_one_line && collector.options.hints.skips_bad_rows) {
            return Err(collector.refuse(fault));
        }
        collector.at.slice(json);
        collector.bad_row(fault.message).map(|()| line().len())
    })
}

/// `list` is a valid JSON array, and `crs` the system of what lies round it.
fn add_items<'a>(
    collector: &mut Collector<'a>,
    list: &'a str,
    crs: Option<Crs>,
    depth: usize,
) -> Result<()> {
    let mut items = Items::of(list).map_err(|fault| collector.refuse(fault))?;
    if depth == MAX_NESTING {
        return Err(collector.refuse(Remark::new(list, too_deep())));
    }
    while let Some(item) = items.peek() {
        items
            .skip(add_item(collector, item, crs, depth)?.map_err(|fault| collector.refuse(fault))?);
    }
    Ok(())
}

/// Adds the object or array at the start of a text, and returns its length. The inner error says
/// that the text is not JSON, so that its end is not known.
fn add_item<'a>(
    collector: &mut Collector<'a>,
    json: &'a str,
    crs: Option<Crs>,
    depth: usize,
) -> Result<Result<usize, Remark<'a>>> {
    collector.at.slice(json);
    let added = if json.starts_with('[') && !json[1..].trim_start().starts_with('[') {
        first_value::<Vec<f64>>(json)
            .map(|(numbers, length)| add_numbers(collector, &numbers).map(|()| length))
    } else {
        first_value::<Option<Object>>(json).map(|(object, length)| {
            let own = &json[..length];
            object
                .map_or(Ok(()), |object| add_object(collector, &object, own, crs, depth))
                .map(|()| length)
        })
    };
    match added {
        Ok(length) => length.map(Ok),
        Err(fault) => match first_value::<IgnoredAny>(json) {
            Ok((_, length)) => bad_row(collector, fault).map(|()| Ok(length)),
            Err(_) => Ok(Err(fault)),
        },
    }
}

fn bad_row(collector: &mut Collector, fault: Remark) -> Result<()> {
    collector.at.slice(fault.at);
    collector.bad_row(fault.message)
}

/// Adds `[x, y, z]`, a position or a box.
fn add_numbers(collector: &mut Collector, numbers: &[f64]) -> Result<()> {
    collector.declare(None)?;
    match *numbers {
        [x, y, z] if numbers.iter().all(|number| number.fract() == 0.0) => {
            match Tile::from_signed(collector.options.tile_scheme(), z as i64, x as i64, y as i64) {
                Ok(tile) => collector.add_cell(tile.into()),
                Err(fault) => collector.bad_row(fault),
            }
        }
        [x, y] | [x, y, _] => collector.add([Part::Point([x, y])]),
        _ => boxes::add(collector, numbers)?.or_else(|fault| collector.bad_row(fault)),
    }
}

fn add_object<'a>(
    collector: &mut Collector<'a>,
    object: &Object<'a>,
    json: &'a str,
    outer_crs: Option<Crs>,
    depth: usize,
) -> Result<()> {
    if let Some(features) = object.features {
        let crs = object.crs().map_err(|fault| collector.refuse(fault))?;
        return add_items(collector, features.get(), crs.or(outer_crs), depth + 1);
    }
    check_room(collector, json)?;
    let mut gathered = Gathered::default();
    if let Err(fault) = gathered.add(object, depth) {
        // A fault with no place of its own is that of the whole object.
        return bad_row(
            collector,
            Remark { at: if fault.at.is_empty() { json } else { fault.at }, ..fault },
        );
    }
    if collector.is_tallying() && !take_value(collector, object)? {
        return Ok(());
    }
    if gathered.lacks_geometry {
        collector.warn_once("feature", "a Feature has no member \"geometry\", and was left out");
    }
    collector.declare(gathered.crs.or(outer_crs))?;
    let texts = gathered.coordinates;
    collector.add_from(gathered.parts, |index| {
        texts.iter().flat_map(|json| syntax::positions(json)).nth(index)
    })
}

/// Takes a feature's value from its properties. `false` says that this has made it a bad row.
fn take_value(collector: &mut Collector, object: &Object) -> Result<bool> {
    let wanted = collector.wanted_name();
    if wanted.is_none() && !collector.summary().choices.is_empty() {
        return Ok(true);
    }
    let properties: serde_json::Map<_, _> = object
        .properties
        .and_then(|json| serde_json::from_str(json.get()).ok())
        .unwrap_or_default();
    let names: Vec<&String> = properties.keys().collect();
    if collector.summary().choices.is_empty() {
        collector.summary().choices = properties.keys().cloned().collect();
    }
    let Some(wanted) = wanted else { return Ok(true) };
    match values::find_name(&names, wanted).map(|at| (names[at], &properties[names[at]])) {
        Some((name, Value::String(text))) => collector.take_value(name, text),
        Some((name, other)) => collector.take_value(name, &other.to_string()),
        None => {
            collector.value = None;
            Ok(true)
        }
    }
}
