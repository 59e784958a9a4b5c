//! What must hold for any input and any value. Each check panics with what it found.

use std::fmt::{self, Debug};

use binform::{Error, ErrorKind, Limit, Reader, Result};
use bytes::BytesMut;

use crate::{
    Quirk::{Borrows, Cramped, Greedy, LooksAhead, Loose, Lopsided, Seeks},
    Specimen, Value,
    io::{Drain, Pipe},
    specimen::Boxed,
};

/// Bytes in hex, cut short if there are many.
#[derive(PartialEq)]
pub struct Hex<B>(pub B);

impl<B: AsRef<[u8]>> Debug for Hex<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.0.as_ref();
        bytes.iter().take(400).try_for_each(|byte| write!(f, "{byte:02x} "))?;
        write!(f, "({} bytes)", bytes.len())
    }
}

/// What all sources must agree on in an error.
#[derive(Debug, PartialEq)]
pub struct Place {
    kind: ErrorKind,
    path: String,
    offset: u64,
    incomplete: bool,
}

impl From<&Error> for Place {
    fn from(error: &Error) -> Self {
        let (kind, path, offset) = (error.kind(), error.path().to_string(), error.offset());
        Self { kind, path, offset, incomplete: error.is_incomplete() }
    }
}

/// A value and its length, or an error.
type Outcome = std::result::Result<(Hex<Vec<u8>>, usize), Place>;

/// The comparable form of a read that took `len` bytes.
pub fn outcome(result: &Result<Boxed<'_>>, len: usize) -> Outcome {
    result.as_ref().map(|value| (Hex(value.fingerprint(true)), len)).map_err(Place::from)
}

fn from_slice(specimen: &Specimen, input: &[u8]) -> Outcome {
    match (specimen.from_prefix)(input) {
        Ok((value, rest)) => outcome(&Ok(value), input.len() - rest.len()),
        Err(error) => outcome(&Err(error), 0),
    }
}

fn is_unsupported(outcome: &Outcome) -> bool {
    outcome.as_ref().is_err_and(|place| place.kind == ErrorKind::Unsupported)
}

/// Streams that give `step` bytes at a time, with and without `Seek`, agree with a slice.
pub fn sources_agree(specimen: &Specimen, input: &[u8], step: usize) {
    let expected = from_slice(specimen, input);
    let compare = |source: &str, found: Outcome, excuses: &[_]| {
        if !(is_unsupported(&found) && specimen.has(excuses)) {
            let (name, input) = (specimen.name, Hex(input));
            assert_eq!(found, expected, "{name}: {source} in steps of {step} over {input:?}");
        }
    };
    let read = |mut reader| outcome(&(specimen.read)(&mut reader), reader.position() as usize);
    let pipe = || Pipe::new(input, step);
    compare("from_stream", read(Reader::from_stream(pipe())), &[Seeks, Borrows]);
    compare("from_seekable", read(Reader::from_seekable(pipe()).unwrap()), &[Borrows]);
    let mut pipe = pipe();
    let exact = outcome(&(specimen.from_reader)(&mut pipe), pipe.delivered);
    compare("from_reader", exact, &[Seeks, Borrows, LooksAhead]);
}

/// An inspection fails just as `from_bytes` does, and can be shown.
pub fn inspection_agrees(specimen: &Specimen, input: &[u8]) {
    let (inspection, error) = ((specimen.inspect)(input), (specimen.from_bytes)(input).err());
    let context = (specimen.name, Hex(input));
    assert_eq!(inspection.error().map(Place::from), error.as_ref().map(Place::from), "{context:?}");
    assert_eq!(inspection.root().is_failed(), error.is_some(), "{context:?}");
    assert!(!inspection.to_string().is_empty(), "{context:?}");
    if let Some(error) = error {
        assert!(!error.to_string().contains(char::is_control), "{error:?} in {context:?}");
        assert!(error.offset() <= input.len() as u64, "{error:?} in {context:?}");
    }
}

