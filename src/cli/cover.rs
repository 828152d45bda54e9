//! `tileglobe cover`: the tiles under a geometry.

use std::io::{self, IsTerminal, Write};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::input::{self, InputFlags};
use super::progress::{self, CountedStdout, Progress};
use super::report::tell;
use crate::export::tile_list::{Format, TileList};
use crate::grid::{Grid, cover};
use crate::input::geometry::{self, Reading};
use crate::platform::files;
use crate::support::bad_input::bad_input;
use crate::support::units;

/// List or count the tiles or cells under points, lines and polygons
#[derive(Args)]
#[command(after_help = "Examples:
  tileglobe cover route.gpx --zoom 10-14 --template 'https://host/{z}/{x}/{y}.png'
  tileglobe cover --box 5.9,47.3,15,55.1 --zoom 0-16 --count --tile-size 25kB
  tileglobe cover park.geojson --scheme h3 --zoom 5-9 --compact
  echo 377894440 | tileglobe cover --from here --scheme xyz --zoom 14")]
pub struct Cover {
    /// GeoJSON, a Shapefile, GeoPackage, KML, GPX, WKT, a table, a list of tiles or a log; or such text itself [default: stdin]
    #[arg(allow_hyphen_values = true)]
    file: Option<PathBuf>,
    /// A level, or a range of levels such as 10-14
    #[arg(short, long, value_name = "A[-B]", value_parser = levels, allow_hyphen_values = true)]
    zoom: RangeInclusive<i64>,
    /// The grid to cover in: xyz, here, tms, nds, crs84, epsg3395, h3, s2 or geohash [default: xyz, or that of the id in --format]
    #[arg(long)]
    scheme: Option<Grid>,
    /// Cover a box, in degrees, instead of a file
    #[arg(
        long = "box",
        value_name = "W,S,E,N",
        allow_hyphen_values = true,
        conflicts_with = "file"
    )]
    bounds: Option<String>,

    /// Print LEVEL COUNT for each level instead of the tiles
    #[arg(long, help_heading = "Output")]
    count: bool,
    /// Replace every full set of siblings by their parent, down to level A
    #[arg(long, help_heading = "Output")]
    compact: bool,
    /// Estimate the storage from the size of one tile, such as 25kB
    #[arg(long, value_name = "SIZE", value_parser = units::parse_bytes, allow_hyphen_values = true, help_heading = "Output")]
    tile_size: Option<f64>,
    /// json, csv, geojson, or an id: zxy, tms, quadkey, here, nds, pmtiles, quadbin, h3, s2, geohash [default: json for tiles, the id for cells]
    #[arg(long, help_heading = "Output")]
    format: Option<Format>,
    /// A line for each tile, with {z} {x} {y} {-y}, {west} and the other edges, or ids such as {quadkey} or {h3}
    #[arg(long, value_name = "TEXT", value_parser = Format::template, conflicts_with = "format", help_heading = "Output")]
    template: Option<Format>,

    #[command(flatten)]
    input: InputFlags,
}

fn levels(text: &str) -> Result<RangeInclusive<i64>, &'static str> {
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("give a level from 0 to 30, or a rising range such as 10-14"),
    }
}

impl Cover {
    pub fn run(self) -> Result<()> {
        let format = self.format.as_ref().or(self.template.as_ref()).cloned().unwrap_or_default();
        let grid = self.scheme.unwrap_or(format.implied_grid());
        let levels = grid.check_level(*self.zoom.start())?..=grid.check_level(*self.zoom.end())?;
        format.check(grid, *levels.end()).map_err(bad_input)?;

        let Reading { geometry, warnings, .. } = self.read(grid, &levels)?;
        let cover = cover::Cover::new(&geometry, grid);
        drop(geometry);
        cover.check_size(*levels.end(), !self.count && !self.compact)?;
        input::warn(warnings.into_iter().chain(cover.polar_cap_warning()));
        if self.count {
            return self.print_counts(&cover, levels);
        }
        let mut list = TileList::new(CountedStdout::new(), &format, grid);
        let mut total = 0;
        cover.levels(levels, self.compact, |run| {
            total += run.count();
            list.write(&run)
        })?;
        list.finish()?;
        if let Some(tile_bytes) = self.tile_size {
            let estimate = units::bytes(total as f64 * tile_bytes);
            tell(format_args!("{} {}s, about {estimate}", units::count(total), grid.noun()));
        }
        Ok(())
    }

    fn read(&self, grid: Grid, levels: &RangeInclusive<u8>) -> Result<Reading> {
        let options = self.input.options(grid);
        if let Some(bounds) = &self.bounds {
            return geometry::read_box(bounds, &options);
        }
        let when_idle = "nothing to cover: give a FILE or --box, or pipe geometry in";
        let input = input::open(self.file.as_deref(), when_idle)?;
        let watch = progress::of_reading(self.file.as_deref().map_or(0, files::size_bytes));
        geometry::read_thinned(input, &options, grid, levels, &watch)
    }

    fn print_counts(&self, cover: &cover::Cover, levels: RangeInclusive<u8>) -> Result<()> {
        let mut stdout = io::stdout().lock();
        let mut print = |name: &dyn std::fmt::Display, count: u64| match self.tile_size {
            Some(bytes) => {
                writeln!(stdout, "{name} {count} {}", units::bytes(count as f64 * bytes))
            }
            None => writeln!(stdout, "{name} {count}"),
        };
        let mut progress = Progress::new();
        let mut counts = vec![0; usize::from(*levels.end()) + 1];
        // A level's count is final, and printed, after its own sweep, unless levels are compacted.
        let sweeps: Vec<_> = if self.compact {
            vec![levels.clone()]
        } else {
            levels.clone().map(|z| z..=z).collect()
        };
        for sweep in sweeps {
            let mut fraction_after = cover.progress(*sweep.end());
            cover.levels(sweep.clone(), self.compact, |run| {
                counts[usize::from(run.level())] += run.count();
                let fraction = fraction_after(&run);
                progress.show(|| format!("level {}: {:.0}%", sweep.end(), 100.0 * fraction));
                io::Result::Ok(())
            })?;
            progress.clear();
            sweep.into_iter().try_for_each(|level| print(&level, counts[usize::from(level)]))?;
        }
        // Scripts get one line a level and nothing else.
        if levels.len() > 1 && io::stdout().is_terminal() {
            print(&"total", counts.iter().sum())?;
        }
        Ok(())
    }
}
