//! Finding the fields and parameters that an expression names.
//!
//! Names are matched by their text, not their hygiene, so it does not matter which macro wrote
//! the field and which the attribute.

use proc_macro2::{Group, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::{
    Expr, Ident, Pat, Token,
    ext::IdentExt,
    visit_mut::{self, VisitMut},
};

use super::{Code, as_ident, field_local, located, param_local};
use crate::errors::Errors;

/// The names that an expression can see.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub fields: &'a [String],
    /// How many of the fields have been read by the time the expression is needed.
    pub visible: usize,
    pub params: &'a [String],
    /// The type has `#[version]`.
    pub versioned: bool,
    pub errors: &'a Errors,
}

impl Scope<'_> {
    pub fn code(&self, expr: &Expr) -> Code {
        let mut rewriter = Rewriter {
            scope: self,
            shadowed: Vec::new(),
            fields: Vec::new(),
            named: 0,
            closures: 0,
        };
        let mut rewritten = expr.clone();
        rewriter.visit_expr_mut(&mut rewritten);
        Code {
            tokens: rewritten.into_token_stream(),
            fields: rewriter.fields,
            source: expr.clone(),
        }
    }

    /// The field that the expression consists of.
    pub fn as_field(&self, expr: &Expr) -> Option<usize> {
        self.field_named(&as_ident(expr)?.unraw().to_string())
    }

    pub fn knows(&self, name: &str) -> bool {
        self.field_named(name).is_some()
            || self.params.iter().any(|param| param == name)
            || (self.versioned && name == "version")
    }

    fn field_named(&self, name: &str) -> Option<usize> {
        self.fields.iter().take(self.visible).position(|field| field == name)
    }
}

struct Rewriter<'a, 'b> {
    scope: &'a Scope<'b>,
    /// Names that a closure, `let` or `match` arm in the expression has bound.
    shadowed: Vec<Ident>,
    fields: Vec<usize>,
    /// How many names have been replaced or found bound, any of which may hold input.
    named: usize,
    /// How many closures are open, inside which `?` would not reach the caller.
    closures: usize,
}

impl Rewriter<'_, '_> {
    fn replacement(&mut self, ident: &Ident) -> Option<TokenStream> {
        let (name, span) = (ident.unraw().to_string(), located(ident));
        self.named += usize::from(self.shadowed.contains(ident) || self.scope.knows(&name));
        if self.shadowed.contains(ident) {
            return None;
        }
        if let Some(index) = self.scope.field_named(&name) {
            if !self.fields.contains(&index) {
                self.fields.push(index);
            }
            let mut local = field_local(index);
            local.set_span(span);
            return Some(quote_spanned!(span=> (*#local)));
        }
        if self.scope.versioned && name == "version" {
            return Some(quote_spanned!(span=> __version));
        }
        if let Some(index) = self.scope.params.iter().position(|param| *param == name) {
            let mut local = param_local(index);
            local.set_span(span);
            return Some(local.into_token_stream());
        }
        let errors = self.scope.errors;
        match self.scope.fields.iter().position(|field| *field == name) {
            Some(index) if index == self.scope.visible => {
                errors.at(
                    ident,
                    format!(
                        "`{name}` has not been read yet; only `#[check]` can \
                    name the field that it is on"
                    ),
                );
            }
            Some(_) => errors.at(
                ident,
                format!(
                    "`{name}` has not been read yet; an expression can name only earlier fields"
                ),
            ),
            None if name == "self" => {
                errors.at(ident, "there is no `self` while reading; write the field's name alone")
            }
            None => {}
        }
        None
    }

    /// Makes an operator on input fail where it would panic.
    fn binary(&mut self, expr: &mut Expr) {
        let (text, named, span) = (super::text(expr), self.named, located(expr));
        visit_mut::visit_expr_mut(self, expr);
        let Expr::Binary(syn::ExprBinary { left, op, right, .. }) = expr else { return };
        let (method, kind) = match super::arithmetic::operator(op) {
            _ if self.named == named || self.closures > 0 => return,
            None | Some("and" | "or" | "xor") => return,
            Some(shift @ ("shift_left" | "shift_right")) => (shift, "shifting"),
            Some(method) => (method, "arithmetic"),
        };
        let [method, kind] = [method, kind].map(|name| Ident::new(name, span));
        *expr = Expr::Verbatim(quote_spanned! {span=>
            (match (#left, #right) {
                (__left, __right) =>
                    (&__rt::Operands(&__left, &__right)).#kind().#method(__left, __right, #text)?,
            })
        });
    }

    fn negation(&mut self, expr: &mut Expr) {
        let (text, named, span) = (super::text(expr), self.named, located(expr));
        visit_mut::visit_expr_mut(self, expr);
        if let Expr::Unary(syn::ExprUnary { expr: operand, .. }) = expr
            && self.named > named
            && self.closures == 0
        {
            *expr = Expr::Verbatim(quote_spanned! {span=>
                (match #operand { __x =>
                    (&__rt::Operands(&__x, &__x)).arithmetic().negate(__x, #text)? })
            });
        }
    }

    fn bind(&mut self, pattern: &mut Pat) {
        self.visit_pat_mut(pattern);
    }

    /// Runs `visit` and then forgets the names that it bound.
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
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
}

impl VisitMut for Rewriter<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(_) => {
                let replacement = as_ident(expr).and_then(|ident| self.replacement(ident));
                if let Some(replacement) = replacement {
                    *expr = Expr::Verbatim(replacement);
                }
            }
            // A function may share a field's name.
            Expr::Call(call)
                if as_ident(&call.func)
                    .is_some_and(|name| self.scope.fields.iter().any(|field| name == field)) =>
            {
                call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            }
            Expr::Let(binding) => {
                self.visit_expr_mut(&mut binding.expr);
                self.bind(&mut binding.pat);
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
            Expr::Closure(_) => {
                self.closures += 1;
                self.scoped(|this| visit_mut::visit_expr_mut(this, expr));
                self.closures -= 1;
            }
            Expr::Binary(_) => self.binary(expr),
            Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), .. }) => self.negation(expr),
            // The compiler ignores the invisible parentheses around a macro's fragment.
            Expr::Group(group) => {
                self.visit_expr_mut(&mut group.expr);
                let inner = &group.expr;
                *expr = Expr::Verbatim(quote_spanned!(located(inner)=> (#inner)));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.shadowed.push(pattern.ident.clone());
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scoped(|this| visit_mut::visit_arm_mut(this, arm));
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.scoped(|this| visit_mut::visit_block_mut(this, block));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        if let Some(init) = &mut local.init {
            self.visit_local_init_mut(init);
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
        let is_matches =
            invocation.path.segments.last().is_some_and(|name| name.ident == "matches");
        let Some((mut value, mut pattern, mut guard)) =
            invocation.parse_body_with(as_arm).ok().filter(|_| is_matches)
        else {
            invocation.tokens = self.rewrite_tokens(std::mem::take(&mut invocation.tokens));
            return;
        };
        self.visit_expr_mut(&mut value);
        self.scoped(|this| {
            this.bind(&mut pattern);
            guard.iter_mut().for_each(|guard| this.visit_expr_mut(guard));
        });
        let guard = guard.iter();
        invocation.tokens = quote::quote!(#value, #pattern #(if #guard)*);
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
