//! Writing `#[at]` and `#[origin]`.
//!
//! Targets go after the own fields of the origin's value, whose length is not known when the first
//! target turns up. So the writer then stops storing bytes and counts to the end of the value,
//! returns to its start, and writes it again with each target in its place. A target that holds
//! targets is treated in the same way. A value without targets is written once and pays nothing.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::replace;

use super::{auto::Line, padding::gap};
use crate::{
    Error, ErrorKind, Result, Writer,
    base::num::Num,
    cursor::writer::{Output, Window},
};

pub(super) type Body<'b, 'a> = &'b mut dyn FnMut(&mut Writer<'a>) -> Result<()>;

/// The state of the innermost origin.
pub(crate) struct Layout {
    origin: u64,
    /// Where alignment in targets counts from.
    window_start: u64,
    phase: Phase,
    /// Where the next `#[auto]` target goes. While summing, the length of the targets so far.
    heap: u64,
    /// The lowest ceiling that a target has put on the origin's window.
    ceiling: u64,
    /// The length depends on where targets lie, so a sum of them will not do.
    pub(super) positional: bool,
    /// A target lies before the heap, so it may overlap other bytes.
    tangled: bool,
    /// When tangled, every target's position and bytes, to be merged at the end.
    #[cfg(feature = "alloc")]
    pieces: Option<Vec<(u64, Vec<u8>)>>,
}

/// What happens to a target that turns up in the current region: the origin's value or a target.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    /// None has yet, and the region's end is unknown.
    Open,
    /// It is skipped, while the rest of the region is counted.
    Probing,
    /// It is written.
    Placing,
    /// Its length is added up, because only the origin's whole length is wanted.
    Summing,
}

impl Layout {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new(origin: u64, window_start: u64) -> Self {
        Self {
            origin,
            window_start,
            phase: Phase::Open,
            heap: 0,
            ceiling: u64::MAX,
            positional: false,
            tangled: false,
            #[cfg(feature = "alloc")]
            pieces: None,
        }
    }

    #[inline]
    pub(crate) fn note_alignment(&mut self) {
        self.positional = true;
    }

    pub(crate) fn suspend(&mut self) -> Phase {
        replace(&mut self.phase, Phase::Probing)
    }

    pub(crate) fn resume(&mut self, phase: Phase) {
        self.phase = phase;
    }

    #[inline]
    pub(crate) fn skips_targets(&self) -> bool {
        self.phase == Phase::Probing
    }

    /// The bytes of a target that are not in the output yet.
    pub(crate) fn piece(&self, start: u64, end: u64) -> Option<&[u8]> {
        #[cfg(feature = "alloc")]
        if let Some(pieces) = &self.pieces {
            return pieces.iter().rev().find_map(|(position, bytes)| {
                let index = |at: u64| usize::try_from(at.checked_sub(*position)?).ok();
                bytes.get(index(start)?..index(end)?)
            });
        }
        let _ = (start, end);
        None
    }
}

/// Writes a value that offsets count from, followed by its targets.
pub fn write_origin<'a>(
    writer: &mut Writer<'a>,
    identity: Option<usize>,
    body: Body<'_, 'a>,
) -> Result<()> {
    super::memo::write_once(writer, identity, &mut |writer| lay_out_origin(writer, body))
}

pub(crate) fn lay_out_origin<'a>(writer: &mut Writer<'a>, body: Body<'_, 'a>) -> Result<()> {
    let layout = Layout::new(writer.position(), writer.window.start);
    let outer = replace(&mut writer.layout, layout);
    let result = lay_out(writer, body);
    let inner = replace(&mut writer.layout, outer);
    writer.layout.positional |= inner.positional;
    writer.window.ceiling = writer.window.ceiling.min(inner.ceiling);
    result
}

