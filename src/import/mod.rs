//! From files and settings to one job.

mod input;
mod merge;
mod path_data;
mod preview;
mod read;
mod settings;

pub use input::InputFile;
pub use path_data::PathData;
pub use preview::{DrawingPreview, LayerPreview, preview};
pub use read::{read, require_parts};
pub use settings::{FileSettings, JobSettings, SheetSize};
