//! JSON itself: one value at a time, and errors that say where.

use serde::Deserialize;

use crate::input::limits::{MAX_NESTING, too_deep};
use crate::input::table::Remark;

/// The value at the start of a text, and its length.
pub fn first_value<'a, T: Deserialize<'a>>(json: &'a str) -> Result<(T, usize), Remark<'a>> {
    let mut values = serde_json::Deserializer::from_str(json).into_iter();
    match values.next() {
        Some(Ok(value)) => Ok((value, values.byte_offset())),
        Some(Err(error)) => {
            let lines_before = json.split_inclusive('\n').take(error.line().saturating_sub(1));
            let offset =
                lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            let (before, at) = json.split_at(json.floor_char_boundary(offset));
            Err(Remark::new(at, if is_too_deep(before) { too_deep() } else { json_fault(&error) }))
        }
        None => Err(Remark::new(json, "the JSON is cut short")),
    }
}

/// What is wrong with some JSON, without the place that serde_json adds.
pub fn json_fault(error: &serde_json::Error) -> String {
    let message = error.to_string();
    match message.rsplit_once(" at line ").map_or(&*message, |(fault, _)| fault) {
        "recursion limit exceeded" => too_deep(),
        _ if error.is_eof() => "the JSON is cut short".to_owned(),
        fault if error.is_syntax() => format!("this is not valid JSON: {fault}"),
        fault => fault.replace("expected f64", "expected a number").chars().take(300).collect(),
    }
}

/// Walks through a valid array, whose reader says how long each item was.
pub struct Items<'a>(&'a str);

impl<'a> Items<'a> {
    pub fn of(list: &'a str) -> Result<Self, Remark<'a>> {
        list.strip_prefix('[')
            .map(Self)
            .ok_or_else(|| Remark::new(list, "expected an array of GeoJSON objects"))
    }

    /// The text from the next item on.
    pub fn peek(&mut self) -> Option<&'a str> {
        self.0 = self.0.trim_start_matches([' ', '\t', '\r', '\n', ',']);
        Some(self.0).filter(|rest| !rest.starts_with(']') && !rest.is_empty())
    }

    pub fn skip(&mut self, length: usize) {
        self.0 = &self.0[length..];
    }
}

/// The text from each array that starts with a number.
pub fn positions(json: &str) -> impl Iterator<Item = &str> {
    let arrays = memchr::memchr_iter(b'[', json.as_bytes()).map(|at| &json[at..]);
    arrays.filter(|array| {
        matches!(array.as_bytes()[1..].trim_ascii_start(), [b'-' | b'0'..=b'9', ..])
    })
}

/// The text with `null` for the `NaN` and `Infinity` that Python writes, if it has any.
pub fn without_nan(json: &str) -> Option<String> {
    const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    if !WORDS[..2]
        .iter()
        .any(|word| memchr::memmem::find(json.as_bytes(), word.as_bytes()).is_some())
    {
        return None;
    }
    let (mut mended, mut copied) = (String::new(), 0);
    for (at, _) in outside_strings(json).filter(|(_, byte)| b"NI-".contains(byte)) {
        if let Some(word) = WORDS.iter().find(|word| at >= copied && json[at..].starts_with(**word))
        {
            mended.extend([&json[copied..at], "null"]);
            copied = at + word.len();
        }
    }
    (copied > 0).then(|| mended + &json[copied..])
}

fn is_too_deep(json: &str) -> bool {
    let mut depth = 0_usize;
    outside_strings(json).any(|(_, byte)| {
        depth = (depth + usize::from(b"[{".contains(&byte)))
            .saturating_sub(b"]}".contains(&byte).into());
        depth > MAX_NESTING
    })
}

fn outside_strings(json: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut is_in_string, mut is_escaped) = (false, false);
    json.bytes().enumerate().filter(move |&(_, byte)| {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'"' => is_in_string = !is_in_string,
            _ => is_escaped = is_in_string && byte == b'\\',
        }
        !is_in_string
    })
}
