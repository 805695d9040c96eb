//! Editing by hand: one part is held, and its neighbours make way. `docs/editing.md` describes it.

mod crowd;
mod drag;
mod outcome;
mod way;

pub use drag::{DragFrame, DragResult, PartMove, PlacementIndex, RoomStatus};
use way::Way;

use crate::check::Checker;
use crate::instance::{Container, Instance, LevelOfDetail, Piece};
use crate::model::{Error, Job, Layout, Placement, Solution, limits};
use crate::overlap::cache::{Fields, Store};
use crate::parallel::ThreadPool;

/// A roll is given room for this many of its largest parts past its end.
const SPARE_PARTS: f64 = 4.0;

struct DragSession {
    solution: Solution,
    held: PlacementIndex,
    pinned: Vec<PlacementIndex>,
    /// The layout that the part came from, the one that it is over, and one with room to spare; each only once.
    layouts: Vec<usize>,
    over: usize,
    /// One for each piece of `way`.
    seats: Vec<PlacementIndex>,
    way: Way,
}

/// Serves any number of edits of one job, whose shapes and fields it keeps.
pub struct Editor<'job> {
    instance: Instance<'job>,
    checker: Checker<'job>,
    store: Store,
    hold: Option<DragSession>,
}

fn refusal(cause: &str) -> Error {
    Error::new(cause, "Pick a part of this job's nest, and move it again.")
}

impl<'job> Editor<'job> {
    /// The job must have no pins: they are named at each [`Editor::grab`], so that a new pin costs no fields.
    pub fn new(job: &'job Job) -> Result<Self, Error> {
        job.validate()?;
        if job.parts.is_empty() || job.stock.is_empty() || !job.pinned.is_empty() {
            return Err(Error::new("this job cannot be edited.", "Give it parts and stock, and name its pins apart."));
        }
        let instance = Instance::new(job, &ThreadPool::new(Some(1))?);
        Ok(Self { instance, checker: Checker::new(job), store: Store::default(), hold: None })
    }

    /// Takes hold of a part, and forgets any earlier hold. The solution need not be valid.
    pub fn grab(&mut self, solution: Solution, held: PlacementIndex, pinned: Vec<PlacementIndex>) -> Result<(), Error> {
        self.hold = None;
        if solution.layouts.get(held.layout).is_none_or(|layout| held.index >= layout.placements.len()) {
            return Err(refusal("the solution has no such part."));
        }
        if pinned.contains(&held) {
            return Err(Error::new("this part is pinned.", "Unpin it to move it."));
        }
        let mut hold = DragSession {
            solution,
            held,
            pinned,
            layouts: Vec::new(),
            over: held.layout,
            seats: Vec::new(),
            way: Way::default(),
        };
        hold.enter(held.layout, &mut self.instance)?;
        self.hold = Some(hold);
        Ok(())
    }

    /// Puts the held part at `placement`, kept within the stock, and makes way for it with a bounded effort.
    pub fn drag(&mut self, layout: usize, placement: &Placement) -> Result<DragFrame, Error> {
        let hold = self.hold.as_mut().ok_or_else(|| refusal("no part is held."))?;
        let before = &hold.solution.layouts[hold.held.layout].placements[hold.held.index];
        let part = self.instance.job.parts.iter().find(|part| part.id == placement.part && part.id == before.part);
        let part = part.ok_or_else(|| refusal("this is not the part that is held."))?;
        if !part.rotations.allows(placement.rotation) || (placement.mirrored && !part.mirror) {
            let cause = format!("part {:?} may not be turned or mirrored like that.", part.id);
            return Err(Error::new(cause, "Allow it in the part's settings."));
        }
        let piece = piece_of(placement, &mut self.instance)?;
        if hold.over != layout {
            hold.enter(layout, &mut self.instance)?;
        }
        let instance = &self.instance;
        let fields = Fields::resume(instance, LevelOfDetail::Fine, std::mem::take(&mut self.store));
        hold.way.advance(
            Piece { container: u32::from(layout != hold.held.layout), ..piece },
            instance,
            &mut fields.views(0),
        );
        self.store = fields.put_by();
        Ok(DragFrame { room: hold.way.room, moves: hold.shifts(instance) })
    }

