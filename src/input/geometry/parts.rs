//! Reads a long table or log a part at a time, on several threads, so that it need not fit in memory.

use std::io::{self, Cursor, Read};

use anyhow::Result;

use super::collector::{Collector, Doubts};
use super::{Options, Reading, Source, archive, foreign, layers, shapefile, text_file};
use crate::input::table::{Chunk, ChunkFault, Chunks, MAX_ROW_BYTES, Rows, Table};
use crate::input::values::Wanted;
use crate::input::{limits, sqlite};
use crate::platform::files::InputFile;
use crate::platform::threads;
use crate::support::bad_input::bad_input;
use crate::support::compression::Compression;
use crate::support::{text, units};

/// How much of a table shows what its columns mean. A shorter one is read whole.
const HEAD_BYTES: usize = 1 << 20;
/// A tally's memory must not grow with the bad rows.
const MOST_TALLY_WARNINGS: usize = 1000;

type Stream<'a> = Box<dyn Read + Send + 'a>;

/// Is told of each so many bytes that are read, and says whether to go on.
pub type Watch<'a> = &'a (dyn Fn(u64) -> bool + Sync);

pub enum Input {
    File(InputFile),
    /// With its name in messages.
    Stream(&'static str, Stream<'static>),
}

impl Input {
    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Self::File(file) => file.path().display().to_string(),
            Self::Stream(name, _) => (*name).to_owned(),
        }
    }

    /// Zero if it is not known.
    fn size_bytes(&self) -> u64 {
        if let Self::File(file) = self { file.size_bytes() } else { 0 }
    }
}

/// Hands what an input holds to `digest`, in parts and on any thread, and its results to `merge`,
/// in order. What is returned is the last part, with the warnings and the summary of them all.
///
/// Tables are read in parts if they are to be tallied, or hold only points. The rest is one part.
pub fn read_in_parts<T>(
    input: Input,
    options: &Options,
    watch: Watch,
    digest: impl Fn(&mut Reading) -> T + Sync,
    mut merge: impl FnMut(T) -> Result<()> + Send,
) -> Result<Reading> {
    let size_bytes = input.size_bytes();
    let mut read = |stream: Stream, source: Source| {
        let mut raw = Watched { source: stream, watch };
        let (start, head) = peek(&mut raw);
        let raw = Cursor::new(start).chain(raw);
        let head_text = head.as_ref().filter(|head| !head.is_whole).map(Head::text);
        let table = head_text.as_deref().filter(|text| text_file::starts_table(text)).map(|text| {
            let mut collector = Collector::new(text, source.options);
            let table =
                Table::open(text, source.options).map_err(|fault| collector.refuse(fault))?;
            table.notes.iter().for_each(|note| collector.note(note));
            Ok((table, collector.into_part().1, text))
        });
        let is_tallying = source.options.values.is_some();
        let table = table.filter(|table: &Result<(Table, _, _)>| {
            is_tallying || table.as_ref().is_ok_and(|(table, ..)| table.has_only_points())
        });
        let Some(((table, doubts, text), head)) = table.transpose()?.zip(head.as_ref()) else {
            limits::check_bytes("is", size_bytes).map_err(bad_input)?;
            return super::read_bytes(&super::read_all(raw)?, source);
        };
        let lines_above = text[..text::offset_in(text, table.rows.body)].matches('\n').count();
        let body =
            head.body(Box::new(raw), lines_above).map_err(|error| head.unreadable(&error))?;
        let chunks = Chunks::new(body, table.rows.delimiter, lines_above);
        let chunks = chunks.map(|chunk| chunk.map_err(|fault| head.refusal(fault)));
        read_chunks(chunks, &table, doubts, source.options, &digest, &mut merge)
    };
    let has_companions =
        |start: &[u8]| start.starts_with(sqlite::MAGIC) || start.starts_with(shapefile::MAGIC);
    let mut last = match input {
        Input::File(file) if has_companions(file.start()) => super::read_file(file, options),
        Input::File(file) => super::named(&file.path().display().to_string(), options, |source| {
            let options = super::options_for(file.path(), options)?;
            read(Box::new(file.into_reader()), Source { options: &options, ..source })
        }),
        Input::Stream(name, stream) => super::named(name, options, |source| read(stream, source)),
    }?;
    merge(digest(&mut last))?;
    Ok(last)
}

/// Whether a file is a log, or a table of ids with numbers. If so, and it has several columns of
/// them, the first.
pub fn has_values(file: &InputFile, options: &Options) -> Option<Option<String>> {
    let again = file.is_regular().then(|| InputFile::open(file.path()).ok()).flatten();
    let mut raw: Stream = match again {
        Some(again) => Box::new(again.into_reader()),
        None => Box::new(file.start()),
    };
    let text = peek(&mut raw).1?.text();
    let values = Some(Wanted { prefers_ids: true, ..Wanted::default() });
    let options = Options { values, ..options.clone() };
    let table = text_file::starts_table(&text).then(|| Table::open(&text, &options).ok())??;
    let summary = &table.summary;
    if summary.is_log || summary.column.is_some() {
        return Some(None);
    }
    summary.choices.first().filter(|_| table.lists_ids()).cloned().map(Some)
}

