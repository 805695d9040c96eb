//! `--shop` and `nestling shop`.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use nestling::Shop;
use serde_json::{Value, json};

use super::{SHOP, offcuts, read, sheets_of_plywood};
use crate::common::{assert_says, file, rectangle};

/// With a job of one panel in plywood.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("shop").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let panel =
        json!({"id": "panel", "material": "plywood", "thickness": 3, "outline": rectangle(0.0, 0.0, 293.0, 590.0)});
    fs::write(folder.join("job.json"), file(json!({"parts": [panel]}))).unwrap();
    folder
}

fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nestling"));
    command.args(line.split_whitespace()).args(["--shop", "shop.json"]).current_dir(folder);
    command
}

/// All that it prints.
#[track_caller]
fn run(folder: &Path, line: &str, status: i32) -> String {
    let output = command(folder, line).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{line}: {text}");
    text
}

fn stored(folder: &Path) -> Shop {
    read(&fs::read_to_string(folder.join("shop.json")).unwrap()).unwrap()
}

#[test]
fn a_shop_is_started_gives_stock_and_follows_what_is_cut() {
    let folder = &folder("day");
    run(folder, "shop init", 0);
    assert_says(run(folder, "shop init", 2), &["never overwritten"]);
    run(
        folder,
        "shop material ply-3 --name Plywood --thickness 3 --sheet 1200x600 --count 1 --gap 2 --margin 5 --price 18",
        0,
    );
    run(folder, "nest job.json --work 100 --out first.json", 0);
    assert_says(run(folder, "shop cut job.json first.json", 0), &["cut 1", "R1", "900 x 600 mm"]);
    assert_says(run(folder, "shop cut job.json first.json", 0), &["marked already", "--again"]);
    fs::write(folder.join("bad.svg"), "<svg").unwrap();
    assert_says(run(folder, "shop cut job.json bad.svg first.json", 2), &["bad.svg", "marked already"]);
    assert_eq!(sheets_of_plywood(&stored(folder)), Some(0));

    assert_says(run(folder, "nest job.json --work 100 --out second.json", 0), &["only offcuts"]);
    run(folder, "nest job.json --work 100 --margin 4 --out rival.json", 0);
    assert_says(run(folder, "shop cut job.json second.json", 0), &["Used offcut R1", "R2"]);
    assert_says(run(folder, "shop cut job.json rival.json --margin 4", 2), &["R1", "cut 2", "used up"]);
    assert_says(run(folder, "check job.json rival.json --margin 4", 0), &["warning", "used up"]);
    for nest in ["first", "second"] {
        assert!(!run(folder, &format!("export job.json {nest}.json --out {nest}.dxf"), 0).contains("warning"));
    }
    assert_says(
        run(folder, "shop show --picture rack.svg", 0),
        &["Plywood 3 mm", "offcut R2: 600 x 600 mm", "cut 2: job.json"],
    );
    assert_says(run(folder, "convert job.json --out shop.json", 2), &["never overwritten"]);

    assert_says(run(folder, "shop undo 1", 2), &["Undo cut 2 first"]);
    run(folder, "shop undo 2", 0);
    run(folder, "shop undo 1", 0);
    assert_eq!((sheets_of_plywood(&stored(folder)), offcuts(&stored(folder), "ply-3")), (Some(1), vec![]));
    let catalogue: Value = serde_json::from_str(&run(folder, "shop catalogue", 0)).unwrap();
    assert_eq!(catalogue["materials"][0]["rates"]["material_per_m2"], 18);
}

#[test]
fn runs_at_the_same_time_lose_nothing_and_mark_a_nest_once() {
    let folder = &folder("together");
    fs::write(folder.join("shop.json"), SHOP).unwrap();
    run(folder, "nest job.json --work 100 --out nest.json", 0);
    // All have read the shop, and wait for the lock, before the first may write.
    let lock = File::create(folder.join("shop.json.lock")).unwrap();
    lock.lock().unwrap();
    let lines = ["shop add-offcut steel-2 500x500", "shop cut job.json nest.json"].repeat(4);
    let start = |line: &&str| {
        let mut child = command(folder, line).stderr(Stdio::piped()).spawn().unwrap();
        let mut said = BufReader::new(child.stderr.as_mut().unwrap()).lines();
        assert!(said.any(|line| line.unwrap().contains("waiting")));
        child
    };
    let children: Vec<_> = lines.iter().map(start).collect();
    assert_eq!(fs::read_to_string(folder.join("shop.json")).unwrap(), SHOP);
    drop(lock);
    assert!(children.into_iter().all(|child| child.wait_with_output().unwrap().status.success()));
    let shop = stored(folder);
    assert_eq!(
        (offcuts(&shop, "steel-2").len(), offcuts(&shop, "ply-3").len(), sheets_of_plywood(&shop)),
        (4, 1, Some(9))
    );
}

#[test]
fn a_run_that_is_killed_as_it_writes_leaves_the_shop_whole_and_free() {
    let folder = &folder("killed");
    let mut shop: Value = serde_json::from_str(SHOP).unwrap();
    let offcut = |number| json!({ "id": format!("S{number}"), "length": 500, "width": 400, "note": "x".repeat(900) });
    shop["rack"][0]["offcuts"] = (0..2_000).map(offcut).collect();
    fs::write(folder.join("shop.json"), shop.to_string()).unwrap();
    let count = || offcuts(&stored(folder), "ply-3").len();
    let drafts = || {
        let is_draft = |entry: &fs::DirEntry| entry.path().extension().is_some_and(|end| end == "tmp");
        let all = fs::read_dir(folder).unwrap().flatten().filter(is_draft);
        all.filter(|draft| draft.metadata().is_ok_and(|about| about.len() > 0)).count()
    };
    // A run may get through before the kill, so it is tried until one has left its draft behind.
    let is_caught = (0..200).any(|_| {
        let before = count();
        let mut child = command(folder, "shop add-offcut ply-3 500x500").stderr(Stdio::null()).spawn().unwrap();
        while drafts() == 0 && child.try_wait().unwrap().is_none() {}
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(count(), before + usize::from(drafts() == 0));
        drafts() > 0
    });
    assert!(is_caught);
    let before = count();
    run(folder, "shop add-offcut ply-3 500x500", 0);
    assert_eq!(count(), before + 1);
}
