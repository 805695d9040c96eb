//! From files and settings to one job.

pub mod merge;
pub mod settings;
