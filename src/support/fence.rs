//! Text that was saved with the Markdown code fence round it, as it comes from a chat or a wiki.

use std::borrow::Cow;

use super::text::offset_in;

/// The most lines of prose above and below the fence.
const PROSE_LINES: usize = 20;

/// What lies between the first and the last fence, if only prose lies outside them. Otherwise the
/// whole text.
pub fn inside(text: &str) -> &str {
    let opening = fence_after_prose(text.split_inclusive('\n'));
    let Some(opening) = opening else { return text };
    let rest = &text[offset_in(text, opening) + opening.len()..];
    match fence_after_prose(rest.split_inclusive('\n').rev()) {
        Some(closing) => &rest[..offset_in(rest, closing)],
        None => rest,
    }
}

/// The text with spaces for all that is not [`inside`], so that lines and offsets stay as they are.
pub fn blank_outside(text: &str) -> Cow<'_, str> {
    let code = inside(text);
    if code.len() == text.len() {
        return text.into();
    }
    let above = text[..offset_in(text, code)].bytes();
    above.map(|byte| if byte == b'\n' { '\n' } else { ' ' }).chain(code.chars()).collect()
}

fn fence_after_prose<'a>(lines: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let is_fence = |line: &str| ["```", "~~~"].iter().any(|mark| line.trim().starts_with(mark));
    let is_prose = |line: &str| {
        let sets_a_key = line.split_once('=').is_some_and(|(key, _)| !key.trim().contains(' '));
        // An odd quote opens or closes a cell or a string, which the fence is then part of.
        !sets_a_key
            && !line.trim_start().starts_with(['[', '{', '<'])
            && line.matches('"').count().is_multiple_of(2)
    };
    // A long line is data, and looking through it would cost time.
    let mut lines = lines.take(PROSE_LINES).take_while(|line| line.len() < 2000);
    lines.find(|line| is_fence(line) || !is_prose(line)).filter(|line| is_fence(line))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fence_is_taken_off_unless_it_is_part_of_the_data() {
        assert_eq!(inside("Here it is:\n```json\n[1, 2]\n```\nDone.\n"), "[1, 2]\n");
        assert_eq!(blank_outside("é\n```\na = 1\r\n```"), "  \n   \na = 1\r\n");
        for data in ["text = '''\n```\nx\n```\n'''\n", "lat,lon,note\n1,2,\"see\n```\nx\n```\n\"\n"]
        {
            assert_eq!(inside(data), data);
        }
    }
}
