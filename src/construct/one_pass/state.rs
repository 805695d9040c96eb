//! The paper's State: a partly filled sheet as its free regions, and the room that one more piece would cost.

use super::fit::{Fit, Room};
use super::free::FreeRegion;
use super::overlap::moved;
use super::shapes::Shapes;
use crate::geometry::{Bounds, Point};

/// What the latest piece did to one region.
struct Change {
    part_type: u32,
    /// Of the region's orientation.
    size: Point,
    /// How often the region counts in the sum.
    count: f64,
    area: f64,
    /// The region left the sum because its part ran out, which is felt all over the sheet.
    is_gone: bool,
}

/// A loss in the making, one region at a time.
#[derive(Clone, Copy)]
pub struct Tally {
    next: usize,
    pub loss: f64,
}

pub struct State {
    pub fit: Fit,
    /// Of each orientation that fits and has copies left, the largest first.
    pub regions: Vec<FreeRegion>,
    /// Of each part type, still to place.
    pub copies: Vec<u32>,
    changes: Vec<Change>,
    /// The box of the latest piece.
    latest: Bounds,
    /// The area of the largest region, and how much the latest piece took from it.
    largest: f64,
    fall: f64,
}

impl State {
    pub fn new(fit: Fit, regions: Vec<FreeRegion>, copies: Vec<u32>) -> Self {
        let mut state =
            Self { fit, regions, copies, changes: Vec::new(), latest: Bounds::EMPTY, largest: 0.0, fall: 0.0 };
        state.rank();
        state
    }

    fn rank(&mut self) {
        self.regions.sort_by(|first, second| second.area.total_cmp(&first.area));
        let largest = self.regions.first().map_or(0.0, |region| region.area);
        (self.fall, self.largest) = ((self.largest - largest).max(0.0), largest);
    }

    /// Takes stock after every region has been cut by the piece in the box `latest`.
    pub fn settle(&mut self, latest: Bounds, shapes: &Shapes) {
        self.latest = latest;
        self.changes.clear();
        self.regions.retain(|region| {
            let orientation = &shapes.instance.orientations[region.orientation as usize];
            let is_gone = self.copies[orientation.part_type as usize] == 0;
            let area = region.lost + if is_gone { region.area } else { 0.0 };
            let count = shapes.listings(orientation.part_type);
            self.changes.push(Change {
                part_type: orientation.part_type,
                size: orientation.collision_bounds.size(),
                count,
                area,
                is_gone,
            });
            !is_gone && !region.corners.is_empty()
        });
        self.rank();
    }

    /// The most by which the latest piece can have lowered the loss of an orientation at a placing point.
    pub fn relief(&self, orientation: u32, at: Point, shapes: &Shapes) -> f64 {
        if self.fit.room() == Room::Largest {
            return self.fall;
        }
        let orientation = &shapes.instance.orientations[orientation as usize];
        let own = moved(orientation.collision_bounds, at);
        let (before, after) = (self.latest.min - own.max, own.min - self.latest.max);
        let apart = Point::new(before.x.max(after.x), before.y.max(after.y));
        let relief = |change: &Change| {
            if self.is_last_of(orientation.part_type, change.part_type) {
                return change.area;
            }
            // Two no-fit polygons of an orientation meet only if the orientation can touch both pieces at once.
            let is_felt = change.is_gone || (apart.x <= change.size.x && apart.y <= change.size.y);
            let no_fit_box = own.size() + change.size;
            if is_felt { change.area.min(no_fit_box.x * no_fit_box.y) } else { 0.0 }
        };
        self.changes.iter().map(|change| change.count * relief(change)).sum()
    }

    /// Whether placing a copy of one part type leaves none of the other, whose regions are then lost whole.
    fn is_last_of(&self, placed: u32, part_type: u32) -> bool {
        placed == part_type && self.copies[part_type as usize] == 1
    }

    pub fn tally(&self) -> Tally {
        Tally { next: 0, loss: if self.fit.room() == Room::Sum { 0.0 } else { f64::INFINITY } }
    }

    /// Whether `tally` needs another region. If not, its loss is either exact, or too low but over `limit`.
    #[inline]
    pub fn wants_more(&self, tally: &mut Tally, limit: f64) -> bool {
        let Some(region) = self.regions.get(tally.next) else { return false };
        match self.fit.room() {
            Room::Sum => tally.loss <= limit,
            Room::Largest => {
                let behind = self.largest - region.area;
                if behind > limit {
                    tally.loss = tally.loss.min(behind);
                }
                behind < tally.loss
            }
        }
    }

    /// Enters what the next region would lose to an orientation at a placing point.
    #[inline]
    pub fn enter(&self, tally: &mut Tally, orientation: u32, at: Point, shapes: &Shapes, took_long: impl FnOnce()) {
        let region = &self.regions[tally.next];
        let [placed, part_type] = [orientation, region.orientation]
            .map(|orientation| shapes.instance.orientations[orientation as usize].part_type);
        let area = if self.is_last_of(placed, part_type) {
            region.area
        } else {
            region.loss(&shapes.no_fit(orientation, region.orientation, took_long), at)
        };
        tally.loss = match self.fit.room() {
            Room::Sum => tally.loss + shapes.listings(part_type) * area,
            // Whichever region is the largest afterwards has fallen the least below the largest of now.
            Room::Largest => tally.loss.min(self.largest - region.area + area),
        };
        tally.next += 1;
    }

    /// The fitting value of an orientation at a placing point, with no short cut.
    pub fn value(&self, orientation: u32, at: Point, shapes: &Shapes) -> f64 {
        let mut tally = self.tally();
        while self.wants_more(&mut tally, f64::INFINITY) {
            self.enter(&mut tally, orientation, at, shapes, || ());
        }
        self.worth(orientation, shapes) / tally.loss.max(shapes.least_loss)
    }

    pub fn worth(&self, orientation: u32, shapes: &Shapes) -> f64 {
        self.fit.worth(shapes.instance, shapes.instance.orientations[orientation as usize].part_type as usize)
    }
}
