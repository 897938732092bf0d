//! Cutting a stream of bytes into commands. An error inside one cannot affect the next.

use crate::limits;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Plain,
    /// Text outside any brackets, which runs to the next bracket or line end.
    Stray,
    Comment,
    Quoted(u8),
}

#[derive(Default)]
pub(super) struct Framer {
    buffer: Vec<u8>,
    start: usize,
    scanned: usize,
    depth: usize,
    mode: Mode,
    /// Whether the command in progress is too long, and is being thrown away.
    is_overlong: bool,
    pub(super) is_finished: bool,
}

pub(super) enum Frame<'a> {
    /// One command or stray text, with the blanks and comments before it.
    Text(&'a [u8]),
    Overlong,
}

impl Framer {
    pub(super) fn feed(&mut self, bytes: &[u8]) {
        if 2 * self.start >= self.buffer.len() {
            self.buffer.drain(..self.start);
            (self.start, self.scanned) = (0, self.scanned - self.start);
        }
        self.buffer.extend_from_slice(bytes);
    }

    pub(super) fn next_frame(&mut self) -> Option<Frame<'_>> {
        let is_complete = self.scan() || (self.is_finished && self.start < self.scanned);
        self.is_overlong |= self.scanned - self.start > limits::INPUT_BYTES;
        let text = &self.buffer[self.start..self.scanned];
        if is_complete || self.is_overlong {
            self.start = self.scanned;
        }
        if self.is_overlong && (is_complete || self.is_finished) {
            self.is_overlong = false;
            return Some(Frame::Overlong);
        }
        is_complete.then_some(Frame::Text(text))
    }

    /// Advances to the end of a frame, if the buffer holds one.
    fn scan(&mut self) -> bool {
        while let Some(&byte) = self.buffer.get(self.scanned) {
            if self.mode == Mode::Stray && matches!(byte, b'(' | b';' | b'\n' | b'\r') {
                self.mode = Mode::Plain;
                return true;
            }
            self.scanned += 1;
            match (self.mode, byte) {
                (Mode::Comment, b'\n' | b'\r') => self.mode = Mode::Plain,
                (Mode::Quoted(closer), _) if byte == closer => self.mode = Mode::Plain,
                (Mode::Comment | Mode::Quoted(_) | Mode::Stray, _) => {}
                (_, b';') => self.mode = Mode::Comment,
                (_, b'(') => self.depth += 1,
                (_, b')') => {
                    self.depth = self.depth.saturating_sub(1);
                    if self.depth == 0 {
                        return true;
                    }
                }
                _ if self.depth == 0 && !byte.is_ascii_whitespace() => self.mode = Mode::Stray,
                (_, b'"' | b'|') => self.mode = Mode::Quoted(byte),
                _ => {}
            }
        }
        false
    }
}
