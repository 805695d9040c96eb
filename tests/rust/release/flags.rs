//! Every command, flag and value that the release's help names is still taken.

use std::collections::BTreeSet;
use std::fs;

use crate::common::{fixture, run_command};

/// The flags with their placeholders and aliases, the commands, methods and settings, and the listed values.
fn interface(help: &str) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for line in help.lines().filter(|line| line.starts_with("  ")) {
        let name = line.trim_start().split("  ").next().unwrap().split([':', '(']).next().unwrap().trim();
        let lists =
            ["[possible values: ", "[alias: ", "(one of "].into_iter().filter_map(|start| line.split_once(start));
        let values = lists.flat_map(|(_, rest)| rest.split([']', ')']).next().unwrap().split(", "));
        names.extend(values.map(|value| format!("{name} = {value}")).chain([name.to_owned()]));
    }
    names
}

#[test]
fn the_help_of_every_command_still_names_all_that_it_did() {
    for file in fs::read_dir(fixture("release/help")).unwrap().map(|file| file.unwrap().path()) {
        let command = file.file_stem().unwrap().to_str().unwrap().replace("nestling", "");
        let (then, now) =
            (interface(&fs::read_to_string(&file).unwrap()), interface(&run_command(&format!("{command} --help"))));
        assert!(then.len() >= 3 && then.is_subset(&now), "{command} lost {:?}", then.difference(&now));
    }
}

#[test]
fn unlisted_spellings_are_still_taken() {
    let nest = "nest release/job.json --start release/solution.json --work 0";
    assert!(run_command(&format!("{nest} --method tighten")).contains("\"tighten\""));
    assert!(run_command(&format!("{nest} --format plt")).starts_with("IN;"));
    assert!(run_command(&format!("{nest} --format htm")).contains("<html"));
    assert!(run_command("convert nestlib-appendix-example.txt --format txt").contains("Width: 4000"));
}
