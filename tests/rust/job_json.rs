//! Reading, validating and writing JSON.

use crate::common::{JOB, SOLUTION, assert_says, circle, file, job, read, rectangle};
use nestling::{Goal, InputFile, JobSettings, Quantity, Rotations, SheetSize, Solution, StockShape, Units};
use serde_json::{Value, json};

fn read_solution(text: &str) -> Solution {
    nestling::read_solution(&InputFile::new("nest", text)).unwrap()
}

fn part_with(field: &str, value: Value) -> Value {
    let mut part = json!({"id": "plate", "outline": rectangle(0.0, 0.0, 10.0, 10.0)});
    part[field] = value;
    json!({"parts": [part]})
}

fn refusal(fields: Value) -> String {
    read(file(fields)).unwrap_err().to_string()
}

#[test]
fn version_one_is_read_and_written_unchanged() {
    let (job, solution) = (read(JOB).unwrap().job, read_solution(SOLUTION));
    assert_eq!((job.units, job.goal(), job.gap), (Units::Centimetres, Goal::Sheets, 0.2));
    assert_eq!(job.parts[1].rotations, Rotations::Free);
    assert_eq!(nestling::write_job_json(&job), JOB);
    assert_eq!(nestling::write_solution_json(&solution), SOLUTION);
    assert_eq!(nestling::check(&job, &solution).faults, []);
}

#[test]
fn a_solution_may_lack_optional_fields_and_carry_others() {
    let layouts = json!([{"stock": "roll", "length": 5, "placements": [{"part": "plate", "x": 1, "y": 2}]}]);
    let solution = read_solution(&json!({"layouts": layouts, "density": 0.5, "seed": 2.0, "note": 1}).to_string());
    assert_eq!((solution.seed, solution.layouts[0].repeat), (2, 1));
    assert_eq!(solution.layouts[0].placements, [crate::common::at("plate", 1.0, 2.0)]);
}

