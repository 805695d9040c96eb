//! The widget's build has this in place of `mod.rs`. The linker drops whatever these exports do not reach.

mod bridge;
mod listener;
mod order;

use bridge::{File, input_file, refusal, to_js};

use crate::formats::Formats;

const FORMATS: Formats = Formats::DRAWINGS;
