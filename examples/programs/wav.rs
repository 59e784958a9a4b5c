//! Summarises WAV files.

mod cli;

use std::{fmt, process::ExitCode};

use binform::BinWrite;
use binform_examples::{common::Plural, wav::Wave};
use clap::Parser;
use cli::Printable;
use serde::Serialize;

/// Summarises a WAV file (RIFF, RIFX or RF64).
#[derive(Parser)]
#[command(name = "wav")]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
}

fn main() -> ExitCode {
    let Arguments { options } = Arguments::parse();
    let show = |wave: Wave| options.finish(&wave, false, &wave.warnings(), &Report::of(&wave)?);
    options.run_lazily(show).unwrap_or_else(|| options.run(|bytes| show(options.read(bytes)?)))
}

#[derive(Serialize)]
struct Report {
    container: String,
    format_tag: u16,
    encoding: Option<&'static str>,
    channels: u16,
    sample_rate: u32,
    bits_per_sample: Option<u16>,
    valid_bits_per_sample: Option<u16>,
    channel_mask: Option<u32>,
    data_size: u64,
    /// Unknown for compressed audio.
    sample_frames: Option<u64>,
    chunks: Vec<Chunk>,
}

#[derive(Serialize)]
struct Chunk {
    id: String,
    size: u64,
}

impl Report {
    fn of(wave: &Wave) -> cli::Result<Self> {
        let format = wave.format().ok_or("there is no fmt chunk")?;
        let (form, data_size) = (&wave.riff.form, wave.data_size());
        let ds64 = form.ds64.iter().map(|sizes| Chunk { id: "ds64".into(), size: sizes.size() });
        let chunks = form
            .chunks
            .iter()
            .map(|chunk| Chunk { id: chunk.id.escape_ascii().to_string(), size: chunk.size.get() });
        Ok(Self {
            container: String::from_utf8(wave.riff.kind.to_bytes()?)?,
            format_tag: format.format_tag,
            encoding: format.plain_encoding(),
            channels: format.channels,
            sample_rate: format.sample_rate,
            bits_per_sample: format.bits_per_sample,
            valid_bits_per_sample: format.extensible().map(|fields| fields.valid_bits_per_sample),
            channel_mask: format.extensible().map(|fields| fields.channel_mask),
            data_size,
            sample_frames: format.frame_len().map(|len| data_size / len),
            chunks: ds64.chain(chunks).collect(),
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} WAVE, ", self.container)?;
        match self.encoding {
            Some(encoding) => write!(f, "{encoding}")?,
            None => write!(f, "unknown format {:#06x}", self.format_tag)?,
        }
        write!(f, ", {}, {} Hz", Plural(self.channels.into(), "channel"), self.sample_rate)?;
        if let Some(bits) = self.bits_per_sample {
            write!(f, ", {}", Plural(bits.into(), "bit"))?;
        }
        if let (Some(frames), 1..) = (self.sample_frames, self.sample_rate) {
            write!(f, ", {:.3} s", frames as f64 / f64::from(self.sample_rate))?;
        }
        writeln!(f)?;
        self.chunks
            .iter()
            .try_for_each(|Chunk { id, size }| writeln!(f, "{} {size:10}", Printable(id)))
    }
}
