//! `tileglobe link`, and links in place of files.

use crate::program::{self, Outcome};

const PAGE: &str = "https://example.org/globe/";

/// With a home folder in which no page is known.
fn link(arguments: &[&str], variable: &str) -> Outcome {
    let home = tempfile::tempdir().unwrap();
    let mut command = program::command(&[&["link"], arguments].concat());
    command.env("TILEGLOBE_PAGE", variable).env("HOME", home.path()).env_remove("XDG_DATA_HOME");
    program::finish(&mut command, b"")
}

#[test]
fn a_view_is_printed_as_a_link_to_the_page_that_was_named() {
    let expected =
        format!("{PAGE}#version=1&scheme=here&zoom=14&goto=here:14/8800/6486&panel=none\n");
    let view = ["--goto", "here:14/8800/6486", "--no-panel"];
    assert_eq!(link(&view, PAGE).success(), expected);
    assert_eq!(link(&[&view[..], &["--page", PAGE]].concat(), "http://other/").success(), expected);
    link(&view, "").refused(&["--page", "TILEGLOBE_PAGE"]);
    link(&view, "globe").refused(&["TILEGLOBE_PAGE", "https://"]);
}

#[test]
fn a_link_opens_as_a_scene_does_and_flags_change_it() {
    let given = "http://127.0.0.1:9/index.html#scheme=nds&zoom=3";
    let expected = format!("{PAGE}#version=1&scheme=nds&zoom=5\n");
    assert_eq!(link(&[given, "--zoom", "5"], PAGE).success(), expected);
    let of_lesson = format!("{PAGE}#version=1&lesson=s2&step=2\n");
    assert_eq!(link(&["#lesson=s2&step=2"], PAGE).success(), of_lesson);
    link(&["http://127.0.0.1:9/#zoom=99"], PAGE).refused(&["the link is not valid", "zoom", "99"]);
}

#[test]
fn a_key_is_left_out_with_a_warning() {
    let outcome = link(&["--imagery", "https://example.org/{z}/{x}/{y}.png?key=s3cret"], PAGE);
    assert!(outcome.stdout.contains("REDACTED") && !outcome.stdout.contains("s3cret"));
    assert!(outcome.stderr.contains("warning: the link is without the server's key"));
}
