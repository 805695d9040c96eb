//! A box for the offset between each two objects, kept as tight as their sums allow: two difference bound matrices.

use crate::geometry::{Bounds, Point};

#[derive(Clone)]
pub struct OffsetBoxes {
    count: usize,
    /// At `from * count + to`, the most by which `to` may lie right of and above `from`.
    most: Vec<[f64; 2]>,
}

impl OffsetBoxes {
    pub fn new(count: usize) -> Self {
        let mut most = vec![[f64::INFINITY; 2]; count * count];
        (0..count).for_each(|object| most[object * count + object] = [0.0; 2]);
        Self { count, most }
    }

    pub fn between(&self, from: usize, to: usize) -> Bounds {
        let ([left, down], [right, up]) = (self.most[to * self.count + from], self.most[from * self.count + to]);
        Bounds { min: Point::new(-left, -down), max: Point::new(right, up) }
    }

    /// Lets `to` lie at most `most` beyond `from` along an axis. Returns false if nothing is left.
    pub fn limit(&mut self, from: usize, to: usize, axis: usize, most: f64) -> bool {
        let count = self.count;
        if most + self.most[to * count + from][axis] < 0.0 {
            return false;
        }
        if most < self.most[from * count + to][axis] {
            for start in 0..count {
                let so_far = self.most[start * count + from][axis] + most;
                for end in (0..count).filter(|&end| end != start) {
                    let by_this = so_far + self.most[to * count + end][axis];
                    let known = &mut self.most[start * count + end][axis];
                    *known = if by_this < *known { by_this } else { *known };
                }
            }
        }
        true
    }

    /// Keeps `to` within a box as seen from `from`. Returns false if nothing is left.
    pub fn confine(&mut self, from: usize, to: usize, Bounds { min, max }: Bounds) -> bool {
        self.limit(from, to, 0, max.x)
            && self.limit(from, to, 1, max.y)
            && self.limit(to, from, 0, -min.x)
            && self.limit(to, from, 1, -min.y)
    }
}
