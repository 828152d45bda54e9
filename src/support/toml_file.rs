//! Reads hand-written TOML, with errors of one line that say where and what to write instead.

use anyhow::Result;
use serde::de::DeserializeOwned;
use toml::de::{DeTable, Deserializer};

use super::bad_input::bad_input;
use super::{fence, text, units};

/// The largest file. A scene is a few hundred bytes, and a lesson a few thousand.
pub const MAX_BYTES: usize = 1_000_000;
/// How alike a key must be to a known one, from 0 to 1, to count as a misspelling of it.
const MIN_LIKENESS: f64 = 0.7;

/// The text of a file's bytes, in whichever encoding it was saved.
pub fn decode(bytes: &[u8]) -> Result<String> {
    check_size(bytes.len())?;
    // This text is shown to people, so a wrong guess at its encoding would not go unnoticed.
    if let Some(offset) = text::first_doubt(bytes) {
        let line = memchr::memchr_iter(b'\n', &bytes[..offset]).count() + 1;
        return Err(bad_input(format!(
            "line {line}: its encoding is unclear: save the file as UTF-8"
        )));
    }
    Ok(text::with_line_feeds(text::decode(bytes)).into_owned())
}

/// Reads a document whose `version` key is from 1 to `newest_version`. `T` does not see that key,
/// and should deny unknown fields.
pub fn parse<T: DeserializeOwned>(text: &str, newest_version: u32) -> Result<T> {
    check_size(text.len())?;
    let text = &*fence::blank_outside(text);
    let mut table = DeTable::parse(text).map_err(|error| explain(text, &error))?;
    let Some(version) = table.get_mut().remove("version") else {
        return Err(bad_input(format!(
            "it has no version: start it with version = {newest_version}"
        )));
    };
    let (line, written) = (line_at(text, version.span().start), &text[version.span()]);
    check_version(written, newest_version)
        .map_err(|fault| bad_input(format!("line {line}: {fault}")))?;
    T::deserialize(Deserializer::from(table)).map_err(|error| explain(text, &error))
}

/// Says what is wrong with a version as it is written, unless it is from 1 to `newest`.
pub fn check_version(written: &str, newest: u32) -> Result<(), String> {
    match written.trim_matches(['"', '\'']).parse::<u64>() {
        Ok(version) if version > newest.into() => Err(format!(
            "version {version} is newer than this program, which reads up to version {newest}: \
             update tileglobe"
        )),
        Ok(1..) => Ok(()),
        _ => Err(format!("{written:?} is not a version: write version = {newest}")),
    }
}

/// The line, counted from 1, that holds a byte of the text.
pub fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// The line of a key that stands outside every table.
pub fn line_of_key(text: &str, key: &str) -> Option<usize> {
    let text = &*fence::blank_outside(text);
    Some(line_at(text, DeTable::parse(text).ok()?.get_ref().get(key)?.span().start))
}

fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_BYTES {
        return Err(bad_input(format!(
            "it is over the limit of {}",
            units::bytes(MAX_BYTES as f64)
        )));
    }
    Ok(())
}

fn explain(text: &str, error: &toml::de::Error) -> anyhow::Error {
    let message =
        misspelling(error.message()).unwrap_or_else(|| error.message().replace('\n', " "));
    match error.span() {
        Some(span) => bad_input(format!("line {}: {message}", line_at(text, span.start))),
        None => bad_input(message),
    }
}

/// Rewrites serde's "unknown field `a`, expected one of `b`, `c`", the only place where it tells
/// which keys a table has.
pub fn misspelling(message: &str) -> Option<String> {
    let (key, expected) = message.strip_prefix("unknown field `")?.rsplit_once("`, expected")?;
    let known: Vec<&str> = expected.split('`').skip(1).step_by(2).collect();
    let likeness = |name: &str| strsim::jaro_winkler(name, &key.to_lowercase());
    let nearest = known.iter().max_by(|one, other| likeness(one).total_cmp(&likeness(other)))?;
    Some(if likeness(nearest) >= MIN_LIKENESS {
        format!("unknown key {key:?}: did you mean {nearest:?}?")
    } else {
        format!("unknown key {key:?}: choose from {}", known.join(", "))
    })
}
