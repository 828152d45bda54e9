//! The steps of a worked calculation, for any display.

const LABEL_CHARS: usize = 6;
const CELL_CHARS: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct WorkingStep {
    pub title: &'static str,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Line {
    /// Arithmetic, for a fixed-width font.
    Sum(InkedText),
    /// A sentence on what is done.
    Note(String),
    /// The edge rule that decides this input.
    Rule(String),
    Bits(BitTable),
}

/// Text in one colour.
#[derive(Clone, Debug, PartialEq)]
pub struct InkedText {
    pub ink: Ink,
    pub text: String,
}

/// What a piece of text stands for. Each display picks its own colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Plain,
    X,
    Y,
    Answer,
}

/// Labelled rows of cells, each two characters wide.
#[derive(Clone, Debug, PartialEq)]
pub struct BitTable {
    pub rows: Vec<(&'static str, Vec<[InkedText; 2]>)>,
}

impl WorkingStep {
    pub fn new(title: &'static str) -> Self {
        Self { title, lines: Vec::new() }
    }

    pub fn with(mut self, lines: impl IntoIterator<Item = Line>) -> Self {
        self.lines.extend(lines);
        self
    }

    pub fn sum(self, ink: Ink, text: String) -> Self {
        self.with([Line::Sum(InkedText { ink, text })])
    }

    pub fn note(self, text: impl Into<String>) -> Self {
        self.with([Line::Note(text.into())])
    }
}

impl BitTable {
    /// Lines of at most `max_chars`, for a fixed-width font. A table that is too wide goes on
    /// below, after an empty line.
    pub fn lines(&self, max_chars: usize) -> Vec<Vec<InkedText>> {
        let columns = self.rows[0].1.len();
        let fitting = (max_chars.saturating_sub(LABEL_CHARS) / CELL_CHARS).max(1);
        let per_block = columns.div_ceil(columns.div_ceil(fitting).max(1)).max(1);
        let mut lines = Vec::new();
        for start in (0..columns).step_by(per_block) {
            if start > 0 {
                lines.push(Vec::new());
            }
            for (label, cells) in &self.rows {
                let mut line = vec![plain(&format!("{label:LABEL_CHARS$}"))];
                for cell in cells.iter().skip(start).take(per_block) {
                    line.push(plain(" "));
                    line.extend_from_slice(cell);
                }
                lines.push(line);
            }
        }
        lines
    }
}

fn plain(text: &str) -> InkedText {
    InkedText { ink: Ink::Plain, text: text.to_owned() }
}

/// A row of a [`BitTable`], with a digit in each cell.
pub fn cells(digits: &str, ink: Ink) -> Vec<[InkedText; 2]> {
    digits.chars().map(|digit| [plain(" "), InkedText { ink, text: digit.to_string() }]).collect()
}

/// A number rounded to `decimals`, without trailing zeros.
pub fn rounded(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".to_owned(),
        trimmed => trimmed.to_owned(),
    }
}

/// `value` in binary, in exactly `bits` digits.
pub fn binary(value: impl Into<u64>, bits: u8) -> String {
    let value = value.into();
    (0..bits).rev().map(|bit| if value >> bit & 1 == 1 { '1' } else { '0' }).collect()
}
