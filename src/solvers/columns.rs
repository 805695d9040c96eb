//! The parts' boxes in columns, made at once: a valid plan for a method that has no better one yet.

use crate::geometry::{Point, };
use crate::model::Goal;
use crate::solvers::catalogue::Catalogue;
use crate::solvers::plan::{Piece, Sheet, Supplies};
use crate::solvers::run::Run;

/// Unlimited copies of a speck could fill a sheet with more than can be checked in the time left.
const MOST_PIECES_FOR_VALUE: usize = 5000;

/// Offers what a method had made when its run ended, with the rest in columns, and notes how many those are.
pub fn make_do(run: &mut Run, catalogue: &Catalogue, draft: Vec<Sheet>) {
    let count =
        |plan: &[Sheet]| plan.iter().map(|sheet| sheet.pieces.len() as f64 * f64::from(sheet.repeat)).sum::<f64>();
    let (drafted, plan) = (count(&draft), in_columns(draft, catalogue));
    run.incumbent.shortage =
        "the run ended before the method had tried to place it; allow more time or work, or add stock";
    // Not through the run, which would check it at once: the method may have a better draft to offer.
    if run.incumbent.offer(catalogue.layouts(&plan)) {
        run.incumbent.details.insert("parts_in_columns".into(), count(&plan) - drafted);
    }
}

/// Adds what a plan lacks: behind the parts on its last sheet, and then on one stock after another.
pub fn in_columns(mut plan: Vec<Sheet>, catalogue: &Catalogue) -> Vec<Sheet> {
    let copies = Supplies::after(&plan, catalogue).copies;
    if let Some(last) = plan.last_mut().filter(|last| last.repeat == 1) {
        let start = last.end(catalogue) + catalogue.job.gap;
        last.pieces.extend(fill(last.blank, start, copies, poses_for(last.blank, catalogue), catalogue).pieces);
    }
    let mut supplies = Supplies::after(&plan, catalogue);
    let mut blanks: Vec<u32> = (0..catalogue.blanks.len() as u32).collect();
    blanks.sort_by(|&first, &second| catalogue.better_buy(first, second));
    for blank in blanks {
        if !supplies.has_copies() {
            break;
        }
        let (poses, start) = (poses_for(blank, catalogue), catalogue.blanks[blank as usize].walls.min.x);
        while supplies.blanks[blank as usize] > 0 {
            let mut sheet = fill(blank, start, supplies.copies.clone(), poses.clone(), catalogue);
            if sheet.pieces.is_empty() {
                break;
            }
            sheet.repeat = supplies.repeats_of(&sheet, catalogue);
            supplies.take(&sheet, catalogue);
            plan.push(sheet);
        }
    }
    plan
}

/// The shortest pose of each kind that fits a blank: the dearest first, and of those the longest.
fn poses_for(blank: u32, catalogue: &Catalogue) -> Vec<u32> {
    let length = |pose: &u32| catalogue.poses[*pose as usize].body.size().x;
    let worth = |pose: &u32| catalogue.worth(catalogue.poses[*pose as usize].kind as usize);
    let shortest_pose = |kind| {
        let poses = catalogue.poses_within(kind, catalogue.whole_board(blank));
        poses.min_by(|first, second| length(first).total_cmp(&length(second)))
    };
    let mut poses: Vec<u32> = (0..catalogue.kinds.len()).filter_map(shortest_pose).collect();
    poses.sort_by(|first, second| {
        worth(second).total_cmp(&worth(first)).then(length(second).total_cmp(&length(first)))
    });
    poses
}

/// The pieces that fit on a blank from `start` on.
fn fill(blank: u32, start: f64, mut copies: Vec<u32>, mut poses: Vec<u32>, catalogue: &Catalogue) -> Sheet {
    let (walls, gap, touch) = (catalogue.blanks[blank as usize].walls, catalogue.job.gap, catalogue.precision.touch);
    let most = if catalogue.job.goal() == Goal::Value { MOST_PIECES_FOR_VALUE } else { usize::MAX };
    let (mut pieces, mut next_x) = (Vec::new(), start);
    loop {
        let (mut corner, known) = (Point::new(next_x, walls.min.y), pieces.len());
        poses.retain(|&number| {
            let pose = &catalogue.poses[number as usize];
            let (size, left) = (pose.body.size(), &mut copies[pose.kind as usize]);
            let is_short_enough = corner.x + size.x <= walls.max.x + touch;
            while is_short_enough && *left > 0 && pieces.len() < most && corner.y + size.y <= walls.max.y + touch {
                pieces.push(Piece::new(number, corner - pose.body.min));
                (corner.y, next_x, *left) = (corner.y + size.y + gap, next_x.max(corner.x + size.x + gap), *left - 1);
            }
            is_short_enough && *left > 0
        });
        if pieces.len() == known {
            return Sheet::new(blank, pieces);
        }
    }
}
