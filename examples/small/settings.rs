//! A versioned settings file, compatible with one that .NET's `BinaryWriter` wrote.

use std::{path::PathBuf, process::ExitCode};

use binform::{BinRead, BinWrite, Error, Leb128, ReadCodec, Reader, Source, WriteCodec, Writer};
use clap::Parser;

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[magic(b"\0\0\xFF\0")]
#[version(i32, min = 1, current = 2)]
struct Settings {
    #[presence_prefix(bool)]
    #[len_prefix(Leb128)]
    name: Option<String>,
    /// From `DateTime.ToBinary`.
    #[presence_prefix(bool)]
    last_run: Option<i64>,
    welcome: bool,
    #[since(2, default = true)]
    icon: bool,
}

/// One of each of .NET's signed and fractional numbers.
#[derive(BinRead, BinWrite, Debug, PartialEq)]
struct Scalars(i8, i16, i32, i64, f32, f64, #[with(DotNet)] Decimal);

/// `units / 10^scale`. It stands for a type from another crate, which cannot take the derives.
#[derive(Debug, PartialEq)]
struct Decimal {
    negative: bool,
    units: u128,
    scale: u8,
}

/// `System.Decimal`: 96 bits of units, then the scale in bits 112 to 119 and the sign in bit 127.
struct DotNet;

impl<'de> ReadCodec<'de, Decimal> for DotNet {
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> binform::Result<Decimal> {
        let bits: u128 = reader.read_le()?;
        match ((bits >> 96) as u32).to_le_bytes() {
            [0, 0, scale @ ..=28, sign @ (0 | 0x80)] => {
                Ok(Decimal { negative: sign != 0, units: bits % (1 << 96), scale })
            }
            _ => Err(Error::custom("not a .NET decimal")),
        }
    }
}

impl WriteCodec<Decimal> for DotNet {
    fn write(&mut self, value: &Decimal, writer: &mut Writer<'_>) -> binform::Result<()> {
        if value.units >= 1 << 96 || value.scale > 28 {
            return Err(Error::custom("out of range for a .NET decimal"));
        }
        writer.write_le(
            &(value.units | u128::from(value.scale) << 112 | u128::from(value.negative) << 127),
        )
    }
}

/// Prints a settings file of version 1 or 2.
#[derive(Parser)]
struct Options {
    /// Without it, a built-in file of version 1
    file: Option<PathBuf>,
    /// Save it here, as the current version
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The file holds one of each kind of number instead
    #[arg(long, requires = "file")]
    scalars: bool,
}

const VERSION_1: &[u8] = b"\0\0\xFF\0\x01\0\0\0\x01\x03Ada\0\x01";

fn run<T: BinRead<'static> + BinWrite + std::fmt::Debug>(options: &Options) -> binform::Result<()> {
    let value = options.file.as_ref().map_or_else(|| T::from_bytes(VERSION_1), T::from_path)?;
    println!("{value:?}");
    options.out.as_ref().map_or(Ok(()), |out| value.to_path(out))
}

fn main() -> ExitCode {
    let options = Options::parse();
    let outcome =
        if options.scalars { run::<Scalars>(&options) } else { run::<Settings>(&options) };
    outcome
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corpus(name: &str) -> Vec<u8> {
        let folder = PathBuf::from(std::env::var_os("BINFORM_CORPUS").unwrap());
        std::fs::read(folder.join("dotnet").join(name)).unwrap()
    }

    #[test]
    fn version_1_is_migrated() {
        let settings = Settings::from_bytes(VERSION_1).unwrap();
        assert_eq!(settings.to_bytes().unwrap(), b"\0\0\xFF\0\x02\0\0\0\x01\x03Ada\0\x01\x01");
    }

    #[test]
    fn a_decimal_has_its_scale_and_sign_on_top() {
        let scalars =
            Scalars(0, 0, 0, 0, 0.0, 0.0, Decimal { negative: true, units: 0x0102, scale: 3 });
        let bytes = scalars.to_bytes().unwrap();
        assert_eq!(bytes[27..], [2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0x80]);
        assert_eq!(Scalars::from_bytes(&bytes).unwrap(), scalars);
    }

    #[test]
    #[cfg_attr(not(corpus), ignore = "needs BINFORM_CORPUS")]
    fn settings_from_dotnet_are_read_migrated_or_refused() {
        let (old, new) = (corpus("settings-v1.bin"), corpus("settings-v2.bin"));
        let name = Some("Zoë 山".into());
        let migrated =
            Settings { name, last_run: Some(5_246_753_252_427_387_904), welcome: true, icon: true };
        assert_eq!(Settings::from_bytes(&old).unwrap(), migrated);
        assert_eq!(migrated.to_bytes().unwrap(), [&old[..4], &[2], &old[5..], &[1]].concat());

        let current =
            Settings { name: Some("x".repeat(200)), last_run: None, welcome: false, icon: true };
        assert_eq!(Settings::from_bytes(&new).unwrap(), current);
        assert_eq!(current.to_bytes().unwrap(), new);

        assert_eq!(
            Settings::from_bytes(&corpus("settings-v3.bin")).unwrap_err().to_string(),
            "Settings.version at byte 0x4: unsupported version 3; supported are 1 to 2",
        );
    }

    #[test]
    #[cfg_attr(not(corpus), ignore = "needs BINFORM_CORPUS")]
    fn scalars_from_dotnet_round_trip() {
        let decimal = Decimal { negative: true, units: 12_345_678, scale: 4 };
        let scalars = Scalars(-2, -300, -70_000, -5_000_000_000, 1.5, -0.1, decimal);
        assert_eq!(Scalars::from_bytes(&corpus("scalars.bin")).unwrap(), scalars);
        assert_eq!(scalars.to_bytes().unwrap(), corpus("scalars.bin"));
    }
}
