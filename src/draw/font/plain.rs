//! Text that needs no shaping, as nearly all labels are. Inter is cut without kerning or
//! ligatures, so its letters just follow each other, and measuring them takes no lock.

use std::sync::LazyLock;

use cosmic_text::skrifa::instance::{LocationRef, Size};
use cosmic_text::skrifa::{FontRef, MetadataProvider};
use glam::Vec2;

use super::{Glyph, GlyphId, Run, TYPEFACE};

#[derive(Clone, Copy)]
struct Letter {
    character: char,
    index: u16,
    advance_em: f32,
}

/// In the order of their characters, from the space on.
static LETTERS: LazyLock<Vec<Letter>> = LazyLock::new(|| {
    let font = FontRef::new(TYPEFACE).expect("the built-in typeface is valid");
    let units_per_em =
        f32::from(font.metrics(Size::unscaled(), LocationRef::default()).units_per_em);
    let metrics = font.glyph_metrics(Size::unscaled(), LocationRef::default());
    let letters = font.charmap().mappings().filter_map(|(code, glyph)| {
        Some(Letter {
            character: char::from_u32(code)?,
            index: glyph.to_u32().try_into().ok()?,
            advance_em: metrics.advance_width(glyph)? / units_per_em,
        })
    });
    letters.collect()
});

/// Whether Inter has a character.
pub fn has(character: char) -> bool {
    letter(character).is_some()
}

/// `None` if the text needs shaping.
pub fn width_em(text: &str) -> Option<f32> {
    text.chars().map(|character| Some(plain_letter(character)?.advance_em)).sum()
}

/// `None` if the text needs shaping.
pub fn run(text: &str) -> Option<Run> {
    let mut run = Run { glyphs: Vec::with_capacity(text.len()), ..Run::default() };
    for (cluster, character) in text.char_indices() {
        let Letter { index, advance_em, .. } = plain_letter(character)?;
        let id = GlyphId { installed_font: None, index };
        run.glyphs.push(Glyph { id, offset_em: Vec2::X * run.width_em, advance_em, cluster });
        run.width_em += advance_em;
    }
    Some(run)
}

/// Not a combining mark, nor the soft hyphen.
fn plain_letter(character: char) -> Option<Letter> {
    letter(character).filter(|_| !matches!(character, '\u{300}'..='\u{36f}' | '\u{ad}'))
}

fn letter(character: char) -> Option<Letter> {
    let ascii = LETTERS.get((character as usize).wrapping_sub(' ' as usize));
    ascii.filter(|letter| letter.character == character).copied().or_else(|| {
        let at = LETTERS.binary_search_by_key(&character, |letter| letter.character).ok()?;
        Some(LETTERS[at])
    })
}
