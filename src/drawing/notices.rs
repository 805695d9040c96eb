//! Collects a drawing's notices, so that a thousand of one kind do not bury the others.

use std::collections::BTreeMap;

use crate::geometry::Point;
use crate::model::{Error, ErrorCode, Notice, NoticeCode, NoticeKind, figure, limits};

const MOST_OF_A_KIND: u32 = 10;

/// What gets one notice with a count, however often it is found. The notices come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    OutOfRange,
    ZeroLength,
    Duplicate,
    GapJoined,
    SharedEdge,
    ClosedByFill,
    CoveredByFill,
    OpenLineEngraved,
    ClosedShapeEngraved,
    MarkClipped,
    StrayMark,
    LiveText,
    StrayText,
    RotatedCopy,
}

impl Finding {
    fn notice(self) -> Notice {
        const CONVERT_TEXT: &str = "Convert it to paths to cut it.";
        match self {
            Self::OutOfRange => NoticeCode::CoordinateOutOfRange
                .notice("a line has a coordinate past the limit of 500 km, or one that is no number, and is left out."),
            Self::ZeroLength => NoticeCode::ZeroLengthLine.notice("a line has next to no length, and is left out."),
            Self::Duplicate => NoticeCode::DuplicateLine.notice("a line lies on another, and counts once."),
            Self::GapJoined => {
                NoticeCode::GapJoined.notice("ends that lie apart, within the join tolerance, are joined.")
            }
            Self::SharedEdge => NoticeCode::SharedEdge
                .notice("a line is the edge of two shapes. Each gets its own; common-line cutting is not done."),
            Self::ClosedByFill => NoticeCode::ClosedByFill
                .notice("a filled path is open, and is closed by a straight line, as its fill is."),
            Self::CoveredByFill => NoticeCode::CoveredByFill
                .notice("a line is filled on both sides by the non-zero rule, so it bounds no hole and is left out."),
            Self::OpenLineEngraved => NoticeCode::OpenLineEngraved
                .notice("an open line on a part differs from its outline in layer or colour, and is engraved.")
                .with_remedy("Give it the role cut to cut it."),
            Self::ClosedShapeEngraved => NoticeCode::ClosedShapeEngraved
                .notice("a closed shape on a part is only filled, or has the colour of open marks, and is engraved.")
                .with_remedy("Give its colour the role cut to make it a hole."),
            Self::MarkClipped => {
                NoticeCode::MarkClipped.notice("a mark runs off its part, and is kept only where it lies on it.")
            }
            Self::StrayMark => NoticeCode::StrayMark.notice("a mark lies on no part, and is left out."),
            Self::LiveText => NoticeCode::LiveText
                .notice("text is not outlines; it stays with its part as text.")
                .with_remedy(CONVERT_TEXT),
            Self::StrayText => NoticeCode::StrayText
                .notice("text is not outlines and lies on no part, so it is left out.")
                .with_remedy(CONVERT_TEXT),
            Self::RotatedCopy => NoticeCode::RotatedCopy.notice("a turned copy of a part is counted with it."),
        }
    }
}

#[derive(Debug, Default)]
pub struct NoticeList {
    counts_bytes: bool,
    /// Each without its remedy, which is beside it.
    reported: Vec<(Notice, Option<String>)>,
    reported_by_kind: BTreeMap<NoticeKind, u32>,
    /// How often each was found, with the line and the point of the first.
    findings: BTreeMap<Finding, (u32, u32, Option<Point>)>,
}

impl NoticeList {
    pub fn new(counts_bytes: bool) -> Self {
        Self { counts_bytes, ..Self::default() }
    }

    pub fn place(&self, line: u32) -> String {
        format!("{} {line}", if self.counts_bytes { "byte" } else { "line" })
    }

    pub fn count(&mut self, finding: Finding, line: u32, point: impl Into<Option<Point>>) {
        self.findings.entry(finding).or_insert((0, line, point.into())).0 += 1;
    }

    pub fn has(&self, finding: Finding) -> bool {
        self.findings.contains_key(&finding)
    }

    /// Adds a notice of its own, unless there are enough of its kind.
    pub fn report(&mut self, code: NoticeCode, line: u32, at: Point, remedy: Option<&str>, cause: impl Fn() -> String) {
        let count = self.reported_by_kind.entry(code.kind()).or_default();
        *count += 1;
        if *count <= MOST_OF_A_KIND {
            self.reported.push((code.notice(cause()).at(self.place(line)).near(at), remedy.map(String::from)));
        }
    }

    /// The gravest notice that explains a lost part, as the reason to refuse a drawing that has no other.
    pub fn refusal(&self) -> Option<Error> {
        let losses = self.reported.iter().filter(|(notice, _)| notice.kind <= NoticeKind::PartLeftOut);
        let (notice, remedy) = losses.min_by_key(|(notice, _)| notice.kind)?;
        let is_open = matches!(notice.code, NoticeCode::OpenOutline | NoticeCode::StrayOpenLine);
        let error = Error::new(format!("there is no usable part: {}", notice.message), remedy.clone()?);
        Some(Error { place: notice.place.clone(), ..error }.with_code(is_open.then_some(ErrorCode::OpenOutline)))
    }

    /// The gravest first.
    pub fn to_notices(&self) -> Vec<Notice> {
        let reported = self.reported.iter().map(|(notice, remedy)| notice.clone().with_remedy(remedy.as_deref()));
        let mut notices: Vec<_> = reported.collect();
        for (&kind, count) in self.reported_by_kind.iter().filter(|(_, count)| **count > MOST_OF_A_KIND) {
            let message = format!("and {} more of that kind.", count - MOST_OF_A_KIND);
            notices.push(Notice { kind, ..NoticeCode::MoreOfKind.notice(message) });
        }
        notices.sort_by_key(|notice| notice.kind);
        for (finding, &(count, line, point)) in &self.findings {
            let mut notice = finding.notice().at(self.place(line)).near(point);
            if count > 1 {
                notice.message.insert_str(0, &format!("{count} times: "));
            }
            notices.push(notice);
        }
        notices
    }
}

/// A length for a message, to a thousandth of a millimetre.
pub fn rounded(millimetres: f64) -> String {
    figure((millimetres * 1000.0).round() / 1000.0)
}

pub fn spot(point: Point) -> String {
    format!("({}, {})", rounded(point.x), rounded(point.y))
}

pub fn too_complex(limit: usize, what: &str) -> Error {
    let remedy = "Remove hatching and stacked copies, or give their layer the role ignore.";
    limits::past(limit, what, remedy)
}
