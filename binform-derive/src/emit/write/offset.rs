//! The code that writes targets.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::{layer::Writing, position::gap_arguments, slot, verify::verifying};
use crate::{
    emit::common::{
        self, Step,
        Step::{Direct, Fallible},
    },
    expr::{self, Amount, Place, field_local},
    model::{Gap, Inline, Layer, Node, Placing, Pointer, Pooled, Reason},
};

/// Arithmetic goes in closures, since an unoptimised frame holds every step of it, and the frame
/// that writes a target is on the stack once for each link of a list.
fn apart(code: &TokenStream) -> TokenStream {
    common::tried(&quote!(__rt::scope(#[inline] || { #code })))
}

/// Declares `__target`. It is assigned, since a returned one would lie in that frame three times.
fn declare(target: &TokenStream) -> TokenStream {
    let assign = quote!(__rt::scope(#[inline] || { *__target = #target; __rt::Ok(()) }));
    let assign = common::run(&assign);
    quote!(let __target = &mut { __rt::Target::NOWHERE }; #assign;)
}

impl Writing<'_> {
    /// Writes the content at `__target`, and gives its offset as a `Num`, if that is known.
    fn place(&self, node: &Node, placing: &Placing, first: &TokenStream) -> TokenStream {
        let mut body = self.layer(&node.inner[0]).after(first).result();
        if self.watched(&node.inner[0], Reason::Searched).is_some() {
            body = quote!({
                let __start = __w.position();
                let __x = #body;
                __len = __w.position().wrapping_sub(__start);
                __x
            });
        }
        common::tried(&match &placing.inline {
            Some(Inline { slot, len, ty }) => {
                let len = len.length();
                quote!(__rt::write_inline::<#ty>(__w, __target, (#slot, #len), __e, &mut |__w| #body))
            }
            None if placing.empty.is_some() => {
                quote!(__rt::write_unless_empty(__w, __target, __v.is_empty(), &mut |__w| #body))
            }
            None if crate::emit::inline::is_entry(self.container) => {
                quote!(__rt::write_entry_at(__w, __target, #[inline] |__w| #body))
            }
            None if self.record.is_plain_target(node) => {
                quote!(__rt::write_plain_at(__w, __target, #[inline] |__w| #body))
            }
            None => quote!(__rt::write_at(__w, __target, &mut |__w| #body)),
        })
    }

    pub(super) fn at(
        &self,
        node: &Node,
        offset: &Amount,
        null: Option<&Amount>,
        placing: &Placing,
    ) -> Step {
        let solve = |actual: TokenStream| slot::solve(self.record, offset, false, &actual);
        // What is inside may count from the offset, as a size does from a boundary.
        let var = offset.solves.map(|var| self.record.var(var));
        let is_needed =
            var.is_some_and(|var| node.inner[0].all().iter().any(|own| own.layer.uses(var)));
        let first = solve(quote!(__n)).filter(|_| is_needed).into_iter();
        let placed =
            self.place(node, placing, &quote!(#(let __n = __rt::offset_here(__w); #first)*));
        let (text, target) = (offset.code.text(), declare(&target(node, offset, null, placing)));
        let agree = match &placing.from_end {
            Some(Some(most)) => {
                let (least, most) = (offset.length(), most.length());
                Some(quote!(__rt::agree_distance(__n, #least, #most)?;))
            }
            end => (var.is_some() || end.is_some() || placing.last || placing.inline.is_some())
                .then(|| quote!(__rt::agree_offset(#offset, __n, #text)?;)),
        };
        let most = placing.from_end.iter().flatten().next();
        let search =
            most.and_then(|most| self.find_trailer(node, &offset.length(), &most.length()));
        let len = search.is_some().then(|| quote!(let mut __len = 0_u64;));
        let solved = agree.map(|agree| {
            let (solve, agree) = (solve(quote!(__n)), verifying(&agree));
            let solved = apart(&quote!(#solve #agree __rt::Ok(())));
            quote!(if __n.0.is_some() { #solved; #search })
        });
        let present = quote!(#len #target let __n = #placed; #solved);
        let Some(null) = null else { return Direct(quote!({ #present })) };
        let absent = solve(quote!(#null));
        let agree = verifying(&quote!(__rt::agree_null(#offset, #null, __v.is_some(), #text)?;));
        let end = apart(&quote!(if __v.is_none() { #absent } #agree __rt::Ok(())));
        Direct(quote!({ if let __rt::Some(__v) = __v { #present } #end }))
    }

    pub(super) fn pointer(&self, node: &Node, pointer: &Pointer) -> Step {
        let Pointer { prefix, base, null, placing, .. } = pointer;
        let (link, base) = (
            pointer.offset_type(),
            base.as_ref().map_or(quote!(__rt::Num::new(0)), |base| quote!(#base)),
        );
        let absent = null
            .as_ref()
            .or(placing.empty.as_ref())
            .map_or(quote!(__rt::Num(__rt::None)), |null| quote!(#null));
        let options = options(node, placing, &quote!(__rt::sign_of::<#link>(__rt::None)));
        let target = declare(&quote!({
            let __line = __rt::Line(#base, #base.plus(__rt::Num::new(1)), "offset");
            __rt::Target::next(__rt::Num(__rt::None), __line, #absent.plus(#base)) #options
        }));
        if let Some(links) = common::links(pointer) {
            let list = node.inner[0].outer().last().unwrap_or(node);
            let (items, index) =
                (common::items(list), expr::index_local(self.field.node.depth_of(list)));
            let (item, codecs) =
                (self.layer(&list.inner[0]).result(), common::before_list(&self.field.node, list));
            return Fallible(quote!({
                #codecs
                #target
                let __target = &__target.with(__rt::Target::LINKED);
                __rt::write_chain::<#link, _>(#items, __w, #links, __target, |#index, __v, __w| #item)
            }));
        }
        let holes: Vec<_> = prefix.iter().map(|(name, _)| format_ident!("__{name}_hole")).collect();
        let open = prefix.iter().zip(&holes).map(|((name, ty), hole)| {
            let slot = placing.inline.iter().filter(|_| *name == "offset").map(|_| quote!(__rt::offset_here(__w).value("offset")?));
            quote_spanned!(expr::located(ty)=> #(let __slot = #slot;)* let #hole = __rt::open_hole::<#ty>(__w, __e)?;)
        });
        let fill = prefix.iter().zip(&holes).map(|((name, ty), hole)| {
            let number = if *name == "offset" { quote!(__n) } else { quote!(__rt::Num::of(&__beside)) };
            common::run(&quote_spanned!(expr::located(ty)=> __rt::fill_prefix::<#ty>(__w, #hole, #number, #name)))
        });
        let placed = self.place(node, placing, &TokenStream::new());
        let mut offset = quote!({ #target #placed.minus(#base) });
        if null.is_some() {
            offset = quote!(match __v { __rt::Some(__v) => #offset, __rt::None => #absent });
        }
        let beside = (prefix.len() > 1).then(|| quote!(let mut __beside = 0_u64;));
        Direct(quote!({ #beside #(#open)* let __n = #offset; #(#fill)* }))
    }

    /// Verifies that the pool has the target's bytes.
    pub(super) fn pooled(&self, node: &Node, Pooled { offset, null, pool, .. }: &Pooled) -> Step {
        let (text, body) = (offset.code.text(), self.repeatable(node));
        let gauge = match self.record.is_gauged(node).then(|| self.gauge(node)) {
            Some(gauge) => quote!(__rt::Some({ #gauge })),
            None => quote!(__rt::None),
        };
        let agree =
            quote!(__rt::Pooled::new(__w, #gauge, #body)?.agree(&(#pool)[..], #offset, #text)?;);
        let agree = verifying(&match null {
            Some(null) => quote! {
                __rt::agree_null(#offset, #null, __v.is_some(), #text)?;
                if let __rt::Some(__v) = __v { #agree }
            },
            None => agree,
        });
        Direct(quote!({ #agree }))
    }

    /// Finds the target in its pool or adds it there, and fills in its offset.
    pub(super) fn fill_pool(&self, node: &Node, pooled: &Pooled) -> TokenStream {
        let Pooled { offset, null, pool, grows, placing } = pooled;
        let (target, body) =
            (declare(&target(node, offset, null.as_ref(), placing)), self.repeatable(node));
        let find = match grows {
            Some(Place { field, outer, inner, index, .. }) => {
                let (cell, index) = (field_local(*field), index.iter().collect::<Vec<_>>());
                let item = index.iter().map(|_| quote!([__k]));
                quote_spanned!(expr::located(&pool.source)=> {
                    let __len = (#pool).len();
                    #(let __k = #index;)*
                    let __n = __x.add(&mut #cell.value #outer #(#item)* #inner, __target, &mut __added)?;
                    #cell.is_stale |= (#pool).len() != __len;
                    __n
                })
            }
            None => quote!(__x.find(__w, &(#pool)[..], __target)),
        };
        let gauge = self.gauge(node);
        let mut found =
            quote!({ #target let __x = __rt::Pooled::early(__w, { #gauge }, #body)?; #find });
        if let Some(null) = null {
            found = quote!(match __v { __rt::Some(__v) => #found, __rt::None => #null });
        }
        let solve = slot::solve(self.record, offset, false, &quote!(__n));
        quote!({ let __n = #found; #solve })
    }
}

/// The runtime's `Target` for a layer that has an expression for its offset.
fn target(node: &Node, offset: &Amount, null: Option<&Amount>, placing: &Placing) -> TokenStream {
    let null = null.or(placing.empty.as_ref());
    let null = null.map_or(quote!(__rt::Num(__rt::None)), ToTokens::to_token_stream);
    let Some(expr::Line { place, tokens, .. }) = node.layer.line() else {
        let (text, options) = (offset.code.text(), options(node, placing, &quote!(0)));
        return quote!(__rt::Target { null: #null, ..__rt::Target::at(#offset, #text) } #options);
    };
    // Only a target that may lie before its base needs to know.
    let (value, is_moved) =
        (&place.value, placing.share || placing.back || place.var == place.field);
    let sign = match place.doubt {
        _ if !is_moved => quote!(0),
        Some(span) => quote_spanned!(span=> __rt::sign_of(__rt::Some(&(#value)))),
        None => quote!(__rt::sign_of(__rt::Some(&#value))),
    };
    let options = options(node, placing, &sign);
    quote!(__rt::Target::next(#offset, #tokens, #null) #options)
}

/// The calls that give a `Target` its alignment and its manner.
fn options(node: &Node, placing: &Placing, sign: &TokenStream) -> TokenStream {
    let alignment = match (&placing.align, &node.inner[0].layer) {
        (Some(align), _) => {
            let text = align.code.text();
            Some(quote!(__rt::amount(__w, #align, #text, 1)?, 0))
        }
        (_, Layer::Padding { before, .. }) if matches!(before[..], [Gap { aligns: true, .. }]) => {
            Some(gap_arguments(&before[0])).filter(|_| {
                !matches!(node.layer, Layer::At { .. }) || node.layer.solves().is_some()
            })
        }
        _ => None,
    };
    let manners = [
        (placing.align.is_some(), "ALIGN"),
        (placing.share, "SHARE"),
        (placing.back, "BACK"),
        (placing.last, "LAST"),
        (placing.from_end.is_some(), "FROM_END"),
    ];
    let (alignment, manners) = (
        alignment.into_iter(),
        manners.iter().filter(|own| own.0).map(|own| format_ident!("{}", own.1)),
    );
    quote!(#(.aligned(#alignment))* .with(#sign #(| __rt::Target::#manners)*))
}
