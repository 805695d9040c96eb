//! Finds the machine that an argument means, and words machines.

use std::path::Path;

use nestling::{Dialect, Error, Machine};

use crate::{files, shop_file};

/// A name in the shop comes before a file, so that what lies in the folder changes no command's meaning.
pub fn find(argument: &Path, shop: Option<&Path>) -> Result<Machine, Error> {
    let is_path = files::may_be_path(argument);
    match shop.map(shop_file::read).transpose()?.map(|shop| shop.machine(&argument.to_string_lossy()).cloned()) {
        Some(named) if named.is_ok() || !is_path => named,
        _ if is_path => nestling::read_machine(&files::read(argument)?),
        _ => {
            let error = Error::new("there is no such file.", "Give a machine's file, or its name with --shop.");
            Err(error.in_file(argument.display().to_string()))
        }
    }
}

/// It is named by `name`, or else by itself, or else by its file.
pub fn read_named(path: &Path, name: Option<String>) -> Result<Box<Machine>, Error> {
    let mut machine = nestling::read_machine(&files::read(path)?)?;
    machine.name = name.or(machine.name.take()).or(path.file_stem().map(|stem| stem.display().to_string()));
    Ok(Box::new(machine))
}

pub fn line(machine: &Machine) -> String {
    let kind = match machine.dialect {
        Dialect::Grbl => "GRBL laser",
        Dialect::Plasmac => "QtPlasmaC table",
        _ => "router",
    };
    let Machine { name, kerf, feed, .. } = machine;
    format!("machine {}: {kind}, kerf {kerf} mm, {feed} mm a minute", name.as_deref().unwrap_or_default())
}
