//! Walking an expression's syntax, past the names that it binds itself.

use proc_macro2::{Group, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::{
    Expr, Pat, Token,
    punctuated::Punctuated,
    visit_mut::{self, VisitMut},
};

use super::{Rewriter, Usage};
use crate::expr::{
    as_ident,
    blame::{self, Blame},
    call,
    guard::Exit,
    located, standard, stored,
};

impl Rewriter<'_, '_> {
    fn bind(&mut self, pattern: &mut Pat) {
        self.visit_pat_mut(pattern);
    }

    /// Runs `visit` and then forgets the names that it bound.
    pub(super) fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.shadowed.len();
        visit(self);
        self.shadowed.truncate(outer);
    }

    /// For a macro's arguments, whose grammar is unknown.
    fn rewrite_tokens(&mut self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let punct = |index: Option<usize>| match tokens.get(index?) {
            Some(TokenTree::Punct(punct)) => Some((punct.as_char(), punct.spacing())),
            _ => None,
        };
        let mut rewritten = TokenStream::new();
        for (index, token) in tokens.iter().enumerate() {
            let before = [punct(index.checked_sub(2)), punct(index.checked_sub(1))];
            let is_member = matches!(before,
                [first, Some(('.', _))] if first != Some(('.', Spacing::Joint)))
                || matches!(before, [Some((':', Spacing::Joint)), Some((':', _))]);
            let is_label = matches!(punct(Some(index + 1)), Some((':', _) | ('!', Spacing::Alone)))
                || matches!(tokens.get(index + 1),
                    Some(TokenTree::Group(group)) if group.delimiter() == proc_macro2::Delimiter::Parenthesis);
            rewritten.extend(match token {
                TokenTree::Ident(ident) if !is_member && !is_label => {
                    self.replacement(ident).unwrap_or_else(|| ident.to_token_stream())
                }
                TokenTree::Group(group) => {
                    let mut inner =
                        Group::new(group.delimiter(), self.rewrite_tokens(group.stream()));
                    inner.set_span(group.span());
                    inner.into_token_stream()
                }
                other => other.to_token_stream(),
            });
        }
        rewritten
    }

    fn rewrite(&mut self, expr: &mut Expr) {
        if matches!(expr, Expr::Index(_)) && self.is_slotted(expr) {
            return self.slotted(expr);
        }
        match expr {
            Expr::Path(_) => {
                let replacement = as_ident(expr).and_then(|ident| self.replacement(ident));
                if let Some(replacement) = replacement {
                    *expr = Expr::Verbatim(replacement);
                }
            }
            Expr::Call(call) if as_ident(&call.func).is_some_and(stored::is_word) => {
                self.stored(expr);
            }
            // A function may share a field's name.
            Expr::Call(call)
                if as_ident(&call.func)
                    .is_some_and(|name| self.scope.fields.iter().any(|field| name == field)) =>
            {
                for argument in &mut call.args {
                    self.with_kept(true, |this| this.visit_expr_mut(argument));
                }
            }
            Expr::Let(binding) => {
                self.matched(&mut binding.expr, &binding.pat);
                self.bind(&mut binding.pat);
            }
            Expr::Match(choice) => {
                let patterns = choice.arms.iter().map(|arm| &arm.pat);
                self.matched(&mut choice.expr, &quote::quote!(#(#patterns)*));
                choice.arms.iter_mut().for_each(|arm| self.visit_arm_mut(arm));
            }
            Expr::Assign(_) => self.assignment(expr),
            Expr::RawAddr(address)
                if matches!(address.mutability, syn::PointerMutability::Mut(_)) =>
            {
                self.changed(&mut address.expr);
            }
            Expr::Reference(syn::ExprReference { mutability: Some(_), expr: place, .. })
                if !matches!(**place, Expr::Tuple(_) | Expr::Array(_)) =>
            {
                self.with_kept(true, |this| this.changed(place));
            }
            Expr::If(branch) => {
                self.scoped(|this| {
                    this.visit_expr_mut(&mut branch.cond);
                    this.visit_block_mut(&mut branch.then_branch);
                });
                if let Some((_, otherwise)) = &mut branch.else_branch {
                    self.visit_expr_mut(otherwise);
                }
            }
            Expr::ForLoop(each) => self.scoped(|this| {
                this.visit_expr_mut(&mut each.expr);
                this.bind(&mut each.pat);
                this.visit_block_mut(&mut each.body);
            }),
            Expr::While(_) => self.scoped(|this| visit_mut::visit_expr_mut(this, expr)),
            Expr::Closure(closure) => _ = self.closure(closure, Exit::None),
            Expr::Const(_) | Expr::Async(_) => {
                self.with_exit(Exit::None, |this| visit_mut::visit_expr_mut(this, expr));
            }
            Expr::Repeat(repeat) => {
                self.visit_expr_mut(&mut repeat.expr);
                self.with_exit(Exit::None, |this| this.visit_expr_mut(&mut repeat.len));
            }
            Expr::MethodCall(_) => {
                self.chained(expr, if self.is_kept { Usage::Kept } else { Usage::Passed });
            }
            Expr::Call(call) if call::integer_function(call).is_some() => {
                self.guarded(expr, Usage::Kept);
            }
            Expr::Call(call) if standard::is_function(call, "Err Ok Some from_iter") => {
                visit_mut::visit_expr_mut(self, expr);
            }
            Expr::Call(_) | Expr::Struct(_) | Expr::Reference(_) => {
                self.with_kept(true, |this| visit_mut::visit_expr_mut(this, expr));
            }
            Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr: operand, .. })
                if crate::expr::as_lit(operand).is_some() => {}
            Expr::Binary(_)
            | Expr::Index(_)
            | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), .. }) => {
                self.with_kept(false, |this| this.guarded(expr, Usage::Kept));
            }
            // The compiler ignores the invisible parentheses around a macro's fragment.
            Expr::Group(group) => {
                self.visit_expr_mut(&mut group.expr);
                let inner = &group.expr;
                *expr = Expr::Verbatim(quote_spanned!(located(inner)=> (#inner)));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}

impl VisitMut for Rewriter<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let blame = |part: &mut Expr| Blame::of(part, self.scope, &self.shadowed);
        let blames: Vec<_> = blame::typed_parts(expr).into_iter().map(blame).collect();
        let bitwise = blame::bitwise(expr, self.scope, &self.shadowed, self.in_closure);
        self.rewrite(expr);
        if let Some(function) = bitwise {
            return blame::call_instead(expr, &function);
        }
        for (part, blame) in blame::typed_parts(expr).into_iter().zip(blames) {
            if let Some(blame) = blame {
                blame.lay_on(part);
            }
        }
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.shadowed.push(pattern.ident.clone());
        self.variables.retain(|name| *name != pattern.ident);
        self.variables.extend(pattern.mutability.map(|_| pattern.ident.clone()));
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scoped(|this| visit_mut::visit_arm_mut(this, arm));
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.scoped(|this| this.statements(block));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        if let Some(init) = &mut local.init {
            self.matched(&mut init.expr, &local.pat);
            init.diverge.iter_mut().for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
        }
        self.bind(&mut local.pat);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit_expr_mut(&mut field.expr);
    }

    fn visit_macro_mut(&mut self, invocation: &mut syn::Macro) {
        let as_arm = |input: syn::parse::ParseStream<'_>| {
            let (value, _, pattern) = (
                input.parse()?,
                input.parse::<Token![,]>()?,
                Pat::parse_multi_with_leading_vert(input)?,
            );
            let guard =
                input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?;
            input.parse::<Option<Token![,]>>().map(|_| (value, pattern, guard))
        };
        let is_list = invocation
            .path
            .segments
            .last()
            .is_some_and(|name| name.ident == "vec" || name.ident == "format");
        if is_list
            && let Ok(mut items) =
                invocation.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            for item in &mut items {
                match item {
                    Expr::Assign(named) => self.visit_expr_mut(&mut named.right),
                    item => self.visit_expr_mut(item),
                }
            }
            invocation.tokens = items.into_token_stream();
            return;
        }
        let as_repeat = |input: syn::parse::ParseStream<'_>| {
            Ok((input.parse::<Expr>()?, input.parse::<Token![;]>()?, input.parse::<Expr>()?))
        };
        if is_list && let Ok((mut item, semicolon, mut len)) = invocation.parse_body_with(as_repeat)
        {
            self.visit_expr_mut(&mut item);
            self.visit_expr_mut(&mut len);
            invocation.tokens = quote::quote!(#item #semicolon #len);
            return;
        }
        let is_matches =
            invocation.path.segments.last().is_some_and(|name| name.ident == "matches");
        let Some((mut value, mut pattern, mut guard)) =
            invocation.parse_body_with(as_arm).ok().filter(|_| is_matches)
        else {
            invocation.tokens = self.rewrite_tokens(std::mem::take(&mut invocation.tokens));
            return;
        };
        self.matched(&mut value, &pattern);
        self.scoped(|this| {
            this.bind(&mut pattern);
            guard.iter_mut().for_each(|guard| this.visit_expr_mut(guard));
        });
        let guard = guard.iter();
        invocation.tokens = quote::quote!(#value, #pattern #(if #guard)*);
    }

    fn visit_generic_argument_mut(&mut self, _: &mut syn::GenericArgument) {}

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
