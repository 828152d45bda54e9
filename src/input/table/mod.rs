//! Tables, lists and logs as spreadsheets and servers write them, and where each of their rows is.
//!
//! [`Table::open`] finds the rows and what their columns mean. The caller then walks the rows and
//! asks for each one's place, so nothing is collected here.

mod columns;
mod head;
mod ids;
mod log;
mod points;
mod rows;

use columns::Layout;
use csv::StringRecord;
pub use head::names_places;
use ids::Ids;
pub use log::is_entry as is_log_entry;
use points::Points;
pub use rows::{Row, Rows, is_comment};
use rows::{cell, split};

use super::crs::Xy;
use super::options::Options;
use super::shape;
use crate::support::text::{number, quoted};
use crate::tiling::{Scheme, Tile};

/// What a text that is none of these is told.
pub const EXPECTED: &str = "expected a box, GeoJSON, WKT, GPX, KML, a Shapefile, a GeoPackage, a table of points or a list of tiles";

/// An error or a warning about a place in the text.
#[derive(Debug)]
pub struct Remark<'a> {
    /// A slice of the text, which starts at that place.
    pub at: &'a str,
    pub message: String,
}

impl<'a> Remark<'a> {
    pub fn new(at: &'a str, message: impl Into<String>) -> Self {
        Self { at, message: message.into() }
    }
}

/// Where a row is.
pub enum Place<'c> {
    /// In the table's own coordinates, and not yet checked.
    Point(Xy),
    Tile(Tile),
    /// WKT, WKB in hexadecimal, or GeoJSON.
    Shape(&'c str),
    /// A line of a log that asks for no tile.
    Nowhere,
}

pub struct Table<'a> {
    pub rows: Rows<'a>,
    /// Warnings about the table as a whole.
    pub notes: Vec<Remark<'a>>,
    scheme: Scheme,
    locator: Locator,
}

enum Locator {
    Points(Points),
    /// The columns of z, x and y.
    Tiles([usize; 3]),
    /// A column of ids or shapes.
    Single(usize, Ids),
    /// A column of shapes, and the point of a row that has none.
    ShapesOrPoints(usize, Points),
    Log,
}

impl<'a> Table<'a> {
    pub fn open(text: &'a str, options: &Options) -> Result<Self, Remark<'a>> {
        let (rows, layout) = head::find(text, options)?;
        let (scheme, mut notes) = (options.tile_scheme(), Vec::new());
        let locator = match layout {
            None => Locator::Log,
            Some(Layout::Tiles { z, x, y }) => Locator::Tiles([z, x, y]),
            Some(Layout::TilesOrPoints { z, x, y })
                if !rows.any(|row| tile(row.cells, [z, x, y], scheme).is_err()) =>
            {
                let fault = "columns x, y and z are unclear: give --columns z,x,y or --from SCHEME \
                             for tiles, or --columns x,y for points";
                return Err(Remark::new(text, fault));
            }
            Some(Layout::Points { lon, lat } | Layout::TilesOrPoints { x: lon, y: lat, .. }) => {
                points_or_shapes(&rows, [lon, lat], options, &mut notes)
            }
            Some(Layout::Single { column, id_key }) => {
                Locator::Single(column, Ids::survey(&rows, column, id_key, options, &mut notes)?)
            }
        };
        Ok(Self { rows, notes, scheme, locator })
    }

    /// An error makes it a bad row.
    pub fn place<'c>(&self, row: &Row<'_, 'c>) -> Result<Place<'c>, String> {
        match self.rows.header.as_ref().map(StringRecord::len) {
            Some(width) if row.width > width => {
                Err(format!("the row has {} cells, but the header has {width}", row.width))
            }
            _ => self.place_of(row.cells),
        }
    }

    /// Whether quotes have made a cell of lines that would be good rows by themselves.
    pub fn hides_rows(&self, row: &Row) -> bool {
        let width = self.rows.header.as_ref().map_or(row.cells.len(), StringRecord::len);
        let is_row = |line: &str| {
            let cells = split(&line.replace('"', ""), self.rows.delimiter);
            cells.len() >= width && self.place_of(&cells).is_ok()
        };
        // The last line of any row that spans lines may look whole, but then its first does not.
        let mut further = row.further_lines().take(3).peekable();
        let Some(second) = further.next() else { return false };
        let first = row.raw.lines().next().unwrap_or_default();
        is_row(second) && (further.peek().is_some() || is_row(first))
    }

    fn place_of<'c>(&self, cells: &'c StringRecord) -> Result<Place<'c>, String> {
        match &self.locator {
            Locator::Points(points) => points.read(cells).map(Place::Point),
            Locator::Tiles(columns) => tile(cells, *columns, self.scheme).map(Place::Tile),
            Locator::Single(column, ids) => match cell(cells, *column) {
                text if is_shape(text) => Ok(Place::Shape(text)),
                text => ids.read(text).map(Place::Tile),
            },
            Locator::ShapesOrPoints(column, points) => match cell(cells, *column) {
                text if is_shape(text) => Ok(Place::Shape(text)),
                _ => points.read(cells).map(Place::Point),
            },
            Locator::Log => {
                Ok(log::tile_in(&cells[0], self.scheme).map_or(Place::Nowhere, Place::Tile))
            }
        }
    }
}

