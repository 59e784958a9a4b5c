//! Keeping parts of the input for later, and reading them then.

use core::{
    ops::Range,
    sync::atomic::{AtomicU64, Ordering},
};
use std::{
    boxed::Box,
    io::{self, Read, Seek, SeekFrom},
    sync::Arc,
    vec::Vec,
};

use super::{Reader, Source, Stream, Window, budget};
use crate::{
    Limit, Limits, Result,
    base::{layout::Open, span::Span},
};

/// What the later readings of one top-level value's spans have in common.
pub(crate) struct Terms {
    limits: Limits,
    /// How many readings lie around them.
    depth: u32,
    /// Their bytes are the output of a transform.
    pub(crate) is_decoded: bool,
    /// How many bytes the spans of unknown length have turned out to take.
    measured: AtomicU64,
}

impl Terms {
    /// Pays for a span of `len` bytes that lay among `among`. Many may be the same bytes.
    pub(crate) fn charge(&self, len: u64, among: u64) -> Result<()> {
        let total = self.measured.fetch_add(len, Ordering::Relaxed).saturating_add(len);
        if total > among.saturating_add(budget::RESERVE).saturating_mul(self.limits.work.max(1)) {
            return Err(Limit::Work.exceeded(self.limits.work));
        }
        Ok(())
    }
}

/// What a reader has handed out.
#[derive(Default)]
pub(crate) struct Lent {
    terms: Option<Arc<Terms>>,
    /// A copy that spans share.
    copy: Option<Span>,
    /// Of the innermost `#[layout]` origin.
    pub(super) open: Open,
    /// The reader's input is a span of a transform's output.
    is_decoded: bool,
}

/// A reader's view of a span. Positions are those of the original input.
pub(crate) struct Section {
    span: Span,
    /// Zeros follow the span up to here.
    end: u64,
    position: u64,
}

pub(crate) type SpanReader = Reader<'static, Stream<Section>>;

impl Read for Section {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let index = |at: u64| at.saturating_sub(self.position).min(room.len() as u64) as usize;
        // A page may start before the span, where no field can look.
        let (from, to, len) = (index(self.span.start), index(self.span.end), index(self.end));
        room[..from].fill(0);
        room[to..len].fill(0);
        if from < to {
            self.span.read(self.position + from as u64 - self.span.start, &mut room[from..to])?;
        }
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for Section {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::End(step) => self.end.saturating_add_signed(step),
            SeekFrom::Current(step) => self.position.saturating_add_signed(step),
        };
        Ok(self.position)
    }
}

impl SpanReader {
    /// A reader at the start of `span`. Its window is that, and `extra` zeros.
    pub(crate) fn of_span(span: &Span, extra: u64, terms: &Terms) -> Result<Self> {
        if terms.depth >= terms.limits.depth {
            return Err(Limit::Depth.exceeded(terms.limits.depth.into()));
        }
        let end = span.end + extra;
        let section = Section { span: span.clone(), end, position: 0 };
        let mut reader = Reader::from_seekable(section)?.with_limits(terms.limits);
        reader.source.share(span.backing.clone());
        reader.lent = Some(Box::new(Lent { is_decoded: terms.is_decoded, ..Lent::default() }));
        reader.move_to(span.start)?;
        reader.swap_window(Window { start: span.start, end });
        Ok(reader)
    }

    /// Puts the top-level value that has just been opened under `terms`.
    pub(crate) fn abide_by(&mut self, terms: &Terms) {
        self.budget.loads = terms.depth + 1;
        // The size of the input says nothing about that of a transform's output, so it is metered.
        self.budget.drawn = u64::from(terms.is_decoded);
    }
}

impl<S: Source> Reader<'_, S> {
    pub(crate) fn terms(&mut self) -> Arc<Terms> {
        let (limits, lent) = (self.limits, self.lent.get_or_insert_default());
        if !core::mem::replace(&mut self.budget.has_terms, true) {
            lent.terms = None;
        }
        let (depth, is_decoded) = (self.budget.loads, lent.is_decoded || S::DECODED);
        let fresh = || Arc::new(Terms { limits, depth, is_decoded, measured: AtomicU64::new(0) });
        lent.terms.get_or_insert_with(fresh).clone()
    }

    /// Moves to the end of the window, and keeps the bytes up to there.
    pub(crate) fn take_span(&mut self) -> Result<Span> {
        let start = self.position();
        let len = match self.window.is_open() {
            true => self.remaining().filter(|_| !S::ARRIVES),
            false => Some(self.window.end - start),
        };
        if let Some(len) = len
            && let Some(span) = self.shared(start..start + len)?
        {
            return self.pass(len).map(|()| span);
        }
        let mut bytes = Vec::new();
        if let Some(len) = len {
            if !S::STREAMS && self.remaining() == Some(len) {
                if self.is_metered() {
                    self.build(len as usize)?;
                }
                bytes.reserve_exact(len as usize);
            }
            self.drain(len, |piece| bytes.extend_from_slice(piece))?;
        }
        while !self.is_at_end()? {
            bytes.extend_from_slice(self.consume(self.available().len()));
        }
        Ok(Span::holding(bytes, start))
    }

    /// Keeps bytes of a source that can seek. If that takes a copy, all of `around` is copied, for
    /// the spans to come.
    pub(crate) fn span(&mut self, range: Range<u64>, around: Range<u64>) -> Result<Span> {
        if let Some(span) = self.shared(range.clone())? {
            return Ok(span);
        }
        let around = around.start.min(range.start)..around.end.max(range.end);
        let (len, held) = (around.end - around.start, self.lent.get_or_insert_default());
        // The first copy is no larger than the input.
        if held.copy.is_some() {
            self.charge(len / 4)?;
        }
        let copy = Span::holding(self.copy(around.clone())?, around.start);
        Ok(self.lent.get_or_insert_default().copy.insert(copy).with(range))
    }

    /// Lets spans inside this one share its bytes.
    pub(crate) fn reuse(&mut self, span: &Span) {
        let whole = self.lent.get_or_insert_default().copy.as_ref();
        if !whole.is_some_and(|whole| whole.is_beside(span)) {
            self.lent.get_or_insert_default().copy = Some(span.clone());
        }
    }

    /// Bytes that need no copy, if these are such.
    fn shared(&mut self, range: Range<u64>) -> Result<Option<Span>> {
        if let Some(backing) = self.source.backing()? {
            return Ok(Some(Span { backing, start: range.start, end: range.end }));
        }
        let copy = self.lent.as_ref().and_then(|lent| lent.copy.as_ref());
        let copy = copy.filter(|copy| copy.start <= range.start && range.end <= copy.end);
        Ok(copy.map(|copy| copy.with(range)))
    }
}
