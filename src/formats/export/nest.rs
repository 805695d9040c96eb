//! Puts everything on a sheet in the order in which it is safe to cut.

use std::collections::{BTreeMap, BTreeSet};

use super::ExportOptions;
use super::kind::{Duty, Item, Kind, NOTES_LAYER, Pen, STOCK_LAYER, Shape};
use super::sheet::{Sheet, Stack};
use super::words::{counted, one_line, rounded};
use crate::geometry::{Affine, Bounds, BoxTree, Path, Point, Ring};
use crate::model::{Colour, Error, Job, Notice, NoticeCode, Solution, Style, Text, Units, figure};

const GREY: Colour = Colour([128, 128, 128]);
/// About 500 MB of text.
const MOST_SEGMENTS: u64 = 10_000_000;

/// A solution with its parts made ready to be drawn.
pub struct Nest<'a> {
    pub job: &'a Job,
    pub solution: &'a Solution,
    pub options: &'a ExportOptions,
    /// Those that are placed, by their position in the job.
    pub kinds: BTreeMap<usize, Kind<'a>>,
    /// Of a coordinate: a millionth of a millimetre, and at least a hundredth of the checker's tolerance.
    pub decimals: usize,
}

impl<'a> Nest<'a> {
    pub fn new(
        job: &'a Job,
        solution: &'a Solution,
        sheets: &[Sheet],
        options: &'a ExportOptions,
        notices: &mut Vec<Notice>,
    ) -> Result<Self, Error> {
        let mut kerf = Units::Millimetres.convert(options.kerf, job.units);
        if kerf > 0.0 && !options.format.has_cut_paths() {
            notices.push(
                NoticeCode::KerfIgnored.notice("this format has no cut paths, so the kerf changes nothing in it."),
            );
            kerf = 0.0;
        }
        notices.extend(crowding(job, sheets, kerf));
        let mut cut_pens = BTreeSet::from([Pen::for_cut(&Style::default())]);
        for drawing in job.parts.iter().map(|part| &part.drawing) {
            let slits = drawing.marks.iter().filter(|mark| mark.cut).map(|mark| &mark.style);
            cut_pens.extend(drawing.contours.iter().map(|contour| &contour.style).chain(slits).map(Pen::for_cut));
        }
        let (mut kinds, mut segments) = (BTreeMap::new(), 0);
        let mut counts = BTreeMap::new();
        sheets.iter().flat_map(|sheet| &sheet.kinds).for_each(|&kind| *counts.entry(kind).or_insert(0) += 1);
        for (index, count) in counts {
            let kind = Kind::new(&job.parts[index], &cut_pens, kerf, job.units, notices)?;
            let sizes = kind
                .marks
                .iter()
                .chain(&kind.cuts)
                .map(|item| item.paths().iter().map(|path| path.0.len() as u64).sum::<u64>().max(1));
            segments += count * sizes.sum::<u64>();
            kinds.insert(index, kind);
        }
        if segments > MOST_SEGMENTS && options.format != super::ExportFormat::Csv {
            let cause = format!("the drawing would have {segments} lines and curves; the limit is {MOST_SEGMENTS}.");
            return Err(Error::new(cause, "Export one layout at a time, or nest fewer parts at once."));
        }
        let finest = sheets.iter().map(|sheet| sheet.bounds.size().y).fold(100.0 / job.units.millimetres(), f64::min);
        let decimals = (8.0 - libm::log10(finest).floor()).clamp(0.0, 15.0) as usize;
        Ok(Self { job, solution, options, kinds, decimals })
    }

