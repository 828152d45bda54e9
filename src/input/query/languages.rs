//! Hemispheres and units as other languages write them, Wikipedia's large editions above all.

/// Phrases that need no spaces round them, with dots and spaces left out. The longer come first.
const PHRASES: [(&str, &str); 32] = [
    ("пнш", "n"),
    ("пдш", "s"),
    ("схд", "e"),
    ("зхд", "w"),
    ("сш", "n"),
    ("юш", "s"),
    ("вд", "e"),
    ("зд", "w"),
    ("sš", "n"),
    ("jš", "s"),
    ("vd", "e"),
    ("zd", "w"),
    ("北緯", "n"),
    ("南緯", "s"),
    ("東経", "e"),
    ("西経", "w"),
    ("北纬", "n"),
    ("南纬", "s"),
    ("东经", "e"),
    ("西经", "w"),
    ("東經", "e"),
    ("西經", "w"),
    ("북위", "n"),
    ("남위", "s"),
    ("동경", "e"),
    ("서경", "w"),
    ("度", "°"),
    ("分", "'"),
    ("秒", "\""),
    ("도", "°"),
    ("분", "'"),
    ("초", "\""),
];

const WORDS: [(&str, &[&str]); 4] = [
    ("n", &["nord", "norte", "nb", "شمال", "شمالی"]),
    ("s", &["sud", "süd", "sur", "sul", "zb", "جنوب", "جنوبی"]),
    ("e", &["est", "ost", "este", "leste", "l", "ol", "ö", "ø", "شرق", "شرقی"]),
    ("w", &["ouest", "oeste", "ovest", "wl", "v", "غرب", "غربی"]),
];

/// A lower-case text with English letters for its hemispheres. `O` gives two: it is east in German
/// and west in the Romance languages.
pub fn in_english(text: &str) -> Vec<String> {
    let runs = runs(text);
    let has = |word: &str| runs.contains(&word);
    // In Turkish and Vietnamese, these letters mean what they would not elsewhere.
    let own: &[(&str, &str)] = match () {
        () if (has("k") || has("g")) && (has("d") || has("b")) => {
            &[("k", "n"), ("g", "s"), ("d", "e"), ("b", "w")]
        }
        () if has("đ") || has("t") && (has("b") || has("n")) => {
            &[("b", "n"), ("n", "s"), ("đ", "e"), ("t", "w")]
        }
        () => &[],
    };
    let spelling = |o: &str| {
        let translated = runs.iter().map(|&run| {
            if !run.starts_with(char::is_alphabetic) {
                return run;
            }
            let key: String = run.chars().filter(|c| c.is_alphabetic()).collect();
            let phrase = own
                .iter()
                .chain(&PHRASES)
                .find(|(foreign, _)| *foreign == key)
                .map(|(_, english)| *english);
            let word = || {
                WORDS
                    .iter()
                    .find(|(_, foreign)| foreign.contains(&&*key))
                    .map(|(english, _)| *english)
            };
            if key == "o" { o } else { phrase.or_else(word).unwrap_or(run) }
        });
        translated.collect::<String>()
    };
    if has("o") { vec![spelling("e"), spelling("w")] } else { vec![spelling("")] }
}

/// The text in pieces: each of the phrases, each other word, and each other character.
fn runs(mut text: &str) -> Vec<&str> {
    let mut runs = Vec::new();
    while let Some(first) = text.chars().next() {
        let mut phrases = PHRASES.iter().take_while(|_| first.is_alphabetic());
        let phrase = phrases.find_map(|(phrase, _)| {
            let rest = phrase.chars().try_fold(text, |rest, letter| {
                let rest = if rest.len() < text.len() {
                    rest.trim_start_matches(['.', ' '])
                } else {
                    rest
                };
                rest.strip_prefix(letter)
            })?;
            Some(text.len() - rest.strip_prefix('.').unwrap_or(rest).len())
        });
        let word =
            || text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()).max(first.len_utf8());
        let (run, rest) = text.split_at(phrase.unwrap_or_else(word));
        runs.push(run);
        text = rest;
    }
    runs
}
