//! Text as people save it: with a byte-order mark, in UTF-16, or in Windows-1252.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a text is looked at to recognise UTF-16 that has no mark.
const SNIFFED_BYTES: usize = 1024;
const CHUNK_BYTES: usize = 1 << 16;

/// Decodes a whole text, without its mark. Bytes that are neither UTF-16 nor valid UTF-8 are
/// taken as Windows-1252, so this never fails.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark_len) = sniff(bytes);
    let body = &bytes[mark_len..];
    if encoding != UTF_8 {
        return encoding.decode_without_bom_handling(body).0;
    }
    match str::from_utf8(body) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(body).0,
    }
}

/// Where a text that [`decode`] would take as Windows-1252 looks unlike it: a piece of UTF-8, or
/// more letters from beyond ASCII in a row than Western languages have.
pub fn first_doubt(bytes: &[u8]) -> Option<usize> {
    const MOST_IN_A_ROW: usize = 3;
    if sniff(bytes).0 != UTF_8 || str::from_utf8(bytes).is_ok() {
        return None;
    }
    let mut offset = 0;
    bytes.chunk_by(|first, second| first.is_ascii() == second.is_ascii()).find_map(|run| {
        offset += run.len();
        let is_doubtful =
            !run.is_ascii() && (run.len() > MOST_IN_A_ROW || str::from_utf8(run).is_ok());
        is_doubtful.then_some(offset - run.len())
    })
}

/// The text with line feeds, if its lines end in carriage returns alone.
pub fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains('\n') && text.contains('\r') { text.replace('\r', "\n").into() } else { text }
}

/// The text with its control characters and changes of writing direction spelt out, such as
/// `\u{1b}`, so that a terminal shows them instead of obeying them. Tabs and line feeds stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_escaped = |c: char| is_unseen(c) && !matches!(c, '\n' | '\t');
    if !text.contains(is_escaped) {
        return text.into();
    }
    let spelt = |c: char| if is_escaped(c) { c.escape_unicode().to_string() } else { c.into() };
    text.chars().map(spelt).collect()
}

/// The start of a name from a file, fit for a line of a legend.
pub fn on_one_line(name: &str, most_chars: usize) -> String {
    let short: String = name.chars().take(most_chars).collect();
    printable(&short).replace(['\n', '\t'], " ")
}

