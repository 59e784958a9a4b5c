//! What is sloppy about a file that could be read.

use super::{Body, Message, MetaData, Setting, Smf, Track};
use crate::common::{Plural, chunk::wrong_size};

impl Smf<'_> {
    /// A sentence for each way in which the file departs from the specification.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let (declared, found) = (usize::from(self.header.track_count), self.tracks().count());
        if declared != found {
            let declared = Plural(declared, "track");
            warnings.push(format!("the header declares {declared}, but the file has {found}"));
        }
        match self.header.format {
            0 if found > 1 => warnings.push(format!("format 0 allows one track, not {found}")),
            0..=2 => {}
            format => warnings.push(format!("format {format} is not defined")),
        }
        for (index, chunk) in self.chunks.iter().enumerate() {
            warnings.extend(wrong_size(format_args!("chunks[{index}]"), chunk.size, chunk.excess));
            if let Body::Track(track) = &chunk.body {
                warnings
                    .extend(faults(track).iter().map(|fault| format!("chunks[{index}]{fault}")));
            }
        }
        if !self.trailing.is_empty() {
            let stray = Plural(self.trailing.len(), "stray byte");
            warnings.push(format!("{stray} after the last chunk"));
        }
        warnings
    }
}

/// Each kind of fault is reported once, at the first event that has it.
fn faults(track: &Track<'_>) -> Vec<String> {
    let (mut faults, mut seen) = (Vec::new(), Vec::new());
    let mut previous: Option<&Message<'_>> = None;
    for (index, event) in track.events.iter().enumerate() {
        let fault = match previous {
            Some(message) if message.is_end_of_track() => Some("follows End of Track"),
            Some(Message::Meta { .. } | Message::SysEx(..) | Message::Escape(..))
                if event.running_status =>
            {
                Some("keeps running status across a meta or system-exclusive event")
            }
            _ => fault(&event.message),
        };
        if let Some(fault) = fault.filter(|fault| !seen.contains(fault)) {
            seen.push(fault);
            faults.push(format!(".events[{index}] {fault}"));
        }
        previous = Some(&event.message);
    }
    if !track.leftover.is_empty() {
        faults
            .push(format!(" ends with {} of no whole event", Plural(track.leftover.len(), "byte")));
    }
    if !track.events.iter().any(|event| event.message.is_end_of_track()) {
        faults.push(" has no End of Track".into());
    }
    faults
}

fn fault(message: &Message<'_>) -> Option<&'static str> {
    let data = match *message {
        Message::NoteOff { key, velocity, .. } | Message::NoteOn { key, velocity, .. } => {
            key | velocity
        }
        Message::KeyPressure { key, pressure, .. } => key | pressure,
        Message::ControlChange { controller, value, .. } => controller | value,
        Message::ProgramChange { program, .. } => program,
        Message::ChannelPressure { pressure, .. } => pressure,
        Message::PitchBend { low, high, .. } => low | high,
        Message::Meta { kind, data: MetaData::Bytes(_), .. } if Setting::has_kind(kind) => {
            return Some("is a meta event of the wrong length");
        }
        Message::SysEx(..) | Message::Escape(..) | Message::Meta { .. } => return None,
        Message::QuarterFrame(_)
        | Message::SongPosition { .. }
        | Message::SongSelect(_)
        | Message::System { .. } => return Some("is a system message that is not escaped"),
    };
    (data >= 0x80).then_some("has a data byte above 127")
}
