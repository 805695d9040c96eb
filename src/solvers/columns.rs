//! The parts' boxes in columns, made at once: a valid plan for a method that has no better one yet.

use crate::geometry::{Point, Reorder};
use crate::model::Goal;
use crate::solvers::catalogue::Catalogue;
use crate::solvers::plan::{Piece, Sheet, Supplies};

/// Unlimited copies of a speck could fill a sheet with more than can be checked in the time left.
const MOST_PIECES_FOR_VALUE: usize = 5000;

/// Uses up the supplies, one stock after another.
pub fn in_columns(mut supplies: Supplies, catalogue: &Catalogue) -> Vec<Sheet> {
    let mut plan = Vec::new();
    for blank in 0..catalogue.blanks.len() as u32 {
        if !supplies.has_copies() {
            break;
        }
        let length = |pose: &u32| catalogue.poses[*pose as usize].body.size().x;
        let shortest_pose = |kind| {
            let poses = catalogue.poses_within(kind, catalogue.whole_board(blank));
            poses.min_by(|first, second| length(first).total_cmp(&length(second)))
        };
        let mut poses: Vec<u32> = (0..catalogue.kinds.len()).filter_map(shortest_pose).collect();
        poses.order_by(|first, second| length(second).total_cmp(&length(first)));
        while supplies.blanks[blank as usize] > 0 {
            let mut sheet = fill(blank, poses.clone(), supplies.copies.clone(), catalogue);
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

fn fill(blank: u32, mut poses: Vec<u32>, mut copies: Vec<u32>, catalogue: &Catalogue) -> Sheet {
    let (walls, gap, touch) = (catalogue.blanks[blank as usize].walls, catalogue.job.gap, catalogue.precision.touch);
    let most = if catalogue.job.goal() == Goal::Value { MOST_PIECES_FOR_VALUE } else { usize::MAX };
    let (mut pieces, mut next_x) = (Vec::new(), walls.min.x);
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
