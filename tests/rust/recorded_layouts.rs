//! At a fixed `--work`, each method gives the recorded layouts for each goal. That shows that a change which is meant
//! to leave the search alone does so. After one that is not, record anew with `NESTLING_RECORD=1`.

use std::fs;

use crate::common::{fixture, run_command};

/// FNV-1a, since the standard library's hash may change between releases.
fn hash(solution: &str) -> u64 {
    let lines = solution.lines().filter(|line| line.contains("\"stock\":") || line.contains("\"part\":"));
    lines
        .flat_map(str::bytes)
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

#[test]
fn layouts_are_as_recorded() {
    let recorded = fs::read_to_string(fixture("layouts.txt")).unwrap();
    let run = |line: &str| format!("{:016x} {}", hash(&run_command(&format!("nest {}", &line[17..]))), &line[17..]);
    let found: Vec<String> = recorded.lines().map(run).collect();
    if std::env::var_os("NESTLING_RECORD").is_some() {
        fs::write(fixture("layouts.txt"), found.join("\n") + "\n").unwrap();
    }
    let changed: Vec<_> = found.iter().zip(recorded.lines()).filter(|(now, then)| now != then).collect();
    assert!(changed.is_empty(), "{changed:#?}");
}
