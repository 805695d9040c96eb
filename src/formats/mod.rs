//! Readers and writers, one for each format.

mod detect;
pub mod dxf;
pub mod export;
pub mod json;
mod large_numbers;
pub mod nestlib;
pub mod research;
pub mod svg;
pub mod text;
mod xml;

#[cfg(all(target_arch = "wasm32", feature = "wasm-engine"))]
pub use detect::{Content, open};
pub use detect::{Reading, read_job};
