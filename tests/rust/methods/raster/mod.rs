//! The methods that work on a raster: `tabu` and `hole-first`.

mod bitmap;
mod both;
mod hole_first;
mod tabu;

use nestling::{Job, Solution};
use serde_json::json;

use super::{nest, nest_traced, nest_with, options};

/// Brackets, wedges, rings and tiles on a roll: the job in the manual's pictures.
fn workshop() -> Job {
    crate::common::read(include_str!("../../../fixtures/workshop.json")).unwrap().job
}

/// Two frames that leave a strip of the roll free, and a tile that fits the strip and either window.
fn frames() -> Job {
    let frame = |id: &str, length: f64, window: f64| {
        let holes = [crate::common::rectangle(2.0, 2.0, window, window)];
        json!({ "id": id, "outline": crate::common::rectangle(0.0, 0.0, length, 10.0), "holes": holes })
    };
    let tile = json!({ "id": "tile", "outline": crate::common::rectangle(0.0, 0.0, 3.0, 3.0) });
    let parts = [frame("large", 20.0, 6.0), frame("small", 10.0, 4.0), tile];
    crate::common::job(json!({ "stock": [{ "id": "roll", "width": 14 }], "parts": parts }))
}

/// Where the part `tile` lies, to a millionth.
fn tile(solution: &Solution) -> (f64, f64) {
    let tile = solution.layouts[0].placements.iter().find(|placement| placement.part == "tile").unwrap();
    ((tile.x * 1e6).round() / 1e6, (tile.y * 1e6).round() / 1e6)
}
