//! A static bounding volume hierarchy, to find the few items that lie near a place or near one another.

use super::{Bounds, CompactSort, Point, Transform};

/// At least so many pairs of these boxes meet: all, less those that are apart along x and those that are along y.
/// It takes no longer than a sort, so that a search with too many pairs is refused before it begins.
pub fn least_meeting_pairs(boxes: &[Bounds]) -> u64 {
    let apart = |along: fn(Point) -> f64| {
        let mut ends: Vec<f64> = boxes.iter().map(|bounds| along(bounds.max)).collect();
        ends.compact_sort_by(f64::total_cmp);
        boxes.iter().map(|bounds| ends.partition_point(|end| *end < along(bounds.min)) as u64).sum::<u64>()
    };
    let count = boxes.len() as u64;
    (count * count.saturating_sub(1) / 2).saturating_sub(apart(|point| point.x) + apart(|point| point.y))
}

/// Every search stops, and returns true, as soon as its visitor does.
#[derive(Clone, Debug)]
pub struct BoxTree {
    /// In depth-first order, so a branch's first child follows it.
    nodes: Vec<BoxNode>,
}

#[derive(Clone, Copy, Debug)]
struct BoxNode {
    bounds: Bounds,
    content: NodeContent,
    /// The first node past its subtree.
    next: u32,
}

#[derive(Clone, Copy, Debug)]
enum NodeContent {
    Item(u32),
    Branch { second: u32 },
}

impl BoxTree {
    /// Items are known by their positions in `boxes`.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut items: Vec<(Bounds, u32)> = boxes.into_iter().zip(0..).collect();
        let mut tree = Self { nodes: Vec::with_capacity(2 * items.len()) };
        if !items.is_empty() {
            tree.add(&mut items);
        }
        tree
    }

    fn add(&mut self, items: &mut [(Bounds, u32)]) -> Bounds {
        let index = self.nodes.len();
        self.nodes.push(BoxNode { bounds: items[0].0, content: NodeContent::Item(items[0].1), next: index as u32 + 1 });
        if items.len() > 1 {
            let middle = items.len() / 2;
            if items.len() > 2 {
                // A sample of the centres tells the longer side well enough.
                let sample = items.iter().step_by(1 + items.len() / 16).map(|item| item.0.centre());
                let spread = Bounds::around(sample).size();
                let axis = if spread.x >= spread.y { Point::new(1.0, 0.0) } else { Point::new(0.0, 1.0) };
                let key = |item: &(Bounds, u32)| (item.0.min + item.0.max).dot(axis);
                items.select_nth_unstable_by(middle, |one, other| key(one).total_cmp(&key(other)));
            }
            let low = self.add(&mut items[..middle]);
            let content = NodeContent::Branch { second: self.nodes.len() as u32 };
            let high = self.add(&mut items[middle..]);
            self.nodes[index] =
                BoxNode { bounds: low.including(high.min).including(high.max), content, next: self.nodes.len() as u32 };
        }
        self.nodes[index].bounds
    }

    pub fn bounds(&self) -> Bounds {
        self.nodes.first().map_or(Bounds::EMPTY, |root| root.bounds)
    }

    /// Visits the items whose boxes meet `window`.
    pub fn any_in(&self, window: Bounds, mut visit: impl FnMut(usize) -> bool) -> bool {
        self.any_where(|bounds| bounds.meets(window), &mut visit)
    }

    /// Visits the items whose boxes pass `test`, which a box must pass whenever one within it does.
    pub fn any_where(&self, test: impl Fn(Bounds) -> bool, mut visit: impl FnMut(usize) -> bool) -> bool {
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            if !test(node.bounds) {
                index = node.next as usize;
            } else if matches!(node.content, NodeContent::Item(item) if visit(item as usize)) {
                return true;
            } else {
                index += 1;
            }
        }
        false
    }

    /// Visits once each pair of its own items whose boxes come within `reach`, the lower item first.
    pub fn any_own_pair(&self, reach: f64, mut visit: impl FnMut(usize, usize) -> bool) -> bool {
        let mut ordered = |one: usize, other: usize| visit(one.min(other), one.max(other));
        let mut join = TreeJoin {
            ours: self,
            theirs: self,
            to_our_frame: |bounds: Bounds| bounds.grown(reach),
            visit: &mut ordered,
        };
        self.nodes.iter().enumerate().any(|(index, node)| match node.content {
            NodeContent::Item(_) => false,
            NodeContent::Branch { second } => join.enter(index + 1, second as usize),
        })
    }

    /// Visits the pairs of an own item and one of `other`, moved by `motion`, whose boxes come within `reach`.
    pub fn any_pair(
        &self,
        other: &Self,
        motion: &Transform,
        reach: f64,
        mut visit: impl FnMut(usize, usize) -> bool,
    ) -> bool {
        let (cosine, sine) = (motion.direction.x.abs(), motion.direction.y.abs());
        let to_our_frame = |bounds: Bounds| {
            let (centre, half) = (motion.apply(bounds.centre()), bounds.size() * 0.5);
            let half = Point::new(cosine * half.x + sine * half.y + reach, sine * half.x + cosine * half.y + reach);
            Bounds { min: centre - half, max: centre + half }
        };
        !self.nodes.is_empty()
            && !other.nodes.is_empty()
            && TreeJoin { ours: self, theirs: other, to_our_frame, visit: &mut visit }.enter(0, 0)
    }

    /// The largest `measure` of any item, where an item's measure is how far it reaches along `direction`.
    pub fn farthest(&self, direction: Point, measure: impl Fn(usize) -> f64) -> f64 {
        let mut best = f64::NEG_INFINITY;
        if !self.nodes.is_empty() {
            self.search_farthest(0, direction, &measure, &mut best);
        }
        best
    }

    fn search_farthest(&self, index: usize, direction: Point, measure: &impl Fn(usize) -> f64, best: &mut f64) {
        match self.nodes[index].content {
            NodeContent::Item(item) => *best = best.max(measure(item as usize)),
            NodeContent::Branch { second } => {
                let mut children = [index + 1, second as usize].map(|child| {
                    let Bounds { min, max } = self.nodes[child].bounds;
                    let along_x = (min.x * direction.x).max(max.x * direction.x);
                    (child, along_x + (min.y * direction.y).max(max.y * direction.y))
                });
                if children[0].1 < children[1].1 {
                    children.swap(0, 1);
                }
                for (child, limit) in children {
                    if limit > *best {
                        self.search_farthest(child, direction, measure, best);
                    }
                }
            }
        }
    }
}

