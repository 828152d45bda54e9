//! Shapes text and draws glyphs, with cosmic-text.

use std::num::NonZeroUsize;
use std::sync::{Arc, LazyLock, Mutex};

use cosmic_text::fontdb::{self, Weight};
use cosmic_text::{
    Attrs, AttrsList, CacheKey, CacheKeyFlags, Family, FontSystem, Hinting, ShapeLine, Shaping,
    SwashCache, SwashContent, Wrap,
};
use glam::{IVec2, UVec2, Vec2};
use lru::LruCache;

use super::{Glyph, GlyphId, Run, TYPEFACE, is_control, plain};
use crate::platform::threads::lock;

/// A name of its own keeps the typeface apart from an installed Inter.
const FAMILY: &str = "tileglobe";
/// Installed fonts are passed over unless they have just the weight asked for, and few have a medium.
const WEIGHT: Weight = Weight::NORMAL;
const CACHED_RUNS: NonZeroUsize = NonZeroUsize::new(2048).unwrap();

static SHAPER: LazyLock<Mutex<Shaper>> = LazyLock::new(|| Mutex::new(Shaper::new()));

struct Shaper {
    fonts: FontSystem,
    builtin: fontdb::ID,
    has_installed_fonts: bool,
    runs: LruCache<String, Arc<Run>>,
    scaler: SwashCache,
}

/// How much of each pixel a glyph covers.
pub struct Ink {
    /// From the pen's pixel to the top left corner.
    pub offset: IVec2,
    pub size: UVec2,
    /// In rows.
    pub coverage: Vec<u8>,
}

pub fn run(text: &str) -> Arc<Run> {
    let mut shaper = lock(&SHAPER);
    if let Some(run) = shaper.runs.get(text) {
        return Arc::clone(run);
    }
    let run = Arc::new(shaper.shape(text));
    shaper.runs.put(text.to_owned(), Arc::clone(&run));
    run
}

/// Draws a glyph with its pen some quarters of a pixel to the right. A blank one gives `None`.
pub fn rasterise(glyph: GlyphId, size_px: f32, shift_px: f32) -> Option<Ink> {
    let Shaper { fonts, builtin, scaler, .. } = &mut *lock(&SHAPER);
    let (font, flags) = (glyph.installed_font.unwrap_or(*builtin), CacheKeyFlags::DISABLE_HINTING);
    let (key, whole_px, _) =
        CacheKey::new(font, glyph.index, size_px, (shift_px, 0.0), WEIGHT, flags);
    let image = scaler.get_image_uncached(fonts, key).filter(|image| !image.data.is_empty())?;
    Some(Ink {
        offset: IVec2::new(image.placement.left + whole_px, -image.placement.top),
        size: UVec2::new(image.placement.width, image.placement.height),
        coverage: match image.content {
            SwashContent::Mask => image.data,
            // An emoji is drawn as its silhouette.
            _ => image.data.into_iter().skip(3).step_by(4).collect(),
        },
    })
}

impl Shaper {
    fn new() -> Self {
        let mut database = fontdb::Database::new();
        let builtin = database.push_face_info(fontdb::FaceInfo {
            id: fontdb::ID::dummy(),
            source: fontdb::Source::Binary(Arc::new(TYPEFACE)),
            index: 0,
            families: vec![(FAMILY.to_owned(), fontdb::Language::English_UnitedStates)],
            post_script_name: FAMILY.to_owned(),
            style: fontdb::Style::Normal,
            weight: WEIGHT,
            stretch: fontdb::Stretch::Normal,
            monospaced: false,
        });
        Self {
            // One locale, so that a picture does not depend on who draws it.
            fonts: FontSystem::new_with_locale_and_db("en-US".to_owned(), database),
            builtin,
            has_installed_fonts: false,
            runs: LruCache::new(CACHED_RUNS),
            scaler: SwashCache::new(),
        }
    }

    fn shape(&mut self, text: &str) -> Run {
        // A second paragraph has no place in a line. Spaces of the same length keep the offsets.
        let mut line = String::with_capacity(text.len());
        for character in text.chars() {
            line.push(match (is_control(character), character.len_utf8()) {
                (false, _) => character,
                (true, 1) => ' ',
                (true, 2) => '\u{a0}',
                (true, _) => '\u{2005}',
            });
        }
        let is_foreign = |character: char| !plain::has(character) && !character.is_whitespace();
        if !self.has_installed_fonts && line.chars().any(is_foreign) {
            self.fonts.db_mut().load_system_fonts();
            self.has_installed_fonts = true;
        }
        let attributes = attributes(&line);
        let shaped = ShapeLine::new(&mut self.fonts, &line, &attributes, Shaping::Advanced, 1);
        let laid_out = shaped.layout(1.0, None, Wrap::None, None, None, Hinting::Disabled);
        let glyphs = || laid_out.iter().flat_map(|line| &line.glyphs);
        let left_em = glyphs().map(|glyph| glyph.x).fold(f32::INFINITY, f32::min);
        let placed = glyphs().map(|glyph| Glyph {
            id: GlyphId {
                installed_font: (glyph.font_id != self.builtin).then_some(glyph.font_id),
                index: glyph.glyph_id,
            },
            offset_em: Vec2::new(glyph.x - left_em + glyph.x_offset, glyph.y - glyph.y_offset),
            advance_em: glyph.w,
            cluster: glyph.start,
        });
        Run {
            glyphs: placed.collect(),
            width_em: glyphs().map(|glyph| glyph.w).sum(),
            is_right_to_left: shaped.rtl,
        }
    }
}

/// Sets the scripts of South and South-East Asia apart, or else a word that starts in Latin would
/// be shaped as Latin throughout. Text that runs right to left is apart already, and must be left
/// whole: cosmic-text would put the parts of a word in the wrong order.
fn attributes(line: &str) -> AttrsList {
    let in_family = |name| Attrs::new().family(Family::Name(name)).weight(WEIGHT);
    let mut attributes = AttrsList::new(&in_family(FAMILY));
    let is_asian =
        |character| matches!(character, '\u{900}'..='\u{109f}' | '\u{1780}'..='\u{17ff}');
    for (at, letter) in line.match_indices(is_asian) {
        attributes.add_span(at..at + letter.len(), &in_family("any that has it"));
    }
    attributes
}