    /// Ends the hold as the last frame showed it.
    pub fn release(&mut self) -> Result<DragResult, Error> {
        let hold = self.hold.take().ok_or_else(|| refusal("no part is held."))?;
        let shifts = hold.shifts(&self.instance);
        Ok(outcome::edited(hold.solution, &shifts, self.instance.job, &self.checker))
    }
}

fn piece_of(placement: &Placement, instance: &mut Instance) -> Result<Piece, Error> {
    let is_sound = [placement.x, placement.y, placement.rotation].iter().all(|value| value.abs() <= limits::LENGTH);
    is_sound.then(|| instance.piece(placement)).flatten().ok_or_else(|| refusal("a placement does not suit the job."))
}

impl DragSession {
    /// Starts afresh with the held part over `layout`.
    fn enter(&mut self, layout: usize, instance: &mut Instance) -> Result<(), Error> {
        let mut layouts = vec![self.held.layout, layout];
        layouts.dedup();
        let unused_area = |number: &usize| {
            let Layout { stock, length, .. } = &self.solution.layouts[*number];
            let stock_type =
                instance.stock_types.iter().find(|stock_type| instance.job.stock[stock_type.stock].id == *stock);
            stock_type.map_or(0.0, |stock_type| (stock_type.walls.max.x - length) * stock_type.walls.size().y)
        };
        let others = (0..self.solution.layouts.len()).filter(|number| !layouts.contains(number));
        let spare = others.max_by(|one, other| unused_area(one).total_cmp(&unused_area(other)));
        layouts.extend(spare);
        let (mut containers, mut homes, mut seats, mut fixed) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (container, &number) in (0..).zip(&layouts) {
            let layout = self.solution.layouts.get(number).ok_or_else(|| refusal("the solution has no such sheet."))?;
            let stock_type = instance
                .stock_types
                .iter()
                .position(|stock_type| instance.job.stock[stock_type.stock].id == layout.stock);
            containers.push(
                instance.whole_container(stock_type.ok_or_else(|| refusal("the job has no such stock."))? as u32),
            );
            let mut pins = vec![false; layout.placements.len()];
            for pin in self.pinned.iter().filter(|pin| pin.layout == number) {
                *pins.get_mut(pin.index).ok_or_else(|| refusal("a pin is on no part."))? = true;
            }
            fixed.append(&mut pins);
            for (index, placement) in layout.placements.iter().enumerate() {
                homes.push(Piece { container, ..piece_of(placement, instance)? });
                seats.push(PlacementIndex { layout: number, index });
            }
        }
        let largest =
            homes.iter().map(|piece| instance.orientation(piece).collision_bounds.size().length()).fold(0.0, f64::max);
        let end =
            homes.iter().map(|piece| piece.position.x + instance.orientation(piece).bounds.max.x).fold(0.0, f64::max);
        let roll_end = containers[0].end.is_infinite().then_some(end);
        if roll_end.is_some() {
            containers.iter_mut().for_each(|container: &mut Container| container.end = end + SPARE_PARTS * largest);
        }
        (self.layouts, self.seats, self.way) =
            (layouts, seats, Way::new(containers, homes, fixed, self.held.index, roll_end));
        self.over = layout;
        Ok(())
    }

    fn shifts(&self, instance: &Instance) -> Vec<PartMove> {
        let shift = |(index, piece, is_home): (usize, Piece, bool)| {
            let (seat, orientation) = (self.seats[index], instance.orientation(&piece));
            let placement = match is_home {
                true => self.solution.layouts[seat.layout].placements[seat.index].clone(),
                false => instance.placement(
                    orientation.part_type as usize,
                    orientation.transform.mirrored,
                    orientation.degrees,
                    piece.position,
                ),
            };
            PartMove { source: seat, layout: self.layouts[piece.container as usize], placement }
        };
        self.way.shown().map(shift).collect()
    }
}