#[test]
fn a_misspelt_or_doubled_field_of_a_solution_is_named() {
    let cases: [(&str, &str, &[&str]); 6] = [
        ("\"rotation\": 90", "\"rotaton\": 90", &["line 14", "layouts[1].placements[1]", "`rotaton`", "`rotation`"]),
        ("\"mirrored\": true", "\"mirror\": true", &["line 10", "`mirror`", "`mirrored`"]),
        ("\"repeat\": 2", "\"Repeats\": 2", &["layouts[1]", "`Repeats`"]),
        ("\"unplaced\"", "\"unplcaed\"", &["`unplcaed`", "spelling"]),
        ("\"reason\"", "\"reasno\"", &["unplaced[0]", "`reasno`"]),
        ("\"bound\": 5", r#""details": {"a": 1, "\u0061": 2}"#, &["line 19", "duplicate field `a`"]),
    ];
    for (old, new, words) in cases {
        assert_says(nestling::read_solution(&InputFile::new("nest", SOLUTION.replace(old, new))).unwrap_err(), words);
    }
    let beside_its_like = SOLUTION.replace("\"seed\"", "\"speed\": 3, \"seed\"");
    assert_eq!(read_solution(&beside_its_like), read_solution(SOLUTION));
}

#[test]
fn broken_text_is_refused_with_its_line_and_field() {
    let cases: [(&str, &str, &[&str]); 11] = [
        ("\"gap\"", "\"kerf\"", &["line 6", "unknown field `kerf`"]),
        ("\"margin\"", "\"gap\"", &["line 7", "duplicate field `gap`"]),
        ("0.2", "NaN", &["line 6", "gap", "NaN"]),
        ("0.2", "1e999", &["line 6", "gap", "limit"]),
        ("0.2", "-0.2", &["gap", "too small"]),
        ("\"version\": 1", "\"version\": 2", &["line 2", "version"]),
        ("\"cm\"", "\"ft\"", &["line 4", "units"]),
        ("\"quantity\": 5", "\"quantity\": 2.5", &["line 13", "parts[0].quantity"]),
        ("\"quantity\": 5", "\"quantity\": 0", &["line 13", "parts[0].quantity", "\"flange\""]),
        ("gusset <A>", "flange", &["line 14", "parts[1].id", "duplicate"]),
        ("\"width\": 30", "\"width\": -30", &["line 9", "stock[0].width"]),
    ];
    for (old, new, words) in cases {
        assert_says(read(JOB.replace(old, new)).unwrap_err(), &[&["order"], words].concat());
    }
    assert_says(read(" \n").unwrap_err(), &["empty"]);
    assert_says(read(format!("// note\n{JOB}")).unwrap_err(), &["// note"]);
    assert_says(read("<svg/>").unwrap_err(), &["no usable part"]);
    assert_says(read("  0\nSECTION\n").unwrap_err(), &["truncated"]);
    for end in 0..JOB.len() - 2 {
        assert!(read(&JOB.as_bytes()[..end]).is_err());
    }
}

#[test]
fn limits_are_generous_and_named() {
    assert_eq!(job(part_with("quantity", json!(1_000_000))).parts[0].quantity, Quantity::Count(1_000_000));
    assert_says(refusal(part_with("quantity", json!(1_000_001))), &["quantity", "limit"]);
    assert_says(refusal(part_with("quantity", json!(1e30))), &["quantity", "limit"]);
    assert_says(refusal(part_with("outline", rectangle(0.0, 0.0, 1e300, 1.0))), &["outline", "limit"]);
}

#[test]
fn rings_may_touch_but_not_cross() {
    let outline = |points| part_with("outline", points);
    assert_says(refusal(outline(json!([[0, 0], [4, 4], [4, 0], [0, 4]]))), &["crosses itself near (2, 2)"]);
    assert_says(refusal(outline(json!([[0, 0], [2, 2], [5, 5], [5, -1], [2, 2], [0, 4]]))), &["near (2, 2)"]);
    assert_says(refusal(outline(json!([[0, 0, -1], [10, 0], [10, 2], [0, 2]]))), &["crosses itself"]);
    assert_says(refusal(outline(json!([[0, 0, 1], [2, 0, 1], [0, 0, 1], [2, 0, 1]]))), &["crosses itself"]);
    for flat in [json!([]), json!([[1, 1]]), json!([[0, 0], [1, 1], [2, 2]]), json!([[0, 0, 1], [2, 0, -1]])] {
        assert_says(refusal(outline(flat)), &["parts[0].outline", "no area"]);
    }
    let pinched = json!([[0, 0], [4, 0], [4, 0], [4, 4], [8, 4], [8, 8], [4, 8], [4, 4], [0, 4], [0, 0]]);
    assert_eq!(job(outline(pinched)).parts[0].net_area(), 32.0);

    let holes = |rings| part_with("holes", rings);
    assert_says(refusal(holes(json!([circle(20.0, 5.0, 1.0)]))), &["holes[0]", "outside"]);
    assert_says(refusal(holes(json!([circle(9.5, 5.0, 1.0)]))), &["holes[0]", "crosses outline"]);
    assert_says(refusal(holes(json!([circle(4.0, 5.0, 2.0), circle(6.0, 5.0, 2.0)]))), &["holes[1]", "holes[0]"]);
    assert_says(refusal(holes(json!([circle(5.0, 5.0, 3.0), circle(5.0, 5.0, 1.0)]))), &["holes[1]", "within"]);
    assert_eq!(job(holes(json!([circle(2.0, 5.0, 2.0), circle(6.0, 5.0, 2.0)]))).parts[0].holes.len(), 2);
}

#[test]
fn a_hide_may_have_holes_that_cross() {
    let mut fields = part_with("quantity", json!(1));
    let holes = [rectangle(-10.0, 10.0, 30.0, 20.0), rectangle(10.0, 20.0, 20.0, 20.0)];
    fields["stock"] = json!([{"id": "hide", "outline": rectangle(0.0, 0.0, 100.0, 100.0), "holes": holes}]);
    let mut hide = job(fields).stock.remove(0);
    assert!((hide.area(0.0) - 9300.0).abs() < 1e-4);
    let StockShape::Outline { holes, .. } = &mut hide.shape else { panic!("a hide has an outline") };
    holes.remove(0);
    assert_eq!(hide.area(0.0), 9600.0);
}

#[test]
fn goals_stock_and_pins_must_agree() {
    let (roll, sheet) = (json!({"id": "roll", "width": 50}), json!({"id": "sheet", "width": 50, "length": 50}));
    let pin = |field: &str, value| {
        let mut pin = json!({"stock": "roll", "part": "plate", "x": 0, "y": 0});
        pin[field] = value;
        pin
    };
    let cases = [
        (json!({"stock": [roll, sheet]}), "mixed"),
        (json!({"stock": [roll], "goal": "value"}), "needs sheets"),
        (json!({"stock": [sheet], "goal": "length"}), "needs a roll"),
        (json!({"stock": [{"id": "sheet", "length": 5}]}), "`width`"),
        (part_with("quantity", json!("unlimited")), "only with the goal \"value\""),
        (json!({"pinned": [pin("part", json!("slate"))]}), "pinned[0].part"),
        (json!({"pinned": [pin("stock", json!("felt"))]}), "pinned[0].stock"),
        (json!({"pinned": [pin("rotation", json!(90))]}), "pinned[0].rotation"),
        (json!({"pinned": [pin("mirrored", json!(true))]}), "pinned[0].mirrored"),
        (json!({"pinned": [pin("sheet", json!(0)), pin("sheet", json!(1))]}), "pinned[1].sheet"),
        (json!({"pinned": [pin("x", json!(0)), pin("x", json!(20)), pin("x", json!(40))]}), "pinned[2].part"),
    ];
    let with = |changes: Value| {
        let mut fields = part_with("quantity", json!(2));
        fields["stock"] = json!([roll]);
        changes.as_object().unwrap().iter().for_each(|(key, value)| fields[key] = value.clone());
        fields
    };
    for (changes, words) in cases {
        assert_says(refusal(with(changes)), &[words]);
    }
    let nest = |pins| nestling::nest(&job(with(json!({"pinned": pins}))), &Default::default(), &mut nestling::Silent);
    assert_says(nest(json!([pin("x", json!(0)), pin("x", json!(5))])).unwrap_err(), &["pinned[1]", "overlaps"]);
    assert_says(nest(json!([pin("y", json!(45))])).unwrap_err(), &["pinned[0]", "outside"]);
}

#[test]
fn settings_override_the_file_in_its_units() {
    let mut fields = part_with("quantity", json!(3));
    (fields["units"], fields["goal"]) = (json!("in"), json!("length"));
    let files = [InputFile::new("order", file(fields))];
    let given = json!({"sheet": {"length": 2438.4, "width": 1219.2}, "gap": 25.4, "rotations": "free", "copies": 4});
    let mut settings: JobSettings = serde_json::from_value(given).unwrap();
    assert_eq!(settings.sheet, Some(SheetSize::new(2438.4, 1219.2)));
    let reading = nestling::read(&files, &settings).unwrap();
    let (job, part) = (&reading.job, &reading.job.parts[0]);
    assert_eq!(job.stock[0].shape, StockShape::Sheet { length: 96.0, width: 48.0 });
    assert_eq!((job.gap, job.goal()), (1.0, Goal::Sheets));
    assert_eq!((part.quantity, &part.rotations), (Quantity::Count(12), &Rotations::Free));
    assert_says(&reading.notices[0], &["goal"]);
    settings.width = Some(100.0);
    assert_says(nestling::read(&files, &settings).unwrap_err(), &["only one"]);
}

#[test]
fn several_files_make_one_job_in_millimetres() {
    let first = InputFile::new("first", file(part_with("id", json!("flange"))));
    let reading = nestling::read(&[first, InputFile::new("second", JOB)], &JobSettings::default()).unwrap();
    let job = reading.job;
    assert_eq!(job.parts.iter().map(|part| &part.id).collect::<Vec<_>>(), ["flange", "flange-2", "gusset <A>"]);
    assert_eq!((job.units, job.gap, job.parts[2].net_area()), (Units::Millimetres, 2.0, 2400.0));
    assert_eq!((job.pinned[0].placement.part.as_str(), job.pinned[0].placement.x), ("flange-2", 120.0));
    assert_says(reading.notices.last().unwrap(), &["second", "renamed \"flange-2\""]);
}

#[test]
#[ignore = "needs ../shared"]
fn every_benchmark_job_is_read() {
    let folders = std::fs::read_dir(crate::common::shared("jobs")).unwrap();
    let files = folders.filter_map(|folder| std::fs::read_dir(folder.unwrap().path()).ok()).flatten();
    for path in files.map(|file| file.unwrap().path()).filter(|path| !path.ends_with("expected.json")) {
        assert_eq!(read(std::fs::read(&path).unwrap()).err(), None, "{path:?}");
    }
}
