//! Exit status, output and files of the four programs.

use serde_json::json;

use crate::{
    id3, midi, png,
    support::{Folder, MIDI, MP3, PNG, Run, WAV, join},
};

const SAMPLES: [(&str, &[u8]); 4] = [("midi", MIDI), ("id3", MP3), ("wav", WAV), ("png", PNG)];

#[test]
fn each_summarises_and_copies_its_sample() {
    let lines = [
        "    1      19       8       768  Melody",
        "TPE1      13  Flûte | Bass",
        "RIFF WAVE, PCM, 1 channel, 8000 Hz, 16 bits, 0.050 s",
        "zTXt         39  Description: A red dot on white",
    ];
    for ((program, sample), line) in SAMPLES.into_iter().zip(lines) {
        let folder = Folder::with_input(sample);
        let run = folder.run(program, &["in", "--out", "out"]);
        assert_eq!((run.status, &run.stderr[..]), (Some(0), ""));
        assert!(run.stdout.lines().any(|printed| printed == line), "{}", run.stdout);
        assert_eq!(folder.read("out").unwrap(), sample);
    }
}

#[test]
fn each_prints_json() {
    let values = [
        ("/tracks/2", json!({"events": 7, "note_ons": 2, "ticks": 768})),
        ("/pictures", json!([{"mime": "image/png", "size": PNG.len()}])),
        ("/sample_frames", json!(400)),
        ("/chunks/2", json!({"type": "tEXt", "length": 9, "keyword": "Title", "text": "Dot"})),
    ];
    for ((program, sample), (pointer, value)) in SAMPLES.into_iter().zip(values) {
        let report = Folder::with_input(sample).run(program, &["in", "--json"]).json();
        assert_eq!(report.pointer(pointer), Some(&value));
    }
}

#[test]
fn a_failure_is_one_line_and_writes_nothing() {
    for (program, sample) in SAMPLES {
        for bytes in [&sample[..7], b"", b"something else entirely"] {
            let folder = Folder::with_input(bytes);
            let run = folder.run(program, &["in", "--out", "out"]);
            assert!(run.error().starts_with("error: in: ") && run.error().contains(" at byte 0x"));
            assert_eq!((&run.stdout[..], folder.read("out")), ("", None));
        }
        let folder = Folder::with_input(sample);
        assert!(folder.run(program, &["absent"]).error().starts_with("error: absent: "));
        assert!(folder.run(program, &["in", "--out", "absent/out"]).error().contains("absent/out"));
    }
}

#[test]
fn inspection_works_with_and_without_a_failure() {
    for (program, sample) in SAMPLES {
        for (bytes, status) in [(sample, 0), (&sample[..7], 1)] {
            let folder = Folder::with_input(bytes);
            let run = folder.run(program, &["in", "--inspect", "--html", "page"]);
            assert_eq!(run.status, Some(status));
            assert!(run.stdout.contains(&format!("{:02x} {:02x}", sample[0], sample[1])));
            assert!(folder.read("page").unwrap().starts_with(b"<!doctype html>"));
        }
    }
}

#[test]
fn the_page_never_replaces_the_input() {
    let folder = Folder::with_input(MIDI);
    assert!(folder.run("midi", &["in", "--html", "./in"]).error().contains("overwrite the input"));
    assert_eq!(folder.read("in").unwrap(), MIDI);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for option in ["--json", "--inspect", "--out=out"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let folder = Folder::with_input(MIDI);
        let run =
            Run::from(folder.command("midi").args(["in", option]).stdout(writer).output().unwrap());
        assert_eq!((run.status, &run.stderr[..]), (Some(0), ""));
    }
}

#[test]
fn control_codes_do_not_reach_the_terminal() {
    let text = b"\x1B[2J\x9B\x7F\r";
    let files = [
        ("midi", midi::song(&join![b"\0\xFF\x03\x07", text])),
        ("id3", id3::tag(3, 0, &id3::frame(3, "TIT2", &join![[0], text]))),
        ("png", png::image(&png::chunk(b"tEXt", &join![text, [0], text]))),
    ];
    for (program, bytes) in files {
        let folder = Folder::with_input(&bytes);
        for arguments in [&["in"][..], &["in", "--json"], &["in", "--inspect"]] {
            let stdout = folder.run(program, arguments).stdout;
            assert!(stdout.contains("[2J") || stdout.contains("5b 32 4a"), "{stdout}");
            assert!(!stdout.contains(|c: char| c.is_control() && c != '\n'), "{stdout:?}");
        }
    }
}

