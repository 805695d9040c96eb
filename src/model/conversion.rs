//! Changes the units of a job.

use super::{Job, Part, Pattern, StockShape, Units};
use crate::geometry::{Affine, Point, Ring};

impl Pattern {
    /// The same pattern, measured in other units.
    pub fn converted(self, from: Units, to: Units) -> Self {
        let length = |value: f64| from.convert(value, to);
        let origin = Point::new(length(self.origin.x), length(self.origin.y));
        Self { repeat_x: self.repeat_x.map(length), repeat_y: self.repeat_y.map(length), origin }
    }
}

impl Job {
    /// The same job with every length in `units`.
    pub fn in_units(mut self, units: Units) -> Self {
        let old = std::mem::replace(&mut self.units, units);
        if old == units {
            return self;
        }
        // A missing value or cost means an area, which must not grow against the stated ones.
        if self.parts.iter().any(|part| part.value.is_some()) {
            self.parts.iter_mut().for_each(|part| part.value = Some(part.value()));
        }
        if self.stock.iter().any(|stock| stock.cost.is_some()) {
            self.stock.iter_mut().filter(|stock| !stock.is_roll()).for_each(|stock| stock.cost = Some(stock.cost(0.0)));
        }
        let length = |value: &mut f64| *value = old.convert(*value, units);
        let ring = |ring: &mut Ring| *ring = ring.scaled(old.millimetres() / units.millimetres());
        length(&mut self.gap);
        length(&mut self.margin);
        self.common_line.iter_mut().for_each(length);
        let matches = self.parts.iter_mut().flat_map(|part| &mut part.matching);
        matches.flat_map(|matching| [&mut matching.point.x, &mut matching.point.y]).for_each(length);
        self.parts.iter_mut().flat_map(Part::rings_mut).for_each(ring);
        self.parts.iter_mut().flat_map(|part| &mut part.thickness).for_each(length);
        let factor = old.millimetres() / units.millimetres();
        self.parts.iter_mut().for_each(|part| part.drawing.transform(&Affine::scaling(factor, factor)));
        self.pinned.iter_mut().flat_map(|pin| [&mut pin.placement.x, &mut pin.placement.y]).for_each(length);
        for stock in &mut self.stock {
            stock.area_memo = Default::default();
            [&mut stock.thickness, &mut stock.gap, &mut stock.margin].into_iter().flatten().for_each(length);
            stock.pattern = stock.pattern.map(|pattern| pattern.converted(old, units));
            stock.zones.iter_mut().for_each(|zone| ring(&mut zone.outline));
            match &mut stock.shape {
                StockShape::Roll { width } => length(width),
                StockShape::Sheet { length: long, width } => [long, width].into_iter().for_each(length),
                StockShape::Outline { outline, holes } => holes.iter_mut().chain([outline]).for_each(ring),
            }
        }
        self
    }
}
