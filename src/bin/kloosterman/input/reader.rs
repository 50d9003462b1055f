//! The records of a stream. Its first lines, the *head*, are held back until they show the layout.

use super::layout::Layout;
use super::line::is_content;
use super::lines::{Event, Lines};
use super::origin::Origin;
use super::record::{Place, Record};
use super::rule::Context;
use super::settings::Settings;
use std::rc::Rc;

/// The head ends after this many lines, not counting comments and blank ones.
const HEAD_LINES: usize = 64;
/// The head also ends after this many bytes. Each line counts as at least a kilobyte, so that the
/// head has a bounded number of comments.
const HEAD_BYTES: usize = 1 << 22;

pub struct Reader {
    lines: Lines,
    head: Vec<String>,
    /// The pause or the end that follows the head.
    stop: Option<Event>,
}

impl Reader {
    pub fn new(lines: Lines) -> Self {
        Self { lines, head: Vec::new(), stop: None }
    }

    /// The field that the input names before its first element, or together with it.
    pub fn origin(&mut self, settings: &Settings) -> Option<Rc<Origin>> {
        // With no field yet, any text has to pass for an element.
        let context = Context { settings, parse: &|record| record.text.is_ok().then(Vec::new) };
        let records = self.layout(&context).records(&self.head, &context);
        let heading = |line: &String| super::line::heading(line.trim()).map(Rc::new);
        match records.into_iter().find(|record| record.text.is_ok()) {
            Some(record) => record.origin,
            None => self.head.iter().find_map(heading),
        }
    }

    /// Hands the records to `take`, in order. It gets `None` when the next one may take long.
    pub fn read<E>(
        mut self,
        context: &Context,
        take: &mut dyn FnMut(Option<Record>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut layout = self.layout(context);
        let mut head = self.head.into_iter().map(Event::Line).chain(self.stop);
        loop {
            let event = head.next().unwrap_or_else(|| self.lines.next());
            layout.take(&event, context).try_for_each(|record| take(Some(record)))?;
            match event {
                Event::End(Some(why)) => {
                    return take(Some(Place::line(layout.count + 1).fault(why)));
                }
                Event::Line(_) if !layout.is_refusal() => {}
                Event::Pause => take(None)?,
                _ => return Ok(()),
            }
        }
    }

    /// Reads the head, and chooses the layout.
    fn layout(&mut self, context: &Context) -> Layout {
        let size = |line: &String| line.len().max(1024);
        let mut count = self.head.iter().filter(|line| is_content(line)).count();
        let mut bytes: usize = self.head.iter().map(size).sum();
        while count < HEAD_LINES && bytes < HEAD_BYTES && self.stop.is_none() {
            match self.lines.next() {
                Event::Line(line) => {
                    (count, bytes) = (count + usize::from(is_content(&line)), bytes + size(&line));
                    self.head.push(line);
                }
                Event::Pause if !self.has_answer(context) => {}
                stop => self.stop = Some(stop),
            }
        }
        Layout::of(&self.head, matches!(self.stop, Some(Event::End(_))), context)
    }

    /// Whether a pause should end the head, since the writer may be waiting for a result or an
    /// error. With `--column`, a line that is no element may be the table's title, so only an
    /// element ends the head.
    fn has_answer(&self, context: &Context) -> bool {
        let records = Layout::of(&self.head, false, context).records(&self.head, context);
        let is_table = context.settings.column.is_some();
        records.iter().any(|record| !is_table || (context.parse)(record).is_some())
    }
}
