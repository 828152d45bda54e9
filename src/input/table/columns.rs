//! Tells from a table's header which columns hold the geometry.

use super::cell_ids;
use crate::grid::Grid;
use crate::input::options::Options;
use crate::support::text::quoted;
use crate::tiling::IdKey;

const LONGITUDE: &[&str] = &[
    "lon",
    "lng",
    "long",
    "longitude",
    "longitud",
    "längengrad",
    "decimallongitude",
    "gpslongitude",
];
const LATITUDE: &[&str] =
    &["lat", "latitude", "latitud", "breitengrad", "decimallatitude", "gpslatitude"];
const LEVEL: &[&str] = &["z", "zoom", "level", "zoom level"];
const WKT: &[&str] = &["wkt", "geometry", "geom", "the geom", "wkt geom", "wkb", "wkb geometry"];
/// Words that turn a coordinate's name into that of its hemisphere, as in `lat_ref`.
const OF_HEMISPHERE: &[&str] = &["hemisphere", "hemi", "hem", "dir", "direction", "ref"];
const TILE: &[&str] = &["tile", "tiles", "tile id", "tileid", "heretile", "partition"];
const CELL: &[&str] = &["cell", "cell id", "cellid", "token", "hex", "hex id", "hash"];

/// Where the geometry is, by column index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Points {
        lon: usize,
        lat: usize,
    },
    Tiles {
        z: usize,
        x: usize,
        y: usize,
    },
    /// Columns x, y and z, in that order: tiles, or points with heights.
    TilesOrPoints {
        z: usize,
        x: usize,
        y: usize,
    },
    /// A tile id or a shape in each row.
    Single {
        column: usize,
        id_key: Option<IdKey>,
    },
    /// The ids of a grid that is no tile scheme.
    Cells {
        column: usize,
        grid: Grid,
    },
}

impl Layout {
    /// The layout that one, two or three columns stand for.
    pub fn of(columns: &[usize]) -> Option<Self> {
        match *columns {
            [column] => Some(Self::Single { column, id_key: None }),
            [lon, lat] => Some(Self::Points { lon, lat }),
            [z, x, y] => Some(Self::Tiles { z, x, y }),
            _ => None,
        }
    }
}

/// A row read as a header.
pub struct Header {
    /// Why the columns are unclear, if they are.
    pub layout: Result<Layout, String>,
    /// Whether the names only contain the known words, as a title might too.
    pub is_loose: bool,
}

/// Reads a row as a header, if it names any geometry.
pub fn recognise(cells: &[&str], options: &Options) -> Option<Header> {
    let names = Names { cells, plain: cells.iter().map(|cell| plain(cell)).collect() };
    if !options.hints.columns.is_empty() {
        let wanted = options.hints.columns.iter().map(|name| names.exact(&[&plain(name)]));
        let layout = names.choose(&wanted.collect::<Vec<_>>())?;
        let layout = layout.map(|layout| match layout {
            Layout::Single { column, .. } if options.from.is_none() => {
                let is_named = |&grid: &Grid| cell_ids::is_name_of(grid, &names.plain[column]);
                let grid = Grid::OF_CELLS.into_iter().find(is_named);
                grid.map_or(layout, |grid| Layout::Cells { column, grid })
            }
            _ => layout,
        });
        return Some(Header { layout, is_loose: false });
    }
    let exact = |lists: &[&[&str]]| {
        names.choose(&lists.iter().map(|list| names.exact(list)).collect::<Vec<_>>())
    };
    let loose = |lists: [&[&str]; 2]| names.choose(&lists.map(|list| names.loose(list)));
    let tiles = || exact(&[LEVEL, &["x", "tile column"], &["y", "tile row"]]);
    let keyed = || {
        let of_tiles = IdKey::ALL.iter().find_map(|&key| {
            let column = *names.exact(&[key.name(), &format!("{key} id")]).first()?;
            Some(Layout::Single { column, id_key: Some(key) })
        });
        let of_cells = |grid| Some(Layout::Cells { column: names.of_cells(grid)?, grid });
        let expected = options.cell_grid().and_then(of_cells);
        expected.or(of_tiles).or_else(|| Grid::OF_CELLS.into_iter().find_map(of_cells)).map(Ok)
    };
    let ids = || keyed().or_else(|| exact(&[TILE]));
    let tiles_or_points = || match tiles()? {
        Ok(Layout::Tiles { z, x, y }) if z > x && names.plain[z] == "z" => {
            Some(Ok(Layout::TilesOrPoints { z, x, y }))
        }
        layout => Some(layout),
    };
    let lists_tiles = options.from.is_some() || options.hints.id_key.is_some();
    let sure = lists_tiles.then(|| tiles().or_else(ids).or_else(|| exact(&[&["id"]]))).flatten();
    let map = || exact(&[&["x", "easting", "east", "e"], &["y", "northing", "north", "n"]]);
    let sure = sure.or_else(|| map().filter(|_| options.is_projected()));
    // A tally has no use for a tile's outline, and needs its middle only to put it in another.
    let tallied = options.values.as_ref();
    let listed = || keyed().map(|ids| tiles().unwrap_or(ids));
    let sure = sure.or_else(|| tallied.filter(|wanted| wanted.prefers_ids).and_then(|_| listed()));
    let sure = sure.or_else(|| exact(&[LONGITUDE, LATITUDE]));
    let sure = sure.or_else(|| tallied.and_then(|_| listed())).or_else(|| exact(&[WKT]));
    let sure = sure.or_else(|| exact(&[CELL]).filter(|_| options.cell_grid().is_some()));
    if let Some(layout) = sure {
        return Some(Header { layout, is_loose: false });
    }
    let (longitude, latitude) = ([LONGITUDE, &["x"]].concat(), [LATITUDE, &["y"]].concat());
    let short = || tiles_or_points().or_else(|| exact(&[&longitude, &latitude])).or_else(ids);
    let is_loose = short().is_none();
    let layout = loose([LONGITUDE, LATITUDE])
        .or_else(short)
        .or_else(|| loose([&["x", "easting"], &["y", "northing"]]))?;
    Some(Header { layout, is_loose })
}

