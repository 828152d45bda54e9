//! Undoes what word processors, chat programs and logs do to pasted text.

/// Plain signs and single spaces, without the quotes or brackets round the whole.
pub fn tidy(text: &str) -> String {
    let plain: String = text.chars().filter_map(plain_character).collect();
    let spaced = plain.replace("''", "\"").split_whitespace().collect::<Vec<_>>().join(" ");
    let mut text = spaced.as_str();
    loop {
        let inner = unwrapped(text);
        if inner.len() == text.len() {
            return text.to_owned();
        }
        text = inner;
    }
}

fn plain_character(character: char) -> Option<char> {
    Some(match character {
        // Zero-width characters, direction marks, the soft hyphen and the byte-order mark.
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => return None,
        '\u{ad}' | '\u{feff}' => return None,
        '−' | '\u{2010}'..='\u{2015}' => '-',
        '′' | '‘' | '’' | '‚' | '´' | '`' | 'ʹ' | 'ʼ' => '\'',
        '″' | '“' | '”' | '„' | '«' | '»' | 'ʺ' => '"',
        'º' | '˚' => '°',
        '、' | '،' => ',',
        // The full-width forms of ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(character) - 0xfee0)?,
        _ => character,
    })
}

/// The text without one layer of wrapping or trailing punctuation.
fn unwrapped(text: &str) -> &str {
    let text = text.trim_matches([' ', ',', ';']).trim_end_matches('.');
    for (open, close) in [('"', '"'), ('\'', '\''), ('(', ')'), ('<', '>')] {
        if let Some(rest) = text.strip_prefix(open) {
            return rest.strip_suffix(close).unwrap_or(rest);
        }
    }
    // After a degree sign, a last quote marks minutes or seconds.
    if text.contains('°') { text } else { text.trim_end_matches(['"', '\'']) }
}
