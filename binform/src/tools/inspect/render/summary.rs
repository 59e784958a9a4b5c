//! A short item of a list on one line of the dump.

use super::{
    entry::{Entry, is_variant},
    label::is_named,
};
use crate::inspect::{Node, Role};
use alloc::{string::String, vec};

/// An item of more bytes has a line for each field.
const MOST_BYTES: u64 = 16;

/// All of the item's values, if they fit in `room` columns and no line of theirs would say more.
pub(super) fn summary(item: Entry<'_>, room: usize) -> Option<String> {
    let Entry { outer, inner } = item;
    if outer.role() != Role::Item || outer.is_failed() || outer.facts().len > MOST_BYTES {
        return None;
    }
    inner.children().iter().find(|child| child.role() == Role::Field && !child.is_blank())?;
    let (mut line, mut pending) = (String::new(), vec![item]);
    while let Some(entry) = pending.pop() {
        let is_elsewhere = entry.inner.facts().decoded.is_some() || !entry.pointer().is_empty();
        let is_list = entry.inner.children().iter().any(|child| child.role() == Role::Item);
        if is_elsewhere || is_list {
            return None;
        }
        let is_shown = |child: &&Node| child.role() == Role::Field && !child.is_blank();
        let before = pending.len();
        let fields = entry.inner.children().iter().filter(is_shown);
        pending.extend(fields.rev().map(|child| Entry::new(child, true)));
        let Some(value) = entry.value() else {
            // Bytes with no value can only be shown as bytes.
            (pending.len() > before).then_some(())?;
            continue;
        };
        line.extend((!line.is_empty()).then_some(' '));
        if is_named(entry.outer) && !value.split(' ').next().is_some_and(is_variant) {
            line.extend([entry.outer.name(), "="]);
        }
        line.push_str(&value);
        if line.len() > room {
            return None;
        }
    }
    Some(line)
}
