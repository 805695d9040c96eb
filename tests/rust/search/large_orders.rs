//! Orders of many different parts, which go by best fit.

use nestling::{Goal, Job, Part, Pin, Placement, Quantity, Ring, Rotations, Silent, Solution, Stock, StockShape};
use serde_json::{Value, json};

use super::{nest, options};
use crate::common::{circle, job, read, rectangle};

/// 130 kinds of plate, bracket and flange, on sheets of 2500 by 1250.
fn order() -> Job {
    read(include_str!("../../fixtures/order-130.json")).unwrap().job
}

fn stock(fields: Value) -> Vec<Stock> {
    job(json!({ "stock": fields, "parts": [{ "id": "any", "outline": rectangle(0.0, 0.0, 1.0, 1.0) }] })).stock
}

fn density_to_last_cut(job: &Job, solution: &Solution) -> f64 {
    nestling::model::Objective::new(job).totals(solution).density_to_last_cut
}

#[test]
fn sheets_reach_their_floor_with_the_same_layouts_on_any_threads() {
    let (alone, figures) = nest(&order(), 200_000);
    let density = density_to_last_cut(&order(), &alone);
    assert!(figures.unplaced == 0 && density > 0.857, "{density}");
    let mut options = options(200_000);
    options.threads = Some(2);
    assert_eq!(alone.layouts, nestling::nest(&order(), &options, &mut Silent).unwrap().layouts);
}

#[test]
fn a_roll_reaches_its_floor() {
    let mut job = order();
    job.stock = vec![Stock::new("roll", StockShape::Roll { width: 1250.0 })];
    let figures = nest(&job, 200_000).1;
    assert!(figures.unplaced == 0 && figures.density > 0.867, "{}", figures.density);
}

#[test]
fn one_sheet_takes_the_parts_that_pay_best() {
    let mut job = order();
    job.goal = Some(Goal::Value);
    // Every other part is worth ten times its area, and those alone would more than fill the sheet.
    job.parts.iter_mut().step_by(2).for_each(|part| part.value = Some(10.0 * part.net_area()));
    let share = nest(&job, 100_000).1.value / (10.0 * 2500.0 * 1250.0);
    assert!(share > 0.89, "{share}");
}

#[test]
fn a_budget_that_ends_in_the_first_plan_loses_no_part() {
    let mut on_roll = order();
    on_roll.stock = vec![Stock::new("roll", StockShape::Roll { width: 1250.0 })];
    for job in [order(), on_roll] {
        let (first, cut_short) = (nest(&job, 0), nest(&job, 10_000));
        assert_eq!((first.1.unplaced, cut_short.1.unplaced), (0, 0));
        assert!(density_to_last_cut(&job, &cut_short.0) >= density_to_last_cut(&job, &first.0));
    }
}

#[test]
fn offcuts_are_filled_first_around_their_defects_zones_and_pins() {
    let mut job = order();
    job.stock.extend(stock(json!([{
        "id": "offcut", "quantity": 2, "cost": 0,
        "outline": [[5000, 0], [6800, 100, 0.2], [6900, 1100], [6000, 900], [5100, 1200]],
        "holes": [circle(5500.0, 500.0, 80.0)],
        "zones": [{ "grade": 1, "outline": rectangle(6000.0, 200.0, 400.0, 300.0) }],
    }])));
    job.margin = 15.0;
    for (number, part) in job.parts.iter_mut().enumerate() {
        (part.mirror, part.min_grade) = (number % 2 == 0, (number % 3 == 0).then_some(1.0));
        part.rotations = if number % 5 == 0 { Rotations::Free } else { part.rotations.clone() };
    }
    job.pinned = vec![Pin::new("sheets", 0, Placement::new(&job.parts[0].id, 1000.0, 300.0, 0.0, false))];
    let (solution, figures) = nest(&job, 300_000);
    let densities = nestling::model::Objective::new(&job).totals(&solution).densities;
    let on_offcuts = solution.layouts.iter().zip(densities).filter(|(layout, _)| layout.stock == "offcut");
    let on_offcuts: Vec<f64> = on_offcuts.map(|(_, density)| density).collect();
    assert!(
        figures.unplaced == 0 && on_offcuts.len() == 2 && on_offcuts.iter().all(|density| *density > 0.7),
        "{on_offcuts:?}"
    );
}

#[test]
fn rectangles_that_fit_only_exactly_fill_their_sheets() {
    // Each pair is as long as a sheet, and every length occurs once.
    let strip = |length: u32| Part::new(length.to_string(), Ring::rectangle(length.into(), 50.0));
    let parts = (100..164).flat_map(|length| [strip(length), strip(400 - length)]).collect();
    let job = Job::new(vec![Stock::new("board", StockShape::Sheet { length: 400.0, width: 200.0 })], parts);
    let (solution, figures) = nest(&job, 300_000);
    assert_eq!((figures.sheets, solution.optimal), (16, true));
}

#[test]
fn a_zone_that_only_some_parts_may_use_costs_the_others_no_search() {
    let mut job = order();
    job.stock = stock(json!([{
        "id": "hide", "length": 2500, "width": 1250,
        "zones": [{ "grade": 1, "outline": rectangle(0.0, 0.0, 800.0, 1250.0) }],
    }]));
    job.parts[0].min_grade = Some(1.0);
    // Two thirds of each sheet are open to nearly all parts.
    let density = density_to_last_cut(&job, &nest(&job, 100_000).0);
    assert!(density > 0.54, "{density}");
}

#[test]
fn a_vast_sheet_is_tiled_only_as_far_as_it_is_used() {
    let mut job = order();
    job.parts.truncate(40);
    job.stock = vec![Stock::new("field", StockShape::Sheet { length: 1e8, width: 1e8 })];
    assert_eq!(nest(&job, 30_000).1.unplaced, 0);
}

#[test]
fn many_copies_on_a_roll_repeat_one_section() {
    let mut job = order();
    job.stock = vec![Stock::new("roll", StockShape::Roll { width: 1250.0 })];
    job.parts.iter_mut().for_each(|part| part.quantity = Quantity::Count(80));
    let figures = nest(&job, 100_000).1;
    assert!(figures.unplaced == 0 && figures.density > 0.85, "{}", figures.density);
}

#[test]
fn repeated_sheets_are_searched_for_the_whole_budget() {
    let mut job = order();
    (job.goal, job.stock[0].quantity) = (Some(Goal::Value), Some(10));
    job.parts.iter_mut().for_each(|part| part.quantity = Quantity::Unlimited);
    let (solution, figures) = nest(&job, 60_000);
    assert!(figures.sheets == 10 && solution.work >= 60_000, "{}", solution.work);
}

#[test]
fn a_warm_start_is_improved_within_a_small_budget() {
    let mut job = order();
    job.stock = vec![Stock::new("roll", StockShape::Roll { width: 1250.0 })];
    job.parts.iter_mut().for_each(|part| part.quantity = Quantity::Count(20));
    let (start, first) = nest(&job, 0);
    let mut options = options(80_000);
    options.start = Some(start);
    assert!(nestling::nest(&job, &options, &mut Silent).unwrap().layouts[0].length < first.length - 100.0);
}
