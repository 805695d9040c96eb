//! Stable sorting that takes little room in the widget's wasm.
//!
//! The standard library compiles a sort of some 6 KB for each comparison, and another for each kind of tree that is
//! collected. Code that the widget reaches sorts through these traits. Every stable sort gives the same order.

use std::cmp::Ordering;

/// Whether this is the widget's build, which is made for size and only quotes orders of drawings.
pub const IS_SLIM: bool = cfg!(all(target_arch = "wasm32", not(feature = "wasm-engine")));

pub trait Reorder<Item> {
    /// As `sort_by`.
    fn order_by(&mut self, compare: impl FnMut(&Item, &Item) -> Ordering);

    /// As `sort_by_key`.
    fn order_by_key<Key: Ord>(&mut self, mut key: impl FnMut(&Item) -> Key) {
        self.order_by(|first, second| key(first).cmp(&key(second)));
    }
}

impl<Item> Reorder<Item> for [Item] {
    fn order_by(&mut self, compare: impl FnMut(&Item, &Item) -> Ordering) {
        if IS_SLIM { sort_by_swaps(self, compare) } else { self.sort_by(compare) }
    }
}

fn sort_by_swaps<Item>(items: &mut [Item], mut compare: impl FnMut(&Item, &Item) -> Ordering) {
    let partners = swaps(items.len(), &mut |first, second| compare(&items[first], &items[second]));
    partners.into_iter().enumerate().for_each(|(position, partner)| items.swap(position, partner));
}

/// For each position in turn, the one to swap it with.
#[inline(never)]
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|first, second| compare(*first, *second));
    for position in 0..count {
        // An item that lay at an earlier position has been swapped away from there.
        while sources[position] < position {
            sources[position] = sources[sources[position]];
        }
    }
    sources
}

/// As `collect` into a `BTreeMap` or a `BTreeSet`, without its sort.
pub fn tree_of<Item, Tree: Default + Extend<Item>>(items: impl IntoIterator<Item = Item>) -> Tree {
    let mut tree = Tree::default();
    tree.extend(items);
    tree
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn swaps_sort_as_the_standard_library_does(mut items: Vec<(u8, u32)>) {
            let by_few_keys = |first: &(u8, u32), second: &(u8, u32)| (first.0 % 7).cmp(&(second.0 % 7));
            let mut expected = items.clone();
            expected.sort_by(by_few_keys);
            super::sort_by_swaps(&mut items, by_few_keys);
            prop_assert_eq!(items, expected);
        }
    }
}
