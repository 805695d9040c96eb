//! What a user may set.

use crate::geometry::bitmap::{Exterior, OverlapTest};
use crate::methods::raster::RESOLUTION;
use crate::model::Error;
use crate::search::{Options, Setting, SettingValues};

const COUNT: SettingValues = SettingValues::Number { least: 0.0, most: 1e9, whole: true };

const STARTS: Setting = Setting {
    key: "starts",
    summary: "How many random greedy layouts each search builds before it goes on from the best.",
    values: COUNT,
    default: Some("50"),
};
const ITERATIONS: Setting = Setting {
    key: "iterations",
    summary: "Ends the run after one search of this many moves. Without it, searches follow each other.",
    values: COUNT,
    default: None,
};
const TENURE: Setting = Setting {
    key: "tenure",
    summary: "The tabu size: for how many iterations a part that has moved must stay.",
    values: COUNT,
    default: Some("5"),
};
const SHAKE: Setting = Setting {
    key: "shake",
    summary: "How many of the most wasteful parts a diversification moves to the end.",
    values: COUNT,
    default: Some("5"),
};
const EXTERNAL: Setting = Setting {
    key: "external",
    summary: "Whether the external hole ends at the parts' right profile, or is all that a flood from the end reaches.",
    values: SettingValues::Choice { choices: &["profile", "flood"] },
    default: Some("profile"),
};
const OVERLAP: Setting = Setting {
    key: "overlap",
    summary: "The overlap test. All find the same places; words is the fastest.",
    values: SettingValues::Choice { choices: &["words", "list", "perimeter", "matrix"] },
    default: Some("words"),
};

pub const ALL: [Setting; 7] = [RESOLUTION, STARTS, ITERATIONS, TENURE, SHAKE, EXTERNAL, OVERLAP];

#[derive(Clone, Copy)]
pub struct TabuSettings {
    pub starts: u64,
    pub iterations: Option<u64>,
    pub tenure: u64,
    pub shake: usize,
    pub exterior: Exterior,
    pub overlap: OverlapTest,
}

impl TabuSettings {
    pub fn read(options: &Options) -> Result<Self, Error> {
        let count = |setting: Setting| setting.number(options).map(|count| count.map(|count| count as u64));
        let tests = [OverlapTest::Words, OverlapTest::List, OverlapTest::Perimeter, OverlapTest::Matrix];
        Ok(Self {
            starts: count(STARTS)?.unwrap_or_default(),
            iterations: count(ITERATIONS)?,
            tenure: count(TENURE)?.unwrap_or_default(),
            shake: count(SHAKE)?.unwrap_or_default() as usize,
            exterior: [Exterior::PastProfile, Exterior::Flooded][EXTERNAL.choice(options)?.unwrap_or_default()],
            overlap: tests[OVERLAP.choice(options)?.unwrap_or_default()],
        })
    }
}
