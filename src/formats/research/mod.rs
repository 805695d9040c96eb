//! The formats in which researchers publish their instances.

mod common;
pub mod esicup_table;
pub mod esicup_xml;
pub mod jagua;
mod jagua_write;
pub mod terashima;
mod tokens;

pub use jagua_write::{JaguaDialect, write_jagua};
