//! The commands of `nestling shop`.

use std::path::Path;
use std::time::SystemTime;

use nestling::{CutOptions, CutRecord, Error, Material, MaterialKey, Offcut, Shop, ShopChange, ShopCommand};
use serde_json::{Map, Value, json};

use crate::commands::{Status, read_job_of, read_solution};
use crate::files::{self, OutputTarget};
use crate::machines;
use crate::shop_arguments::{CutArguments, MaterialArguments, ShopArguments};
use crate::shop_file::{self, LockedShop};
use crate::terminal::{printable, say};

const LISTED_CUTS: usize = 20;

pub fn run(arguments: ShopArguments) -> Result<Status, Error> {
    match arguments {
        ShopArguments::Init { file, currency, catalogue } => init(&file.shop, &currency, catalogue.as_deref()),
        ShopArguments::Show { file, picture } => show(&file.shop, picture.as_deref()),
        ShopArguments::Material(arguments) => {
            change(&arguments.file.shop, |shop| shop.change(&material_commands(shop, &arguments)?))
        }
        ShopArguments::AddOffcut { file, material, size, note } => {
            let mut offcut = Offcut::rectangle(size.length, size.width);
            offcut.note = note;
            change(&file.shop, |shop| shop.change(&[ShopCommand::AddOffcut { material, offcut }]))
        }
        ShopArguments::RemoveOffcut { file, ids } => {
            let commands: Vec<_> = ids.into_iter().map(|offcut| ShopCommand::RemoveOffcut { offcut }).collect();
            change(&file.shop, |shop| shop.change(&commands))
        }
        ShopArguments::Cut(arguments) => return cut(*arguments),
        ShopArguments::Undo { file, cut } => change(&file.shop, |shop| shop.change(&[ShopCommand::UndoCut { cut }])),
        ShopArguments::AddPreset { file, preset } => {
            let preset = Box::new(nestling::read_preset(&files::read(&preset)?)?);
            change(&file.shop, |shop| shop.change(&[ShopCommand::SetPreset { preset }]))
        }
        ShopArguments::RemovePreset { file, name } => {
            change(&file.shop, |shop| shop.change(&[ShopCommand::RemovePreset { name }]))
        }
        ShopArguments::AddMachine { file, machine, name } => {
            let machine = machines::read_named(&machine, name)?;
            change(&file.shop, |shop| shop.change(&[ShopCommand::SetMachine { machine }]))
        }
        ShopArguments::Machine { file, name } => {
            OutputTarget::Standard.write(&nestling::write_machine_json(shop_file::read(&file.shop)?.machine(&name)?))
        }
        ShopArguments::RemoveMachine { file, name } => {
            change(&file.shop, |shop| shop.change(&[ShopCommand::RemoveMachine { name }]))
        }
        ShopArguments::Catalogue { file, out } => {
            let output = OutputTarget::prepare(out.as_deref(), &[&file.shop])?;
            output.write(&nestling::write_catalogue_json(&shop_file::read(&file.shop)?)?)
        }
    }
    .map(|()| Status::Done)
}

fn init(path: &Path, currency: &str, catalogue: Option<&Path>) -> Result<(), Error> {
    let shop = match catalogue {
        Some(path) => Shop::from_catalogue(nestling::read_catalogue(&files::read(path)?)?)?,
        None => Shop::new(currency)?,
    };
    let locked = LockedShop::acquire(path)?;
    if path.exists() {
        let error = Error::new("the file is there already, and is never overwritten.", "Name another, or remove it.");
        return Err(error.in_file(path.display().to_string()));
    }
    locked.write(&shop)
}

/// Reads, changes and writes the shop under one lock.
fn change(path: &Path, work: impl FnOnce(&mut Shop) -> Result<ShopChange, Error>) -> Result<(), Error> {
    // A mistyped path should leave no lock file behind.
    shop_file::read(path)?;
    let locked = LockedShop::acquire(path)?;
    let mut shop = shop_file::read(path)?;
    let change = work(&mut shop).map_err(|error| error.in_file(path.display().to_string()))?;
    if change.is_changed {
        locked.write(&shop)?;
    }
    change.messages.iter().for_each(say);
    Ok(())
}

fn cut(CutArguments { name, again, job: arguments, solution }: CutArguments) -> Result<Status, Error> {
    let Some(path) = &arguments.flags.shop else {
        return Err(Error::new("there is no shop to mark the nest in.", "Give --shop FILE."));
    };
    let solution = read_solution(&solution)?;
    let (job, refusal) = read_job_of(&arguments, Some(&solution))?;
    let first_file = arguments.files.first().and_then(|file| file.file_name()).map(|name| name.display().to_string());
    let mut options = CutOptions::default();
    (options.name, options.time, options.again) = (name.or(job.name.clone()).or(first_file), now(), again);
    change(path, |shop| {
        let mut change = shop.mark_cut(&job, &solution, &options)?;
        change.messages.extend((!change.is_changed).then(|| "If it has been cut once more, add --again.".into()));
        Ok(change)
    })?;
    Ok(refusal.unwrap_or(Status::Done))
}

/// In whole seconds since 1970.
fn now() -> Option<f64> {
    SystemTime::UNIX_EPOCH.elapsed().ok().map(|time| time.as_secs() as f64)
}

