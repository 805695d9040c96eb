//! What reading files gives.

use serde::Serialize;

use crate::drawing::DrawingSummary;
use crate::model::{Error, Job, Notice};

/// A job, with what was guessed or left out in reading it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    pub job: Job,
    pub notices: Vec<Notice>,
    /// One for each file that is a drawing.
    pub drawings: Vec<DrawingSummary>,
    /// Why each file that is missing from the job was refused. If all are, reading fails instead.
    pub refused: Vec<Error>,
    /// For each part of the job, the name of the file that it came from.
    pub part_files: Vec<String>,
}

impl Reading {
    pub(crate) fn new(job: Job, notices: Vec<Notice>) -> Self {
        Self { job, notices, drawings: Vec::new(), refused: Vec::new(), part_files: Vec::new() }
    }
}
