//! What an SVG draws, with each element still in its own coordinates.

use super::viewport::RootViewport;
use crate::drawing::{Drawing, Entities, Label, Stroke};
use crate::geometry::Affine;
use crate::model::{DrawingUnit, NoticeCode};

pub struct SvgDocument {
    /// All but the entities and the unit.
    pub drawing: Drawing,
    /// Each with the position of its transform.
    pub strokes: Vec<(Stroke, usize)>,
    pub labels: Vec<(Label, usize)>,
    viewport: RootViewport,
    /// Each with the position of the one around it. Positions count from 1, since 0 is the viewport's.
    transforms: Vec<(Affine, usize)>,
}

impl SvgDocument {
    pub fn new(viewport: RootViewport) -> Self {
        let mut drawing = Drawing::default();
        for name in &viewport.faults {
            let message = format!("the drawing's {name} cannot be read, and is passed over.");
            drawing.notices.push(NoticeCode::PageSizeUnreadable.notice(message).with_remedy("Check the sizes."));
        }
        Self { drawing, strokes: Vec::new(), labels: Vec::new(), viewport, transforms: Vec::new() }
    }

    /// Gives its position.
    pub fn add_transform(&mut self, transform: Affine, outer: usize) -> usize {
        self.transforms.push((transform, outer));
        self.transforms.len()
    }

    pub fn place(&self, chosen: Option<DrawingUnit>) -> Drawing {
        let (root, unit) = self.viewport.map(chosen);
        let mut maps = vec![root];
        for (transform, outer) in &self.transforms {
            maps.push(transform.then(&maps[*outer]));
        }
        let strokes = self.strokes.iter().map(|(stroke, at)| Stroke {
            path: stroke.path.transformed(&maps[*at]),
            name: stroke.name.clone(),
            ..*stroke
        });
        let labels = self.labels.iter().map(|(label, at)| Label { text: label.text.transformed(&maps[*at]), ..*label });
        let mut drawing = self.drawing.clone();
        (drawing.unit, drawing.ungrouped) = (unit, Entities { strokes: strokes.collect(), labels: labels.collect() });
        drawing
    }
}
