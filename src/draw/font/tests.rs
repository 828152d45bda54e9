//! These need the Noto fonts, which `scripts/install-packages --to-test` installs.

use serde::Deserialize;

use super::*;
use crate::earth::Bounds;
use crate::places;

/// What HarfBuzz makes of a text, as `scripts/record_map.py` recorded it.
#[derive(Deserialize)]
struct Recorded {
    text: String,
    width_em: f32,
    /// The index, and ems to the right and up.
    glyphs: Vec<(u16, f32, f32)>,
}

#[test]
fn glyphs_are_chosen_and_placed_as_harfbuzz_does() {
    for row in include_str!("../../../tests/data/shaping.jsonl").lines() {
        let Recorded { text, width_em, glyphs } = serde_json::from_str(row).unwrap();
        assert!((width_px(&text, 1.0) - width_em).abs() < 1e-3, "{text}");
        for run in [shape(&text), shaper::run(&text)] {
            assert_eq!(run.glyphs.len(), glyphs.len(), "{text}");
            for &(index, x_em, y_em) in &glyphs {
                let is_it = |glyph: &Glyph| {
                    glyph.id.index == index
                        && glyph.offset_em.distance(Vec2::new(x_em, -y_em)) < 1e-3
                };
                assert!(run.glyphs.iter().any(is_it), "{text}: {index} at {x_em}, {y_em}: {run:?}");
            }
        }
    }
}

#[test]
fn inter_has_every_letter_of_the_place_names() {
    let towns = places::within(&[Bounds::WORLD], 0, usize::MAX);
    for place in towns.into_iter().chain(places::countries().iter().map(|country| &country.place)) {
        assert!(place.name.chars().all(plain::has), "{}", place.name);
    }
}

#[test]
fn only_a_letter_that_no_font_has_is_a_fault() {
    for text in ["", "Αθήνα\n\tKyiv", "القاهرة\u{2029}Cairo\u{85}", "दिल्ली กรุงเทพ\u{200f}"]
    {
        assert_eq!(fault_in(text), None, "{text}");
    }
    let fault = fault_in("é\u{85}תל\u{10fffd}");
    assert_eq!(fault.as_deref(), Some("no installed font has '\\u{10fffd}'"));
}

#[test]
fn digits_are_all_of_one_width() {
    assert_eq!(width_px("1111", 10.0), width_px("8047", 10.0));
}

#[test]
fn lines_break_between_words_and_else_between_letters() {
    let max_px = width_px("000 000", 10.0);
    assert_eq!(wrap("111 222\n333  44444", 10.0, max_px), ["111 222", "333", "44444"]);
    assert_eq!(wrap("12345678901234", 10.0, max_px), ["123456", "789012", "34"]);
    assert!(wrap(" \n", 10.0, max_px).is_empty());
}

#[test]
fn syllables_are_never_split() {
    assert_eq!(wrap("แม่น้ำเจ้าพระยา", 10.0, 1.0), ["แม่", "น้ำ", "เจ้า", "พ", "ระ", "ยา"]);
    assert_eq!(wrap("दिल्ली", 10.0, 1.0), ["दि", "ल्ली"]);
    assert_eq!(wrap("H\u{331}o", 10.0, 1.0), ["H\u{331}", "o"]);
    let unspaced = "กรุงเทพมหานครอมรรัตนโกสินทร์มหินทรายุธยา";
    let lines = wrap(unspaced, 10.0, 50.0);
    assert_eq!(lines.concat(), unspaced);
    assert!(lines.len() > 2 && lines.iter().all(|line| width_px(line, 10.0) <= 50.1));
}

#[test]
fn every_line_keeps_the_direction_of_its_text() {
    for (text, is_right_to_left) in [("מפה של Berlin", true), ("Map of ירושלים", false)]
    {
        let lines = wrap(text, 10.0, 40.0);
        assert_eq!(lines.len(), 2, "{lines:?}");
        assert!(lines.iter().all(|line| shape(line).is_right_to_left == is_right_to_left));
    }
}

#[test]
fn a_capital_is_as_tall_as_it_is_said_to_be() {
    let ink = rasterise(shape("H").glyphs[0].id, 1000.0, 0.0).unwrap();
    assert!((ink.offset.y as f32 + 1000.0 * CAP_HEIGHT).abs() < 1.5, "{}", ink.offset);
    assert_eq!(ink.coverage.len() as u32, ink.size.element_product());
}
