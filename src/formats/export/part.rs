//! What is drawn for one kind of part, in its own coordinates.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::geometry::{Affine, Path, Point, Ring};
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

    /// The centre and radius of the largest circle on the part, nearly: the pole of inaccessibility.
    pub fn label_spot(&self) -> (Point, f64) {
        /// polylabel's work grows with the length of the boundary over the tolerance, and with the aspect ratio.
        const FINEST_SHARE: f64 = 1e-4;
        let Part { outline, holes, .. } = self.part;
        let (rings, bounds) = (|| holes.iter().chain([outline]), outline.bounds());
        let perimeter: f64 = rings().map(Ring::perimeter).sum();
        let tolerance = (0.1 * self.part.net_area() / perimeter).max(FINEST_SHARE * perimeter);
        let line = |ring: &Ring| ring.flattened(tolerance).iter().map(|point| (point.x, point.y)).collect();
        let polygon = geo::Polygon::new(line(outline), holes.iter().map(line).collect());
        let is_sliver = bounds.size().x.min(bounds.size().y) < tolerance;
        let pole = (!is_sliver).then(|| polylabel::polylabel(&polygon, &tolerance).ok()).flatten();
        let spot = pole.map_or(bounds.centre(), |pole| Point::new(pole.x(), pole.y()));
        (spot, rings().flat_map(Ring::edges).map(|edge| edge.distance_to(spot)).fold(f64::INFINITY, f64::min))
    }
}
