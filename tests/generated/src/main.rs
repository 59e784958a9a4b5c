//! Checks the three laws on the declarations that the build script drew.

mod case;
// A small sample leaves some of what these offer unused.
#[allow(dead_code)]
mod draw;
mod laws;
mod report;
#[allow(dead_code)]
mod user;
#[allow(dead_code)]
mod visit;

#[allow(unused, clippy::all)]
mod cases {
    use std::{
        collections::{BTreeMap, HashMap},
        ffi::CString,
    };

    use binform::{checksum::*, transform::Zlib, *};

    use crate::{case::Case, draw::*, user::*, visit::*};

    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

use std::{env, process::ExitCode, thread};

use crate::{cases::CASES, report::Report};

/// The stack of Windows' main thread, which the default limits must protect.
const STACK: usize = 1 << 20;

const USAGE: &str = "usage: binform-generated [fingerprints | show TYPE INDEX]";

fn run() -> Result<bool, &'static str> {
    let values = env::var("BINFORM_VALUES").map_or(Ok(60), |text| text.parse());
    let values = values.map_err(|_| "BINFORM_VALUES is not a number")?;
    let arguments: Vec<_> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => {
            let mut report = Report::default();
            CASES.iter().for_each(|case| report.check(case, values));
            return Ok(report.print());
        }
        ["fingerprints"] => CASES.iter().for_each(|case| report::fingerprints(case, values)),
        ["show", name, index] => {
            let case =
                CASES.iter().find(|case| case.name == name).ok_or("there is no such type")?;
            report::show(case, index.parse().map_err(|_| USAGE)?);
        }
        _ => return Err(USAGE),
    }
    Ok(true)
}

fn main() -> ExitCode {
    laws::catch_panics();
    let worker = thread::Builder::new().stack_size(STACK).spawn(run).expect("a thread starts");
    match worker.join() {
        Ok(Ok(true)) => ExitCode::SUCCESS,
        Ok(Err(message)) => {
            eprintln!("{message}");
            ExitCode::from(2)
        }
        Ok(Ok(false)) | Err(_) => ExitCode::FAILURE,
    }
}
