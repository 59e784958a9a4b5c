//! Running the programs, and checks that the formats share.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{self, Command, Output},
    sync::atomic::{AtomicUsize, Ordering},
};

use binform::{BinRead, BinWrite};
use serde_json::Value;

pub const MIDI: &[u8] = include_bytes!("../../samples/song.mid");
pub const MP3: &[u8] = include_bytes!("../../samples/song.mp3");
pub const WAV: &[u8] = include_bytes!("../../samples/tone.wav");
pub const PNG: &[u8] = include_bytes!("../../samples/dot.png");

/// Joins byte strings, arrays and vectors.
macro_rules! join {
    ($($part:expr),* $(,)?) => { [$(&$part[..]),*].concat() };
}
pub(crate) use join;

/// Reads a value, and checks that it is written back byte for byte.
#[track_caller]
pub fn round_trip<'a, T: BinRead<'a> + BinWrite>(bytes: &'a [u8]) -> T {
    let value = T::from_bytes(bytes).unwrap();
    assert_eq!(value.to_bytes().unwrap(), bytes);
    value
}

/// The error that reading gives.
#[track_caller]
pub fn refusal<'a, T: BinRead<'a>>(bytes: &'a [u8]) -> String {
    T::from_bytes(bytes).err().expect("it was read").to_string()
}

/// A folder that is removed when it is dropped, and the programs run in it.
pub struct Folder(PathBuf);

impl Folder {
    /// The folder starts with one file, called `in`.
    pub fn with_input(bytes: &[u8]) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("formats-{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&path).unwrap();
        fs::write(path.join("in"), bytes).unwrap();
        Self(path)
    }

    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.0.join(name)).ok()
    }

    pub fn command(&self, program: &str) -> Command {
        let examples = env::current_exe().unwrap().ancestors().nth(2).unwrap().join("examples");
        let path = examples.join(program).with_extension(env::consts::EXE_EXTENSION);
        assert!(path.exists(), "build the programs first: cargo build --examples");
        let mut command = Command::new(path);
        command.current_dir(&self.0);
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        self.command(program).args(arguments).output().unwrap().into()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// The one line of a failure.
    #[track_caller]
    pub fn error(&self) -> &str {
        assert_eq!((self.status, self.stderr.lines().count()), (Some(1), 1), "{self:?}");
        self.stderr.trim_end()
    }
}