fn lay_out<'a>(writer: &mut Writer<'a>, body: Body<'_, 'a>) -> Result<()> {
    let again = Restart::here(writer);
    if writer.provisional && writer.output.counts() {
        // One pass instead of two, since only the length is wanted.
        writer.layout.phase = Phase::Summing;
        body(writer)?;
        if writer.layout.heap == 0 && !writer.layout.tangled || !writer.layout.positional {
            return writer.count(writer.layout.heap);
        }
        (writer.layout.heap, writer.layout.tangled) = (0, false);
        again.apply(writer)?;
    }
    write_region(writer, body)?;
    if writer.layout.tangled && !writer.output.counts() {
        return untangle(writer, again, body);
    }
    writer.move_to(writer.layout.heap)
}

/// The state to return to for another pass.
#[derive(Clone, Copy)]
struct Restart {
    position: u64,
    window: Window,
    filled: u64,
}

impl Restart {
    fn here(writer: &Writer<'_>) -> Self {
        Self { position: writer.position(), window: writer.window, filled: writer.filled }
    }

    fn apply(self, writer: &mut Writer<'_>) -> Result<()> {
        (writer.window, writer.filled) = (self.window, self.filled);
        writer.rewind(self.position)
    }
}

/// Writes the origin's value or a target, and leaves the cursor after its own fields.
fn write_region<'a>(writer: &mut Writer<'a>, body: Body<'_, 'a>) -> Result<()> {
    let (again, provisional) = (Restart::here(writer), writer.provisional);
    let (outer, counted) = (replace(&mut writer.layout.phase, Phase::Open), writer.output.counts());
    let mut result = body(writer);
    let end = writer.position();
    writer.layout.heap = writer.layout.heap.max(end);
    if writer.layout.phase == Phase::Probing {
        writer.provisional = provisional;
        if !counted {
            writer.output.unpark();
        }
        result = result.and_then(|()| again.apply(writer)).and_then(|()| {
            writer.layout.phase = Phase::Placing;
            writer.holds += 1;
            let result = body(writer);
            writer.holds = writer.holds.saturating_sub(1);
            result?;
            if writer.position() == end || provisional { Ok(()) } else { Err(unstable()) }
        });
    }
    writer.layout.phase = outer;
    result
}

#[cold]
fn unstable() -> Error {
    let text = "the length of the value depends on its own offsets, so they cannot be filled in";
    Error::of(ErrorKind::Inconsistent, text)
}

/// Where a target goes.
#[derive(Clone, Copy)]
pub enum Target {
    /// At the offset that this expression gives.
    At(Num, &'static str),
    /// After what has been laid out, on a multiple of this boundary, with this fill before it, and
    /// at an offset that this expression can take.
    Next(u64, u8, Line),
}

/// Writes a target, and returns its offset once that is known. The cursor stays.
pub fn write_at<'a>(
    writer: &mut Writer<'a>,
    target: Target,
    body: Body<'_, 'a>,
) -> Result<Option<u64>> {
    if writer.layout.phase == Phase::Open {
        (writer.layout.phase, writer.provisional) = (Phase::Probing, true);
        writer.output.park();
    }
    if writer.layout.phase == Phase::Probing {
        return Ok(None);
    }
    let (back, window_start) = (writer.position(), writer.layout.window_start);
    let window = replace(&mut writer.window, Window::starting(window_start));
    let placed = if writer.layout.phase == Phase::Summing {
        let result = body(writer).map(|()| None);
        writer.layout.heap += writer.position().saturating_sub(back);
        writer.layout.tangled |= matches!(target, Target::At(..));
        writer.layout.positional |=
            !matches!(target, Target::Next(1, _, line) if line.is_identity());
        result
    } else {
        place(writer, target, body).map(Some)
    };
    let inner = replace(&mut writer.window, window);
    writer.layout.ceiling = writer.layout.ceiling.min(inner.ceiling);
    writer.output.revisit(back);
    placed
}

