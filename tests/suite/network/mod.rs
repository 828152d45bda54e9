//! The program behind a company's proxies and certificate authority, with real servers.

mod services;

use services::{GREEN, INNER_HOST, LOGIN_IN_URL, Services};

use crate::program::{self, Outcome};

const TILES: &str = "{z}/{x}/{y}.png";

/// Draws with an empty cache, and no network settings but `variables`. No secret may come out.
fn shot(services: &Services, imagery: &str, more: &[&str], variables: &[(&str, &str)]) -> Outcome {
    let (cache, picture) = (tempfile::tempdir().unwrap(), services.path("shot.png"));
    let _ = std::fs::remove_file(&picture);
    let mut command = program::command(&[
        "shot",
        "shot.png",
        "--size",
        "200x200",
        "--hide",
        "grid,fill,labels,shading,atmosphere,caption,coastlines",
        "--imagery",
        imagery,
    ]);
    for name in [
        "http_proxy",
        "https_proxy",
        "all_proxy",
        "no_proxy",
        "ssl_cert_file",
        "ssl_cert_dir",
        "curl_ca_bundle",
    ] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    command.args(more).envs(variables.iter().copied()).env("TILEGLOBE_CACHE_DIR", cache.path());
    let outcome = program::finish(command.current_dir(services.path("")), b"");
    let mut left = vec![outcome.stderr.clone().into_bytes()];
    left.extend(std::fs::read(&picture));
    for file in std::fs::read_dir(cache.path()).unwrap().map(|entry| entry.unwrap().path()) {
        left.extend([std::fs::read(&file).unwrap(), file.into_os_string().into_encoded_bytes()]);
    }
    assert!(!left.concat().windows(4).any(|bytes| bytes == b"hush"), "{}", outcome.stderr);
    outcome
}

#[track_caller]
fn assert_drawn(services: &Services, outcome: Outcome) {
    outcome.success();
    assert_eq!(image::open(services.path("shot.png")).unwrap().into_rgba8()[(100, 100)].0, GREEN);
}

#[track_caller]
fn assert_failed(outcome: Outcome, words: &str) {
    assert_eq!(
        (outcome.status, outcome.stderr.lines().count()),
        (Some(1), 1),
        "{}",
        outcome.stderr
    );
    assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
}

#[test]
fn a_private_authority_is_trusted_only_once_it_is_named() {
    let services = Services::start();
    let server = format!("https://127.0.0.1:{}", services.https_port);
    let tiles = format!("{server}/open/{TILES}?key=hush");
    assert_failed(shot(&services, &tiles, &[], &[]), "set SSL_CERT_FILE");
    assert_failed(shot(&services, &tiles, &[], &[("SSL_CERT_FILE", "tile.png")]), "not a PEM file");
    assert!(services.take_requests().is_empty());
    let trust = ("SSL_CERT_FILE", "authority.pem");
    for variable in [trust, ("CURL_CA_BUNDLE", "authority.pem"), ("SSL_CERT_DIR", ".")] {
        assert_drawn(&services, shot(&services, &tiles, &[], &[variable]));
    }
    assert_failed(
        shot(&services, &format!("{server}/downgrade/{TILES}"), &[], &[trust]),
        "not HTTPS",
    );
}

#[test]
fn squid_forwards_http_and_tunnels_https_unless_no_proxy_says_otherwise() {
    let mut services = Services::start();
    let squid = services.start_squid();
    let proxy = format!("http://{LOGIN_IN_URL}@{squid}");
    let plain = format!("http://{INNER_HOST}:{}/open/{TILES}", services.http_port);
    let secure = format!("https://{INNER_HOST}:{}/open/{TILES}", services.https_port);
    let trust = ("SSL_CERT_FILE", "authority.pem");
    for (tiles, variable) in [(&plain, "http_proxy"), (&secure, "HTTPS_PROXY")] {
        assert_drawn(&services, shot(&services, tiles, &[], &[(variable, &proxy), trust]));
        assert!(services.take_requests().iter().all(|line| line.ends_with("proxy=-")));
        let wrong = format!("ann:hush@{squid}");
        assert_failed(
            shot(&services, tiles, &[], &[(variable, &wrong), trust]),
            "proxy answered 407",
        );
    }
    let tiles = plain.replace(INNER_HOST, "127.0.0.1");
    for (exceptions, is_proxied) in [("a.test, 127.0.0.0/8", false), ("a.test,127.0.0.2/32", true)]
    {
        assert_drawn(
            &services,
            shot(&services, &tiles, &[], &[("all_proxy", &proxy), ("no_proxy", exceptions)]),
        );
        let requests = services.take_requests();
        assert!(
            !requests.is_empty()
                && requests.iter().all(|line| line.contains("squid") == is_proxied)
        );
    }
}

