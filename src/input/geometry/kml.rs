//! KML's points, lines, polygons, tracks and the places of its models, in any folders.

use anyhow::Result;

use super::collector::Collector;
use crate::input::crs::Xy;
use crate::input::shape::Part;
use crate::support::text::{number, quoted};
use crate::support::xml::{Node, Walk};
use crate::tiling::cover::Way;

/// Some programs leave out the `kml` round their document.
pub const ROOTS: [&str; 4] = ["kml", "Document", "Folder", "Placemark"];

/// The geometry that is being read.
#[derive(Default)]
struct Open<'a> {
    rings: Vec<Vec<Xy>>,
    outer_count: usize,
    track: Vec<Xy>,
    track_texts: Vec<&'a str>,
    location: [Option<f64>; 2],
    /// A polygon that has lost a ring is left out whole.
    is_spoilt: bool,
}

/// `is_packed` says that the files which it links to are being read as well.
pub fn read<'a>(collector: &mut Collector<'a>, text: &'a str, is_packed: bool) -> Result<()> {
    // KML joins positions by the shorter way.
    collector.way = Way::Short;
    collector.expect_degrees();
    let (mut walk, mut open) = (Walk::new(text), Open::default());
    loop {
        let step = walk.next_step();
        collector.at.slice(walk.rest());
        let Some(step) = step.map_err(|fault| collector.error(fault))? else { return Ok(()) };
        if walk.path().contains(&"ExtendedData") || walk.path().contains(&"description") {
            continue;
        }
        match step {
            Node::Open(element) => match (element.name, walk.path()) {
                ("coordinates", &[.., outer, parent, _]) => {
                    let content = walk.content().map_err(|fault| collector.error(fault))?;
                    open.add_coordinates(collector, [outer, parent], content)?;
                }
                ("coord", [.., "Track", _]) => {
                    let content = walk.content().map_err(|fault| collector.error(fault))?;
                    open.add_coord(collector, content)?;
                }
                (name @ ("longitude" | "latitude"), [.., "Model", "Location", _]) => {
                    let content = walk.content().map_err(|fault| collector.error(fault))?;
                    open.location[usize::from(name == "latitude")] = number(content);
                }
                ("href", [.., "NetworkLink", _, _]) => {
                    let link = walk.content().map_err(|fault| collector.error(fault))?;
                    if !is_packed || link.contains("://") {
                        collector.warn_once("link", "a NetworkLink is not followed");
                    }
                }
                ("GroundOverlay", _) => {
                    collector.warn_once("overlay", "a GroundOverlay is a picture, and was left out")
                }
                _ => {}
            },
            Node::Close(name) => open.close(collector, name)?,
            Node::Text(_) => {}
        }
    }
}

impl<'a> Open<'a> {
    /// `within` names the two elements round the coordinates.
    fn add_coordinates(
        &mut self,
        collector: &mut Collector<'a>,
        within: [&str; 2],
        content: &'a str,
    ) -> Result<()> {
        // A position has one comma or two.
        collector.check_room(memchr::memchr_iter(b',', content.as_bytes()).count() / 2)?;
        let path = match positions(content) {
            Ok(path) => path,
            Err(fault) => {
                self.is_spoilt |= within[0].ends_with("BoundaryIs");
                return collector.bad_row(fault);
            }
        };
        match within {
            [_, "Point"] => collector.add(path.into_iter().map(Part::Point))?,
            ["outerBoundaryIs", "LinearRing"] => {
                self.rings.insert(0, path);
                self.outer_count += 1;
            }
            ["innerBoundaryIs", "LinearRing"] => self.rings.push(path),
            [_, "LineString" | "LinearRing"] => collector.add([Part::Line(path)])?,
            _ => {}
        }
        Ok(())
    }

    fn add_coord(&mut self, collector: &mut Collector<'a>, content: &'a str) -> Result<()> {
        let mut numbers =
            content.split([' ', '\t', '\r', '\n', ',']).filter(|word| !word.is_empty()).map(number);
        match (numbers.next(), numbers.next()) {
            // An empty one marks a gap in the measurements.
            (None, _) => {}
            (Some(Some(lon_deg)), Some(Some(lat_deg))) => {
                self.track.push([lon_deg, lat_deg]);
                self.track_texts.push(content);
            }
            _ => collector
                .bad_row(format!("{} is not a longitude and a latitude", quoted(content)))?,
        }
        Ok(())
    }

    fn close(&mut self, collector: &mut Collector<'a>, name: &str) -> Result<()> {
        if !["Polygon", "Track", "Location"].contains(&name) {
            return Ok(());
        }
        let Self { rings, outer_count, track, track_texts, location, is_spoilt } =
            std::mem::take(self);
        match (name, location) {
            ("Polygon", _) if is_spoilt || rings.is_empty() => Ok(()),
            ("Polygon", _) if outer_count != 1 => {
                collector.bad_row("a Polygon needs one outerBoundaryIs")
            }
            ("Polygon", _) => collector.add([Part::Polygon(rings)]),
            ("Track", _) => {
                collector.add_from([Part::Line(track)], |index| track_texts.get(index).copied())
            }
            (_, [Some(lon_deg), Some(lat_deg)]) => collector.add([Part::Point([lon_deg, lat_deg])]),
            _ => Ok(()),
        }
    }
}

/// `lon,lat,height lon,lat,height`, where people also leave spaces round the commas.
fn positions(content: &str) -> Result<Vec<Xy>, String> {
    let (mut path, mut rest) = (Vec::new(), content.trim_start());
    while !rest.is_empty() {
        let start = rest;
        let bad = || {
            format!("{} is not longitude,latitude", quoted(start.lines().next().unwrap_or(start)))
        };
        let (mut numbers, mut count) = ([0.0; 3], 0);
        loop {
            let end = rest.find(|c: char| c == ',' || c.is_whitespace()).unwrap_or(rest.len());
            *numbers.get_mut(count).ok_or_else(bad)? = number(&rest[..end]).ok_or_else(bad)?;
            count += 1;
            rest = rest[end..].trim_start();
            match rest.strip_prefix(',').map(str::trim_start) {
                Some("") => rest = "",
                Some(next) => {
                    rest = next;
                    continue;
                }
                None => {}
            }
            break;
        }
        if count < 2 {
            return Err(bad());
        }
        path.push([numbers[0], numbers[1]]);
    }
    Ok(path)
}
