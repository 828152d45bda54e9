//! The flags that say how to read files, and the files that an argument stands for.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::Result;
use clap::Args;

use super::report::tell;
use crate::grid::Grid;
use crate::input::crs::Crs;
use crate::input::geometry::{self, Hints, Input, Options};
use crate::support::bad_input::bad_input;
use crate::tiling::IdKey;
use crate::tiling::cover::Way;

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// The scheme of the tiles or cells that the input lists [default: --scheme]
    #[arg(long, value_name = "SCHEME")]
    from: Option<Grid>,
    /// The kind of id that the input lists, such as quadkey, here or quadbin
    #[arg(long, value_name = "KEY")]
    id: Option<IdKey>,
    /// A table's columns, by name or number: LON,LAT, or Z,X,Y, or one of ids or shapes
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Vec<String>,
    /// The coordinate system of input that names none [default: EPSG:4326]
    #[arg(long, value_name = "EPSG:N")]
    crs: Option<Crs>,
    /// One table, sheet or Shapefile among several [default: all that hold geometry]
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    layer: Option<String>,
    /// Let edges that span more than 180° cross the antimeridian instead
    #[arg(long)]
    short_way: bool,
    /// Name each bad row or feature in a warning and go on, instead of stopping at the first
    #[arg(long)]
    skip_bad_rows: bool,
}

impl InputFlags {
    pub fn options(&self, grid: Grid) -> Options {
        let hints = Hints {
            id_key: self.id,
            columns: self.columns.clone(),
            way: if self.short_way { Way::Short } else { Way::AsWritten },
            skips_bad_rows: self.skip_bad_rows,
            crs: self.crs,
            layer: self.layer.clone(),
        };
        Options { from: self.from, hints, ..Options::new(grid) }
    }
}

/// A file, geometry that is spelt out, or stdin. `when_idle` refuses a terminal that nobody named.
pub fn open(argument: Option<&Path>, when_idle: &str) -> Result<Input> {
    match argument {
        Some(path) if path.as_os_str() != "-" => match path.to_str() {
            Some(text) if !path.exists() && geometry::is_literal(text) => {
                Ok(Input::Stream("the argument", Box::new(io::Cursor::new(text.to_owned()))))
            }
            _ => geometry::open(path).map(Input::File),
        },
        None if io::stdin().is_terminal() => Err(bad_input(when_idle.to_owned())),
        _ => Ok(Input::Stream("stdin", Box::new(io::stdin()))),
    }
}

pub fn warn(warnings: impl IntoIterator<Item = String>) {
    // Each line by itself would cost several writes, and there may be one for every bad row.
    for some in warnings.into_iter().collect::<Vec<_>>().chunks(1000) {
        tell(format!("warning: {}", some.join("\nwarning: ")));
    }
}