/// A spatial join, by descending two trees at once. `to_our_frame` takes a box of the second into the frame of the
/// first.
struct TreeJoin<'a, ToOurFrame, Visitor> {
    ours: &'a BoxTree,
    theirs: &'a BoxTree,
    to_our_frame: ToOurFrame,
    visit: &'a mut Visitor,
}

impl<ToOurFrame: Fn(Bounds) -> Bounds, Visitor: FnMut(usize, usize) -> bool> TreeJoin<'_, ToOurFrame, Visitor> {
    fn enter(&mut self, ours: usize, theirs: usize) -> bool {
        self.descend(ours, theirs, &(self.to_our_frame)(self.theirs.nodes[theirs].bounds))
    }

    fn descend(&mut self, ours: usize, theirs: usize, their_bounds: &Bounds) -> bool {
        let node = self.ours.nodes[ours];
        if !node.bounds.meets(*their_bounds) {
            return false;
        }
        let half_perimeter = |bounds: &Bounds| bounds.size().x + bounds.size().y;
        match (node.content, self.theirs.nodes[theirs].content) {
            (NodeContent::Item(one), NodeContent::Item(other)) => (self.visit)(one as usize, other as usize),
            (NodeContent::Branch { second }, other)
                if matches!(other, NodeContent::Item(_))
                    || half_perimeter(&node.bounds) > half_perimeter(their_bounds) =>
            {
                self.descend(ours + 1, theirs, their_bounds) || self.descend(second as usize, theirs, their_bounds)
            }
            (_, NodeContent::Branch { second }) => self.enter(ours, theirs + 1) || self.enter(ours, second as usize),
            (NodeContent::Branch { .. }, NodeContent::Item(_)) => unreachable!("the guard above takes this case"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_count_of_pairs_is_never_too_high_and_exact_in_a_row() {
        for (count, rise) in (0..40).flat_map(|count| [0.0, 1.0, 2.7].map(|rise| (count, rise))) {
            let at = |number: u32| Point::new(f64::from(number * 7 % 23), f64::from(number * 5 % 11) * rise);
            let boxes: Vec<Bounds> = (0..count).map(|number| Bounds::around([at(number)]).grown(3.0)).collect();
            let meeting =
                |(index, one): (usize, &Bounds)| boxes[..index].iter().filter(|other| one.meets(**other)).count();
            let (all, least) =
                (boxes.iter().enumerate().map(meeting).sum::<usize>() as u64, least_meeting_pairs(&boxes));
            assert!(least <= all && (rise > 0.0 || least == all), "{count}, {rise}: {least} of {all}");
        }
    }
}
