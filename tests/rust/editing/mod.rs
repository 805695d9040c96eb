//! What the workbench and the classroom ask of the core.

mod files;
mod hand;
mod meeting;
mod steps;