/// Whether a name says that its numbers tell rows apart or place them, and so are no values.
pub fn is_key(name: &str) -> bool {
    const OTHERS: &[&str] =
        &["", "id", "fid", "gid", "objectid", "index", "unnamed 0", "x", "y", "tile x", "tile y"];
    const EDGES: &[&str] = &["west", "south", "east", "north"];
    let name = plain(name);
    [OTHERS, EDGES, CELL, LONGITUDE, LATITUDE, LEVEL, TILE]
        .iter()
        .any(|list| list.contains(&&*name))
        || name.ends_with(" id")
        || name.parse::<IdKey>().is_ok()
        || Grid::OF_CELLS.into_iter().any(|grid| cell_ids::is_name_of(grid, &name))
}

/// The column whose name says that it holds shapes.
pub fn of_shapes(header: &csv::StringRecord) -> Option<usize> {
    header.iter().position(|name| WKT.contains(&&*plain(name)))
}

struct Names<'a> {
    cells: &'a [&'a str],
    plain: Vec<String>,
}

impl Names<'_> {
    fn exact(&self, known: &[&str]) -> Vec<usize> {
        (0..self.plain.len()).filter(|&index| known.contains(&&*self.plain[index])).collect()
    }

    /// The column that is named for a grid. With a colon, it is an id and no name.
    fn of_cells(&self, grid: Grid) -> Option<usize> {
        let is_named = |&index: &usize| cell_ids::is_name_of(grid, &self.plain[index]);
        (0..self.plain.len()).filter(|&index| !self.cells[index].contains(':')).find(is_named)
    }

    /// The columns with a known word in their name, such as `stop_lat`.
    fn loose(&self, known: &[&str]) -> Vec<usize> {
        let fits = |name: &str| {
            name.split(' ').any(|word| known.contains(&word))
                && !name.rsplit(' ').next().is_some_and(|last| OF_HEMISPHERE.contains(&last))
        };
        (0..self.plain.len()).filter(|&index| fits(&self.plain[index])).collect()
    }

    /// The layout, if there is a candidate for each of its columns; unclear if there are more.
    fn choose(&self, candidates: &[Vec<usize>]) -> Option<Result<Layout, String>> {
        let firsts = candidates.iter().map(|columns| columns.first().copied());
        let firsts: Vec<usize> = firsts.collect::<Option<_>>()?;
        if firsts.array_windows().any(|[a, b]| a == b) {
            return None;
        }
        match candidates.iter().find(|columns| columns.len() > 1) {
            None => Layout::of(&firsts).map(Ok),
            Some(rivals) => {
                let [first, second] = [0, 1].map(|at| quoted(self.cells[rivals[at]]));
                Some(Err(format!("both {first} and {second} could be meant")))
            }
        }
    }
}

/// A name in lower case, with single spaces between its words and without a unit in brackets.
fn plain(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or_default().to_lowercase();
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}
