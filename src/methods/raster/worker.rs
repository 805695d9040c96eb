//! Workers that can pause in the middle of a placement.
//!
//! A worker is a future that yields whenever it has done a little work, so the methods read like their papers and
//! still stop at once. Nothing ever waits, so no executor library is needed: the rounds of the run poll the workers.

use std::pin::Pin;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

use super::{Board, Laid, Raster, Room, Window};
use crate::construct::columns::offer_completed;
use crate::geometry::bitmap::{Cell, Exterior, OverlapScanner, OverlapTest};
use crate::instance::{Sheet, merged};
use crate::search::{Run, Step};

/// Effort counts cells or words looked at. This much is one unit of work, about as long as one of `auto`.
const EFFORT_PER_WORK: u64 = 1000;
const EFFORT_PER_YIELD: u64 = 8 * EFFORT_PER_WORK;

/// What passes between a worker and the run.
#[derive(Default)]
pub struct Pace {
    effort: AtomicU64,
    outbox: Mutex<Outbox>,
}

#[derive(Default)]
struct Outbox {
    /// The worker's first layout as far as it has come, until it has offered one.
    draft: Vec<Sheet>,
    has_offered: bool,
    plan: Option<Vec<Sheet>>,
    steps: Vec<Step>,
}

impl Pace {
    fn outbox(&self) -> MutexGuard<'_, Outbox> {
        self.outbox.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One search's view of the raster.
pub struct Worker<'a> {
    pub raster: &'a Raster<'a>,
    pub scanner: OverlapScanner<'a>,
    pub outside: Exterior,
    /// Whether to describe its steps.
    pub tells: bool,
    pace: &'a Pace,
}

impl<'a> Worker<'a> {
    pub fn new(raster: &'a Raster<'a>, pace: &'a Pace, test: OverlapTest, outside: Exterior, tells: bool) -> Self {
        Self { raster, scanner: OverlapScanner::new(test, &raster.stamps), outside, tells, pace }
    }

    /// Counts `effort` and the scanner's own, and lets the run pause the worker if enough has gathered.
    pub async fn spend(&mut self, effort: u64) {
        self.scanner.effort += effort;
        if self.scanner.effort >= EFFORT_PER_YIELD {
            self.pace.effort.fetch_add(std::mem::take(&mut self.scanner.effort), Relaxed);
            let mut has_yielded = false;
            let once = |_: &mut Context| {
                if std::mem::replace(&mut has_yielded, true) { Poll::Ready(()) } else { Poll::Pending }
            };
            std::future::poll_fn(once).await;
        }
    }

    /// Brings a board's list of holes up to date.
    pub async fn survey(&mut self, board: &mut Board) {
        let effort = board.survey(self.outside);
        self.spend(effort).await;
    }

    /// Shows `accept` each free position of an orientation within a window and a room, from left to right and upwards,
    /// until it takes one.
    pub async fn find(
        &mut self,
        board: &Board,
        (orientation, room): (u32, Room),
        (columns, rows): Window,
        mut accept: impl FnMut(Cell) -> bool,
    ) -> Option<Laid> {
        let (tip, stride) = (self.raster.stamps[orientation as usize].tip, self.scanner.stride());
        self.spend(50).await;
        for x in columns.clone().step_by(stride).filter(|_| !rows.is_empty()) {
            let slab = (x..columns.end.min(x + stride), rows.clone());
            let is_taken = |at: Cell| board.holds(room, Cell { x: at.x + tip.x, y: at.y + tip.y }) && accept(at);
            let found = self.scanner.find(&board.ground, orientation as usize, slab, is_taken);
            self.spend(0).await;
            if let Some(at) = found {
                return Some(Laid { orientation, at, moved: None });
            }
        }
        None
    }

    /// Notes a part of the worker's first layout, in case the budget ends before the last.
    pub fn sketch(&self, number: usize, board: &Board, laid: &Laid) {
        let mut outbox = self.pace.outbox();
        if !outbox.has_offered {
            if number == outbox.draft.len() {
                outbox.draft.push(Sheet::new(board.stock_type, Vec::new()));
            }
            outbox.draft[number].pieces.push(self.raster.piece(board.stock_type, laid));
        }
    }

    /// Hands over a finished plan, which must be the worker's best so far.
    pub fn offer(&self, plan: Vec<Sheet>) {
        let mut outbox = self.pace.outbox();
        (outbox.draft, outbox.has_offered, outbox.plan) = (Vec::new(), true, Some(plan));
    }

    pub fn tell(&self, step: Step) {
        self.pace.outbox().steps.push(step);
    }
}

/// Runs a search for each pace until all end, the best is proven optimal, or the budget is spent. If none has a
/// whole layout by then, the parts that the furthest has not reached are placed as boxes.
pub fn drive<'a, Search: Future<Output = ()> + Send>(
    run: &mut Run,
    raster: &Raster,
    paces: &'a [Pace],
    start: impl Fn(usize, &'a Pace) -> Search,
) {
    let instance = raster.instance;
    let mut workers: Vec<(&Pace, Option<Pin<Box<Search>>>)> =
        paces.iter().enumerate().map(|(number, pace)| (pace, Some(Box::pin(start(number, pace))))).collect();
    while !(workers.is_empty() || run.is_past(1.0) || run.incumbent.is_optimal()) {
        run.round(&mut workers, 1.0, |(pace, search), counter| {
            while !counter.must_pause() {
                let mut context = Context::from_waker(Waker::noop());
                search.take_if(|search| search.as_mut().poll(&mut context).is_ready());
                counter.spend(pace.effort.swap(0, Relaxed) / EFFORT_PER_WORK);
                if search.is_none() {
                    counter.end_round();
                }
            }
        });
        for (pace, _) in &workers {
            let mut outbox = pace.outbox();
            outbox.steps.drain(..).for_each(|step| run.emit(&step));
            if let Some(plan) = outbox.plan.take() {
                run.offer(instance.layouts(&plan));
            }
        }
        workers.retain(|(_, search)| search.is_some());
    }
    if paces.iter().all(|pace| !pace.outbox().has_offered) {
        let drafts = paces.iter().map(|pace| std::mem::take(&mut pace.outbox().draft));
        let furthest = drafts.max_by_key(|draft| draft.iter().map(|sheet| sheet.pieces.len() as u64).sum::<u64>());
        offer_completed(run, instance, merged(furthest.iter().flatten()));
    }
}
