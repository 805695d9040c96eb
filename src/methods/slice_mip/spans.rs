//! How far apart each two items can still be along one axis.

/// Rounding must never close a span that is open, so each limit gives way by this much.
pub const ROUNDING: f64 = 1e-9;

/// For each two marks, the most by which the second exceeds the first. It is kept closed under going by way of a
/// third mark. The last mark is the origin.
#[derive(Clone)]
pub struct Spans {
    marks: usize,
    most: Vec<f64>,
}

/// Nothing is left of some span.
pub struct Closed;

impl Spans {
    pub fn new(items: usize) -> Self {
        let marks = items + 1;
        let entry = |index: usize| if index / marks == index % marks { 0.0 } else { f64::INFINITY };
        Self { marks, most: (0..marks * marks).map(entry).collect() }
    }

    pub fn origin(&self) -> usize {
        self.marks - 1
    }

    /// The least and the most by which `to` exceeds `from`.
    pub fn between(&self, from: usize, to: usize) -> (f64, f64) {
        (-self.most[to * self.marks + from], self.most[from * self.marks + to])
    }

    /// Narrows a span, unless that gains less than `least_gain`. Says whether it did.
    pub fn narrow(
        &mut self,
        from: usize,
        to: usize,
        (least, most): (f64, f64),
        least_gain: f64,
    ) -> Result<bool, Closed> {
        Ok(self.limit(from, to, most + ROUNDING, least_gain)? | self.limit(to, from, ROUNDING - least, least_gain)?)
    }

    fn limit(&mut self, from: usize, to: usize, most: f64, least_gain: f64) -> Result<bool, Closed> {
        let (marks, (least_now, most_now)) = (self.marks, self.between(from, to));
        if most < least_now {
            return Err(Closed);
        }
        if most >= most_now - least_gain {
            return Ok(false);
        }
        for start in 0..marks {
            let reach = self.most[start * marks + from] + most;
            if reach < self.most[start * marks + to] {
                for end in 0..marks {
                    let onwards = reach + self.most[to * marks + end];
                    let known = &mut self.most[start * marks + end];
                    *known = known.min(onwards);
                }
            }
        }
        Ok(true)
    }
}
