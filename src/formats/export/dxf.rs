//! DXF at true size, for a cutter: plain entities in model space, in cutting order.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;
use std::rc::Rc;

use super::dxf_frame::{Groups, Ink, Layer, MODEL_SPACE};
use super::ellipse::Ellipse;
use super::kind::{Duty, Item, Shape};
use super::nest::Nest;
use super::path_data::lines_of;
use super::sheet::{Sheet, Stack};
use super::words::one_line;
use crate::formats::dxf::palette;
use crate::geometry::{Path, Point, Segment, SegmentKind};
use crate::model::{Anchor, Colour, Text};

/// A layer's name may have 255 characters, which leaves room for a number.
const LONGEST_NAME: usize = 240;
/// In millimetres: pieces of circles or ellipses that agree this well are one.
const SAME_CURVE: f64 = 1e-5;

struct Writer {
    groups: Groups,
    layers: Vec<Layer>,
    /// Positions in `layers`, by the user's name.
    positions: BTreeMap<Rc<str>, usize>,
    /// In capitals, since DXF ignores case.
    names: BTreeSet<String>,
    inks: BTreeMap<Colour, Ink>,
    tolerance: f64,
}

pub fn write(nest: &Nest, sheets: &[Sheet]) -> String {
    let stack = Stack::new(sheets);
    let mut writer = Writer {
        groups: Groups::new(nest.decimals),
        layers: Vec::new(),
        positions: BTreeMap::new(),
        names: BTreeSet::new(),
        inks: BTreeMap::new(),
        tolerance: nest.length(SAME_CURVE),
    };
    for item in (0..sheets.len()).flat_map(|index| nest.items(sheets, &stack, index)) {
        item.paths().iter().for_each(|path| writer.path(path, &item));
        if let Shape::Text(text) = &item.shape {
            writer.text(text, &item);
        }
    }
    writer.groups.framed(&writer.layers, nest.job.units, stack.bounds)
}

impl Writer {
    /// Starts an entity. A layer takes the colour of its first one.
    fn open(&mut self, kind: &str, class: &str, item: &Item) -> &mut Groups {
        let ink = *self.inks.entry(item.pen.colour).or_insert_with(|| ink_of(item.pen.colour));
        let position = *self.positions.entry(item.pen.layer.clone()).or_insert_with(|| {
            let name = layer_name(&item.pen.layer, &mut self.names);
            self.layers.push(Layer { name, ink, is_guide: item.duty == Duty::Guide });
            self.layers.len() - 1
        });
        let layer = &self.layers[position];
        self.groups.open(kind, MODEL_SPACE).add(100, "AcDbEntity").add(8, &layer.name);
        if ink != layer.ink {
            self.groups.ink(ink);
        }
        self.groups.add(100, class)
    }

    fn path(&mut self, path: &Path, item: &Item) {
        if let Some((centre, radius)) = circle_of(path, self.tolerance).filter(|_| item.is_drawn) {
            self.open("CIRCLE", "AcDbCircle", item).point(10, centre).length(40, radius);
            return;
        }
        // No entity holds both arcs and splines, so a mixed contour is a chain of them.
        for run in path.0.chunk_by(|one, next| degree(one) == degree(next)) {
            if degree(&run[0]) == 1 {
                self.polyline(run, item);
                continue;
            }
            // A conic that is a circle was drawn as a spline.
            let is_ellipse = |ellipse: &Ellipse| ellipse.ratio < 1.0 - 1e-6 && ellipse.sweep.abs() < TAU + 1e-9;
            match Ellipse::of_chain(run, self.tolerance).filter(is_ellipse) {
                Some(ellipse) => self.ellipse(ellipse, item),
                None => self.spline(run, item),
            }
        }
    }

    fn polyline(&mut self, run: &[Segment], item: &Item) {
        let end = run[run.len() - 1].end;
        let is_closed = end == run[0].start;
        let groups = self.open("LWPOLYLINE", "AcDbPolyline", item);
        groups.add(90, run.len() + usize::from(!is_closed)).add(70, u8::from(is_closed));
        for segment in run {
            groups.flat_point(10, segment.start);
            if let SegmentKind::Arc(bulge) = segment.kind {
                groups.ratio(42, bulge);
            }
        }
        if !is_closed {
            groups.flat_point(10, end);
        }
    }

