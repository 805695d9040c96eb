//! Editing by hand.

use nestling::editor::{DragFrame, DragResult, Editor, PlacementIndex, RoomStatus};
use nestling::{
    Budget, FaultKind, InputFile, Job, JobSettings, Layout, Options, Part, Placement, Point, Quantity, Ring, Rotations,
    Silent, Solution, Stock, StockShape,
};

const fn nth(layout: usize, index: usize) -> PlacementIndex {
    PlacementIndex { layout, index }
}

fn tile(x: f64, y: f64) -> Placement {
    Placement::new("tile", x, y, 0.0, false)
}

/// Squares of 10 at the given x, on layouts that are cut so many times.
fn tiles(shape: StockShape, rows: &[(u32, &[f64])]) -> (Job, Solution) {
    let mut part = Part::new("tile", Ring::rectangle(10.0, 10.0));
    part.quantity = Quantity::Count(rows.iter().map(|(repeat, row)| repeat * row.len() as u32).sum());
    part.rotations = Rotations::Listed(vec![0.0, 90.0]);
    let layout = |(repeat, row): &(u32, &[f64])| {
        Layout::new("stock", *repeat, row[row.len() - 1] + 10.0, row.iter().map(|&x| tile(x, 0.0)).collect())
    };
    let mut solution = Solution::default();
    solution.layouts = rows.iter().map(layout).collect();
    (Job::new(vec![Stock::new("stock", shape)], vec![part]), solution)
}

const ROLL: StockShape = StockShape::Roll { width: 10.0 };
const SHEET: StockShape = StockShape::Sheet { length: 35.0, width: 10.0 };

/// The frame in which the search at this place ends.
fn rest(editor: &mut Editor, layout: usize, placement: &Placement) -> DragFrame {
    let mut frames = (0..10_000).map(|_| editor.drag(layout, placement).unwrap());
    frames.find(|frame| frame.room != RoomStatus::Sought).unwrap()
}

fn moved(
    job: &Job,
    solution: &Solution,
    dragged: PlacementIndex,
    pinned: &[PlacementIndex],
    layout: usize,
    to: Placement,
) -> DragResult {
    let mut editor = Editor::new(job).unwrap();
    editor.grab(solution.clone(), dragged, pinned.to_vec()).unwrap();
    rest(&mut editor, layout, &to);
    let edit = editor.release().unwrap();
    assert_eq!(edit.faults, nestling::check(job, &edit.solution).faults);
    edit
}

fn rows(edit: &DragResult) -> Vec<(u32, Vec<f64>)> {
    let row = |layout: &Layout| layout.placements.iter().map(|one| (one.x * 10.0).round() / 10.0).collect();
    edit.solution.layouts.iter().map(|layout| (layout.repeat, row(layout))).collect()
}

#[test]
fn neighbours_move_no_further_than_they_must_and_return() {
    let (mut job, solution) = tiles(ROLL, &[(1, &[0.0, 11.0, 22.0, 50.0])]);
    job.gap = 1.0;
    let edit = moved(&job, &solution, nth(0, 0), &[], 0, tile(3.0, 4.0));
    assert_eq!((rows(&edit), edit.faults), (vec![(1, vec![3.0, 14.0, 25.0, 50.0])], vec![]));

    let mut editor = Editor::new(&job).unwrap();
    editor.grab(solution, nth(0, 0), Vec::new()).unwrap();
    for x in 1..=36 {
        assert_eq!(rest(&mut editor, 0, &tile(x.into(), 0.0)).room, RoomStatus::Found);
    }
    assert_eq!(rest(&mut editor, 0, &tile(36.0, 0.0)).moves.len(), 1);
}

#[test]
fn a_pin_stays_and_a_part_dropped_on_it_is_at_fault() {
    let (job, solution) = tiles(ROLL, &[(1, &[0.0, 15.0, 40.0])]);
    let nudged = moved(&job, &solution, nth(0, 0), &[nth(0, 1)], 0, tile(6.0, 0.0));
    assert_eq!((rows(&nudged), nudged.faults), (vec![(1, vec![5.0, 15.0, 40.0])], vec![]));
    let edit = moved(&job, &solution, nth(0, 0), &[nth(0, 1)], 0, tile(14.0, 0.0));
    assert_eq!(rows(&edit), [(1, vec![14.0, 15.0, 40.0])]);
    assert_eq!((edit.faults[0].kind, &edit.faults[0].placements[..]), (FaultKind::Overlap, &[0, 1][..]));
    assert_eq!(moved(&job, &edit.solution, edit.dragged, &[nth(0, 1)], 0, tile(28.0, 0.0)).faults, []);
}

#[test]
fn without_room_the_neighbours_stay_where_they_were() {
    let (job, solution) = tiles(SHEET, &[(1, &[0.0, 10.0, 20.0])]);
    let edit = moved(&job, &solution, nth(0, 0), &[], 0, tile(7.5, 0.0));
    assert_eq!((rows(&edit), edit.faults.len()), (vec![(1, vec![7.5, 10.0, 20.0])], 1));
}

