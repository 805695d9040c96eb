//! What a method asks of its settings and of the job, with the refusals that follow.

use serde::Serialize;

use super::Options;
use super::run::Run;
use crate::model::{Error, Job, Rotations, StockShape};

/// A way to nest, as [`methods`](super::methods) lists it.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Method {
    /// The value for [`Options::method`].
    pub name: &'static str,
    /// One sentence on what it does.
    pub summary: &'static str,
    pub settings: &'static [Setting],
    #[serde(skip)]
    pub(super) nest: fn(&mut Run) -> Result<(), Error>,
}

/// One key that a method takes in [`Options::settings`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Setting {
    pub key: &'static str,
    /// One sentence on what it changes, which also says what its absence means if there is no `default`.
    pub summary: &'static str,
    pub values: SettingValues,
    /// The text that stands for it when it is absent, if any does.
    pub default: Option<&'static str>,
}

/// What a setting may be. In JSON, `kind` tells the variants apart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum SettingValues {
    /// One of these words.
    Choice { choices: &'static [&'static str] },
    /// From `least` to `most`, both included.
    Number { least: f64, most: f64, whole: bool },
    /// `true` or `false`.
    Boolean,
}

impl SettingValues {
    /// The value as a number: a choice gives its index, a boolean 0 or 1.
    fn parse(self, text: &str) -> Option<f64> {
        let index = |words: &[&str]| words.iter().position(|word| word.eq_ignore_ascii_case(text)).map(|at| at as f64);
        match self {
            Self::Choice { choices } => index(choices),
            Self::Boolean => index(&["false", "true"]),
            Self::Number { least, most, whole } => text
                .parse()
                .ok()
                .filter(|value: &f64| (least..=most).contains(value) && !(whole && value.fract() != 0.0)),
        }
    }
}

/// Such as `one of bl, ml, mu`.
impl std::fmt::Display for SettingValues {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Choice { choices } => write!(formatter, "one of {}", choices.join(", ")),
            Self::Number { least, most, whole: true } => write!(formatter, "a whole number from {least} to {most}"),
            Self::Number { least, most, whole: false } => write!(formatter, "a number from {least} to {most}"),
            Self::Boolean => write!(formatter, "true or false"),
        }
    }
}

impl Setting {
    /// The number that was given, or else the default; absent if there is neither.
    pub(super) fn number(&self, options: &Options) -> Result<Option<f64>, Error> {
        let Some(text) = options.settings.get(self.key).map(String::as_str).or(self.default) else { return Ok(None) };
        let refusal = || {
            let cause = format!("{text:?} is not a value of the setting {} of {}.", self.key, options.method);
            Error::new(cause, format!("Give {}.", self.values)).at(format!("settings.{}", self.key))
        };
        self.values.parse(text.trim()).map(Some).ok_or_else(refusal)
    }

    pub(super) fn is_on(&self, options: &Options) -> Result<bool, Error> {
        Ok(self.number(options)? == Some(1.0))
    }

    /// The index among its choices of the one that was given, or else of the default.
    pub(super) fn choice(&self, options: &Options) -> Result<Option<usize>, Error> {
        Ok(self.number(options)?.map(|index| index as usize))
    }
}

impl Method {
    /// Refuses any setting that the method does not have, and any value that a setting does not take.
    pub(super) fn check_settings(&self, options: &Options) -> Result<(), Error> {
        options.allow_settings(&self.settings.iter().map(|setting| setting.key).collect::<Vec<_>>())?;
        self.settings.iter().try_for_each(|setting| setting.number(options).map(drop))
    }
}

impl Options {
    /// Refuses any setting that is not among `known`.
    pub(super) fn allow_settings(&self, known: &[&str]) -> Result<(), Error> {
        let Some(key) = self.settings.keys().find(|key| !known.contains(&key.as_str())) else { return Ok(()) };
        let remedy = match known {
            [] => "Leave it out: this method needs none.".to_owned(),
            _ => format!("Its settings are: {}.", known.join(", ")),
        };
        Err(Error::new(format!("the method {} has no setting {key:?}.", self.method), remedy).at("settings"))
    }
}

/// Refuses a job with free rotation, stock that is neither a roll nor a rectangle, zones or pins.
pub(super) fn require_plain(job: &Job, method: &str) -> Result<(), Error> {
    let refuse = |place: String, what: String, remedy: &str| {
        let remedy = format!("Use the method auto, which can, or {remedy}.");
        Err(Error::new(format!("the method {method} cannot take {what}."), remedy).at(place))
    };
    if let Some(number) = job.parts.iter().position(|part| part.rotations == Rotations::Free) {
        let what = format!("the free rotation of part {:?}", job.parts[number].id);
        return refuse(format!("parts[{number}].rotations"), what, "list the angles");
    }
    for (number, stock) in job.stock.iter().enumerate() {
        if matches!(stock.shape, StockShape::Outline { .. }) {
            let what = format!("the outline of stock {:?}", stock.id);
            return refuse(format!("stock[{number}].outline"), what, "give a roll or a rectangular sheet");
        }
        if !stock.zones.is_empty() {
            return refuse(
                format!("stock[{number}].zones"),
                format!("the zones of stock {:?}", stock.id),
                "remove them",
            );
        }
    }
    if job.pinned.is_empty() { Ok(()) } else { refuse("pinned".into(), "pinned parts".into(), "unpin them") }
}
