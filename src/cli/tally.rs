//! `tileglobe tally`: a number for each tile.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::input::{self, InputFlags};
use super::progress::{self, CountedStdout};
use super::report::tell;
use crate::export::tally_list::TallyList;
use crate::grid::Grid;
use crate::platform::files;
use crate::support::bad_input::bad_input;
use crate::tally::{self, Question, Stat, Target};
use crate::tiling::IdKey;

/// Count or add up points, listed tiles or a log's requests by tile
#[derive(Args)]
#[command(after_help = "Examples:
  tileglobe tally access.log access.log.2.gz --top 20
  tileglobe tally speeds.csv --zoom 10 --value speed --stat mean
  tileglobe tally stops.csv --scheme h3 --zoom 7 --json")]
pub struct Tally {
    /// Tables or geometry files of points, tables of ids, lists such as `z/x/y N`, or access logs; plain, gzip, zstd or xz [default: stdin]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The level that the rows go to [default: listed tiles stay as they are]
    #[arg(short, long, value_name = "Z", allow_hyphen_values = true)]
    zoom: Option<i64>,
    /// The grid to tally in: a tile scheme, h3, s2 or geohash [default: xyz, or that of the ids]
    #[arg(long)]
    scheme: Option<Grid>,
    /// The column of values, by name or number [default: the only one beside ids]
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    value: Option<String>,
    /// What to make of a tile's values [default: sum, or count where there are none]
    #[arg(long, ignore_case = true)]
    stat: Option<Stat>,
    /// Keep only the rows that list a tile of this level
    #[arg(long, value_name = "L", value_parser = clap::value_parser!(u8).range(0..=30), allow_hyphen_values = true)]
    level: Option<u8>,

    /// Print only the N largest
    #[arg(long, value_name = "N", allow_hyphen_values = true, help_heading = "Output")]
    top: Option<usize>,
    /// Print a JSON object a line instead of CSV
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Add each tile's id of this kind, such as quadkey [default: in CSV, the kind that the input lists]
    #[arg(long, value_name = "KEY", help_heading = "Output")]
    add_id: Option<IdKey>,

    #[command(flatten)]
    input: InputFlags,
}

impl Tally {
    pub fn run(self) -> Result<()> {
        let listed_grid = self.scheme.unwrap_or(Grid::XYZ);
        let level = self.zoom.map(|zoom| listed_grid.check_level(zoom)).transpose();
        let target = Target { grid: self.scheme, level: level.map_err(bad_input)? };
        let question = Question { column: self.value, stat: self.stat, only_level: self.level };
        let mut arguments: Vec<_> = self.files.iter().map(|path| Some(path.as_path())).collect();
        arguments.resize(arguments.len().max(1), None);
        let inputs = arguments.into_iter().map(|argument| {
            input::open(argument, "nothing to tally: give a FILE, or pipe rows in")
        });
        let watch =
            progress::of_reading(self.files.iter().map(|path| files::size_bytes(path)).sum());
        let (options, most) = (self.input.options(listed_grid), self.top.unwrap_or(usize::MAX));
        let (grid, entries, account, report) =
            tally::read(inputs, &options, &question, target, most, &watch)?;
        drop(watch);

        let lacking = |key: IdKey| {
            entries
                .iter()
                .map(|entry| entry.cell(grid))
                .max_by_key(|cell| cell.level())
                .filter(|cell| cell.id(key).is_none())
        };
        if let Some((key, cell)) = self.add_id.and_then(|key| Some((key, lacking(key)?))) {
            return Err(bad_input(format!("--add-id: {} has no {key} ids", cell.grid_level())));
        }
        let listed_key = report.summary.id_key.filter(|&key| !self.json && lacking(key).is_none());
        let id_key = self.add_id.or(listed_key).filter(|&key| key != IdKey::Zxy);
        input::warn(report.warnings.iter().cloned().chain(account.cautions(grid)));
        let subject = report.subject(question.stat);
        let mut unit = grid.title().to_owned();
        if !unit.ends_with(grid.noun()) {
            unit += &format!(" {}", grid.noun());
        }
        tell(format_args!("{subject} by {unit}: {}", report.use_of_rows(&account)));
        Ok(TallyList { grid, is_json: self.json, id_key }.write(&entries, CountedStdout::new())?)
    }
}
