//! Turns a DXF's strings into plain Unicode: code pages, escapes and the formatting codes of text.

use std::cell::Cell;

use super::code_page::CodePage;
use super::tags::{Record, Tag};
use crate::model::{Notice, NoticeCode, quoted};

/// The first version whose strings are UTF-8: AutoCAD 2007.
const FIRST_UNICODE_VERSION: &[u8] = b"AC1021";

pub struct Decoder {
    page: CodePage,
    /// Many programs write UTF-8 whatever the header says.
    tries_utf8: bool,
    /// Why the page is a guess.
    doubt: Option<String>,
    has_used_page: Cell<bool>,
}

impl Decoder {
    pub fn without_header() -> Self {
        let doubt = Some("the file names no code page".into());
        Self { page: CodePage::western(), tries_utf8: true, doubt, has_used_page: Cell::new(false) }
    }

    pub fn new(header: &Record, file: &[u8]) -> Self {
        let Some(name) = header.variable("$DWGCODEPAGE").map(|tag| String::from_utf8_lossy(tag.word())) else {
            return Self::without_header();
        };
        let Some(page) = CodePage::named(&name) else {
            let doubt = Some(format!("the code page {} is not known", quoted(&name)));
            return Self { doubt, ..Self::without_header() };
        };
        let is_modern = header.variable("$ACADVER").is_some_and(|tag| tag.word() >= FIRST_UNICODE_VERSION);
        // A double-byte character can pass for two bytes of UTF-8, in which its script would take three.
        let is_utf8 =
            || str::from_utf8(file).is_ok() && (!page.is_double_byte() || file.iter().any(|byte| *byte >= 0xe0));
        let tries_utf8 = is_modern || page == CodePage::western() || is_utf8();
        Self { page, tries_utf8, doubt: None, has_used_page: Cell::new(false) }
    }

    /// What to tell the user, if a guess was needed.
    pub fn guess(&self) -> Option<Notice> {
        let doubt = self.doubt.as_ref().filter(|_| self.has_used_page.get())?;
        let message = format!("{doubt}, so its names and text are read as Windows-1252.");
        Some(NoticeCode::CodePageGuessed.notice(message).with_remedy("Check accented letters."))
    }

    /// Of a layer or a block.
    pub fn name(&self, bytes: &[u8]) -> String {
        unescape(&self.decode(bytes))
    }

    /// The content of a TEXT or an ATTRIB.
    pub fn line(&self, record: &Record) -> String {
        symbols(&unescape(&carets(&self.decode(record.find(1).map_or(b"", Tag::bytes)))))
    }

    /// The content of an MTEXT, with `\n` between its lines.
    pub fn paragraphs(&self, record: &Record) -> String {
        // The chunks are joined first, since a cut may fall inside a character.
        let chunks = record.tags.iter().filter(|tag| tag.code == 3).chain(record.find(1));
        let bytes: Vec<u8> = chunks.flat_map(Tag::bytes).copied().collect();
        symbols(&without_formatting(&carets(&self.decode(&bytes))))
    }

    fn decode(&self, bytes: &[u8]) -> String {
        match str::from_utf8(bytes) {
            Ok(text) if self.tries_utf8 || text.is_ascii() => text.into(),
            _ => {
                self.has_used_page.set(true);
                self.page.decode(bytes)
            }
        }
    }
}

/// What a `\U+XXXX` or `\M+NXXXX` at the start of `text` stands for, and the text after it.
fn escape(text: &str) -> Option<(String, &str)> {
    let hexadecimal = |at: usize| {
        let digits = text.get(at..at + 4).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        u16::from_str_radix(digits, 16).ok()
    };
    match text.as_bytes() {
        [b'\\', b'U' | b'u', b'+', ..] => {
            let first = hexadecimal(3)?;
            let is_pair = (0xd800..0xdc00).contains(&first) && text[7..].starts_with("\\U+");
            Some(match hexadecimal(10).filter(|_| is_pair) {
                Some(second) => (String::from_utf16_lossy(&[first, second]), &text[14..]),
                None => (String::from_utf16_lossy(&[first]), &text[7..]),
            })
        }
        [b'\\', b'M' | b'm', b'+', page @ b'1'..=b'5', ..] => {
            let page = CodePage::named(["932", "950", "949", "1361", "936"][usize::from(page - b'1')])?;
            Some((page.decode(&hexadecimal(4)?.to_be_bytes()), &text[8..]))
        }
        _ => None,
    }
}