#[test]
fn a_move_between_repeated_sheets_keeps_the_count() {
    let (job, solution) = tiles(SHEET, &[(2, &[0.0]), (5, &[0.0, 10.0])]);
    let edit = moved(&job, &solution, nth(0, 0), &[], 1, tile(24.0, 0.0));
    assert_eq!(rows(&edit), [(2, vec![0.0, 10.0, 24.0]), (3, vec![0.0, 10.0])]);
    assert_eq!((edit.dragged, edit.faults), (nth(0, 2), vec![]));
}

#[test]
fn a_part_that_is_crowded_out_takes_the_other_sheet() {
    let (job, solution) = tiles(SHEET, &[(1, &[0.0, 10.0, 20.0]), (1, &[0.0, 10.0, 20.0])]);
    let edit = moved(&job, &solution, nth(0, 1), &[], 1, tile(20.0, 0.0));
    assert_eq!(edit.faults, []);
    assert_eq!(edit.solution.layouts[1].placements[edit.dragged.index].x, 20.0);
}

#[test]
fn a_full_sheet_hands_a_part_to_one_with_room() {
    let (job, solution) = tiles(SHEET, &[(3, &[0.0, 10.0, 20.0]), (1, &[0.0])]);
    let edit = moved(&job, &solution, nth(0, 0), &[], 0, tile(7.5, 0.0));
    let counts: Vec<_> = rows(&edit).iter().map(|(repeat, row)| (*repeat, row.len())).collect();
    assert_eq!((counts, edit.faults), (vec![(1, 2), (1, 2), (2, 3)], vec![]));
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let (job, solution) = tiles(ROLL, &[(1, &[0.0, 10.0])]);
    let mut editor = Editor::new(&job).unwrap();
    assert!(editor.drag(0, &tile(0.0, 0.0)).is_err() && editor.release().is_err());
    assert!(editor.grab(solution.clone(), nth(0, 2), Vec::new()).is_err());
    assert!(editor.grab(solution.clone(), nth(0, 0), vec![nth(0, 0)]).is_err());
    editor.grab(solution, nth(0, 0), Vec::new()).unwrap();
    let turned = |degrees, mirrored| Placement::new("tile", 30.0, 0.0, degrees, mirrored);
    for (layout, to) in
        [(1, tile(0.0, 0.0)), (0, tile(f64::NAN, 0.0)), (0, turned(45.0, false)), (0, turned(0.0, true))]
    {
        assert!(editor.drag(layout, &to).is_err(), "{to:?}");
    }
    assert_eq!(rest(&mut editor, 0, &turned(90.0, false)).room, RoomStatus::Found);
}

/// Drags parts of a real nest by a third of their size, and gives the share of drags that found room.
fn share_with_room(name: &str, text: &str, seed: u64) -> f64 {
    const DRAGS: usize = 24;
    let job = nestling::read(&[InputFile::new(name, text)], &JobSettings::default()).unwrap().job;
    let mut options = Options::default();
    (options.budget, options.seed) = (Budget::Work(60_000), seed);
    let solution = nestling::nest(&job, &options, &mut Silent).unwrap();
    let (mut editor, mut found, mut others) = (Editor::new(&job).unwrap(), 0, 0);
    for turn in 0..DRAGS {
        let layout = turn % solution.layouts.len();
        let dragged = nth(layout, turn * 7 % solution.layouts[layout].placements.len());
        let from = &solution.layouts[layout].placements[dragged.index];
        let size = job.parts.iter().find(|part| part.id == from.part).unwrap().net_area().sqrt();
        editor.grab(solution.clone(), dragged, Vec::new()).unwrap();
        let at = |share: f64| {
            let step = Point::at_angle(turn as f64) * (size * share / 3.0);
            Placement::new(&from.part, from.x + step.x, from.y + step.y, from.rotation, from.mirrored)
        };
        rest(&mut editor, layout, &at(1.0));
        assert_eq!(rest(&mut editor, layout, from).moves.len(), 1, "{name}: all return with part {turn}");
        (1..10).for_each(|step| _ = editor.drag(layout, &at(f64::from(step) / 10.0)).unwrap());
        let frame = rest(&mut editor, layout, &at(1.0));
        let edit = editor.release().unwrap();
        others += frame.moves.len() - 1;
        if frame.room == RoomStatus::Found {
            assert_eq!(edit.faults, [], "{name}, drag {turn}");
            found += 1;
        }
    }
    assert!(others <= 20 * DRAGS, "{name}: {others} parts moved aside");
    f64::from(found) / DRAGS as f64
}

#[test]
fn real_nests_make_room() {
    assert_eq!(share_with_room("shirts", include_str!("../../../www/samples/shirts.json"), 1), 1.0);
    assert_eq!(share_with_room("shapes0", include_str!("../../../www/samples/shapes0.txt"), 1), 1.0);
    assert!(share_with_room("brackets", include_str!("../../../www/samples/brackets.json"), 1) >= 0.9);
    // Some drags end on a defect, or over the edge; how many depends much on the nest.
    let leather = |seed| share_with_room("leather", include_str!("../../../www/samples/leather.json"), seed);
    let share = (0..12).map(leather).sum::<f64>() / 12.0;
    assert!(share >= 0.8, "{share}");
}
