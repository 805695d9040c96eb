//! Writes paths and text for SVG, in a drawing or in the report.

use super::ellipse::Ellipse;
use super::text::{escaped, rounded};
use crate::geometry::{Bounds, Path, Point, Segment, SegmentKind};
use crate::model::{Anchor, Colour, Text};

/// From one baseline to the next, in heights of a capital, as in CAD programs.
pub const LINE_SPACING: f64 = 5.0 / 3.0;
/// SVG finds an arc's centre from its ends, which rounding upsets near half a turn and a whole one. In radians.
const LONGEST_ARC: f64 = 2.2;
const MOST_HALVINGS: u32 = 10;

/// A page whose y points down from the top of `bounds`.
pub struct SvgPage {
    pub bounds: Bounds,
    pub decimals: usize,
    /// For the curves that SVG lacks, which become cubics.
    pub tolerance: f64,
}

/// Each line of a text that is not blank, with its position.
pub fn lines_of(text: &Text) -> impl Iterator<Item = (&str, Point)> {
    let down = Point::at_angle(text.rotation.to_radians()).left() * (-LINE_SPACING * text.height);
    let lines = text.text.lines().zip(0..).filter(|(line, _)| !line.trim().is_empty());
    lines.map(move |(line, index)| (line, text.position + down * f64::from(index)))
}

impl SvgPage {
    pub fn number(&self, value: f64) -> String {
        rounded(value, self.decimals)
    }

    fn at(&self, point: Point) -> String {
        format!("{} {}", self.number(point.x - self.bounds.min.x), self.number(self.bounds.max.y - point.y))
    }

    pub fn data<'a>(&self, paths: impl IntoIterator<Item = &'a Path>) -> String {
        let mut data = String::new();
        for path in paths {
            data.extend(path.start().map(|start| format!("M{}", self.at(start))));
            path.0.iter().for_each(|segment| self.segment(segment, &mut data));
            if path.is_closed() {
                data.push('Z');
            }
        }
        data
    }

    fn segment(&self, segment: &Segment, data: &mut String) {
        let end = self.at(segment.end);
        if let Some(ellipse) = Ellipse::of(segment) {
            let [major, minor] = [1.0, ellipse.ratio].map(|share| self.number(share * ellipse.major.length()));
            let tilt = rounded(-ellipse.major.angle().to_degrees(), 9);
            *data += &format!("A{major} {minor} {tilt} 0 {} {end}", u8::from(ellipse.sweep < 0.0));
        } else if let Some(arc) = segment.edge().and_then(|edge| edge.arc()) {
            let pieces = (arc.sweep.abs() / LONGEST_ARC).ceil() as u32;
            let (radius, sweep_flag) = (self.number(arc.radius), u8::from(arc.sweep < 0.0));
            let cuts = (1..pieces).map(|piece| self.at(segment.point_at(f64::from(piece) / f64::from(pieces))));
            data.extend(cuts.chain([end]).map(|end| format!("A{radius} {radius} 0 0 {sweep_flag} {end}")));
        } else if matches!(segment.kind, SegmentKind::Bezier(_)) {
            self.cubics(segment, MOST_HALVINGS, data);
        } else {
            *data += &format!("L{end}");
        }
    }

    /// The cubic with the curve's own velocities at both ends, which is exact for plain quadratics and cubics.
    fn cubics(&self, curve: &Segment, halvings: u32, data: &mut String) {
        let controls = curve.controls();
        let degree = controls.len() - 1;
        let [first, second] = [(curve.start, controls[1]), (curve.end, controls[degree - 1])]
            .map(|(end, control)| end + (control.point - end) * (control.weight * degree as f64 / 3.0));
        let cubic = Segment::bezier(&[curve.start, first, second, curve.end]);
        let strays = |step: u32| {
            (cubic.point_at(f64::from(step) / 8.0) - curve.point_at(f64::from(step) / 8.0)).length() > self.tolerance
        };
        if halvings > 0 && (1..8).any(strays) {
            self.cubics(&curve.between(0.0, 0.5), halvings - 1, data);
            self.cubics(&curve.between(0.5, 1.0), halvings - 1, data);
        } else {
            *data += &format!("C{} {} {}", self.at(first), self.at(second), self.at(curve.end));
        }
    }

    pub fn text(&self, text: &Text, colour: Colour) -> String {
        let anchor = match text.anchor {
            Anchor::Start => "",
            Anchor::Middle => " text-anchor=\"middle\"",
            Anchor::End => " text-anchor=\"end\"",
        };
        let (size, turn) = (self.number(text.height / Text::CAPITAL_SHARE), rounded(-text.rotation, 6));
        let turn = if turn == "0" { String::new() } else { format!(" rotate({turn})") };
        let mirror = if text.mirrored { " scale(-1 1)" } else { "" };
        let element = |(line, position)| {
            format!(
                "<text transform=\"translate({}){turn}{mirror}\" font-family=\"sans-serif\" font-size=\"{size}\" \
                 fill=\"{colour}\"{anchor}>{}</text>\n",
                self.at(position),
                escaped(line)
            )
        };
        lines_of(text).map(element).collect()
    }
}
