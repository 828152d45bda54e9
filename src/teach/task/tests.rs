use super::*;
use crate::tiling::Scheme;

fn task(goal: Goal) -> Task {
    Task { ask: String::new(), goal, hint: None, mistakes: BTreeMap::new(), because: String::new() }
}

fn at(scheme: Scheme, level: u8, lon_deg: f64, lat_deg: f64, key: IdKey) -> Target {
    let point = LonLat::new(lon_deg, lat_deg).unwrap();
    Target { tile: scheme.tile_at(point, level).unwrap(), key, point: Some(point) }
}

#[track_caller]
fn assert_hints(task: &Task, cases: &[(&str, &str)]) {
    for (answer, words) in cases {
        let verdict = task.check(answer);
        assert!(
            matches!(&verdict, Verdict::Wrong(hint) if hint.contains(words)),
            "{answer}: {verdict:?}"
        );
    }
}

#[test]
fn each_mistake_in_a_heretile_id_gets_its_own_hint() {
    let san_francisco = |key| task(Goal::Type(at(Scheme::HERE, 5, -122.42, 37.77, key)));
    assert_hints(
        &san_francisco(IdKey::Here),
        &[
            ("155", "leading 1 is missing"),
            ("02123", "That is the quadkey"),
            ("102123", "in base 4"),
            ("294", "right place, but at level 4"),
            ("2358", "odd number"),
            ("1178", "first 4 digits are right"),
        ],
    );
    assert_hints(
        &san_francisco(IdKey::Quadkey),
        &[
            ("20301", "Bing's digits"),
            ("00301", "Bing's digits"),
            ("01213", "x and y are swapped"),
            ("2123", "leading zeros"),
            ("102123", "Leave out the leading 1"),
            ("32120", "backwards"),
            ("0010011011", "in pairs"),
            ("1179", "packed id"),
            ("02124", "0, 1, 2 or 3"),
        ],
    );
    assert_hints(
        &san_francisco(IdKey::Zxy),
        &[
            ("5/6/12", "round down"),
            ("5/26/11", "minus sign"),
            ("5/5/22", "360° tall"),
            ("5/5/4", "counted from the north"),
            ("5/11/5", "swapped"),
            ("5/11", "level first"),
            ("5/5/2", "column is right, but the tile lies further north"),
        ],
    );
}

#[test]
fn mistakes_with_web_tiles_are_told_apart() {
    let berlin = |scheme, key| task(Goal::Type(at(scheme, 14, 13.36937, 52.52507, key)));
    assert_hints(
        &berlin(Scheme::XYZ, IdKey::Zxy),
        &[("14/8800/11011", "as in TMS"), ("14/10582/7577", "Latitude and longitude are swapped")],
    );
    assert_hints(
        &berlin(Scheme::XYZ, IdKey::Tms),
        &[("14/8800/5372", "TMS counts from the south")],
    );
    assert_hints(&berlin(Scheme::HERE, IdKey::Quadkey), &[("12021023322200", "XYZ tile")]);
}

#[test]
fn a_click_beside_a_border_is_told_the_rule() {
    let task = task(Goal::Click(at(Scheme::HERE, 3, 180.0, 45.0, IdKey::Zxy)));
    assert_hints(
        &task,
        &[("3/7/3", "wraps"), ("3/0/2", "west and south edges"), ("2/0/1", "level 3 first")],
    );
    let click = |scheme, z| task.check_click(Tile::new(scheme, z, 0, 3).unwrap().into());
    assert_eq!(click(Scheme::HERE, 3), Some(Verdict::Right));
    assert!(matches!(click(Scheme::XYZ, 3), Some(Verdict::Wrong(hint)) if hint.contains("XYZ")));
}

#[test]
fn right_answers_count_as_people_type_them() {
    let berlin = |key| task(Goal::Type(at(Scheme::HERE, 14, 13.36937, 52.52507, key)));
    let number = |value| task(Goal::Number { value, within: 0.01 });
    for (task, answers) in [
        (berlin(IdKey::Here), ["377894440", " here:377894440 ", "377,894,440"]),
        (berlin(IdKey::Zxy), ["14/8800/6486", "14, 8800, 6486", "14 / 8800 / 6486."]),
        (number(1024.0), ["1024", "1,024", "1 024 tiles"]),
        (number(1.317), ["1.32", "1,317", "Y = 1.31"]),
        (number(-90.0), ["−90°", "90°W", "-90.0 degrees"]),
    ] {
        for answer in answers {
            assert_eq!(task.check(answer), Verdict::Right, "{answer}");
        }
    }
    assert_hints(&number(-90.0), &[("90", "sign"), ("ninety", "Type a number"), ("-9,0", "less")]);
}

#[test]
fn any_text_gets_a_verdict() {
    let mut random = fastrand::Rng::with_seed(2);
    let letters: Vec<char> = "00112233459/-,. :=°é".chars().collect();
    for _ in 0..3000 {
        let scheme = *random.choice(Scheme::ALL).unwrap();
        let key = *random.choice(scheme.id_keys()).unwrap();
        let target = at(
            scheme,
            random.u8(..4),
            random.f64() * 360.0 - 180.0,
            90.0 - random.f64() * 180.0,
            key,
        );
        let text: String =
            (0..random.usize(..7)).map(|_| letters[random.usize(..letters.len())]).collect();
        for goal in
            [Goal::Type(target), Goal::Click(target), Goal::Number { value: 1.0, within: 0.0 }]
        {
            assert_ne!(task(goal).check(&text), Verdict::Wrong(String::new()));
        }
    }
}
