//! Giving expressions the values that a reader would see: `#[auto]` fields, and fields
//! that are not stored.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::{
    Owner, holder,
    layer::Writing,
    slot,
    walk::{Solving, solved_place},
};
use crate::{
    emit::{
        common::{self, local},
        computed, size,
    },
    expr::{self, Var, field_local},
    model::{Auto, Computed, Extent, Layer, Node, Record},
    ty,
};

/// Makes each `auto` field a cell, and walks its users' values to fill it in.
pub(super) fn early(owner @ (_, record): Owner<'_>) -> TokenStream {
    let mut code = TokenStream::new();
    for writing in (0..record.fields.len()).map(|index| Writing::new(owner, index)) {
        for node in writing.field.node.all().into_iter().filter(|node| record.is_gauged(node)) {
            let gauge = writing.gauge(node);
            code.extend(match record.plan.solved_by(node).filter(|auto| auto.is_optional) {
                Some(auto) => {
                    let is_late = holder::is_late(record, auto);
                    quote!(let mut #gauge = __rt::Gauge::unless(__w, #is_late);)
                }
                None => quote!(let mut #gauge = __rt::Gauge::new(__w);),
            });
        }
    }
    let ahead = |index: usize, body: TokenStream| {
        let (site, distance) = (&record.fields[index].site, size::distance(record, index));
        quote!(__rt::write_ahead(__w, #site, #distance, #[inline] |__w| { #body __rt::Ok(()) })?;)
    };
    code.extend(solve(owner, &record.plan.autos, &ahead));
    code
}

/// The same for the field that holds a variant's tag, which is asked for away from any writer.
pub(super) fn tag(owner @ (_, record): Owner<'_>) -> Option<TokenStream> {
    let last = record.plan.autos.iter().position(|auto| auto.var == 0)?;
    let ahead = |index: usize, body: TokenStream| {
        let site = &record.fields[index].site;
        quote!(__rt::in_variant(#site, #[inline] || { #body __rt::Ok(()) })?;)
    };
    Some(solve(owner, &record.plan.autos[..=last], &ahead))
}

/// Runs statements on behalf of a field, before its turn.
type Ahead<'a> = &'a dyn Fn(usize, TokenStream) -> TokenStream;

fn solve(owner @ (_, record): Owner<'_>, autos: &[Auto], ahead: Ahead<'_>) -> TokenStream {
    let mut code = slot::declare(record);
    code.extend(record.vars.iter().filter_map(|var| resize(owner, var, ahead)));
    for auto in autos {
        if let Some((flag, last)) = crate::plan::last_flag(record, record.var(auto.var)) {
            let cell = field_local(auto.field);
            code.extend(quote_spanned!(expr::located(&flag)=> #cell.is_stale |=
                __rt::flag_last(#cell.value.iter_mut(), #last, |__x| &mut (*__x) #flag);));
        }
        if let Some(own) = record.computation(auto.var) {
            let (before, compute) =
                (stand_ins(record, record.verified_after(own) + 1), computed::compute(own));
            let compute = ahead(auto.field, quote!(#before #compute));
            code.extend(holder::only_if(record, auto, false, Some(compute)));
            continue;
        }
        for (index, user) in record.fields.iter().enumerate() {
            let solving = Solving { writing: Writing::new(owner, index), auto, only_counts: false };
            if let Some(walk) = solving.layer(&user.node) {
                let (before, held) = (stand_ins(record, index), field_local(index));
                code.extend(ahead(index, quote!(#before let __v = &*#held; #walk)));
            }
        }
    }
    code
}

/// What the fields before `end` do to the values and the byte order that expressions see.
fn stand_ins(record: &Record, end: usize) -> TokenStream {
    let step = |earlier: usize| {
        let stand_in = record.fields[earlier].auto.is_none().then(|| stand_in(record, earlier));
        let order = common::switch_order(record, earlier + 1);
        quote!(#stand_in #order)
    };
    (0..end).map(step).collect()
}

/// Gives a plain list of numbers as many items as its users name, if they go by their own index.
fn resize(owner @ (_, record): Owner<'_>, var: &Var, ahead: Ahead<'_>) -> Option<TokenStream> {
    let nodes: Vec<_> = record.fields.iter().flat_map(|field| field.nodes()).collect();
    let places = || nodes.iter().filter_map(|node| solved_place(node, var.id));
    let first = places().next().filter(|first| first.inner.is_empty())?;
    places().all(|place| place.shift.is_some()).then_some(())?;
    let auto = record.plan.autos.iter().find(|auto| auto.var == var.id)?;
    let walks = record.fields.iter().enumerate().filter_map(|(index, user)| {
        let walk = Solving { writing: Writing::new(owner, index), auto, only_counts: true }
            .layer(&user.node)?;
        let (before, held) = (stand_ins(record, index), field_local(index));
        Some(quote!({ #before let __v = &*#held; #walk }))
    });
    // Where the table's own count is given, it keeps the items beyond those that are named.
    let count = record.fields[var.field].node.outer().find_map(|node| match &node.layer {
        Layer::List(Extent::Count(count))
        | Layer::Sequence { extent: Extent::Count(count), .. } => Some(count),
        _ => None,
    });
    let is_given = |count: &&expr::Amount| {
        count.solves.is_none() && first.outer.is_empty() && count.code.marks().is_empty()
    };
    let kept = count.filter(is_given).map_or(quote!(__rt::Num::new(0)), |count| quote!(#count));
    let (cell, outer, before) =
        (field_local(var.field), &first.outer, stand_ins(record, var.field));
    Some(ahead(
        var.field,
        quote! {
            let mut __len = __rt::None;
            #(#walks)*
            #before
            let __n = #kept;
            let __x = (&mut __rt::Table(&mut #cell.value #outer)).__resize(__len, __n);
            #cell.is_stale |= __x;
        },
    ))
}

/// Computes the values that were waiting for field `done`.
pub(super) fn late(record: &Record, done: usize) -> TokenStream {
    let compute = |auto: &Auto| {
        let (site, compute) =
            (&record.fields[auto.field].site, computed::compute(record.computation(auto.var)?));
        let start = match auto.field <= done {
            true => local("s", auto.field).into_token_stream(),
            false => quote!(__w.position()),
        };
        // Later fields that it names have not had their turn.
        let later = record
            .computation(auto.var)?
            .value
            .fields
            .iter()
            .copied()
            .max()
            .into_iter()
            .flat_map(|last| done + 1..=last)
            .filter(|&field| record.fields[field].auto.is_none())
            .map(|field| stand_in(record, field));
        let code = quote!({
            let __x = __rt::blame(#site, #start, #[inline] || { #(#later)* #compute __rt::Ok(()) });
            if __rt::verifies(__w) { __x?; }
        });
        holder::only_if(record, auto, true, Some(code))
    };
    record
        .plan
        .autos
        .iter()
        .filter(|auto| auto.filled_after == Some(done))
        .filter_map(compute)
        .collect()
}

/// Whether what a value is computed from may have changed by the time that all is written.
pub(super) fn may_be_outdated(record: &Record, computed: &Computed) -> bool {
    let codes = record.with_stand_ins(vec![&computed.value]);
    let mut named = codes.iter().flat_map(|code| &code.fields).map(|&field| &record.fields[field]);
    named.any(|field| field.auto.is_some() || !ty::is_builtin(&field.node.ty))
}

impl Writing<'_> {
    /// Solves the variable that `node` describes, if that has waited for it.
    pub(super) fn solve_late(
        &self,
        node: &Node,
        at_least: bool,
        actual: &TokenStream,
    ) -> Option<TokenStream> {
        if expr::as_ident(&node.layer.describer()?.code.source)
            .is_some_and(|name| name == "__beside")
        {
            return Some(quote!(__beside = __rt::beside(#actual);));
        }
        let solve = slot::solve(self.record, node.layer.describer()?, at_least, actual);
        holder::only_if(self.record, self.record.plan.solved_by(node)?, true, solve)
    }
}

/// Rebinds a field that is skipped or absent to the value that it is read as.
pub(super) fn stand_in(record: &Record, index: usize) -> TokenStream {
    let (field, held, spare) = (&record.fields[index], field_local(index), local("d", index));
    let (ty, mut code) = (&field.node.ty, TokenStream::new());
    let is_named = record.names(index) || field.has(|layer| matches!(layer, Layer::Check(_)));
    for node in field.node.outer().filter(|_| is_named) {
        let (condition, default) = match &node.layer {
            Layer::Skip(value) if field.auto.is_none() => {
                (quote!(false), common::or_default(value.as_ref(), ty))
            }
            Layer::Versioned { condition, default } => {
                (quote!(#condition), common::or_default(default.as_ref(), ty))
            }
            Layer::When { condition, default } if field.auto.is_some() => {
                (condition.code.tokens.clone(), quote!(#default))
            }
            _ => continue,
        };
        code.extend(match field.auto {
            Some(_) => quote!(if !(#condition) {
                let __x: #ty = #default;
                #held.force((&&__rt::Operands(&#held.value, &__x)).__is_edited(), __x);
            }),
            None => quote!(let #spare: #ty;
                let #held = if (#condition) { #held } else { #spare = #default; &#spare };),
        });
    }
    code
}
