//! What a response's headers say about time (RFC 9111 and RFC 9110).

use std::time::Duration;

use ureq::http::HeaderMap;

pub fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    Some(headers.get(name)?.to_str().ok()?.trim())
}

fn directives(headers: &HeaderMap) -> Vec<String> {
    let lines = headers.get_all("cache-control").iter().filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| line.split(',')).map(|word| word.trim().to_ascii_lowercase()).collect()
}

pub fn may_store(headers: &HeaderMap) -> bool {
    !directives(headers).iter().any(|directive| directive == "no-store")
}

/// How long from now the response may be used without asking again, if the server says.
pub fn lifetime(headers: &HeaderMap) -> Option<Duration> {
    let directives = directives(headers);
    if directives.iter().any(|directive| directive == "no-cache") {
        return Some(Duration::ZERO);
    }
    let max_age = directives.iter().find_map(|directive| directive.strip_prefix("max-age="));
    // A value that cannot be read, such as `Expires: 0`, means that the response is already stale.
    let whole = match max_age {
        Some(max_age) => seconds(max_age.trim_matches('"')),
        None => time_until(text(headers, "expires")?, headers),
    };
    let age = text(headers, "age").and_then(seconds);
    Some(whole.unwrap_or_default().saturating_sub(age.unwrap_or_default()))
}

/// How long the server asks to be left alone.
pub fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let value = text(headers, "retry-after")?;
    seconds(value).or_else(|| time_until(value, headers))
}

/// At most 2³² seconds, so that adding it to a clock cannot overflow.
fn seconds(digits: &str) -> Option<Duration> {
    Some(Duration::from_secs(digits.parse::<u64>().ok()?.min(u32::MAX.into())))
}

/// Measured by the server's own clock, where it shows it.
fn time_until(date: &str, headers: &HeaderMap) -> Option<Duration> {
    let sent = text(headers, "date").and_then(|date| httpdate::parse_http_date(date).ok());
    let then = httpdate::parse_http_date(date).ok()?;
    Some(
        then.duration_since(sent.unwrap_or_else(crate::platform::clock::wall_time))
            .unwrap_or_default(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOON: (&str, &str) = ("date", "Sun, 06 Nov 1994 12:00:00 GMT");
    const LATER: &str = "Sun, 06 Nov 1994 12:10:00 GMT";

    fn headers(pairs: &[(&str, &str)]) -> HeaderMap {
        pairs.iter().map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())).collect()
    }

    #[test]
    fn max_age_outranks_expires_and_age_counts_against_both() {
        let lifetime_s = |pairs: &[_]| lifetime(&headers(pairs)).map(|time| time.as_secs());
        assert_eq!(lifetime_s(&[("cache-control", "public")]), None);
        assert_eq!(lifetime_s(&[NOON, ("expires", LATER), ("age", "100")]), Some(500));
        assert_eq!(
            lifetime_s(&[NOON, ("expires", LATER), ("cache-control", "x, Max-Age=7")]),
            Some(7)
        );
        assert_eq!(lifetime_s(&[("cache-control", "max-age=7, no-cache")]), Some(0));
        assert_eq!(lifetime_s(&[("expires", "0")]), Some(0));
    }

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        let wait_s = |value| {
            retry_after(&headers(&[NOON, ("retry-after", value)])).map(|time| time.as_secs())
        };
        assert_eq!([wait_s("3"), wait_s(LATER), wait_s("soon")], [Some(3), Some(600), None]);
    }
}
