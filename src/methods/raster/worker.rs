//! Workers that can pause in the middle of a placement.
//!
//! A worker is a future that yields whenever it has done a little work, so the methods read like their papers and
//! still stop at once. Nothing ever waits, so no executor library is needed: the rounds of the run poll the workers.

use std::pin::Pin;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

use super::{PositionRange, RasterInstance, RasterPiece, RasterSheet, SearchArea};
use crate::construct::columns::offer_completed;
use crate::geometry::bitmap::{Cell, Exterior, OverlapScanner, OverlapTest};
use crate::instance::{Sheet, merged};
use crate::search::{Run, Step};

/// Effort counts cells or words looked at. This much is one unit of work, about as long as one of `auto`.
const EFFORT_PER_WORK: u64 = 1000;
const EFFORT_PER_YIELD: u64 = 8 * EFFORT_PER_WORK;

/// What passes between a worker and the run.
#[derive(Default)]
pub struct WorkerChannel {
    effort: AtomicU64,
    output: Mutex<WorkerOutput>,
}

#[derive(Default)]
struct WorkerOutput {
    /// The worker's first layout as far as it has come, until it has offered one.
    draft: Vec<Sheet>,
    has_offered: bool,
    plan: Option<Vec<Sheet>>,
    steps: Vec<Step>,
}

impl WorkerChannel {
    fn output(&self) -> MutexGuard<'_, WorkerOutput> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One search's view of the raster.
pub struct RasterWorker<'a> {
    pub raster: &'a RasterInstance<'a>,
    pub scanner: OverlapScanner<'a>,
    pub exterior: Exterior,
    /// Whether to describe its steps.
    pub is_tracing: bool,
    channel: &'a WorkerChannel,
}

impl<'a> RasterWorker<'a> {
    pub fn new(
        raster: &'a RasterInstance<'a>,
        channel: &'a WorkerChannel,
        test: OverlapTest,
        exterior: Exterior,
        is_tracing: bool,
    ) -> Self {
        Self { raster, scanner: OverlapScanner::new(test, &raster.masks), exterior, is_tracing, channel }
    }

    /// Counts `effort` and the scanner's own, and lets the run pause the worker if enough has gathered.
    pub async fn spend(&mut self, effort: u64) {
        self.scanner.effort += effort;
        if self.scanner.effort >= EFFORT_PER_YIELD {
            self.channel.effort.fetch_add(std::mem::take(&mut self.scanner.effort), Relaxed);
            let mut has_yielded = false;
            let once = |_: &mut Context| {
                if std::mem::replace(&mut has_yielded, true) { Poll::Ready(()) } else { Poll::Pending }
            };
            std::future::poll_fn(once).await;
        }
    }

    /// Brings a sheet's list of holes up to date.
    pub async fn find_holes(&mut self, sheet: &mut RasterSheet) {
        let effort = sheet.find_holes(self.exterior);
        self.spend(effort).await;
    }

    /// Shows `accept` each free position of an orientation within a window and a search area, from left to right and
    /// upwards, until it takes one.
    pub async fn find(
        &mut self,
        sheet: &RasterSheet,
        (orientation, area): (u32, SearchArea),
        (columns, rows): PositionRange,
        mut accept: impl FnMut(Cell) -> bool,
    ) -> Option<RasterPiece> {
        let (tip, stride) = (self.raster.masks[orientation as usize].tip, self.scanner.stride());
        self.spend(50).await;
        for x in columns.clone().step_by(stride).filter(|_| !rows.is_empty()) {
            let tile = (x..columns.end.min(x + stride), rows.clone());
            let is_taken = |at: Cell| sheet.holds(area, Cell { x: at.x + tip.x, y: at.y + tip.y }) && accept(at);
            let found = self.scanner.find(&sheet.occupied, orientation as usize, tile, is_taken);
            self.spend(0).await;
            if let Some(at) = found {
                return Some(RasterPiece { orientation, at, moved: None });
            }
        }
        None
    }

    /// Notes a part of the worker's first layout, in case the budget ends before the last.
    pub fn add_to_draft(&self, number: usize, sheet: &RasterSheet, piece: &RasterPiece) {
        let mut output = self.channel.output();
        if !output.has_offered {
            if number == output.draft.len() {
                output.draft.push(Sheet::new(sheet.stock_type, Vec::new()));
            }
            output.draft[number].pieces.push(self.raster.piece(sheet.stock_type, piece));
        }
    }

    /// Hands over a finished plan, which must be the worker's best so far.
    pub fn offer(&self, plan: Vec<Sheet>) {
        let mut output = self.channel.output();
        (output.draft, output.has_offered, output.plan) = (Vec::new(), true, Some(plan));
    }

    pub fn emit(&self, step: Step) {
        self.channel.output().steps.push(step);
    }
}

/// Runs a search for each channel until all end, the best is proven optimal, or the budget is spent. If none has a
/// whole layout by then, the parts that the furthest has not reached are placed as boxes.
pub fn run_workers<'a, Task: Future<Output = ()> + Send>(
    run: &mut Run,
    raster: &RasterInstance,
    channels: &'a [WorkerChannel],
    start: impl Fn(usize, &'a WorkerChannel) -> Task,
) {
    let instance = raster.instance;
    let mut workers: Vec<(&WorkerChannel, Option<Pin<Box<Task>>>)> = channels
        .iter()
        .enumerate()
        .map(|(number, channel)| (channel, Some(Box::pin(start(number, channel)))))
        .collect();
    while !(workers.is_empty() || run.is_past(1.0) || run.incumbent.is_optimal()) {
        run.round(&mut workers, 1.0, |(channel, task), counter| {
            while !counter.must_pause() {
                let mut context = Context::from_waker(Waker::noop());
                task.take_if(|task| task.as_mut().poll(&mut context).is_ready());
                counter.spend(channel.effort.swap(0, Relaxed) / EFFORT_PER_WORK);
                if task.is_none() {
                    counter.end_round();
                }
            }
        });
        for (channel, _) in &workers {
            let mut output = channel.output();
            output.steps.drain(..).for_each(|step| run.emit(&step));
            if let Some(plan) = output.plan.take() {
                run.offer(instance.layouts(&plan));
            }
        }
        workers.retain(|(_, task)| task.is_some());
    }
    if channels.iter().all(|channel| !channel.output().has_offered) {
        let drafts = channels.iter().map(|channel| std::mem::take(&mut channel.output().draft));
        let furthest = drafts.max_by_key(|draft| draft.iter().map(|sheet| sheet.pieces.len() as u64).sum::<u64>());
        offer_completed(run, instance, merged(furthest.iter().flatten()));
    }
}
