//! A step's text. It has no markup but empty lines and indentation.

/// A piece of a step's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// Lines joined into one, to be wrapped by whatever shows them.
    Paragraph(String),
    /// Indented lines, kept as they are for a fixed-width font.
    Figures(String),
}

pub fn blocks(text: &str) -> Vec<Block> {
    let text = text.replace('\t', "    ");
    let lines: Vec<&str> = text.lines().map(str::trim_end).collect();
    // A text that is indented as a whole is still prose.
    let margin = least_indent(&lines);
    let is_figure = |line: &str| indent(line) > margin + 1;
    lines
        .split(|line| line.is_empty())
        .flat_map(|run| run.chunk_by(|one, next| is_figure(one) == is_figure(next)))
        .map(|run| {
            if is_figure(run[0]) {
                let margin = least_indent(run);
                Block::Figures(
                    run.iter().map(|line| &line[margin..]).collect::<Vec<_>>().join("\n"),
                )
            } else {
                Block::Paragraph(run.iter().map(|line| line.trim()).collect::<Vec<_>>().join(" "))
            }
        })
        .collect()
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

fn least_indent(lines: &[&str]) -> usize {
    lines.iter().filter(|line| !line.is_empty()).map(|line| indent(line)).min().unwrap_or(0)
}