/// Whether a character steers the display of text instead of being shown.
pub fn is_unseen(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A user's text for a message: quoted, on one line, and cut short.
pub fn quoted(text: &str) -> String {
    const SHOWN_CHARS: usize = 60;
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A finite number, perhaps with a decimal comma or a typographic minus.
pub fn number(text: &str) -> Option<f64> {
    let tidied = || text.trim().replace(',', ".").replace(['−', '–'], "-").parse().ok();
    text.parse().ok().or_else(tidied).filter(|number: &f64| number.is_finite())
}

/// How many bytes into `whole` a slice of it starts.
pub fn offset_in(whole: &str, slice: &str) -> usize {
    slice.as_ptr().addr() - whole.as_ptr().addr()
}

/// Whether a text that starts so is UTF-16.
pub fn is_utf16(start: &[u8]) -> bool {
    sniff(start).0 != UTF_8
}

/// The encoding that the start of a text shows, and the length of its mark.
fn sniff(bytes: &[u8]) -> (&'static Encoding, usize) {
    if let Some(marked) = Encoding::for_bom(bytes) {
        return marked;
    }
    // In UTF-16, every ASCII character has a zero on one side.
    let (units, _) = bytes[..bytes.len().min(SNIFFED_BYTES)].as_chunks::<2>();
    let is_mostly_ascii = |low: usize| {
        2 * units.iter().filter(|unit| unit[low] != 0 && unit[1 - low] == 0).count() > units.len()
    };
    match (is_mostly_ascii(0), is_mostly_ascii(1)) {
        (true, _) => (UTF_16LE, 0),
        (_, true) => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    }
}

/// A stream without its mark, and turned into UTF-8 if it was UTF-16. Other bytes pass unchanged,
/// so give each line to [`decode`]. It waits for no more input than a read needs.
pub struct Stream<R> {
    source: R,
    is_sniffed: bool,
    utf16: Option<Decoder>,
    raw: Vec<u8>,
    ready: Vec<u8>,
    consumed: usize,
}

impl<R: Read> Stream<R> {
    pub fn new(source: R) -> Self {
        let (raw, ready) = (Vec::new(), Vec::new());
        Self { source, is_sniffed: false, utf16: None, raw, ready, consumed: 0 }
    }

    /// What can be read without waiting for the source.
    pub fn buffered(&self) -> &[u8] {
        &self.ready[self.consumed..]
    }

    /// Appends one read to `raw`, and says whether there was anything.
    fn read_chunk(&mut self) -> io::Result<bool> {
        let start = self.raw.len();
        self.raw.resize(start + CHUNK_BYTES, 0);
        let count = self.source.read(&mut self.raw[start..]);
        self.raw.truncate(start + count.as_ref().map_or(0, |&count| count));
        Ok(count? > 0)
    }

    /// Refills `ready`, and says whether more may follow.
    fn refill(&mut self) -> io::Result<bool> {
        let mut has_more = self.read_chunk()?;
        if !self.is_sniffed {
            let may_be_part_of_a_mark = |raw: &[u8]| raw.len() < 2 || raw == b"\xef\xbb";
            while has_more && self.raw != b"\n" && may_be_part_of_a_mark(&self.raw) {
                has_more = self.read_chunk()?;
            }
            let (encoding, mark_len) = sniff(&self.raw);
            self.raw.drain(..mark_len);
            self.utf16 = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
            self.is_sniffed = true;
        }
        match &mut self.utf16 {
            None => std::mem::swap(&mut self.raw, &mut self.ready),
            Some(decoder) => {
                self.ready.resize(2 * self.raw.len() + 16, 0);
                let (_, _, written, _) =
                    decoder.decode_to_utf8(&self.raw, &mut self.ready, !has_more);
                self.ready.truncate(written);
            }
        }
        if !has_more {
            // A decoder may not be used after its last call.
            self.utf16 = None;
        }
        self.raw.clear();
        self.consumed = 0;
        Ok(has_more)
    }
}

impl<R: Read> BufRead for Stream<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.ready.len() && self.refill()? {}
        Ok(self.buffered())
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl<R: Read> Read for Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_code_pages_and_damaged_utf_8_are_doubted_and_windows_1252_is_not() {
        let cyrillic = encoding_rs::WINDOWS_1251.encode("title Москва").0;
        assert_eq!(first_doubt(&cyrillic), Some(6));
        assert_eq!(first_doubt(&[b"\xe9 ", "Köln".as_bytes()].concat()), Some(3));
        assert_eq!(first_doubt(&WINDOWS_1252.encode("Größe, “São Paulo” – 85°").0), None);
        assert_eq!(first_doubt("Москва".as_bytes()), None);
    }

    #[test]
    fn escapes_are_spelt_out_and_other_text_is_left_alone() {
        assert_eq!(printable("a\u{1b}[2J\r\u{9b}\u{202e}"), r"a\u{1b}[2J\u{d}\u{9b}\u{202e}");
        assert_eq!(printable("東京\t\"x\"\n"), "東京\t\"x\"\n");
    }

    const TEXT: &str = "São Paulo;−23,5 🌍\r\nZürich;47,4\r\n";

    fn saved_forms() -> Vec<Vec<u8>> {
        let marked = format!("\u{feff}{TEXT}");
        let mut forms = Vec::new();
        for text in [TEXT, &marked] {
            forms.push(text.as_bytes().to_vec());
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        forms
    }

    #[test]
    fn every_saved_form_decodes_to_the_same_text() {
        for bytes in saved_forms() {
            assert_eq!(decode(&bytes), TEXT);
        }
        assert_eq!(decode(b"52\xb031'N \x96 Z\xfcrich"), "52°31'N – Zürich");
        assert_eq!(decode(b""), "");
    }

    #[test]
    fn a_stream_decodes_wherever_its_reads_are_cut() {
        for bytes in saved_forms() {
            for cut in 0..bytes.len() {
                let stream = Stream::new(bytes[..cut].chain(&bytes[cut..]));
                assert_eq!(io::read_to_string(stream).unwrap(), TEXT, "cut at {cut}");
            }
        }
    }
}
