//! The order in which the parts of a layout are cut.

use crate::geometry::{Bounds, BoxTree};
use crate::model::{Part, Placement};

/// Along the sheet's length, except that whatever lies in a part's holes comes before that part, which frees it.
pub fn cutting_order(placed: &[(&Part, &Placement)]) -> Vec<usize> {
    let bounds: Vec<_> = placed.iter().map(|(part, at)| part.outline.transformed(&at.transform()).bounds()).collect();
    let areas: Vec<_> = placed.iter().map(|(part, _)| part.outline.area()).collect();
    let tree = BoxTree::new(bounds.iter().map(|bounds| Bounds::around([bounds.centre()])));
    // A depth-first search. The flag says that the parts in the holes lie above on the stack.
    let mut stack: Vec<_> = (0..placed.len()).map(|index| (index, false)).collect();
    stack.sort_by(|&(one, _), &(other, _)| {
        let (one, other) = (bounds[one].min, bounds[other].min);
        other.x.total_cmp(&one.x).then(other.y.total_cmp(&one.y))
    });
    let (mut order, mut is_cut) = (Vec::new(), vec![false; placed.len()]);
    while let Some((index, is_expanded)) = stack.pop() {
        if is_cut[index] {
            continue;
        }
        if is_expanded {
            is_cut[index] = true;
            order.push(index);
            continue;
        }
        stack.push((index, true));
        // Boxes may take a neighbour for an inner part, which does no harm. That is smaller, so there is no cycle.
        let (part, placement) = placed[index];
        for hole in &part.holes {
            tree.any_in(hole.transformed(&placement.transform()).bounds(), |inner| {
                if !is_cut[inner] && areas[inner] < areas[index] {
                    stack.push((inner, false));
                }
                false
            });
        }
    }
    order
}
