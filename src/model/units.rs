//! The units that a job may be in.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    #[default]
    Millimetres,
    Centimetres,
    Metres,
    Inches,
}

impl Units {
    pub(crate) const ALL: [Self; 4] = [Self::Millimetres, Self::Centimetres, Self::Metres, Self::Inches];

    /// How many millimetres one unit is.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Millimetres => 1.0,
            Self::Centimetres => 10.0,
            Self::Metres => 1000.0,
            Self::Inches => 25.4,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Millimetres => "mm",
            Self::Centimetres => "cm",
            Self::Metres => "m",
            Self::Inches => "in",
        }
    }

    /// A length in these units, in `other` ones. A round number stays round: 48 in come back from mm as 48.
    pub fn convert(self, length: f64, other: Self) -> f64 {
        if self == other {
            return length;
        }
        let converted = length * self.millimetres() / other.millimetres();
        let rounded: f64 = format!("{converted:.11e}").parse().unwrap_or(converted);
        if (rounded - converted).abs() <= 4.0 * f64::EPSILON * converted.abs() { rounded } else { converted }
    }
}
