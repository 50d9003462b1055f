//! From lines to records: decides the shape of the input, then passes each line to its reader.

use super::json;
use super::line::{Line, classify};
use super::lines::{Event, Lines};
use super::list::List;
use super::origin::Origin;
use super::record::{Place, Queue, Record};
use super::settings::{Settings, Shape};
use super::shape::{Verdict, decide};
use super::table::Table;
use super::wrap::Joiner;
use kloosterman::field::{MAX_TEXT_LEN, parse_size};
use std::rc::Rc;

/// The shape is judged by this many lines.
const HEAD: usize = 64;

const EMPTY: &str =
    "this may be an empty list or NTL's zero: choose with --shape list or --shape lines";

pub enum Item {
    Record(Record),
    /// The next item may take long to come.
    Pause,
}

enum State {
    /// The lines that wait for the shape to be known, and their length.
    Undecided(Vec<(usize, String)>, usize),
    Loose,
    Table(Box<Table>),
    Ended,
}

pub struct Records {
    lines: Lines,
    settings: Settings,
    state: State,
    joiner: Joiner,
    list: Option<List>,
    /// The rest of this line is dropped.
    overlong: bool,
    /// The number of the last line.
    last: usize,
    queue: Queue,
    paused: bool,
}

impl Records {
    pub fn new(lines: Lines, settings: Settings) -> Self {
        let state =
            if settings.shape.is_some() { State::Loose } else { State::Undecided(Vec::new(), 0) };
        let (joiner, queue) = Default::default();
        Self {
            lines,
            settings,
            state,
            joiner,
            list: None,
            overlong: false,
            last: 0,
            queue,
            paused: false,
        }
    }

    pub fn next(&mut self) -> Option<Item> {
        loop {
            if let Some(record) = self.queue.records.pop_front() {
                return Some(Item::Record(record));
            } else if std::mem::take(&mut self.paused) {
                return Some(Item::Pause);
            } else if matches!(self.state, State::Ended) {
                return None;
            }
            self.read();
        }
    }

    /// The field that the first record names.
    pub fn origin(&mut self) -> Option<Rc<Origin>> {
        while self.queue.records.is_empty() && !matches!(self.state, State::Ended) {
            self.read();
        }
        let first = self.queue.records.front().and_then(|record| record.origin.clone());
        first.or_else(|| self.queue.heading.clone())
    }

    fn read(&mut self) {
        let event = self.lines.next();
        let number = self.lines.number;
        match (event, &mut self.state) {
            (Event::Line(line), State::Undecided(head, length))
                if !self.overlong && self.list.is_none() =>
            {
                *length += line.len();
                head.push((number, line));
                if head.len() >= HEAD || *length > MAX_TEXT_LEN {
                    self.decide(false);
                }
            }
            (Event::Line(line), _) => self.line(&line, number),
            (Event::Piece(piece), _) => {
                self.decide(false);
                self.piece(&piece, number);
            }
            (Event::Pause, _) => {
                self.decide(true);
                self.joiner.pause(&self.settings, &mut self.queue);
                self.paused = true;
            }
            (Event::Fault(reason), _) => {
                self.end();
                self.queue.fault(Place::line(number), reason);
            }
            (Event::End, _) => self.end(),
        }
    }

    /// Judges the lines that wait, and reads them.
    fn decide(&mut self, more_may_help: bool) {
        let State::Undecided(head, _) = &self.state else { return };
        let is_table = self.settings.column.is_some();
        let (state, start) = match decide(head, &self.settings) {
            Verdict::Open | Verdict::Refused(..) if is_table && more_may_help => return,
            // Words are a title if a table was asked for, and else are answered as elements.
            Verdict::Open => {
                (State::Undecided(Vec::new(), 0), if is_table { usize::MAX } else { 0 })
            }
            Verdict::Loose { start } => (State::Loose, start),
            Verdict::Table { table, start, strays } => {
                for number in strays {
                    self.queue
                        .fault(Place::line(number), "this stands above the table: start it with #");
                }
                (State::Table(table), start)
            }
            Verdict::Refused(number, reason) => {
                self.queue.fault(Place::line(number), reason);
                (State::Ended, usize::MAX)
            }
        };
        let State::Undecided(head, _) = std::mem::replace(&mut self.state, state) else { return };
        for (number, line) in head {
            if number >= start {
                self.line(&line, number);
            } else if !matches!(classify(&line), Line::Blank | Line::Comment) {
                self.last = number;
            }
        }
    }

