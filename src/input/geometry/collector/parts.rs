//! From a part in the file's own coordinates to checked vertices.

use super::Collector;
use crate::input::crs::Xy;
use crate::input::geometry::boxes::position;
use crate::input::geometry::lost_fixes;
use crate::input::limits;
use crate::input::shape::Part;
use crate::tiling::cover::{Vertex, Way};

/// What is wrong with a position, and which one it is among those added together.
pub struct BadPosition(pub usize, pub String);

impl<'a> Collector<'a> {
    /// `index` counts the positions on the way.
    pub(super) fn add_part(
        &mut self,
        part: Part,
        index: &mut usize,
        text_of: &impl Fn(usize) -> Option<&'a str>,
    ) -> Result<(), BadPosition> {
        let mut next = |count: usize| std::mem::replace(index, *index + count);
        match part {
            Part::Point(point) => {
                let first = next(1);
                let vertex = self.vertex(point).map_err(|fault| BadPosition(first, fault))?;
                if lost_fixes::is_null(point) && self.is_in_degrees() {
                    self.doubts.null_points.push(self.at.prefix());
                }
                self.reading.geometry.points.push(vertex);
                self.reading.positions += 1;
            }
            Part::Line(mut line) => {
                let first = next(line.len());
                if let Some(lost) =
                    lost_fixes::first_in_line(&line).filter(|_| self.is_in_degrees())
                {
                    // Finding it in the text takes long, and only the first is named.
                    if !self.doubts.has("fix") {
                        text_of(first + lost).inspect(|text| self.at.slice(text));
                    }
                    if self.options.hints.skips_bad_rows {
                        line.retain(|&position| !lost_fixes::is_null(position));
                        self.warn_once("fix", lost_fixes::LEFT_OUT);
                    } else {
                        self.warn_once(
                            "fix",
                            format_args!("the line jumps to 0, 0, {}", lost_fixes::HOW_TO_MEND),
                        );
                    }
                }
                let line = self.path(line, first)?;
                match line[..] {
                    [] => {}
                    [point] => self.reading.geometry.points.push(point),
                    _ => self.reading.geometry.lines.push(line),
                }
            }
            Part::Polygon(rings) => {
                let rings = rings.into_iter().filter(|ring| !ring.is_empty()).map(|mut ring| {
                    let first = next(ring.len());
                    if ring.first() != ring.last() {
                        ring.push(ring[0]);
                    }
                    self.path(ring, first)
                });
                let rings: Vec<_> = rings.collect::<Result<_, _>>()?;
                self.reading.geometry.polygons.extend((!rings.is_empty()).then_some(rings));
            }
        }
        Ok(())
    }

    fn vertex(&mut self, own: Xy) -> Result<Vertex, String> {
        let [lon_deg, lat_deg] = self.convert(own)?;
        position(lon_deg, lat_deg)
    }

    fn convert(&mut self, own: Xy) -> Result<Xy, String> {
        let Some(converter) = self.converter.clone() else { return Ok(own) };
        let degrees = converter.to_degrees(own)?;
        let is_small = own[0].abs() <= 180.0 && own[1].abs() <= 90.0;
        if converter.is_projected() {
            self.doubts
                .fits_degrees
                .get_or_insert_with(|| (true, converter.name().to_owned()))
                .0 &= is_small;
        }
        if converter.is_astray(degrees) && !self.doubts.has("astray") {
            let ([x, y], [lon_deg, lat_deg], name) = (own, degrees, converter.name());
            self.warn_once("astray", format_args!(
                "{x}, {y} lands at longitude {lon_deg:.1}, latitude {lat_deg:.1}, far from where \
                 {name} is used: is that its system, and is east before north?"
            ));
        }
        Ok(degrees)
    }

    /// `first` is the index of its first position.
    fn path(&mut self, own: Vec<Xy>, first: usize) -> Result<Vec<Vertex>, BadPosition> {
        let mut path = Vec::with_capacity(own.len());
        let projection = self.converter.clone().filter(|converter| converter.is_projected());
        let (mut last, mut between) = (None, Vec::new());
        for (index, own) in (first..).zip(own) {
            let mut step = || -> Result<(), String> {
                let degrees = self.convert(own)?;
                if let Some((projection, from)) =
                    projection.as_ref().zip(last.replace([own, degrees]))
                {
                    projection.fill_edge(from, [own, degrees], &mut between)?;
                    for [lon_deg, lat_deg] in between.drain(..) {
                        path.push(position(lon_deg, lat_deg)?);
                    }
                    limits::check_positions(path.len())?;
                }
                path.push(position(degrees[0], degrees[1])?);
                Ok(())
            };
            step().map_err(|fault| BadPosition(index, fault))?;
        }
        // The edges of a projected map have just been cut into steps that are all short.
        let way = if projection.is_some() { Way::Travelled } else { self.way };
        if let Some([from_deg, to_deg]) = way.apply(&mut path) {
            self.warn_once(
                "edge",
                format_args!(
                    "the edge from longitude {from_deg} to {to_deg} spans more than 180°; if it \
                 should cross the antimeridian, add --short-way"
                ),
            );
        }
        self.reading.positions += path.len();
        Ok(path)
    }
}
