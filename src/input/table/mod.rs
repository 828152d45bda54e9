//! Tables, lists and logs as spreadsheets and servers write them, and where each of their rows is.
//!
//! [`Table::open`] finds the rows and what their columns mean. The caller then walks the rows and
//! asks for each one's place, so nothing is collected here.

mod cell_ids;
mod chunks;
mod columns;
mod head;
mod ids;
mod log;
mod plain;
mod points;
mod rows;
mod value_column;

pub use chunks::{Chunk, ChunkFault, Chunks, MAX_ROW_BYTES};
use columns::Layout;
use csv::StringRecord;
pub use head::{is_json_log, names_places};
use ids::Ids;
pub use log::{PathForms, is_entry as is_log_entry};
use plain::PlainRows;
use points::Points;
pub use rows::{Row, Rows, is_comment};
use rows::{cell, split};
use value_column::ValueColumn;

use super::crs::Xy;
use super::options::Options;
use super::shape;
use super::values::{Column, DecimalMark, Summary};
use crate::grid::Cell;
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
    Cell(Cell),
    /// WKT, WKB in hexadecimal, or GeoJSON.
    Shape(&'c str),
    /// A line of a log that asks for no tile.
    Nowhere,
}

pub struct Table<'a> {
    pub rows: Rows<'a>,
    /// Warnings about the table as a whole.
    pub notes: Vec<Remark<'a>>,
    /// What it has for a tally, with no rows counted.
    pub summary: Summary,
    /// For a table of points.
    pub plain_rows: Option<PlainRows>,
    scheme: Scheme,
    locator: Locator,
    values: Option<ValueColumn>,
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
            Some(Layout::Cells { column, grid }) => Locator::Single(column, Ids::of_cells(grid)),
            Some(Layout::Single { column, id_key }) => {
                Locator::Single(column, Ids::survey(&rows, column, id_key, options, &mut notes)?)
            }
        };
        let (summary, plain_rows, values) = (Summary::default(), None, None);
        let mut table = Self { rows, notes, summary, plain_rows, scheme, locator, values };
        if let Some(wanted) = &options.values {
            table.find_values(text, &wanted.column).map_err(|fault| Remark::new(text, fault))?;
        }
        table.plain_rows = table.find_plain_rows();
        Ok(table)
    }

    fn find_values(&mut self, text: &'a str, wanted: &Column) -> Result<(), String> {
        let first = self.rows.sample().into_iter().next().unwrap_or_default();
        let (taken, id_key) = match &self.locator {
            Locator::Points(points) | Locator::ShapesOrPoints(_, points) => {
                (points.columns().to_vec(), None)
            }
            Locator::Tiles(columns) => (columns.to_vec(), None),
            Locator::Single(column, ids) => (vec![*column], ids.key_of(cell(&first, *column))),
            Locator::Log => (Vec::new(), None),
        };
        let (values, choices) =
            ValueColumn::find(text, &self.rows, &taken, self.lists_ids(), wanted)?;
        if values.is_none() && *wanted == Column::IfPlain && choices.len() > 1 && self.lists_ids() {
            let advice = super::values::refusal(wanted, &choices);
            self.notes.push(Remark::new(
                text,
                format!("rows are only counted: to add up a column, {advice}"),
            ));
        }
        let (column, is_log) =
            (values.as_ref().map(|own| own.name.clone()), matches!(self.locator, Locator::Log));
        self.summary = Summary { column, choices, is_log, id_key, ..Summary::default() };
        self.values = values;
        Ok(())
    }

    fn find_plain_rows(&self) -> Option<PlainRows> {
        let Locator::Points(points) = &self.locator else { return None };
        let first = self.rows.sample().into_iter().next().filter(|_| points.has_own_signs())?;
        let mark_of = |column| if cell(&first, column).contains(',') { b',' } else { b'.' };
        let mut numbers = points.columns().map(|column| (column, mark_of(column))).to_vec();
        if let Some(values) = &self.values {
            numbers.push((values.index?, values.mark.map_or('.', DecimalMark::character) as u8));
        }
        let width = self.rows.header.as_ref().map_or(first.len(), StringRecord::len);
        PlainRows::new(width, self.rows.delimiter, &numbers)
    }

    /// Whether its rows are tiles or cells.
    pub fn lists_ids(&self) -> bool {
        match &self.locator {
            Locator::Tiles(_) => true,
            Locator::Single(column, _) => {
                !self.rows.sample().iter().any(|row| is_shape(cell(row, *column)))
            }
            _ => false,
        }
    }

    /// Whether its first rows leave no doubt that all are points.
    pub fn has_only_points(&self) -> bool {
        let has_shapes = self.rows.header.as_ref().and_then(columns::of_shapes).is_some()
            || head::shape_column(&self.rows.sample()).is_some();
        matches!(self.locator, Locator::Points(_)) && self.notes.is_empty() && !has_shapes
    }

    /// A warning about the last of `rows`, which end the table.
    pub fn last_note<'t>(&self, rows: &Rows<'t>) -> Option<Remark<'t>> {
        let has_points = matches!(self.locator, Locator::Points(_) | Locator::ShapesOrPoints(..));
        totals(rows).filter(|_| has_points)
    }

    /// `None` if it is missing, and 1 if the table has none. An error makes it a bad row.
    pub fn value(&self, row: &Row) -> Result<Option<f64>, String> {
        self.values.as_ref().map_or(Ok(Some(1.0)), |column| column.read(row.cells))
    }

    /// An error makes it a bad row.
    pub fn place<'c>(&self, row: &Row<'_, 'c>, forms: &mut PathForms) -> Result<Place<'c>, String> {
        match self.rows.header.as_ref().map(StringRecord::len) {
            Some(width) if row.width > width => {
                Err(format!("the row has {} cells, but the header has {width}", row.width))
            }
            _ => self.place_of(row.cells, forms),
        }
    }

    /// Whether quotes have made a cell of lines that would be good rows by themselves.
    pub fn hides_rows(&self, row: &Row) -> bool {
        let width = self.rows.header.as_ref().map_or(row.cells.len(), StringRecord::len);
        let is_row = |line: &str| {
            let cells = split(&line.replace('"', ""), self.rows.delimiter);
            cells.len() >= width && self.place_of(&cells, &mut PathForms::default()).is_ok()
        };
        // The last line of any row that spans lines may look whole, but then its first does not.
        let mut further = row.further_lines().take(3).peekable();
        let Some(second) = further.next() else { return false };
        let first = row.raw.lines().next().unwrap_or_default();
        is_row(second) && (further.peek().is_some() || is_row(first))
    }

    fn place_of<'c>(
        &self,
        cells: &'c StringRecord,
        forms: &mut PathForms,
    ) -> Result<Place<'c>, String> {
        match &self.locator {
            Locator::Points(points) => points.read(cells).map(Place::Point),
            Locator::Tiles(columns) => {
                tile(cells, *columns, self.scheme).map(|tile| Place::Cell(tile.into()))
            }
            Locator::Single(column, ids) => match cell(cells, *column) {
                text if is_shape(text) => Ok(Place::Shape(text)),
                text => ids.read(text).map(Place::Cell),
            },
            Locator::ShapesOrPoints(column, points) => match cell(cells, *column) {
                text if is_shape(text) => Ok(Place::Shape(text)),
                _ => points.read(cells).map(Place::Point),
            },
            Locator::Log => Ok(forms
                .tile_in(&cells[0], self.scheme)
                .map_or(Place::Nowhere, |tile| Place::Cell(tile.into()))),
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
    let takes_shapes = options.hints.columns.is_empty() && options.values.is_none();
    let Some(header) = rows.header.as_ref().filter(|_| takes_shapes) else {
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
