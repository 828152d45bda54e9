//! "Copy as command": the `shot` line that draws a scene.

use super::{Scene, ViewOptions};

/// The command that draws `scene` to `output`, quoted for a POSIX shell, without URL keys.
pub fn shot_command(scene: &Scene, output: &str) -> String {
    let start = ["tileglobe", "shot", output].map(str::to_owned);
    let mut options = ViewOptions::from_scene(scene).without_keys();
    // On a command line that does not aim the camera, what it opens would be framed.
    if options.names_content() && !options.aims_camera() {
        options.frame = Some("none".to_owned());
    }
    let options = options.to_arguments();
    start.iter().chain(&options).map(|word| quote(word)).collect::<Vec<_>>().join(" ")
}

/// No argument can hold a NUL, and pasted control characters would act as keys in a terminal.
fn quote(word: &str) -> String {
    let printable = word.replace(|c: char| c.is_control() && c != '\n', " ");
    shlex::try_quote(&printable).expect("only a NUL cannot be quoted").into_owned()
}
