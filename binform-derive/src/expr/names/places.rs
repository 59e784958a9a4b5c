//! Guarding the indices of a place that may be changed.
//!
//! A list is borrowed before its index is evaluated, so no check inside the brackets could look at
//! it. The indices are evaluated and checked first, around whatever uses the place.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::{Expr, visit_mut::VisitMut};

use super::Rewriter;
use crate::expr::{
    as_ident, bare,
    call::Held,
    guard::Guard,
    located,
    place::{self, base, has_member, has_part, is_indexed, root, varies},
    text,
};

/// What has been taken out of a place.
pub(super) struct Hoisted {
    span: Span,
    values: Vec<TokenStream>,
    names: Vec<syn::Ident>,
    slots: Vec<syn::Ident>,
    checks: TokenStream,
}

/// How a place gets its indices back.
#[derive(Clone, Copy, PartialEq)]
enum Indices {
    Moved,
    Cloned,
    Slotted,
}

fn cloned(name: &syn::Ident) -> Expr {
    Expr::Verbatim(quote_spanned!(located(name)=> __rt::Clone::clone(&#name)))
}

impl Hoisted {
    /// Puts it around the code that uses the place.
    pub fn around(&self, user: &impl ToTokens) -> Expr {
        let Self { span, values, names, checks, .. } = self;
        Expr::Verbatim(
            quote_spanned!(*span=> (match (#(#values,)*) { (#(#names,)*) => { #checks #user } })),
        )
    }

    fn bind(&mut self, value: TokenStream) -> syn::Ident {
        let name = format_ident!("__b{}", self.names.len(), span = self.span);
        self.values.push(value);
        self.names.push(name.clone());
        name
    }
}

impl Rewriter<'_, '_> {
    /// Whether it lies in a name that the expression binds, or in a temporary.
    pub(super) fn may_change(&self, place: &Expr) -> bool {
        place::named(place)
            .is_none_or(|(root, _)| as_ident(root).is_some_and(|name| self.shadowed.contains(name)))
    }

    /// Whether evaluating it may change a name that the expression binds.
    pub(super) fn may_act(&self, expr: &Expr) -> bool {
        let acts = |part: &Expr| {
            matches!(part, Expr::Block(_) | Expr::Call(_) | Expr::Macro(_) | Expr::MethodCall(_))
                && crate::ty::mentions(part, &|word| self.shadowed.contains(word))
        };
        self.mutates && has_part(expr, &acts)
    }

    /// Rewrites a place, unless it has no index to guard. One that `is_repeated` can be named twice.
    pub(super) fn hoist(&mut self, place: &mut Expr, is_repeated: bool) -> Option<Hoisted> {
        let is_needed = self.mutates && self.may_change(place) || self.may_act(place);
        if !(is_needed && self.may_leave() && is_indexed(place)) || self.is_slotted(place) {
            return None;
        }
        Some(self.taken_out(place, if is_repeated { Indices::Cloned } else { Indices::Moved }))
    }

    /// Whether it is a part of a temporary, whose indices can wait in slots.
    pub(super) fn is_slotted(&self, place: &mut Expr) -> bool {
        self.slots.is_some()
            && self.may_leave()
            && match &*root(place) {
                Expr::Path(_) => false,
                // A reference to one lasts for ever.
                array @ (Expr::Array(_) | Expr::Repeat(_)) => varies(array),
                _ => true,
            }
    }

    /// Rewrites such a place, which then serves any use.
    pub(super) fn slotted(&mut self, place: &mut Expr) {
        let hoisted = self.taken_out(place, Indices::Slotted);
        let (span, temporary) = (hoisted.span, &hoisted.names[0]);
        let (slots, indices) = (&hoisted.slots, &hoisted.names[1..]);
        *root(place) = hoisted.around(&quote_spanned!(span=> #(#slots = #indices;)* #temporary));
    }

    fn taken_out(&mut self, place: &mut Expr, indices: Indices) -> Hoisted {
        let (values, names, slots, checks) = Default::default();
        let mut hoisted = Hoisted { span: located(place), values, names, slots, checks };
        self.with_kept(false, |this| drop(this.take_out(place, indices, &mut hoisted)));
        self.note_guard(true);
        hoisted
    }

    /// Gives the place as the checks name it.
    fn take_out(&mut self, place: &mut Expr, indices: Indices, hoisted: &mut Hoisted) -> Expr {
        let (span, text) = (hoisted.span, self.text.clone().unwrap_or_else(|| text(place)));
        let mut checked = place.clone();
        let (Some(inner), Some(list)) = (base(place), base(&mut checked)) else {
            self.visit_expr_mut(place);
            if indices == Indices::Slotted {
                return Expr::Verbatim(hoisted.bind(place.to_token_stream()).into_token_stream());
            } else if !matches!(checked, Expr::Path(_)) {
                let name = hoisted.bind(quote_spanned!(span=> &mut #place));
                *place = Expr::Verbatim(quote_spanned!(span=> (*#name)));
            }
            return place.clone();
        };
        *list = self.take_out(inner, indices, hoisted);
        if let (Expr::Index(own), Expr::Index(checked)) = (place, &mut checked) {
            self.visit_expr_mut(&mut own.index);
            let name = hoisted.bind(own.index.to_token_stream());
            let (guard, list) =
                (Guard { exit: self.exit, text, span }, checked.expr.to_token_stream());
            hoisted.checks.extend(guard.has_index(&list, &name, &checked.index));
            *checked.index = cloned(&name);
            let slot = (indices == Indices::Slotted).then(|| self.slot(span)).flatten();
            *own.index = match indices {
                Indices::Cloned => cloned(&name),
                _ => Expr::Verbatim(slot.as_ref().unwrap_or(&name).to_token_stream()),
            };
            hoisted.slots.extend(slot);
        }
        checked
    }

    /// What the operand of an index or a method is. One that is a place can be named twice afterwards.
    pub(super) fn held(&self, operand: &mut Expr, is_receiver: bool) -> Held {
        let Some((root, _)) = place::named(operand).filter(|_| !self.may_act(operand)) else {
            return if base(&mut bare(operand).clone()).is_some() {
                Held::Part
            } else {
                Held::Temporary
            };
        };
        // A reference to a part of a constant would be gone too soon.
        let is_constant =
            as_ident(root).is_none_or(|name| !self.shadowed.contains(name)) && !self.is_field(root);
        let needs_place = is_receiver || is_constant || has_member(operand);
        let mut part = Some(operand);
        while let Some(place) = part {
            // It may be a range or a key, which is moved.
            if let Expr::Index(syn::ExprIndex { index, .. }) = place
                && let Some(name) = as_ident(index).filter(|name| self.shadowed.contains(name))
                && self.may_leave()
            {
                if !needs_place {
                    return Held::Part;
                }
                **index = cloned(name);
            }
            part = base(place);
        }
        Held::Place
    }

    /// What has been taken out of `left`, if that may come before `right`, and so spares borrowing a member.
    fn hoist_before(
        &mut self,
        left: &mut Expr,
        right: &Expr,
        is_repeated: bool,
    ) -> Option<Hoisted> {
        let is_inert = !self.may_act(left)
            && !self.may_act(right)
            && place::named(left).is_some()
            && has_member(left);
        is_inert.then(|| self.hoist(left, is_repeated)).flatten()
    }

    pub(super) fn assignment(&mut self, expr: &mut Expr) {
        let Expr::Assign(syn::ExprAssign { left, right, .. }) = expr else { return };
        let hoisted = self.hoist_before(left, right, false);
        if hoisted.is_none() {
            self.changed(left);
        }
        self.visit_expr_mut(right);
        if let Some(hoisted) = hoisted {
            *expr = hoisted.around(expr);
        }
    }

    /// Rewrites what is assigned to or borrowed mutably.
    pub(super) fn changed(&mut self, place: &mut Expr) {
        match place {
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. }) => {
                return elems.iter_mut().for_each(|part| self.changed(part));
            }
            Expr::Index(_) => {
                if let Some(hoisted) = self.hoist(place, false) {
                    let span = hoisted.span;
                    let borrowed = hoisted.around(&quote_spanned!(span=> &mut #place));
                    *place = Expr::Verbatim(quote_spanned!(span=> *#borrowed));
                    return;
                }
            }
            _ => {}
        }
        let is_part = !matches!(place, Expr::Index(_)) && is_indexed(place);
        match base(place).filter(|_| is_part) {
            Some(base) => {
                self.changed(base);
                *base = Expr::Verbatim(quote_spanned!(located(base)=> (#base)));
            }
            None => self.visit_expr_mut(place),
        }
    }

    /// Rewrites what is matched with these patterns.
    pub(super) fn matched(&mut self, value: &mut Expr, patterns: &impl ToTokens) {
        if patterns.to_token_stream().to_string().contains("ref mut ") && is_indexed(value) {
            self.changed(value);
        } else {
            self.visit_expr_mut(value);
        }
    }

    /// `+=` or its like, on a place that cannot be named twice.
    pub(super) fn update(&mut self, expr: &mut Expr) {
        let (span, text) = (located(expr), self.text.clone().unwrap_or_else(|| text(expr)));
        let Expr::Binary(syn::ExprBinary { left, op, right, .. }) = expr else { return };
        let (hoisted, guard) =
            (self.hoist_before(left, right, true), Guard { exit: self.exit, text, span });
        if hoisted.is_none() {
            self.changed(left);
        }
        self.visit_expr_mut(right);
        if let Some(hoisted) = hoisted {
            let guarded = guard.assignment(left, op, right);
            *expr = hoisted.around(&guarded.unwrap_or_else(|| expr.to_token_stream()));
            return;
        }
        let [place, value] = [quote_spanned!(span=> *__place), quote_spanned!(span=> __value)];
        let guarded = guard.assignment(&Expr::Verbatim(place), op, &Expr::Verbatim(value));
        if let Some(guarded) = guarded.filter(|_| self.may_leave()) {
            self.note_guard(true);
            *expr = Expr::Verbatim(
                quote_spanned!(span=> (match (#right, &mut #left) { (__value, __place) => #guarded })),
            );
        }
    }
}