/// What is returned has the points at 0, 0, which only the whole input can judge.
fn read_chunks<T>(
    chunks: impl Iterator<Item = Result<Chunk>> + Send,
    table: &Table,
    mut doubts: Doubts,
    options: &Options,
    digest: &(impl Fn(&mut Reading) -> T + Sync),
    merge: &mut (impl FnMut(T) -> Result<()> + Send),
) -> Result<Reading> {
    let most_warnings = if options.values.is_some() { MOST_TALLY_WARNINGS } else { usize::MAX };
    let read = |chunk: Result<Chunk>| {
        let Chunk { bytes, lines_before, is_last } = chunk?;
        let text = text::decode(&bytes);
        // DOS programs end a file with Ctrl-Z.
        let body = text.trim_end_matches(['\u{1a}', '\0']);
        let mut collector = Collector::new(body, options);
        collector.at.lines_before = lines_before;
        let rows =
            Rows { body, delimiter: table.rows.delimiter, header: table.rows.header.clone() };
        text_file::read_rows(&mut collector, table, &rows, is_last)?;
        let (mut part, doubts) = collector.into_part();
        let is_doubted = options.hints.skips_bad_rows && !doubts.null_points.is_empty();
        let mut kept = if is_doubted { part.take_null_points() } else { Reading::default() };
        let digested = digest(&mut part);
        kept.summary = part.summary;
        Ok((digested, kept, doubts))
    };
    let mut last = Reading::default();
    threads::in_order(chunks, read, |part: Result<_>| {
        let (digested, kept, more_doubts) = part?;
        doubts.add(more_doubts, most_warnings);
        layers::join(&mut last, "", Ok(kept))?;
        merge(digested)
    })?;
    Ok(last.judged(doubts, options))
}

/// The start of an input, unpacked.
struct Head {
    bytes: Vec<u8>,
    is_whole: bool,
    compression: Option<Compression>,
    is_utf16: bool,
}

impl Head {
    /// Its whole lines.
    fn text(&self) -> String {
        let end = memchr::memrchr(b'\n', &self.bytes).map_or(0, |at| at + 1);
        text::decode(if self.is_whole { &self.bytes } else { &self.bytes[..end] }).into_owned()
    }

    /// The text below so many lines, given the input from its first byte.
    fn body<'a>(&self, mut stream: Stream<'a>, lines_above: usize) -> io::Result<Stream<'a>> {
        if let Some(compression) = self.compression {
            stream = compression.unpack(stream);
        }
        if self.is_utf16 {
            stream = Box::new(text::Stream::new(stream));
        }
        let above = memchr::memchr_iter(b'\n', &self.bytes).take(lines_above).last();
        io::copy(&mut (&mut stream).take(above.map_or(0, |at| at as u64 + 1)), &mut io::sink())?;
        Ok(stream)
    }

    fn unreadable(&self, error: &io::Error) -> anyhow::Error {
        match self.compression {
            Some(_) => archive::damaged(),
            None => bad_input(format!("it cannot be read: {error}")),
        }
    }

    fn refusal(&self, fault: ChunkFault) -> anyhow::Error {
        match fault {
            ChunkFault::Unreadable(error) => self.unreadable(&error),
            ChunkFault::LongRow(line) => bad_input(format!(
                "line {line}: the row is over the limit of {}: is a quote never closed?",
                units::bytes(MAX_ROW_BYTES as f64)
            )),
        }
    }
}

/// The bytes that it has taken from an input, and the head in them, unless that is no text.
fn peek(source: &mut (impl Read + Send)) -> (Vec<u8>, Option<Head>) {
    let start_of = |source: &mut dyn Read, most_bytes: usize| {
        let mut bytes = Vec::new();
        source.take(most_bytes as u64).read_to_end(&mut bytes).ok().map(|_| bytes)
    };
    let mut recorded = Recorded { source, bytes: Vec::new() };
    let mut read = || {
        let mut bytes = start_of(&mut recorded, HEAD_BYTES)?;
        let compression = Compression::of(&bytes);
        if let Some(compression) = compression {
            let packed = Cursor::new(bytes).chain(&mut recorded);
            bytes = start_of(&mut compression.unpack(packed), HEAD_BYTES)?;
        }
        let (is_whole, is_utf16) = (bytes.len() < HEAD_BYTES, text::is_utf16(&bytes));
        if is_utf16 {
            bytes = text::decode(&bytes).into_owned().into_bytes();
        }
        foreign::of_bytes(&bytes).is_none().then_some(Head {
            bytes,
            is_whole,
            compression,
            is_utf16,
        })
    };
    let head = read();
    (recorded.bytes, head)
}

/// Keeps what is read, so that it can be read again.
struct Recorded<R> {
    source: R,
    bytes: Vec<u8>,
}

impl<R: Read> Read for Recorded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Packed bytes that unpack to nothing must not pile up without end.
        if self.bytes.len() > MAX_ROW_BYTES {
            return Err(io::ErrorKind::InvalidData.into());
        }
        let count = self.source.read(buffer)?;
        self.bytes.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}

struct Watched<'a, R> {
    source: R,
    watch: Watch<'a>,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        (self.watch)(count as u64)
            .then_some(count)
            .ok_or_else(|| io::Error::other("it was cancelled"))
    }
}
