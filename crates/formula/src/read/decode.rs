//! Text from bytes, however an editor saved them.

use std::borrow::Cow;

/// The text without its byte-order mark, and whether any byte was taken for Latin-1.
///
/// What cannot be decoded becomes U+FFFD, which the readers refuse outside comments.
pub(crate) fn decode(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let wide = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Without a mark, the first zero byte is the high half of an ASCII character.
        _ => match bytes.iter().take(16).position(|&byte| byte == 0) {
            Some(at) if bytes.len().is_multiple_of(2) && is_mostly_wide(bytes, at % 2) => {
                utf16(bytes, if at % 2 == 1 { u16::from_le_bytes } else { u16::from_be_bytes })
            }
            _ => return decode_narrow(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)),
        },
    };
    (wide.into(), false)
}

fn is_mostly_wide(bytes: &[u8], high_half: usize) -> bool {
    let zeros = bytes.iter().skip(high_half).step_by(2).filter(|&&byte| byte == 0).count();
    4 * zeros >= bytes.len()
}

/// The same for UTF-8 and Latin-1 alone.
pub(crate) fn decode_narrow(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    if let Ok(text) = str::from_utf8(bytes) {
        return (text.into(), false);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| latin1(byte)));
    }
    (text.into(), true)
}

/// Bytes 0x80 to 0x9F differ between code pages, and Latin-1 would make a line end of one.
fn latin1(byte: u8) -> char {
    if (0x80..0xA0).contains(&byte) { char::REPLACEMENT_CHARACTER } else { byte.into() }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let chars = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(chars, rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(chars: impl Iterator<Item = Option<char>>, left_over: &[u8]) -> String {
    let chars = chars.chain(left_over.first().map(|_| None));
    chars.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
