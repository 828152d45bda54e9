//! The client against a real server on loopback.

mod access;
mod templates;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use tempfile::TempDir;

use super::*;
use crate::imagery::fixtures::{Request, TileServer, gzip, plain_png, response};
use crate::imagery::loader::Loader;
use crate::platform::network::MAX_REQUESTS;
use crate::platform::transport::Proxies;
use crate::tiling::Scheme;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const BACK_OFF: Duration = Duration::from_millis(10);

struct Rig {
    mock: TileServer,
    server: Server,
    cache: TempDir,
}

fn rig(answer: impl Fn(&Request) -> Vec<u8> + Send + Sync + 'static) -> Rig {
    rig_with(client::TIME_OUT, answer)
}

fn rig_with(
    time_out: Duration,
    answer: impl Fn(&Request) -> Vec<u8> + Send + Sync + 'static,
) -> Rig {
    let (mock, cache) = (TileServer::start(answer), tempfile::tempdir().unwrap());
    Rig { server: server_at(&mock.template(), &cache, time_out), mock, cache }
}

fn server_at(template: &str, cache: &TempDir, time_out: Duration) -> Server {
    Server::with_client(
        Template::parse(template).unwrap(),
        DiskCache::new(cache.path().to_owned(), 1 << 20),
        Client::new(Transport::through(Proxies::default(), time_out), BACK_OFF),
    )
}

fn tile(x: u32) -> Tile {
    Tile::new(Scheme::XYZ, 6, x, 0).unwrap()
}

fn red(headers: &[&str]) -> Vec<u8> {
    response(200, headers, &plain_png(RED))
}

impl Rig {
    /// The colour of a tile, or why there is none.
    fn colour(&self, x: u32) -> Result<Option<[u8; 4]>, String> {
        let image = self.server.load(tile(x), &|| true).map_err(|error| format!("{error:#}"))?;
        Ok(image.map(|image| image.pixels()[(0, 0)].0))
    }

    fn count(&self) -> usize {
        self.mock.requests().len()
    }
}

#[test]
fn a_tile_without_cache_headers_is_fetched_once_and_kept_seven_days_without_its_key() {
    let rig = rig(|_| red(&[]));
    assert_eq!([rig.colour(5), rig.colour(5)], [Ok(Some(RED)), Ok(Some(RED))]);
    let [request] = &rig.mock.requests()[..] else { panic!("{} requests", rig.count()) };
    assert_eq!(request.path, "/6/5/0.png?key=hush");
    assert!(request.head.contains("user-agent: tileglobe/"), "{}", request.head);
    let entry = rig.server.cache.get(rig.server.cache_key(tile(5))).unwrap();
    assert_eq!(entry.lifetime.as_secs(), 604_800);
    let file = std::fs::read_dir(rig.cache.path()).unwrap().next().unwrap().unwrap().path();
    let written = format!("{file:?}{}", String::from_utf8_lossy(&std::fs::read(&file).unwrap()));
    assert!(!written.contains("hush"));
}

#[test]
fn a_stale_tile_is_revalidated_and_then_replaced() {
    let rig = rig(|request| match request.earlier {
        0 => red(&[
            "Cache-Control: max-age=0",
            "ETag: \"v1\"",
            "Last-Modified: Sun, 06 Nov 1994 08:49:37 GMT",
        ]),
        1 => response(304, &[], b""),
        _ => response(200, &["Cache-Control: max-age=600"], &plain_png(BLUE)),
    });
    assert_eq!([0; 4].map(|x| rig.colour(x).unwrap().unwrap()), [RED, RED, BLUE, BLUE]);
    assert_eq!(rig.count(), 3);
    for request in &rig.mock.requests()[1..] {
        assert!(request.head.contains("if-none-match: \"v1\""), "{}", request.head);
        assert!(request.head.contains("if-modified-since: sun, 06 nov 1994"), "{}", request.head);
    }
}

#[test]
fn a_stale_tile_serves_while_the_server_is_gone() {
    let rig =
        rig(
            |request| {
                if request.earlier == 0 { red(&["Cache-Control: no-cache"]) } else { Vec::new() }
            },
        );
    assert_eq!([rig.colour(0), rig.colour(0)], [Ok(Some(RED)), Ok(Some(RED))]);
    assert_eq!(rig.count(), 2);
}

