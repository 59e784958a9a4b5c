//! The rows for bit streams: three codes in both directions, and the gallery's ADS-B frames.

mod deku;
mod hand;

use std::time::Duration;

use anyhow::{Result, ensure};
use binform::{BinRead, BinWrite};
use binform_examples::gallery::adsb::Frames;
use fastrand::Rng;
use formats::streams::{self, Block, Blocks, Code, Golomb, Rice, Width};

use super::Row;
use crate::contestant::{Contestant, Evidence, Steps};
use crate::libraries::{DEKU, HAND};
use crate::outcome::{Outcome, SUBJECT, Target, Unit, at_most};
use crate::timing;

const BITSTREAM_IO: &str = "bitstream-io";
const CODES: &[Target] = &[at_most(1.5, HAND), at_most(1.0, BITSTREAM_IO)];
const FRAMES: &[Target] = &[at_most(1.25, HAND)];

type Entrant<'a> = (&'static str, Box<dyn Contestant + 'a>);

pub fn rows() -> impl Iterator<Item = Row> {
    let row = |name: &str, run: fn(&str, Duration) -> Result<Vec<Outcome>>| Row {
        name: name.into(),
        slow: false,
        run: Box::new(run),
    };
    [
        row("widths/read", read::<Width>),
        row("widths/write", write::<Width>),
        row("golomb/read", read::<Golomb>),
        row("golomb/write", write::<Golomb>),
        row("rice/read", read::<Rice>),
        row("rice/write", write::<Rice>),
        row("adsb/read", frames),
    ]
    .into_iter()
}

/// Numbers fill their width, or else are mostly small, as the residuals of a predictor are.
fn blocks<B: Block>() -> Blocks<B> {
    let mut rng = Rng::with_seed(14);
    let block = |_| {
        let (parameter, len) = (rng.u8(2..16), rng.usize(16..256));
        let value = |_| match B::CODE {
            Code::Width => rng.i32(..) >> (32 - parameter),
            Code::Golomb | Code::Rice => {
                let magnitude = -(1.0 - rng.f64()).ln() * f64::from(1 << (parameter - 1));
                magnitude as i32 * if rng.bool() { 1 } else { -1 }
            }
        };
        B::new(parameter, (0..len).map(value).collect())
    };
    Blocks((0..500).map(block).collect())
}

fn enter<'a, O: 'a>(
    library: &'static str,
    run: impl Fn() -> Result<O> + 'a,
    show: impl Fn(&O) -> Result<Vec<u8>> + 'a,
) -> Entrant<'a> {
    let show = move |output: &O| show(output).map(Evidence::Bytes);
    (library, Box::new(Steps { prepare: || Ok(()), run: move |(): &()| run(), show }))
}

/// Each contestant must arrive back at `bytes`.
fn race(
    name: &str,
    budget: Duration,
    bytes: &[u8],
    entrants: &[Entrant<'_>],
    targets: &[Target],
) -> Result<Vec<Outcome>> {
    for (library, contestant) in entrants {
        let agrees = matches!(contestant.evidence()?, Evidence::Bytes(own) if own == bytes);
        ensure!(agrees, "{library} gave other bytes than the input's");
    }
    let times = timing::interleave(entrants, budget, |(_, each)| each.turn())?;
    let scores = entrants.iter().zip(times).map(|(entrant, time)| (entrant.0, time.as_secs_f64()));
    let outcome = Outcome::new(name, Unit::Seconds, scores);
    Ok(vec![Outcome { input_len: Some(bytes.len()), ..outcome }.judged(targets)])
}

fn read<B>(name: &str, budget: Duration) -> Result<Vec<Outcome>>
where
    B: Block + for<'de> BinRead<'de> + BinWrite,
{
    let bytes = &streams::hand::write(&blocks::<B>(), 0)?;
    let show = |blocks: &Blocks<B>| Ok(streams::hand::write(blocks, 0)?);
    let entrants = [
        enter(HAND, || Ok(streams::hand::read(bytes)?), show),
        enter(SUBJECT, || Ok(Blocks::from_bytes(bytes)?), show),
        enter(BITSTREAM_IO, || Ok(streams::bitstream_io::read(bytes)?), show),
    ];
    race(name, budget, bytes, &entrants, CODES)
}

fn write<B: Block + BinWrite>(name: &str, budget: Duration) -> Result<Vec<Outcome>> {
    let blocks = &blocks::<B>();
    let bytes = streams::hand::write(blocks, 0)?;
    let (room, show) = (bytes.len(), |bytes: &Vec<u8>| Ok(bytes.clone()));
    let entrants = [
        enter(HAND, || Ok(streams::hand::write(blocks, room)?), show),
        enter(SUBJECT, || Ok(blocks.to_bytes()?), show),
        enter(BITSTREAM_IO, || Ok(streams::bitstream_io::write(blocks, room)?), show),
    ];
    race(name, budget, &bytes, &entrants, CODES)
}

fn frames(name: &str, budget: Duration) -> Result<Vec<Outcome>> {
    let bytes = &hand::traffic(&mut Rng::with_seed(14), 10_000);
    let show = |frames: &Frames| Ok(frames.to_bytes()?);
    let entrants = [
        enter(HAND, || Ok(hand::read(bytes)?), show),
        enter(SUBJECT, || Ok(Frames::from_bytes(bytes)?), show),
        enter(DEKU, || deku::read(bytes), |frames| deku::write(frames)),
    ];
    race(name, budget, bytes, &entrants, FRAMES)
}
