//! Judges a whole solution: its layouts, its counts and its figures.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::body::{Core, Shape};
use super::layout::Ground;
use super::report::MOST_FAULTS;
use super::{Fault, FaultKind, Figures, Report, pins, tolerance};
use crate::geometry::Ring;
use crate::model::{Goal, Job, Quantity, Solution, Spikes, Stock, figure};

/// Judges any number of solutions of one valid job, from any thread. Shapes are prepared on first use.
#[derive(Debug)]
pub struct Checker<'job> {
    pub(super) job: &'job Job,
    part_numbers: BTreeMap<&'job str, usize>,
    stock_numbers: BTreeMap<&'job str, usize>,
    net_areas: Vec<f64>,
    pub(crate) spikes: Spikes<'job>,
    narrowest_stock: f64,
    shapes: Vec<OnceLock<Shape>>,
    grounds: Vec<OnceLock<Ground>>,
    /// By part and by the bits of the stock's width.
    cores: Mutex<BTreeMap<(usize, u64), Arc<Core>>>,
}

impl<'job> Checker<'job> {
    pub fn new(job: &'job Job) -> Self {
        Self {
            job,
            part_numbers: job.parts.iter().map(|part| part.id.as_str()).zip(0..).collect(),
            stock_numbers: job.stock.iter().map(|stock| stock.id.as_str()).zip(0..).collect(),
            net_areas: job.parts.iter().map(|part| part.net_area()).collect(),
            spikes: Spikes::of(job),
            narrowest_stock: job.stock.iter().map(Stock::width).fold(f64::INFINITY, f64::min),
            shapes: job.parts.iter().map(|_| OnceLock::new()).collect(),
            grounds: job.stock.iter().map(|_| OnceLock::new()).collect(),
            cores: Mutex::default(),
        }
    }

    pub fn check(&self, solution: &Solution) -> Report {
        let job = self.job;
        let (mut faults, mut figures) = (Vec::new(), Figures::default());
        let (mut cut, mut used) = (vec![0; job.parts.len()], vec![0; job.stock.len()]);
        // Stored solutions may count spikes in their length and leave stray holes out of their density.
        let (mut stock_area, mut drawn_stock_area, mut lengths) = (0.0, 0.0, Vec::new());
        for (index, layout) in solution.layouts.iter().enumerate().filter(|(_, layout)| !layout.placements.is_empty()) {
            let located = |fault| Fault { layout: Some(index), ..fault };
            let fault = |kind, message| located(Fault::new(kind, &[], message));
            let Some(number) = self.stock_number(&layout.stock) else {
                faults.push(fault(FaultKind::Malformed, format!("{:?} is no stock of the job.", layout.stock)));
                continue;
            };
            if layout.repeat == 0 {
                faults.push(fault(FaultKind::Malformed, "repeat is 0.".into()));
            }
            let report = self.check_layout(number, &layout.placements);
            faults.extend(report.faults.into_iter().map(located));
            let (ground, length) = (self.ground(number), report.solid_length);
            if !agree(layout.length, [length, report.length], tolerance::LENGTH * ground.width) {
                let message = format!("the length is {length}, but {} is reported.", layout.length);
                faults.push(fault(FaultKind::Figure, message));
            }
            faults.truncate(MOST_FAULTS);
            let (stock, repeat) = (&job.stock[number], f64::from(layout.repeat));
            let area = stock.area(length);
            stock_area += repeat * (area + ground.stray_area);
            drawn_stock_area += repeat * stock.area(report.length);
            figures.cost += repeat * stock.cost.unwrap_or(area);
            lengths.push(length);
            used[number] += u64::from(layout.repeat);
            for part in layout.placements.iter().filter_map(|placement| self.part_number(&placement.part)) {
                cut[part] += u64::from(layout.repeat);
            }
        }
        let mut part_area = 0.0;
        for ((part, area), count) in job.parts.iter().zip(&self.net_areas).zip(&cut) {
            part_area += area * *count as f64;
            figures.value += part.value.unwrap_or(*area) * *count as f64;
        }
        figures.density = if stock_area > 0.0 { part_area / stock_area } else { 0.0 };
        figures.length = lengths.into_iter().reduce(f64::min).unwrap_or(0.0);
        figures.sheets = used.iter().sum();
        figures.placed = cut.iter().sum();
        figures.unplaced = solution.unplaced.iter().map(|entry| u64::from(entry.quantity)).sum();
        self.check_counts(solution, &cut, &used, &mut faults);
        faults.extend(pins::missing(self, solution));
        if !agree(solution.density, [figures.density, part_area / drawn_stock_area], tolerance::DENSITY) {
            let message = format!("the density is {}, but {} is reported.", figure(figures.density), solution.density);
            faults.push(Fault::new(FaultKind::Figure, &[], message));
        }
        faults.truncate(MOST_FAULTS);
        Report { faults, figures }
    }

