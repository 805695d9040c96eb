//! What every step from strokes to parts needs to know.

use super::Stroke;
use super::log::{Finding, NoticeList};
use super::roles::Treatment;
use crate::geometry::Point;
use crate::model::NoticeCode;

/// Strokes are known by their positions in `strokes`.
pub struct Scene<'a> {
    pub strokes: &'a [Stroke],
    pub treatments: &'a [Treatment],
    /// Free ends within this many millimetres are joined.
    pub tolerance: f64,
    /// Lines within this many millimetres are in the same place. It is small even when the tolerance is not.
    pub snap: f64,
    pub log: &'a mut NoticeList,
    /// For each pen, whether anything of it ended up engraved.
    pub engraved: &'a mut [bool],
}

impl<'a> Scene<'a> {
    pub fn treatment(&self, stroke: usize) -> &'a Treatment {
        &self.treatments[self.strokes[stroke].pen.0]
    }

    pub fn is_only_filled(&self, stroke: usize) -> bool {
        self.strokes[stroke].fill.is_some_and(|fill| !fill.outlined)
    }

    pub fn engraves(&mut self, stroke: usize) {
        self.engraved[self.strokes[stroke].pen.0] = true;
    }

    pub fn count(&mut self, finding: Finding, stroke: usize, point: Point) {
        self.log.count(finding, self.strokes[stroke].line, point);
    }

    pub fn report(
        &mut self,
        code: NoticeCode,
        stroke: usize,
        at: Point,
        remedy: Option<&str>,
        cause: impl Fn() -> String,
    ) {
        self.log.report(code, self.strokes[stroke].line, at, remedy, cause);
    }
}