#[test]
fn what_rfc_9111_does_not_call_fresh_is_asked_for_again() {
    const HOUR: &str = "Cache-Control: max-age=3600";
    let moved = |status, header| Some(response(status, &["Location: /there", header], b""));
    for (redirect, header, is_stored, is_fresh) in [
        (None, "Vary: Accept", true, true),
        (None, "Cache-Control: private, no-store", false, false),
        (None, "Vary: Accept, *", false, false),
        (None, "Date: Sun, 06 Nov 1994 08:49:37 GMT", true, false),
        (moved(302, "Cache-Control: no-store"), "A: b", false, false),
        (moved(302, "A: b"), "A: b", true, false),
        (moved(302, HOUR), "A: b", true, true),
        (moved(301, "A: b"), "A: b", true, true),
    ] {
        let rig = rig(move |request| {
            redirect.clone().filter(|_| request.path != "/there").unwrap_or(red(&[HOUR, header]))
        });
        assert_eq!(rig.colour(0), Ok(Some(RED)));
        let count = rig.count();
        assert_eq!(rig.colour(0), Ok(Some(RED)));
        assert_eq!(
            (rig.server.cache.usage().tiles == 1, rig.count() == count),
            (is_stored, is_fresh),
            "{header}"
        );
    }
}

#[test]
fn a_404_is_a_gap_and_is_not_asked_for_again() {
    let rig = rig(|_| response(404, &[], b"<html>Not here</html>"));
    assert_eq!([rig.colour(0), rig.colour(0)], [Ok(None), Ok(None)]);
    assert_eq!(rig.count(), 1);
}

#[test]
fn errors_and_dropped_connections_are_retried_with_growing_pauses() {
    let rig = rig(|request| match request.earlier {
        0 => response(503, &[], b""),
        1 => Vec::new(),
        2 => red(&[])[..100].to_vec(),
        _ => red(&[]),
    });
    let start = Instant::now();
    assert_eq!(rig.colour(0), Ok(Some(RED)));
    assert!(start.elapsed() >= BACK_OFF * (1 + 2 + 4));
}

#[test]
fn lasting_failures_are_bounded_explained_and_never_cached() {
    let bomb = gzip(&vec![0; 33_000_000]);
    for (answer, tries, reason) in [
        (response(500, &[], b""), 4, "500 Internal Server Error"),
        (Vec::new(), 4, "dropped"),
        (response(403, &[], b"bad key hush"), 1, "403 Forbidden"),
        (response(200, &["Content-Type: image/png"], b"<html>hush</html>"), 1, "web page"),
        (response(200, &[], &plain_png(RED)[..60]), 1, "damaged"),
        (response(200, &["Content-Encoding: gzip"], &bomb), 1, "limit of 32 MB"),
        (response(302, &["Location: /again?key=hush"], b""), 6, "redirects"),
    ] {
        let rig = rig(move |_| answer.clone());
        let message = rig.colour(0).unwrap_err();
        assert!(message.contains(reason) && !message.contains("hush"), "{message}");
        assert_eq!((rig.count(), rig.server.cache.usage().tiles), (tries, 0), "{reason}");
    }
}

#[test]
fn retry_after_is_waited_for_and_a_long_one_stops_all_requests() {
    let rig = rig(|request| match (request.path.starts_with("/6/0/"), request.earlier) {
        (true, 0) => response(429, &["Retry-After: 1"], b""),
        (true, _) => red(&[]),
        (false, _) => response(429, &["Retry-After: 3600"], b""),
    });
    let start = Instant::now();
    assert_eq!(rig.colour(0), Ok(Some(RED)));
    assert!(start.elapsed() >= Duration::from_secs(1));
    for x in 1..4 {
        assert!(rig.colour(x).unwrap_err().contains("pause"));
    }
    assert_eq!(rig.count(), 3);
}

#[test]
fn a_silent_server_times_out_and_is_then_left_alone() {
    let rig = rig_with(Duration::from_millis(30), |_| {
        std::thread::sleep(Duration::from_secs(5));
        Vec::new()
    });
    for x in 0..20 {
        assert!(rig.colour(x).unwrap_err().contains("in time"));
    }
    assert!(rig.count() <= 2 * MAX_REQUESTS, "{}", rig.count());
}

#[test]
fn a_tile_that_is_no_longer_wanted_is_not_retried() {
    let rig = rig(|_| response(500, &[], b""));
    assert!(rig.server.load(tile(0), &|| rig.count() == 0).is_err());
    assert_eq!(rig.count(), 1);
}

#[test]
fn a_slow_server_sees_at_most_six_requests_at_once() {
    static OPEN: AtomicUsize = AtomicUsize::new(0);
    static MOST: AtomicUsize = AtomicUsize::new(0);
    let rig = rig(|_| {
        MOST.fetch_max(OPEN.fetch_add(1, Ordering::SeqCst) + 1, Ordering::SeqCst);
        std::thread::sleep(Duration::from_millis(100));
        OPEN.fetch_sub(1, Ordering::SeqCst);
        red(&[])
    });
    let loader = Loader::new(Arc::new(rig.server), MAX_REQUESTS, 1 << 20, Arc::new(|| ()));
    loader.want((0..30).map(tile).collect());
    loader.wait();
    assert_eq!((loader.progress().loaded, rig.mock.requests().len()), (30, 30));
    assert!((2..=6).contains(&MOST.load(Ordering::SeqCst)));
}
