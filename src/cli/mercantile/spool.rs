//! Writes to standard output on another thread. Into a pipe, that costs as much as making the text.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use crate::cli::progress::CountedStdout;

/// Two chunks take turns: one is written while the other is filled.
pub struct Spool {
    writer: Option<(Sender<Vec<u8>>, JoinHandle<()>)>,
    emptied: Receiver<(Vec<u8>, io::Result<()>)>,
    /// The second chunk, while the thread does not have it.
    spare: Option<Vec<u8>>,
}

impl Spool {
    pub fn new() -> Self {
        let ((full, inbox), (outbox, emptied)) = (mpsc::channel::<Vec<u8>>(), mpsc::channel());
        let mut stdout = CountedStdout::new();
        let thread = std::thread::spawn(move || {
            for mut chunk in inbox {
                let written = stdout.write_all(&chunk).and_then(|()| stdout.flush());
                chunk.clear();
                drop(outbox.send((chunk, written)));
            }
        });
        Self { writer: Some((full, thread)), emptied, spare: Some(Vec::new()) }
    }

    /// Starts to write a chunk, and leaves an empty one in its place. An error is the last chunk's.
    pub fn send(&mut self, chunk: &mut Vec<u8>) -> io::Result<()> {
        self.wait()?;
        let full = std::mem::replace(chunk, self.spare.take().unwrap_or_default());
        self.writer
            .as_ref()
            .map_or(Ok(()), |(sender, _)| sender.send(full))
            .map_err(io::Error::other)
    }

    /// Blocks until all that was sent has been written.
    pub fn wait(&mut self) -> io::Result<()> {
        if self.spare.is_some() {
            return Ok(());
        }
        let (chunk, written) = self.emptied.recv().map_err(io::Error::other)?;
        self.spare = Some(chunk);
        written
    }
}

impl Drop for Spool {
    /// The thread must clear its line of progress before anything else is said.
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.writer.take() {
            drop(sender);
            drop(thread.join());
        }
    }
}
