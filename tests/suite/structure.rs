//! The rules of docs/architecture.md that the compiler does not check.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the bottom.
const LAYERS: [&str; 19] = [
    "support", "platform", "earth", "tiling", "grid", "places", "input", "tally", "imagery",
    "scene", "draw", "teach", "export", "link", "open", "builder", "viewer", "globe", "cli",
];

/// The code of each file in `src`, without comments or tests, by its module's path.
fn modules() -> BTreeMap<String, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut pending, mut found) = (vec![root.clone()], BTreeMap::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = name.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod");
        let name = parts.collect::<Vec<_>>().join("::");
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        let code: Vec<_> = code.filter(|line| !line.trim_start().starts_with("//")).collect();
        if !name.contains("tests") && LAYERS.contains(&layer_of(&name)) {
            found.insert(name, code.join("\n"));
        }
    }
    assert!(found.len() > 150);
    found
}

fn layer_of(module: &str) -> &str {
    module.split("::").next().unwrap()
}

/// The whole path of everything that a module names in a `use`, or with `crate::` or `super::`.
fn imports(module: &str, code: &str) -> Vec<String> {
    let statements = code.split("use ").skip(1).filter_map(|rest| rest.split(';').next());
    let mut written: Vec<String> = statements.flat_map(expand).collect();
    let words = code.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
    written
        .extend(words.filter(|word| word.contains("::") && !word.ends_with(':')).map(Into::into));
    let resolve = |path: String| {
        let mut whole: Vec<&str> = module.split("::").collect();
        for part in path.split("::") {
            match part {
                "crate" => whole.clear(),
                "super" => _ = whole.pop(),
                "self" => {}
                name => whole.push(name),
            }
        }
        whole.join("::")
    };
    written.into_iter().map(resolve).collect()
}

/// `a::{b, c::{d, e}}` as three paths.
fn expand(tree: &str) -> Vec<String> {
    let (mut prefixes, mut path, mut paths) = (Vec::new(), String::new(), Vec::new());
    for character in tree.chars().chain([',']).filter(|character| !character.is_whitespace()) {
        match character {
            '{' => prefixes.push(path.clone()),
            ',' | '}' => {
                paths.extend((!path.ends_with(':') && !path.is_empty()).then(|| path.clone()));
                prefixes.truncate(prefixes.len().saturating_sub(usize::from(character == '}')));
                path = prefixes.last().cloned().unwrap_or_default();
            }
            _ => path.push(character),
        }
    }
    paths
}

/// The modules that have any of `words`, but for those within `allowed`.
fn trespassers(words: &[&str], allowed: &[&str]) -> Vec<String> {
    let mut modules = modules();
    modules.retain(|_, code| words.iter().any(|word| code.contains(word)));
    assert!(!modules.is_empty(), "nothing has {words:?} any more");
    modules
        .into_keys()
        .filter(|name| !allowed.iter().any(|start| name.starts_with(start)))
        .collect()
}

#[test]
fn imports_point_down_the_layers() {
    let rank = |path: &str| LAYERS.iter().position(|&layer| layer == layer_of(path));
    for (name, code) in modules() {
        for import in imports(&name, &code) {
            assert!(rank(&import) <= rank(&name), "{name} imports {import}");
        }
    }
}

#[test]
fn no_circle_of_imports_in_the_viewer_has_more_than_two_files() {
    let modules = modules();
    let file_of = |path: String| {
        modules.keys().rfind(|name| format!("{path}::").starts_with(&format!("{name}::")))
    };
    let viewer = modules.iter().filter(|(name, _)| layer_of(name) == "viewer");
    let edges: BTreeMap<&String, BTreeSet<&String>> = viewer
        .map(|(name, code)| (name, imports(name, code).into_iter().filter_map(file_of).collect()))
        .collect();
    let reach = |start: &String| {
        let (mut pending, mut reached) = (vec![start], BTreeSet::new());
        while let Some(name) = pending.pop() {
            pending.extend(
                edges.get(name).into_iter().flatten().filter(|&&next| reached.insert(next)),
            );
        }
        reached.into_iter().cloned().collect::<BTreeSet<_>>()
    };
    assert!(reach(&"viewer::app".to_owned()).contains("viewer::panel::widgets"));
    for &name in edges.keys() {
        let circle: Vec<_> =
            reach(name).into_iter().filter(|other| reach(other).contains(name)).collect();
        assert!(circle.len() <= 2, "{circle:?}");
    }
}

#[test]
fn the_engine_and_the_machine_are_reached_from_few_places() {
    let files = ["platform", "cli", "imagery::tileset", "imagery::server::cache"];
    for (words, allowed) in [
        (&["bevy::", "egui::", "wgpu::"][..], &["viewer"][..]),
        (&["std::thread"], &["platform", "cli"]),
        (&["Instant::now", "SystemTime::now"], &["platform", "cli", "imagery::server::cache"]),
        (&["std::fs", "dirs::"], &files),
        (&["ureq::", "std::net::Tcp"], &["platform::desktop"]),
        (&["transport::Transport"], &["imagery::server"]),
        (&["js_sys", "web_sys"], &["platform::browser"]),
        (&["wasm_bindgen", "js::"], &["platform::browser", "viewer::page"]),
    ] {
        assert_eq!(trespassers(words, allowed), [""; 0], "{words:?}");
    }
    // Where SQLite, the page's own plugins, and one that Bevy lacks there are chosen.
    let choosers = ["imagery::tileset", "input", "input::geometry", "viewer", "viewer::app"];
    assert_eq!(trespassers(&["target_arch"], &["platform"]), choosers);
    let exclusive: usize = modules().values().map(|code| code.matches("&mut World").count()).sum();
    assert!(exclusive <= 15, "{exclusive} lines take the whole world");
}
