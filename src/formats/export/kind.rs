//! What is drawn for one kind of part, in its own coordinates.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::geometry::arc_polygon::ArcPolygon;
use crate::geometry::arc_polygon::offset::{OffsetDirection, parallel_offset};
use crate::geometry::{Affine, Path, Point};
use crate::model::{Colour, Error, Notice, NoticeCode, Part, Style, Text, Units, figure};

pub const STOCK_LAYER: &str = "STOCK";
pub const NOTES_LAYER: &str = "NOTES";
const CUT_LAYER: &str = "CUT";
const MARK_LAYER: &str = "ENGRAVE";
pub const BLACK: Colour = Colour([0, 0, 0]);
const BLUE: Colour = Colour([0, 0, 255]);

/// Curves become arcs within this many millimetres before they are moved by a kerf.
const KERF_FIT: f64 = 0.002;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pen {
    pub layer: Rc<str>,
    pub colour: Colour,
}

impl Pen {
    fn new(style: &Style, usual_layer: &str, usual_colour: Colour) -> Self {
        let layer = style.layer.as_deref().filter(|name| !name.trim().is_empty()).unwrap_or(usual_layer);
        // Whoever switches the guides off must not lose a part with them.
        let is_taken = [STOCK_LAYER, NOTES_LAYER].iter().any(|guide| guide.eq_ignore_ascii_case(layer.trim()));
        let layer = if is_taken { usual_layer } else { layer };
        Self { layer: layer.into(), colour: style.colour.unwrap_or(usual_colour) }
    }

    pub fn for_cut(style: &Style) -> Self {
        Self::new(style, CUT_LAYER, BLACK)
    }

    /// A mark that looks like a cut, having been told from one by dashes or a fill, would be cut through.
    fn for_mark(style: &Style, filled: bool, cut_pens: &BTreeSet<Pen>) -> Self {
        let pen = Self::new(style, MARK_LAYER, BLUE);
        let has_cut_layer = || cut_pens.iter().any(|cut| cut.layer == pen.layer);
        if cut_pens.contains(&pen) || (style.colour.is_none() && has_cut_layer()) {
            return Self { layer: MARK_LAYER.into(), colour: if filled { pen.colour } else { BLUE } };
        }
        pen
    }
}

#[derive(Clone, Debug)]
pub enum Shape {
    Line(Path),
    /// Filled by the even-odd rule.
    Area(Vec<Path>),
    Text(Text),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Duty {
    /// The stock and the captions, which no tool follows.
    Guide,
    Mark,
    Cut,
}

#[derive(Clone, Debug)]
pub struct Item<'a> {
    pub duty: Duty,
    pub pen: Pen,
    pub shape: Shape,
    /// The part's id, on its outline.
    pub name: Option<&'a str>,
    /// Whether it comes from a drawing; a job's plain rings are written vertex for vertex.
    pub is_drawn: bool,
}

impl Item<'_> {
    pub fn transformed(&self, map: &Affine) -> Self {
        let shape = match &self.shape {
            Shape::Line(path) => Shape::Line(path.transformed(map)),
            Shape::Area(paths) => Shape::Area(paths.iter().map(|path| path.transformed(map)).collect()),
            Shape::Text(text) => Shape::Text(text.transformed(map)),
        };
        Self { shape, pen: self.pen.clone(), ..*self }
    }

    pub fn paths(&self) -> &[Path] {
        match &self.shape {
            Shape::Line(path) => std::slice::from_ref(path),
            Shape::Area(paths) => paths,
            Shape::Text(_) => &[],
        }
    }
}

pub struct Kind<'a> {
    pub part: &'a Part,
    pub marks: Vec<Item<'a>>,
    /// Slits, then holes, then the outline.
    pub cuts: Vec<Item<'a>>,
}

