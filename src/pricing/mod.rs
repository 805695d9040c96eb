//! What a nest costs, and the documents of an order. `docs/prices.md` describes them.

mod catalogue;
mod compare;
mod consolidate;
mod itemise;
mod measure;
mod money;
mod order;
mod prices;
mod quote;

pub use catalogue::{Catalogue, Grain, Material, Roll, Sheets};
pub use compare::differences;
pub use consolidate::{consolidate, mergeable_layouts};
pub use itemise::itemise;
pub use money::Decimal;
pub use order::{Order, OrderFault, OrderFaultKind, OrderFile, Verdict};
pub use prices::{Charge, Discount, Prices, Rates};
pub use quote::{Line, LineKind, NoQuote, Quote, QuoteOutcome, UnplacedKind, UnplacedPart};
