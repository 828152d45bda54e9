//! Osmosis polygons, with which OpenStreetMap extracts are cut: a name, then rings that each have
//! a name and an `END`, then a last `END`. A ring whose name starts with `!` is a hole.

use anyhow::Result;

use super::collector::Collector;
use super::rings::{self, Ring};
use crate::input::crs::Xy;
use crate::support::text::{number, quoted};

/// Whether a text starts as such a file does, even if it is cut short.
pub fn begins(text: &str) -> bool {
    let mut lines = lines(text).skip(1);
    let (Some(ring_name), Some(first)) = (lines.next(), lines.next()) else { return false };
    let has_end = || text.trim_end().ends_with("\nEND");
    position(first).is_some()
        && position(ring_name).is_none()
        && (has_end()
            || first.starts_with([' ', '\t']) && ring_name.split_whitespace().count() == 1)
}

pub fn read<'a>(collector: &mut Collector<'a>, text: &'a str) -> Result<()> {
    let (mut rings, mut open) = (Vec::new(), None::<Ring>);
    let mut lines = lines(text).skip(1);
    let mut count = 0;
    while let Some(line) = lines.next() {
        collector.at.slice(line);
        match (&mut open, line.trim()) {
            (None, "END") => {
                if let Some(more) = lines.next() {
                    collector.at.slice(more);
                    return Err(collector.error("text follows the polygon's last END"));
                }
                collector.at.slice(text);
                return collector.add(rings::polygons(rings));
            }
            (None, name) => {
                open = Some(Ring { positions: Vec::new(), is_hole: name.starts_with('!') })
            }
            (Some(_), "END") => rings.extend(open.take()),
            (Some(ring), line) => match position(line) {
                Some(position) => ring.positions.push(position),
                None => {
                    return Err(collector.error(format!(
                        "{} is not a longitude and a latitude, nor END",
                        quoted(line)
                    )));
                }
            },
        }
        count += 1;
        collector.check_room(count)?;
    }
    Err(collector.error("the polygon file is cut short: it lacks its last END"))
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.trim().is_empty())
}

fn position(line: &str) -> Option<Xy> {
    let mut words = line.split_whitespace();
    let position = [number(words.next()?)?, number(words.next()?)?];
    words.next().is_none().then_some(position)
}
