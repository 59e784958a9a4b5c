//! Giving expressions the values that a reader would see: `#[auto]` fields, and fields
//! that are not stored.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::{
    Owner, holder,
    layer::{self, Writing},
    slot,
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

/// Where the layer finds the variable, if it fills it in.
fn solved_place(node: &Node, var: usize) -> Option<&expr::Place> {
    let places =
        node.layer.line().map(|line| &line.place).or(node.layer.flag().map(|flag| &flag.place));
    places.filter(|place| place.var == var)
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
            Some(_) => quote!(if !(#condition) { #held.force(#default); }),
            None => quote!(let #spare: #ty;
                let #held = if (#condition) { #held } else { #spare = #default; &#spare };),
        });
    }
    code
}

/// The walk over one user's value for one variable.
struct Solving<'a> {
    writing: Writing<'a>,
    auto: &'a Auto,
    /// It solves nothing, and notes in `__len` how many items of the table are named.
    only_counts: bool,
}

impl Solving<'_> {
    /// `None` if nothing in `node` bears on the variable.
    fn layer(&self, node: &Node) -> Option<TokenStream> {
        if self.only_counts && node.repeats() {
            let places =
                node.all().into_iter().filter_map(|node| solved_place(node, self.auto.var));
            let (shift, items) =
                (places.filter_map(|place| place.shift).max()?, common::items(node));
            return Some(quote!(__rt::name_items(&mut __len, #items.len(), #shift);));
        }
        let (own, inner) = (self.own(node).filter(|_| !self.only_counts), self.inside(node));
        (own.is_some() || inner.is_some()).then(|| quote!(#own #inner))
    }

    fn own(&self, node: &Node) -> Option<TokenStream> {
        let record = self.writing.record;
        if let Some(flag) = node.layer.flag().filter(|flag| flag.place.var == self.auto.var) {
            return Some(match &node.layer {
                // A value equal to its default reads back either way, so the flag may stay.
                Layer::When { default, .. } => {
                    let (differs, adjust) =
                        (layer::differs(node, default), slot::adjust(flag, &quote!(true)));
                    quote!(if #differs { #adjust })
                }
                _ => slot::adjust(flag, &quote!(__v.is_some())),
            });
        }
        let amount =
            node.layer.describer().filter(|amount| amount.solves == Some(self.auto.var))?;
        let solve = |at_least: bool, actual: TokenStream| {
            let solve = slot::solve(record, amount, at_least, &quote!(__rt::Num::of(&__n)));
            Some(quote!({ let __n = #actual; #solve }))
        };
        let ty = &node.ty;
        let solve = match &node.layer {
            Layer::At { .. } => None,
            Layer::Pooled(pooled) => return Some(self.writing.fill_pool(node, pooled)),
            Layer::Size { pad, .. } => match node.inner[0].unit_width() {
                Some(width) => {
                    let count = super::list::length(&node.inner[0]);
                    solve(pad.is_some(), quote!(#count.saturating_mul(#width)))
                }
                None if record.is_gauged(node) => {
                    let (gauge, body) = (self.writing.gauge(node), self.writing.repeatable(node));
                    solve(pad.is_some(), quote!(__rt::Gauge::measure({ #gauge }, __w, #body)?))
                }
                None => None,
            },
            Layer::Value { .. } => {
                let tag = quote_spanned!(expr::located(ty)=>
                    <#ty as __rt::WriteVariant>::variant_tag(__v)?);
                let root = expr::accesses(&amount.code.source).0;
                return match expr::as_ident(root) {
                    Some(_) => Some(slot::set_tag(&node.layer.line()?.place, &tag)),
                    None => solve(false, tag),
                };
            }
            _ => solve(false, super::list::length(node)),
        };
        holder::only_if(record, self.auto, false, solve)
    }

    fn inside(&self, node: &Node) -> Option<TokenStream> {
        if let (Layer::Entry, [key, value]) = (&node.layer, &node.inner[..]) {
            let (key, value) = (self.layer(key), self.layer(value));
            return (key.is_some() || value.is_some())
                .then(|| quote!({ let __v = __v.0; #key } { let __v = __v.1; #value }));
        }
        let inner = self.layer(node.inner.first()?)?;
        Some(match &node.layer {
            Layer::Endian(order) => quote!({ let __e = #order; #inner }),
            Layer::Versioned { condition, .. } => quote!(if #condition { #inner }),
            Layer::When { condition, default } => {
                // Flags are not set yet when tables are resized.
                let differs = self.only_counts.then(|| layer::differs(node, default)).into_iter();
                let condition = &condition.code;
                quote!(if #(#differs ||)* (#condition) { #inner })
            }
            layer if layer.is_option() => {
                quote!(if let __rt::Some(__v) = __v { #inner })
            }
            Layer::Wire(_) => {
                let convert = layer::to_wire(node);
                quote!({ #convert #inner })
            }
            Layer::Boxed | Layer::Kept => quote!({ let __v = &**__v; #inner }),
            Layer::List(_) | Layer::Array => {
                let (before, each) =
                    (self.writing.before_list(node), self.writing.before_item(node));
                let items = common::items(node);
                if !self.writing.record.var(self.auto.var).is_table() {
                    return Some(quote!({ #before for __v in #items { #each #inner } }));
                }
                quote!({ #before __rt::each_ahead(#items, #[inline] |__v| { #each #inner __rt::Ok(()) })?; })
            }
            _ => inner,
        })
    }
}
