//! Offsets as real files use them: an ELF file's symbols, shared targets and kept layouts.

use std::fmt::Debug;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use binform::{BinRead, BinWrite, Layout};
use binform_examples::gallery::elf::{Elf, Order, Section};
use goblin::container::{Container, Ctx, Endian};
use goblin::elf::section_header::{SHT_NOBITS, SHT_NULL, SHT_PROGBITS, SHT_STRTAB, SHT_SYMTAB};
use goblin::elf::{self, SectionHeader, Sym, Symtab};
use goblin::strtab::Strtab;

use super::Row;
use crate::contestant::{Contestant, Evidence, Steps};
use crate::outcome::{Outcome, SUBJECT, Unit, Verdict, at_most};
use crate::timing;

const GOBLIN: &str = "goblin";
const SYMBOLS: u64 = 20_000;
const TARGETS: usize = 2_000;

/// How far time may drift from n log n, as the data outgrows one cache after another.
const DRIFT: f64 = 2.0;

pub fn rows() -> [Row; 3] {
    [
        Row { name: "elf/read".into(), slow: false, run: Box::new(read_elf) },
        scaling("scaling/share/write", shared),
        scaling("scaling/layout/write", edited),
    ]
}

fn time(
    name: String,
    input_len: usize,
    entrants: &[(&'static str, &dyn Contestant)],
    budget: Duration,
) -> Result<Outcome> {
    let times = timing::interleave(entrants, budget, |(_, each)| each.turn())?;
    let scores = entrants.iter().zip(times).map(|(each, time)| (each.0, time.as_secs_f64()));
    Ok(Outcome { input_len: Some(input_len), ..Outcome::new(name, Unit::Seconds, scores) })
}

/// A contestant whose input is at hand and whose result is checked elsewhere.
fn timed<O: Debug>(run: impl Fn() -> Result<O>) -> impl Contestant {
    Steps {
        prepare: || Ok(()),
        run: move |_: &()| run(),
        show: |value: &O| Evidence::values(value),
    }
}

fn read_elf(name: &str, budget: Duration) -> Result<Vec<Outcome>> {
    let bytes = object()?;
    let (ours, theirs) = (Elf::from_bytes(&bytes)?, with_goblin(&bytes)?);
    let sections = ours.names.iter().zip(&ours.contents).map(|(name, data)| (&**name, &**data));
    let symbols = ours.symbols.iter().flatten().flat_map(|table| &table.symbols);
    ensure!(
        sections.eq(theirs.sections.iter().map(|(_, name, data)| (*name, *data)))
            && theirs.symbols.len() as u64 == SYMBOLS
            && symbols
                .map(|symbol| (symbol.name, symbol.value))
                .eq(theirs.symbols.iter().map(|(name, symbol)| (*name, symbol.st_value))),
        "{SUBJECT} and {GOBLIN} read different values"
    );
    let (ours, theirs) = (timed(|| Ok(Elf::from_bytes(&bytes)?)), timed(|| with_goblin(&bytes)));
    let outcome = time(name.into(), bytes.len(), &[(GOBLIN, &theirs), (SUBJECT, &ours)], budget)?;
    Ok(vec![outcome.judged(&[at_most(1.0, GOBLIN)])])
}

#[derive(Debug)]
struct Parsed<'a> {
    sections: Vec<(SectionHeader, &'a str, &'a [u8])>,
    symbols: Vec<(&'a str, Sym)>,
}

/// The parts of goblin's `Elf::parse` that the declaration has too, with each name looked up.
fn with_goblin(bytes: &[u8]) -> Result<Parsed<'_>> {
    let header = elf::Elf::parse_header(bytes)?;
    let context = Ctx::new(Container::Big, Endian::Little);
    let headers =
        SectionHeader::parse(bytes, header.e_shoff as usize, header.e_shnum.into(), context)?;
    let strings = |index: usize| -> Result<Strtab<'_>> {
        let table = headers.get(index).context("no such section")?;
        Ok(Strtab::parse(bytes, table.sh_offset as usize, table.sh_size as usize, 0)?)
    };
    let names = strings(header.e_shstrndx.into())?;
    let mut parsed = Parsed { sections: Vec::with_capacity(headers.len()), symbols: Vec::new() };
    for section in &headers {
        let (start, size) = (section.sh_offset as usize, section.sh_size as usize);
        let content = match section.sh_type {
            SHT_NULL | SHT_NOBITS => &[],
            _ => bytes.get(start..start + size).context("a section is cut")?,
        };
        let name = names.get_at(section.sh_name).context("no such name")?;
        parsed.sections.push((section.clone(), name, content));
        if section.sh_type == SHT_SYMTAB {
            let names = strings(section.sh_link as usize)?;
            let table = Symtab::parse(bytes, start, size / Sym::size(context.container), context)?;
            parsed.symbols.reserve(table.len());
            for symbol in table.iter() {
                let name = names.get_at(symbol.st_name).context("no such name")?;
                parsed.symbols.push((name, symbol));
            }
        }
    }
    Ok(parsed)
}

