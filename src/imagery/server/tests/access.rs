//! Keys, refusals and gaps.

use std::sync::atomic::AtomicBool;

use super::*;
use crate::imagery::loader::Progress;

/// Loads sixteen tiles as a new run of the program would.
fn run(rig: &Rig) -> (Progress, Option<String>) {
    let server = server_at(&rig.mock.template(), &rig.cache, client::TIME_OUT);
    let loader = Loader::new(Arc::new(server), MAX_REQUESTS, 1 << 20, Arc::new(|| ()));
    loader.want((0..16).map(tile).collect());
    loader.wait();
    (loader.progress(), loader.warning())
}

fn only_reason(progress: &Progress) -> &str {
    assert_eq!(progress.failures.len(), 1, "{progress:?}");
    progress.failures.keys().next().unwrap()
}

#[test]
fn a_bucket_s_403_and_a_wmts_exception_are_gaps_among_tiles_that_are_served() {
    let exception = br#"<?xml version="1.0"?><Exception exceptionCode="TileOutOfRange"/>"#;
    for gap in [response(403, &[], b"<Error>AccessDenied</Error>"), response(400, &[], exception)] {
        // Only an ancestor of the wanted tiles exists.
        let rig = rig(
            move |request| if request.path.starts_with("/2/") { red(&[]) } else { gap.clone() },
        );
        let expected = (Progress { loaded: 1, ..Progress::default() }, None);
        assert_eq!(run(&rig), expected);
        let count = rig.count();
        assert_eq!((run(&rig), rig.count()), (expected, count));
    }
}

#[test]
fn a_server_with_no_tile_is_an_error_if_it_refuses_and_a_warning_if_it_lacks_them() {
    for status in [400, 403] {
        let (progress, warning) = run(&rig(move |_| response(status, &[], b"")));
        let reason = only_reason(&progress);
        assert!(
            reason.contains(&status.to_string())
                && reason.contains("#levels=")
                && warning.is_none()
        );
    }
    let (progress, warning) = run(&rig(|_| response(404, &[], b"")));
    assert_eq!(progress, Progress::default());
    assert!(
        warning.is_some_and(|text| text.contains("check the URL") && text.contains("#levels="))
    );
}

#[test]
fn an_expired_key_is_noticed_behind_fresh_and_stale_tiles() {
    for (status, caching) in [
        (403, "Cache-Control: max-age=600"),
        (403, "Cache-Control: max-age=0, must-revalidate"),
        (403, "Cache-Control: max-age=0"),
        (401, "Cache-Control: max-age=0"),
    ] {
        let has_expired = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&has_expired);
        let rig = rig(move |_| {
            if flag.load(Ordering::SeqCst) { response(status, &[], b"") } else { red(&[caching]) }
        });
        assert_eq!(rig.colour(3), Ok(Some(RED)));
        has_expired.store(true, Ordering::SeqCst);
        let (progress, _) = run(&rig);
        assert!(only_reason(&progress).contains("check the key"));
        assert_eq!(progress.loaded, usize::from(caching.ends_with("600")), "{caching}");
    }
}

#[test]
fn a_tile_that_must_be_revalidated_is_not_used_while_the_server_is_away() {
    let rig = rig(|request| match request.earlier {
        0 => red(&["Cache-Control: max-age=0, must-revalidate", "ETag: \"a\""]),
        1 => response(304, &[], b""),
        _ => Vec::new(),
    });
    assert_eq!([rig.colour(0), rig.colour(0)], [Ok(Some(RED)), Ok(Some(RED))]);
    assert!(rig.colour(0).unwrap_err().contains("dropped"));
}

#[test]
fn a_server_that_keeps_refusing_is_soon_given_up() {
    // With their ancestors there are 33 tiles, which at four tries each would be 132 requests.
    for (answer, most_requests, words) in [
        (response(429, &["Retry-After: 1"], b""), 24, "given up"),
        (response(429, &[], b""), 24 + 5, "given up"),
        (response(401, &[], b""), 6 + 5, "401"),
        (response(500, &[], b""), 33 + 11 * 3, "500"),
    ] {
        let rig = rig(move |_| answer.clone());
        assert!(only_reason(&run(&rig).0).contains(words));
        assert!(rig.count() <= most_requests, "{} requests for {words}", rig.count());
    }
}

#[test]
fn a_login_is_decoded_and_with_the_headers_stays_on_its_own_server() {
    let elsewhere = TileServer::start(|_| red(&[]));
    let location = format!("Location: {}/tile", elsewhere.address);
    let rig = rig(move |request| match request.path.as_str() {
        "/moved" => response(307, &[&location], b""),
        _ => response(302, &["Location: /moved"], b""),
    });
    let (mut consent, mut headers) = (Consent::default(), Headers::default());
    headers.add("X-Api-Key:  hush ").unwrap();
    consent.send_headers(headers);
    assert!(!format!("{consent:?}").contains("hush"));
    for template in [
        rig.mock.template().replace("//", "//me@a.test:p%3Ds/s@"),
        format!("{}/{{q}}", elsewhere.address),
    ] {
        let server = server_at(&template, &rig.cache, client::TIME_OUT).on_terms(&consent.clone());
        assert!(server.load(tile(0), &|| true).unwrap().is_some());
    }
    assert_eq!((rig.count(), elsewhere.requests().len()), (2, 2));
    // As `printf me@a.test:p=s/s | base64` gives it.
    let login = "authorization: basic bWVAYS50ZXN0OnA9cy9z".to_lowercase();
    for Request { head, .. } in rig.mock.requests() {
        assert!(head.contains("x-api-key: hush") && head.contains(&login), "{head}");
    }
    for Request { head, .. } in elsewhere.requests() {
        assert!(!head.contains("hush") && !head.contains("authorization"), "{head}");
    }
}

#[test]
fn a_bad_header_is_refused_without_being_quoted() {
    for line in ["hush", "Key:", "a hush: b", "Key: hush\r\nOther: b", "Content-Length: hush"] {
        assert!(!Headers::default().add(line).unwrap_err().to_string().contains("hush"));
    }
}
