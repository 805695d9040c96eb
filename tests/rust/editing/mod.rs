//! What the workbench and the classroom ask of the core.

mod dragging;
mod files;

mod no_fit_regions;
mod steps;
