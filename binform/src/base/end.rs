//! Where a string, a list or the content of a `Lazy` ends.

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

/// Where the content of a `Lazy` ends.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Reach {
    /// With the window.
    #[default]
    Window,
    /// Where reading it stops, which is left until that is needed.
    Open,
    /// Where reading it stops, which is found out at once.
    Measured,
}
