//! Reads, inspects, edits and writes a file in any format of the gallery.

#[allow(dead_code, reason = "other programs use the rest")]
#[path = "../programs/cli/mod.rs"]
mod cli;

use std::{fmt, process::ExitCode};

use binform_examples::{common::Plural, each_format, gallery};
use clap::{Parser, builder::PossibleValuesParser};
use serde::Serialize;

/// What compressed content may take, beyond eight times the size of the file.
const EXPANSION: u64 = 256 << 20;

/// Reads a file in one of the gallery's formats, and writes it back.
#[derive(Parser)]
#[command(name = "gallery")]
struct Arguments {
    /// The format
    #[arg(value_parser = PossibleValuesParser::new(NAMES))]
    name: String,
    #[command(flatten)]
    options: cli::Options,
    /// Make the format's edit with this text; sizes and checksums follow
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    edit: Option<String>,
}

macro_rules! programs {
    ($($name:ident::$file:ident,)*) => {
        const NAMES: &[&str] = &[$(stringify!($name)),*];

        fn run(Arguments { name, options, edit }: &Arguments, bytes: &[u8]) -> cli::Result {
            let report = Report { format: name, bytes: bytes.len() };
            match name.as_str() {
                $(stringify!($name) => {
                    let mut file: gallery::$name::$file = options.read_expanding(bytes, EXPANSION)?;
                    if let Some(text) = edit {
                        gallery::$name::edit(&mut file, text)?;
                    }
                    options.finish(&file, edit.is_some(), &[], &report)
                })*
                _ => Err(format!("there is no format called {name}").into()),
            }
        }
    };
}
each_format!(programs);

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arguments.options.run(|bytes| run(&arguments, bytes))
}

#[derive(Serialize)]
struct Report<'a> {
    format: &'a str,
    bytes: usize,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: read {}", self.format, Plural(self.bytes, "byte"))
    }
}