/// Copies `text`. Wherever one of `signs` stands, `replace` may give a replacement and the text to go on with.
fn rewrite(text: &str, signs: &[char], mut replace: impl FnMut(&str) -> Option<(String, &str)>) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(signs) {
        plain.push_str(&rest[..start]);
        let (replacement, after) =
            replace(&rest[start..]).unwrap_or_else(|| (rest[start..=start].into(), &rest[start + 1..]));
        plain.push_str(&replacement);
        rest = after;
    }
    plain + rest
}

fn unescape(text: &str) -> String {
    rewrite(text, &['\\'], escape)
}

/// Control characters are written as a caret and a letter, and a caret as a caret and a space.
fn carets(text: &str) -> String {
    rewrite(text, &['^'], |text| {
        let plain = match text.as_bytes().get(1)? {
            b' ' => "^",
            b'I' => " ",
            b'J' => "\n",
            b'M' => "",
            _ => return None,
        };
        Some((plain.into(), &text[2..]))
    })
}

/// Resolves `%%d` and its kin.
fn symbols(text: &str) -> String {
    rewrite(text, &['%'], |text| {
        let code = text.strip_prefix("%%")?;
        let plain = match code.as_bytes().first()?.to_ascii_lowercase() {
            b'c' => "Ø",
            b'd' => "°",
            b'p' => "±",
            b'%' => "%",
            b'u' | b'o' | b'k' => "",
            _ => return Some((char::from(code.get(..3)?.parse::<u8>().ok()?).into(), &code[3..])),
        };
        Some((plain.into(), &code[1..]))
    })
}

fn without_formatting(text: &str) -> String {
    // Known once, so that a text full of unfinished codes is not searched again for each.
    let after_last_semicolon = text.len() - text.rfind(';').unwrap_or(text.len());
    let has_semicolon = |rest: &str| after_last_semicolon > 0 && rest.len() >= after_last_semicolon;
    rewrite(text, &['\\', '{', '}'], |text| {
        let Some(code) = text.strip_prefix('\\') else { return Some((String::new(), &text[1..])) };
        escape(text).or_else(|| match code.as_bytes().first()? {
            b'\\' | b'{' | b'}' => Some((code[..1].into(), &code[1..])),
            b'P' | b'N' | b'X' => Some(("\n".into(), &code[1..])),
            b'~' => Some((" ".into(), &code[1..])),
            b'L' | b'l' | b'O' | b'o' | b'K' | b'k' => Some((String::new(), &code[1..])),
            _ if !has_semicolon(code) => None,
            b'S' => code[1..].split_once(';').map(|(stack, rest)| (unescape(stack).replace(['#', '^'], "/"), rest)),
            b'A' | b'C' | b'c' | b'F' | b'f' | b'H' | b'Q' | b'T' | b'W' | b'p' => {
                code.split_once(';').map(|(_, rest)| (String::new(), rest))
            }
            _ => None,
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_become_their_characters() {
        assert_eq!(unescape(r"Tr\U+00E4ger \U+D83D\U+DE00 \M+182A0\M+5D6D0 \U+12 C:\é"), r"Träger 😀 あ中 \U+12 C:\é");
        assert_eq!(symbols("%%c16 %%P0.1 90%%d %%u5%%% %%065 %%é 7%"), "Ø16 ±0.1 90° 5% A %%é 7%");
    }

    #[test]
    fn formatting_is_taken_out_of_paragraphs() {
        let text = r"{\fArial|b1;\H2.5x;STEEL}\P\A1;1\S1#2;\~in \{a\} \\U+0041 \LB\l \U+00D8 \Hopen";
        assert_eq!(without_formatting(text), "STEEL\n11/2 in {a} \\U+0041 B Ø \\Hopen");
    }
}
