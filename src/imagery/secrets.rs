//! Takes the keys out of a URL, so that it can be shown or saved.

use percent_encoding::percent_decode_str;

use super::server::placeholder;

/// What stands in a URL in place of a secret.
pub(super) const MARK: &str = "REDACTED";

/// Parameters that only choose a map. Servers give their keys many names, so any other is secret.
const PUBLIC_PARAMETERS: [&str; 18] = [
    "dpi",
    "format",
    "hl",
    "lang",
    "language",
    "layer",
    "layers",
    "lyrs",
    "ppi",
    "request",
    "scale",
    "service",
    "size",
    "style",
    "styles",
    "tilematrixset",
    "time",
    "version",
];

/// What may follow a template's `#`, which is never sent.
const SETTINGS: [&str; 2] = ["levels", "credit"];

/// The shortest run of letters and digits in a path that counts as a key.
const SHORTEST_KEY: usize = 16;

/// The text of `--imagery`, fit to show or save. A URL loses its user and password, and `REDACTED`
/// replaces its keys. Anything else is unchanged.
pub fn redact(imagery: &str) -> String {
    let Some((protocol, rest)) = imagery.split_once("://") else { return imagery.to_owned() };
    let (_, rest) = split_login(rest);
    let (rest, fragment) = rest.split_once('#').unwrap_or((rest, ""));
    let rest = without_josm_headers(&placeholder::unescape(rest));
    let settings: Vec<_> =
        settings(fragment).map(|(name, value)| format!("{name}={value}")).collect();
    let mark = if settings.is_empty() { "" } else { "#" };
    let (host, rest) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let (path, query) =
        rest.split_once('?').map_or((rest, None), |(path, query)| (path, Some(query)));
    let path = map_parts(path, '/', |segment| map_parts(segment, ';', redact_path_part));
    let query = query.map(|query| format!("?{}", map_parts(query, '&', redact_parameter)));
    format!("{protocol}://{host}{path}{}{mark}{}", query.unwrap_or_default(), settings.join("&"))
}

/// A message with every URL in it redacted, for errors that quote what the user typed.
pub fn redact_within(message: &str) -> String {
    let redact_word = |word: &str| {
        let url = word.trim_end_matches(|c: char| c.is_whitespace() || ":,.;'\"`)".contains(c));
        redact(url) + &word[url.len()..]
    };
    message.split_inclusive(char::is_whitespace).map(redact_word).collect()
}

