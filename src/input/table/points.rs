//! A point from two cells, with its hemispheres wherever the table states them: in the cells, in
//! columns of their own, or in the header.

use csv::StringRecord;

use super::Remark;
use super::rows::{Rows, cell};
use crate::input::crs::Xy;
use crate::input::query;
use crate::support::text::{number, quoted};

/// The words for longitude, and then for latitude.
struct Words {
    name: &'static str,
    /// What the name of its hemisphere's column may contain, without signs and spaces.
    stems: &'static [&'static str],
    positive: &'static str,
    negative: &'static str,
}

const AXES: [Words; 2] = [
    Words {
        name: "longitude",
        stems: &["lon", "lng", "hemi", "eastwest"],
        positive: "east",
        negative: "west",
    },
    Words {
        name: "latitude",
        stems: &["lat", "hemi", "northsouth"],
        positive: "north",
        negative: "south",
    },
];

pub struct Points {
    /// Longitude, then latitude.
    columns: [usize; 2],
    signs: [Sign; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    /// The number has its own.
    Own,
    /// This column has the hemisphere.
    Column(usize),
    /// The header says that the numbers are degrees west, or south.
    Reversed,
}

impl Points {
    pub fn survey<'a>(rows: &Rows<'a>, columns: [usize; 2], notes: &mut Vec<Remark<'a>>) -> Self {
        let names: Vec<String> = rows.header.iter().flatten().map(str::to_lowercase).collect();
        let mut signs = hemisphere_columns(&rows.sample(), &names, columns);
        for axis in [0, 1] {
            if signs[axis] != Sign::Own || !is_named_reversed(&names, columns, axis) {
                continue;
            }
            let Words { name, negative, .. } = AXES[axis];
            let value = |row: &StringRecord| number(cell(row, columns[axis]));
            if rows.any(|row| value(row.cells).is_some_and(|value| value > 0.0))
                || !rows.any(|row| value(row.cells).is_some())
            {
                signs[axis] = Sign::Reversed;
            } else {
                let note = format!(
                    "the header says {negative} and each {name} is negative as well: they were read as {negative}"
                );
                notes.push(Remark::new(rows.body, note));
            }
        }
        Self { columns, signs }
    }

    /// The columns of longitude and latitude.
    pub fn columns(&self) -> [usize; 2] {
        self.columns
    }

    /// Whether the two cells say it all, hemispheres included.
    pub fn has_own_signs(&self) -> bool {
        self.signs == [Sign::Own; 2]
    }

    pub fn read(&self, row: &StringRecord) -> Result<Xy, String> {
        let texts = self.columns.map(|column| cell(row, column));
        let mut point = numbers(texts)?;
        for (axis, value) in point.iter_mut().enumerate() {
            let (text, name) = (texts[axis], AXES[axis].name);
            let has_letter = || number(text).is_none() && text.contains(char::is_alphabetic);
            match self.signs[axis] {
                Sign::Reversed if !has_letter() => *value = -*value,
                Sign::Column(column)
                    if cell(row, column).is_empty() && *value > 0.0 && !has_letter() =>
                {
                    return Err(format!("the hemisphere of the {name} is missing"));
                }
                Sign::Column(column) if !cell(row, column).is_empty() => {
                    let letter = cell(row, column);
                    let sign = hemisphere(letter, axis).ok_or_else(|| {
                        format!("{} is no hemisphere of a {name}", quoted(letter))
                    })?;
                    if *value * sign < 0.0 && (sign > 0.0 || has_letter()) {
                        return Err(format!(
                            "{name} {} contradicts {}",
                            quoted(text),
                            quoted(letter)
                        ));
                    }
                    if value.abs() > 360.0 {
                        return Err(format!(
                            "{name} {value} looks like NMEA's degrees and minutes: write it in degrees"
                        ));
                    }
                    *value = value.copysign(sign);
                }
                _ => {}
            }
        }
        Ok(point)
    }
}

