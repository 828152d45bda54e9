//! Says where in a file a reader is: at a line of its text, or at a numbered feature.

use crate::support::text::offset_in;

/// On a line longer than this, a message gives the column too.
const LONG_LINE_BYTES: usize = 200;

pub struct Whereabouts<'a> {
    text: &'a str,
    spot: Spot,
    /// What the lines of the text are to the user.
    pub line_name: &'static str,
    /// The lines above the text, if it is a part of a file.
    pub lines_before: usize,
    /// How far lines have been counted, so that counting goes on from there.
    counted: Counted,
}

#[derive(Clone, Copy)]
enum Spot {
    Nowhere,
    Offset(usize),
    Item(&'static str, i64),
}

#[derive(Clone, Copy, Default)]
struct Counted {
    offset: usize,
    line_feeds: usize,
    line_start: usize,
}

impl<'a> Whereabouts<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            spot: Spot::Nowhere,
            line_name: "line",
            lines_before: 0,
            counted: Counted::default(),
        }
    }

    /// Moves to the start of a slice of the text.
    pub fn slice(&mut self, slice: &str) {
        self.spot = Spot::Offset(offset_in(self.text, slice));
    }

    /// Moves to something that has a number, such as a record.
    pub fn item(&mut self, name: &'static str, number: i64) {
        self.spot = Spot::Item(name, number);
    }

    /// The start of a message, such as `line 3: `.
    pub fn prefix(&mut self) -> String {
        match self.spot {
            Spot::Nowhere => String::new(),
            Spot::Item(name, number) => format!("{name} {number}: "),
            Spot::Offset(offset) => {
                self.count_to(offset.min(self.text.len()));
                let Counted { offset, line_feeds, line_start } = self.counted;
                match (self.line_name, self.lines_before + line_feeds + 1, offset - line_start) {
                    (name, line, column) if column > LONG_LINE_BYTES => {
                        format!("{name} {line}, column {}: ", column + 1)
                    }
                    (name, line, _) => format!("{name} {line}: "),
                }
            }
        }
    }

    fn count_to(&mut self, offset: usize) {
        let (bytes, counted) = (self.text.as_bytes(), &mut self.counted);
        if offset < counted.line_start {
            counted.line_feeds -=
                memchr::memchr_iter(b'\n', &bytes[offset..counted.offset]).count();
            counted.line_start = memchr::memrchr(b'\n', &bytes[..offset]).map_or(0, |at| at + 1);
        } else if offset > counted.offset {
            for at in memchr::memchr_iter(b'\n', &bytes[counted.offset..offset]) {
                counted.line_feeds += 1;
                counted.line_start = counted.offset + at + 1;
            }
        }
        counted.offset = offset;
    }
}
