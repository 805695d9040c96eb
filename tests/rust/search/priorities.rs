//! Priorities, groups and extra copies. Strips as wide as the sheet make the problem one-dimensional, so that trying
//! every assignment of strips to sheets gives the best solution.

use nestling::{Budget, FaultKind, Job, Observer, Quantity, Silent, Solution};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::{nest, options};
use crate::common::{assert_says, at, circle, job, rectangle, solution};

const SHEET: i64 = 100;

#[derive(Clone, Copy, Debug)]
struct Strip {
    length: i64,
    priority: i32,
    group: Option<u32>,
}

fn strip(id: &str, length: i64, mut fields: Value) -> Value {
    (fields["id"], fields["outline"]) = (json!(id), rectangle(0.0, 0.0, length as f64, 50.0));
    fields
}

fn on_sheets(parts: Vec<Value>, sheets: usize) -> Job {
    job(json!({ "stock": [{ "id": "a", "length": SHEET, "width": 50, "quantity": sheets }], "parts": parts }))
}

/// The contract's ranking of the sheet that each strip lies on. Absent if that breaks a rule.
fn rank(strips: &[Strip], sheets: &[Option<usize>], is_priority_first: bool) -> Option<Vec<i64>> {
    let all = || strips.iter().zip(sheets);
    let load = |sheet| all().filter(|(_, own)| **own == Some(sheet)).map(|(strip, _)| strip.length).sum::<i64>();
    let loads: Vec<i64> = (0..=sheets.iter().flatten().copied().max().unwrap_or(0)).map(load).collect();
    let is_split = all()
        .any(|(one, here)| all().any(|(two, there)| one.group.is_some() && one.group == two.group && here != there));
    if is_split || loads.iter().any(|load| !(1..=SHEET).contains(load)) {
        return None;
    }
    let mut priorities: Vec<i32> = strips.iter().map(|strip| strip.priority).collect();
    priorities.sort_by(|one, other| other.cmp(one));
    priorities.dedup();
    let of = |priority: i32| all().filter(move |(strip, _)| strip.priority == priority);
    let missing =
        priorities.iter().map(|&own| of(own).filter(|(_, sheet)| sheet.is_none()).map(|(strip, _)| strip.length).sum());
    let lateness = priorities[..priorities.len() - 1].iter().flat_map(|&own| {
        let numbers = || of(own).filter_map(|(_, sheet)| sheet.map(|sheet| sheet as i64 + 1));
        [numbers().max().unwrap_or(0), numbers().sum()]
    });
    let (lateness, cost): (Vec<i64>, _) = (lateness.collect(), vec![loads.len() as i64]);
    let middle = if is_priority_first { [lateness, cost] } else { [cost, lateness] };
    Some(missing.chain(middle.concat()).chain(loads.into_iter().min()).collect())
}

fn best_rank(strips: &[Strip], sheets: usize, is_priority_first: bool) -> Option<Vec<i64>> {
    let choices = sheets + 1;
    let assignment = |code: usize| -> Vec<_> {
        (0..strips.len() as u32).map(|place| (code / choices.pow(place) % choices).checked_sub(1)).collect()
    };
    (0..choices.pow(strips.len() as u32)).filter_map(|code| rank(strips, &assignment(code), is_priority_first)).min()
}

fn sheet_of(solution: &Solution, id: &str) -> Option<usize> {
    let sheets = solution.layouts.iter().flat_map(|layout| (0..layout.repeat).map(move |_| layout));
    sheets.into_iter().position(|layout| layout.placements.iter().any(|placement| placement.part == id))
}

fn copies(solution: &Solution, id: &str) -> u32 {
    let count = |layout: &nestling::Layout| layout.placements.iter().filter(|one| one.part == id).count() as u32;
    solution.layouts.iter().map(|layout| layout.repeat * count(layout)).sum()
}