fn numbers([lon, lat]: [&str; 2]) -> Result<Xy, String> {
    let (name, text) = match (number(lon), number(lat)) {
        (Some(x), Some(y)) => return Ok([x, y]),
        (_, None) => ("latitude", lat),
        (None, _) => ("longitude", lon),
    };
    // The query parser knows hemispheres, minutes and seconds.
    let is_angle = |text: &str| text.contains(char::is_numeric);
    let point =
        (is_angle(lon) && is_angle(lat)).then(|| query::position(&format!("lat {lat}; lon {lon}")));
    match point.flatten() {
        Some(point) => Ok([point.lon_deg(), point.lat_deg()]),
        None if text.is_empty() => Err(format!("the {name} is missing")),
        None => Err(format!("{name} {} is not a number of degrees", quoted(text))),
    }
}

/// The sign that a word such as `W`, `south` or `SW` gives to an axis.
fn hemisphere(text: &str, axis: usize) -> Option<f64> {
    let Words { positive, negative, .. } = AXES[axis];
    let word = text.trim_end_matches("ern");
    let letters = text.as_bytes();
    let letter = match (letters, axis) {
        ([letter], _) => Some(letter),
        ([first, .., last], _) if letters.len() <= 3 => {
            let is_pair = b"NSns".contains(first) && b"EWew".contains(last);
            is_pair.then_some([last, first][axis])
        }
        _ => None,
    };
    let is = |name: &str| {
        word.eq_ignore_ascii_case(name)
            || letter.is_some_and(|letter| letter.eq_ignore_ascii_case(&name.as_bytes()[0]))
    };
    if is(positive) { Some(1.0) } else { is(negative).then_some(-1.0) }
}

/// A column of letters counts if its name ties it to the axis, or if both axes have one on the same
/// side of them. A lone `direction` may be that of the traffic or the wind.
fn hemisphere_columns(sample: &[StringRecord], names: &[String], columns: [usize; 2]) -> [Sign; 2] {
    let has_letters = |column: usize, axis: usize| {
        let cells = || sample.iter().map(|row| cell(row, column)).filter(|text| !text.is_empty());
        // `O` is east in German and west in French, so its rows must be refused, not passed over.
        let fits = |text: &&str| hemisphere(text, axis).is_some() || axis == 0 && *text == "O";
        2 * cells().filter(fits).count() > cells().count()
    };
    let by_name = |axis: usize| {
        let is_named = |name: &String| {
            let name: String = name.chars().filter(char::is_ascii_alphabetic).collect();
            let short = [["ew", "we", "eorw"], ["ns", "sn", "nors"]][axis];
            name == "hem"
                || short
                    .iter()
                    .any(|short| name == *short || name.starts_with(&format!("{short}ind")))
                || AXES[axis].stems.iter().any(|stem| name.contains(stem))
        };
        let named = (0..names.len())
            .filter(|&column| is_named(&names[column]) && has_letters(column, axis));
        // With two positions in a row, each has its own, most often just after it.
        named.min_by_key(|&column| (column.abs_diff(columns[axis] + 1), column < columns[axis]))
    };
    let beside = [1, -1].into_iter().find_map(|step| {
        let [lon, lat] = [0, 1].map(|axis| {
            columns[axis].checked_add_signed(step).filter(|&column| has_letters(column, axis))
        });
        Some([lon?, lat?])
    });
    [0, 1].map(|axis| {
        beside.map(|pair| pair[axis]).or_else(|| by_name(axis)).map_or(Sign::Own, Sign::Column)
    })
}

/// Whether an axis has a name such as `Longitude (°W)` or `lat_south`.
fn is_named_reversed(names: &[String], columns: [usize; 2], axis: usize) -> bool {
    let has = |name: &str, word: &str| {
        let mut words = name.split(|c: char| !c.is_alphabetic() && c != '\'');
        words.any(|own| own == word || own == &word[..1])
    };
    let Words { positive, negative, stems, .. } = AXES[axis];
    let (Some(own), Some(partner)) = (names.get(columns[axis]), names.get(columns[1 - axis]))
    else {
        return false;
    };
    let explains_minus =
        ["neg", "minus", "(-", " -", "=-", "−", "<"].iter().any(|mark| own.contains(mark));
    // `west` beside `east` is the edge of a box, and `lat_s` beside `lon_s` is a start.
    let is_edge = |name: &String| {
        has(name, positive) && (name == positive || stems.iter().any(|stem| name.contains(stem)))
    };
    has(own, negative)
        && !explains_minus
        && !has(own, positive)
        && !has(partner, negative)
        && !names.iter().any(is_edge)
}
