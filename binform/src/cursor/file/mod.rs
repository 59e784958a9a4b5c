//! Replacing a file so that a failure or a crash leaves the old one whole.

mod identity;

use std::{
    env, format,
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind, Read, Seek, SeekFrom},
    path::{Path, PathBuf},
    sync::atomic::{AtomicUsize, Ordering},
};

use crate::Result;

pub(crate) fn replace(path: &Path, write: &mut dyn FnMut(&File) -> Result<()>) -> Result<()> {
    let target = follow_links(path)?;
    #[cfg(unix)]
    if let Some(mut stream) = standard_stream(&target)? {
        if !stream.metadata()?.is_file() {
            return write(&stream);
        }
        let (_draft, mut file) = Draft::create(&env::temp_dir(), true)?;
        write(&file)?;
        file.rewind()?;
        io::copy(&mut file, &mut stream)?;
        return Ok(());
    }
    // A rename asks only the directory, so the file is opened to see that it may be written.
    let old = match OpenOptions::new().write(true).open(path) {
        // Renaming over a pipe or a device would destroy it.
        Ok(old) if !old.metadata()?.is_file() => return write(&old),
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    if let Some(old) = old.as_ref().filter(|_| is_descriptor(&target)) {
        let (_draft, file) = Draft::create(&env::temp_dir(), true)?;
        write(&file)?;
        return Ok(overwrite(old, &file)?);
    }

    let directory = directory_of(&target);
    let (mut draft, file) = Draft::create(directory, old.is_some())?;
    write(&file)?;
    if let Some(old) = old
        && identity::copy(&old, &file).is_err()
    {
        return Ok(overwrite(&old, &file)?);
    }
    file.sync_all()?;
    drop(file);
    fs::rename(&draft.path, &target)?;
    draft.renamed = true;
    // The old file is gone, so an error here would break the promise that it is intact after one.
    // Some systems cannot sync a directory at all.
    let _ = File::open(directory).and_then(|directory| directory.sync_all());
    Ok(())
}

/// Copies a finished draft into a file that cannot be replaced. The part that makes it longer goes
/// first, so that a full disk leaves the old content.
fn overwrite(mut old: &File, mut draft: &File) -> io::Result<()> {
    let (old_len, len) = (old.metadata()?.len(), draft.metadata()?.len());
    let mut copy = move |start: u64, len: u64| {
        draft.seek(SeekFrom::Start(start))?;
        old.seek(SeekFrom::Start(start))?;
        io::copy(&mut draft.take(len), &mut old).map(drop)
    };
    if let Err(error) = copy(old_len, len.saturating_sub(old_len)) {
        let _ = old.set_len(old_len);
        return Err(error);
    }
    copy(0, len.min(old_len))?;
    old.set_len(len)?;
    old.sync_all()
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether it stands for a file that a process has open, which may have another name or none.
fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(directory_of(path)).is_ok_and(|directory| {
        directory == Path::new("/dev/fd")
            || directory.starts_with("/proc") && directory.ends_with("fd")
    })
}

/// This process's output or error stream, if `path` names it. Opening it anew would lose its place
/// in a file.
#[cfg(unix)]
fn standard_stream(path: &Path) -> io::Result<Option<File>> {
    use std::{io::Write, os::fd::AsFd};

    let is_own = || {
        let directory = fs::canonicalize(directory_of(path)).ok();
        let is_it = |own| directory.is_some() && fs::canonicalize(own).ok() == directory;
        ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().any(is_it)
    };
    let descriptor = match path.file_name().and_then(|name| name.to_str()) {
        Some("1") if is_own() => {
            io::stdout().flush()?;
            io::stdout().as_fd().try_clone_to_owned()?
        }
        Some("2") if is_own() => io::stderr().as_fd().try_clone_to_owned()?,
        _ => return Ok(None),
    };
    Ok(Some(descriptor.into()))
}

/// Unlike `canonicalize`, this also follows a link whose target does not exist yet, and stops at a
/// descriptor.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..64 {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        let link = fs::read_link(&path)?;
        path.pop();
        path.push(link);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// A temporary file, removed on an error or a panic.
struct Draft {
    path: PathBuf,
    renamed: bool,
}

impl Draft {
    /// A `private` draft is readable by its owner alone until it gets the old file's permissions.
    fn create(directory: &Path, private: bool) -> io::Result<(Self, File)> {
        static SERIAL: AtomicUsize = AtomicUsize::new(0);
        let mut options = OpenOptions::new();
        options.read(true).write(true).create_new(true);
        if private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        loop {
            let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
            let path = directory.join(format!(".binform-{}-{serial}.tmp", std::process::id()));
            match options.open(&path) {
                Ok(file) => return Ok((Self { path, renamed: false }, file)),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.renamed {
            let _ = fs::remove_file(&self.path);
        }
    }
}
