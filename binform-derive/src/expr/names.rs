//! Finding the fields and parameters that an expression names.
//!
//! Names are matched by their text, not their hygiene, so it does not matter which macro wrote
//! the field and which the attribute.

use proc_macro2::{Group, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::{
    Expr, Ident, Pat, Token,
    ext::IdentExt,
    punctuated::Punctuated,
    visit_mut::{self, VisitMut},
};

use super::{
    Code, Outline, as_ident,
    blame::{self, Blame},
    call,
    closure::{self, Manner, Receiver},
    field_local,
    guard::{self, Exit, Guard},
    index_local, located, param_local, stored,
};
use crate::{
    errors::{Errors, ends},
    ty,
};

/// The names that an expression can see.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub fields: &'a [String],
    /// How many of the fields have been read by the time the expression is needed.
    pub visible: usize,
    pub params: &'a [String],
    /// Those of them that are not plainly numbers or flags.
    pub opaque: &'a [String],
    /// The name of the index, or nothing, for each list that the expression is in.
    pub indices: &'a [String],
    pub outline: &'a Outline,
    /// It is the value in `#[auto(n = value)]`.
    pub is_computed: bool,
    /// The type has `#[version]`.
    pub versioned: bool,
    pub errors: &'a Errors,
}

impl<'a> Scope<'a> {
    /// With no names in it.
    pub fn empty(errors: &'a Errors, outline: &'a Outline) -> Self {
        let (fields, params, indices) = (&[], &[], &[]);
        Self {
            fields,
            visible: 0,
            params,
            opaque: &[],
            indices,
            outline,
            is_computed: false,
            versioned: false,
            errors,
        }
    }

    pub fn code(&self, expr: &Expr) -> Code {
        self.rewritten(expr, None)
    }

    /// The same for a place that gives it a type.
    pub fn typed(&self, expr: &Expr) -> Code {
        self.rewritten(expr, Blame::of(expr, self, &[]))
    }

