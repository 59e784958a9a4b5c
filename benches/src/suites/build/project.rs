//! A generated crate in a temporary directory.

use std::cell::Cell;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use tempfile::TempDir;

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// The crate and its dependencies, from nothing.
    Clean,
    /// The crate alone, without the incremental cache.
    Whole,
    /// The crate alone after a one-line edit, with the incremental cache.
    Incremental,
}

pub struct Project {
    directory: TempDir,
    program: String,
    build: Build,
    edits: Cell<u32>,
}

impl Project {
    /// Creates the crate, builds it and runs it, which checks every reader and writer in it.
    pub fn new(dependency: &str, program: String, build: Build) -> Result<Self> {
        let directory = TempDir::new()?;
        let root = directory.path();
        let manifest = format!(
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n\
             [dependencies]\n{dependency}\n"
        );
        fs::write(root.join("Cargo.toml"), manifest)?;
        // The benchmark's own versions are already downloaded.
        let lock = Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.lock");
        fs::copy(lock, root.join("Cargo.lock"))?;
        fs::create_dir(root.join("src"))?;

        let project = Self { directory, program, build, edits: Cell::new(0) };
        project.edit()?;
        project.cargo("run")?;
        Ok(project)
    }

    pub fn time_build(&self) -> Result<Duration> {
        match self.build {
            Build::Clean => self.cargo("clean")?,
            Build::Whole | Build::Incremental => self.edit()?,
        }
        let start = Instant::now();
        self.cargo("build")?;
        Ok(start.elapsed())
    }

    /// Writes the program with a last line that differs each time.
    fn edit(&self) -> Result<()> {
        let edit = self.edits.replace(self.edits.get() + 1);
        let source = format!("{}fn revision() -> u32 {{ {edit} }}\n", self.program);
        Ok(fs::write(self.directory.path().join("src/main.rs"), source)?)
    }

    fn cargo(&self, subcommand: &str) -> Result<()> {
        // Cargo never compiles a published dependency incrementally, but would one given by path.
        let incremental = if self.build == Build::Incremental { "1" } else { "0" };
        let output = Command::new(env!("CARGO"))
            .args([subcommand, "--offline", "--quiet"])
            .current_dir(&self.directory)
            .env("CARGO_TARGET_DIR", self.directory.path().join("target"))
            .env("CARGO_INCREMENTAL", incremental)
            // A caching wrapper would turn a build into a copy.
            .env("RUSTC_WRAPPER", "")
            .output()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "cargo {subcommand} failed:\n{errors}");
        Ok(())
    }
}