    /// Whether spikes or stray holes make the figures of a solution differ from those that a search works with.
    pub fn must_restate(&self, solution: &Solution) -> bool {
        let mut stock = solution.layouts.iter().filter_map(|layout| self.stock_number(&layout.stock));
        !self.spikes.is_empty() || stock.any(|number| self.ground(number).stray_area > 0.0)
    }

    /// Sets the density, and the lengths as far as spikes bear on them, to what the placements give.
    pub fn restate(&self, solution: &mut Solution) {
        for layout in solution.layouts.iter_mut().filter(|_| !self.spikes.is_empty()) {
            if let Some(stock) = self.stock_number(&layout.stock) {
                layout.length = self.check_layout(stock, &layout.placements).solid_length;
            }
        }
        solution.density = self.check(solution).figures.density;
    }

    fn check_counts(&self, solution: &Solution, cut: &[u64], used: &[u64], faults: &mut Vec<Fault>) {
        let goal = self.job.goal();
        let mut fault = |kind, message| faults.push(Fault::new(kind, &[], message));
        for (stock, &count) in self.job.stock.iter().zip(used) {
            if !stock.available(goal).covers(count) {
                fault(FaultKind::Count, format!("{count} of stock {:?} are used, more than there are.", stock.id));
            }
        }
        let mut left = vec![0; cut.len()];
        for entry in &solution.unplaced {
            match self.part_number(&entry.part) {
                Some(part) => left[part] += u64::from(entry.quantity),
                None => fault(FaultKind::Malformed, format!("the unplaced {:?} is no part of the job.", entry.part)),
            }
        }
        for ((part, &cut), left) in self.job.parts.iter().zip(cut).zip(left) {
            let Quantity::Count(wanted) = part.quantity else { continue };
            if cut > u64::from(wanted) || (goal != Goal::Value && cut + left != u64::from(wanted)) {
                let message = format!("part {:?}: {wanted} wanted, {cut} placed, {left} reported unplaced.", part.id);
                fault(FaultKind::Count, message);
            }
        }
    }

    pub(super) fn part_number(&self, id: &str) -> Option<usize> {
        self.part_numbers.get(id).copied()
    }

    pub(super) fn stock_number(&self, id: &str) -> Option<usize> {
        self.stock_numbers.get(id).copied()
    }

    pub(super) fn ground(&self, stock: usize) -> &Ground {
        self.grounds[stock].get_or_init(|| Ground::new(&self.job.stock[stock]))
    }

    pub(super) fn shape(&self, number: usize) -> &Shape {
        let part = &self.job.parts[number];
        self.shapes[number].get_or_init(|| Shape::inside(&part.outline, &part.holes, self.narrowest_stock))
    }

    /// The part's core on stock of this width.
    pub(super) fn core(&self, number: usize, width: f64) -> Arc<Core> {
        let mut cores = self.cores.lock().unwrap_or_else(PoisonError::into_inner);
        let core = cores.entry((number, width.to_bits())).or_insert_with(|| {
            let part = &self.job.parts[number];
            let perimeter: f64 = part.holes.iter().chain([&part.outline]).map(Ring::perimeter).sum();
            let depth =
                (tolerance::EROSION * width).min(tolerance::SLIVER_EROSION * self.net_areas[number] / perimeter);
            Arc::new(self.shape(number).core(depth))
        });
        Arc::clone(core)
    }
}

/// With either reading. False also when a number is NaN.
fn agree(reported: f64, readings: [f64; 2], tolerance: f64) -> bool {
    readings.iter().any(|measured| (reported - measured).abs() <= tolerance)
}
