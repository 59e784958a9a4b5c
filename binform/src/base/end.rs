//! Where a string or list ends.

/// Where a string or list ends.
#[derive(Clone, Copy, Debug)]
pub enum End {
    /// After so many items or code units.
    Count(u64),
    /// At a code unit of this value. If `optional`, also where the window ends.
    Unit { value: u16, optional: bool },
    /// Where the window or the input ends.
    Rest,
    /// As `Rest`, in a window that is padded with this byte.
    Padded(u8),
}
