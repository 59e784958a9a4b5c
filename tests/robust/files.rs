//! `from_path` and `to_path`.

use std::{fs, io, panic::catch_unwind, path::Path};

use binform::{BinRead, BinWrite, ErrorKind, Result, Writer};
use binform_tests::{fails, formats};
use tempfile::tempdir;

formats! {
    struct Save { #[len_prefix(u32)] data: Vec<u8>, #[nul_terminated] name: String }
}

/// Large enough that a part of it reaches the file before its name is looked at.
fn save(name: &str) -> Save {
    Save { data: vec![7; 200_000], name: name.into() }
}

fn names_in(directory: &Path) -> Vec<String> {
    let name = |entry: io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<_> = fs::read_dir(directory).unwrap().map(name).collect();
    names.sort();
    names
}

#[test]
fn a_file_is_created_and_replaced() {
    let directory = tempdir().unwrap();
    let path = directory.path().join("save");
    for name in ["a longer name", "short"] {
        save(name).to_path(&path).unwrap();
        assert_eq!(Save::from_path(&path).unwrap(), save(name));
        assert_eq!(names_in(directory.path()), ["save"]);
    }
}

#[test]
fn a_failure_or_panic_leaves_the_old_file_and_nothing_else() {
    struct Panics;
    impl BinWrite for Panics {
        fn write_to(&self, _: &mut Writer<'_>) -> Result<()> {
            panic!("in the middle of a value")
        }
    }
    let directory = tempdir().unwrap();
    let path = directory.path().join("save");
    fs::write(&path, "old").unwrap();
    let cause = "Save.name at byte 0x30d44: the value holds a NUL at byte 0, so it would end there";
    let line = format!("{}: {cause}", path.display());
    fails(save("\0").to_path(&path), ErrorKind::Inconsistent, &line);
    assert!(save("\0").to_path(directory.path().join("new")).is_err());
    assert!(catch_unwind(|| (save(""), Panics).to_path(&path)).is_err());
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(names_in(directory.path()), ["save"]);
}

#[test]
fn errors_name_the_path() {
    let directory = tempdir().unwrap();
    let (missing, long) = (directory.path().join("no/such"), directory.path().join("long"));
    for error in [u8::from_path(&missing).unwrap_err(), 1u8.to_path(&missing).unwrap_err()] {
        assert!(error.to_string().starts_with(&format!("{}: ", missing.display())), "{error}");
        assert_eq!(io::Error::from(error).kind(), io::ErrorKind::NotFound);
    }
    assert_eq!(u8::from_path(directory.path()).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(1u8.to_path(directory.path()).unwrap_err().kind(), ErrorKind::Io);

    fs::write(&long, [1, 2, 3]).unwrap();
    let line = format!("{}: u8 at byte 0x1: 2 bytes left over", long.display());
    fails(u8::from_path(&long), ErrorKind::TrailingBytes, &line);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o7777
    }

    #[test]
    fn permissions_are_kept_and_a_new_file_gets_the_usual_ones() {
        let directory = tempdir().unwrap();
        let (path, usual) = (directory.path().join("save"), directory.path().join("usual"));
        1u8.to_path(&path).unwrap();
        fs::write(&usual, []).unwrap();
        assert_eq!(mode(&path), mode(&usual));
        for bits in [0o600, 0o666, 0o751] {
            fs::set_permissions(&path, fs::Permissions::from_mode(bits)).unwrap();
            bits.to_path(&path).unwrap();
            assert_eq!((mode(&path), u32::from_path(&path).unwrap()), (bits, bits));
        }
    }

    #[test]
    fn links_are_written_through_even_if_they_dangle() {
        let directory = tempdir().unwrap();
        let at = |name| directory.path().join(name);
        fs::create_dir(at("real")).unwrap();
        symlink("real/inner", at("outer")).unwrap();
        symlink("save", at("real/inner")).unwrap();
        for byte in [1u8, 2] {
            byte.to_path(at("outer")).unwrap();
            assert_eq!(fs::read(at("real/save")).unwrap(), [byte]);
            assert!(at("outer").is_symlink() && at("real/inner").is_symlink());
        }
        assert_eq!(names_in(&at("real")), ["inner", "save"]);

        symlink("circle", at("circle")).unwrap();
        assert_eq!(1u8.to_path(at("circle")).unwrap_err().kind(), ErrorKind::Io);
        assert_eq!(names_in(directory.path()), ["circle", "outer", "real"]);
    }

    #[test]
    fn a_named_pipe_is_used_in_place() {
        let directory = tempdir().unwrap();
        let path = directory.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
        std::thread::scope(|scope| {
            scope.spawn(|| save("piped").to_path(&path).unwrap());
            assert_eq!(Save::from_path(&path).unwrap(), save("piped"));
        });
        assert!(path.exists() && !path.is_file());
    }
}
