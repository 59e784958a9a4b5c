//! The build script: draws declarations from the attribute grammar, and writes them as Rust.

/// Evaluates one of the arms, each with a chance in proportion to its weight.
macro_rules! choose {
    ($($weight:expr => $arm:expr),+ $(,)?) => {{
        let mut index = crate::dice::weighted(&[$($weight),+]) + 1;
        'chosen: {
            $(index -= 1;
            if index == 0 {
                let chosen = $arm;
                break 'chosen chosen;
            })+
            unreachable!("the index is that of an arm")
        }
    }};
}

mod bits;
mod content;
mod declare;
mod dice;
mod elsewhere;
mod emit;
mod ends;
mod fields;
mod generic;
mod layers;
mod model;
mod numbers;
mod offsets;

use std::{env, fs, path::Path};

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name}={text}")))
}

/// Whether the grammar may go beyond the first release, which `compare.sh` builds against.
fn has_additions() -> bool {
    env::var_os("BINFORM_RELEASED").is_none()
}

fn main() {
    println!("cargo::rerun-if-env-changed=BINFORM_RELEASED");
    println!("cargo::rustc-check-cfg=cfg(additions)");
    if has_additions() {
        println!("cargo::rustc-cfg=additions");
    }
    println!("cargo::rerun-if-changed=grammar");
    let (seed, families) = (setting("BINFORM_SEED", 1), setting("BINFORM_FAMILIES", 20));
    let families: Vec<_> = (0..families).map(|index| declare::family(seed, index)).collect();
    let out = env::var_os("OUT_DIR").expect("cargo names the output directory");
    fs::write(Path::new(&out).join("cases.rs"), emit::program(seed, &families))
        .expect("the output directory is writable");
}
