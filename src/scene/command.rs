//! "Copy as command": the `shot` line that draws a scene.

use super::{Scene, ViewOptions};

/// The command that draws `scene` to `output`, without URL keys. It is quoted for `cmd.exe` on
/// Windows, and for a POSIX shell elsewhere.
pub fn shot_command(scene: &Scene, output: &str) -> String {
    let start = ["tileglobe", "shot", output].map(str::to_owned);
    let options = ViewOptions::to_share(scene).to_arguments();
    let quote = if cfg!(windows) { quote_for_cmd } else { quote_for_posix };
    start.iter().chain(&options).map(|word| quote(word)).collect::<Vec<_>>().join(" ")
}

/// No argument can hold a NUL, and pasted control characters would act as keys in a terminal.
fn quote_for_posix(word: &str) -> String {
    let printable = word.replace(|c: char| c.is_control() && c != '\n', " ");
    shlex::try_quote(&printable).expect("only a NUL cannot be quoted").into_owned()
}

/// `cmd.exe` has no way to spell a line break, so that becomes a space too.
fn quote_for_cmd(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || r"-_./:\".contains(c))
    {
        return word.to_owned();
    }
    // Backslashes count double before a quote. `""` keeps cmd.exe inside the quotes; `\"` would not.
    let before_quote = |text: &str| text.to_owned() + &text[text.trim_end_matches('\\').len()..];
    let quote = |text: &str| {
        format!("\"{}\"", text.split('"').map(before_quote).collect::<Vec<_>>().join("\"\""))
    };
    // `%NAME%` is expanded even within quotes, and `^` escapes only outside them.
    word.replace(char::is_control, " ").split('%').map(quote).collect::<Vec<_>>().join("^%")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_quoted_by_the_rules_of_cmd_and_of_the_c_runtime() {
        for (word, quoted) in [
            (r"C:\maps\a.png", r"C:\maps\a.png"),
            ("", r#""""#),
            ("Bob's map & more", r#""Bob's map & more""#),
            (r"C:\my maps\", r#""C:\my maps\\""#),
            (r#"a \" & b"#, r#""a \\"" & b""#),
            ("%PATH%\n", r#"""^%"PATH"^%" ""#),
        ] {
            assert_eq!(quote_for_cmd(word), quoted);
        }
    }
}
