//! A step's task, and the verdict on an answer.

mod cell_hints;
mod hints;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use super::working::Working;
use crate::earth::LonLat;
use crate::grid::Cell;
use crate::tiling::{IdKey, Tile};

/// How near a typed number must be to a foreseen mistake, as a share of it.
const MISTAKE_TOLERANCE: f64 = 0.01;

#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    pub ask: String,
    pub goal: Goal,
    /// For a wrong answer that nothing else explains.
    pub hint: Option<String>,
    /// Wrong answers that the author foresaw, each with its hint.
    pub mistakes: BTreeMap<String, String>,
    /// Shown with the right answer.
    pub because: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Goal {
    Click(Target),
    Type(Target),
    /// A cell that is no tile, and the position from which the learner starts, if there is one.
    Cell {
        cell: Cell,
        point: Option<LonLat>,
        is_clicked: bool,
    },
    Number {
        value: f64,
        within: f64,
    },
    /// `right` counts from 1.
    Choose {
        choices: Vec<String>,
        right: usize,
    },
}

/// The tile that a task asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    pub tile: Tile,
    /// The kind of id to type, or the kind by which the tile to click was named.
    pub key: IdKey,
    /// The position from which the learner starts, if the task gives one.
    pub point: Option<LonLat>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    /// With a hint that fits the mistake.
    Wrong(String),
}

impl Task {
    /// Checks typed text: an id, a number, or the number of a choice. A tile to click may be
    /// typed as `z/x/y`.
    pub fn check(&self, text: &str) -> Verdict {
        let text = text.trim();
        match &self.goal {
            Goal::Click(target) => {
                match Tile::from_id(target.tile.scheme(), IdKey::Zxy, &tidy_id(text, IdKey::Zxy)) {
                    Ok(tile) => self.check_click(tile.into()).unwrap_or(Verdict::Right),
                    Err(error) => Verdict::Wrong(format!("{error}.")),
                }
            }
            Goal::Type(target) => {
                let text = tidy_id(text, target.key);
                if Tile::from_id(target.tile.scheme(), target.key, &text) == Ok(target.tile) {
                    return Verdict::Right;
                }
                self.wrong(self.mistakes.get(&text), hints::for_typed(*target, &text))
            }
            &Goal::Cell { cell, .. } => {
                let id = text.rsplit([':', '=']).next().unwrap_or(text).replace([' ', '"'], "");
                match cell.grid().parse(&id) {
                    Ok(given) => self.check_cell(cell, given),
                    Err(error) => self
                        .wrong(self.mistakes.get(&id), hints::Hint::Fitting(format!("{error}."))),
                }
            }
            &Goal::Number { value, within } => self.check_number(text, value, within),
            Goal::Choose { right, .. } if text == right.to_string() => Verdict::Right,
            Goal::Choose { .. } => {
                self.wrong(self.mistakes.get(text), hints::Hint::General("Try another.".into()))
            }
        }
    }

    /// Checks a tile or a cell that was clicked, or gives `None` if the task does not ask for one.
    pub fn check_click(&self, given: Cell) -> Option<Verdict> {
        let (target, tile) = match (&self.goal, given.tile()) {
            (&Goal::Click(target), Some(tile)) => (target, tile),
            (Goal::Click(target), None) => return Some(self.check_cell(target.tile.into(), given)),
            (&Goal::Cell { cell, is_clicked: true, .. }, _) => {
                return Some(self.check_cell(cell, given));
            }
            _ => return None,
        };
        if tile.in_scheme(target.tile.scheme()) == Some(target.tile) {
            return Some(Verdict::Right);
        }
        Some(self.wrong(self.mistakes.get(&tile.to_string()), hints::for_click(target, tile)))
    }

    /// The right answer, in words.
    pub fn answer(&self) -> String {
        match &self.goal {
            Goal::Click(target) => format!("Tile {}", target.tile),
            Goal::Type(target) => target.tile.id(target.key).unwrap_or_default(),
            Goal::Cell { cell, .. } => cell.to_string(),
            Goal::Number { value, .. } => value.to_string(),
            Goal::Choose { choices, right } => choices[right - 1].clone(),
        }
    }

