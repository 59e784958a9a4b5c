//! Guarding the steps of an expression that input could make fail.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};
use syn::{
    Expr,
    visit_mut::{self, VisitMut},
};

use super::{Rewriter, Usage};
use crate::errors::ends;
use crate::expr::{
    as_ident, blame,
    call::{self, Held},
    closure::{self, Manner, Receiver},
    guard::{self, Exit, Guard},
    located, place, standard,
};

impl Rewriter<'_, '_> {
    /// Rewrites the operands of `expr`, and says how to guard it if any of them may hold input.
    fn operands(&mut self, expr: &mut Expr, usage: Usage) -> Option<Guard> {
        let (named, span) = (self.named, located(expr));
        let text = self.text.clone().unwrap_or_else(|| crate::expr::text(expr));
        match expr {
            Expr::MethodCall(_) => self.method_call(expr, usage),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        let is_input = self.named > named;
        (is_input && self.exit != Exit::None).then_some(Guard { exit: self.exit, text, span })
    }

    /// Makes a step that can panic on input fail instead.
    pub(super) fn guarded(&mut self, expr: &mut Expr, usage: Usage) {
        let held = match expr {
            Expr::Binary(binary) if guard::updates(&binary.op) => {
                match place::named(&binary.left) {
                    Some((_, 0)) => Held::Place,
                    _ => return self.update(expr),
                }
            }
            Expr::Index(index) => self.held(&mut index.expr, false),
            Expr::MethodCall(call) => self.held(&mut call.receiver, true),
            _ => Held::Temporary,
        };
        let (is_place, may_leave) = (held == Held::Place, self.may_leave());
        let named = match &*expr {
            Expr::Index(index) if crate::expr::as_lit(&index.index).is_none() => {
                Some(ends(&index.index).0)
            }
            _ => None,
        };
        // Only an argument that has a bound name in it could tell that it is evaluated twice.
        let needs_slot = matches!(expr, Expr::MethodCall(call) if !is_place
            && call::risk(call) == Some(call::Risk::Cut)
            && crate::ty::mentions(&call.args, &|word| self.shadowed.contains(word)));
        let Some(guard) = self.operands(expr, usage) else { return };
        let (tokens, leaves) = match &*expr {
            Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
                match guard.binary(left, op, right) {
                    None if is_place && may_leave => (guard.assignment(left, op, right), true),
                    tokens => (tokens.map(|tokens| blame::operator(tokens, op)), false),
                }
            }
            Expr::Unary(unary) => (Some(guard.negation(&unary.expr)), false),
            Expr::Index(index) if may_leave => {
                let guarded = guard.index(index, is_place);
                (
                    Some(if let Some(span) = named {
                        blame::index(guarded, span)
                    } else {
                        guarded
                    }),
                    true,
                )
            }
            Expr::MethodCall(call) if may_leave => {
                let slot = needs_slot.then(|| self.slot(guard.span)).flatten();
                (guard.method(call, held, slot), true)
            }
            Expr::Call(call) if may_leave => (guard.function(call), true),
            _ => return,
        };
        if let Some(tokens) = tokens {
            self.note_guard(leaves);
            *expr = Expr::Verbatim(tokens);
        }
    }

    /// For a step that has been guarded, and that `leaves` its closure if it fails.
    pub(super) fn note_guard(&mut self, leaves: bool) {
        self.faults |= self.exit == Exit::Fault;
        self.breaks |= leaves && self.exit == Exit::Fault;
    }

    /// Whether a step that fails can end the expression or its closure. An expression that names no
    /// input may be needed as a constant, where `?` does not work.
    pub(super) fn may_leave(&self) -> bool {
        self.exit == Exit::Fault || self.exit == Exit::Return && self.names_input
    }

    pub(super) fn is_field(&self, root: &Expr) -> bool {
        as_ident(root).is_some_and(|name| !self.shadowed.contains(name))
            && self.scope.as_field(root).is_some()
    }

