//! What the standard methods do with their closures, as far as a name tells.

use syn::{Expr, ExprMethodCall, Ident};

use super::bare;

pub(super) fn is_among(names: &str, method: &Ident) -> bool {
    names.split(' ').any(|name| method == name)
}

/// Whether the standard method of this name is done with its closure, and with its receiver's,
/// when it returns.
pub(super) fn consumes(method: &Ident) -> bool {
    const NAMES: &str = "all and and_then any as_deref binary_search_by binary_search_by_key cmp \
        collect count dedup_by dedup_by_key eq expect extend fill_with find find_map fold for_each \
        ge get_or_insert_with gt is_err is_err_and is_none is_none_or is_ok is_ok_and is_some \
        is_some_and is_sorted is_sorted_by is_sorted_by_key last le len lt map_err map_or \
        map_or_else max max_by max_by_key min min_by min_by_key ne next next_if nth nth_back ok_or \
        ok_or_else or_else partial_cmp partition partition_point peek position product reduce \
        resize_with retain retain_mut rfind rfold rposition select_nth_unstable_by_key sort_by \
        sort_by_cached_key sort_by_key sort_unstable_by sort_unstable_by_key sum take_if then \
        then_with transpose try_fold try_for_each try_rfold unwrap unwrap_or unwrap_or_default \
        unwrap_or_else unzip xor";
    is_among(NAMES, method)
}

/// Whether the standard method of this name hands its closure on to an iterator.
pub(super) fn adapts(method: &Ident) -> bool {
    const NAMES: &str = "chunk_by chunk_by_mut filter filter_map flat_map inspect map map_while \
        rsplit rsplit_mut rsplitn scan skip_while split split_inclusive split_mut splitn take_while";
    is_among(NAMES, method)
}

/// Whether the standard method of this name keeps the closures of its receiver and its arguments
/// nowhere but in its result.
pub(super) fn passes(method: &Ident) -> bool {
    const NAMES: &str = "as_ref by_ref chain clone cloned concat contains copied cycle enumerate \
        flatten fuse into_iter iter next_back ok or peekable rev skip step_by take to_vec zip";
    is_among(NAMES, method) || adapts(method) || consumes(method)
}

/// Whether it is an array, an `Option` or a `Result` if it is standard, and so keeps no closure.
pub(super) fn is_eager(receiver: &Expr) -> bool {
    const GIVING: &str = "and_then find find_map first get last max min next nth ok ok_or parse \
        pop position split_first split_last strip_prefix strip_suffix then then_some to_be_bytes \
        to_le_bytes try_into";
    match bare(receiver) {
        Expr::Array(_) | Expr::Repeat(_) => true,
        Expr::Call(call) => is_function(call, "Err Ok Some from_u32 from_utf8 try_from"),
        Expr::MethodCall(ExprMethodCall { receiver, method, .. }) => {
            is_among(GIVING, method)
                || method.to_string().starts_with("checked_")
                || is_among("as_ref cloned copied filter map", method) && is_eager(receiver)
        }
        _ => false,
    }
}

/// Whether the function has one of these names.
pub(super) fn is_function(call: &syn::ExprCall, names: &str) -> bool {
    matches!(&*call.func, Expr::Path(own)
        if own.path.segments.last().is_some_and(|last| is_among(names, &last.ident)))
}

/// Whether it makes a collection, which has too few items if a closure has stopped it.
pub(super) fn collects(method: &Ident) -> bool {
    is_among("collect partition unzip", method)
}

/// Whether it may take a `zip` from the back. That panics on an iterator which ends early.
pub(super) fn zips_backwards(expr: &Expr) -> bool {
    let has = |names| crate::ty::mentions(expr, &|word| is_among(names, word));
    has("zip") && has("next_back nth_back rev rfind rfold rposition try_rfold")
}

/// Whether it is an iterator's method that takes `&mut self`, of those that may be replaced.
pub(super) fn advances(method: &Ident) -> bool {
    is_among("find_map try_fold try_for_each", method)
}

/// Whether it may be a standard sort by an order.
pub(super) fn sorts(call: &ExprMethodCall) -> bool {
    is_among("sort_by sort_unstable_by", &call.method)
        && matches!(call.args.first(), Some(Expr::Closure(order)) if order.inputs.len() == 2)
}