    fn line(&mut self, line: &str, number: usize) {
        self.last = number;
        let (settings, out) = (&mut self.settings, &mut self.queue);
        if std::mem::take(&mut self.overlong) {
            return;
        }
        if let State::Table(table) = &mut self.state {
            return table.take(line, number, out);
        }
        if self.list.is_some() {
            return self.feed_list(line, number);
        }
        let (kind, place) = (classify(line), Place::line(number));
        let is_listed = settings.shape == Some(Shape::List);
        match kind {
            Line::Comment => return,
            Line::Text(text) if !is_listed => return self.joiner.take(text, number, settings, out),
            Line::Blank => return self.joiner.skip_blank(settings, out),
            _ => self.joiner.close(out),
        }
        match kind {
            Line::Comment | Line::Blank => {}
            Line::Heading(origin) => {
                let named = origin.field.as_deref().and_then(|field| parse_size(field).ok());
                settings.size = settings.size.or(named);
                out.heading = Some(origin.into());
            }
            Line::Json(text) => json::object(text, settings.key(), place, out),
            Line::List(text) if settings.shape == Some(Shape::Lines) => {
                out.element(place, text.into())
            }
            Line::List(text) => self.feed_list(text, number),
            Line::Text(text) => {
                self.feed_list(&format!("[{}]", text.trim().replace([';', '\t'], ",")), number)
            }
            Line::Bad(reason) => out.fault(place, reason),
        }
    }

    fn feed_list(&mut self, line: &str, number: usize) {
        let list = self.list.get_or_insert_with(|| List::new(line, number, &self.settings));
        list.feed(line, number, &self.settings, &mut self.queue);
        if list.end_line(number, &self.settings, &mut self.queue) {
            self.list = None;
        }
    }

    /// Only a list may have a line that is longer than an element.
    fn piece(&mut self, mut piece: &str, number: usize) {
        if self.overlong || matches!(self.state, State::Ended) {
            return;
        }
        self.joiner.close(&mut self.queue);
        if self.list.is_none() && !matches!(self.state, State::Table(_)) {
            let start = piece.find(['[', '{']).map_or("", |bracket| &piece[..=bracket]);
            if let Line::List(list) = classify(start) {
                self.list = Some(List::new(list, number, &self.settings));
                piece = &piece[start.len() - 1..];
                self.state = State::Loose;
            }
        }
        match &mut self.list {
            Some(list) => list.feed(piece, number, &self.settings, &mut self.queue),
            None => {
                self.overlong = true;
                self.queue.fault(Place::line(number), "the line is longer than the limit of 1 MiB");
            }
        }
    }

    fn end(&mut self) {
        if let State::Undecided(head, _) = &self.state
            && let [(number, line)] = &head[..]
            && line.trim() == "[]"
        {
            self.queue.fault(Place::line(*number), EMPTY);
            self.state = State::Ended;
        }
        self.decide(false);
        self.joiner.close(&mut self.queue);
        if let Some(list) = self.list.take() {
            list.abandon(self.last, &mut self.queue);
        }
        match std::mem::replace(&mut self.state, State::Ended) {
            State::Table(mut table) => table.close(self.last, &mut self.queue),
            State::Undecided(..) if self.settings.column.is_some() && self.last > 0 => {
                self.queue.fault(
                    Place::line(self.last),
                    "the input ends with no table that has that column",
                );
            }
            _ => {}
        }
    }
}

/// An argument is one element, or a list of them. Its lines are counted as line 0.
pub fn of_argument(text: &str, settings: &Settings) -> impl Iterator<Item = Record> + use<> {
    let mut out = Queue::default();
    match classify(text) {
        Line::List(text) if settings.shape != Some(Shape::Lines) => {
            let mut list = List::new(text, 0, settings);
            list.feed(text, 0, settings, &mut out);
            if !list.end_line(0, settings, &mut out) {
                list.abandon(0, &mut out);
            }
        }
        _ => out.element(Place::line(0), text.into()),
    }
    out.records.into_iter()
}
