//! Files that other software wrote, in the folder that `BINFORM_CORPUS` names.

use std::{env, fs, path::PathBuf};

use binform::BinRead;
use binform_examples::id3::{Field, File};
use serde_json::{Map, Value, json};

use crate::support::Folder;

fn path(folder: &str) -> PathBuf {
    PathBuf::from(env::var_os("BINFORM_CORPUS").unwrap()).join(folder)
}

/// Checks each file against `expected.json`, and that it is written back as it was. Those that the
/// program reads go on to `also`. Returns the names of the others.
fn agree(program: &str, also: impl Fn(&Folder, &[u8], &str)) -> Vec<String> {
    let listing = fs::read(path(program).join("expected.json")).unwrap();
    let listing: Map<_, _> = serde_json::from_slice(&listing).unwrap();
    assert!(!listing.is_empty());
    let mut refused = Vec::new();
    for (name, expected) in listing {
        let bytes = fs::read(path(program).join(&name)).unwrap();
        let folder = Folder::with_input(&bytes);
        let run = folder.run(program, &["in", "--json", "--out", "out"]);
        if expected.get("error").is_some() && run.status != Some(0) {
            assert!(run.error().contains(" at byte "), "{name}");
            refused.push(name);
            continue;
        }
        let report: Value = run.json();
        for (key, value) in expected.as_object().unwrap().iter().filter(|(key, _)| *key != "error")
        {
            assert_eq!(&report[key], value, "{name}: {key}");
        }
        assert!(folder.read("out").unwrap() == bytes, "{name}");
        also(&folder, &bytes, &name);
    }
    refused
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs BINFORM_CORPUS")]
fn midi_agrees_with_mido_and_transposes_back() {
    let refused = agree("midi", |folder, bytes, name| {
        let transpose = |by| folder.run("midi", &["out", "--transpose", by, "--out", "out"]);
        let up = transpose("1");
        if up.status == Some(0) {
            assert_eq!(transpose("-1").status, Some(0), "{name}");
        } else {
            assert!(up.error().contains("moving key 127 by 1"), "{name}");
        }
        assert!(folder.read("out").unwrap() == bytes, "{name}");
    });
    assert_eq!(refused, ["jazz-soft/test-empty-file.mid", "jazz-soft/test-not-a-midi-file.mid"]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs BINFORM_CORPUS")]
fn id3_agrees_with_mutagen_and_takes_a_new_title() {
    fn untouched<'a>(bytes: &'a [u8]) -> impl PartialEq + 'a {
        let file = File::from_bytes(bytes).unwrap();
        let frames = file.v2.iter().flat_map(|tag| &tag.body.frames);
        let others = frames.filter(|frame| frame.id.modern() != Field::Title.id());
        (others.cloned().collect::<Vec<_>>(), file.audio, file.foreign_tags)
    }

    let refused = agree("id3", |folder, bytes, name| {
        let run = folder.run("id3", &["in", "--set", "title=Zoë", "--out", "out", "--json"]);
        assert_eq!(run.json()["title"], json!(["Zoë"]), "{name}");
        let edited = folder.read("out").unwrap();
        assert!(untouched(bytes) == untouched(&edited), "{name}");
    });
    assert_eq!(refused, [""; 0]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs BINFORM_CORPUS")]
fn wav_agrees_with_mutagen() {
    assert_eq!(agree("wav", |_, _, _| {}), [""; 0]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs BINFORM_CORPUS")]
fn png_suite_is_copied_or_refused_with_the_cause() {
    let files: Vec<_> = fs::read_dir(path("png/pngsuite")).unwrap().map(Result::unwrap).collect();
    assert!(!files.is_empty());
    for file in files {
        let (name, bytes) =
            (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap());
        let folder = Folder::with_input(&bytes);
        let run = folder.run("png", &["in", "--out", "out"]);
        let cause = match &name[..3] {
            "xc1" | "xc9" => "colour_type",
            "xd0" | "xd3" | "xd9" => "bit_depth",
            "xcs" | "xhd" => "checksum",
            "xdt" => "no IDAT",
            _ if name.starts_with('x') => "magic",
            _ => {
                assert!(run.stderr.is_empty() && folder.read("out") == Some(bytes), "{name}");
                continue;
            }
        };
        assert!(run.error().contains(cause) && folder.read("out").is_none(), "{name}");
    }
}
