//! Replacing a file so that a failure or a crash leaves the old one whole.

use std::{
    format,
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind},
    path::{Path, PathBuf},
    sync::atomic::{AtomicUsize, Ordering},
};

use crate::Result;

pub(crate) fn replace(path: &Path, write: &mut dyn FnMut(&File) -> Result<()>) -> Result<()> {
    let old = match fs::metadata(path) {
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    // Renaming over a pipe or a device would destroy it. For a directory, opening fails.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return write(&OpenOptions::new().write(true).open(path)?);
    }

    let target = follow_links(path)?;
    let directory = target.parent().filter(|dir| !dir.as_os_str().is_empty());
    let directory = directory.unwrap_or(Path::new("."));
    let (mut draft, file) = Draft::create(directory, old.is_some())?;
    write(&file)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only a privileged process may give a file away, but any may keep a group it is in.
            let _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
        }
        file.set_permissions(old.permissions())?;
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

/// Unlike `canonicalize`, this also follows a link whose target does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..64 {
        if !path.is_symlink() {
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
        options.write(true).create_new(true);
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
