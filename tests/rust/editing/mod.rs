//! What the workbench and the classroom ask of the core.

mod dragging;
mod files;

mod meeting;
mod steps;