fn material_commands(shop: &Shop, arguments: &MaterialArguments) -> Result<Vec<ShopCommand>, Error> {
    let MaterialArguments { id, name, thickness, sheet, count, width, roll_length, gap, margin, price, .. } = arguments;
    let known = shop.catalogue.materials.iter().find(|material| material.id == *id);
    if known.is_none() && sheet.is_none() && width.is_none() {
        let remedy = "To add it, give --sheet, or --width for a roll.";
        return Err(Error::new(format!("the shop has no material with the id {id:?}."), remedy));
    }
    let fields = [
        ("name", json!(name)),
        ("thickness", json!(thickness)),
        ("gap", json!(gap)),
        ("margin", json!(margin)),
        ("roll", json!(width.map(|width| json!({ "width": width })))),
        ("rates", json!(price.map(|price| json!({ "material_per_m2": price })))),
    ];
    let patch: Map<_, _> =
        fields.into_iter().filter(|(_, value)| !value.is_null()).map(|(key, value)| (key.into(), value)).collect();
    let has_size = |length, width| {
        known.is_some_and(|known| known.sheets.iter().any(|one| (one.length, one.width) == (length, width)))
    };
    let counted = sheet.zip(*count);
    let kept = shop.shelf(id).and_then(|shelf| shelf.saw).filter(|_| !arguments.guillotine).unwrap_or_default();
    let saw =
        json!({ "stages": arguments.stages.or(kept.stages), "first_cut": arguments.first_cut.or(kept.first_cut) });
    let is_sawn = arguments.guillotine || arguments.stages.is_some() || arguments.first_cut.is_some();
    let commands = [
        known.is_none().then(|| json!({ "add_material": { "material": { "id": id } } })),
        Some(json!({ "edit_material": { "material": id, "patch": patch } })),
        sheet.filter(|size| !has_size(size.length, size.width)).map(|size| json!({ "add_sheets": { "material": id, "sheets": size } })),
        counted.map(|(size, count)| json!({ "count_sheets": { "material": id, "length": size.length, "width": size.width, "count": count } })),
        roll_length.map(|length| json!({ "measure_roll": { "material": id, "length": length } })),
        arguments.least_offcut.map(|size| json!({ "set_least_offcut": { "material": id, "size": size } })),
        is_sawn.then(|| json!({ "set_saw": { "material": id, "saw": saw } })),
        arguments.no_guillotine.then(|| json!({ "set_saw": { "material": id } })),
    ];
    serde_json::from_value(Value::Array(commands.into_iter().flatten().collect()))
        .map_err(|error| Error::new(format!("{error}."), "Check the flags."))
}

fn show(path: &Path, picture: Option<&Path>) -> Result<(), Error> {
    let shop = shop_file::read(path)?;
    if picture.is_some() {
        OutputTarget::prepare(picture, &[path])?.write(&shop.rack_picture())?;
    }
    let mut lines: Vec<_> = shop.catalogue.materials.iter().flat_map(|one| material_lines(&shop, one)).collect();
    if lines.is_empty() {
        lines.push("No materials yet. Add one with `nestling shop material`.".into());
    }
    lines.extend(shop.machines.iter().map(machines::line));
    lines.extend(shop.presets.iter().map(|preset| format!("preset {}", preset.name)));
    lines.extend(shop.cuts[shop.cuts.len().saturating_sub(LISTED_CUTS)..].iter().map(cut_line));
    let text: String = lines.iter().map(|line| printable(line) + "\n").collect();
    OutputTarget::Standard.write(&text)
}

fn material_lines(shop: &Shop, material: &Material) -> Vec<String> {
    let Material { id, name, thickness, gap, margin, .. } = material;
    let key = MaterialKey::new(Some(name.as_ref().unwrap_or(id)), *thickness);
    let price = shop.catalogue.prices(material).material_per_m2;
    let price = price.map(|price| format!(", {price} {} a square metre", shop.catalogue.currency)).unwrap_or_default();
    let mut lines = vec![format!("{id}: {key}, gap {gap} mm, margin {margin} mm{price}")];
    let shelf = shop.shelf(id).cloned().unwrap_or_default();
    lines.extend(shelf.saw.map(|saw| format!("  {saw}")));
    for sheets in &material.sheets {
        let count = shelf.count_of(sheets.length, sheets.width).map_or("not counted".into(), |count| count.to_string());
        lines.push(format!("  sheets of {} x {} mm: {count}", sheets.length, sheets.width));
    }
    let left = shelf.roll_length.map_or("not measured".into(), |length| format!("{length} mm"));
    lines.extend(material.roll.map(|roll| format!("  roll, {} mm wide: {left}", roll.width)));
    for offcut in &shelf.offcuts {
        let note = offcut.note.as_ref().map(|note| format!(" ({note})")).unwrap_or_default();
        lines.push(format!("  offcut {}: {offcut}{note}", offcut.id));
    }
    lines
}

fn cut_line(cut: &CutRecord) -> String {
    let age = match now().zip(cut.time).map(|(now, then)| ((now - then) / 3600.0) as u64) {
        None => String::new(),
        Some(0..2) => ", within the last 2 hours".into(),
        Some(hours @ 2..48) => format!(", {hours} hours ago"),
        Some(hours) => format!(", {} days ago", hours / 24),
    };
    let left = if cut.added.is_empty() { String::new() } else { format!("; left {}", cut.added.join(", ")) };
    format!("cut {}: {}{age}{left}", cut.number, cut.name)
}
