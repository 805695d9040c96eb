//! A drawing as every reader hands it over: in millimetres, with y upwards and all transforms applied.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Role, SizeFound, UnitUsed};
use crate::geometry::Path;
use crate::model::{Notice, Rotations, Style, Text};

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// If it is assumed, `to_reading` adds the notice.
    pub unit: UnitUsed,
    /// What is drawn outside any piece; parts are worked out from it.
    pub loose: Sketch,
    pub pieces: Vec<Piece>,
    pub sizes: Vec<SizeFound>,
    /// The reader's own guesses. For things that it passes over, [`Drawing::skip`] is shorter.
    pub notices: Vec<Notice>,
    /// Whether the numbers in `line` fields are byte offsets, as in a binary file.
    pub counts_bytes: bool,
    pub(crate) pens: Vec<Pen>,
    pub(crate) unread: BTreeMap<Unread, (u32, u32)>,
    pen_ids: BTreeMap<Pen, PenId>,
}

impl Drawing {
    /// Equal pens get the same id.
    pub fn pen(&mut self, pen: Pen) -> PenId {
        *self.pen_ids.entry(pen).or_insert_with_key(|pen| {
            self.pens.push(pen.clone());
            PenId(self.pens.len() - 1)
        })
    }

    /// Counts something that is passed over. Each kind gets one notice, with its count and its first line.
    pub fn skip(&mut self, what: Unread, line: u32) {
        self.unread.entry(what).or_insert((0, line)).0 += 1;
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unread {
    /// A bitmap, which explains a drawing without parts.
    Image,
    /// Named in the plural, to follow "left out:", such as `dimensions` or `entities in paper space`.
    Other(String),
}

/// All that decides the role of a stroke.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pen {
    pub style: Style,
    /// The role that the format gives it, as a garment's numbered layers have. The user's choice comes first;
    /// without either, the layer's name and the other fields decide.
    pub role: Option<Role>,
    /// Switched off or frozen. It is ignored, with a notice, unless the user gives its layer a role.
    pub hidden: bool,
    /// Drawn in dashes or dots, as bend and centre lines are.
    pub dashed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PenId(pub(crate) usize);

#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub strokes: Vec<Stroke>,
    pub labels: Vec<Label>,
}

/// One connected line, open or closed. An empty path, or one with absurd numbers, is left out with a notice.
#[derive(Clone, Debug)]
pub struct Stroke {
    pub path: Path,
    pub pen: PenId,
    /// The line of the file on which it starts, counted from 1.
    pub line: u32,
    /// What a part with this outline is called: the name of its block, or its own id.
    pub name: Option<Rc<str>>,
    pub fill: Option<Fill>,
}

impl Stroke {
    pub fn new(path: Path, pen: PenId, line: u32) -> Self {
        Self { path, pen, line, name: None, fill: None }
    }
}

/// How the area within a stroke is painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fill {
    /// Strokes with the same number follow one another and bound one area together.
    pub shape: u32,
    /// Otherwise the non-zero rule holds.
    pub even_odd: bool,
    /// Whether the line itself is drawn too.
    pub outlined: bool,
}

/// Live text. The text's own style is replaced by the pen's.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: Text,
    pub pen: PenId,
    pub line: u32,
}

/// Strokes that the file itself groups into one part, such as a garment's block.
///
/// They are joined apart from all others, so pieces may overlap in the drawing. The largest outline is the part, and
/// all marks and texts stay with it, wherever they lie. Pieces are never merged with one another.
#[derive(Clone, Debug)]
pub struct Piece {
    /// The part's id; a number is added where names clash.
    pub name: String,
    /// Already unfolded and turned to its grain, if it has one.
    pub sketch: Sketch,
    /// Copies as drawn.
    pub quantity: u32,
    /// Set by a grain line; absent means quarter turns.
    pub rotations: Option<Rotations>,
    /// Whether the nest may turn copies over as it likes.
    pub mirror: bool,
    pub line: u32,
}
