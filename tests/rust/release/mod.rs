//! What release 66b2c49 promised: its Rust interface, its command line and the files that it wrote.
//!
//! `tests/fixtures/release` holds that release's own output, and is never written again.

mod flags;
mod public_api;
mod stored_files;
