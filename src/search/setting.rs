//! A method's settings, and the refusal of a value that one does not take.

use serde::Serialize;

use super::Options;
use crate::model::Error;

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
    pub(crate) fn number(&self, options: &Options) -> Result<Option<f64>, Error> {
        let Some(text) = options.settings.get(self.key).map(String::as_str).or(self.default) else { return Ok(None) };
        let refusal = || {
            let cause = format!("{text:?} is not a value of the setting {} of {}.", self.key, options.method);
            Error::new(cause, format!("Give {}.", self.values)).at(format!("settings.{}", self.key))
        };
        self.values.parse(text.trim()).map(Some).ok_or_else(refusal)
    }

    pub(crate) fn is_on(&self, options: &Options) -> Result<bool, Error> {
        Ok(self.number(options)? == Some(1.0))
    }

    /// The index among its choices of the one that was given, or else of the default.
    pub(crate) fn choice(&self, options: &Options) -> Result<Option<usize>, Error> {
        Ok(self.number(options)?.map(|index| index as usize))
    }
}
