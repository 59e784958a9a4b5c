//! Damaged files never cause a panic, and those that can be read are written back as they are.

use binform::{BinRead, BinWrite};
use binform_examples::{
    id3::{Field, File},
    midi::{Rmid, Smf},
    png::Png,
    wav::Wave,
};

use crate::{
    id3, midi, png,
    support::{MIDI, MP3, PNG, WAV, join},
    wav,
};

const MUTANTS: usize = 3000;

/// A linear congruential generator, so that every run tries the same files.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn mutate(&mut self, sample: &[u8]) -> Vec<u8> {
        let mut bytes = sample.to_vec();
        for _ in 0..=self.below(4) {
            let place = self.below(bytes.len());
            match self.below(6) {
                0 => drop(bytes.remove(place)),
                1 => bytes.insert(place, self.below(256) as u8),
                2 => bytes[place] ^= 1 << self.below(8),
                3 => bytes[place] = self.below(256) as u8,
                _ => bytes[place] = [0, 1, 0x7F, 0x80, 0xFF][self.below(5)],
            }
        }
        bytes
    }
}

/// Gives `check` every truncation of each sample and some mutants. It says whether it read one.
fn damage(samples: &[Vec<u8>], check: impl Fn(&[u8]) -> bool) {
    for sample in samples {
        let mut random = Random(1);
        let truncations = (0..=sample.len()).map(|len| sample[..len].to_vec());
        let mutants = (0..MUTANTS).map(|_| random.mutate(sample));
        let read = truncations.chain(mutants).filter(|bytes| check(bytes)).count();
        assert!(read > MUTANTS / 10, "only {read} could be read, which proves little");
    }
}

fn rewritten<'a, T: BinRead<'a> + BinWrite>(bytes: &'a [u8]) -> Option<T> {
    let value = T::from_bytes(bytes).ok()?;
    assert_eq!(value.to_bytes().map_err(|error| error.to_string()).as_deref(), Ok(bytes));
    Some(value)
}

fn are_lines(warnings: &[String]) -> bool {
    warnings.iter().all(|warning| !warning.contains(char::is_control))
}

#[test]
fn midi_transposes_there_and_back() {
    damage(&[vec![MIDI.into()], midi::oddities()].concat(), |bytes| {
        let Some(mut song) = rewritten::<Smf>(bytes) else { return false };
        assert!(are_lines(&song.warnings()));
        if song.transpose(1).is_ok() {
            let moved = song.to_bytes().unwrap();
            let mut song = Smf::from_bytes(&moved).unwrap();
            song.transpose(-1).unwrap();
            assert_eq!(song.to_bytes().unwrap(), bytes);
        }
        true
    });
    damage(&[midi::wrapped(MIDI)], |bytes| rewritten::<Rmid>(bytes).is_some());
}

#[test]
fn id3_takes_a_new_title() {
    damage(&[vec![MP3[..450].into()], id3::oddities()].concat(), |bytes| {
        let Some(mut file) = rewritten::<File>(bytes) else { return false };
        assert!(are_lines(&file.warnings()));
        if file.set(&[(Field::Title, "ÿé")]).is_ok() {
            let edited = file.to_bytes().unwrap();
            let edited = File::from_bytes(&edited).unwrap();
            assert_eq!(edited.get(Field::Title), ["ÿé"], "{bytes:x?}");
            assert_eq!(edited.get(Field::Album), file.get(Field::Album), "{bytes:x?}");
            assert_eq!(edited.audio, file.audio, "{bytes:x?}");
        }
        true
    });
}

#[test]
fn wav_is_written_back() {
    damage(&[vec![WAV[..64].into()], wav::oddities()].concat(), |bytes| {
        rewritten::<Wave>(bytes).inspect(|wave| assert!(are_lines(&wave.warnings()))).is_some()
    });
}

#[test]
fn png_is_written_back() {
    let check = |bytes: &[u8]| {
        rewritten::<Png>(bytes).inspect(|image| assert!(are_lines(&image.warnings()))).is_some()
    };
    // Only damage to the trailing bytes, or to a chunk before its CRC is made, can be read.
    damage(&[join![PNG, [0; 200]]], check);
    let compressed = Png::from_bytes(PNG).unwrap().chunks[3].to_bytes().unwrap();
    for kind in [b"tEXt", b"zTXt", b"PLTE"] {
        let body = compressed[8..compressed.len() - 4].to_vec();
        damage(&[body], |body| check(&png::image(&png::chunk(kind, body))));
    }
}