fn is_shape(text: &str) -> bool {
    shape::begins(text) || text.starts_with('{') && text.contains("\"coordinates\"")
}

/// Beside outlines, a point is only a label's place. Beside points, it is the same in degrees.
fn points_or_shapes<'a>(
    rows: &Rows<'a>,
    columns: [usize; 2],
    options: &Options,
    notes: &mut Vec<Remark<'a>>,
) -> Locator {
    let points = Points::survey(rows, columns, notes);
    notes.extend(totals(rows));
    let is_outline = |text: &str| {
        let is_point =
            |shape: shape::Shape| matches!(shape.parts[..], [] | [shape::Part::Point(_)]);
        match text.starts_with('{') {
            true => is_shape(text) && !text.contains("\"Point\""),
            false => {
                is_shape(text) && (text.len() > 200 || !shape::parse(text).is_ok_and(is_point))
            }
        }
    };
    let Some(header) = rows.header.as_ref().filter(|_| options.hints.columns.is_empty()) else {
        return Locator::Points(points);
    };
    let found = head::shape_column(&rows.sample()).or_else(|| columns::of_shapes(header));
    let Some(column) = found.filter(|&column| rows.any(|row| is_outline(cell(row.cells, column))))
    else {
        return Locator::Points(points);
    };
    let [shapes, lon, lat] = [column, columns[0], columns[1]].map(|column| cell(header, column));
    let (shapes, others) = (quoted(shapes), quoted(&format!("{lon},{lat}")));
    let note =
        format!("the shapes in column {shapes} were read; for the points, give --columns {others}");
    notes.push(Remark::new(rows.body, note));
    Locator::ShapesOrPoints(column, points)
}

/// Sums and means of coordinates make a point too. A firm may have such a name, but then not only in
/// the last row.
fn totals<'a>(rows: &Rows<'a>) -> Option<Remark<'a>> {
    const LABELS: [&str; 8] =
        ["total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean"];
    let is_label = |cell: &str| {
        LABELS.iter().any(|label| cell.trim_matches([' ', ':']).eq_ignore_ascii_case(label))
    };
    let last = rows.body.lines().rfind(|line| line.contains(char::is_alphanumeric))?;
    let is_totals = split(last, rows.delimiter).iter().next().is_some_and(is_label)
        && rows.any(|row| row.raw.as_ptr() < last.as_ptr())
        && !rows.any(|row| row.raw.as_ptr() < last.as_ptr() && is_label(&row.cells[0]));
    is_totals
        .then(|| Remark::new(last, "this looks like a row of totals, but it was read as a point"))
}

fn tile(row: &StringRecord, columns: [usize; 3], scheme: Scheme) -> Result<Tile, String> {
    let [z, x, y] = columns.map(|column| {
        let text = cell(row, column);
        // NumPy writes even whole numbers with an exponent.
        let scientific =
            || number(text).filter(|index| index.fract() == 0.0 && text.contains(['e', 'E']));
        let index = ids::without_point(text).parse().ok().or_else(|| Some(scientific()? as i64));
        index.ok_or_else(|| format!("{} is not a tile's z, x or y", quoted(text)))
    });
    Tile::from_signed(scheme, z?, x?, y?).map_err(|error| error.to_string())
}
