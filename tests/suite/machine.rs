//! What the program says about its machine, and what it leaves there.

use crate::program;

#[test]
fn doctor_reports_each_finding_and_no_secret() {
    let cache = tempfile::tempdir().unwrap();
    let mut command = program::command(&["doctor"]);
    command.envs([
        ("https_proxy", "socks5h://ann:hush@127.0.0.1:9"),
        ("http_proxy", "gopher://ann:hush@127.0.0.1"),
        ("SSL_CERT_FILE", "nowhere.pem"),
    ]);
    let report = program::finish(command.env("TILEGLOBE_CACHE_DIR", cache.path()), b"").success();
    let adapter = if cfg!(feature = "viewer") { "in use" } else { "no viewer" };
    for (name, words) in [
        ("Version", env!("CARGO_PKG_VERSION")),
        ("Fonts", "Inter"),
        ("HTTPS proxy", "socks5h://127.0.0.1:9 (https_proxy)"),
        ("HTTP proxy", "problem: http_proxy is not"),
        ("Trust store", "problem: SSL_CERT_FILE names nowhere.pem"),
        ("Cache", cache.path().to_str().unwrap()),
        ("Display", ""),
        ("Adapter", adapter),
    ] {
        assert!(
            report.lines().any(|line| line.starts_with(name) && line.contains(words)),
            "{report}"
        );
    }
    assert!(!report.contains("hush") && !report.contains("ann:"));
}

#[test]
fn each_command_has_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    program::run(&["man", folder.path().to_str().unwrap()]).success();
    let page = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(page("tileglobe.1").contains(r"tileglobe\-doctor(1)"));
    assert!(page("tileglobe-cover.1").contains(r"\-\-count"));
}

#[cfg(feature = "viewer")]
#[test]
fn a_killed_save_leaves_no_draft_after_the_next_one() {
    let folder = tempfile::tempdir().unwrap();
    let names = || -> Vec<_> {
        std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().file_name()).collect()
    };
    let mut slow = program::command(&["shot", "a.gif", "--animate", "spin", "--duration", "60"]);
    let mut slow = slow.current_dir(folder.path()).spawn().unwrap();
    while names().is_empty() {
        assert_eq!(slow.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    slow.kill().unwrap();
    slow.wait().unwrap();
    assert!(names()[0].to_str().unwrap().ends_with(".draft"));
    let mut quick = program::command(&["shot", "b.svg", "--imagery", "none"]);
    program::finish(quick.current_dir(folder.path()), b"").success();
    assert_eq!(names(), ["b.svg"]);
}

/// libxml2 refuses an attribute of over 10 MB.
#[cfg(feature = "viewer")]
#[test]
fn a_large_transparent_svg_opens_in_rsvg_with_no_seams() {
    let workshop = crate::drawn::workshop::Workshop::new();
    let options = "--background transparent --scale 3 --hide grid,fill,labels,coastlines,caption";
    workshop.run(&format!("shot a.svg {options}")).success();
    assert!(workshop.read("a.svg").len() > 10_000_000);
    let rasterise = |zoom| {
        let mut rsvg = std::process::Command::new("rsvg-convert");
        rsvg.args(["a.svg", "-o", "a.png", "--zoom", zoom]).current_dir(workshop.folder());
        assert!(rsvg.status().unwrap().success());
        workshop.open("a.png")
    };
    let (whole, direct) = (rasterise("1"), workshop.shot(options));
    assert!(
        whole.pixels().zip(direct.pixels()).all(|(left, right)| left[3].abs_diff(right[3]) <= 1)
    );
    let small = rasterise("0.37");
    let mut down_the_globe = small.height() / 5..small.height() * 4 / 5;
    assert!(down_the_globe.all(|y| small[(small.width() / 2, y)][3] >= 254));
}
