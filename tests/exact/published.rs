//! The published optima of `jobs/exact`, which are other people's data.

use std::path::Path;

use serde_json::Value;

use crate::{common, length, nest};

#[test]
fn published_optima_are_proven() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/jobs");
    let Ok(expected) = std::fs::read(folder.join("expected.json")) else {
        return eprintln!("skipped: ../shared/jobs is absent");
    };
    let expected: Value = serde_json::from_slice(&expected).unwrap();
    for name in ["three", "threep2", "threep2w9", "fu5", "fu6", "fu7", "fu8", "fu9", "shapes4", "blaz7"] {
        let job = common::read(std::fs::read(folder.join(format!("exact/{name}.json"))).unwrap()).unwrap().job;
        let expected = &expected[format!("exact/{name}")];
        let (solution, optimum) =
            (nest(&job, "slice-mip warm=false", 5_000_000), expected["optimal_length"].as_f64().unwrap());
        assert!(solution.optimal && (length(&solution) - optimum).abs() < 1e-3, "{name}: {}", length(&solution));
        if let Some(optimum) = expected["optimal_on_unit_grid"].as_f64() {
            let solution = nest(&job, "dotted-board step=1 warm=false", 5_000_000);
            assert_eq!((solution.optimal_on_grid, length(&solution)), (Some(true), optimum), "{name}");
        }
    }
}
