//! Handing a checked index or argument on through a variable.
//!
//! A temporary must stay the operand of its brackets or its method, or it would not live as long as
//! it did. So it is checked together with what follows it, and that then waits in a *slot*.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::{Expr, Ident, Stmt, visit_mut::VisitMut};

use super::Rewriter;
use crate::expr::located;

impl Rewriter<'_, '_> {
    /// A new slot, if there is a statement or a closure's body to declare it before.
    pub(super) fn slot(&mut self, span: Span) -> Option<Ident> {
        let slot = format_ident!("__slot{}", self.slot_count, span = span);
        self.slots.as_mut()?.push(slot.clone());
        self.slot_count += 1;
        Some(slot)
    }

    /// Declares the slots that `visit` takes. Code that `cfg` may remove gets none, since they would
    /// then have no type.
    fn with_slots<T: ToTokens>(
        &mut self,
        code: &mut T,
        visit: fn(&mut Self, &mut T),
    ) -> TokenStream {
        let is_sure = !code.to_token_stream().to_string().replace(' ', "").contains("#[cfg");
        let outer = std::mem::replace(&mut self.slots, is_sure.then(Vec::new));
        visit(self, code);
        let slots = std::mem::replace(&mut self.slots, outer).unwrap_or_default();
        slots.iter().map(|slot| quote_spanned!(slot.span()=> let mut #slot;)).collect()
    }

    pub(super) fn statements(&mut self, block: &mut syn::Block) {
        for mut statement in std::mem::take(&mut block.stmts) {
            let slots = self.with_slots(&mut statement, Self::visit_stmt_mut);
            block.stmts.extend((!slots.is_empty()).then(|| Stmt::Item(syn::Item::Verbatim(slots))));
            block.stmts.push(statement);
        }
    }

    pub(super) fn body(&mut self, body: &mut Expr) {
        let slots = self.with_slots(body, Self::visit_expr_mut);
        if !slots.is_empty() {
            let brace_token = syn::token::Brace(located(body));
            let value = Stmt::Expr(crate::expr::bare(body).clone(), None);
            let stmts = vec![Stmt::Item(syn::Item::Verbatim(slots)), value];
            let block = syn::Block { brace_token, stmts };
            *body = Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block });
        }
    }
}
