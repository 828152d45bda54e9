//! The typeface of pictures and of the window, and the measuring and shaping of text.

mod plain;
mod shaper;
#[cfg(test)]
mod tests;
mod wrapping;

use std::sync::Arc;

use cosmic_text::fontdb;
use glam::Vec2;
pub use shaper::rasterise;
pub use wrapping::wrap;

/// Inter Medium, with Latin, Greek, Cyrillic and every letter of the place names.
pub const TYPEFACE: &[u8] = include_bytes!("../../../assets/inter-medium.ttf");
/// The same letters in Inter Regular, for the panel's running text.
pub const REGULAR_TYPEFACE: &[u8] = include_bytes!("../../../assets/inter-regular.ttf");
/// The height of capitals and digits, in ems.
pub const CAP_HEIGHT: f32 = 0.727;

/// One line of text, as glyphs.
#[derive(Debug, Default)]
pub struct Run {
    pub glyphs: Vec<Glyph>,
    pub width_em: f32,
    /// Whether its first letter is of a script that is read from the right.
    pub is_right_to_left: bool,
}

/// A glyph in its place in a [`Run`].
#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    pub id: GlyphId,
    /// Right and down from the left end of the baseline.
    pub offset_em: Vec2,
    advance_em: f32,
    /// Where in the text the characters start that it, and perhaps others, stand for.
    cluster: usize,
}

/// An outline in a font.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlyphId {
    /// `None` is [`TYPEFACE`].
    installed_font: Option<fontdb::ID>,
    /// 0 is the box that stands for a character that no font has.
    index: u16,
}

/// Orders, joins and places the glyphs of a line. Installed fonts give those that Inter lacks.
pub fn shape(text: &str) -> Arc<Run> {
    plain::run(text).map_or_else(|| shaper::run(text), Arc::new)
}

/// The width of one line of text.
pub fn width_px(text: &str, size_px: f32) -> f32 {
    plain::width_em(text).unwrap_or_else(|| shaper::run(text).width_em) * size_px
}

/// Why a text will not come out right in pixels, if it will not.
pub fn fault_in(text: &str) -> Option<String> {
    let missing = shape(text).glyphs.iter().find(|glyph| glyph.id.index == 0)?.cluster;
    // In a cluster, a mark may be missing from a letter that is not.
    let letter = text.get(missing..)?.chars().find(|&letter| !plain::has(letter))?;
    Some(format!("no installed font has {letter:?}"))
}

/// How far the halo reaches from a glyph.
pub fn halo_px(size_px: f32) -> f32 {
    size_px * 0.13
}

/// Whether a character would end a line, or has no shape. It is drawn as a space.
fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
}
