//! Measures a checked nest on the true curves, in millimetres. It believes no figure that the solution states.

use std::collections::BTreeMap;

use super::Charge;
use crate::geometry::{Bounds, Ring};
use crate::model::{FIT_TOLERANCE, Job, Layout, Part, Solution, Stock, StockShape};

/// What the machine does for some parts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub cut_length: f64,
    pub engrave_length: f64,
    pub pierces: u64,
    pub parts: u64,
    pub net_area: f64,
}

impl Effort {
    pub fn add(&mut self, other: Self) {
        self.cut_length += other.cut_length;
        self.engrave_length += other.engrave_length;
        self.pierces += other.pierces;
        self.parts += other.parts;
        self.net_area += other.net_area;
    }

    fn of(part: &Part, copies: u64, scale: f64) -> Self {
        let rings = [&part.outline].into_iter().chain(&part.holes);
        let contours = rings.zip(part.cut_contours()).map(|(ring, (path, _))| drawn_length(ring, path.length(), scale));
        let marks = |cut: bool| part.drawing.marks.iter().filter(move |mark| mark.cut == cut);
        let length_of = |cut: bool| marks(cut).fold(0.0, |sum, mark| sum + mark.path.length());
        let times = copies as f64 * scale;
        Self {
            cut_length: (contours.sum::<f64>() + length_of(true)) * times,
            engrave_length: length_of(false) * times,
            pierces: (1 + part.holes.len() + marks(true).count()) as u64 * copies,
            parts: copies,
            net_area: part.net_area() * scale * times,
        }
    }
}

/// A job file can claim a drawn path that follows only a stretch of its ring, and must not be the cheaper for it.
fn drawn_length(ring: &Ring, path_length: f64, scale: f64) -> f64 {
    let perimeter = ring.perimeter();
    if path_length < perimeter * (1.0 - 1e-3) - 10.0 * FIT_TOLERANCE / scale { perimeter } else { path_length }
}

pub struct Survey<'a> {
    pub job: &'a Job,
    parts: BTreeMap<&'a str, usize>,
}

impl<'a> Survey<'a> {
    pub fn new(job: &'a Job) -> Self {
        Self { job, parts: job.parts.iter().enumerate().map(|(index, part)| (part.id.as_str(), index)).collect() }
    }

    /// One for each part that is placed, in the job's order.
    pub fn efforts(&self, solution: &Solution) -> Vec<Effort> {
        let mut copies = vec![0; self.job.parts.len()];
        for layout in &solution.layouts {
            layout.placements.iter().for_each(|one| copies[self.parts[one.part.as_str()]] += u64::from(layout.repeat));
        }
        let placed = self.job.parts.iter().zip(copies).filter(|(_, copies)| *copies > 0);
        placed.map(|(part, copies)| Effort::of(part, copies, self.job.units.millimetres())).collect()
    }

    /// Absent for a layout without parts, which the checker passes over.
    pub fn stock_of(&self, layout: &Layout) -> Option<&'a Stock> {
        self.job.stock.iter().find(|stock| stock.id == layout.stock && !layout.placements.is_empty())
    }

    /// The box around a layout's parts, in the job's units.
    pub fn bounds(&self, layout: &Layout) -> Bounds {
        let outline = |id: &str| &self.job.parts[self.parts[id]].outline;
        let boxes = layout.placements.iter().map(|one| outline(&one.part).transformed(&one.transform()).bounds());
        boxes.fold(Bounds::EMPTY, Bounds::joined)
    }

    pub fn charged_area(&self, solution: &Solution, charge: Charge) -> f64 {
        let area = |layout: &Layout| {
            let (stock, bounds) = (self.stock_of(layout)?, self.bounds(layout));
            let start =
                if let StockShape::Outline { outline, .. } = &stock.shape { outline.bounds().min.x } else { 0.0 };
            let used = bounds.max.x + self.job.margin - start;
            let one = match charge {
                Charge::Sheets => stock.area(used),
                Charge::Length => stock.width() * used,
                Charge::Box => bounds.size().x * bounds.size().y,
            };
            Some(one * f64::from(layout.repeat))
        };
        let scale = self.job.units.millimetres();
        solution.layouts.iter().filter_map(area).fold(0.0, |sum, area| sum + area) * scale * scale
    }
}
