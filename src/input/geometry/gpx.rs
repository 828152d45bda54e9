//! GPX waypoints, routes and tracks.
//!
//! Only positions matter here, so the odd times and unknown elements that devices write do not
//! stop a file from being read.

use anyhow::Result;

use super::boxes::position;
use super::collector::Collector;
use crate::input::crs::Xy;
use crate::input::shape::Part;
use crate::support::text::{number, quoted};
use crate::support::xml::{Element, Node, Walk};
use crate::tiling::cover::Way;

pub fn read<'a>(collector: &mut Collector<'a>, text: &'a str) -> Result<()> {
    collector.way = Way::Travelled;
    collector.expect_degrees();
    let (mut walk, mut own_prefix) = (Walk::new(text), "");
    // The line so far, and where each of its positions stands in the text.
    let (mut line, mut texts) = (Vec::new(), Vec::new());
    loop {
        let step = walk.next_step();
        collector.at.slice(walk.rest());
        let Some(step) = step.map_err(|fault| collector.error(fault))? else { return Ok(()) };
        match (step, walk.path()) {
            (Node::Open(root), [_]) => own_prefix = root.prefix,
            (Node::Open(element), path) if is_position(path, element.prefix == own_prefix) => {
                match point(&element) {
                    Ok(point) if element.name == "wpt" => collector.add([Part::Point(point)])?,
                    Ok(point) => {
                        line.push(point);
                        texts.push(walk.rest());
                    }
                    Err(fault) => collector.bad_row(fault)?,
                }
            }
            (Node::Close("trkseg"), [_, "trk"]) | (Node::Close(_), [_]) => {
                let part = Part::Line(std::mem::take(&mut line));
                collector.add_from([part], |index| texts.get(index).copied())?;
                texts.clear();
            }
            _ => {}
        }
    }
}

/// Other programs' elements may have the same names, but never the same place and prefix.
fn is_position(path: &[&str], has_own_prefix: bool) -> bool {
    match path {
        [_, "wpt"] | [_, "rte", "rtept"] | [_, "trk", "trkseg", "trkpt"] | [_, "trk", "trkpt"] => {
            has_own_prefix
        }
        // Garmin's are the points that a route follows between its stops.
        [_, "rte", "rtept", "extensions", "RoutePointExtension", "rpt"] => true,
        _ => false,
    }
}

fn point(element: &Element) -> Result<Xy, String> {
    let degrees = |name: &str| {
        let text = element.attribute(name).ok_or_else(|| format!("a point has no {name}"))?;
        number(&text).ok_or_else(|| format!("{name} {} is not a number", quoted(&text)))
    };
    let [lon_deg, lat_deg] = [degrees("lon")?, degrees("lat")?];
    position(lon_deg, lat_deg).map(|_| [lon_deg, lat_deg])
}
