//! The `nestling` command, run as a user runs it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::common::{JOB, SOLUTION, assert_says, file, rectangle};
use serde_json::{Value, json};

/// A fresh folder with a few inputs, in which commands run.
struct Folder(PathBuf);

impl Folder {
    fn new(name: &str) -> Self {
        let folder = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("command_line").join(name));
        let _ = fs::remove_dir_all(&folder.0);
        fs::create_dir_all(&folder.0).unwrap();
        folder.write("job.json", JOB);
        folder.write("solution.json", SOLUTION);
        folder.write("shapes.txt", include_str!("../fixtures/nestlib-appendix-example.txt"));
        let tile = json!({"id": "tile", "quantity": 2, "outline": rectangle(0.0, 0.0, 10.0, 10.0)});
        folder.write("tiles.json", &file(json!({"units": "in", "parts": [tile]})));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nestling"));
        command.args(line.split(' ')).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    /// Standard output and standard error.
    #[track_caller]
    fn run(&self, line: &str, status: i32) -> (String, String) {
        let output = self.command(line).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{line}: {stderr}");
        (stdout, stderr)
    }

    #[track_caller]
    fn json(&self, line: &str, status: i32) -> Value {
        serde_json::from_str(&self.run(line, status).0).unwrap()
    }
}

#[test]
fn a_file_past_the_limit_is_named_and_the_others_are_read() {
    let folder = Folder::new("large");
    fs::File::create(folder.0.join("large.svg")).unwrap().set_len(nestling::InputFile::MOST_BYTES as u64 + 1).unwrap();
    let (stdout, stderr) = folder.run("convert large.svg tiles.json", 2);
    assert_says(stderr, &["large.svg", "limit of 256 MB"]);
    assert_says(stdout, &["\"tile\""]);
    fs::remove_file(folder.0.join("large.svg")).unwrap();
}

#[test]
fn nest_writes_what_check_accepts_also_for_the_converted_job() {
    let folder = Folder::new("nest");
    let (stdout, stderr) = folder.run("nest shapes.txt --work 20000 --gap 5 --out nest.json", 0);
    assert_eq!((stdout.as_str(), stderr.lines().count()), ("", 2));
    assert_says(stderr, &["notice: shapes.txt, line 17", "43 parts on "]);
    folder.run("convert shapes.txt --gap 5 --out shapes.json", 0);
    let figures = folder.json("check shapes.json nest.json", 0);
    assert_eq!((&figures["placed"], &figures), (&json!(43), &folder.json("check shapes.txt nest.json --gap 5", 0)));
    assert_says(folder.run("check shapes.txt nest.json --gap 50", 1).1, &["than the gap of 50"]);

    let further = folder.json("nest shapes.json --work 1 --seed 2 --start nest.json", 0);
    assert!(further["layouts"][0]["length"].as_f64().unwrap() <= figures["length"].as_f64().unwrap() + 1e-6);
    folder.run("nest shapes.txt --work 100 --out nest.SVG", 0);
    assert_eq!(folder.read("nest.SVG").matches("<title>f").count(), 43);
}

#[test]
fn a_solution_keeps_the_units_that_convert_makes_millimetres() {
    let folder = Folder::new("units");
    let length = folder.json("nest tiles.json --width 15in --work 1000", 0)["layouts"][0]["length"].as_f64().unwrap();
    assert!((length - 20.0).abs() < 0.01, "{length}");
    let job = folder.json("convert tiles.json --sheet 96x48in --gap 0.5cm --rotations -90,0 --mirror --copies 3", 0);
    assert_eq!((&job["units"], &job["gap"]), (&json!("mm"), &json!(5)));
    assert_eq!(job["stock"], json!([{"id": "sheet", "length": 2438.4, "width": 1219.2}]));
    let outline = json!([[0, 0], [254, 0], [254, 254], [0, 254]]);
    let part = json!({"id": "tile", "quantity": 6, "rotations": [-90, 0], "mirror": true, "outline": outline});
    assert_eq!(job["parts"], json!([part]));
    assert_says(folder.run("convert tiles.json --width 1m --format nestlib", 0).0, &["Width: 1000\n", "254 254\n"]);
}

#[test]
fn unplaced_parts_give_status_three_and_a_reason() {
    let folder = Folder::new("unplaced");
    let (stdout, stderr) = folder.run("nest tiles.json --width 100 --work 100", 3);
    assert_says(stdout, &["\"unplaced\"", "\"reason\""]);
    assert_says(stderr, &["unplaced: 2 of \"tile\": "]);
}

