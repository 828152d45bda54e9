//! GPX waypoints, routes and tracks.
//!
//! Only positions matter here, so the odd times and unknown elements that devices write do not
//! stop a file from being read.

use anyhow::Result;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::boxes::{number, position};
use super::{Collector, FORMATS, MAX_NESTING, quoted, too_deep};
use crate::tiling::cover::{Vertex, Way};

pub fn read(collector: &mut Collector) -> Result<()> {
    collector.way = Way::Travelled;
    let mut reader = Reader::from_str(collector.text);
    reader.config_mut().expand_empty_elements = true;
    let (mut depth, mut has_root) = (0, false);
    let mut line = Vec::new();
    loop {
        collector.offset = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            collector.error(format!("this is not valid XML: {}", quoted(&error.to_string())))
        })?;
        match event {
            Event::Start(element) => {
                match (depth, element.local_name().as_ref()) {
                    (0, b"gpx") => has_root = true,
                    (0, other) => {
                        let name = quoted(&String::from_utf8_lossy(other));
                        return Err(
                            collector.error(format!("XML of kind {name}: expected {FORMATS}"))
                        );
                    }
                    (MAX_NESTING, _) => return Err(collector.error(too_deep())),
                    // Garmin's `rpt` are the points that a route follows between its stops.
                    (_, name @ (b"wpt" | b"trkpt" | b"rtept" | b"rpt")) => match point(&element) {
                        Ok(point) if name == b"wpt" => collector.add_point(point)?,
                        Ok(point) => line.push(point),
                        Err(fault) => collector.bad_row(fault)?,
                    },
                    _ => {}
                }
                depth += 1;
            }
            Event::End(element) => {
                depth -= 1;
                if matches!(element.local_name().as_ref(), b"trkseg" | b"trk" | b"rte" | b"gpx") {
                    collector.add_line(std::mem::take(&mut line))?;
                }
            }
            Event::Eof if depth == 0 && has_root => return Ok(()),
            Event::Eof => return Err(collector.error("the GPX is cut short")),
            _ => {}
        }
    }
}

fn point(element: &BytesStart) -> Result<Vertex, String> {
    let degrees = |name: &str| {
        let attribute = element.try_get_attribute(name).ok().flatten();
        let attribute = attribute.ok_or_else(|| format!("a point has no {name}"))?;
        let text = String::from_utf8_lossy(&attribute.value);
        number(&text).ok_or_else(|| format!("{name} {} is not a number", quoted(&text)))
    };
    position(degrees("lon")?, degrees("lat")?)
}
