//! What the collector does besides when the rows are to be tallied.

use anyhow::Result;

use super::Collector;
use crate::input::values::{self, Column, DecimalMark, Summary};
use crate::support::text::quoted;
use crate::tiling::cover::Way;

impl<'a> Collector<'a> {
    pub fn is_tallying(&self) -> bool {
        self.options.values.is_some()
    }

    pub fn summary(&mut self) -> &mut Summary {
        &mut self.reading.summary
    }

    /// The property that was asked for by name.
    pub fn wanted_name(&self) -> Option<&'a str> {
        match &self.options.values.as_ref()?.column {
            Column::Named(name) => Some(name),
            _ => None,
        }
    }

    /// Takes the value of the next feature from the text of its property. `false` says that this
    /// has made it a bad row.
    pub fn take_value(&mut self, name: &str, text: &str) -> Result<bool> {
        self.summary().column.get_or_insert_with(|| name.to_owned());
        match values::read(text.trim(), Some(DecimalMark::Point)) {
            Ok(value) => self.value = value,
            Err(fault) => {
                self.bad_row(format_args!("{} in column {} {fault}", quoted(text), quoted(name)))?;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives the points that have just been added their value, and leaves out other shapes.
    pub(super) fn keep_points(&mut self) {
        let reading = &mut self.reading;
        let (geometry, values) = (&mut reading.geometry, &mut reading.values.of_points);
        // Each position of a traveller's track is a measurement.
        if self.way == Way::Travelled {
            geometry.points.extend(geometry.lines.drain(..).flatten());
        }
        let shapes = geometry.lines.drain(..).count()
            + geometry.polygons.drain(..).count()
            + geometry.boxes.drain(..).count();
        reading.summary.shapes += u64::from(shapes > 0);
        match self.value {
            Some(value) => values.resize(geometry.points.len(), value),
            None => {
                reading.summary.without_value +=
                    geometry.points.drain(values.len()..).count() as u64
            }
        }
    }
}
