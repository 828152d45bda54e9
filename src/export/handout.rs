//! A lesson as a page to read or print: `index.html` and a picture a step.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::platform::atomic_file::AtomicFile;
use crate::platform::files;
use crate::scene::{Scene, Size, Theme};
use crate::support::markup::escape;
use crate::teach::lesson::{Block, Lesson, LessonStep};
use crate::teach::task::{Goal, Task};
use crate::teach::working::{Ink, InkedText, Line, Working};

/// A picture's size on the page. It has twice the pixels, to print sharply.
const PICTURE: Size = Size { width: 720, height: 540 };
const PICTURE_SCALE: f64 = 2.0;
/// The width of a table of bits that fits a printed column.
const TABLE_CHARS: usize = 48;

/// Writes the handout into `folder`, and gives the page's path. `draw` saves one picture.
pub fn write(
    lesson: &Lesson,
    folder: &Path,
    mut draw: impl FnMut(&Scene, &Path) -> Result<()>,
) -> Result<PathBuf> {
    files::make_folder(folder)?;
    let path = folder.join("index.html");
    let mut file = AtomicFile::create(&path)?;
    for (index, step) in lesson.steps.iter().enumerate() {
        draw(&for_paper(&step.scene), &folder.join(picture_name(index)))?;
    }
    let mut html = String::new();
    page(&mut html, lesson)?;
    std::io::Write::write_all(&mut file, html.as_bytes())?;
    file.commit()?;
    Ok(path)
}

fn for_paper(scene: &Scene) -> Scene {
    let theme = if scene.theme == Theme::Dark { Theme::Light } else { scene.theme };
    Scene { theme, size: PICTURE, scale: PICTURE_SCALE, ..scene.clone() }
}

fn picture_name(index: usize) -> String {
    format!("step-{:02}.png", index + 1)
}

fn page(html: &mut String, lesson: &Lesson) -> fmt::Result {
    let (title, summary) = (escape(&lesson.title), escape(&lesson.summary));
    writeln!(html, "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(html, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(html, "<title>{title}</title>\n<style>\n{}</style>", include_str!("handout.css"))?;
    writeln!(html, "</head>\n<body>\n<h1>{title}</h1>\n<p class=\"summary\">{summary}</p>")?;
    for (index, step) in lesson.steps.iter().enumerate() {
        section(html, index, step)?;
    }
    answers(html, lesson)?;
    writeln!(html, "</body>\n</html>")
}

fn section(html: &mut String, index: usize, step: &LessonStep) -> fmt::Result {
    let (number, title) = (index + 1, escape(&step.title));
    writeln!(html, "<section class=\"step\">")?;
    writeln!(html, "<h2><span class=\"number\">{number}.</span> {title}</h2>")?;
    writeln!(
        html,
        "<img src=\"{}\" width=\"{}\" height=\"{}\" alt=\"The view for step {number}: {title}\">",
        picture_name(index),
        PICTURE.width,
        PICTURE.height
    )?;
    for block in &step.text {
        match block {
            Block::Paragraph(text) => writeln!(html, "<p>{}</p>", escape(text))?,
            Block::Figures(text) => writeln!(html, "<pre>{}</pre>", escape(text))?,
        }
    }
    if let Some(task) = &step.task {
        question(html, task)?;
    }
    writeln!(html, "</section>")?;
    step.working.as_ref().map_or(Ok(()), |working| calculation(html, working))
}

fn question(html: &mut String, task: &Task) -> fmt::Result {
    writeln!(html, "<div class=\"task\">\n<p><b>Task.</b> {}</p>", escape(&task.ask))?;
    match &task.goal {
        Goal::Choose { choices, .. } => {
            let items = choices.iter().map(|choice| format!("<li>{}</li>", escape(choice)));
            writeln!(html, "<ol>{}</ol>", items.collect::<String>())?;
        }
        Goal::Click(_) => {
            writeln!(html, "<p class=\"note\">On paper, mark it in the picture.</p>")?
        }
        _ => writeln!(html, "<div class=\"blank\"></div>")?,
    }
    writeln!(html, "</div>")
}

fn calculation(html: &mut String, working: &Working) -> fmt::Result {
    writeln!(html, "<div class=\"working\">\n<h3>In full: {}</h3>", escape(&working.title))?;
    for step in &working.steps {
        writeln!(html, "<div>\n<h4>{}</h4>", step.title)?;
        let is_sum = |line: &Line| matches!(line, Line::Sum(_));
        for run in step.lines.chunk_by(|one, next| is_sum(one) && is_sum(next)) {
            let rows: Vec<String> = match &run[0] {
                Line::Note(note) => {
                    writeln!(html, "<p class=\"note\">{}</p>", escape(note))?;
                    continue;
                }
                Line::Rule(rule) => {
                    writeln!(html, "<p><b>Edge rule:</b> {}</p>", escape(rule))?;
                    continue;
                }
                Line::Bits(table) => {
                    let rows = table.lines(TABLE_CHARS);
                    rows.iter().map(|row| row.iter().map(inked).collect()).collect()
                }
                Line::Sum(_) => run
                    .iter()
                    .filter_map(
                        |line| if let Line::Sum(span) = line { Some(inked(span)) } else { None },
                    )
                    .collect(),
            };
            writeln!(html, "<pre>{}</pre>", rows.join("\n"))?;
        }
        writeln!(html, "</div>")?;
    }
    writeln!(html, "</div>")
}

fn inked(InkedText { ink, text }: &InkedText) -> String {
    let class = match ink {
        Ink::Plain => return escape(text),
        Ink::X => "x",
        Ink::Y => "y",
        Ink::Answer => "answer",
    };
    format!("<span class=\"{class}\">{}</span>", escape(text))
}

/// The answers come last, on a printed page of their own that a teacher can hold back.
fn answers(html: &mut String, lesson: &Lesson) -> fmt::Result {
    if lesson.steps.iter().all(|step| step.task.is_none()) {
        return Ok(());
    }
    writeln!(html, "<section class=\"answers\">\n<h2>Answers</h2>\n<ol>")?;
    for (index, step) in lesson.steps.iter().enumerate() {
        if let Some(task) = &step.task {
            let (answer, because) = (escape(&task.answer()), escape(&task.because));
            writeln!(html, "<li value=\"{}\"><p><b>{answer}</b><br>{because}</p></li>", index + 1)?;
        }
    }
    writeln!(html, "</ol>\n</section>")
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_teachers_text_stays_text_wherever_it_lands() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lesson.toml");
        let text = "version = 1\ntitle = @\nsummary = @\n[[step]]\ntitle = @\ntext = '''\n<i>\"&\n    <i>\"&'''\n\
                    task = { ask = @, choices = [@, @], right = 1, because = @ }\n";
        fs::write(&path, text.replace('@', "'<i>\"&'")).unwrap();

        let mut pictures = Vec::new();
        let page = write(&Lesson::read(&path).unwrap(), folder.path(), |scene, path| {
            pictures.push((scene.theme, path.to_owned()));
            Ok(())
        });
        let html = fs::read_to_string(page.unwrap()).unwrap();
        assert_eq!(pictures, [(Theme::Light, folder.path().join("step-01.png"))]);
        assert!(!html.contains("<i>"));
        assert_eq!(html.matches("&lt;i&gt;&quot;&amp;").count(), 12);
    }
}
