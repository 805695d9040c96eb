//! The list of methods, from which every entry learns their names and settings.

use super::raster::{hole_first, tabu};
use super::{auto, circles, containment, dotted_board, one_pass, slice_mip, tighten};
use crate::model::Error;
use crate::search::{Method, Options};

/// Every method with its settings, the default one first.
///
/// ```
/// let one_pass = nestling::methods().iter().find(|method| method.name == "one-pass").unwrap();
/// assert!(one_pass.settings.iter().any(|setting| setting.key == "fit"));
/// ```
pub fn methods() -> &'static [Method] {
    &[
        auto::METHOD,
        one_pass::METHOD,
        tabu::METHOD,
        hole_first::METHOD,
        dotted_board::METHOD,
        slice_mip::METHOD,
        containment::METHOD,
        circles::METHOD,
    ]
}

/// The method that the options name. `tighten` is not listed, since it makes no layout of its own.
pub fn chosen(options: &Options) -> Result<&'static Method, Error> {
    methods().iter().chain([&tighten::METHOD]).find(|method| method.name == options.method).ok_or_else(|| {
        let names = methods().iter().map(|method| method.name).collect::<Vec<_>>().join(", ");
        Error::new(format!("there is no method {:?}.", options.method), format!("Choose one of: {names}.")).at("method")
    })
}
