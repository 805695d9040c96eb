//! Parts that fit no stock as they stand: an odd angle may save them, or else they get a reason.

use super::{Catalogue, GROUND_EFFORT, GoesOn};
use crate::geometry::{Bounds, Point, Transform};
use crate::model::{Rotations, StockShape};

/// Degrees between the angles at which a free part is tried against a blank's walls.
const SCAN_STEP: f64 = 0.5;
/// The rough microseconds that trying them all takes.
const SCAN_EFFORT: u64 = 500;
/// Every so many of those angles are tried against uneven ground, which costs a no-fit polygon each.
const GROUND_STRIDE: usize = 4;
/// With more blanks than this, a part that fits one is not turned to fit the others.
const FEW_BLANKS: usize = 16;

impl Catalogue<'_> {
    pub(super) fn sort_out_misfits(&mut self, goes_on: GoesOn) -> Option<()> {
        let blanks = 0..self.blanks.len() as u32;
        for kind in 0..self.kinds.len() {
            let is_free = self.job.parts[kind].rotations == Rotations::Free;
            let poses = &self.kinds[kind].poses;
            let mut fits = blanks.clone().any(|blank| poses.iter().any(|&pose| self.has_seat(pose, blank, goes_on)));
            for blank in blanks.clone().filter(|_| is_free) {
                let too_large = self.poses_within(kind, self.whole_board(blank)).next().is_none();
                if !fits || (too_large && self.blanks.len() <= FEW_BLANKS) {
                    fits |= goes_on(SCAN_EFFORT) && self.turn_to_fit(kind, blank, goes_on);
                }
            }
            // What was cut short says nothing about the part.
            goes_on(0).then_some(())?;
            if fits {
                let usable =
                    |pose: &u32| blanks.clone().any(|blank| self.admits(self.range(*pose, self.whole_board(blank))));
                self.kinds[kind].poses = self.kinds[kind].poses.iter().copied().filter(usable).collect();
            } else {
                self.misfits[kind] = Some(self.reason(kind));
                self.kinds[kind].demand = 0;
            }
        }
        Some(())
    }

    fn has_seat(&self, pose: u32, blank: u32, goes_on: GoesOn) -> bool {
        let is_uneven = self.blanks[blank as usize].ground.is_some();
        let is_small_enough = self.admits(self.range(pose, self.whole_board(blank)));
        is_small_enough && (!is_uneven || (goes_on(GROUND_EFFORT) && self.seat(pose, blank).is_some()))
    }

    /// Adds poses in which a freely turning kind fits a blank, and says whether there are any.
    fn turn_to_fit(&mut self, kind: usize, blank: u32, goes_on: GoesOn) -> bool {
        let mirrors: &[bool] = if self.job.parts[kind].mirror { &[false, true] } else { &[false] };
        let known = self.kinds[kind].poses.len();
        for &mirrored in mirrors {
            let room = self.blanks[blank as usize].walls.size();
            let hull = &self.kinds[kind].hull;
            let spare = |degrees: f64| {
                let turn = Transform::new(mirrored, degrees, Point::default());
                let left = room - Bounds::around(hull.iter().map(|&point| turn.apply(point))).size();
                left.x.min(left.y)
            };
            let scan = (0..(360.0 / SCAN_STEP) as usize).map(|step| step as f64 * SCAN_STEP);
            let is_peak = |&degrees: &f64| {
                spare(degrees) > spare(degrees - SCAN_STEP) && spare(degrees) >= spare(degrees + SCAN_STEP)
            };
            let mut angles: Vec<f64> = scan.clone().filter(is_peak).map(|near| peak_near(near, &spare)).collect();
            if self.blanks[blank as usize].ground.is_some() {
                angles.extend(scan.step_by(GROUND_STRIDE).filter(|&degrees| spare(degrees) >= 0.0));
            }
            let enough = self.kinds[kind].poses.len() + 4;
            for degrees in angles {
                let pose = self.add_pose(kind, mirrored, degrees.rem_euclid(360.0));
                if self.kinds[kind].poses.len() < enough && self.has_seat(pose, blank, goes_on) {
                    self.kinds[kind].poses.push(pose);
                } else {
                    self.poses.pop();
                }
            }
        }
        self.kinds[kind].poses.len() > known
    }

    fn reason(&self, number: usize) -> String {
        let (job, kind, part) = (self.job, &self.kinds[number], &self.job.parts[number]);
        let length = |value: f64| format!("{} {}", (value.max(0.0) * 1e3).round() / 1e3, job.units.symbol());
        let sizes: Vec<Point> = kind.poses.iter().map(|&pose| self.poses[pose as usize].body.size()).collect();
        let rooms: Vec<Point> = self.blanks.iter().map(|blank| blank.walls.size()).collect();
        let least = |extent: fn(&Point) -> f64| sizes.iter().map(extent).fold(f64::INFINITY, f64::min);
        let most = |extent: fn(&Point) -> f64| rooms.iter().map(extent).fold(0.0, f64::max);
        let within_margin = if job.margin > 0.0 { " within its margin" } else { "" };
        let fits_walls = |size: Point| rooms.iter().any(|room| size.x <= room.x && size.y <= room.y);
        let fits_turned = sizes.iter().any(|size| fits_walls(Point::new(size.y, size.x)));
        let remedy = if fits_turned { "allow it a quarter turn, or use larger stock" } else { "use larger stock" };

        if rooms.is_empty() {
            "there is no stock in hand; raise a stock's quantity".to_owned()
        } else if sizes.iter().any(|size| fits_walls(*size)) {
            let has_barred_zone = job.stock.iter().flat_map(|stock| &stock.zones).any(|zone| !part.may_lie_on(zone));
            let has_outline = job.stock.iter().any(|stock| matches!(stock.shape, StockShape::Outline { .. }));
            let obstacles = [
                (has_outline, "the stock's edge and defects"),
                (has_barred_zone, "zones below its grade"),
                (!job.pinned.is_empty(), "the pinned parts"),
            ];
            let remedies = [
                (part.rotations != Rotations::Free, "allow more rotations"),
                (!part.mirror, "allow mirroring"),
                (has_barred_zone, "lower its min_grade"),
                (true, "use other stock"),
            ];
            let chosen = |list: &[(bool, &'static str)]| {
                list.iter().filter(|item| item.0).map(|item| item.1).collect::<Vec<_>>()
            };
            format!(
                "no place was found clear of {}; {}",
                chosen(&obstacles).join(" and "),
                chosen(&remedies).join(", or ")
            )
        } else if least(|size| size.y) > most(|room| room.y) {
            let (own, room) = (length(least(|size| size.y)), length(most(|room| room.y)));
            format!("{own} wide; the widest stock allows {room}{within_margin}; {remedy}")
        } else if least(|size| size.x) > most(|room| room.x) {
            let (own, room) = (length(least(|size| size.x)), length(most(|room| room.x)));
            format!("{own} long; the longest stock allows {room}{within_margin}; {remedy}")
        } else {
            let (long, wide) = (length(sizes[0].x), length(sizes[0].y));
            format!(
                "{long} by {wide}; no stock is both long and wide enough{within_margin} at any allowed angle; {remedy}"
            )
        }
    }
}

/// The angle within a step of `near` at which `spare` is greatest.
fn peak_near(near: f64, spare: &impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (near - SCAN_STEP, near + SCAN_STEP);
    for _ in 0..50 {
        let third = (high - low) / 3.0;
        if spare(low + third) < spare(high - third) { low += third } else { high -= third }
    }
    (low + high) / 2.0
}
