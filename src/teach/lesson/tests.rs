use std::fs;

use super::*;
use crate::scene::Zoom;
use crate::teach::task::Verdict;
use crate::tiling::{Scheme, Tile};

const VERSION_1: &str = include_str!("../../../tests/data/lesson-v1.toml");

fn parse(text: &str) -> Result<Lesson> {
    format::parse(text, Path::new(""))
}

#[test]
fn a_version_1_file_still_reads() {
    let Lesson { title, steps, .. } = parse(VERSION_1).unwrap();
    assert_eq!(title, "Où est Paris ?");
    assert_eq!(
        steps[0].text,
        [
            Block::Paragraph("One paragraph, on two lines.".into()),
            Block::Figures("2^3 = 8\n  indented".into()),
            Block::Paragraph("Last <b>words</b>.".into()),
        ]
    );
    assert_eq!((steps[0].scene.grid, steps[0].scene.flat), (Scheme::HERE.into(), 1.0));
    assert_eq!(steps[0].switch, Some(Overlay::Tissot));
    assert!(steps[0].working.as_ref().unwrap().title.ends_with("HEREtile, level 3"));
    let tasks: Vec<&Task> = steps.iter().filter_map(|step| step.task.as_ref()).collect();
    let answers: Vec<String> = tasks.iter().map(|task| task.answer()).collect();
    assert_eq!(answers, ["Tile 2/2/1", "90", "85.05", "That"]);
    assert_eq!(tasks[2].check("90"), Verdict::Wrong("Not quite so far.".into()));
    assert_eq!(tasks[2].check("70"), Verdict::Wrong("Near the pole.".into()));
}

#[test]
fn text_that_is_indented_as_a_whole_is_prose() {
    assert_eq!(text::blocks("    One\n    two\n"), [Block::Paragraph("One two".into())]);
}

#[test]
fn an_error_names_its_line_and_the_way_out() {
    for (right, wrong, words) in [
        ("version = 1\n", "version = 2\n", "update tileglobe"),
        ("switch = \"tissot\"", "swich = \"tissot\"", "did you mean \"switch\""),
        ("switch = \"tissot\"", "switch = \"rows\"", "choose from tissot"),
        ("explain = \"48.86, 2.35\"", "explain = \"148.86, 200\"", "latitude 148.86"),
        ("flat = 1", "flat = 2", "flat: 2 is out of range"),
        ("scheme = \"here\"\n", "zoom = 31\n", "levels 0 to 30"),
        ("scheme = \"here\"\n", "sheme = \"here\"\n", "did you mean \"scheme\""),
        ("quadkey:12", "quadkey:14", "0, 1, 2 or 3"),
        ("quadkey:12", "quadkey:123", "zoom = 3"),
        ("id = \"here\"", "id = \"nds\"", "has no nds id"),
        ("within = 0.1", "within = -1", "0 or more"),
        ("within = 0.1", "right = 1", "only a task with choices"),
        ("number = 85.05", "number = nan", "finite"),
        ("right = 2", "right = 3", "from 1 to 2"),
        ("right = 2", "right = 2, number = 1", "exactly one of"),
        ("title = \"Text\"", "title = Words", "quote"),
    ] {
        let line = toml_file::line_at(VERSION_1, VERSION_1.find(right).unwrap());
        let error = parse(&VERSION_1.replacen(right, wrong, 1)).unwrap_err().to_string();
        assert!(error.starts_with(&format!("line {line}: ")), "{wrong}: {error}");
        assert!(error.contains(words) && !error.contains('\n'), "{wrong}: {error}");
    }
}

#[test]
fn a_lesson_has_limits() {
    let with_steps =
        |count| parse(&format!("version = 1\ntitle = ''\n{}", "[[step]]\n".repeat(count)));
    assert_eq!(with_steps(200).unwrap().steps.len(), 200);
    for (count, words) in [(0, "from 1 to 200"), (201, "from 1 to 200"), (200_000, "1 MB")] {
        assert!(with_steps(count).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn a_view_is_appended_and_the_teachers_text_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let mut scene = Scene { zoom: Zoom::Auto, flat: 0.5, ..Scene::default() };
    scene.go_to(Tile::new(Scheme::HERE, 14, 8800, 6486).unwrap().into());
    let text = "Say \"\"\" and \\ freely.\n\n    [[step]]";

    let new = folder.path().join("new.toml");
    append_step(&new, "One", "", &Scene::default()).unwrap();
    append_step(&new, "Two", text, &scene).unwrap();
    let lesson = Lesson::read(&new).unwrap();
    assert_eq!((lesson.title.as_str(), lesson.steps.len()), ("new", 2));
    assert_eq!((&lesson.steps[1].scene, &lesson.steps[1].text), (&scene, &text::blocks(text)));

    let (old, windows_text) = (folder.path().join("old.toml"), VERSION_1.replace('\n', "\r\n"));
    fs::write(&old, &windows_text).unwrap();
    assert_eq!(append_step(&old, "Six", text, &scene).unwrap().steps.len(), 6);
    let saved = fs::read_to_string(&old).unwrap();
    assert!(saved.starts_with(&windows_text));
    assert_eq!(saved.matches('\n').count(), saved.matches("\r\n").count());
}

#[test]
fn appending_leaves_another_kind_of_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("notes.toml");
    fs::write(&path, "version = 1\nzoom = 3\n").unwrap();
    assert!(append_step(&path, "", "", &Scene::default()).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "version = 1\nzoom = 3\n");
}
