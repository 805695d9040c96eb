//! Finds the preset that an argument means, and lists presets.

use std::path::{Path, PathBuf};

use clap::Args;
use nestling::{Error, Preset};

use crate::files::{self, OutputTarget};
use crate::shop_file;
use crate::terminal::printable;

#[derive(Debug, Args)]
pub struct PresetArguments {
    /// A preset's name, or its file [default: list the names]
    #[arg(value_name = "NAME|FILE")]
    preset: Option<PathBuf>,
    /// Look among this shop's presets first
    #[arg(long, value_name = "FILE")]
    shop: Option<PathBuf>,
}

fn own_presets(shop: Option<&Path>) -> Result<Vec<Preset>, Error> {
    Ok(shop.map(shop_file::read).transpose()?.map(|shop| shop.presets).unwrap_or_default())
}

/// A name comes before a file, so that what lies in the folder changes no command's meaning.
pub fn find(argument: &Path, shop: Option<&Path>) -> Result<Preset, Error> {
    let is_path = files::may_be_path(argument);
    match Preset::named(&argument.to_string_lossy(), &own_presets(shop)?) {
        Err(_) if is_path => nestling::read_preset(&files::read(argument)?),
        named => named,
    }
}

pub fn show(PresetArguments { preset, shop }: &PresetArguments) -> Result<(), Error> {
    let text = match preset {
        Some(argument) => nestling::write_preset_json(&find(argument, shop.as_deref())?),
        None => {
            let (own, mut built_in) = (own_presets(shop.as_deref())?, Preset::built_in());
            built_in.retain(|preset| !own.iter().any(|one| one.is_named(&preset.name)));
            own.iter().chain(&built_in).map(|preset| printable(&preset.name) + "\n").collect()
        }
    };
    OutputTarget::Standard.write(&text)
}
