//! JSON exactly as Python's `json.dumps(value, sort_keys=True)` writes it.

use std::collections::BTreeMap;
use std::io::Write;

use serde_json::value::RawValue;

/// A value to write.
pub enum Json {
    /// Written as it is.
    Verbatim(Vec<u8>),
    Array(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

impl Json {
    pub fn object<const N: usize>(members: [(&str, Self); N]) -> Self {
        Self::Object(members.map(|(key, value)| (key.to_owned(), value)).into())
    }

    pub fn string(text: &str) -> Self {
        let mut bytes = Vec::new();
        push_string(text, &mut bytes);
        Self::Verbatim(bytes)
    }

    pub fn float(number: f64) -> Self {
        let mut bytes = Vec::new();
        push_float(number, &mut bytes);
        Self::Verbatim(bytes)
    }

    /// Reads a value whose nesting is known to be limited. Whole numbers keep all their digits.
    pub fn read(raw: &RawValue) -> serde_json::Result<Self> {
        let text = raw.get();
        Ok(match text.as_bytes() {
            [b'{', ..] => {
                let members: BTreeMap<String, &RawValue> = serde_json::from_str(text)?;
                let read = |(key, value)| Ok((key, Self::read(value)?));
                Self::Object(members.into_iter().map(read).collect::<serde_json::Result<_>>()?)
            }
            [b'[', ..] => {
                let items: Vec<&RawValue> = serde_json::from_str(text)?;
                Self::Array(items.into_iter().map(Self::read).collect::<Result<_, _>>()?)
            }
            [b'"', ..] => Self::string(&serde_json::from_str::<String>(text)?),
            b"-0" => Self::Verbatim(b"0".into()),
            [b'-' | b'0'..=b'9', ..] if text.contains(['.', 'e', 'E']) => {
                Self::float(serde_json::from_str(text)?)
            }
            bytes => Self::Verbatim(bytes.into()),
        })
    }
}

/// The `indent` and `separators` of `json.dumps`.
#[derive(Clone, Copy)]
pub struct Style {
    pub indent: Option<usize>,
    pub is_compact: bool,
}

impl Style {
    /// Appends a value that lies `depth` brackets deep.
    pub fn push(self, value: &Json, depth: usize, out: &mut Vec<u8>) {
        let (brackets, items): (_, Vec<(Option<&String>, &Json)>) = match value {
            Json::Verbatim(bytes) => return out.extend_from_slice(bytes),
            Json::Array(items) => (b"[]", items.iter().map(|item| (None, item)).collect()),
            Json::Object(members) => {
                (b"{}", members.iter().map(|(key, value)| (Some(key), value)).collect())
            }
        };
        out.push(brackets[0]);
        for (index, (key, item)) in items.iter().enumerate() {
            if index == 0 {
                self.push_break(depth + 1, out);
            } else {
                self.push_comma(depth + 1, out);
            }
            if let Some(key) = key {
                push_string(key, out);
                out.extend_from_slice(if self.is_compact { b":" } else { b": " });
            }
            self.push(item, depth + 1, out);
        }
        if !items.is_empty() {
            self.push_break(depth, out);
        }
        out.push(brackets[1]);
    }

    /// Appends what goes between two items that lie `depth` brackets deep.
    pub fn push_comma(self, depth: usize, out: &mut Vec<u8>) {
        out.extend_from_slice(if self.is_compact || self.indent.is_some() { b"," } else { b", " });
        self.push_break(depth, out);
    }

    fn push_break(self, depth: usize, out: &mut Vec<u8>) {
        if let Some(indent) = self.indent {
            out.push(b'\n');
            out.resize(out.len() + indent * depth, b' ');
        }
    }
}

/// Appends a finite float as Python's `repr` does: the shortest digits, and outside 1e-4 to 1e16
/// an exponent with a sign and at least two digits.
pub fn push_float(number: f64, out: &mut Vec<u8>) {
    if number == 0.0 || (1e-4..1e16).contains(&number.abs()) {
        return out.extend_from_slice(zmij::Buffer::new().format_finite(number).as_bytes());
    }
    let text = format!("{number:e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let _ = write!(out, "{digits}e{:+03}", exponent.parse::<i32>().unwrap_or_default());
}

fn push_string(text: &str, out: &mut Vec<u8>) {
    // serde_json escapes what JSON must; Python also escapes all that is not ASCII.
    for character in serde_json::Value::from(text).to_string().chars() {
        if character <= '~' {
            out.push(character as u8);
        } else {
            for unit in character.encode_utf16(&mut [0; 2]) {
                let _ = write!(out, "\\u{unit:04x}");
            }
        }
    }
}