#[test]
fn a_socks_proxy_carries_both_protocols() {
    let mut services = Services::start();
    let socks = services.start_socks();
    for (kind, protocol, port) in
        [("socks5", "http", services.http_port), ("socks5h", "https", services.https_port)]
    {
        let tiles = format!("{protocol}://127.0.0.1:{port}/open/{TILES}");
        let through = |login| {
            let proxy = format!("{kind}://{login}@{socks}");
            shot(
                &services,
                &tiles,
                &[],
                &[("all_proxy", &proxy), ("SSL_CERT_FILE", "authority.pem")],
            )
        };
        assert_drawn(&services, through(LOGIN_IN_URL));
        assert_failed(
            through("ann:hush"),
            &format!("through the proxy {kind}://{socks} (all_proxy)"),
        );
    }
}

#[test]
fn passwords_and_headers_reach_their_server_and_no_other() {
    let services = Services::start();
    let server = format!("127.0.0.1:{}", services.http_port);
    for login in [LOGIN_IN_URL, "ann@corp.test:hush=/@#é"] {
        assert_drawn(
            &services,
            shot(&services, &format!("http://{login}@{server}/login/{TILES}"), &[], &[]),
        );
    }
    assert_failed(
        shot(&services, &format!("http://ann:hush@{server}/login/{TILES}"), &[], &[]),
        "401",
    );

    let (keyed, trust) =
        (format!("http://{server}/keyed/{TILES}"), [("SSL_CERT_FILE", "authority.pem")]);
    assert_failed(shot(&services, &keyed, &[], &trust), "403");
    services.write("headers.txt", "\u{feff}Referer: http://a.test/\r\n\r\nX-Api-Key: hush\r\n");
    for header in ["X-Api-Key: hush", "@headers.txt"] {
        services.take_requests();
        assert_drawn(&services, shot(&services, &keyed, &["--header", header], &trust));
        for line in services.take_requests() {
            assert_eq!(line.contains("key=hush"), line.contains("/keyed/"), "{line}");
        }
    }
    shot(&services, &keyed, &["--header", "hush"], &[]).refused(&["--header"]);
    shot(&services, "none", &[&format!("{keyed}?key=hush")], &[]).success();
}

#[test]
fn gaps_missing_levels_and_refusals_are_told_apart() {
    let services = Services::start();
    let tiles = |path: &str| format!("http://127.0.0.1:{}/{path}/{TILES}", services.http_port);
    let close = ["--lat", "52.5", "--lon", "13.4", "--height", "8km"];
    assert_drawn(&services, shot(&services, &tiles("bucket"), &close, &[]));

    let nothing = shot(&services, &tiles("nowhere"), &[], &[]);
    assert!(nothing.status == Some(0) && nothing.stderr.starts_with("warning: no tile was found"));
    assert_failed(shot(&services, &tiles("fine"), &[], &[]), "#levels=");
    services.take_requests();
    assert_drawn(&services, shot(&services, &(tiles("fine") + "#levels=11-12"), &close, &[]));
    assert!(
        services
            .take_requests()
            .iter()
            .all(|line| line.contains("/fine/11/") || line.contains("/fine/12/"))
    );

    let busy = shot(&services, &tiles("busy"), &close, &[]);
    assert!(
        busy.status == Some(1)
            && busy.stderr.contains("waiting 3 s")
            && busy.stderr.contains("given up"),
        "{}",
        busy.stderr
    );
    assert!(services.take_requests().len() <= 24);
}
