//! Every limit of docs/limits.md is named when it is passed.

mod drawings;
mod jobs;

use crate::common::{assert_says, read};

#[track_caller]
fn assert_past(text: impl Into<Vec<u8>>, what: &str, limit: &str) {
    let Err(error) = read(text) else { panic!("a file with too many {what} was read") };
    assert_says(error, &[what, &format!("limit of {limit}")]);
}

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn svg(body: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' width='99mm' height='99mm' viewBox='0 0 99 99'>{body}</svg>")
}

/// Groups are written as `code=value`, with spaces between.
fn dxf(blocks: &str, entities: &str) -> String {
    let groups = format!("0=SECTION 2=BLOCKS {blocks}0=ENDSEC 0=SECTION 2=ENTITIES {entities}0=ENDSEC 0=EOF ");
    groups.replace(['=', ' '], "\n")
}
