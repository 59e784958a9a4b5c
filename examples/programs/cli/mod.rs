//! What the programs share: options, reading, inspecting, saving and reporting.

#[allow(dead_code, reason = "only some of the programs have large files")]
mod large;
mod terminal;

use std::{
    error::Error,
    fmt::Display,
    fs,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use binform::{BinRead, BinWrite, Limits, Reader};
use serde::Serialize;
pub use terminal::Printable;

pub type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const MAX_WARNINGS: usize = 20;
/// Compressed content may expand to eight times the file's size, and by this much more.
const EXPANSION: u64 = 4 << 20;
/// The same for an inspection, which spends up to hundreds of bytes on each field.
const INSPECTED_EXPANSION: u64 = 256 << 10;

#[derive(clap::Args)]
pub struct Options {
    /// The file to read
    file: PathBuf,
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
    /// Write the file here, atomically; it may be the input
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print which bytes became which field, in place of the summary
    #[arg(long, conflicts_with = "json")]
    inspect: bool,
    /// Save a web page that shows which bytes became which field
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl Options {
    /// Runs `program` on the file's bytes. A failure is one line on stderr and exit status 1.
    pub fn run(&self, program: impl FnOnce(&[u8]) -> Result) -> ExitCode {
        match fs::read(&self.file).map_err(Into::into).and_then(|bytes| program(&bytes)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                self.complain("error", error);
                ExitCode::FAILURE
            }
        }
    }

    /// Reads a `T`, and inspects it if asked to, whether or not it can be read.
    pub fn read<'a, T: BinRead<'a>>(&self, bytes: &'a [u8]) -> Result<T> {
        self.read_expanding(bytes, EXPANSION)
    }

    /// The same, where compressed content may be `expansion` bytes more than eight times the file.
    pub fn read_expanding<'a, T: BinRead<'a>>(&self, bytes: &'a [u8], expansion: u64) -> Result<T> {
        let reader = |allowance: u64| {
            let limits = Limits::new().transform_output(allowance + 8 * bytes.len() as u64);
            Reader::new(bytes).with_limits(limits)
        };
        if self.inspect || self.html.is_some() {
            let inspection = reader(INSPECTED_EXPANSION).inspect::<T>();
            if let Some(path) = &self.html {
                if is_same_file(path, &self.file) {
                    return Err("--html would overwrite the input; name another file".into());
                }
                save(&inspection.page(), path)?;
            }
            if self.inspect {
                ignore_closed_pipe(inspection.print())?;
            }
        }
        Ok(reader(expansion).read_whole()?)
    }

    /// Saves `value` if asked to, then prints the warnings and the report.
    pub fn finish(
        &self,
        value: &impl BinWrite,
        edited: bool,
        warnings: &[String],
        report: &(impl Serialize + Display),
    ) -> Result {
        match &self.out {
            Some(path) => save(value, path)?,
            None if edited => self.complain("warning", "the change is not saved without --out"),
            None => {}
        }
        for warning in warnings.iter().take(MAX_WARNINGS) {
            self.complain("warning", warning);
        }
        if let Some(more @ 1..) = warnings.len().checked_sub(MAX_WARNINGS) {
            self.complain("warning", format_args!("and {more} more"));
        }
        if self.inspect { Ok(()) } else { ignore_closed_pipe(self.print(report)) }
    }

    fn print(&self, report: &(impl Serialize + Display)) -> io::Result<()> {
        let mut stdout = BufWriter::new(io::stdout().lock());
        if self.json {
            terminal::write_json(&mut stdout, report)?;
        } else {
            write!(stdout, "{report}")?;
        }
        stdout.flush()
    }

    fn complain(&self, level: &str, message: impl Display) {
        let line = format!("{level}: {}: {message}", self.file.display());
        // If stderr is closed, there is nowhere left to say so.
        let _ = writeln!(io::stderr(), "{}", Printable(&line));
    }
}

fn save(value: &impl BinWrite, path: &Path) -> Result {
    value.to_path(path).map_err(|error| format!("cannot write {error}").into())
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().ok() == Some(first))
}

/// A reader such as `head` may stop early, which is no failure.
fn ignore_closed_pipe(result: io::Result<()>) -> Result {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot print: {error}").into())
        }
        _ => Ok(()),
    }
}
