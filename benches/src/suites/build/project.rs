//! A generated crate in a directory of its own.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::suites::artifact::{self, Workshop};

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// The crate and its dependencies, from nothing.
    Clean,
    /// The crate alone, without the incremental cache.
    Whole,
    /// The crate alone after a one-line edit, with the incremental cache.
    Incremental,
    /// The crate alone, in the release profile.
    Release,
}

pub struct Project {
    workshop: Workshop,
    program: String,
    build: Build,
    edits: Cell<u32>,
}

impl Project {
    /// Creates the crate, and builds what a timed build takes as given.
    pub fn new(name: &str, dependency: &str, program: String, build: Build) -> Result<Self> {
        let workshop = Workshop::new(name)?;
        let root = workshop.path();
        let manifest = format!(
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n\
             [dependencies]\n{dependency}\n"
        );
        fs::write(root.join("Cargo.toml"), manifest)?;
        // The benchmark's own versions are already downloaded.
        let lock = Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.lock");
        fs::copy(lock, root.join("Cargo.lock"))?;
        fs::create_dir_all(root.join("src"))?;

        let project = Self { workshop, program, build, edits: Cell::new(0) };
        match build {
            Build::Clean | Build::Incremental => project.edit()?,
            Build::Whole | Build::Release => project.write("fn main() {}\n")?,
        }
        project.cargo("build")?;
        Ok(project)
    }

    pub fn time_build(&self) -> Result<Duration> {
        match self.build {
            Build::Clean => self.cargo("clean")?,
            Build::Whole | Build::Incremental | Build::Release => self.edit()?,
        }
        let start = Instant::now();
        self.cargo("build")?;
        let time = start.elapsed();
        // The program checks every reader and writer in it.
        artifact::output(&mut Command::new(self.executable()))?;
        Ok(time)
    }

    pub fn executable(&self) -> PathBuf {
        let profile = if self.build == Build::Release { "release" } else { "debug" };
        self.workshop.target().join(profile).join("user")
    }

    /// Writes the program with a last line that differs each time.
    fn edit(&self) -> Result<()> {
        let edit = self.edits.replace(self.edits.get() + 1);
        self.write(&format!("{}fn revision() -> u32 {{ {edit} }}\n", self.program))
    }

    fn write(&self, source: &str) -> Result<()> {
        Ok(fs::write(self.workshop.path().join("src/main.rs"), source)?)
    }

    fn cargo(&self, subcommand: &str) -> Result<()> {
        // Cargo never compiles a published dependency incrementally, but would one given by path.
        let incremental = if self.build == Build::Incremental { "1" } else { "0" };
        let mut command = self.workshop.cargo(subcommand);
        command.arg("--offline").env("CARGO_INCREMENTAL", incremental);
        command.args((self.build == Build::Release).then_some("--release"));
        artifact::output(&mut command).map(drop)
    }
}