/// A frame codec that gets `step` bytes at a time agrees with a slice, but for its own limit.
pub fn frames_agree(specimen: &Specimen, input: &[u8], step: usize) {
    if specimen.has(&[Borrows]) || input.is_empty() {
        return;
    }
    let (mut decode, mut received, mut fed) = ((specimen.decoder)(), BytesMut::new(), 0);
    let early = input.chunks(step).find_map(|piece| {
        received.extend_from_slice(piece);
        fed += piece.len();
        decode(&mut received, false).transpose()
    });
    let (context, expected) = ((specimen.name, step, Hex(input)), from_slice(specimen, input));
    if early.is_none() && !specimen.has(&[Greedy, LooksAhead]) {
        assert!(expected.is_err(), "a whole frame was held back: {context:?}");
    }
    let decoded = early.or_else(|| decode(&mut received, true).transpose()).expect("a frame");
    let too_large = |error: &Error| error.kind() == ErrorKind::Limit(Limit::FrameSize);
    if decoded.as_ref().is_err_and(too_large) {
        assert!(expected.is_err() || specimen.has(&[LooksAhead]), "too large: {context:?}");
    } else {
        assert_eq!(outcome(&decoded, fed - received.len()), expected, "{context:?}");
    }
}

/// The first law: if `value` can be written, it reads back equal. Returns its bytes.
pub fn reads_back(specimen: &Specimen, value: &dyn Value) -> Result<Vec<u8>> {
    let bytes = value.bytes()?;
    {
        let context = (Hex(&bytes), value);
        let back = (specimen.from_bytes)(&bytes);
        let back = back.unwrap_or_else(|error| panic!("{error:?} in {context:?}"));
        assert!(back.fingerprint(false) == value.fingerprint(false), "{back:?} from {context:?}");
        let again = back.bytes().unwrap_or_else(|error| panic!("{error:?} in {context:?}"));
        assert!(again == bytes, "rewritten as {:?}: {context:?}", Hex(&again));
    }
    Ok(bytes)
}

/// The second law: what is read can be written, as the same bytes unless the type is loose.
/// Says whether `input` starts with a value.
pub fn writes_back(specimen: &Specimen, input: &[u8]) -> bool {
    let Ok((value, rest)) = (specimen.from_prefix)(input) else { return false };
    let read = &input[..input.len() - rest.len()];
    match reads_back(specimen, &*value) {
        Ok(bytes) if !specimen.has(&[Loose]) => assert_eq!(Hex(&*bytes), Hex(read), "{value:?}"),
        Ok(_) => {}
        Err(error) if error.kind() == ErrorKind::DoesNotFit && specimen.has(&[Cramped]) => {}
        Err(error) if error.kind() == ErrorKind::InvalidText && specimen.has(&[Lopsided]) => {}
        Err(error) => panic!("{error:?} on writing {value:?}, read from {:?}", Hex(read)),
    }
    sinks_agree(&*value);
    true
}

/// Every way of writing gives what `to_bytes` gives, be it bytes or an error.
pub fn sinks_agree(value: &dyn Value) {
    let expected = value.bytes().map(Hex).map_err(|error| Place::from(&error));
    let mut drain = Drain::default();
    let sent = value.send(&mut drain).map_err(|error| Place::from(&error));
    let flushed = sent.map(|()| Hex(drain.bytes[..drain.flushed.expect("a flush")].to_vec()));
    assert_eq!(flushed, expected, "to_writer: {value:?}");

    let mut buffer = vec![0xAA; expected.as_ref().map_or(1 << 18, |bytes| bytes.0.len())];
    let filled = value.fill_slice(&mut buffer).map_err(|error| Place::from(&error));
    assert_eq!(filled.map(|len| Hex(buffer[..len].to_vec())), expected, "to_slice: {value:?}");

    if let Ok(Hex(bytes)) = expected {
        assert_eq!(value.length().ok(), Some(bytes.len()), "byte_len: {value:?}");
        assert!(value.fixed_length().is_none_or(|len| len == bytes.len()), "BYTE_LEN: {value:?}");
    }
}