impl<'a> Kind<'a> {
    /// `kerf` is in the job's `units`.
    pub fn new(
        part: &'a Part,
        cut_pens: &BTreeSet<Pen>,
        kerf: f64,
        units: Units,
        notices: &mut Vec<Notice>,
    ) -> Result<Self, Error> {
        let item = |duty, pen, shape| Item { duty, pen, shape, name: None, is_drawn: !part.drawing.is_empty() };
        let (mut marks, mut cuts) = (Vec::<Item>::new(), Vec::new());
        for mark in part.drawing.marks.iter().filter(|mark| !mark.path.0.is_empty()) {
            let path = mark.path.clone();
            if mark.cut {
                cuts.push(item(Duty::Cut, Pen::for_cut(&mark.style), Shape::Line(path)));
                continue;
            }
            let pen = Pen::for_mark(&mark.style, mark.filled, cut_pens);
            match marks.last_mut() {
                Some(Item { shape: Shape::Area(paths), pen: last, .. }) if mark.filled && *last == pen => {
                    paths.push(path)
                }
                _ if mark.filled => marks.push(item(Duty::Mark, pen, Shape::Area(vec![path]))),
                _ => marks.push(item(Duty::Mark, pen, Shape::Line(path))),
            }
        }
        let texts = part.drawing.texts.iter().filter(|text| text.height > 0.0);
        marks.extend(
            texts.map(|text| item(Duty::Mark, Pen::new(&text.style, MARK_LAYER, BLUE), Shape::Text(text.clone()))),
        );

        let mut contours: Vec<_> = part.cut_contours().enumerate().collect();
        contours.rotate_left(1);
        let mut cutter = Cutter { part, kerf, units, vanished: Vec::new(), missed: Vec::new() };
        for (index, (path, style)) in contours {
            let paths =
                cutter.paths(path, if index == 0 { OffsetDirection::Outward } else { OffsetDirection::Inward })?;
            cuts.extend(paths.into_iter().map(|path| item(Duty::Cut, Pen::for_cut(&style), Shape::Line(path))));
        }
        cuts.iter_mut().rev().take(1).for_each(|outline| outline.name = Some(&part.id));
        notices.extend(cutter.notices());
        Ok(Self { part, marks, cuts })
    }

    pub fn cut_length(&self) -> f64 {
        self.cuts.iter().flat_map(Item::paths).map(Path::length).sum()
    }

    pub fn pierces(&self) -> u64 {
        self.cuts.len() as u64
    }

    /// Roughly the centre and radius of the largest circle on the part, where a label fits best.
    pub fn label_spot(&self) -> (Point, f64) {
        const STEPS: u32 = 16;
        let region = ArcPolygon::new(&self.part.outline, &self.part.holes);
        let bounds = region.tree.bounds();
        let share = |step: u32| f64::from(step) / f64::from(STEPS);
        let at = |cell: u32| {
            bounds.min + Point::new(bounds.size().x * share(cell % STEPS), bounds.size().y * share(cell / STEPS))
        };
        // A thin frame slips through the grid, but is found from its edges.
        let half_thickness = self.part.net_area()
            / self.part.holes.iter().fold(self.part.outline.perimeter(), |sum, hole| sum + hole.perimeter());
        let beside =
            region.edges.iter().step_by(1 + region.edges.len() / 32).map(|curve| curve.beside_middle(half_thickness));
        let mut best = (bounds.centre(), half_thickness / 16.0);
        for point in [bounds.centre()].into_iter().chain((0..STEPS * STEPS).map(at)).chain(beside) {
            while !region.passes_near(point, 1.1 * best.1) && region.winding_number(point) == 1 && best.1 > 0.0 {
                best = (point, 1.1 * best.1);
            }
        }
        best
    }
}

/// Applies the kerf to one part's contours, and remembers what it could not follow.
struct Cutter<'a> {
    part: &'a Part,
    kerf: f64,
    units: Units,
    vanished: Vec<Point>,
    missed: Vec<Point>,
}

impl Cutter<'_> {
    fn paths(&mut self, path: Path, side: OffsetDirection) -> Result<Vec<Path>, Error> {
        if self.kerf == 0.0 {
            return Ok(vec![path]);
        }
        let ring = path.to_ring(KERF_FIT / self.units.millimetres());
        let centre = ring.bounds().centre();
        let offset = parallel_offset(&ring, side, self.kerf / 2.0).ok_or_else(|| {
            let cause = format!("no true path was found half a kerf from the contour around {}.", spot(centre));
            Error::new(cause, "Export without a kerf, and let the cutter's software apply it.").at(self.place())
        })?;
        if offset.rings.is_empty() {
            self.vanished.push(centre);
            return Ok(vec![path]);
        }
        self.missed.extend(offset.missed);
        Ok(offset.rings.iter().map(Path::from).collect())
    }

    fn place(&self) -> String {
        format!("part {:?}", self.part.id)
    }

    fn notices(&self) -> impl Iterator<Item = Notice> {
        let tell = |code: NoticeCode, spots: &[Point], what: &str, outcome: &str| {
            let more = if spots.len() > 1 { format!(" (and {} more)", spots.len() - 1) } else { String::new() };
            spots.first().map(|first| code.notice(format!("{what} {}{more} {outcome}", spot(*first))).at(self.place()))
        };
        let vanished = "would vanish, being no wider than the kerf. It is cut as drawn, and comes out too large.";
        let missed = "is narrower than the kerf, so the path passes it by.";
        tell(NoticeCode::HoleNarrowerThanKerf, &self.vanished, "the hole at", vanished).into_iter().chain(tell(
            NoticeCode::SlotNarrowerThanKerf,
            &self.missed,
            "a slot or corner near",
            missed,
        ))
    }
}

fn spot(point: Point) -> String {
    format!("({}, {})", figure(point.x), figure(point.y))
}
