//! A stream of JSON values and bare words, as the mercantile commands read it: one a line,
//! pretty-printed, or separated by RS (RFC 8142). It holds one record at a time.

use std::fmt::Display;
use std::io::{self, BufRead, Read};

use anyhow::Result;

use super::extent::Extent;
use super::geometry::{box_from_numbers, json_fault};
use super::limits::{MAX_NESTING, too_deep};
use crate::earth::Bounds;
use crate::support::bad_input::bad_input;
use crate::support::text::{self, Stream};
use crate::support::units;

/// The longest record that names a tile, with its properties.
const MAX_RECORD_BYTES: usize = 16_000_000;

/// A record that names a tile.
pub enum Record {
    /// `[x, y, z]` in plain digits.
    Indices([i64; 3]),
    /// Any other array or object. Its brackets match, but it is not checked further.
    Json(String),
    /// The rest of a line that is not JSON.
    Word(String),
}

pub struct Records<R> {
    stream: Stream<R>,
    /// The line that the stream is at, and the one on which the last record began.
    line: u64,
    record_line: u64,
    /// The quote that opened before the last record, until it closes.
    quote: Option<u8>,
}

impl<R: Read> Records<R> {
    pub fn new(source: R) -> Self {
        Self { stream: Stream::new(source), line: 1, record_line: 1, quote: None }
    }

    /// Whether the next record has yet to arrive, so that answers should be flushed now.
    pub fn would_wait(&self) -> bool {
        self.stream.buffered().iter().all(|&byte| is_gap(byte) || self.quote == Some(byte))
    }

    /// An error that names the last record's line.
    pub fn error(&self, fault: impl Display) -> anyhow::Error {
        bad_input(format!("line {}: {fault:#}", self.record_line))
    }

    #[inline]
    pub fn next_record(&mut self) -> Result<Option<Record>> {
        let Some(first) = self.start_record()? else { return Ok(None) };
        if let Some((indices, length)) = plain_indices(self.stream.buffered()) {
            self.stream.consume(length);
            return Ok(Some(Record::Indices(indices)));
        }
        if !matches!(first, b'[' | b'{') {
            let mut word = self.take_through(|byte| byte == b'\n' || byte == b'\r')?;
            word.truncate(word.trim_end().len());
            return Ok(Some(Record::Word(word)));
        }
        let (mut depth, mut is_in_string, mut is_escaped) = (0, false, false);
        let json = self.take_through(|byte| {
            match byte {
                _ if is_escaped => is_escaped = false,
                b'"' => is_in_string = !is_in_string,
                _ if is_in_string => is_escaped = byte == b'\\',
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth -= 1,
                _ => {}
            }
            depth == 0 || depth > MAX_NESTING
        })?;
        match depth {
            0 => Ok(Some(Record::Json(json))),
            1..=MAX_NESTING => Err(self.error("the JSON is cut short")),
            _ => Err(self.error(too_deep())),
        }
    }

    /// The box of the next point, box or GeoJSON object, which may be of any size. The inner
    /// `None` is an object with no coordinates.
    pub fn next_box(&mut self) -> Result<Option<Option<Bounds>>> {
        if self.start_record()?.is_none() {
            return Ok(None);
        }
        let extent = Extent::read(&mut serde_json::Deserializer::from_reader(&mut *self));
        let numbers = extent.map_err(|error| {
            self.record_line += error.line().saturating_sub(1) as u64;
            if error.is_io() { error.into() } else { self.error(json_fault(&error)) }
        })?;
        let bounds = numbers.map(|numbers| box_from_numbers(&numbers)).transpose();
        Ok(Some(bounds.map_err(|fault| self.error(fault))?))
    }

    /// Skips to the next record and returns its first byte.
    fn start_record(&mut self) -> io::Result<Option<u8>> {
        while let [byte, ref next @ ..] = *self.stream.fill_buf()? {
            // `echo "[1, 2, 3]"` in cmd.exe writes its quotes too.
            let opens = matches!((byte, next), (b'"' | b'\'', [b'[' | b'{', ..]));
            if self.quote == Some(byte) {
                self.quote = None;
            } else if opens {
                self.quote = Some(byte);
            } else if !is_gap(byte) {
                self.record_line = self.line;
                return Ok(Some(byte));
            }
            self.line += u64::from(byte == b'\n');
            self.stream.consume(1);
        }
        Ok(None)
    }

    /// The text up to and with the first byte that `is_last`, or up to the end.
    fn take_through(&mut self, mut is_last: impl FnMut(u8) -> bool) -> Result<String> {
        let mut bytes = Vec::new();
        loop {
            let buffer = self.stream.fill_buf()?;
            let last = buffer.iter().position(|&byte| is_last(byte));
            let length = last.map_or(buffer.len(), |last| last + 1);
            bytes.extend_from_slice(&buffer[..length]);
            self.stream.consume(length);
            if bytes.len() > MAX_RECORD_BYTES {
                let limit = units::bytes(MAX_RECORD_BYTES as f64);
                return Err(self.error(format!("the record is over the limit of {limit}")));
            }
            if last.is_some() || length == 0 {
                self.line += bytes.iter().filter(|&&byte| byte == b'\n').count() as u64;
                return Ok(String::from_utf8(bytes)
                    .unwrap_or_else(|error| text::decode(error.as_bytes()).into_owned()));
            }
        }
    }
}

/// One byte at a time, as serde_json asks, counting lines on the way.
impl<R: Read> Read for Records<R> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (Some(&byte), Some(slot)) = (self.stream.fill_buf()?.first(), buffer.first_mut())
        else {
            return Ok(0);
        };
        *slot = byte;
        self.line += u64::from(byte == b'\n');
        self.stream.consume(1);
        Ok(1)
    }
}

/// White space, RS, or the Ctrl-Z with which DOS programs end a file.
fn is_gap(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x1e || byte == 0x1a
}

/// Reads `[x, y, z]` and its length. Nearly every record is one, and this takes a tenth of the
/// time of a JSON parser.
#[inline]
fn plain_indices(bytes: &[u8]) -> Option<([i64; 3], usize)> {
    const MAX_DIGITS: usize = 10;
    let mut rest = bytes.strip_prefix(b"[")?;
    let mut indices = [0; 3];
    for (index, end) in indices.iter_mut().zip(b",,]") {
        rest = rest.strip_prefix(b" ").unwrap_or(rest);
        let mut length = 0;
        while length < MAX_DIGITS && rest.get(length)?.is_ascii_digit() {
            *index = *index * 10 + i64::from(rest[length] - b'0');
            length += 1;
        }
        if length == 0 || rest.get(length) != Some(end) {
            return None;
        }
        rest = &rest[length + 1..];
    }
    Some((indices, bytes.len() - rest.len()))
}
