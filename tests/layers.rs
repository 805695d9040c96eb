//! Layers import one way.

use std::fs;
use std::path::{Path, PathBuf};

/// A layer may import those of a lower rank.
const RANKS: [(&str, u8); 11] = [
    ("geometry", 0),
    ("mip", 0),
    ("model", 1),
    ("check", 2),
    ("formats", 3),
    ("solvers", 3),
    ("pricing", 4),
    ("api", 5),
    ("messages", 6),
    ("wasm", 7),
    ("cli", 7),
];

/// What the crate's root re-exports counts as the API.
fn rank(name: &str) -> u8 {
    RANKS.iter().find(|(layer, _)| *layer == name).map_or(5, |(_, rank)| *rank)
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|extension| extension == "rs").then_some(path)),
    }
}

/// The first name of each path that starts at the crate's root, in a module `depth` levels below it.
fn imports(source: &str, depth: usize) -> Vec<String> {
    // A file's unit tests lie one level deeper, so their `super` means something else.
    let code: Vec<_> = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n");
    let (outside_tests, climb) = (code.split("#[cfg(test)]").next().unwrap(), "super::".repeat(depth));
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1).chain(outside_tests.split(&climb).skip(1)) {
        let (mut nesting, mut is_first) = (0, true);
        for word in rest.split_inclusive(['{', '}', ',', ':', ';', '(']) {
            let name = word.trim_matches(|letter: char| !letter.is_alphanumeric() && letter != '_');
            if is_first && !name.is_empty() {
                names.push(name.to_owned());
            }
            nesting += i32::from(word.ends_with('{')) - i32::from(word.ends_with('}'));
            is_first = nesting == 1 && word.ends_with(['{', ',']);
            if nesting <= 0 {
                break;
            }
        }
    }
    names
}

#[test]
fn imports_are_found_in_every_spelling() {
    let source =
        "use crate::{model::{Job, Part}, api};\n// crate::cli\nfn f() { super::super::wasm::g(crate::read()) }";
    assert_eq!(imports(source, 2), ["model", "api", "read", "wasm"]);
}

#[test]
fn no_layer_imports_upwards() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in sources(root.clone()) {
        let module = path.strip_prefix(&root).unwrap().with_extension("");
        let steps: Vec<_> = module.iter().map(|step| step.to_str().unwrap()).filter(|step| *step != "mod").collect();
        // The command is a crate of its own, in which `crate` is the command.
        if ["lib", "cli"].contains(&steps[0]) {
            continue;
        }
        assert!(RANKS.iter().any(|(layer, _)| *layer == steps[0]), "{path:?} is in no known layer");
        for name in imports(&fs::read_to_string(&path).unwrap(), steps.len()) {
            assert!(name == steps[0] || rank(&name) < rank(steps[0]), "{path:?} imports {name}");
        }
    }
}
