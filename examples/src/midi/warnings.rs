//! What is sloppy about a file that could be read.

use super::{Chunk, Message, MetaData, Setting, Smf, System, Track};
use crate::common::Plural;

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
            if let Chunk::Track { length, track } = chunk {
                warnings.extend(length.warning(format_args!("chunks[{index}]")));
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
            Some(Message::System(
                System::Meta { .. } | System::SysEx { .. } | System::Escape { .. },
            )) if event.running_status => {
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
    if let len @ 1.. = track.leftover.len() {
        let what = if track.is_closed() { "after End of Track" } else { "of no whole event" };
        faults.push(format!(" ends with {} {what}", Plural(len, "byte")));
    }
    if !track.is_closed() {
        faults.push(" has no End of Track".into());
    }
    faults
}

fn fault(message: &Message<'_>) -> Option<&'static str> {
    match *message {
        Message::Channel(message) => {
            message.has_status_as_data().then_some("has a data byte above 127")
        }
        Message::System(System::Meta { kind, data: MetaData::Bytes(_), .. })
            if Setting::has_kind(kind) =>
        {
            Some("is a meta event of the wrong length")
        }
        Message::System(System::Meta { .. } | System::SysEx { .. } | System::Escape { .. }) => None,
        Message::System(_) => Some("is a system message that is not escaped"),
    }
}
