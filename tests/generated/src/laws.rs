//! What must hold for any value and any input.

use std::{
    cell::RefCell,
    panic::{self, AssertUnwindSafe},
};

use binform::{Error, ErrorKind, Limit, Result};

use crate::{
    case::{Case, Prefix, Value, hash},
    draw::Draw,
};

/// A broken law.
pub struct Fault {
    /// The same for faults of one kind.
    pub kind: String,
    pub details: String,
}

pub type Verdict<T = ()> = Result<T, Fault>;

fn fault(kind: impl Into<String>, details: String) -> Fault {
    Fault { kind: kind.into(), details }
}

pub fn hex(bytes: &[u8]) -> String {
    let shown: String = bytes.iter().take(600).map(|byte| format!("{byte:02x} ")).collect();
    format!("{shown}({} bytes)", bytes.len())
}

thread_local! {
    /// What the last panic said, while a check runs.
    static PANIC: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Keeps the messages of panics inside [`guarded`] for its faults.
pub fn catch_panics() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        PANIC.with_borrow_mut(|message| match message {
            Some(message) => *message = info.to_string(),
            None => print(info),
        });
    }));
}

/// Makes a fault of a panic in `check`.
pub fn guarded<T>(check: impl FnOnce() -> Verdict<T>) -> Verdict<T> {
    PANIC.set(Some(String::new()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(check));
    let message = PANIC.take().unwrap_or_default();
    outcome
        .unwrap_or_else(|_| Err(fault(message.lines().next().unwrap_or("panic"), message.clone())))
}

/// The first law: `bytes`, written from `value`, read back equal and then write the same.
pub fn reads_back(case: &Case, value: &mut dyn Value, bytes: &[u8]) -> Verdict {
    let written = || format!("written: {}", hex(bytes));
    let mut back = match (case.whole)(bytes) {
        // The bytes that paid for a great many empty items may be gone.
        Err(error) if error.kind() == ErrorKind::Limit(Limit::Work) => (case.lenient)(bytes),
        result => result,
    }
    .map_err(|error| fault("what is written is unreadable", format!("{}\n{error}", written())))?;
    let equal = back.content() == value.content();
    let reordered = back.key_order() != value.key_order();
    let both = || format!("{}\nread back: {back:?}", written());
    if !equal {
        return Err(fault("what is written reads back changed", both()));
    }
    match back.bytes() {
        Ok(again) if again == bytes => Ok(()),
        // Filling in its keys has sorted a map anew, and the law must hold from there on.
        Ok(again) if reordered => reads_back(case, &mut *back, &again),
        // The new order may also have moved an offset that an expression looks at.
        Err(_) if reordered => Ok(()),
        Ok(again) => {
            Err(fault("a second write differs", format!("{}\nthen: {}", both(), hex(&again))))
        }
        Err(error) => Err(fault("a second write fails", format!("{}\n{error}", both()))),
    }
}

/// Every sink gives what `to_bytes` gave: the same bytes, or an error of the same kind.
pub fn sinks_agree(value: &dyn Value, expected: &Result<Vec<u8>>) -> Verdict {
    let show = |result: &Result<Vec<u8>>| match result {
        Ok(bytes) => hex(bytes),
        Err(error) => format!("{:?}: {error}", error.kind()),
    };
    let compare = |sink: &str, found: Result<Vec<u8>>| {
        let how = match (expected, &found) {
            (Ok(expected), Ok(found)) if expected == found => return Ok(()),
            (Err(expected), Err(found)) if expected.kind() == found.kind() => return Ok(()),
            // Counting finds bytes after a `rest` at once, and writing only at the window's end.
            (Err(_), Err(found)) if found.message().contains("follow a `#[rest]`") => return Ok(()),
            (Ok(_), Ok(_)) => "gives other bytes than",
            (Err(_), Err(_)) => "fails otherwise than",
            (Ok(_), Err(_)) => "refuses what is taken by",
            (Err(_), Ok(_)) => "takes what is refused by",
        };
        let details = format!("to_bytes: {}\n{sink}: {}", show(expected), show(&found));
        Err(fault(format!("{sink} {how} to_bytes"), details))
    };

    let mut sent = Vec::new();
    compare("to_writer", value.send(&mut sent).map(|()| sent))?;

    let mut buffer = vec![0xAA; expected.as_ref().map_or(1 << 18, Vec::len)];
    compare("to_slice", value.fill(&mut buffer).map(|len| buffer[..len].to_vec()))?;

    match (expected, value.length()) {
        (Ok(bytes), Ok(len)) if len == bytes.len() => Ok(()),
        (_, Ok(len)) => {
            let details = format!("to_bytes: {}\nbyte_len: {len}", show(expected));
            Err(fault("byte_len counts bytes that to_bytes does not give", details))
        }
        (_, Err(error)) => compare("byte_len", Err(error)),
    }
}

/// Checks all that writing `value` promises. Gives what `to_bytes` gave.
pub fn writes(case: &Case, value: &mut dyn Value) -> Verdict<Result<Vec<u8>>> {
    let written = value.bytes();
    if let Ok(bytes) = &written {
        reads_back(case, value, bytes)?;
    }
    sinks_agree(value, &written).map(|()| written)
}

/// What all sources must agree on in an error.
fn place(error: &Error) -> (ErrorKind, String, u64) {
    match error.kind() {
        // How much stack a level takes depends on the source, and so does which of them is met first.
        ErrorKind::Limit(Limit::Stack | Limit::Depth) => {
            (ErrorKind::Limit(Limit::Depth), String::new(), 0)
        }
        kind => (kind, error.path().to_string(), error.offset()),
    }
}

/// The third law: all sources agree on `input`, and what is read can be given to the writer.
/// Says whether it starts with a value.
pub fn survives(case: &Case, input: &[u8]) -> Verdict<bool> {
    let (mut slice, mut stream) = ((case.prefix)(input), (case.seekable)(input));
    let outcome = |read: &mut Prefix| {
        read.as_mut().map(|(value, len)| (value.content(), *len)).map_err(|error| place(error))
    };
    if outcome(&mut slice) != outcome(&mut stream) {
        let details = format!("slice: {slice:?}\nstream: {stream:?}");
        return Err(fault("a stream and a slice disagree", details));
    }

    let inspected = (case.inspect)(input).error().map(place);
    let whole = (case.whole)(input).err().as_ref().map(place);
    // Only an inspection builds a tree. The release, which this also runs on, has no name for its limit.
    let is_too_large =
        matches!(inspected, Some((kind, ..)) if format!("{kind:?}") == "Limit(Memory)");
    if inspected != whole && !is_too_large {
        let details = format!("from_bytes: {whole:?}\ninspect: {inspected:?}");
        return Err(fault("inspect and from_bytes disagree", details));
    }

    let Ok((mut value, _)) = slice else { return Ok(false) };
    let mut check = |step: &str, change: &dyn Fn(&mut dyn Value)| {
        change(&mut *value);
        writes(case, &mut *value).map_err(|Fault { kind, details }| {
            fault(format!("after {step}, {kind}"), format!("value: {value:?}\n{details}"))
        })
    };
    check("reading", &|_| {}).map(drop)?;
    check("an edit", &|value| value.edit(&mut Draw::new(hash(input)))).map(drop)?;
    writes_back(case, input).map(|()| true)
}

/// The second law, for a type that keeps all its bytes.
fn writes_back(case: &Case, input: &[u8]) -> Verdict {
    let Some(Ok(value)) = case.is_exact.then(|| (case.whole)(input)) else { return Ok(()) };
    let (kind, outcome) = match value.bytes() {
        Ok(bytes) if bytes == input => return Ok(()),
        Ok(bytes) => ("what is read writes back changed", hex(&bytes)),
        Err(error) => ("what is read is unwritable", error.to_string()),
    };
    Err(fault(kind, format!("read: {value:?}\nwritten: {outcome}")))
}
