//! The tile and the numbers in a line of a log.

use crate::input::query;
use crate::support::text::offset_in;
use crate::tiling::{Scheme, Tile};

const METHODS: [&str; 2] = ["GET ", "HEAD "];
/// Members of a JSON log entry that hold what was asked for.
const PATH_KEYS: [&str; 9] = [
    "\"request_uri\"",
    "\"uri\"",
    "\"path\"",
    "\"url\"",
    "\"RequestPath\"",
    "\"request\"",
    "\"requestUrl\"",
    "\"ClientRequestURI\"",
    "\"cs-uri-stem\"",
];
/// The numbers after the request, in the common and combined formats.
const COMMON_FIELDS: [&str; 2] = ["status", "bytes"];
/// With a key of its own in each request, there would be no end of them.
const MOST_FORMS: usize = 32;

/// The forms of path that a log has had so far. The query parser knows every service's order of
/// numbers, but is slow, so it is asked once for each form.
#[derive(Default)]
pub struct PathForms(Vec<PathForm>);

struct PathForm {
    before: String,
    after: String,
    /// The scheme of its tiles, if the numbers between are plainly z, x and y.
    scheme: Option<Scheme>,
}

impl PathForms {
    /// As [`tile_in`]. `scheme` must be the same each time.
    pub fn tile_in(&mut self, line: &str, scheme: Scheme) -> Option<Tile> {
        let Some(path) = request(line) else { return tile_in(line, scheme) };
        self.tile_by_form(path, scheme).or_else(|| query::tile(path, scheme).ok())
    }

    fn tile_by_form(&mut self, path: &str, scheme: Scheme) -> Option<Tile> {
        let mut parts = path.split('?').next()?.rsplitn(4, '/');
        let [file, x, z, before] = [parts.next()?, parts.next()?, parts.next()?, parts.next()?];
        let y = &file[..file.bytes().take_while(u8::is_ascii_digit).count()];
        // These may be a tile's size, after its numbers.
        if y == "256" || y == "512" {
            return None;
        }
        let after = &path[offset_in(path, y) + y.len()..];
        let (z, x, y) = (z.parse().ok()?, x.parse().ok()?, y.parse().ok()?);
        let known = self.0.iter().position(|form| form.before == before && form.after == after);
        if known.is_none() && self.0.len() < MOST_FORMS {
            let tried = query::tile(&format!("{before}/14/1001/2002{after}"), scheme).ok();
            let plain = tried.filter(|tile| (tile.z(), tile.x(), tile.y()) == (14, 1001, 2002));
            let (before, after) = (before.to_owned(), after.to_owned());
            self.0.push(PathForm { before, after, scheme: plain.map(Tile::scheme) });
        }
        Tile::new(self.0[known?].scheme?, z, x, y).ok()
    }
}

/// Whether a line is a web server's record of a request.
pub fn is_entry(line: &str) -> bool {
    let is_geojson = || {
        line.contains("\"geometry\"")
            || line.contains("\"coordinates\"")
            || line.contains("\"features\"")
    };
    line.len() < query::MAX_QUERY_BYTES
        && (line.contains(" HTTP/") || request(line).is_some() || common_request(line).is_some())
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
    let line = common_request(line).map_or(line, |(request, _)| request);
    let words = line.split(|c: char| c.is_whitespace() || "\"',;|()<>".contains(c));
    let is_referrer = |word: &str| word.contains("eferer") || word.contains("eferrer");
    let mut follows_referrer = false;
    let words = words.filter(|word| word.contains(char::is_alphanumeric)).filter(|word| {
        !std::mem::replace(&mut follows_referrer, is_referrer(word) && !word.contains('/'))
            && !is_referrer(word)
    });
    let mut tiles = words.filter_map(|word| tile_in_word(word, scheme));
    match tiles.next() {
        Some(first) => tiles.all(|other| other == first).then_some(first),
        None if line.contains("x=") && !is_referrer(line) => query::tile(line, scheme).ok(),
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

/// In the common or combined format: the request, even one that is noise, and what follows it.
fn common_request(line: &str) -> Option<(&str, &str)> {
    let (before, rest) = line.split_once("] \"")?;
    let time = before.rsplit_once('[')?.1.as_bytes();
    matches!(time, [_, _, b'/', b'A'..=b'Z', _, _, b'/', ..]).then(|| rest.split_once("\" "))?
}

/// The names of an entry's numbers.
pub fn numeric_fields(line: &str) -> Vec<String> {
    if !line.starts_with('{') {
        let names = COMMON_FIELDS.iter().filter(|name| !field(line, name).is_empty());
        return names.map(|&name| name.to_owned()).collect();
    }
    let members: serde_json::Map<_, _> = serde_json::from_str(line).unwrap_or_default();
    let is_name = |name: &String| name.chars().all(|c| c.is_alphabetic() || "_-".contains(c));
    let is_number = |name: &String| field(line, name).parse::<f64>().is_ok();
    members.into_iter().map(|(name, _)| name).filter(is_name).filter(is_number).collect()
}

/// The text of one of an entry's numbers, which is empty if it has none of that name.
pub fn field<'a>(line: &'a str, name: &str) -> &'a str {
    let in_json = || {
        let value = line.match_indices(name).find_map(|(at, _)| {
            let after = line[at + name.len()..].strip_prefix('"')?.trim_start().strip_prefix(':');
            after.filter(|_| line[..at].ends_with('"'))
        })?;
        let value = value.trim_start();
        value.strip_prefix('"').unwrap_or(value).split(['"', ',', '}']).next().map(str::trim)
    };
    let in_common = || {
        let index = COMMON_FIELDS.iter().position(|&known| known == name)?;
        common_request(line)?.1.split_whitespace().nth(index)
    };
    if line.starts_with('{') { in_json() } else { in_common() }.unwrap_or_default()
}
