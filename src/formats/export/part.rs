//! What is drawn for one part type, in its own coordinates.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::geometry::arc_polygon::ArcPolygon;
use crate::geometry::{Affine, Path, Point};
use crate::model::{Colour, Error, Notice, Part, Style, Text, Units};
use crate::toolpath::{self, CutMeasures};

pub const STOCK_LAYER: &str = "STOCK";
pub const NOTES_LAYER: &str = "NOTES";
const CUT_LAYER: &str = "CUT";
const MARK_LAYER: &str = "ENGRAVE";
pub const BLACK: Colour = Colour([0, 0, 0]);
const BLUE: Colour = Colour([0, 0, 255]);

/// The layer and colour in which something is written.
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
pub enum GraphicShape {
    Line(Path),
    /// Filled by the even-odd rule.
    Area(Vec<Path>),
    Text(Text),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    /// The stock and the captions, which no tool follows.
    Guide,
    Mark,
    Cut,
}

#[derive(Clone, Debug)]
pub struct Graphic<'a> {
    pub operation: Operation,
    pub pen: Pen,
    pub shape: GraphicShape,
    /// The part's id, on its outline.
    pub name: Option<&'a str>,
    /// Whether it comes from a drawing; a job's plain rings are written vertex for vertex.
    pub has_drawing: bool,
}

impl Graphic<'_> {
    pub fn transformed(&self, map: &Affine) -> Self {
        let shape = match &self.shape {
            GraphicShape::Line(path) => GraphicShape::Line(path.transformed(map)),
            GraphicShape::Area(paths) => GraphicShape::Area(paths.iter().map(|path| path.transformed(map)).collect()),
            GraphicShape::Text(text) => GraphicShape::Text(text.transformed(map)),
        };
        Self { shape, pen: self.pen.clone(), ..*self }
    }

    pub fn paths(&self) -> &[Path] {
        match &self.shape {
            GraphicShape::Line(path) => std::slice::from_ref(path),
            GraphicShape::Area(paths) => paths,
            GraphicShape::Text(_) => &[],
        }
    }
}

pub struct PartGraphics<'a> {
    pub part: &'a Part,
    pub marks: Vec<Graphic<'a>>,
    /// Slits, then holes, then the outline.
    pub cuts: Vec<Graphic<'a>>,
    /// Without the kerf.
    pub measures: CutMeasures,
}

impl<'a> PartGraphics<'a> {
    /// `kerf` is in the job's `units`.
    pub fn new(
        part: &'a Part,
        cut_pens: &BTreeSet<Pen>,
        kerf: f64,
        units: Units,
        notices: &mut Vec<Notice>,
    ) -> Result<Self, Error> {
        let graphic = |operation, pen, shape| Graphic {
            operation,
            pen,
            shape,
            name: None,
            has_drawing: !part.drawing.is_empty(),
        };
        let (mut marks, mut cuts) = (Vec::<Graphic>::new(), Vec::new());
        for mark in part.drawing.marks.iter().filter(|mark| !mark.path.0.is_empty()) {
            let path = mark.path.clone();
            if mark.cut {
                cuts.push(graphic(Operation::Cut, Pen::for_cut(&mark.style), GraphicShape::Line(path)));
                continue;
            }
            let pen = Pen::for_mark(&mark.style, mark.filled, cut_pens);
            match marks.last_mut() {
                Some(Graphic { shape: GraphicShape::Area(paths), pen: last, .. }) if mark.filled && *last == pen => {
                    paths.push(path)
                }
                _ if mark.filled => marks.push(graphic(Operation::Mark, pen, GraphicShape::Area(vec![path]))),
                _ => marks.push(graphic(Operation::Mark, pen, GraphicShape::Line(path))),
            }
        }
        let texts = part.drawing.texts.iter().filter(|text| text.height > 0.0);
        marks.extend(texts.map(|text| {
            graphic(Operation::Mark, Pen::new(&text.style, MARK_LAYER, BLUE), GraphicShape::Text(text.clone()))
        }));

        for (path, style) in toolpath::contour_paths(part, kerf, units, notices)? {
            cuts.push(graphic(Operation::Cut, Pen::for_cut(&style), GraphicShape::Line(path)));
        }
        cuts.iter_mut().rev().take(1).for_each(|outline| outline.name = Some(&part.id));
        Ok(Self { part, marks, cuts, measures: CutMeasures::of(part, units) })
    }

    /// Roughly the centre and radius of the largest circle on the part, where a label fits best.
    ///
    /// The crate polylabel is declined: it compiles a second geo and i_overlay, with rayon, into every build. geo's own
    /// interior point may lie right beside an edge.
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
