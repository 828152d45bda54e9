//! What a response's headers say about time (RFC 9111 and RFC 9110).

use std::time::Duration;

use http::{HeaderMap, StatusCode};

use crate::platform::clock::{self, SystemTime};

pub fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    Some(headers.get(name)?.to_str().ok()?.trim())
}

/// The items of a header that is a list, in lower case.
fn items(headers: &HeaderMap, name: &str) -> Vec<String> {
    let lines = headers.get_all(name).iter().filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| line.split(',')).map(|word| word.trim().to_ascii_lowercase()).collect()
}

fn has(headers: &HeaderMap, name: &str, wanted: &str) -> bool {
    items(headers, name).iter().any(|item| item == wanted)
}

/// No later request matches `Vary: *`, so it is as good as `no-store`.
pub fn may_store(headers: &HeaderMap) -> bool {
    !has(headers, "cache-control", "no-store") && !has(headers, "vary", "*")
}

/// Whether a stale copy must not be used even when the server is away, if the server says.
pub fn must_revalidate(headers: &HeaderMap) -> Option<bool> {
    headers.contains_key("cache-control").then(|| has(headers, "cache-control", "must-revalidate"))
}

/// How long the response may be used without asking again, from when it was made, if the server says.
pub fn lifetime(headers: &HeaderMap) -> Option<Duration> {
    if has(headers, "cache-control", "no-cache") {
        return Some(Duration::ZERO);
    }
    let directives = items(headers, "cache-control");
    let max_age = directives.iter().find_map(|directive| directive.strip_prefix("max-age="));
    // A value that cannot be read, such as `Expires: 0`, means that the response is already stale.
    let whole = match max_age {
        Some(max_age) => seconds(max_age.trim_matches('"')),
        None => time_until(text(headers, "expires")?, headers),
    };
    Some(whole.unwrap_or_default())
}

/// How much of its lifetime the response had spent when it arrived.
pub fn age(headers: &HeaderMap, arrived: SystemTime) -> Duration {
    let apparent = sent(headers).and_then(|sent| arrived.duration_since(sent).ok());
    apparent.max(text(headers, "age").and_then(seconds)).unwrap_or_default()
}

/// How long a redirect goes on leading to the same place. Only a permanent one need not say.
pub fn redirect_time_left(
    status: StatusCode,
    headers: &HeaderMap,
    arrived: SystemTime,
) -> Duration {
    let unsaid = if matches!(status.as_u16(), 301 | 308) { Duration::MAX } else { Duration::ZERO };
    lifetime(headers).unwrap_or(unsaid).saturating_sub(age(headers, arrived))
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
    let then = httpdate::parse_http_date(date).ok()?;
    Some(then.duration_since(sent(headers).unwrap_or_else(clock::wall_time)).unwrap_or_default())
}

fn sent(headers: &HeaderMap) -> Option<SystemTime> {
    httpdate::parse_http_date(text(headers, "date")?).ok()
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
        let noon = httpdate::parse_http_date(NOON.1).unwrap();
        let lifetime_s = |pairs: &[_]| {
            lifetime(&headers(pairs)).map(|time| (time - age(&headers(pairs), noon)).as_secs())
        };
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
    fn age_is_the_greater_of_the_header_and_the_time_since_the_date() {
        let later = httpdate::parse_http_date(LATER).unwrap();
        let age_s = |given| age(&headers(&[NOON, ("age", given)]), later).as_secs();
        assert_eq!([age_s("100"), age_s("700")], [600, 700]);
    }

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        let wait_s = |value| {
            retry_after(&headers(&[NOON, ("retry-after", value)])).map(|time| time.as_secs())
        };
        assert_eq!([wait_s("3"), wait_s(LATER), wait_s("soon")], [Some(3), Some(600), None]);
    }
}