/// Undoes percent-encoding.
pub(super) fn decode_text(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// `user:password`, and what follows its `@`. A pasted password may hold a slash, so the search
/// runs up to the first placeholder; the `@2x` of a tile's name comes after that.
pub(super) fn split_login(address: &str) -> (Option<&str>, &str) {
    let head = &address[..placeholder::first_in(address).unwrap_or(address.len())];
    let authority = head.split(['/', '?']).next().unwrap_or(head);
    let has_password = authority
        .rsplit_once(':')
        .is_some_and(|(_, port)| !port.ends_with(']') && port.parse::<u16>().is_err());
    let searched = if has_password { head } else { authority };
    searched.rfind('@').map_or((None, address), |at| (Some(&address[..at]), &address[at + 1..]))
}

/// The known names after a template's `#`, with their values. A value ends at the next `&name=`,
/// so a credit may hold a plain `&`.
pub(super) fn settings(fragment: &str) -> impl Iterator<Item = (&str, &str)> {
    let starts_setting =
        |text: &str| text.split_once('=').is_some_and(|(name, _)| !name.contains([' ', '&']));
    let ends = fragment.match_indices('&').map(|(at, _)| at);
    let mut start = 0;
    ends.filter(move |at| starts_setting(&fragment[at + 1..]))
        .chain([fragment.len()])
        .filter_map(move |end| {
            fragment[std::mem::replace(&mut start, end + 1)..end].split_once('=')
        })
        .filter(|(name, _)| SETTINGS.contains(name))
}

/// JOSM writes `{header(Name,value)}` in a template.
fn without_josm_headers(address: &str) -> String {
    address
        .split_once("{header(")
        .map_or(address.to_owned(), |(before, _)| format!("{before}{{header(…)}}"))
}

fn map_parts(text: &str, separator: char, change: impl Fn(&str) -> String) -> String {
    text.split(separator).map(change).collect::<Vec<_>>().join(&separator.to_string())
}

fn redact_path_part(part: &str) -> String {
    if part.contains('=') {
        redact_parameter(part)
    } else if looks_like_key(part) && !part.contains('{') {
        MARK.to_owned()
    } else {
        part.to_owned()
    }
}

fn redact_parameter(parameter: &str) -> String {
    let is_placeholder =
        |value: &str| value.contains('{') && value.contains('}') && !looks_like_key(value);
    match parameter.split_once('=') {
        Some((name, value))
            if !value.is_empty()
                && !is_placeholder(value)
                && !PUBLIC_PARAMETERS.contains(&name.to_ascii_lowercase().as_str()) =>
        {
            format!("{name}={MARK}")
        }
        None if !parameter.is_empty() && !is_placeholder(parameter) => MARK.to_owned(),
        _ => parameter.to_owned(),
    }
}

/// A UUID, or a long run of letters and digits that no one would choose as a name.
fn looks_like_key(text: &str) -> bool {
    let is_uuid = text.len() == 36 && text.chars().all(|c| c == '-' || c.is_ascii_hexdigit());
    let is_random = |run: &str| {
        let capitals = run.chars().filter(char::is_ascii_uppercase).count();
        let is_mixed_case = (run.len() / 3..run.len()).contains(&capitals);
        run.len() >= SHORTEST_KEY && (is_mixed_case || run.contains(|c: char| c.is_ascii_digit()))
    };
    is_uuid || text.split(|c: char| !c.is_ascii_alphanumeric()).any(is_random)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_leave_the_query_the_path_and_the_login() {
        for (given, expected) in [
            (
                "https://a.test/{z}/{x}/{y}.png?key=abc",
                "https://a.test/{z}/{x}/{y}.png?key=REDACTED",
            ),
            (
                "https://a.test/t?LAYER=ortho&x={x}&y={y}&z={z}&odd_name=s3&s3#s3",
                "https://a.test/t?LAYER=ortho&x={x}&y={y}&z={z}&odd_name=REDACTED&REDACTED",
            ),
            ("https://me:pw@a.test:81/{z}/{x}/{y}@2x.png", "https://a.test:81/{z}/{x}/{y}@2x.png"),
            ("https://me:p/w@d@{s}.a.test/{q}", "https://{s}.a.test/{q}"),
            ("https://me:12#{w@{a-c}.test/{q}", "https://{a-c}.test/{q}"),
            ("https://me@b.test:p%3Dss@a.test/{q}", "https://a.test/{q}"),
            ("https://{switch:a,b}.test/{q}@2x", "https://{switch:a,b}.test/{q}@2x"),
            ("https://a.test/{q}{header(Key,a/b)}", "https://a.test/{q}{header(…)}"),
            ("https://a.test/?q=%7Bq%7D&amp;layer=b", "https://a.test/?q={q}&layer=b"),
            ("https://a.test/{q}#key=k&levels=3-4&key=k", "https://a.test/{q}#levels=3-4"),
            ("https://a.test/{q}#credit=A & B&key=k", "https://a.test/{q}#credit=A & B"),
            ("https://token@a.test/1/2/3@2x.png", "https://a.test/1/2/3@2x.png"),
            ("https://a.test/0123456789abcdef01/{q}", "https://a.test/REDACTED/{q}"),
            (
                "https://a.test/123e4567-e89b-12d3-a456-426614174000/{q}",
                "https://a.test/REDACTED/{q}",
            ),
            ("https://a.test/services;key=abc/{q}", "https://a.test/services;key=REDACTED/{q}"),
        ] {
            assert_eq!(redact(given), expected);
            assert_eq!(redact(expected), expected);
        }
    }

    #[test]
    fn a_message_loses_the_keys_of_the_urls_that_it_quotes() {
        assert_eq!(
            redact_within("cannot read 'https://me:pw@a.test/b?key=k': use https:// or a.png"),
            "cannot read 'https://a.test/b?key=REDACTED': use https:// or a.png"
        );
    }

    #[test]
    fn text_without_secrets_is_unchanged() {
        for text in [
            "osm",
            "maps/what?key=1.mbtiles",
            "http://[::1]:8080/{z}/{x}/{y}@2x.png",
            "https://a.test/World_Imagery/MapServer/tile/{z}/{y}/{x}",
            "https://a.test/GoogleMapsCompatible_Level9/2024-05-01/{z}/{y}/{x}.jpg?",
        ] {
            assert_eq!(redact(text), text);
        }
    }
}
