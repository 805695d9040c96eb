//! Layouts of rectangular parts on plain rectangular stock, as blocks of equal parts with their edges in line.
//!
//! | Step | File |
//! | --- | --- |
//! | Parts and stock become plain rectangles, each larger by the gap | `boxes.rs` |
//! | Blocks of mixed parts fill a sheet greedily | `maximal_spaces.rs` |
//! | One part fills a sheet in up to five blocks, recursively | `pallet.rs` |
//! | A layout from another search is pushed against two edges | `justification.rs` |

mod boxes;
mod justification;
mod maximal_spaces;
mod pallet;

pub use boxes::{Block, Boxes, Item};
pub use justification::justify;
pub use maximal_spaces::{BlockFilling, GreedyRule};
pub use pallet::load_pallet;