    /// Rewrites the receiver and the arguments of a call, and the call too if its closure needs that.
    fn method_call(&mut self, expr: &mut Expr, usage: Usage) {
        let Expr::MethodCall(call) = expr else { return };
        let usage = match usage {
            _ if standard::consumes(&call.method) => Usage::Consumed,
            Usage::Passed if !standard::passes(&call.method) => Usage::Kept,
            usage => usage,
        };
        let root = place::named(&call.receiver).map(|(root, _)| root);
        // On a field, `map` is that of an `Option` or an array.
        let ends = standard::consumes(&call.method)
            || standard::adapts(&call.method)
                && (usage != Usage::Kept
                    || root.is_some_and(|root| self.is_field(root))
                    || standard::is_eager(&call.receiver));
        let is_variable = root.and_then(as_ident).is_some_and(|name| self.variables.contains(name));
        let receiver = match root {
            _ if is_variable && standard::advances(&call.method) => Receiver::Advanced,
            _ if is_variable && as_ident(&call.receiver).is_some() => Receiver::Variable,
            Some(_) => Receiver::Place,
            None => Receiver::Temporary,
        };
        let may_change = root.is_none() || self.mutates && self.may_change(&call.receiver);
        let is_kept = usage == Usage::Kept || !standard::passes(&call.method);
        // No method that can fail changes its receiver.
        let hoisted =
            call::risk(call).is_none().then(|| self.hoist(&mut call.receiver, false)).flatten();
        match &mut *call.receiver {
            _ if hoisted.is_some() => {}
            inner @ Expr::MethodCall(_) => self.chained(inner, usage),
            inner => self.with_kept(usage == Usage::Kept, |this| this.visit_expr_mut(inner)),
        }
        let may_stop = !(self.zips_backwards && call.method == "map");
        let manner = if may_stop { Manner::of(call, may_change) } else { Manner::Unknown };
        let mut breaks = false;
        for argument in &mut call.args {
            match argument {
                Expr::Closure(closure) if ends && self.may_leave() => {
                    self.with_kept(false, |this| breaks |= this.closure(closure, Exit::Fault));
                }
                _ => self.with_kept(is_kept, |this| this.visit_expr_mut(argument)),
            }
        }
        if breaks && let Some(tokens) = self.catch_breaks(call, manner, receiver) {
            *expr = Expr::Verbatim(tokens);
        } else if self.faults && self.may_leave() && standard::collects(&call.method) {
            self.note_guard(true);
            *expr = Expr::Verbatim(closure::if_whole(call, self.exit));
        }
        if let Some(hoisted) = hoisted {
            *expr = hoisted.around(expr);
        }
    }

    pub(super) fn chained(&mut self, expr: &mut Expr, usage: Usage) {
        match expr {
            Expr::MethodCall(call) if call::risk(call).is_none() => self.method_call(expr, usage),
            _ => self.guarded(expr, usage),
        }
    }

    /// Lets the closures of a call be left half-way, and gives the call anew if that has to change.
    fn catch_breaks(
        &mut self,
        call: &mut syn::ExprMethodCall,
        manner: Manner,
        receiver: Receiver,
    ) -> Option<TokenStream> {
        let span = located(&call.method);
        let local =
            (manner == Manner::ByReceiver).then(|| closure::manner_local(self.manners, span));
        let own = local.as_ref().map_or_else(|| manner.tokens(), ToTokens::to_token_stream);
        self.unwinds |= manner.may_unwind();
        for argument in &mut call.args {
            match argument {
                Expr::Closure(closure) => closure::catch_break(closure, manner, &own),
                sought if manner == Manner::Search => {
                    *sought = Expr::Verbatim(quote_spanned!(span=> &__rt::Key::Sought(#sought)));
                }
                _ => {}
            }
        }
        let local = local?;
        self.manners += 1;
        self.breaks |= self.exit == Exit::Fault && call.method != "map_or";
        Some(closure::replaced(call, receiver, &local, self.exit))
    }

    /// Says whether its body may be left half-way.
    pub(super) fn closure(&mut self, closure: &mut syn::ExprClosure, exit: Exit) -> bool {
        let outer = std::mem::take(&mut self.breaks);
        self.with_exit(exit, |this| {
            this.in_closure = true;
            closure.inputs.iter_mut().for_each(|input| this.visit_pat_mut(input));
            this.body(&mut closure.body);
        });
        std::mem::replace(&mut self.breaks, outer)
    }

    pub(super) fn with_kept(&mut self, is_kept: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_kept, is_kept);
        visit(self);
        self.is_kept = outer;
    }

    pub(super) fn with_exit(&mut self, exit: Exit, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.exit, exit);
        let in_closure = std::mem::take(&mut self.in_closure);
        self.scoped(visit);
        (self.exit, self.in_closure) = (outer, in_closure);
    }
}
