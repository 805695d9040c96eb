//! What a nest aims at.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// All parts on one roll, as short as possible.
    Length,
    /// All parts at the lowest stock cost, then the shortest used length of any one layout.
    Sheets,
    /// The most value on the given stock.
    Value,
}

impl Goal {
    pub(crate) const ALL: [Self; 3] = [Self::Length, Self::Sheets, Self::Value];

    /// The word for it in JSON and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Length => "length",
            Self::Sheets => "sheets",
            Self::Value => "value",
        }
    }
}
