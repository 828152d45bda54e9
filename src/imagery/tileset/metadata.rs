//! What a tileset says about itself. None of it is trusted.

use serde_json::Value;

use crate::earth::Bounds;
use crate::support::text::{self, is_unseen};

/// Past these, metadata is cut short, since it is only there to be shown.
const MAX_FIELDS: usize = 64;
const MAX_TEXT_CHARS: usize = 300;
/// A credit is owed in full. This only keeps a mistake from filling the picture.
const MAX_CREDIT_CHARS: usize = 5000;
/// The fields that are used, and so are kept however late they come.
const USED: [&str; 7] = ["attribution", "bounds", "scheme", "format", "profile", "crs", "srs"];

/// Names and values as one line of plain text each, in the tileset's order; and the vector layers
/// that it declares.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Metadata(pub Vec<(String, String)>, pub Vec<String>);

impl Metadata {
    pub fn add(&mut self, name: &str, value: &str) {
        if let ("json" | "vector_layers", Ok(json)) = (name, serde_json::from_str::<Value>(value)) {
            let layers =
                json.get("vector_layers").unwrap_or(&json).as_array().into_iter().flatten();
            self.1 = layers.filter_map(|layer| Some(layer["id"].as_str()?.to_owned())).collect();
        }
        let used = USED.into_iter().find(|used| used.eq_ignore_ascii_case(name.trim()));
        if self.0.len() >= MAX_FIELDS && used.is_none_or(|name| self.get(name).is_some()) {
            return;
        }
        let value = plain_text(
            value,
            if used == Some("attribution") { MAX_CREDIT_CHARS } else { MAX_TEXT_CHARS },
        );
        if !value.is_empty() {
            self.0.push((used.map_or_else(|| short(name), str::to_owned), value));
        }
    }

    /// Adds the fields of a JSON object, as PMTiles and a folder's `metadata.json` have.
    pub fn add_json(&mut self, json: &[u8]) -> anyhow::Result<()> {
        let text = text::decode(json);
        for (name, value) in serde_json::from_str::<serde_json::Map<String, Value>>(&text)? {
            match value {
                Value::String(text) => self.add(&name, &text),
                Value::Null => {}
                other => self.add(&name, &other.to_string()),
            }
        }
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(field, _)| field == name).map(|(_, value)| value.as_str())
    }
}

/// Reads `west,south,east,north`, with or without brackets.
pub fn read_bounds(text: &str) -> Option<Bounds> {
    let parts = text.trim_matches(['[', ']']).split(',');
    let numbers =
        parts.map(|part| part.trim().parse().ok().filter(|number: &f64| number.is_finite()));
    let [west, south, east, north] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    Some(Bounds { west, south, east, north })
}

/// A credit as one line of plain text.
pub fn plain_credit(html: &str) -> String {
    plain_text(html, MAX_CREDIT_CHARS)
}

/// One short line of plain text.
pub fn short(html: &str) -> String {
    plain_text(html, MAX_TEXT_CHARS)
}

/// One line, without HTML tags, terminal escapes or changes of writing direction.
fn plain_text(html: &str, most_chars: usize) -> String {
    let mut text = String::new();
    let mut rest = html;
    while let Some((before, after)) = rest.split_once('<') {
        text += before;
        let is_tag = after.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/' || c == '!');
        if !is_tag {
            text.push('<');
            rest = after;
            continue;
        }
        let (tag, after_tag) = after.split_once('>').unwrap_or((after, ""));
        if ["br", "/p", "/div", "/li"].iter().any(|breaking| tag.starts_with(breaking)) {
            text.push(' ');
        }
        rest = after_tag;
    }
    text += rest;
    let text = html_escape::decode_html_entities(&text);
    let text = without_references(&text);
    let words =
        text.split(|c: char| c.is_whitespace() || is_unseen(c)).filter(|word| !word.is_empty());
    let line = words.take(most_chars).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(most_chars) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

/// Drops the numeric references that are left, which are those of control characters.
fn without_references(text: &str) -> String {
    let mut pieces = text.split("&#");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_number = |name: &str| {
            name.trim_start_matches('x').bytes().all(|digit| digit.is_ascii_hexdigit())
        };
        plain.extend(
            piece
                .split_once(';')
                .filter(|(name, _)| is_number(name))
                .map_or(["&#", piece], |(_, rest)| [" ", rest]),
        );
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_escapes_become_one_plain_line() {
        assert_eq!(
            short("<a href=\"x\">&copy; A</a>, B&amp;C<br>&#x44;&#69; & F"),
            "© A, B&C DE & F"
        );
        assert_eq!(short("G&eacute;o &middot; &Aring;"), "Géo · Å");
        assert_eq!(short("z < 5\r\n\u{1b}[2J&#27;"), "z < 5 [2J");
        assert_eq!(short(&"é".repeat(1000)).chars().count(), MAX_TEXT_CHARS + 1);
    }
}
