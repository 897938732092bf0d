//! Standard output, which can be cut off so that a part is never taken for a whole answer.

use std::io::{self, BufWriter, Write};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Empty,
    Begun,
    CutOff,
}

#[derive(Clone, Default)]
pub(crate) struct Output(Arc<Mutex<State>>);

impl Output {
    /// Runs `write` on a buffer, whose rest is thrown away if it fails.
    pub(crate) fn write_with<E: From<io::Error>>(
        &self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut buffer = BufWriter::with_capacity(1 << 16, self.clone());
        let result = write(&mut buffer).and_then(|()| Ok(buffer.flush()?));
        drop(buffer.into_parts());
        result
    }

    /// Ends what has been written with a line that no reader accepts, and refuses anything further.
    pub(crate) fn cut_off(&self) {
        let (output, (done, wait)) = (self.clone(), mpsc::channel());
        // On a thread of its own, because a full pipe would block it.
        let marker = std::thread::Builder::new().spawn(move || {
            let mut state = output.0.lock().unwrap_or_else(PoisonError::into_inner);
            if std::mem::replace(&mut *state, State::CutOff) == State::Begun {
                let _ = writeln!(
                    io::stdout(),
                    "\n!! INCOMPLETE: the run was stopped, and the output above is only a part"
                );
            }
            let _ = done.send(());
        });
        if marker.is_ok() {
            let _ = wait.recv_timeout(Duration::from_millis(600));
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if *state == State::CutOff {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        *state = State::Begun;
        let mut stdout = io::stdout().lock();
        stdout.write_all(bytes).and_then(|()| stdout.flush()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
