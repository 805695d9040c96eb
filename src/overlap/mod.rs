//! Measures overlap by penetration depth, and removes it by guided local search.
//!
//! From the bottom up:
//! - [`penetration_map`]: a grid over a no-fit polygon, which gives the minimum translation vector at any point;
//! - [`quantised_map`] and [`cost_accumulator`]: the same depths in four bits, to estimate a [`sample_grid`] at once;
//! - [`cache`]: both kinds of map for each pair of orientations, built on first use;
//! - [`collision_engine`]: pieces in containers, and what one more would collide with;
//! - [`position_search`]: sampling and descent, which find a cheaper position for one piece;
//! - `link_move`: shifts the pieces whose match points are linked, all at once;
//! - `swap_move`: lets two pieces of about one size change places;
//! - [`separator`]: sweeps over the colliding pieces, guided by the collision weights.

pub mod cache;
pub mod collision_engine;
mod collision_tracker;
pub mod cost_accumulator;
mod link_move;
mod neighbour_index;
pub mod no_fit_regions;
mod pair_maps;
pub mod penetration_map;
pub mod position_search;
pub mod quantised_map;
pub mod sample_grid;
pub mod separator;
mod slow_twins;
mod swap_move;
pub mod trace;