#[test]
fn small_jobs_rank_as_the_best_of_every_assignment() {
    let mut faults = Vec::new();
    for seed in 0..60 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (sheets, is_priority_first) = (random.random_range(1..=4u32) as usize, seed % 4 == 1);
        let mut draw = |_| Strip {
            length: random.random_range(15..70),
            priority: random.random_range(-1..2),
            group: Some(random.random_range(0..4)).filter(|group| seed % 2 == 0 && *group < 2),
        };
        let strips: Vec<Strip> = (0..6).map(&mut draw).collect();
        let part = |(own, number): (&Strip, u32)| {
            let mut part = strip(&number.to_string(), own.length, json!({ "priority": own.priority }));
            own.group.iter().for_each(|group| part["group"] = json!(group.to_string()));
            part
        };
        let mut job = on_sheets(strips.iter().zip(0..).map(part).collect(), sheets);
        job.priority_first = is_priority_first;
        let solution = nest(&job, 60_000).0;
        let found: Vec<_> = (0..strips.len()).map(|number| sheet_of(&solution, &number.to_string())).collect();
        let [found, best] = [rank(&strips, &found, is_priority_first), best_rank(&strips, sheets, is_priority_first)];
        if found != best {
            faults.push(format!("seed {seed}, {sheets} sheets, {strips:?}: {found:?} for {best:?}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn small_jobs_get_as_many_extras_as_any_assignment_to_their_waste() {
    /// The most of these lengths that fit into the rooms.
    fn most(lengths: &[i64], rooms: &mut [i64]) -> u32 {
        let Some((length, rest)) = lengths.split_first() else { return 0 };
        let mut best = most(rest, rooms);
        for room in 0..rooms.len() {
            if rooms[room] >= *length {
                rooms[room] -= length;
                best = best.max(1 + most(rest, rooms));
                rooms[room] += length;
            }
        }
        best
    }
    let (mut faults, mut in_all) = (Vec::new(), 0);
    for seed in 0..60 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let required: Vec<i64> = (0..4).map(|_| random.random_range(52..90)).collect();
        let extras: Vec<i64> = (0..3).map(|_| random.random_range(8..35)).collect();
        let spare = |length: &i64| strip("", *length, json!({ "quantity": 0, "extra": 2 }));
        let mut parts: Vec<_> = required.iter().map(|length| strip("", *length, json!({}))).collect();
        parts.extend(extras.iter().map(spare));
        parts.iter_mut().enumerate().for_each(|(number, part)| part["id"] = json!(number.to_string()));
        let (solution, figures) = nest(&on_sheets(parts, 4), 60_000);
        // Each required strip takes a sheet, and the shortest sheet may not grow.
        let mut rooms: Vec<i64> = required.iter().map(|length| SHEET - length).collect();
        rooms.sort_unstable();
        let shortest = SHEET - rooms.pop().unwrap();
        assert_eq!((figures.sheets, figures.length.round()), (4, shortest as f64), "seed {seed}");
        let found: u32 = (4..7).map(|number| copies(&solution, &number.to_string())).sum();
        let best = most(&extras.repeat(2), &mut rooms);
        faults.extend((found != best).then(|| format!("seed {seed}, {extras:?} in {rooms:?}: {found} for {best}")));
        in_all += best;
    }
    assert!(faults.is_empty() && in_all > 100, "{faults:#?}");
}

#[test]
fn priority_first_pays_a_sheet_for_earliness() {
    let urgent = ["a", "b"].map(|id| strip(id, 40, json!({ "priority": 1 })));
    let mut job = on_sheets([urgent.to_vec(), vec![strip("c", 60, json!({ "quantity": 2 }))]].concat(), 9);
    assert_eq!(nest(&job, 20_000).1.sheets, 2);
    job.priority_first = true;
    let (solution, figures) = nest(&job, 20_000);
    assert_eq!((figures.sheets, sheet_of(&solution, "a"), sheet_of(&solution, "b")), (3, Some(0), Some(0)));
}

#[test]
fn no_solution_on_the_way_leaves_out_an_urgent_part_for_a_larger_one() {
    struct Watcher(u32);
    impl Observer for Watcher {
        fn improved(&mut self, solution: &Solution) {
            assert_eq!(copies(solution, "small"), 1);
            self.0 += 1;
        }
    }
    for goal in ["sheets", "value"] {
        let parts = [strip("large", 95, json!({})), strip("small", 10, json!({ "priority": 2 }))];
        let stock = json!([{ "id": "a", "length": SHEET, "width": 50, "quantity": 1 }]);
        for work in [0, 5_000] {
            let mut watcher = Watcher(0);
            let job = job(json!({ "goal": goal, "stock": stock, "parts": parts }));
            nestling::nest(&job, &options(work), &mut watcher).unwrap();
            assert!(watcher.0 > 0);
        }
    }
}

#[test]
fn a_group_that_fits_no_sheet_is_left_out_whole_and_says_why() {
    let parts = vec![strip("side", 40, json!({ "quantity": 3, "group": "box" })), strip("lid", 30, json!({}))];
    let solution = nest(&on_sheets(parts, 5), 5_000).0;
    assert_eq!((copies(&solution, "lid"), solution.unplaced[0].quantity), (1, 3));
    assert_says(&solution.unplaced[0].reason, &["whole group", "split the group"]);
}

#[test]
fn a_group_joins_its_pinned_part() {
    let parts = ["pinned", "mate"].map(|id| strip(id, 30, json!({ "group": "pair" })));
    let parts = [parts.to_vec(), vec![strip("rush", 70, json!({ "priority": 1 }))]].concat();
    let pinned = json!([{ "stock": "a", "part": "pinned", "x": 0, "y": 0 }]);
    let job = job(json!({ "stock": [{ "id": "a", "length": SHEET, "width": 50 }], "parts": parts, "pinned": pinned }));
    let solution = nest(&job, 10_000).0;
    assert_eq!(["rush", "pinned", "mate"].map(|id| sheet_of(&solution, id)), [Some(0), Some(1), Some(1)]);
}

#[test]
fn extras_fill_the_waste_of_all_but_the_shortest_sheet() {
    for (quantity, extra, expected) in [(1, 9, 0), (2, 9, 2), (5, 9, 8), (5, 3, 3)] {
        let parts = vec![
            strip("needed", 55, json!({ "quantity": quantity })),
            strip("filler", 20, json!({ "quantity": 0, "extra": extra })),
        ];
        let (solution, figures) = nest(&on_sheets(parts, 9), 20_000);
        assert_eq!((figures.sheets, figures.length.round(), copies(&solution, "filler")), (quantity, 55.0, expected));
        assert!(solution.unplaced.is_empty());
    }
}

fn ring_with_washers() -> Job {
    let ring = json!({ "id": "ring", "outline": circle(0.0, 0.0, 50.0), "holes": [circle(0.0, 0.0, 14.0)] });
    let washer = json!({ "id": "washer", "outline": circle(0.0, 0.0, 7.5), "quantity": 1, "extra": 50 });
    job(json!({ "stock": [{ "id": "roll", "width": 100.5 }], "parts": [ring, washer] }))
}

#[test]
fn extras_go_into_holes_and_corners_and_add_no_length() {
    let job = ring_with_washers();
    let (solution, figures) = nest(&job, 20_000);
    assert!(figures.length < 100.1, "{}", figures.length);
    assert_eq!(copies(&solution, "washer"), 5);

    let mut again = options(5_000);
    again.start = Some(solution.clone());
    let resumed = nestling::nest(&job, &again, &mut Silent).unwrap();
    let tightened = nestling::tighten(&job, &solution, &options(5_000), &mut Silent).unwrap();
    assert_eq!([&resumed, &tightened].map(|solution| copies(solution, "washer")), [5, 5]);
}

#[test]
fn a_stopped_run_still_has_extras() {
    struct Stopper;
    impl Observer for Stopper {
        fn should_stop(&mut self) -> bool {
            true
        }
    }
    let mut options = options(0);
    options.budget = Budget::Work(u64::MAX / 2);
    assert!(copies(&nestling::nest(&ring_with_washers(), &options, &mut Stopper).unwrap(), "washer") > 1);
}

#[test]
fn the_checker_finds_split_groups_and_extras_beyond_the_waste() {
    let parts = vec![
        strip("kit", 30, json!({ "quantity": 2, "group": "g" })),
        strip("spare", 20, json!({ "quantity": 0, "extra": 1 })),
    ];
    let job = on_sheets(parts, 9);
    let faults = |layouts: &[(u32, &[nestling::Placement])]| -> Vec<FaultKind> {
        nestling::check(&job, &solution(&job, layouts)).faults.iter().map(|fault| fault.kind).collect()
    };
    let [first, second] = [0.0, 70.0].map(|x| at("kit", x, 0.0));
    let [spare, other] = [30.0, 50.0].map(|x| at("spare", x, 0.0));
    assert_eq!(faults(&[(1, &[first.clone(), spare.clone(), second.clone()])]), []);
    assert_eq!(faults(&[(2, std::slice::from_ref(&first))]), [FaultKind::Group]);
    assert_eq!(faults(&[(1, &[first.clone(), second.clone()]), (1, std::slice::from_ref(&spare))]), [FaultKind::Extra]);
    assert_eq!(faults(&[(1, &[first.clone(), at("kit", 30.0, 0.0), at("spare", 60.0, 0.0)])]), [FaultKind::Extra]);
    assert_eq!(faults(&[(1, &[first, spare, other, second])]), [FaultKind::Count]);
}

#[test]
fn other_methods_refuse_by_the_name_of_the_field() {
    for (field, value) in [("priority", json!(1)), ("group", json!("g")), ("extra", json!(1))] {
        let job = on_sheets(vec![strip("a", 30, json!({})), strip("b", 30, json!({ field: value }))], 2);
        for method in &nestling::methods()[1..] {
            let mut options = options(100);
            options.method = method.name.into();
            assert_says(
                nestling::nest(&job, &options, &mut Silent).unwrap_err(),
                &[&format!("parts[1].{field}"), "auto"],
            );
        }
    }
}

#[test]
fn groups_that_no_sheet_could_hold_are_refused() {
    let mut job = on_sheets(vec![strip("a", 30, json!({ "quantity": 2, "group": "g" }))], 2);
    job.pinned = [0, 1].map(|sheet| nestling::Pin::new("a", sheet, at("a", 0.0, 0.0))).into();
    assert_says(job.validate().unwrap_err(), &["pinned[1]", "two sheets"]);
    (job.pinned, job.goal, job.parts[0].quantity) = (Vec::new(), Some(nestling::Goal::Value), Quantity::Unlimited);
    assert_says(job.validate().unwrap_err(), &["parts[0].group", "unlimited"]);
}

#[test]
fn a_sheet_that_the_budget_left_unfinished_is_not_repeated() {
    let tile = |id| json!({ "id": id, "outline": [[0, 0], [20, 0], [24, 15], [0, 20]], "quantity": 20_000 });
    let urgent = json!({ "id": "urgent", "outline": [[0, 0], [30, 0], [0, 30]], "priority": 1 });
    let job = job(
        json!({ "stock": [{ "id": "a", "length": 1000, "width": 1000 }], "parts": [urgent, tile("a"), tile("b")] }),
    );
    let solution = nestling::nest(&job, &options(0), &mut Silent).unwrap();
    assert!(solution.unplaced.is_empty() && solution.density > 0.5, "{}", solution.density);
}

#[test]
fn a_vast_hide_is_not_searched_for_a_part_of_no_value() {
    let hide = json!({ "id": "hide", "outline": [[0, 0], [90_000, 0], [90_000, 70_000], [0, 90_000]] });
    let parts = [strip("wanted", 30, json!({ "priority": 1 })), strip("worthless", 30, json!({ "value": 0 }))];
    let (solution, figures) = nest(&job(json!({ "goal": "value", "stock": [hide], "parts": parts })), 0);
    assert!(figures.placed > 0 && solution.work < 1000, "{}", solution.work);
}