#[test]
fn a_sloppy_file_gets_a_warning_and_extra_tracks_are_listed_apart() {
    let bytes = join![MIDI[..11], [1], MIDI[12..]];
    let run = Folder::with_input(&bytes).run("midi", &["in", "--json"]);
    assert_eq!(run.stderr, "warning: in: the header declares 1 track, but the file has 3\n");
    let count = |key: &str| run.json()[key].as_array().unwrap().len();
    assert_eq!((count("tracks"), count("extra_tracks")), (1, 2));
}

#[test]
fn a_flood_of_warnings_is_cut_short() {
    let bytes = id3::tag(3, 0, &id3::frame(3, "PRIV", b"").repeat(1000));
    let run = Folder::with_input(&bytes).run("id3", &["in"]);
    assert_eq!(run.stderr.lines().nth(20), Some("warning: in: and 980 more"));
}

#[test]
fn expansion_is_limited() {
    let run = Folder::with_input(&id3::expanding(5 << 20)).run("id3", &["in"]);
    assert!(run.error().contains("exceeds the limit"));
}

#[test]
fn transposing_in_place_and_back() {
    for (bytes, place) in [(MIDI.into(), "0x52"), (midi::wrapped(MIDI), "0x70")] {
        let folder = Folder::with_input(&bytes);
        let transpose = |by| folder.run("midi", &["in", "--transpose", by, "--out", "in"]);
        assert_eq!(transpose("5").status, Some(0));
        assert_ne!(folder.read("in").unwrap(), bytes);
        assert_eq!(transpose("-5").status, Some(0));
        assert_eq!(
            transpose("70").error(),
            format!(
                "error: in: Smf.chunks[1].events[2] at byte {place}: \
                 moving key 60 by 70 leaves the range 0 to 127"
            )
        );
        assert_eq!(folder.read("in").unwrap(), bytes);
    }
}

#[test]
fn setting_several_fields() {
    let folder = Folder::with_input(MP3);
    folder.run("id3", &["in", "--set", "title=a=b", "--set", "track=2", "--out", "out"]);
    let report = folder.run("id3", &["out", "--json"]).json();
    assert_eq!([&report["title"], &report["track"]], [&json!(["a=b"]), &json!(["2"])]);

    let unsaved = folder.run("id3", &["in", "--set", "album=a"]);
    assert_eq!(unsaved.stderr, "warning: in: the change is not saved without --out\n");
    assert_eq!(folder.run("id3", &["in", "--set", "genre=a"]).status, Some(2));
    assert_eq!(folder.read("in").unwrap(), MP3);
}

#[test]
fn removing_the_only_frame_leaves_the_audio() {
    let tag = id3::tag(4, 0, &id3::frame(4, "TIT2", b"\0a"));
    let folder = Folder::with_input(&join![tag, id3::AUDIO]);
    let report = folder.run("id3", &["in", "--set", "title=", "--out", "in", "--json"]).json();
    assert_eq!([&report["version"], &report["title"]], [&json!(null), &json!([])]);
    assert_eq!(folder.read("in").unwrap(), id3::AUDIO);
}

#[test]
fn a_refused_edit_names_the_cause_and_writes_nothing() {
    let hidden_note = midi::song(b"\0\xFF\x2F\0\0\x90\x3C\x40");
    for (program, bytes, edit, cause) in [
        ("id3", PNG, "--set=title=a", "does not begin with MPEG audio"),
        ("midi", &hidden_note, "--transpose=1", "may hold notes"),
    ] {
        let folder = Folder::with_input(bytes);
        assert!(folder.run(program, &["in", edit, "--out", "out"]).error().contains(cause));
        assert_eq!(folder.read("out"), None);
    }
}

#[test]
fn drop_frame_timing_is_named() {
    let run = Folder::with_input(&join![MIDI[..12], [0xE3, 80], MIDI[14..]]).run("midi", &["in"]);
    assert!(run.stdout.contains(", 29.97 frames per second (drop frame), 80 ticks per frame"));
}
