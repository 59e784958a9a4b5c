//! Expressions keep their meaning, and gain no lint, where the compiler is made to blame the user.

use renamed::{BinRead, BinWrite};

fn is_short(bytes: &[u8]) -> bool {
    bytes.len() < 4
}

/// Its members have no address.
#[derive(BinRead, BinWrite, Clone, Copy)]
#[binform(crate = renamed)]
#[repr(C, packed)]
pub struct Packed {
    flag: bool,
    words: [u16; 2],
}

/// Stored with arguments.
#[derive(BinRead, BinWrite)]
#[binform(crate = renamed)]
#[params(limit: u8, seen: &[u8])]
pub struct Limited<'a>(
    #[count(limit)]
    #[check(seen != _0 && limit > 0)]
    &'a [u8],
);

/// Has each form of value that is blamed.
#[derive(BinRead, BinWrite)]
#[binform(crate = renamed)]
pub struct Checked<'a> {
    #[check(n >= 0 && n <= 255)]
    n: u8,
    #[check(n as u8 == m && n + 1 != m && n & m == m)]
    m: u8,
    #[check(packed.words[0] <= packed.words[1])]
    packed: Packed,
    #[when(packed.flag)]
    #[count(n)]
    #[check(is_short(bytes.as_ref().map_or(&[], |own| own)))]
    bytes: Option<Vec<u8>>,
    #[check(rows[0] != rows[usize::from(m)] && rows[..1] != rows[1..])]
    rows: [[u8; 1]; 2],
    #[args(limit = n, seen = &rows[0])]
    #[check(limited.0.clone() == limited.0)]
    limited: Limited<'a>,
    #[when(packed.flag.into(), default = m)]
    last: u8,
}

const MASK: u8 = 0x0F;
static LATE: std::sync::LazyLock<u8> = std::sync::LazyLock::new(|| 1);

trait Zero {
    const ZERO: Self;
}

impl Zero for u8 {
    const ZERO: Self = 0;
}

/// Its operands and defaults pass through the runtime.
#[derive(BinRead, BinWrite)]
#[binform(crate = renamed)]
pub struct Passed {
    #[check((flags | MASK) ^ MASK == flags & !MASK)]
    flags: u8,
    #[when(flags & MASK != 0, default = Zero::ZERO)]
    inferred: u8,
    #[when(flags == 1, default = flags.into())]
    converted: u16,
    #[until(|byte| byte & MASK == 0)]
    bytes: Vec<u8>,
}

/// A writer only borrows its defaults.
#[derive(BinWrite)]
#[binform(crate = renamed)]
pub struct Coerced(#[when(true, default = LATE)] u8, #[when(true, default = Box::new(1))] u8);