    fn rewritten(&self, expr: &Expr, blame: Option<Blame>) -> Code {
        let mut rewriter = Rewriter::new(self, expr);
        let mut rewritten = expr.clone();
        rewriter.visit_expr_mut(&mut rewritten);
        if let Some(blame) = blame {
            blame.lay_on(&mut rewritten);
        }
        let tokens = if rewriter.faults {
            let value = super::bare(&rewritten);
            let result = match rewriter.unwinds {
                true => quote_spanned!(located(expr)=> __fault.unless_caught(|| __rt::Ok(#value))),
                false => quote_spanned!(located(expr)=> __fault.unless_set(#value)),
            };
            rewriter.with_fault(&quote_spanned!(located(expr)=> #result?), located(expr))
        } else {
            rewritten.into_token_stream()
        };
        Code { tokens, fields: rewriter.fields, source: expr.clone() }
    }

    /// Whether it is in an arm of a `match` on input, which a parameter without a name marks.
    fn is_in_arm(&self) -> bool {
        self.params.last().is_some_and(String::is_empty)
    }

    /// The field that the expression consists of.
    pub fn as_field(&self, expr: &Expr) -> Option<usize> {
        self.field_named(&as_ident(expr)?.unraw().to_string())
    }

    pub fn knows(&self, name: &str) -> bool {
        self.field_named(name).is_some()
            || self.params.iter().chain(self.indices).any(|param| param == name)
            || (self.versioned && name == "version")
    }

    fn field_named(&self, name: &str) -> Option<usize> {
        self.fields.iter().take(self.visible).position(|field| field == name)
    }
}

/// What becomes of the result of a call in a chain, and so of the closures in it.
#[derive(Clone, Copy, PartialEq)]
enum Usage {
    /// A later call is done with it.
    Consumed,
    /// Only standard methods get it, and no field or parameter can have the type of a closure.
    Passed,
    Kept,
}

struct Rewriter<'a, 'b> {
    scope: &'a Scope<'b>,
    /// Names that a closure, `let` or `match` arm in the expression has bound.
    shadowed: Vec<Ident>,
    fields: Vec<usize>,
    /// How many names have been replaced or found bound, any of which may hold input.
    named: usize,
    exit: Exit,
    /// The whole expression names input, and it may change a variable.
    names_input: bool,
    mutates: bool,
    /// What errors quote, if not the step that failed.
    text: Option<String>,
    /// Some step reports to `__fault`.
    faults: bool,
    /// Some closure may have no stand-in, and then unwinds.
    unwinds: bool,
    /// Some step leaves the body of the innermost closure half-way.
    breaks: bool,
    /// How many calls have a manner that their receiver decides.
    manners: usize,
    /// Someone may keep the value at hand, and a closure in it, for longer than the expression lasts.
    is_kept: bool,
    /// It is in the body of a closure, and in no constant there.
    in_closure: bool,
    /// The bound names that are `mut`.
    variables: Vec<Ident>,
}

impl Code {
    /// The `Result` of `call`, which runs this condition of a list, or the error that arose in it.
    pub fn as_predicate(&self, call: impl FnOnce(&TokenStream) -> TokenStream) -> TokenStream {
        let (Expr::Closure(_), Ok(expr)) =
            (super::bare(&self.source), syn::parse2::<Expr>(self.tokens.clone()))
        else {
            return call(&self.tokens);
        };
        let Expr::Closure(mut closure) = super::bare(&expr).clone() else {
            return call(&self.tokens);
        };
        // Its names have been replaced already.
        let (errors, outline) = (&Errors::default(), &Outline::default());
        let scope = Scope::empty(errors, outline);
        let mut rewriter = Rewriter { text: Some(self.text()), ..Rewriter::new(&scope, &expr) };
        if rewriter.closure(&mut closure, Exit::Fault) {
            closure::catch_break(&mut closure, Manner::Default, &Manner::Default.tokens());
        }
        if !rewriter.faults {
            return call(&self.tokens);
        }
        let (span, body) = (located(&self.source), super::bare(&closure.body));
        let body = match rewriter.unwinds {
            true => quote_spanned!(span=> __fault.catch(|| #body).unwrap_or(true)),
            false => body.to_token_stream(),
        };
        *closure.body = Expr::Verbatim(quote_spanned!(span=> { __fault.ends(#body) }));
        let result = call(&closure.into_token_stream());
        rewriter.with_fault(&quote_spanned!(span=> __fault.before(#result)), span)
    }
}

impl<'a, 'b> Rewriter<'a, 'b> {
    fn new(scope: &'a Scope<'b>, expr: &Expr) -> Self {
        let is_input = |word: &Ident| {
            let name = word.unraw().to_string();
            scope.knows(&name) || word == "stored_offset" && scope.fields.len() > scope.visible
        };
        let is_mut = |word: &Ident| word.to_string().split('_').any(|part| part == "mut");
        Self {
            scope,
            shadowed: Vec::new(),
            fields: Vec::new(),
            named: 0,
            exit: Exit::Return,
            names_input: scope.is_in_arm() || ty::mentions(expr, &is_input),
            mutates: ty::mentions(expr, &is_mut),
            text: None,
            faults: false,
            unwinds: false,
            breaks: false,
            manners: 0,
            is_kept: ty::mentions(expr, &|word| ["Box", "Rc", "Arc"].iter().any(|own| word == own)),
            in_closure: false,
            variables: Vec::new(),
        }
    }

    /// Declares what closures report to.
    fn with_fault(&self, value: &TokenStream, span: Span) -> TokenStream {
        let locals = (0..self.manners).map(|number| closure::manner_local(number, span));
        let manners = (0..self.manners).map(|_| quote_spanned!(span=> &__rt::manner()));
        quote_spanned!(span=>
            (match (&__rt::Fault::new(), #(#manners,)*) { (__fault, #(#locals,)*) => #value }))
    }

    fn replacement(&mut self, ident: &Ident) -> Option<TokenStream> {
        let (name, span) = (ident.unraw().to_string(), located(ident));
        // Bindings of an enclosing arm, and names replaced by an earlier pass, are not listed.
        let is_unlisted = (self.scope.is_in_arm() || self.text.is_some())
            && !name.starts_with(char::is_uppercase);
        self.named +=
            usize::from(is_unlisted || self.shadowed.contains(ident) || self.scope.knows(&name));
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
        if let Some(depth) = self.scope.indices.iter().position(|index| *index == name) {
            let mut local = index_local(depth);
            local.set_span(span);
            return Some(local.into_token_stream());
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

    /// A call of `stored_size` or `stored_offset`, which may be a function of the user's.
    fn stored(&mut self, expr: &mut Expr) {
        let Expr::Call(call) = expr else { return };
        let is_bound = |word: &Ident| self.shadowed.contains(word);
        match (!ty::mentions(call, &is_bound)).then(|| self.scope.stored(call)).flatten() {
            Some(tokens) => {
                self.named += 1;
                *expr = Expr::Verbatim(tokens);
            }
            None => call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument)),
        }
    }

    /// Rewrites the operands of `expr`, and says how to guard it if any of them may hold input.
    fn operands(&mut self, expr: &mut Expr, usage: Usage) -> Option<Guard> {
        let (named, span) = (self.named, located(expr));
        let text = self.text.clone().unwrap_or_else(|| super::text(expr));
        match expr {
            Expr::MethodCall(_) => self.method_call(expr, usage),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        let is_input = self.named > named;
        (is_input && self.exit != Exit::None).then_some(Guard { exit: self.exit, text, span })
    }

    /// Makes a step that can panic on input fail instead.
    fn guarded(&mut self, expr: &mut Expr, usage: Usage) {
        let target = match &*expr {
            Expr::Binary(binary) => guard::place(&binary.left),
            Expr::Index(index) => guard::place(&index.expr),
            Expr::MethodCall(call) => guard::place(&call.receiver),
            _ => None,
        };
        // What is being changed cannot be looked at half-way through a chain of indices.
        let is_shared = !self.mutates || target.is_some_and(|(root, _)| self.is_field(root));
        let is_place = target.is_some_and(|(_, depth)| is_shared || depth == 0);
        let may_leave = self.exit == Exit::Fault || self.has_input();
        let named = match &*expr {
            Expr::Index(index) if super::as_lit(&index.index).is_none() => {
                Some(ends(&index.index).0)
            }
            _ => None,
        };
        let (is_temporary, mutates) = (target.is_none(), self.mutates);
        let Some(guard) = self.operands(expr, usage) else { return };
        let (tokens, leaves) = match &*expr {
            Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
                match guard.binary(left, op, right) {
                    None if is_place && may_leave => (guard.assignment(left, op, right), true),
                    tokens => (tokens.map(|tokens| blame::operator(tokens, op)), false),
                }
            }
            Expr::Unary(unary) => (Some(guard.negation(&unary.expr)), false),
            Expr::Index(index) if may_leave && (is_place || is_shared) => {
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
            // Only an integer can be copied out of a place, and a slice's argument is evaluated twice.
            Expr::MethodCall(call) if may_leave => match call::risk(call) {
                Some(call::Risk::Cut) if !is_place && mutates => return,
                risk if !is_place && !is_temporary && risk != Some(call::Risk::Integer) => return,
                _ => (guard.method(call, is_place), true),
            },
            Expr::Call(call) if may_leave => (guard.function(call), true),
            _ => return,
        };
        if let Some(tokens) = tokens {
            self.faults |= self.exit == Exit::Fault;
            self.breaks |= leaves && self.exit == Exit::Fault;
            *expr = Expr::Verbatim(tokens);
        }
    }

    /// Whether `?` works here: an expression that names no input may be needed as a constant.
    fn has_input(&self) -> bool {
        self.exit == Exit::Return && self.names_input
    }

    fn is_field(&self, root: &Expr) -> bool {
        as_ident(root).is_some_and(|name| !self.shadowed.contains(name))
            && self.scope.as_field(root).is_some()
    }

    /// Rewrites the receiver and the arguments of a call, and the call too if its closure needs that.
    fn method_call(&mut self, expr: &mut Expr, usage: Usage) {
        let Expr::MethodCall(call) = expr else { return };
        let usage = match usage {
            _ if closure::consumes(&call.method) => Usage::Consumed,
            Usage::Passed if !closure::passes(&call.method) => Usage::Kept,
            usage => usage,
        };
        let root = guard::place(&call.receiver).map(|(root, _)| root);
        // On a field, `map` is that of an `Option` or an array.
        let ends = closure::consumes(&call.method)
            || closure::adapts(&call.method)
                && (usage != Usage::Kept || root.is_some_and(|root| self.is_field(root)));
        let is_variable = root.and_then(as_ident).is_some_and(|name| self.variables.contains(name));
        let receiver = match root {
            _ if is_variable && closure::advances(&call.method) => Receiver::Variable,
            Some(_) => Receiver::Place,
            None => Receiver::Temporary,
        };
        let is_kept = usage == Usage::Kept || !closure::passes(&call.method);
        match &mut *call.receiver {
            inner @ Expr::MethodCall(_) => self.chained(inner, usage),
            inner => self.with_kept(usage == Usage::Kept, |this| this.visit_expr_mut(inner)),
        }
        let (manner, mut breaks) = (Manner::of(call), false);
        for argument in &mut call.args {
            match argument {
                Expr::Closure(closure)
                    if ends && (self.has_input() || self.exit == Exit::Fault) =>
                {
                    self.with_kept(false, |this| breaks |= this.closure(closure, Exit::Fault));
                }
                _ => self.with_kept(is_kept, |this| this.visit_expr_mut(argument)),
            }
        }
        if breaks && let Some(tokens) = self.catch_breaks(call, manner, receiver) {
            *expr = Expr::Verbatim(tokens);
        }
    }

    fn chained(&mut self, expr: &mut Expr, usage: Usage) {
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
    fn closure(&mut self, closure: &mut syn::ExprClosure, exit: Exit) -> bool {
        let outer = std::mem::take(&mut self.breaks);
        self.with_exit(exit, |this| {
            this.in_closure = true;
            visit_mut::visit_expr_closure_mut(this, closure);
        });
        std::mem::replace(&mut self.breaks, outer)
    }

    fn with_kept(&mut self, is_kept: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_kept, is_kept);
        visit(self);
        self.is_kept = outer;
    }

    fn with_exit(&mut self, exit: Exit, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.exit, exit);
        let in_closure = std::mem::take(&mut self.in_closure);
        self.scoped(visit);
        (self.exit, self.in_closure) = (outer, in_closure);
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

impl Rewriter<'_, '_> {
    fn rewrite(&mut self, expr: &mut Expr) {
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
            Expr::Call(call) if as_ident(&call.func).is_some_and(|name| name == "Some") => {
                visit_mut::visit_expr_mut(self, expr);
            }
            Expr::Call(_) | Expr::Struct(_) | Expr::Reference(_) => {
                self.with_kept(true, |this| visit_mut::visit_expr_mut(this, expr));
            }
            Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr: operand, .. })
                if super::as_lit(operand).is_some() => {}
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

    fn visit_generic_argument_mut(&mut self, _: &mut syn::GenericArgument) {}

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