fn place<'a>(writer: &mut Writer<'a>, target: Target, body: Body<'_, 'a>) -> Result<u64> {
    let Layout { origin, heap, window_start, .. } = writer.layout;
    let (start, fill) = match target {
        Target::At(offset, text) => (origin.saturating_add(offset.length(text)?), 0),
        Target::Next(boundary, fill, line) => {
            let aligned = heap.saturating_add(gap(heap, window_start, boundary)?);
            (origin.saturating_add(line.round_up(aligned - origin)), fill)
        }
    };
    let gap = start.saturating_sub(heap);
    writer.charge_fill(gap)?;
    writer.layout.tangled |= start < heap;

    #[cfg(feature = "alloc")]
    if writer.layout.pieces.is_some() {
        // Zeros before a target are left to the merge, since another target may lie in them.
        let from = if fill == 0 { start } else { heap };
        let output = replace(&mut writer.output, Output::growing(Vec::new(), from));
        let result = writer.repeat(fill, start - from).and_then(|()| write_region(writer, body));
        let bytes = replace(&mut writer.output, output).take_bytes();
        writer.layout.pieces.get_or_insert_default().push((from, bytes));
        return result.map(|()| start - origin).map_err(|error| error.at(start));
    }
    let result = if writer.layout.tangled {
        // This pass will be thrown away. It goes on only to learn how far the value reaches.
        let output = replace(&mut writer.output, Output::counting(start));
        let result = write_region(writer, body);
        writer.output = output;
        result
    } else {
        writer.move_to(heap)?;
        writer.repeat(fill, gap)?;
        write_region(writer, body)
    };
    result.map(|()| start - origin).map_err(|error| error.at(start))
}

/// Writes the value again with its targets set aside, then merges them in order of position.
/// Targets may overlap each other and the own fields, but only with equal bytes.
#[cfg(feature = "alloc")]
fn untangle<'a>(writer: &mut Writer<'a>, again: Restart, body: Body<'_, 'a>) -> Result<()> {
    again.apply(writer)?;
    writer.layout = Layout::new(writer.layout.origin, writer.layout.window_start);
    writer.layout.pieces = Some(Vec::new());
    writer.holds += 1;
    write_region(writer, body)?;
    let mut pieces = writer.layout.pieces.take().unwrap_or_default();
    pieces.sort_by_key(|piece| piece.0);
    for (start, bytes) in pieces {
        writer.repeat(0, start.saturating_sub(writer.position()))?;
        let shared = (writer.position() - start).min(bytes.len() as u64);
        let (old, new) = bytes.split_at(shared as usize);
        if writer.output.written(start, start + shared).is_none_or(|there| there != old) {
            let offset = start - writer.layout.origin;
            let text = format_args!(
                "the `#[at]` target at offset {offset:#x} overlaps bytes that differ from it; \
                 move it, or mark its offset `#[auto]`"
            );
            return Err(Error::new(ErrorKind::Inconsistent, text).at(start));
        }
        writer.put(new)?;
    }
    writer.holds = writer.holds.saturating_sub(1);
    Ok(())
}

#[cfg(not(feature = "alloc"))]
fn untangle<'a>(_: &mut Writer<'a>, _: Restart, _: Body<'_, 'a>) -> Result<()> {
    let text = "`#[at]` targets that overlap or run backwards need the `alloc` feature";
    Err(Error::of(ErrorKind::Unsupported, text))
}

/// Refuses a present target whose offset means that there is none.
#[inline]
pub fn agree_null(offset: Num, null: Num, present: bool, text: &'static str) -> Result<()> {
    if (offset != null) == present {
        return Ok(());
    }
    let kind = ErrorKind::Inconsistent;
    Err(if present {
        Error::new(
            kind,
            format_args!("`{text}` is {null}, which means `None`, but there is a value"),
        )
    } else {
        Error::new(
            kind,
            format_args!("the field is `None`, so `{text}` must be {null}, not {offset}"),
        )
    })
}

/// Holds an offset that several targets share to where this one was laid out.
#[inline]
pub fn agree_offset(stated: Num, actual: u64, text: &'static str) -> Result<()> {
    if stated == Num::of(&actual) {
        return Ok(());
    }
    let text = format_args!("`{text}` is {stated}, but the value was laid out at offset {actual}");
    Err(Error::new(ErrorKind::Inconsistent, text))
}
