//! The tile in a line of a log.

use crate::input::query;
use crate::tiling::{Scheme, Tile};

const METHODS: [&str; 2] = ["GET ", "HEAD "];
/// Members of a JSON log entry that hold what was asked for.
const PATH_KEYS: [&str; 5] =
    ["\"request_uri\"", "\"uri\"", "\"path\"", "\"url\"", "\"RequestPath\""];

/// Whether a line is a web server's record of a request.
pub fn is_entry(line: &str) -> bool {
    let is_geojson = || {
        line.contains("\"geometry\"")
            || line.contains("\"coordinates\"")
            || line.contains("\"features\"")
    };
    line.len() < query::MAX_QUERY_BYTES
        && (line.contains(" HTTP/") || request(line).is_some())
        && !is_geojson()
}

/// The tile that was requested, or else the only one that the line names.
pub fn tile_in(line: &str, scheme: Scheme) -> Option<Tile> {
    if let Some(path) = request(line) {
        return query::tile(path, scheme).ok();
    }
    // In any other request, a tile could only be the referrer.
    if line.contains(" HTTP/") {
        return None;
    }
    let words = line.split(|c: char| c.is_whitespace() || "\"',;|()<>".contains(c));
    let mut tiles = words.filter_map(|word| tile_in_word(word, scheme));
    match tiles.next() {
        Some(first) => tiles.all(|other| other == first).then_some(first),
        None if line.contains("x=") => query::tile(line, scheme).ok(),
        None => None,
    }
}

/// The tile that a word names beyond doubt. Digits alone may be a count, and `12/03/2024` a date.
pub fn tile_in_word(word: &str, scheme: Scheme) -> Option<Tile> {
    let word = word.trim_matches(['[', ']']).trim_end_matches([':', '.']);
    if !word.contains(['/', '\\', ':']) || is_date(word) {
        return None;
    }
    query::tile(word, scheme).ok()
}

fn is_date(word: &str) -> bool {
    let mut parts = word.splitn(3, '/').map(|part| part.parse::<u32>().ok());
    let Some([one, other, year]) = (|| Some([parts.next()??, parts.next()??, parts.next()??]))()
    else {
        return false;
    };
    let is_day = (1..=12).contains(&one.min(other)) && one.max(other) <= 31;
    let has_two_digits_each = word.len() == "12/03/24".len() && year < 100;
    is_day && ((1900..2100).contains(&year) || has_two_digits_each)
}

/// The path or URL that a line says was asked for.
fn request(line: &str) -> Option<&str> {
    let after = |mark: &&str| Some(line.split_once(mark)?.1.trim_start_matches([' ', ':', '"']));
    let keys = PATH_KEYS.iter().filter(|_| line.starts_with('{'));
    let mut paths = METHODS.iter().chain(keys).filter_map(after);
    let path = paths.find(|path| path.starts_with(['/', '\\']) || path.starts_with("http"))?;
    path.split([' ', '"']).next()
}
