//! Builds with cargo, and the sizes of what it builds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, path};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

/// Names a directory in which builds stay after the run.
const KEEP: &str = "BINFORM_BENCH_KEEP";

/// A directory to build in.
pub enum Workshop {
    Temporary(TempDir),
    Kept(PathBuf),
}

impl Workshop {
    /// If it is kept, it lies at `name` in the directory that [`KEEP`] names.
    pub fn new(name: &str) -> Result<Self> {
        let Some(root) = env::var_os(KEEP).filter(|root| !root.is_empty()) else {
            return Ok(Self::Temporary(TempDir::new()?));
        };
        let path = path::absolute(root)?.join(name);
        fs::create_dir_all(&path).with_context(|| format!("cannot create {}", path.display()))?;
        Ok(Self::Kept(path))
    }

    pub fn path(&self) -> &Path {
        match self {
            Self::Temporary(directory) => directory.path(),
            Self::Kept(path) => path,
        }
    }

    pub fn target(&self) -> PathBuf {
        self.path().join("target")
    }

    /// A cargo command that runs here and builds into [`target`](Self::target).
    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command
            .args([subcommand, "--quiet"])
            .current_dir(self.path())
            .env("CARGO_TARGET_DIR", self.target())
            // A caching wrapper would turn a build into a copy.
            .env("RUSTC_WRAPPER", "");
        command
    }
}

/// Runs `command`, which must succeed, and gives what it printed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{errors}");
    Ok(String::from_utf8(output.stdout)?)
}

/// The bytes of machine code in an executable or a shared library.
pub fn code_size(file: &Path) -> Result<f64> {
    let size = sections_size(file, &[".text"])?;
    ensure!(size > 0.0, "{} has no code", file.display());
    Ok(size)
}

/// The bytes of its texts and tables.
pub fn constants_size(file: &Path) -> Result<f64> {
    sections_size(file, &[".rodata", ".data.rel.ro"])
}

fn sections_size(file: &Path, sections: &[&str]) -> Result<f64> {
    let table = output(Command::new("size").arg("-A").arg(file))?;
    let sizes = table.lines().filter_map(|line| {
        let mut cells = line.split_whitespace();
        sections.contains(&cells.next()?).then(|| cells.next())?
    });
    sizes.map(|size| Ok(size.parse::<f64>()?)).sum()
}
