//! The methods of `BinRead` and `BinWrite`.

use std::{fs, io};

use binform::{BinRead, BinWrite, ErrorKind::*};
use binform_tests::{both, fails, formats};

formats! {
    #[endian(big)]
    #[magic(b"SONG")]
    struct Song { tempo: u16, #[len_prefix(u32)] title: String, #[nul_terminated] artist: String }
}

const SONG: &[u8] = b"SONG\0\x78\0\0\0\x02HiMe\0";

fn song() -> Song {
    Song { tempo: 120, title: "Hi".into(), artist: "Me".into() }
}

fn unwritable_song() -> Song {
    Song { artist: "\0".into(), ..song() }
}

#[test]
fn from_bytes_takes_the_whole_input() {
    both(&song(), SONG);
    let longer = [SONG, b"??"].concat();
    fails(Song::from_bytes(&longer), TrailingBytes, "Song at byte 0xf: 2 bytes left over");
}

#[test]
fn from_prefix_returns_what_follows() {
    assert_eq!(Song::from_prefix(&[SONG, b"next"].concat()).unwrap(), (song(), &b"next"[..]));
}

#[test]
fn from_reader_calls_can_follow_each_other() {
    let bytes = [SONG, SONG, b"next"].concat();
    let mut stream = &bytes[..];
    assert_eq!(Song::from_reader(&mut stream).unwrap(), song());
    assert_eq!(Song::from_reader(&mut stream).unwrap(), song());
    assert_eq!(stream, b"next");
}

#[test]
fn a_stream_cannot_lend() {
    formats! { struct Name<'a>(#[nul_terminated] &'a str); }
    fails(
        Name::from_reader(&b"a\0"[..]),
        Unsupported,
        "Name.0 at byte 0x0: cannot borrow from a stream or a transform; \
         use `Cow` or an owned type, or read from a slice",
    );
}

#[test]
fn to_slice_returns_the_length_and_leaves_the_rest() {
    let mut buffer = [b'.'; 17];
    assert_eq!(song().to_slice(&mut buffer).unwrap(), 15);
    assert_eq!(buffer[..], [SONG, b".."].concat());
    let line = "Song.title at byte 0x6: needs 2 bytes, but the buffer has 1 left";
    fails(song().to_slice(&mut buffer[..11]), BufferTooSmall, line);
}

#[test]
fn to_writer_reports_the_failure_of_its_sink() {
    let error = song().to_writer(&mut [0; 4][..]).unwrap_err();
    assert_eq!(error.kind(), Io);
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::WriteZero);
}

#[test]
fn byte_len_fails_where_writing_would() {
    let line = "Song.artist at byte 0xc: the value holds a NUL at byte 0, so it would end there";
    fails(unwritable_song().byte_len(), Inconsistent, line);
}

#[test]
fn a_file_is_written_and_read_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.song");
    song().to_path(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), SONG);
    assert_eq!(Song::from_path(&path).unwrap(), song());

    fs::write(&path, [SONG, b"?"].concat()).unwrap();
    let line = format!("{}: Song at byte 0xf: 1 byte left over", path.display());
    fails(Song::from_path(&path), TrailingBytes, &line);
}

#[test]
fn the_error_for_a_missing_file_names_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("missing").join("a.song");
    let line = format!("{}: {}", path.display(), fs::read(&path).unwrap_err());
    fails(Song::from_path(&path), Io, &line);
    fails(song().to_path(&path), Io, &line);
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.song");
    fs::write(&path, "old").unwrap();
    assert_eq!(unwritable_song().to_path(&path).unwrap_err().kind(), Inconsistent);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn to_path_keeps_permissions_and_writes_through_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("file", &link).unwrap();

    song().to_path(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&file).unwrap(), SONG);
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}
