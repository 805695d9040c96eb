//! What is to be cut.

use std::collections::BTreeMap;

use super::{CutContour, Match, Original, Quantity, Rotations, Style, Zone};
use crate::geometry::{Bounds, Path, Ring, Transform};

/// One kind of part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    pub id: String,
    /// A label for people, which need not be unique. Absent means the id; see [`Part::name`].
    pub name: Option<String>,
    pub outline: Ring,
    pub holes: Vec<Ring>,
    pub islands: Vec<Island>,
    pub quantity: Quantity,
    pub rotations: Rotations,
    /// It may lie up to so many degrees to either side of each of its rotations.
    pub tilt: f64,
    /// Whether it may be turned over.
    pub mirror: bool,
    /// Absent means its net area.
    pub value: Option<f64>,
    /// It may lie on zones of this grade or better; absent means on no zone.
    pub min_grade: Option<f64>,
    /// It lies only on stock of the same material and thickness; see [`super::MaterialKey`].
    pub material: Option<String>,
    pub thickness: Option<f64>,
    /// Higher ones are never left out for lower ones, and at equal cost lie on the earliest layouts.
    pub priority: i32,
    /// Further copies, which are placed only in waste. With any, the quantity may be 0.
    pub extra: u32,
    /// All copies of all parts of one group lie on one sheet.
    pub group: Option<String>,
    /// The point that must lie on the stock's pattern: `match` in JSON.
    pub matching: Option<Match>,
    /// Texts by key, such as `customer`, `order` and `due`.
    pub tags: BTreeMap<String, String>,
    /// Curves, layers, marks and text for export. Only its JSON is stable.
    #[doc(hidden)]
    pub drawing: Original,
}

impl Part {
    /// One copy that may be neither turned nor mirrored.
    pub fn new(id: impl Into<String>, outline: Ring) -> Self {
        Self {
            id: id.into(),
            name: None,
            outline,
            holes: Vec::new(),
            islands: Vec::new(),
            quantity: Quantity::Count(1),
            rotations: Rotations::Listed(vec![0.0]),
            tilt: 0.0,
            mirror: false,
            value: None,
            min_grade: None,
            material: None,
            thickness: None,
            priority: 0,
            extra: 0,
            group: None,
            matching: None,
            tags: BTreeMap::new(),
            drawing: Original::default(),
        }
    }

    /// What people call it: its name, or else its id.
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    /// The outline with its holes, then each island with its own.
    pub(crate) fn components(&self) -> impl Iterator<Item = (&Ring, &[Ring])> + Clone {
        let islands = self.islands.iter().map(|island| (&island.outline, island.holes.as_slice()));
        [(&self.outline, self.holes.as_slice())].into_iter().chain(islands)
    }

    /// Its own, then the islands'.
    pub(crate) fn outlines(&self) -> impl Iterator<Item = &Ring> + Clone {
        self.components().map(|(outline, _)| outline)
    }

    /// Each component's outline, followed by its holes.
    pub(crate) fn rings(&self) -> impl Iterator<Item = &Ring> + Clone {
        self.components().flat_map(|(outline, holes)| [outline].into_iter().chain(holes))
    }

    pub(crate) fn rings_mut(&mut self) -> impl Iterator<Item = &mut Ring> {
        let islands = self.islands.iter_mut().map(|island| (&mut island.outline, &mut island.holes));
        let components = [(&mut self.outline, &mut self.holes)].into_iter().chain(islands);
        components.flat_map(|(outline, holes)| [outline].into_iter().chain(holes))
    }

    /// With its islands.
    #[doc(hidden)]
    pub fn bounds(&self) -> Bounds {
        self.outlines().map(Ring::bounds).fold(Bounds::EMPTY, Bounds::joined)
    }

    /// The true extent after a motion, with its islands.
    #[doc(hidden)]
    pub fn bounds_after(&self, motion: &Transform) -> Bounds {
        self.outlines().map(|outline| outline.transformed(motion).bounds()).fold(Bounds::EMPTY, Bounds::joined)
    }

    /// The true area with its islands, less all holes.
    pub fn net_area(&self) -> f64 {
        self.components().map(|(outline, holes)| outline.area() - holes.iter().map(Ring::area).sum::<f64>()).sum()
    }

    pub fn value(&self) -> f64 {
        self.value.unwrap_or_else(|| self.net_area())
    }

    /// The closed paths to cut, as they were drawn: each outline, followed by its holes. Their direction is arbitrary.
    #[doc(hidden)]
    pub fn cut_contours(&self) -> impl Iterator<Item = (Path, Style)> + '_ {
        self.rings().enumerate().map(|(index, ring)| {
            let CutContour { path, style, .. } = self.drawing.contours.get(index).cloned().unwrap_or_default();
            (path.unwrap_or_else(|| Path::from(ring)), style)
        })
    }

    /// The values that a placement's `mirrored` may take.
    pub(crate) fn mirrorings(&self) -> &'static [bool] {
        if self.mirror { &[false, true] } else { &[false] }
    }

    pub fn may_lie_on(&self, zone: &Zone) -> bool {
        self.min_grade.is_some_and(|least| zone.grade >= least)
    }
}

/// A separate piece that moves with a part's outline, such as the dot of an i. It may lie in one of the part's holes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Island {
    pub outline: Ring,
    pub holes: Vec<Ring>,
}

impl Island {
    pub fn new(outline: Ring, holes: Vec<Ring>) -> Self {
        Self { outline, holes }
    }
}
