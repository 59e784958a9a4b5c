//! Reading a file whose bulk stays on the disk.

use std::{fs, process::ExitCode};

use binform::{BinRead, Limits, Reader};

use super::{EXPANSION, Options, Result};

impl Options {
    /// As `run`, on a `T` whose `Lazy` fields are left in the file. `None` if all the bytes are
    /// needed: for an inspection, or because the input is a pipe.
    pub fn run_lazily<T: BinRead<'static>>(
        &self,
        program: impl FnOnce(T) -> Result,
    ) -> Option<ExitCode> {
        let size = fs::metadata(&self.file).ok().filter(fs::Metadata::is_file)?.len();
        if self.inspect || self.html.is_some() {
            return None;
        }
        let limits = Limits::new().transform_output(EXPANSION + 8 * size);
        let read = Reader::from_path(&self.file).ok()?.with_limits(limits).read_whole();
        let outcome = read.map_err(Into::into).and_then(program);
        Some(
            outcome
                .map_err(|error| self.complain("error", error))
                .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS),
        )
    }
}
