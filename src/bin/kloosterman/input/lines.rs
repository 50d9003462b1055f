//! Lines of bounded length, read ahead by a thread so that a pause in the input can be noticed.

use super::decode::Decoder;
use kloosterman::field::MAX_TEXT_LEN;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

/// After this long with no input, whoever writes it may be waiting for our results.
const PATIENCE: Duration = Duration::from_millis(20);
/// A line this long may never end, so reading stops.
const ENDLESS: usize = 256 * MAX_TEXT_LEN;

pub enum Event {
    Line(String),
    /// A piece of a line that is longer than an element can be. Its last piece comes as a `Line`.
    Piece(String),
    /// The reason why the input ends here.
    Fault(String),
    /// Nothing has come for a while, and the next call may wait long.
    Pause,
    End,
}

pub struct Lines {
    chunks: Option<Receiver<io::Result<Vec<u8>>>>,
    /// Whether a pause can occur and is yet to be reported. A regular file has none.
    may_pause: bool,
    paused: bool,
    chunk: Vec<u8>,
    used: usize,
    line: Vec<u8>,
    /// The length of the line so far, of which `line` holds what has not been handed on.
    length: usize,
    after_return: bool,
    ended: usize,
    /// The number of the line that the last event was about, from 1.
    pub number: usize,
}

impl Lines {
    pub fn new(source: impl Read + Send + 'static, may_pause: bool) -> io::Result<Self> {
        let (sender, chunks) = sync_channel(4);
        std::thread::Builder::new().spawn(move || {
            let mut decoder = Decoder::new(source);
            while let Some(chunk) = decoder.chunk().transpose() {
                let failed = chunk.is_err();
                if sender.send(chunk).is_err() || failed {
                    break;
                }
            }
        })?;
        Ok(Self {
            chunks: Some(chunks),
            may_pause,
            paused: false,
            chunk: Vec::new(),
            used: 0,
            line: Vec::new(),
            length: 0,
            after_return: false,
            ended: 0,
            number: 0,
        })
    }

    pub fn next(&mut self) -> Event {
        loop {
            self.number = self.ended + 1;
            let event = if self.used < self.chunk.len() { self.scan() } else { self.receive() };
            if let Some(event) = event {
                return event;
            }
        }
    }

    /// Moves on to the end of the line or of the chunk.
    fn scan(&mut self) -> Option<Event> {
        let rest = &self.chunk[self.used..];
        let length =
            rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        if length == 0 {
            return self.line_end(rest[0]);
        }
        (self.used, self.length) = (self.used + length, self.length + length);
        self.after_return = false;
        self.line.extend_from_slice(&rest[..length]);
        if self.length > ENDLESS {
            return Some(
                self.abandon("the line does not end within 256 MiB, so reading stops".into()),
            );
        }
        (self.line.len() > MAX_TEXT_LEN).then(|| {
            // The last character may be incomplete, so it stays.
            let last =
                self.line.iter().rposition(|byte| byte & 0xc0 != 0x80).filter(|&last| last > 0);
            let rest = self.line.split_off(last.unwrap_or(self.line.len()));
            Event::Piece(String::from_utf8_lossy(&std::mem::replace(&mut self.line, rest)).into())
        })
    }

    fn line_end(&mut self, byte: u8) -> Option<Event> {
        self.used += 1;
        // CR LF is one line end, and so is the CR CR LF of a file converted twice.
        let repeated = std::mem::replace(&mut self.after_return, byte == b'\r');
        self.ended += usize::from(!repeated || byte == b'\r');
        if repeated { None } else { self.take_line() }
    }

    fn take_line(&mut self) -> Option<Event> {
        let line = String::from_utf8_lossy(&self.line).into_owned();
        self.line.clear();
        self.length = 0;
        Some(Event::Line(line))
    }

    fn receive(&mut self) -> Option<Event> {
        let Some(chunks) = &self.chunks else { return Some(Event::End) };
        let chunk = if self.may_pause && !self.paused {
            chunks.recv_timeout(PATIENCE)
        } else {
            chunks.recv().map_err(RecvTimeoutError::from)
        };
        self.paused = matches!(chunk, Err(RecvTimeoutError::Timeout));
        match chunk {
            Ok(Ok(chunk)) => {
                (self.chunk, self.used) = (chunk, 0);
                None
            }
            Ok(Err(error)) => Some(self.abandon(format!("cannot read the input: {error}"))),
            Err(RecvTimeoutError::Timeout) => Some(Event::Pause),
            Err(RecvTimeoutError::Disconnected) => {
                self.chunks = None;
                if self.length > 0 { self.take_line() } else { None }
            }
        }
    }

    fn abandon(&mut self, reason: String) -> Event {
        (self.chunks, self.used) = (None, self.chunk.len());
        Event::Fault(reason)
    }
}
