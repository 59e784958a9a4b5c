//! A list that needs no allocator.

/// Keeps the first `N` items that are pushed. `N` is below 255.
#[derive(Clone)]
pub(super) struct First<T, const N: usize> {
    items: [T; N],
    /// How many were pushed, up to 255.
    pushed: u8,
}

impl<T: Copy + Default, const N: usize> Default for First<T, N> {
    fn default() -> Self {
        Self { items: [T::default(); N], pushed: 0 }
    }
}

impl<T, const N: usize> First<T, N> {
    pub(super) fn push(&mut self, item: T) {
        if let Some(slot) = self.items.get_mut(usize::from(self.pushed)) {
            *slot = item;
        }
        self.pushed = self.pushed.saturating_add(1);
    }

    pub(super) fn as_slice(&self) -> &[T] {
        self.items.get(..self.pushed.into()).unwrap_or(&self.items)
    }

    pub(super) fn dropped_any(&self) -> bool {
        usize::from(self.pushed) > N
    }
}
