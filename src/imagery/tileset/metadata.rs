//! What a tileset says about itself. None of it is trusted.

use serde_json::Value;

use crate::earth::Bounds;

/// Past these, metadata is cut short, since it is only there to be shown.
const MAX_FIELDS: usize = 64;
const MAX_TEXT_CHARS: usize = 300;

/// Names and values as one line of plain text each, in the tileset's order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Metadata(pub Vec<(String, String)>);

impl Metadata {
    pub fn add(&mut self, name: &str, value: &str) {
        let value = plain_text(value);
        if !value.is_empty() && self.0.len() < MAX_FIELDS {
            self.0.push((plain_text(name), value));
        }
    }

    /// Adds the fields of a JSON object, as PMTiles and a folder's `metadata.json` have.
    pub fn add_json(&mut self, json: &[u8]) -> anyhow::Result<()> {
        let (text, ..) = encoding_rs::UTF_8.decode(json);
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

/// One short line, without HTML tags, terminal escapes or changes of writing direction.
pub fn plain_text(html: &str) -> String {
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
    let text = unescape(&(text + rest));
    let is_unseen =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let words =
        text.split(|c: char| c.is_whitespace() || is_unseen(c)).filter(|word| !word.is_empty());
    let line = words.take(MAX_TEXT_CHARS).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(MAX_TEXT_CHARS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

/// Numeric entities, and the named ones that credits use.
fn unescape(text: &str) -> String {
    let character = |name: &str| match name {
        "copy" => Some('©'),
        "reg" => Some('®'),
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some(' '),
        "ndash" => Some('–'),
        "mdash" => Some('—'),
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        }),
    };
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let entity = piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest)));
        let (first, rest) = entity.unwrap_or(('&', piece));
        plain.push(first);
        plain += rest;
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_escapes_become_one_plain_line() {
        assert_eq!(
            plain_text("<a href=\"x\">&copy; A</a>, B&amp;C<br>&#x44;&#69; & F"),
            "© A, B&C DE & F"
        );
        assert_eq!(plain_text("z < 5\r\n\u{1b}[2J&#27;"), "z < 5 [2J");
        assert_eq!(plain_text(&"é".repeat(1000)).chars().count(), MAX_TEXT_CHARS + 1);
    }
}