    /// The calculation behind the answer, if it is a tile or a cell.
    pub fn working(&self) -> Option<Working> {
        let (target, given_key) = match self.goal {
            Goal::Click(target) => (target, target.key),
            Goal::Type(target) => (target, IdKey::Zxy),
            Goal::Cell { cell, point: Some(point), .. } => {
                return Some(Working::of_point(point, cell.grid_level()));
            }
            Goal::Cell { cell, .. } => return Some(Working::of_id(cell, IdKey::Zxy)),
            _ => return None,
        };
        Some(match target.point {
            Some(point) => Working::of_point(point, target.tile.lattice()),
            None => Working::of_id(target.tile, given_key),
        })
    }

    fn check_cell(&self, right: Cell, given: Cell) -> Verdict {
        if given == right {
            return Verdict::Right;
        }
        self.wrong(self.mistakes.get(&given.to_string()), cell_hints::hint(right, given))
    }

    fn check_number(&self, text: &str, value: f64, within: f64) -> Verdict {
        let readings = numbers(text);
        let is_near = |to: f64, margin: f64| {
            // The slack keeps an answer that is exactly `margin` off from failing by rounding.
            readings.iter().any(|reading| (reading - to).abs() <= margin * (1.0 + 1e-9))
        };
        if is_near(value, within) {
            return Verdict::Right;
        }
        let Some(&reading) = readings.first() else {
            return Verdict::Wrong("Type a number, such as 12 or -33.9.".to_owned());
        };
        let foreseen = self.mistakes.iter().find(|(mistake, _)| {
            numbers(mistake).iter().any(|&to| is_near(to, to.abs() * MISTAKE_TOLERANCE))
        });
        let hint = if is_near(-value, within) {
            hints::Hint::Fitting("The size is right, but check the sign.".to_owned())
        } else {
            hints::Hint::General(format!(
                "It is {}.",
                if reading < value { "more" } else { "less" }
            ))
        };
        self.wrong(foreseen.map(|(_, hint)| hint), hint)
    }

    /// The most particular hint: the author's for this answer, ours for this kind of mistake, the
    /// author's for any answer, ours for any answer.
    fn wrong(&self, foreseen: Option<&String>, ours: hints::Hint) -> Verdict {
        Verdict::Wrong(match (foreseen, ours) {
            (Some(hint), _) => hint.clone(),
            (None, hints::Hint::Fitting(hint)) => hint,
            (None, hints::Hint::General(hint)) => self.hint.clone().unwrap_or(hint),
        })
    }
}

/// An id without its key, and without the separators that people add or choose.
fn tidy_id(text: &str, key: IdKey) -> String {
    let text = text.rsplit([':', '=']).next().unwrap_or(text).replace('−', "-");
    let parts = text.split(|c: char| c.is_whitespace() || "/,.;'\"()_".contains(c));
    let joint = if matches!(key, IdKey::Zxy | IdKey::Tms) { "/" } else { "" };
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(joint)
}

/// The readings of a typed number, whose comma may mark decimals or thousands. A unit may follow.
fn numbers(text: &str) -> Vec<f64> {
    let text = text.rsplit('=').next().unwrap_or(text).replace(['−', '–'], "-").replace(' ', "");
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let unit = text[number.len()..].trim_start_matches('°');
    let sign = if ["W", "S"].contains(&unit.to_uppercase().as_str()) { -1.0 } else { 1.0 };
    let has_thousands = number
        .split(['.'])
        .take(1)
        .flat_map(|whole| whole.split(',').skip(1))
        .all(|group| group.len() == 3);
    [has_thousands.then(|| number.replace(',', "")), Some(number.replace(',', "."))]
        .into_iter()
        .filter_map(|reading| Some(sign * reading?.parse::<f64>().ok()?))
        .collect()
}
