//! The `tileglobe` program.

fn main() -> std::process::ExitCode {
    tileglobe::run_command_line()
}
