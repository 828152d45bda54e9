//! Takes the keys out of a URL, so that it can be shown or saved.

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

/// The shortest run of letters and digits in a path that counts as a key.
const SHORTEST_KEY: usize = 16;

/// The text of `--imagery`, fit to show or save. A URL loses its user and password, and `REDACTED`
/// replaces its keys. Anything else is unchanged.
pub fn redact(imagery: &str) -> String {
    let Some((protocol, rest)) = imagery.split_once("://") else { return imagery.to_owned() };
    let rest = without_login(rest);
    let rest = rest.split_once('#').map_or(rest, |(before, _)| before);
    let (host, rest) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let (path, query) =
        rest.split_once('?').map_or((rest, None), |(path, query)| (path, Some(query)));
    let path = map_parts(path, '/', |segment| map_parts(segment, ';', redact_path_part));
    let query = query.map(|query| format!("?{}", map_parts(query, '&', redact_parameter)));
    format!("{protocol}://{host}{path}{}", query.unwrap_or_default())
}

/// What follows `user:password@`. A pasted password may hold a slash, so the search runs up to the
/// first placeholder; the `@2x` of a tile's name comes after that.
fn without_login(address: &str) -> &str {
    let head = &address[..address.find('{').unwrap_or(address.len())];
    let authority = head.split(['/', '?', '#']).next().unwrap_or(head);
    let has_password = authority
        .rsplit_once(':')
        .is_some_and(|(_, port)| !port.ends_with(']') && port.parse::<u16>().is_err());
    let searched = if has_password { head } else { authority };
    searched.rfind('@').map_or(address, |at| &address[at + 1..])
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
    let is_placeholder = |value: &str| value.contains('{') && !looks_like_key(value);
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
