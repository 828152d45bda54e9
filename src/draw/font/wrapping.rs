//! Breaks text into lines.

use std::collections::BTreeMap;

use super::{is_control, shape, width_px};

/// Thai and Lao vowels that are written before their consonant, and opening brackets.
const NEVER_LAST: &str = "เแโใไເແໂໃໄ（「『【〈《";
/// Thai and Lao vowels and signs that follow a syllable, and what Chinese and Japanese keep from
/// the start of a line.
const NEVER_FIRST: &str =
    "ะาำๅๆฯະາຳໆ、。，．：；！？）」』】〉》ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ";
/// These join the consonant before them to the one after, in the scripts of India.
const VIRAMAS: &str = "\u{94d}\u{9cd}\u{a4d}\u{acd}\u{b4d}\u{c4d}\u{ccd}\u{d4d}";
/// Sums of widths may differ by this much from the same width measured whole.
const SLACK_PX: f32 = 0.01;

/// Breaks text into lines no wider than `max_px`: between words where it can, and never within a
/// letter and its marks. Control characters count as spaces.
pub fn wrap(text: &str, size_px: f32, max_px: f32) -> Vec<String> {
    let space_px = width_px(" ", size_px);
    let mut lines: Vec<String> = Vec::new();
    let mut used_px = 0.0;
    let words = text.split(|character: char| character.is_whitespace() || is_control(character));
    for word in words.filter(|word| !word.is_empty()) {
        let word_px = width_px(word, size_px);
        let is_broken = word_px > max_px + SLACK_PX;
        let pieces = if is_broken { pieces(word, size_px) } else { vec![(word, word_px)] };
        for (index, (piece, piece_px)) in pieces.into_iter().enumerate() {
            let (gap, gap_px) = if index == 0 { (" ", space_px) } else { ("", 0.0) };
            used_px += gap_px + piece_px;
            match lines.last_mut() {
                Some(line) if used_px <= max_px + SLACK_PX => line.extend([gap, piece]),
                _ => {
                    lines.push(piece.to_owned());
                    used_px = piece_px;
                }
            }
        }
    }
    keep_direction(text, &mut lines);
    lines
}

/// The least parts that a word may be broken into, and their widths.
fn pieces(word: &str, size_px: f32) -> Vec<(&str, f32)> {
    let mut clusters = BTreeMap::from([(0, 0.0)]);
    for glyph in &shape(word).glyphs {
        *clusters.entry(glyph.cluster).or_default() += glyph.advance_em * size_px;
    }
    let (mut pieces, mut end, mut piece_px) = (Vec::new(), word.len(), 0.0);
    for (start, cluster_px) in clusters.into_iter().rev() {
        piece_px += cluster_px;
        let is_bound = word[..start]
            .ends_with(|last| NEVER_LAST.contains(last) || VIRAMAS.contains(last))
            || word[start..].starts_with(|first| NEVER_FIRST.contains(first));
        if start == 0 || !is_bound {
            pieces.push((&word[start..end], std::mem::take(&mut piece_px)));
            end = start;
        }
    }
    pieces.reverse();
    pieces
}

/// A line takes its direction from its first letter, so one that would differ from the whole text
/// gets an invisible mark in front.
fn keep_direction(text: &str, lines: &mut [String]) {
    let is_right_to_left = shape(text).is_right_to_left;
    for line in lines.iter_mut().filter(|line| shape(line).is_right_to_left != is_right_to_left) {
        line.insert(0, if is_right_to_left { '\u{200f}' } else { '\u{200e}' });
    }
}