#[test]
fn a_remnant_serves_as_the_next_stock() {
    let folder = Folder::new("remnant");
    folder.run("nest tiles.json --sheet 45x12in --work 5000 --remnant left.json", 0);
    let next = folder.json("nest tiles.json --stock left.json --work 5000", 0);
    assert_eq!(next["layouts"][0]["stock"], "sheet-remnant");
}

#[test]
fn bad_usage_is_refused_before_any_search_and_changes_nothing() {
    let folder = Folder::new("usage");
    folder.write("empty.txt", "");
    folder.write("escape.json", "{\"\\u001b[2J\": 1}");
    let cases = [
        ("nest absent.json", "absent.json: cannot be read"),
        ("nest .", "a ZIP of it"),
        ("nest empty.txt", "is empty"),
        ("nest escape.json", "\\u{1b}[2J"),
        ("nest tiles.json", "--width"),
        ("nest tiles.json --width 4ft", "48in"),
        ("nest tiles.json --width -4", "width"),
        ("nest tiles.json --width 400 --sheet 1x1", "cannot be used with"),
        ("nest job.json --time 1 --work 1", "cannot be used with"),
        ("nest job.json --time -1", "seconds"),
        ("nest job.json --threads 0", "--threads"),
        ("nest job.json --method guess", "guess"),
        ("nest job.json --time 9999 --out ./job.json", "never overwritten"),
        ("nest job.json --time 9999 --remnant job.json", "never overwritten"),
        ("nest job.json --time 9999 --out a.json --remnant a.json", "one place"),
        ("nest job.json --time 9999 --out absent/a.json", "cannot be written"),
        ("nest job.json --time 9999 --out a.png", "json or svg or dxf"),
        ("nest job.json --time 9999 --out .", "folder"),
        ("convert job.json --out solution.json --format nestlib", "one roll"),
        ("check job.json job.json", "layouts"),
    ];
    for (line, words) in cases {
        let (stdout, stderr) = folder.run(line, 2);
        assert_says(stderr, &[words]);
        assert_eq!(stdout, "");
    }
    assert_eq!((folder.read("job.json").as_str(), folder.read("solution.json").as_str()), (JOB, SOLUTION));
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 6);
    assert_says(folder.run("nest --help", 0).0, &["--time", "--sheet", "Exit status"]);
}

#[cfg(unix)]
#[test]
fn an_input_is_not_overwritten_by_another_name() {
    let folder = Folder::new("links");
    fs::hard_link(folder.0.join("job.json"), folder.0.join("hard.json")).unwrap();
    std::os::unix::fs::symlink("job.json", folder.0.join("soft.json")).unwrap();
    std::os::unix::fs::symlink(".", folder.0.join("here")).unwrap();
    for name in ["hard.json", "soft.json", "here/job.json", "../links/job.json"] {
        for line in [format!("convert job.json --out {name}"), format!("convert {name} --out job.json")] {
            assert_says(folder.run(&line, 2).1, &["never overwritten"]);
        }
    }
    let input = fs::File::open(folder.0.join("job.json")).unwrap();
    let piped = folder.command("convert - --out job.json").stdin(input).output().unwrap();
    assert_says(String::from_utf8_lossy(&piped.stderr), &["never overwritten"]);
    folder.write("nest-2.dxf", SOLUTION);
    assert_says(folder.run("export job.json nest-2.dxf --per-sheet --out nest.dxf", 2).1, &["never overwritten"]);
    assert!(!folder.0.join("nest-1.dxf").exists());
    assert_eq!((folder.read("job.json").as_str(), folder.read("nest-2.dxf").as_str()), (JOB, SOLUTION));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_old_file() {
    let folder = Folder::new("full");
    folder.write("old.json", "old");
    // A limit of one block on the size of files stands for a full disk.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" glass 50 --out old.json";
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", script, env!("CARGO_BIN_EXE_nestling")]).current_dir(&folder.0).output().unwrap();
    assert_says(String::from_utf8_lossy(&output.stderr), &["old.json: cannot be written"]);
    assert_eq!((folder.read("old.json").as_str(), fs::read_dir(&folder.0).unwrap().count()), ("old", 5));
}

#[test]
fn closed_pipes_are_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Folder::new("pipe").command("convert shapes.txt");
    assert_eq!(command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().code(), Some(0));
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_keeps_the_best_layout() {
    let folder = Folder::new("interrupt");
    let mut child =
        folder.command("nest shapes.txt --time 120 --out nest.json").stderr(Stdio::piped()).spawn().unwrap();
    let id = child.id().to_string();
    // The first thread that it starts is the one that waits for the signal.
    while fs::read_dir(format!("/proc/{id}/task")).unwrap().count() < 2 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {id}")]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_says(String::from_utf8(output.stderr).unwrap(), &["stopped after"]);
    assert_eq!(folder.json("check shapes.txt nest.json", 0)["placed"], 43);
}
