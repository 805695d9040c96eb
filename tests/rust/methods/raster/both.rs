//! What every method owes its caller.

use nestling::{Budget, Observer, Progress, Rotations, Silent, Step};
use serde_json::{Value, json};

use super::{nest, nest_traced, nest_with, options, workshop};
use crate::common::{assert_says, circle, job, rectangle};

const METHODS: [&str; 2] = ["tabu", "hole-first"];

fn tiles(quantity: Value) -> Value {
    json!([{ "id": "tile", "quantity": quantity, "outline": rectangle(0.0, 0.0, 10.0, 10.0) }])
}

#[test]
fn layouts_depend_neither_on_threads_nor_on_a_listener() {
    for method in METHODS {
        let mut options = options(&format!("{method} resolution=2"), 60_000);
        let alone = nest_with(&workshop(), &options, &mut Silent);
        options.threads = Some(3);
        let (together, steps) = nest_traced(&workshop(), &options);
        assert_eq!((alone.layouts, alone.work), (together.layouts, together.work), "{method}");
        assert!(steps.len() >= 30);
    }
}

#[test]
fn exact_fits_survive_gap_and_margin() {
    let job = job(json!({ "gap": 2, "margin": 3, "stock": [{ "id": "roll", "width": 28 }], "parts": tiles(json!(6)) }));
    for method in METHODS {
        let length = nest(&job, method, 20_000).layouts[0].length;
        assert!((length - 40.0).abs() < 1e-9, "{method}: {length}");
    }
}

#[test]
fn a_part_as_wide_as_the_stock_fits_at_any_resolution() {
    let parts = json!([{ "id": "disc", "quantity": 3, "outline": circle(0.0, 0.0, 5.15) }]);
    let job = job(json!({ "gap": 0.37, "stock": [{ "id": "sheet", "length": 10.3, "width": 10.3 }], "parts": parts }));
    for (method, resolution) in METHODS.into_iter().flat_map(|method| ["0.1", "0.7", "1000"].map(|cell| (method, cell)))
    {
        let solution = nest(&job, &format!("{method} resolution={resolution}"), 20_000);
        assert_eq!((solution.layouts.len(), solution.layouts[0].repeat), (1, 3), "{method} at {resolution}");
    }
}

#[test]
fn a_part_is_mirrored_where_only_that_fits() {
    let parts = json!([
        { "id": "ramp", "outline": [[0, 0], [20, 0], [0, 12]] },
        { "id": "wedge", "mirror": true, "outline": [[0, 10], [16, 10], [0, 1]] },
    ]);
    let job = job(json!({ "stock": [{ "id": "sheet", "length": 20, "width": 12, "quantity": 1 }], "parts": parts }));
    for method in METHODS {
        assert!(nest(&job, method, 20_000).layouts[0].placements.iter().any(|at| at.mirrored));
    }
}

#[test]
fn the_last_sheet_is_the_cheapest_that_holds_its_parts() {
    let stock = json!([
        { "id": "large", "length": 20, "width": 20, "cost": 3 },
        { "id": "small", "length": 10, "width": 10, "cost": 1 },
    ]);
    let job = job(json!({ "stock": stock, "parts": tiles(json!(9)) }));
    for method in METHODS {
        let layouts = nest(&job, method, 20_000).layouts;
        let count = |id: &str| layouts.iter().filter(|layout| layout.stock == id).map(|it| it.repeat).sum::<u32>();
        assert_eq!((count("large"), count("small")), (2, 1), "{method}");
    }
}

#[test]
fn limited_stock_is_filled() {
    let stock = json!([{ "id": "sheet", "length": 35, "width": 20, "quantity": 2 }]);
    let for_value = job(json!({ "goal": "value", "stock": stock, "parts": tiles(json!("unlimited")) }));
    let short = job(json!({ "stock": stock, "parts": tiles(json!(15)) }));
    for method in METHODS {
        let options = options(method, 40_000);
        assert_eq!(
            nestling::check(&for_value, &nest_with(&for_value, &options, &mut Silent)).figures.placed,
            12,
            "{method}"
        );
        assert_eq!(nest_with(&short, &options, &mut Silent).unplaced[0].quantity, 3, "{method}");
    }
}

#[test]
fn a_budget_that_ends_early_still_places_every_part() {
    let mut job = workshop();
    (job.gap, job.margin) = (1.5, 2.0);
    for method in METHODS {
        for budget in [Budget::Time(0.0), Budget::Work(1), Budget::Work(600)] {
            let mut options = options(method, 0);
            options.budget = budget;
            assert_eq!(
                nestling::check(&job, &nest_with(&job, &options, &mut Silent)).figures.placed,
                30,
                "{method} {budget:?}"
            );
        }
    }
}

#[test]
fn a_stop_is_obeyed_and_no_step_is_built_unasked() {
    struct Impatient(u64);
    impl Observer for Impatient {
        fn progress(&mut self, progress: Progress) {
            self.0 = progress.work;
        }
        fn should_stop(&mut self) -> bool {
            self.0 > 0
        }
        fn step(&mut self, _: &Step) {
            panic!("nobody asked for steps");
        }
    }
    for method in METHODS {
        let solution = nest_with(&workshop(), &options(method, 1_000_000), &mut Impatient(0));
        assert!(solution.work < 5000 && solution.unplaced.is_empty(), "{method}: {}", solution.work);
    }
}

#[test]
fn refusals_name_the_remedy() {
    let mut free = workshop();
    free.parts[0].rotations = Rotations::Free;
    for method in METHODS {
        let refusal = |job, method: &str| nestling::nest(job, &options(method, 1000), &mut Silent).unwrap_err();
        assert_says(refusal(&free, method), &[method, "auto"]);
        assert_says(refusal(&workshop(), &format!("{method} resolution=0.0001")), &["limit", "0.05 or more"]);
    }
}

#[test]
fn a_raster_too_large_is_coarsened() {
    let mut parts = tiles(json!(5));
    parts[0]["outline"] = rectangle(0.0, 0.0, 0.01, 0.01);
    let job = job(json!({ "stock": [{ "id": "roll", "width": 3000 }], "parts": parts }));
    for method in METHODS {
        assert_eq!(nest(&job, method, 20_000).layouts[0].length, 0.01, "{method}");
    }
}
