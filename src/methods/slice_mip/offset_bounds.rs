//! Bounds on the offset between each two items along one axis: a difference bound matrix.

/// Rounding must never empty an interval, so each limit gives way by this much.
pub const ROUNDING: f64 = 1e-9;

/// For each two points, the most by which the second exceeds the first. It is kept transitively closed, by way of any
/// third point. The last point is the origin.
#[derive(Clone)]
pub struct OffsetBounds {
    count: usize,
    most: Vec<f64>,
}

/// Nothing is left of some interval.
pub struct EmptyInterval;

impl OffsetBounds {
    pub fn new(items: usize) -> Self {
        let count = items + 1;
        let entry = |index: usize| if index / count == index % count { 0.0 } else { f64::INFINITY };
        Self { count, most: (0..count * count).map(entry).collect() }
    }

    pub fn origin(&self) -> usize {
        self.count - 1
    }

    /// The least and the most by which `to` exceeds `from`.
    pub fn between(&self, from: usize, to: usize) -> (f64, f64) {
        (-self.most[to * self.count + from], self.most[from * self.count + to])
    }

    /// Narrows an interval, unless that gains less than `least_gain`. Says whether it did.
    pub fn narrow(
        &mut self,
        from: usize,
        to: usize,
        (least, most): (f64, f64),
        least_gain: f64,
    ) -> Result<bool, EmptyInterval> {
        Ok(self.limit(from, to, most + ROUNDING, least_gain)? | self.limit(to, from, ROUNDING - least, least_gain)?)
    }

    fn limit(&mut self, from: usize, to: usize, most: f64, least_gain: f64) -> Result<bool, EmptyInterval> {
        let (count, (least_now, most_now)) = (self.count, self.between(from, to));
        if most < least_now {
            return Err(EmptyInterval);
        }
        if most >= most_now - least_gain {
            return Ok(false);
        }
        for start in 0..count {
            let reach = self.most[start * count + from] + most;
            if reach < self.most[start * count + to] {
                for end in 0..count {
                    let onwards = reach + self.most[to * count + end];
                    let known = &mut self.most[start * count + end];
                    *known = known.min(onwards);
                }
            }
        }
        Ok(true)
    }
}