/// An object file with 30 sections of code, and symbols whose names have 8 to 60 letters.
fn object() -> Result<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut symbols, mut strings) = (Vec::new(), vec![0]);
    for index in 0..SYMBOLS {
        let words = [strings.len() as u64 | 0x4_0012 << 32, index * 16, 16];
        symbols.extend(words.map(u64::to_le_bytes).as_flattened());
        strings.extend((0..random.u8(8..=60)).map(|_| random.lowercase() as u8).chain([0]));
    }
    let tables = [
        (String::new(), SHT_NULL, vec![]),
        (".shstrtab".into(), SHT_STRTAB, vec![0]),
        (".strtab".into(), SHT_STRTAB, strings),
        (".symtab".into(), SHT_SYMTAB, symbols),
    ];
    let code = (0..30).map(|index| (format!(".text.{index}"), SHT_PROGBITS, vec![0x90; 10_000]));
    let mut elf = Elf {
        class: 2,
        order: Order::Little,
        identity: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        kind: 1,
        version: 1,
        header_size: 64,
        section_size: 64,
        names_index: 1,
        ..Elf::default()
    };
    for (name, kind, content) in tables.into_iter().chain(code) {
        elf.sections.push(Section { kind, link: 2, alignment: 8, ..Section::default() });
        elf.names.push(name);
        elf.contents.push(content.into());
    }
    Ok(elf.to_bytes()?)
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
struct Shared {
    #[len_prefix(u32)]
    #[each(at_prefix(u32, share), nul_terminated)]
    names: Vec<String>,
}

#[derive(BinRead, BinWrite, Debug)]
struct LaidOut {
    #[len_prefix(u32)]
    #[each(at_prefix(u32), nul_terminated)]
    names: Vec<String>,
    #[layout]
    layout: Layout,
}

/// Writes a value that holds so many names.
type Write = Box<dyn Fn() -> Result<Vec<u8>>>;

fn shared(names: &[String]) -> Result<Write> {
    let value = Shared { names: names.into() };
    let bytes = value.to_bytes()?;
    ensure!(Shared::from_bytes(&bytes)? == value, "the names read back differently");
    let unshared: usize = names.iter().map(|name| 4 + name.len() + 1).sum();
    ensure!(bytes.len() < unshared, "nothing was shared");
    Ok(Box::new(move || Ok(value.to_bytes()?)))
}

/// Every tenth name has grown since it was read, and must move.
fn edited(names: &[String]) -> Result<Write> {
    let bytes = LaidOut { names: names.into(), layout: Layout::default() }.to_bytes()?;
    let mut value = LaidOut::from_bytes(&bytes)?;
    value.names.iter_mut().step_by(10).for_each(|name| name.push('!'));
    let again = LaidOut::from_bytes(&value.to_bytes()?)?;
    ensure!(again.names == value.names, "the names read back differently");
    Ok(Box::new(move || Ok(value.to_bytes()?)))
}

fn scaling(name: &str, prepare: fn(&[String]) -> Result<Write>) -> Row {
    let run = move |name: &str, budget| {
        let (mut outcomes, mut first) = (Vec::new(), None);
        for scale in [1, 10, 100] {
            let (count, mut random) = (TARGETS * scale, fastrand::Rng::with_seed(1));
            let names: Vec<_> =
                (0..count).map(|_| format!("name {:08}", random.usize(..count / 2))).collect();
            let write = prepare(&names)?;
            let (name, len) = (format!("{name}, time at {scale}×"), write()?.len());
            let mut outcome = time(name, len, &[(SUBJECT, &timed(write))], budget)?;
            let cost = outcome.scores[0].amount / (count as f64 * (count as f64).ln());
            if let Some(first) = first {
                let measure = "× the time per n log n at 1×".into();
                let actual = Some(cost / first);
                outcome.verdicts.push(Verdict { measure, limit: DRIFT, actual });
            }
            first = first.or(Some(cost));
            outcomes.push(outcome);
        }
        Ok(outcomes)
    };
    Row { name: name.into(), slow: true, run: Box::new(run) }
}
