//! Decides what is done with each layer and colour.

use super::{DrawingSettings, Pen, Role};
use crate::model::Style;

/// Why a pen has its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// By the user or by the format.
    Told,
    Hidden,
    /// By a word in its layer's name.
    Named,
    /// By a word that may as well be the name of a part.
    Hinted,
    Dashed,
    Default,
}

#[derive(Clone, Debug)]
pub struct Treatment {
    pub style: Style,
    pub role: Role,
    pub basis: Basis,
}

/// The first row with a word of the layer's name decides. A word that ends in `*` may go on.
const WORDS: &[(Role, Basis, &str)] = &[
    (Role::Engrave, Basis::Named, "engrav* gravur* gravier* grabado* etch* scor* scrib* raster* kiss* crease*"),
    (Role::Ignore, Basis::Named, "defpoints nocut noprint ignore"),
    (
        Role::Engrave,
        Basis::Named,
        "bend bends bending bendline* foldline* biege* sew sewline* stitch* grain grainline*",
    ),
    (Role::Cut, Basis::Named, "cut cuts cutting cutline* cutout* outline* contour* hole holes slit* schnitt* schneid*"),
    (
        Role::Ignore,
        Basis::Named,
        "dim dims dimension* bemassung* bemaßung* construction hilfslinie* annotation* viewport*",
    ),
    (Role::Ignore, Basis::Named, "centerline* centreline* centermark* centremark* titleblock guides guidelines"),
    (Role::Engrave, Basis::Hinted, "mark marks marking* markierung* fold folds text texts labels beschriftung* hatch*"),
    (Role::Ignore, Basis::Hinted, "notes title reference"),
];

/// Pairs of words that mean something else than either does alone.
const PHRASES: &[(Role, Basis, &str)] =
    &[(Role::Ignore, Basis::Named, "nocut notcut dontcut centerline centreline centermark centremark")];

/// Whole names, apart from a number.
const NAMES: &[(Role, Basis, &str)] = &[
    (Role::Stock, Basis::Named, "stock offcut offcuts remnant remnants"),
    (Role::Stock, Basis::Hinted, "sheet sheets"),
];

pub fn treatment(pen: &Pen, settings: &DrawingSettings) -> Treatment {
    let told = |key: &str| {
        let loosely = || settings.roles.iter().find(|(name, _)| is_same_name(name, key)).map(|(_, role)| role);
        settings.roles.get(key).or_else(loosely).copied()
    };
    let by_layer = pen.style.layer.as_deref().and_then(told);
    let by_colour = pen.style.colour.and_then(|colour| told(&colour.to_string()));
    let (role, basis) = if pen.hidden && by_layer.is_none() {
        (Role::Ignore, Basis::Hidden)
    } else if let Some(role) = by_colour.or(by_layer).or(pen.role) {
        (role, Basis::Told)
    } else {
        match pen.style.layer.as_deref().and_then(by_name) {
            Some((Role::Cut, _)) | None if pen.dashed => (Role::Engrave, Basis::Dashed),
            named => named.unwrap_or((Role::Cut, Basis::Default)),
        }
    };
    Treatment { style: pen.style.clone(), role, basis }
}

/// Layers are told apart regardless of case, as in CAD programs.
pub fn is_same_name(one: &str, other: &str) -> bool {
    one.chars().flat_map(char::to_lowercase).eq(other.chars().flat_map(char::to_lowercase))
}

fn by_name(layer: &str) -> Option<(Role, Basis)> {
    let layer = layer.to_lowercase();
    let words: Vec<&str> =
        layer.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let joined = words.concat();
    let find = |rows: &[(Role, Basis, &str)], fits: &dyn Fn(&str) -> bool| {
        rows.iter().find(|row| row.2.split(' ').any(fits)).map(|row| (row.0, row.1))
    };
    let has_word = |known: &str| {
        words.iter().any(|word| known.strip_suffix('*').map_or(*word == known, |stem| word.starts_with(stem)))
    };
    find(NAMES, &|name| joined == name)
        .or_else(|| find(PHRASES, &|phrase| joined.contains(phrase)))
        .or_else(|| find(WORDS, &has_word))
}

/// How a message names a style.
pub fn describe(style: &Style) -> String {
    match (style.layer.as_deref().map(crate::formats::text::quoted), style.colour) {
        (Some(layer), Some(colour)) => format!("layer {layer} in {colour}"),
        (Some(layer), None) => format!("layer {layer}"),
        (None, Some(colour)) => format!("colour {colour}"),
        (None, None) => "no layer".into(),
    }
}
