//! Decodes the code pages that drawings before AutoCAD 2007 are written in.

use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::formats::text::decode_as;

#[derive(Clone, Debug, PartialEq)]
pub enum CodePage {
    /// A label of the Encoding Standard.
    Standard(String),
    /// The number of a DOS page, which the Encoding Standard lacks.
    Dos(u16),
}

impl CodePage {
    pub fn western() -> Self {
        Self::Standard("windows-1252".into())
    }

    /// From the value of `$DWGCODEPAGE`, such as `ANSI_1251`, `dos850` or `ISO8859-2`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let number = name.rsplit(|letter: char| !letter.is_ascii_digit()).next().and_then(|digits| digits.parse().ok());
        let label = match (name.as_str(), number) {
            (_, Some(part @ (1..=10 | 13..=15))) if name.contains("8859") => format!("iso-8859-{part}"),
            ("ascii", _) => return Some(Self::western()),
            ("utf8" | "utf-8", _) => "utf-8".into(),
            ("macintosh" | "mac-roman", _) => "macintosh".into(),
            ("big5", _) | (_, Some(950)) => "big5".into(),
            (_, Some(932)) => "shift_jis".into(),
            ("gbk", _) | (_, Some(936 | 2312)) => "gbk".into(),
            (_, Some(949 | 5601)) => "euc-kr".into(),
            (_, Some(866)) => "ibm866".into(),
            (_, Some(number @ (874 | 1250..=1258))) => format!("windows-{number}"),
            _ => return number.filter(|number| DECODING_TABLE_CP_MAP.contains_key(number)).map(Self::Dos),
        };
        Some(Self::Standard(label))
    }

    pub fn is_double_byte(&self) -> bool {
        matches!(self, Self::Standard(label) if ["big5", "shift_jis", "gbk", "euc-kr"].contains(&label.as_str()))
    }

    /// What cannot be decoded becomes U+FFFD.
    pub fn decode(&self, bytes: &[u8]) -> String {
        match self {
            Self::Standard(label) => decode_as(label, bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into()),
            Self::Dos(number) => DECODING_TABLE_CP_MAP[number].decode_string_lossy(bytes),
        }
    }
}
