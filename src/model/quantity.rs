//! How many there are of a part or a stock.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Count(u32),
    Unlimited,
}

impl Quantity {
    /// Whether there are at least `count`.
    pub(crate) fn covers(self, count: u64) -> bool {
        match self {
            Self::Count(limit) => count <= u64::from(limit),
            Self::Unlimited => true,
        }
    }
}