    fn ellipse(&mut self, ellipse: Ellipse, item: &Item) {
        // DXF's ellipses run counter-clockwise.
        let (start, sweep) = ((ellipse.start + ellipse.sweep.min(0.0)).rem_euclid(TAU), ellipse.sweep.abs());
        let (start, end) = if sweep > TAU - 1e-9 { (0.0, TAU) } else { (start, (start + sweep).rem_euclid(TAU)) };
        let groups = self.open("ELLIPSE", "AcDbEllipse", item).point(10, ellipse.centre).point(11, ellipse.major);
        groups.ratio(40, ellipse.ratio).add(41, start).add(42, end);
    }

    /// Bézier curves of one degree are a B-spline whose knots are each repeated that often.
    fn spline(&mut self, run: &[Segment], item: &Item) {
        let degree = degree(&run[0]);
        let following = run.iter().flat_map(|segment| segment.controls().into_iter().skip(1));
        let controls: Vec<_> = run[0].controls().into_iter().take(1).chain(following).collect();
        let is_rational = controls.iter().any(|control| (control.weight - 1.0).abs() > 1e-12);
        let knots = (0..=run.len()).flat_map(|knot| std::iter::repeat_n(knot, degree));
        let groups = self.open("SPLINE", "AcDbSpline", item).add(210, 0).add(220, 0).add(230, 1);
        groups.add(70, if is_rational { 12 } else { 8 }).add(71, degree);
        groups.add(72, controls.len() + degree + 1).add(73, controls.len()).add(74, 0);
        for knot in [0].into_iter().chain(knots).chain([run.len()]) {
            groups.add(40, knot);
        }
        for control in controls.iter().filter(|_| is_rational) {
            groups.ratio(41, control.weight);
        }
        for control in &controls {
            groups.point(10, control.point);
        }
    }

    fn text(&mut self, text: &Text, item: &Item) {
        for (line, position) in lines_of(text) {
            let groups = self.open("TEXT", "AcDbText", item).point(10, position).length(40, text.height);
            groups.add(1, literal(line)).ratio(50, text.rotation);
            if text.mirrored {
                groups.add(71, 2);
            }
            match text.anchor {
                Anchor::Start => groups,
                Anchor::Middle => groups.add(72, 1).point(11, position),
                Anchor::End => groups.add(72, 2).point(11, position),
            }
            .add(100, "AcDbText");
        }
    }
}

/// Lines and arcs count as 1.
fn degree(segment: &Segment) -> usize {
    if let SegmentKind::Bezier(inner) = &segment.kind { inner.len() + 1 } else { 1 }
}

/// The centre and radius, if the path is two arcs that make a circle.
fn circle_of(path: &Path, tolerance: f64) -> Option<(Point, f64)> {
    let [one, other] = path.0.as_slice() else { return None };
    let (one, other) = (one.edge()?.arc()?, other.edge()?.arc()?);
    let is_circle =
        path.is_closed() && (one.centre - other.centre).length() < tolerance && one.sweep * other.sweep > 0.0;
    is_circle.then_some((one.centre, one.radius))
}

/// Text in which CAD programs find no control code: those start with `^`, `%%`, `\U+` or `\M+`.
fn literal(text: &str) -> String {
    let text = one_line(text).replace('^', "^ ");
    let text = if text.contains("%%") { text.replace('%', "%%%") } else { text };
    ["U", "u", "M", "m"]
        .iter()
        .fold(text, |text, letter| text.replace(&format!("\\{letter}+"), &format!("\\{letter}%%043")))
}

/// A name that DXF allows and that is not yet `taken`.
fn layer_name(wanted: &str, taken: &mut BTreeSet<String>) -> String {
    let allowed = one_line(wanted).replace(|letter| "<>/\\\":;?*|,=`^".contains(letter), "_");
    let allowed: String = allowed.trim().chars().take(LONGEST_NAME).collect();
    let mut name = if allowed.is_empty() { "_".into() } else { allowed.clone() };
    let mut number = 1;
    while !taken.insert(name.to_uppercase()) {
        number += 1;
        name = format!("{allowed}-{number}");
    }
    name
}

fn ink_of(colour: Colour) -> Ink {
    let distance = |index: &u8| {
        let channels = colour.0.into_iter().zip(palette::colour(*index).0);
        channels.map(|(ours, theirs)| u32::from(ours.abs_diff(theirs)).pow(2)).sum::<u32>()
    };
    let (index, [red, green, blue]) = ((1..=255).min_by_key(distance).unwrap_or(7), colour.0);
    Ink { index, exact: (distance(&index) > 0).then_some(u32::from_be_bytes([0, red, green, blue])) }
}
