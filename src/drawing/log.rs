//! Collects a drawing's notices, so that a thousand of one kind do not bury the others.

use std::collections::BTreeMap;

use crate::geometry::Point;
use crate::model::{Error, Notice, NoticeKind, figure};

const MOST_OF_A_KIND: u32 = 10;

/// What is reported once, with a count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tally {
    Absurd,
    Speck,
    Doubled,
    Gap,
    SharedEdge,
    ClosedByFill,
    Covered,
    OpenEngraved,
    ClosedEngraved,
    Clipped,
    StrayMark,
    Text,
    StrayText,
    Turned,
}

impl Tally {
    fn kind(self) -> NoticeKind {
        match self {
            Self::Speck | Self::Doubled | Self::Gap | Self::SharedEdge | Self::Turned => NoticeKind::Tidied,
            Self::Absurd | Self::Covered | Self::Clipped | Self::StrayMark => NoticeKind::LeftOut,
            Self::ClosedByFill => NoticeKind::Repaired,
            Self::OpenEngraved | Self::ClosedEngraved => NoticeKind::LayerEngraved,
            Self::Text | Self::StrayText => NoticeKind::Text,
        }
    }

    fn text(self) -> &'static str {
        match self {
            Self::Absurd => {
                "a line has a coordinate past the limit of 500 km, or one that is no number, and is left out."
            }
            Self::Speck => "a line has next to no length, and is left out.",
            Self::Doubled => "a line lies on another, and counts once.",
            Self::Gap => "ends that lie apart, within the join tolerance, are joined.",
            Self::SharedEdge => "a line is the edge of two shapes. Each gets its own; common-line cutting is not done.",
            Self::ClosedByFill => "a filled path is open, and is closed by a straight line, as its fill is.",
            Self::Covered => {
                "a line is filled on both sides by the non-zero rule, so it bounds no hole and is left out."
            }
            Self::OpenEngraved => {
                "an open line on a part differs from its outline in layer or colour, and is engraved. \
                 Give it the role cut to cut it."
            }
            Self::ClosedEngraved => {
                "a closed shape on a part is only filled, or has the colour of open marks, and is engraved. \
                 Give its colour the role cut to make it a hole."
            }
            Self::Clipped => "a mark runs off its part, and is kept only where it lies on it.",
            Self::StrayMark => "a mark lies on no part, and is left out.",
            Self::Text => "text is not outlines; it stays with its part as text. Convert it to paths to cut it.",
            Self::StrayText => {
                "text is not outlines and lies on no part, so it is left out. Convert it to paths to cut it."
            }
            Self::Turned => "a turned copy of a part is counted with it.",
        }
    }
}

/// What is reported each time, up to a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Open,
    Unusable,
    Slit,
    Overlap,
    Repair,
    Frame,
}

impl Topic {
    fn kind(self) -> NoticeKind {
        match self {
            Self::Open => NoticeKind::OpenOutline,
            Self::Unusable => NoticeKind::PartLeftOut,
            Self::Slit => NoticeKind::Slit,
            Self::Overlap => NoticeKind::Overlap,
            Self::Repair => NoticeKind::Repaired,
            Self::Frame => NoticeKind::Frame,
        }
    }
}

#[derive(Debug, Default)]
pub struct Log {
    counts_bytes: bool,
    notices: Vec<(Topic, Notice)>,
    topics: BTreeMap<Topic, u32>,
    tallies: BTreeMap<Tally, (u32, u32, Option<Point>)>,
}

impl Log {
    pub fn new(counts_bytes: bool) -> Self {
        Self { counts_bytes, ..Self::default() }
    }

    pub fn place(&self, line: u32) -> String {
        format!("{} {line}", if self.counts_bytes { "byte" } else { "line" })
    }

    pub fn count(&mut self, tally: Tally, line: u32, point: impl Into<Option<Point>>) {
        self.tallies.entry(tally).or_insert((0, line, point.into())).0 += 1;
    }

    pub fn has(&self, tally: Tally) -> bool {
        self.tallies.contains_key(&tally)
    }

    pub fn say(&mut self, topic: Topic, line: u32, point: Point, message: impl FnOnce() -> String) {
        let count = self.topics.entry(topic).or_default();
        *count += 1;
        if *count <= MOST_OF_A_KIND {
            self.notices.push((topic, Notice::new(message()).at(self.place(line)).near(point)));
        }
    }

    /// The first notice that explains a lost part, as the reason to refuse a drawing that has no other.
    pub fn refusal(&self) -> Option<Error> {
        let losses = self.notices.iter().filter(|(topic, _)| *topic <= Topic::Unusable);
        let (_, notice) = losses.min_by_key(|(topic, _)| *topic)?;
        let (cause, remedy) = notice.message.rsplit_once(". ")?;
        Some(Error { place: notice.place.clone(), ..Error::new(format!("there is no usable part: {cause}."), remedy) })
    }

    /// The gravest first.
    pub fn into_notices(mut self) -> Vec<Notice> {
        for (topic, count) in self.topics.iter().filter(|(_, count)| **count > MOST_OF_A_KIND) {
            self.notices.push((*topic, Notice::new(format!("and {} more of that kind.", count - MOST_OF_A_KIND))));
        }
        self.notices.sort_by_key(|(topic, _)| *topic);
        let tallies = self.tallies.iter().map(|(tally, &(count, line, point))| {
            let message = if count == 1 { tally.text().into() } else { format!("{count} times: {}", tally.text()) };
            let notice = Notice::new(message).at(self.place(line)).of_kind(tally.kind());
            point.into_iter().fold(notice, Notice::near)
        });
        let tallies: Vec<_> = tallies.collect();
        self.notices.into_iter().map(|(topic, notice)| notice.of_kind(topic.kind())).chain(tallies).collect()
    }
}

/// A length for a message, to a thousandth of a millimetre.
pub fn rounded(millimetres: f64) -> String {
    figure((millimetres * 1000.0).round() / 1000.0)
}

pub fn spot(point: Point) -> String {
    format!("({}, {})", rounded(point.x), rounded(point.y))
}

pub fn too_tangled(limit: usize, what: &str) -> Error {
    let remedy = "Remove hatching and stacked copies, or give their layer the role ignore.";
    crate::model::limits::past(limit, what, remedy)
}
