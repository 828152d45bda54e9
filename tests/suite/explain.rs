//! `tileglobe explain`.

use crate::program::{command, finish, run};

#[test]
fn a_point_is_worked_to_its_id_and_the_id_back_to_its_bounds() {
    let forward =
        run(&["explain", "52.52507, 13.36937", "--scheme", "here", "--zoom", "14"]).success();
    for expected in ["= 193.36937°", "10001001100000", "12201203120220", "= 377894440"] {
        assert!(forward.contains(expected), "{expected} is not in {forward}");
    }
    assert!(!forward.contains('\x1b'), "a pipe gets no colours");

    let reverse = run(&["explain", "here:377894440"]).success();
    for expected in ["z/x/y = 14/8800/6486", "= 13.359375°", "= 52.53662109375°"] {
        assert!(reverse.contains(expected), "{expected} is not in {reverse}");
    }
}

#[test]
fn x_and_y_bits_get_two_colours() {
    let mut command = command(&["explain", "quadkey:2"]);
    let output = finish(command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR"), b"").success();
    assert!(output.contains("\x1b[36m1\x1b[0m\x1b[33m0\x1b[0m"), "{output:?}");
}

#[test]
fn an_edge_rule_is_named() {
    let output = run(&["explain", "-33.9, 180", "--scheme", "here"]).success();
    assert!(output.contains("Edge rule: longitude +180° wraps"), "{output}");
}

#[test]
fn bad_input_is_refused() {
    run(&["explain", "quadkey:0142"]).refused(&["0142", "0, 1, 2 or 3"]);
    run(&["explain", "Berlin", "--scheme", "nds", "--zoom", "16"]).refused(&["16", "0 to 15"]);
}
