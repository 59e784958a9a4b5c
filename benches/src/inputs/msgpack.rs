//! A MessagePack document like the answer of a web service.

use anyhow::Result;
use fastrand::Rng;
use rmpv::Value;

use super::seeded;
use super::text::phrase;

pub fn document(scale: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    rmpv::encode::write_value(&mut bytes, &Value::Array(seeded(2_000 * scale, track)))?;
    Ok(bytes)
}

fn track(rng: &mut Rng) -> Value {
    let fields: [(&str, Value); 8] = [
        ("id", rng.u32(..).into()),
        ("title", phrase(rng, 1..=9).into()),
        ("rating", rng.f64().into()),
        ("explicit", rng.bool().into()),
        ("album", if rng.bool() { phrase(rng, 1..=3).into() } else { Value::Nil }),
        ("tags", (0..rng.u8(..5)).map(|_| phrase(rng, 1..=1)).collect()),
        ("peaks", (0..rng.u8(..20)).map(|_| rng.i16(-200..400)).collect()),
        ("hash", Value::Binary(rng.u128(..).to_be_bytes().into())),
    ];
    Value::Map(fields.map(|(key, value)| (key.into(), value)).into())
}
