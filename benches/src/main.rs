//! Times binform beside hand-written code and its peers, and checks it against its targets.

mod contestant;
mod heap;
mod inputs;
mod job;
mod libraries;
mod outcome;
mod report;
mod selection;
mod suites;
mod timing;
mod traffic;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Parser;

use crate::suites::pipe;

#[derive(Parser)]
#[command(about)]
struct Options {
    /// Run the rows whose names contain one of these. The slow rows run only for `all` or a filter
    /// that starts with `build`, `firmware`, `scaling`, `pipe` or `zip`
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,

    /// Print the names of the selected rows and stop
    #[arg(long)]
    list: bool,

    /// Time spent on each comparison in memory or on a file
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 1400)]
    budget: u64,

    /// Write results.md and results.svg to this directory
    #[arg(long, value_name = "DIRECTORY")]
    report: Option<PathBuf>,

    /// Run as one end of the pipe
    #[arg(long, hide = true, requires = "library")]
    pipe_end: Option<pipe::End>,

    /// The library at that end
    #[arg(long, hide = true, requires = "pipe_end")]
    library: Option<String>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some((end, library)) = options.pipe_end.zip(options.library) {
        return pipe::serve(end, &library);
    }

    let rows = selection::select(suites::rows(), &options.filters)?;
    if options.list {
        rows.iter().for_each(|row| println!("{}", row.name));
        return Ok(());
    }
    if cfg!(debug_assertions) {
        eprintln!("warning: these times mean nothing without --release");
    }

    heap::keep_pages();
    let budget = Duration::from_millis(options.budget);
    let mut outcomes = Vec::new();
    for row in rows {
        for outcome in (row.run)(&row.name, budget).with_context(|| format!("in {}", row.name))? {
            report::terminal::print(&outcome);
            outcomes.push(outcome);
        }
    }
    report::terminal::print_summary(&outcomes);
    match options.report {
        Some(directory) => report::save(&outcomes, &directory),
        None => Ok(()),
    }
}
