//! The typeface of pictures and of the window, and the measuring of text.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontArc, FontRef, FontVec};

/// Inter Medium, with Latin, Greek and Cyrillic.
pub const TYPEFACE: &[u8] = include_bytes!("../../assets/inter-medium.ttf");
/// The height of capitals and digits, in ems.
pub const CAP_HEIGHT: f32 = 0.727;

static BUILTIN: LazyLock<Option<FontArc>> =
    LazyLock::new(|| FontArc::try_from_slice(TYPEFACE).ok());

/// The font that draws a character: the built-in one, or else any installed one that has it.
pub fn for_char(character: char) -> Option<FontArc> {
    let has_it = |font: &FontArc| font.glyph_id(character).0 != 0;
    BUILTIN
        .clone()
        .filter(has_it)
        .or_else(|| installed_font_with(character))
        .or_else(|| BUILTIN.clone())
}

/// Why a text will not come out right in pixels, if it will not.
pub fn fault_in(text: &str) -> Option<String> {
    // From Hebrew to Myanmar, and Khmer: letters that run right to left, join or change places.
    let needs_shaping =
        |character: &char| matches!(character, '\u{590}'..='\u{109f}' | '\u{1780}'..='\u{17ff}');
    let is_missing =
        |character: &char| for_char(*character).is_none_or(|font| font.glyph_id(*character).0 == 0);
    let mut letters =
        text.chars().filter(|character| !character.is_whitespace() && !character.is_control());
    let unshaped = letters
        .clone()
        .find(needs_shaping)
        .map(|letter| format!("the script of {letter:?} is drawn letter by letter, left to right"));
    unshaped.or_else(|| {
        letters.find(is_missing).map(|letter| format!("no installed font has {letter:?}"))
    })
}

/// How far a character moves the pen, in ems.
pub fn advance_em(character: char) -> f32 {
    static ASCII: LazyLock<Vec<f32>> =
        LazyLock::new(|| (b' '..=b'~').map(|code| measure_em(code.into())).collect());
    let known = (character as usize).checked_sub(b' '.into()).and_then(|index| ASCII.get(index));
    known.copied().unwrap_or_else(|| measure_em(character))
}

/// How far the halo reaches from a glyph.
pub fn halo_px(size_px: f32) -> f32 {
    size_px * 0.13
}

/// The width of one line of text.
pub fn width_px(text: &str, size_px: f32) -> f32 {
    text.chars().map(advance_em).sum::<f32>() * size_px
}

/// Breaks text into lines no wider than `max_px`, between words where it can. Control characters
/// count as spaces.
pub fn wrap(text: &str, size_px: f32, max_px: f32) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text
        .split(|character: char| character.is_whitespace() || character.is_control())
        .filter(|word| !word.is_empty())
    {
        let mut line = lines.pop().unwrap_or_default();
        if !line.is_empty() && width_px(&format!("{line} {word}"), size_px) > max_px {
            lines.push(std::mem::take(&mut line));
        }
        line.extend((!line.is_empty()).then_some(' '));
        for character in word.chars() {
            if !line.is_empty()
                && width_px(&line, size_px) + advance_em(character) * size_px > max_px + 0.01
            {
                lines.push(std::mem::take(&mut line));
            }
            line.push(character);
        }
        lines.push(line);
    }
    lines.retain(|line| !line.is_empty());
    lines
}

fn measure_em(character: char) -> f32 {
    for_char(character).map_or(0.0, |font| {
        font.h_advance_unscaled(font.glyph_id(character)) / font.units_per_em().unwrap_or(1.0)
    })
}

/// The system's fonts are read only when a title needs them.
fn installed_font_with(character: char) -> Option<FontArc> {
    static INSTALLED: LazyLock<fontdb::Database> = LazyLock::new(|| {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        database
    });
    static FOUND: LazyLock<Mutex<HashMap<char, Option<FontArc>>>> = LazyLock::new(Mutex::default);

    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(font) = found.get(&character) {
        return font.clone();
    }
    let load = |data: &[u8], index: u32| {
        FontRef::try_from_slice_and_index(data, index)
            .ok()
            .filter(|font| font.glyph_id(character).0 != 0)?;
        FontVec::try_from_vec_and_index(data.to_vec(), index).ok().map(FontArc::new)
    };
    let font =
        found.values().flatten().find(|font| font.glyph_id(character).0 != 0).cloned().or_else(
            || {
                let mut faces: Vec<_> =
                    INSTALLED.faces().filter(|face| face.style == fontdb::Style::Normal).collect();
                faces.sort_by_key(|face| (face.weight.0.abs_diff(450), &face.post_script_name));
                faces.iter().find_map(|face| INSTALLED.with_face_data(face.id, load)?)
            },
        );
    found.insert(character, font.clone());
    font
}
