//! Finding the fields and parameters that an expression names.
//!
//! Names are matched by their text, not their hygiene, so it does not matter which macro wrote
//! the field and which the attribute.

mod checks;
mod places;
mod slots;
mod walk;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::{Expr, Ident, ext::IdentExt, visit_mut::VisitMut};

use super::{
    Code, Outline, as_ident,
    blame::Blame,
    closure::{self, Manner},
    field_local,
    guard::Exit,
    index_local, located, param_local, standard,
};
use crate::{errors::Errors, ty};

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
    /// Those of the innermost statement or closure, and how many there are in all.
    slots: Option<Vec<Ident>>,
    slot_count: usize,
    zips_backwards: bool,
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
            false => closure::as_argument(body),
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
        let is_mut = |word: &Ident| {
            word.to_string().split('_').any(|part| part == "mut" || part.ends_with("Cell"))
        };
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
            slots: None,
            slot_count: 0,
            zips_backwards: standard::zips_backwards(expr),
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
}
