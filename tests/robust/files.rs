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

/// These run a test again in a process of its own, which has other descriptors or another user.
#[cfg(target_os = "linux")]
mod linux {
    use std::{
        env,
        fs::{File, Permissions},
        io::{Read, Seek, Write},
        os::{
            fd::AsRawFd,
            unix::{
                fs::{MetadataExt, PermissionsExt},
                process::CommandExt,
            },
        },
        process::Command,
    };

    use super::*;

    const PATH: &str = "BINFORM_TEST_PATH";

    fn this_test(path: &Path) -> Command {
        let mut command = Command::new("/proc/self/exe");
        command.args(["--exact", std::thread::current().name().unwrap()]).env(PATH, path);
        command
    }

    #[test]
    fn standard_output_goes_on_where_it_stands() {
        if let Some(path) = env::var_os(PATH) {
            io::stdout().write_all(b"<").unwrap();
            b"one".to_path(&path).unwrap();
            assert!(save("\0").to_path(&path).is_err());
            b"two".to_path(&path).unwrap();
            return io::stdout().write_all(b">").unwrap();
        }
        let directory = tempdir().unwrap();
        let log = directory.path().join("log");
        for name in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"] {
            let mut file = File::create(&log).unwrap();
            file.write_all(b"before").unwrap();
            assert!(this_test(name.as_ref()).stdout(file).status().unwrap().success());
            let text = fs::read_to_string(&log).unwrap();
            assert!(text.starts_with("before") && text.contains("<onetwo>"), "{name}: {text}");
        }
    }

    #[test]
    fn a_descriptor_is_written_through_even_if_its_file_has_no_name() {
        let mut file = tempfile::tempfile().unwrap();
        for (directory, name) in [("/dev/fd", "a longer name"), ("/proc/self/fd", "short")] {
            let path = format!("{directory}/{}", file.as_raw_fd());
            save(name).to_path(&path).unwrap();
            assert!(save("\0").to_path(&path).is_err());
            let mut bytes = Vec::new();
            file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
            assert!(bytes == save(name).to_bytes().unwrap());
        }
    }

    #[test]
    fn a_file_is_written_only_if_it_may_be_and_keeps_its_owner() {
        const FILES: [(&str, u32); 3] = [("locked", 0o444), ("open", 0o666), ("private", 0o644)];
        if let Some(directory) = env::var_os(PATH) {
            for (name, _) in FILES {
                let path = Path::new(&directory).join(name);
                let allowed = File::options().write(true).open(&path).map(drop);
                let written = b"newer".to_path(&path).map_err(io::Error::from);
                assert_eq!(written.map_err(|e| e.kind()), allowed.map_err(|e| e.kind()), "{name}");
            }
            return;
        }
        let directory = tempdir().unwrap();
        fs::set_permissions(&directory, Permissions::from_mode(0o777)).unwrap();
        let at = |name| directory.path().join(name);
        for (name, mode) in FILES {
            fs::write(at(name), "old").unwrap();
            fs::set_permissions(at(name), Permissions::from_mode(mode)).unwrap();
        }
        let owner = fs::metadata(&directory).unwrap().uid();
        let mut child = this_test(directory.path());
        if owner == 0 {
            child.uid(65534).gid(65534);
        }
        let output = child.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
        let private = if owner == 0 { "old" } else { "newer" };
        for ((name, mode), content) in FILES.into_iter().zip(["old", "newer", private]) {
            let about = fs::metadata(at(name)).unwrap();
            assert_eq!((about.uid(), about.mode() & 0o777), (owner, mode), "{name}");
            assert_eq!(fs::read_to_string(at(name)).unwrap(), content, "{name}");
        }
        assert_eq!(names_in(directory.path()), FILES.map(|file| file.0));
    }

    #[test]
    fn extended_attributes_are_kept() {
        let directory = tempdir().unwrap();
        let path = directory.path().join("save");
        fs::write(&path, "old").unwrap();
        match xattr::set(&path, "user.origin", b"here") {
            Err(error) if error.kind() == io::ErrorKind::Unsupported => {
                return eprintln!("{error}");
            }
            set => set.unwrap(),
        }
        let old = File::open(&path).unwrap();
        b"new".to_path(&path).unwrap();
        assert_eq!(xattr::get(&path, "user.origin").unwrap().unwrap(), b"here");
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(io::read_to_string(old).unwrap(), "old");
    }
}
