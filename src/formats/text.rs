//! Turns the bytes of a text file, however it was saved, into a string whose lines end in `\n` or `\r\n`.

use std::borrow::Cow;

use crate::model::{Error, ErrorCode, Notice, NoticeCode, limits};

/// What Windows-1252 has at 0x80 to 0x9f; elsewhere it equals Unicode. encoding_rs is declined for its size in wasm.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text, never blank, with a notice if the encoding is a guess.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<Notice>), Error> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_large());
    }
    let mut notice = None;
    let text: Cow<str> = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Error::new("the file is UTF-32 text, which is not read.", "Save it as UTF-8."));
        }
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?.into(),
        // Every format starts with ASCII, which UTF-16 pads with zeros.
        [1..=127, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0, 1..=127, 0, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => {
            let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
            // Sound UTF-8 comes before a declaration, which editors leave as it was when they change the encoding.
            let known = str::from_utf8(bytes).map(Cow::from).ok().or_else(|| as_declared(bytes).map(Cow::from));
            known.unwrap_or_else(|| {
                notice = Some(
                    NoticeCode::EncodingGuessed
                        .notice("the file is not UTF-8, so it is read as Windows-1252.")
                        .with_remedy("Check accented names."),
                );
                legacy(bytes).into()
            })
        }
    };
    let text = match text {
        // Every reader takes Windows line ends, which spares a copy of the file.
        text if text.split('\r').skip(1).any(|rest| !rest.starts_with('\n')) => {
            with_plain_line_ends(trimmed(&text)).into()
        }
        Cow::Borrowed(text) => trimmed(text).into(),
        Cow::Owned(text) if trimmed(&text).len() < text.len() => trimmed(&text).to_owned().into(),
        text => text,
    };
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty.", "Check that it was saved or copied completely."));
    }
    if text.contains('\0') {
        let error = Error::new("this is a binary file, of a format that is not read.", super::detect::REMEDY);
        return Err(error.with_code(ErrorCode::UnsupportedFormat));
    }
    Ok((text, notice))
}

/// Old DOS programs end a file with Ctrl-Z, and some editors add a second byte-order mark.
fn trimmed(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0'])
}

fn with_plain_line_ends(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((line, after)) = rest.split_once('\r') {
        text.extend([line, "\n"]);
        rest = after.strip_prefix("\r\n").or(after.strip_prefix('\n')).unwrap_or(after);
    }
    text + rest
}

/// The text of an XML file in the encoding that it declares, if that is known and suits its bytes.
fn as_declared(bytes: &[u8]) -> Option<String> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|byte| *byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // The Encoding Standard takes ASCII for Windows-1252, which is a guess.
    let is_ascii = label.to_ascii_lowercase().contains("ascii");
    decode_as(label, bytes).filter(|text| !is_ascii && text.trim_start().starts_with('<') && !text.contains('\u{fffd}'))
}

fn too_large() -> Error {
    Error::new(format!("the file is past the limit of {} MB.", limits::FILE_BYTES >> 20), "Split the job.")
}

/// Windows-1252 throughout, unless the text is mostly UTF-8 with a few such bytes pasted in.
fn legacy(bytes: &[u8]) -> String {
    let (mut sound, mut unsound) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        // Each letter beyond ASCII has one such byte.
        sound += chunk.valid().bytes().filter(|byte| *byte >= 0xc0).count();
        unsound += chunk.invalid().len();
    }
    let mut text = String::with_capacity(bytes.len() + unsound);
    for chunk in bytes.utf8_chunks() {
        let is_kept = sound > unsound || chunk.valid().is_ascii();
        let (kept, recoded) = if is_kept { (chunk.valid(), "") } else { ("", chunk.valid()) };
        text.push_str(kept);
        text.extend(recoded.as_bytes().iter().chain(chunk.invalid()).copied().map(windows_1252));
    }
    text
}

fn windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().map(|pair| unit(*pair))).collect::<Result<String, _>>();
    let damaged = || Error::new("the file is UTF-16 text that is damaged or cut short.", "Save it again, as UTF-8.");
    text.ok().filter(|_| odd.is_empty()).ok_or_else(damaged)
}

/// A user's text for a message: quoted, escaped and cut short.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// By a label of the Encoding Standard. What cannot be decoded becomes U+FFFD.
///
/// The tables for Japanese, Chinese and Korean take 131 KB gzipped, which is too much for the wasm. Browsers have
/// them built in, so there the host decodes; natively encoding_rs does, which follows the same standard.
#[cfg(not(target_arch = "wasm32"))]
pub fn decode_as(label: &str, bytes: &[u8]) -> Option<String> {
    Some(encoding_rs::Encoding::for_label(label.as_bytes())?.decode_without_bom_handling(bytes).0.into())
}

#[cfg(target_arch = "wasm32")]
pub fn decode_as(label: &str, bytes: &[u8]) -> Option<String> {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    extern "C" {
        type TextDecoder;
        #[wasm_bindgen(constructor, catch)]
        fn new(label: &str) -> Result<TextDecoder, JsValue>;
        #[wasm_bindgen(method)]
        fn decode(this: &TextDecoder, bytes: &js_sys::Uint8Array) -> String;
    }
    // A copy, because browsers refuse to decode shared memory.
    Some(TextDecoder::new(label).ok()?.decode(&bytes.into()))
}
