//! The codes and remedies of notices and refusals.

use nestling::{ErrorCode, Notice};
use serde_json::json;

use super::{draw, page};
use crate::common::read;

const OPEN: &str = "<path d='M0 0H40V20H0V1'/>";

#[test]
fn a_notice_has_a_code_and_its_remedy_apart() {
    let reading = draw(&format!("{OPEN}<rect x='50' width='9' height='9'/><rect x='50' width='9' height='9'/>"));
    let [open, duplicate] = [0, 1].map(|index| json!(reading.notices[index]));
    assert_eq!([&open["code"], &open["remedy"]], ["open_outline", "Close it, or raise the join tolerance."]);
    assert!(reading.notices[0].message.ends_with("and is left out. Close it, or raise the join tolerance."));
    assert_eq!((&duplicate["code"], duplicate.get("remedy")), (&json!("duplicate_line"), None));
    assert_eq!(json!(Notice::new("any."))["code"], "other");
}

#[test]
fn the_common_refusals_have_codes() {
    let cases = [
        (page(OPEN).into_bytes(), Some(ErrorCode::OpenOutline)),
        (page("<path d='M0 0H40'/>").into(), Some(ErrorCode::OpenOutline)),
        (page("<text>a</text>").into(), Some(ErrorCode::LiveText)),
        (page("<image/>").into(), Some(ErrorCode::Bitmap)),
        (b"\x89PNG".into(), Some(ErrorCode::Bitmap)),
        (b"%PDF-1.4".into(), Some(ErrorCode::UnsupportedFormat)),
        (b"Dear shop".into(), Some(ErrorCode::UnsupportedFormat)),
        (b"\x01\x02\x03\0\x04".into(), Some(ErrorCode::UnsupportedFormat)),
        (page("<g id='engrave'><rect width='9' height='9'/></g>").into(), Some(ErrorCode::NoCutLayer)),
        (page("").into(), None),
    ];
    for (file, code) in cases {
        let error = read(file).unwrap_err();
        assert_eq!(error.code, code, "{error}");
    }
}