    pub fn kind(&self, index: usize) -> &Kind<'a> {
        &self.kinds[&index]
    }

    pub fn title(&self) -> &str {
        self.job.name.as_deref().unwrap_or("Nest")
    }

    /// Millimetres in the job's units.
    pub fn length(&self, millimetres: f64) -> f64 {
        millimetres / self.job.units.millimetres()
    }

    /// A length to read, good to a hundredth of a millimetre or so.
    pub fn readable(&self, length: f64) -> String {
        rounded(length, 2 + libm::log10(self.job.units.millimetres()).round() as usize)
    }

    pub fn caption(&self, sheet: &Sheet) -> String {
        let (size, kerf) = (sheet.bounds.size(), self.options.kerf);
        format!(
            "Layout {} of {}, cut {}: {}, {} x {} {}, {}{}",
            sheet.number,
            self.solution.layouts.len(),
            counted(sheet.layout.repeat.into(), "time"),
            one_line(&sheet.stock.id),
            self.readable(size.x),
            self.readable(size.y),
            self.job.units.symbol(),
            counted(sheet.kinds.len() as u64, "part"),
            if kerf > 0.0 { format!(", kerf of {} mm applied", figure(kerf)) } else { String::new() }
        )
    }

    /// All that a drawing shows of the sheet at `index` in a stack: the guides, then the work.
    pub fn items(&self, sheets: &[Sheet], stack: &Stack, index: usize) -> Vec<Item<'a>> {
        let (sheet, shift) = (&sheets[index], stack.shifts[index]);
        let mut items = Vec::new();
        if !self.options.parts_only {
            let map = Affine::translation(shift);
            let mut guide = |layer: &str, shape| {
                let pen = Pen { layer: layer.into(), colour: GREY };
                items.push(Item { duty: Duty::Guide, pen, shape, name: None, is_drawn: false }.transformed(&map));
            };
            let line = |ring: &Ring| Shape::Line(Path::from(ring));
            [&sheet.outline].into_iter().chain(sheet.holes()).for_each(|ring| guide(STOCK_LAYER, line(ring)));
            sheet.stock.zones.iter().for_each(|zone| guide(NOTES_LAYER, line(&zone.outline)));
            if self.solution.layouts.len() > 1 || sheet.layout.repeat > 1 || self.options.kerf > 0.0 {
                let text = self.caption(sheet);
                let height = stack.letter.min(stack.bounds.size().x / text.chars().count() as f64);
                let position = Point::new(sheet.bounds.min.x, sheet.bounds.max.y + stack.letter);
                guide(NOTES_LAYER, Shape::Text(Text { text, position, height, ..Text::default() }));
            }
        }
        items.extend(self.work(sheet, shift));
        items
    }

    /// All marks, layer by layer, while the sheet is still whole; then each part's cuts.
    pub fn work(&self, sheet: &Sheet, shift: Point) -> Vec<Item<'a>> {
        let (mut marks, mut cuts) = (Vec::new(), Vec::new());
        for index in self.cutting_order(sheet) {
            let map = Affine::from(&sheet.layout.placements[index].transform()).then(&Affine::translation(shift));
            let kind = self.kind(sheet.kinds[index]);
            marks.extend(kind.marks.iter().map(|item| item.transformed(&map)));
            cuts.extend(kind.cuts.iter().map(|item| item.transformed(&map)));
        }
        marks.sort_by(|one, other| one.pen.layer.cmp(&other.pen.layer));
        marks.extend(cuts);
        marks
    }

    /// The placements along the sheet's length, except that whatever lies in a part's holes comes before that part.
    fn cutting_order(&self, sheet: &Sheet) -> Vec<usize> {
        let placed = |index: usize| (self.kind(sheet.kinds[index]).part, sheet.layout.placements[index].transform());
        let outline = |index| {
            let (part, motion) = placed(index);
            (part.outline.transformed(&motion).bounds(), part.outline.area())
        };
        let outlines: Vec<(Bounds, f64)> = (0..sheet.kinds.len()).map(outline).collect();
        let tree = BoxTree::new(outlines.iter().map(|(bounds, _)| Bounds::around([bounds.centre()])));
        let mut waiting: Vec<_> = (0..outlines.len()).map(|index| (index, false)).collect();
        let along = |index: usize| outlines[index].0.min;
        waiting.sort_by(|&(one, _), &(other, _)| {
            along(other).x.total_cmp(&along(one).x).then(along(other).y.total_cmp(&along(one).y))
        });
        let (mut order, mut is_cut) = (Vec::new(), vec![false; outlines.len()]);
        while let Some((index, is_cleared)) = waiting.pop() {
            if is_cut[index] {
                continue;
            }
            if is_cleared {
                is_cut[index] = true;
                order.push(index);
                continue;
            }
            waiting.push((index, true));
            // Boxes may take a neighbour for a guest, which does no harm. A guest is smaller, so there is no cycle.
            let (part, motion) = placed(index);
            for hole in &part.holes {
                tree.any_in(hole.transformed(&motion).bounds(), |guest| {
                    if !is_cut[guest] && outlines[guest].1 < outlines[index].1 {
                        waiting.push((guest, false));
                    }
                    false
                });
            }
        }
        order
    }
}

/// Tells where the nest was made with too little room for the kerf.
fn crowding(job: &Job, sheets: &[Sheet], kerf: f64) -> Vec<Notice> {
    let length = |value| format!("{} {}", figure(value), job.units.symbol());
    let mut notices = Vec::new();
    if kerf > job.gap && sheets.iter().any(|sheet| sheet.kinds.len() > 1) {
        let (kerf, gap) = (length(kerf), length(job.gap));
        let message = format!(
            "the kerf of {kerf} is wider than the gap of {gap}, so cutting a part can bite into its neighbour."
        );
        notices.push(NoticeCode::KerfExceedsGap.notice(message).with_remedy("Nest with a gap of at least the kerf."));
    }
    if kerf / 2.0 > job.margin {
        let message =
            format!("half the kerf is more than the margin of {}, so paths can leave the stock.", length(job.margin));
        let remedy = format!("Nest with a margin of at least {}.", length(kerf / 2.0));
        notices.push(NoticeCode::KerfExceedsMargin.notice(message).with_remedy(&*remedy));
    }
    notices
}
