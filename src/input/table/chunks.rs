//! Cuts a stream of rows into pieces that threads can read apart from each other.

use std::io::{self, Read};

use memchr::{memchr, memchr_iter, memrchr};

use super::rows::{WHOLE_LINES, is_comment};

/// Small enough that a piece, and what is read from it, stay in a core's cache.
const CHUNK_BYTES: usize = 1 << 18;
pub const MAX_ROW_BYTES: usize = 32_000_000;

/// Whole rows.
pub struct Chunk {
    pub bytes: Vec<u8>,
    pub lines_before: usize,
    pub is_last: bool,
}

pub enum ChunkFault {
    Unreadable(io::Error),
    /// The row at this line is over [`MAX_ROW_BYTES`].
    LongRow(usize),
}

pub struct Chunks<R> {
    /// `None` after its end.
    source: Option<R>,
    delimiter: u8,
    /// The start of a row whose end has not been read.
    carried: Vec<u8>,
    lines: usize,
}

impl<R: Read> Chunks<R> {
    /// `source` starts at a row, below so many lines.
    pub fn new(source: R, delimiter: u8, lines_before: usize) -> Self {
        Self { source: Some(source), delimiter, carried: Vec::new(), lines: lines_before }
    }

    fn read(&mut self, mut source: R) -> Result<Chunk, ChunkFault> {
        let (mut bytes, lines_before) = (std::mem::take(&mut self.carried), self.lines);
        loop {
            let wanted = CHUNK_BYTES.max(bytes.len());
            bytes.reserve_exact(wanted);
            let count = (&mut source).take(wanted as u64).read_to_end(&mut bytes);
            if count.map_err(ChunkFault::Unreadable)? < wanted {
                return Ok(Chunk { bytes, lines_before, is_last: true });
            }
            match end_of_rows(&bytes, self.delimiter) {
                0 if bytes.len() > MAX_ROW_BYTES => {
                    return Err(ChunkFault::LongRow(self.lines + 1));
                }
                0 => {}
                end => {
                    (self.source, self.carried) = (Some(source), bytes.split_off(end));
                    self.lines += memchr_iter(b'\n', &bytes).count();
                    return Ok(Chunk { bytes, lines_before, is_last: false });
                }
            }
        }
    }
}

impl<R: Read> Iterator for Chunks<R> {
    type Item = Result<Chunk, ChunkFault>;

    fn next(&mut self) -> Option<Self::Item> {
        self.source.take().map(|source| self.read(source))
    }
}

/// The end of the last line feed that is not within a quoted cell, or 0.
fn end_of_rows(bytes: &[u8], delimiter: u8) -> usize {
    let next_quote = |from: usize| Some(from + memchr(b'"', &bytes[from..])?);
    let (mut end, mut at) = (0, 0);
    loop {
        let quote = if delimiter == WHOLE_LINES { None } else { next_quote(at) };
        if let Some(line_feed) = memrchr(b'\n', &bytes[at..quote.unwrap_or(bytes.len())]) {
            end = at + line_feed + 1;
        }
        let Some(quote) = quote else { return end };
        at = quote + 1;
        // Elsewhere in a cell, it stands for inches or seconds.
        let starts_cell = quote == end || [delimiter, b'\r'].contains(&bytes[quote - 1]);
        let is_in_comment = b" #".contains(&bytes[end])
            && is_comment(&String::from_utf8_lossy(&bytes[end..quote.min(end + 64)]));
        let mut is_open = starts_cell && !is_in_comment;
        while is_open {
            let Some(closing) = next_quote(at) else { return end };
            is_open = bytes.get(closing + 1) == Some(&b'"');
            at = closing + 1 + usize::from(is_open);
        }
    }
}
