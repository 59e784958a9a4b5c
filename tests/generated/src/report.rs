//! Runs the laws on every case, and lists the distinct faults.

use std::collections::BTreeMap;

use crate::{
    case::{Case, hash},
    cases::SEED,
    laws::{self, Fault, guarded, hex},
};

/// How many damaged inputs are made from each value's bytes.
const INPUTS_PER_VALUE: usize = 4;

#[derive(Default)]
pub struct Report {
    types: u64,
    values: u64,
    written: u64,
    inputs: u64,
    read: u64,
    /// For each type and kind of fault, how often it was met, and the shortest account of it.
    faults: BTreeMap<(&'static str, String), (u64, String)>,
}

impl Report {
    pub fn check(&mut self, case: &Case, values: u64) {
        self.types += 1;
        for index in 0..values {
            let (mut value, mut draw) = case.value(index);
            self.values += 1;
            let bytes = match guarded(|| laws::writes(case, &mut *value)) {
                Ok(written) => written.ok(),
                Err(fault) => {
                    self.note(case, format!("value {index}: {value:?}"), fault);
                    None
                }
            };
            self.written += u64::from(bytes.is_some());
            let bytes = bytes.unwrap_or_default();
            let damaged = if bytes.is_empty() { 1 } else { INPUTS_PER_VALUE };
            for input in draw.list(damaged, |draw| draw.damage(&bytes)).iter().chain([&bytes]) {
                self.inputs += 1;
                match guarded(|| laws::survives(case, input)) {
                    Ok(read) => self.read += u64::from(read),
                    Err(fault) => self.note(case, format!("input: {}", hex(input)), fault),
                }
            }
        }
    }

    /// A fault that a type shares with one inside it is left to that one.
    fn note(&mut self, case: &Case, subject: String, Fault { kind, details }: Fault) {
        let mut inner = case.parts.iter().filter(|part| **part != case.name);
        if inner.any(|part| self.faults.contains_key(&(*part, kind.clone()))) {
            return;
        }
        let account = format!("{}{subject}\n{details}", case.source);
        let (count, shortest) = self.faults.entry((case.name, kind)).or_default();
        if *count == 0 || account.len() < shortest.len() {
            *shortest = account;
        }
        *count += 1;
    }

    /// Prints the faults, shortest first, and the totals. Says whether the run passed.
    pub fn print(&self) -> bool {
        let mut faults: Vec<_> = self.faults.iter().collect();
        faults.sort_by_key(|(_, (_, account))| account.len());
        for ((name, kind), (count, account)) in faults {
            println!("== {kind}: seed {SEED}, {name}, {count} times\n{account}\n");
        }
        let Self { types, values, written, inputs, read, .. } = self;
        println!(
            "seed {SEED}: {types} types, {values} values ({}% written), {inputs} inputs ({}% read), \
                {} faults",
            written * 100 / values.max(&1),
            read * 100 / inputs.max(&1),
            self.faults.len(),
        );
        self.faults.is_empty() && *written > 0
    }
}

/// Prints a line for each value: what `to_bytes` gives, and whether that obeys the first law.
pub fn fingerprints(case: &Case, values: u64) {
    for index in 0..values {
        let (mut value, _) = case.value(index);
        let outcome = guarded(|| {
            Ok(match value.bytes() {
                Ok(bytes) => {
                    let sound = laws::reads_back(case, &mut *value, &bytes).is_ok();
                    format!("{} {:016x}", if sound { "sound" } else { "unsound" }, hash(&bytes))
                }
                Err(error) => format!("refused {:?}", error.kind()),
            })
        });
        println!("{} {index} {}", case.name, outcome.unwrap_or_else(|_| "panicked".into()));
    }
}

/// Prints a declaration, one of its values, and what writing that gives.
pub fn show(case: &Case, index: u64) {
    let (value, _) = case.value(index);
    let written = value.bytes().map_or_else(|error| error.to_string(), |bytes| hex(&bytes));
    println!("{}value {index}: {value:?}\n{written}", case.source);
}
