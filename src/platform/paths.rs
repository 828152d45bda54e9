//! Paths as a shared file holds them: relative to that file, and naming no one's home folder.

use std::path::{Component, Path, PathBuf};

/// The folder that holds a file.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// The path that a file in `folder` means by `written`. `~` is the home folder.
pub fn resolve(written: &Path, folder: &Path) -> PathBuf {
    match (written.strip_prefix("~"), dirs::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => folder.join(written),
    }
}

/// How a file in `folder` names `path`: the inverse of [`resolve`], with `/` on every system.
pub fn portable(path: &Path, folder: &Path) -> PathBuf {
    let home = dirs::home_dir().map(|home| real(&home));
    // The last name is kept even if it is a link.
    let path = match path.file_name() {
        Some(name) => real(folder_of(path)).join(name),
        None => real(path),
    };
    let portable = relative(&path, &real(folder), home.as_deref());
    if cfg!(windows) { with_slashes(&portable.to_string_lossy()).into() } else { portable }
}

/// A Windows path as people write it. Resolving links gives the verbatim form, `\\?\D:\maps`.
fn with_slashes(path: &str) -> String {
    let plain = match path.strip_prefix(r"\\?\UNC\") {
        Some(share) => format!("//{share}"),
        None => path.strip_prefix(r"\\?\").unwrap_or(path).to_owned(),
    };
    plain.replace('\\', "/")
}

/// Absolute and without links, as far as the path exists, so that `..` leads where it seems to.
fn real(path: &Path) -> PathBuf {
    let path = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let through =
        |start: &Path| Some(start.canonicalize().ok()?.join(path.strip_prefix(start).ok()?));
    path.ancestors().find_map(through).unwrap_or(path)
}

fn relative(path: &Path, folder: &Path, home: Option<&Path>) -> PathBuf {
    // From outside the home folder, the way into it would spell out the user's name.
    let outer_home = home.filter(|home| !folder.starts_with(home));
    if let Some(rest) = outer_home.and_then(|home| path.strip_prefix(home).ok()) {
        return Path::new("~").join(rest);
    }
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // Another drive.
        return path.to_owned();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(path.components().skip(shared)).collect();
    if way.as_os_str().is_empty() || way.starts_with("~") { Path::new(".").join(way) } else { way }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_on_another_drive_or_a_share_is_saved_plainly() {
        let paths = [r"..\a.gpx", r"\\?\D:\maps\a.gpx", r"\\?\UNC\server\share\a.gpx"];
        assert_eq!(paths.map(with_slashes), ["../a.gpx", "D:/maps/a.gpx", "//server/share/a.gpx"]);
    }

    #[test]
    fn a_saved_path_is_relative_and_never_spells_out_the_home_folder() {
        for (path, folder, expected) in [
            ("/home/ann/maps/a.gpx", "/home/ann/maps", "a.gpx"),
            ("/home/ann/maps/a.gpx", "/home/ann/paper/figures", "../../maps/a.gpx"),
            ("/home/ann/maps/a.gpx", "/tmp", "~/maps/a.gpx"),
            ("/home/ann/maps/a.gpx", "/home", "~/maps/a.gpx"),
            ("/data/a.gpx", "/home/ann", "../../data/a.gpx"),
            ("/data/~/a.gpx", "/data", "./~/a.gpx"),
            ("/data", "/data", "."),
        ] {
            let saved = relative(Path::new(path), Path::new(folder), Some(Path::new("/home/ann")));
            assert_eq!(saved, Path::new(expected));
        }
    }
}
