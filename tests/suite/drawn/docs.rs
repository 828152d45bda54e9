//! The manual's commands run, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::workshop::Workshop;
use crate::program;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(root().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    files_in("docs")
        .chain([root().join("README.md")])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Commands that need a window, a server or the reader's own files stand in `text` blocks instead.
#[test]
fn every_command_in_a_shell_block_succeeds() {
    let program_folder = Path::new(env!("CARGO_BIN_EXE_tileglobe")).parent().unwrap();
    let search_path = format!("{}:{}", program_folder.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for (page, text) in pages() {
        let workshop = Workshop::new();
        for example in files_in("docs/examples") {
            fs::copy(&example, workshop.folder().join(example.file_name().unwrap())).unwrap();
        }
        let blocks = text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
        for line in blocks.flat_map(str::lines).filter(|line| line.contains("tileglobe ")) {
            let mut shell = Command::new("bash");
            shell
                .args(["-o", "pipefail", "-c", line])
                .current_dir(workshop.folder())
                .env_remove("DISPLAY");
            shell.env("PATH", &search_path).env("TILEGLOBE_CACHE_DIR", workshop.path("cache"));
            let outcome = program::finish(&mut shell, b"");
            assert_eq!(outcome.status, Some(0), "{}: {line}: {}", page.display(), outcome.stderr);
            count += 1;
        }
    }
    assert!(count > 30, "only {count} commands were found");
}

#[test]
fn every_link_within_the_project_leads_to_a_file() {
    for (page, text) in pages() {
        for target in text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                target.contains("://") || page.parent().unwrap().join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}
