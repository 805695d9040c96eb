//! What every step from strokes to parts needs to know.

use super::Stroke;
use super::notices::{Finding, NoticeList};
use super::roles::RoleAssignment;
use crate::geometry::Point;
use crate::model::NoticeCode;

/// Strokes are known by their positions in `strokes`.
pub struct Context<'a> {
    pub strokes: &'a [&'a Stroke],
    pub assignments: &'a [RoleAssignment],
    /// Free ends within this many millimetres are joined.
    pub tolerance: f64,
    /// Lines within this many millimetres are in the same place. It is small even when the tolerance is not.
    pub snap: f64,
    pub notices: &'a mut NoticeList,
    /// For each appearance, whether anything of it ended up engraved.
    pub engraved: &'a mut [bool],
}

impl<'a> Context<'a> {
    pub fn assignment(&self, stroke: usize) -> &'a RoleAssignment {
        &self.assignments[self.strokes[stroke].appearance.0]
    }

    pub fn is_only_filled(&self, stroke: usize) -> bool {
        self.strokes[stroke].fill.is_some_and(|fill| !fill.outlined)
    }

    pub fn note_engraved(&mut self, stroke: usize) {
        self.engraved[self.strokes[stroke].appearance.0] = true;
    }

    pub fn count(&mut self, finding: Finding, stroke: usize, point: Point) {
        self.notices.count(finding, self.strokes[stroke].entity.line, point);
    }

    pub fn report(
        &mut self,
        code: NoticeCode,
        stroke: usize,
        at: Point,
        remedy: Option<&str>,
        cause: impl Fn() -> String,
    ) {
        self.notices.report(code, self.strokes[stroke].entity.line, at, remedy, cause);
    }
}
