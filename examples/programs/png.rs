//! Lists and verifies the chunks of PNG files.

mod cli;

use std::{fmt, process::ExitCode};

use binform_examples::{
    common::Plural,
    png::{Body, Png},
};
use clap::Parser;
use cli::Printable;
use serde::Serialize;

/// Lists the chunks of a PNG file, and verifies their CRCs.
#[derive(Parser)]
#[command(name = "png")]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
}

fn main() -> ExitCode {
    let Arguments { options } = Arguments::parse();
    options.run(|bytes| {
        let image: Png = options.read(bytes)?;
        options.finish(&image, false, &image.warnings(), &Report::of(&image)?)
    })
}

#[derive(Serialize)]
struct Report<'a> {
    width: u32,
    height: u32,
    bit_depth: u8,
    colour_type: u8,
    interlaced: bool,
    chunks: Vec<Chunk<'a>>,
}

#[derive(Serialize)]
struct Chunk<'a> {
    r#type: String,
    length: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    colours: Option<usize>,
    #[serde(flatten)]
    text: Option<Text<'a>>,
}

#[derive(Serialize)]
struct Text<'a> {
    keyword: &'a str,
    text: &'a str,
}

impl<'a> Report<'a> {
    fn of(image: &'a Png<'_>) -> cli::Result<Self> {
        let header = image.header().ok_or("the first chunk is not IHDR")?;
        let chunks = image.chunks.iter().map(|chunk| Chunk {
            r#type: chunk.kind.escape_ascii().to_string(),
            length: chunk.length,
            colours: match &chunk.body {
                Body::Palette { colours } => Some(colours.len()),
                _ => None,
            },
            text: chunk.body.text().map(|(keyword, text)| Text { keyword, text }),
        });
        Ok(Self {
            width: header.width,
            height: header.height,
            bit_depth: header.bit_depth,
            colour_type: header.colour_type as u8,
            interlaced: header.interlaced,
            chunks: chunks.collect(),
        })
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { width, height, bit_depth, colour_type, .. } = self;
        write!(f, "PNG, {width} x {height}, bit depth {bit_depth}, colour type {colour_type}")?;
        writeln!(f, "{}", if self.interlaced { ", interlaced" } else { "" })?;
        for chunk in &self.chunks {
            write!(f, "{} {:10}", chunk.r#type, chunk.length)?;
            if let Some(colours) = chunk.colours {
                write!(f, "  {}", Plural(colours, "colour"))?;
            }
            if let Some(Text { keyword, text }) = chunk.text {
                write!(f, "  {}: {}", Printable(keyword), Printable(text))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
