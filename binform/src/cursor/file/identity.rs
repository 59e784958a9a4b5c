//! What a file has beside its content.

use std::{fs::File, io};

/// Gives `new` the owner, the extended attributes and the permissions of `old`.
pub(super) fn copy(old: &File, new: &File) -> io::Result<()> {
    let about = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let fresh = new.metadata()?;
        if (fresh.uid(), fresh.gid()) != (about.uid(), about.gid()) {
            fchown(new, Some(about.uid()), Some(about.gid()))?;
        }
    }
    #[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
    copy_attributes(old, new)?;
    new.set_permissions(about.permissions())
}

#[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    use std::{ffi::OsString, vec::Vec};

    use xattr::FileExt;

    /// These vouch for the content, so any write drops them or computes them anew.
    const OF_CONTENT: [&str; 3] = ["security.capability", "security.evm", "security.ima"];

    let names = |file: &File| -> io::Result<Vec<OsString>> {
        match file.list_xattr() {
            Ok(names) => {
                Ok(names.filter(|name| OF_CONTENT.iter().all(|own| name != own)).collect())
            }
            Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
            Err(error) => Err(error),
        }
    };
    let wanted = names(old)?;
    // A new file inherits from its directory, an access list for one.
    for name in names(new)?.iter().filter(|name| !wanted.contains(name)) {
        new.remove_xattr(name)?;
    }
    for name in &wanted {
        if let Some(value) = old.get_xattr(name)?
            && new.get_xattr(name)?.as_ref() != Some(&value)
        {
            new.set_xattr(name, &value)?;
        }
    }
    Ok(())
}
