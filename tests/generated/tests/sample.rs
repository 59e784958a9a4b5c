//! The laws hold on the seeded sample.

use std::process::Command;

#[test]
fn the_laws_hold_on_generated_declarations() {
    let run = Command::new(env!("CARGO_BIN_EXE_binform-generated")).output().unwrap();
    let [report, errors] = [&run.stdout, &run.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(run.status.success(), "{}\n{report}{errors}", run.status);
    print!("{report}");
}
