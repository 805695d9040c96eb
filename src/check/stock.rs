//! A stock as the obstacles that parts must keep off.

use super::collision::{Erosion, PlacedShape, TrueShape};
use crate::geometry::arc_polygon::boolean;
use crate::geometry::{Bounds, BoxTree, Point, Ring, Transform};
use crate::model::{CONTRACT_TOLERANCE, Stock, StockShape, without_spikes};

/// What parts must keep off on one stock.
#[derive(Debug)]
pub struct StockObstacles {
    /// The extent of the material along y, of which tolerances are shares.
    pub width: f64,
    /// Of the holes beside the outline, which the contract's density counts as loose pieces of the stock.
    pub stray_area: f64,
    /// All that lies beyond the outline. Absent for a roll, whose end depends on the layout.
    pub beyond: Option<Obstacle>,
    /// The holes, then the zones.
    pub inside: Vec<Obstacle>,
    pub holes: usize,
    pub tree: BoxTree,
}

#[derive(Debug)]
pub struct Obstacle {
    pub shape: TrueShape,
    erosion: Erosion,
}

impl Obstacle {
    pub fn new(shape: TrueShape) -> Self {
        Self { erosion: shape.eroded(0.0), shape }
    }

    pub fn placed(&self) -> PlacedShape<'_> {
        PlacedShape {
            shape: &self.shape,
            erosion: &self.erosion,
            transform: Transform::new(false, 0.0, Point::default()),
        }
    }
}

impl StockObstacles {
    pub fn new(stock: &Stock) -> Self {
        let width = material_width(stock);
        let (beyond, holes) = match &stock.shape {
            StockShape::Roll { .. } => (None, [].as_slice()),
            StockShape::Sheet { length, .. } => {
                (Some(TrueShape::outside(&Ring::rectangle(*length, width), width)), [].as_slice())
            }
            StockShape::Outline { outline, holes } => (Some(TrueShape::outside(outline, width)), holes.as_slice()),
        };
        let rings = holes.iter().chain(stock.zones.iter().map(|zone| &zone.outline));
        let inside: Vec<_> = rings.map(|ring| Obstacle::new(TrueShape::inside(ring, &[], width))).collect();
        let tree = BoxTree::new(inside.iter().map(|obstacle| obstacle.shape.region.tree.bounds()));
        let stray_area = match &stock.shape {
            StockShape::Outline { outline, .. } if !holes.is_empty() => {
                boolean::stray_area(outline, &Vec::from_iter(holes.iter().map(without_spikes)))
            }
            _ => 0.0,
        };
        Self { width, stray_area, beyond: beyond.map(Obstacle::new), inside, holes: holes.len(), tree }
    }
}

/// A hole across the top or the bottom of the outline makes the material narrower than the outline.
fn material_width(stock: &Stock) -> f64 {
    let StockShape::Outline { outline, holes } = &stock.shape else { return stock.width() };
    let whole = outline.bounds();
    if holes.iter().map(Ring::bounds).all(|hole| hole.min.y > whole.min.y && hole.max.y < whole.max.y) {
        return stock.width();
    }
    let pieces = boolean::components(outline, holes, 1e-4 * whole.size().length());
    let left = Bounds::around(pieces.iter().flatten().flatten().map(|&[x, y]| Point::new(x, y))).size().y;
    if left > 0.0 { left } else { stock.width() }
}

/// The overlap that a search must stay within on this stock. It goes by the width without spikes, which hold no material.
pub fn strictest_tolerance(stock: &Stock) -> f64 {
    let solid_width = match &stock.shape {
        StockShape::Outline { outline, .. } => without_spikes(outline).bounds().size().y,
        _ => stock.width(),
    };
    CONTRACT_TOLERANCE * solid_width.min(material_width(stock))
}
