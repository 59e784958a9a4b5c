//! Closures that a failing step leaves half-way, and the methods that run them.
//!
//! A method is known here only by its name. Where a closure may have nothing to return, the runtime
//! puts a form of the method that can stop in the place of the standard one.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{
    Expr, ExprClosure, ExprMethodCall, Ident,
    visit_mut::{self, VisitMut},
};

use super::{
    bare,
    guard::Exit,
    located,
    standard::{is_among, sorts},
    tried,
};

/// What a closure gives its method when it is left half-way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    /// `None`, if the receiver is standard.
    ByReceiver,
    /// `None`, which is as good a key as any.
    Key,
    /// The same, beside a key that is sought.
    Search,
    /// `true`, so that a search of endless items ends.
    Accept,
    Equal,
    /// The default of a type that is sure to have one.
    Default,
    /// A default if it has one, and else nothing.
    Unknown,
}

impl Manner {
    /// A standard sort needs a receiver that `may_change`.
    pub fn of(call: &ExprMethodCall, may_change: bool) -> Self {
        const REPLACED: &str = "and_then filter_map find_map flat_map fold map map_err map_or \
            map_or_else max_by_key min_by_key ok_or_else or_else reduce rfold then try_fold \
            try_for_each unwrap_or_else";
        const KEYED: &str = "dedup_by_key is_sorted_by_key select_nth_unstable_by_key \
            sort_by_cached_key sort_by_key sort_unstable_by_key";
        let manner = match call.method.to_string().as_str() {
            _ if is_among(REPLACED, &call.method) || sorts(call) && may_change => Self::ByReceiver,
            _ if is_among(KEYED, &call.method) => Self::Key,
            "binary_search_by_key" if call.args.len() == 2 => Self::Search,
            "any" | "filter" | "find" | "position" => return Self::Accept,
            "binary_search_by" | "max_by" | "min_by" | "then_with" => return Self::Equal,
            "fill_with" | "get_or_insert_with" | "resize_with" | "sort_by" | "sort_unstable_by"
            | "try_rfold" => return Self::Unknown,
            _ => return Self::Default,
        };
        if call.args.iter().any(hides_a_return) { Self::Unknown } else { manner }
    }

    /// Whether some receiver may leave it with nothing to return, so that it has to unwind.
    pub fn may_unwind(self) -> bool {
        matches!(self, Self::ByReceiver | Self::Equal | Self::Unknown)
    }

    /// A reference to the runtime's type for it.
    pub fn tokens(self) -> TokenStream {
        match self {
            Self::Key => quote!(&__rt::Halts::<0>),
            Self::Search => quote!(&__rt::Searches),
            Self::Accept => quote!(&__rt::Completes::<__rt::bool>::NEW),
            Self::Equal => quote!(&__rt::Completes::<__rt::Ordering>::NEW),
            _ => quote!(&__rt::Completes::<()>::NEW),
        }
    }

    fn changes_result(self) -> bool {
        matches!(self, Self::ByReceiver | Self::Key | Self::Search)
    }
}

/// The local that refers to the manner of the call with this number.
pub(super) fn manner_local(number: usize, span: Span) -> Ident {
    format_ident!("__m{number}_", span = span)
}

/// Whether a closure has a macro that may return from it.
fn hides_a_return(argument: &Expr) -> bool {
    fn returns(tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(word) => word == "return",
            TokenTree::Punct(punct) => punct.as_char() == '?',
            TokenTree::Group(group) => returns(group.stream()),
            TokenTree::Literal(_) => false,
        })
    }

    struct Find(bool);

    impl VisitMut for Find {
        fn visit_macro_mut(&mut self, invocation: &mut syn::Macro) {
            const KNOWN: &str = "assert assert_eq assert_ne cfg column concat dbg debug_assert \
                debug_assert_eq debug_assert_ne env eprint eprintln file format format_args \
                include_bytes include_str line matches module_path option_env panic print println \
                stringify todo unimplemented unreachable vec write writeln";
            let name = invocation.path.segments.last().map(|last| &last.ident);
            self.0 |= !name.is_some_and(|name| is_among(KNOWN, name))
                || returns(invocation.tokens.clone());
        }
    }

    let mut find = Find(false);
    if let Expr::Closure(closure) = argument {
        find.visit_expr_mut(&mut closure.body.clone());
    }
    find.0
}

/// Lets the closure's body be left half-way. `own` refers to the runtime's type for its `manner`.
pub(super) fn catch_break(closure: &mut ExprClosure, manner: Manner, own: &TokenStream) {
    let span = located(bare(&closure.body));
    let ty = match &closure.output {
        syn::ReturnType::Type(_, ty) => ty.to_token_stream(),
        syn::ReturnType::Default => quote!(_),
    };
    if manner.changes_result() {
        closure.output = syn::ReturnType::Default;
        if let Ok(mut body) = syn::parse2::<Expr>(closure.body.to_token_stream()) {
            Returns.visit_expr_mut(&mut body);
            *closure.body = body;
        }
    }
    // A result whose type is not known where the body ends would be taken to have a default.
    let body = bare(&closure.body);
    let last = match body {
        Expr::Block(own) => match own.block.stmts.last() {
            Some(syn::Stmt::Expr(last, None)) => last,
            _ => body,
        },
        _ => body,
    };
    let is_untyped = matches!(last, Expr::MethodCall(call)
        if call.turbofish.is_none() && (call.method == "into" || call.method == "collect"));
    let stand_in = match is_untyped && manner.may_unwind() && manner != Manner::Equal {
        true => quote_spanned!(span=> __s),
        false => quote_spanned!(span=> (&&__rt::Operands(#own, &__s)).__stand_in()),
    };
    let body = as_argument(body);
    *closure.body = Expr::Verbatim(quote_spanned! {span=> {
        let __s = __rt::StandIn::NONE;
        (#own).give(__s.beside('__fault: { __rt::Some::<#ty>(#body) }), #stand_in, __fault)
    }});
}

/// A closure's body in a form that no lint objects to as an argument, for its braces or for never
/// ending.
pub(super) fn as_argument(body: &Expr) -> TokenStream {
    let (span, otherwise) = (located(body), quote!(else { __rt::untaken() }));
    match bare(body) {
        Expr::Block(syn::ExprBlock { label: None, block, .. }) => {
            quote_spanned!(span=> if true #block #otherwise)
        }
        body @ (Expr::Loop(_) | Expr::Return(_)) => {
            quote_spanned!(span=> if true { #body } #otherwise)
        }
        body => body.to_token_stream(),
    }
}

/// Turns each way of returning from a closure into one of leaving its body.
struct Returns;

impl VisitMut for Returns {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if matches!(expr, Expr::Closure(_) | Expr::Async(_)) {
            return;
        }
        visit_mut::visit_expr_mut(self, expr);
        *expr = Expr::Verbatim(match &*expr {
            Expr::Return(syn::ExprReturn { expr: value, return_token, .. }) => {
                let value = value.as_ref().map_or(quote!(()), ToTokens::to_token_stream);
                quote_spanned!(located(return_token)=> break '__fault __rt::Some(#value))
            }
            Expr::Try(syn::ExprTry { expr: tried, question_token, .. }) => {
                quote_spanned!(located(question_token)=> (match __rt::Flow::split(#tried) {
                    __rt::Ok(__x) => __x,
                    __rt::Err(__x) => break '__fault __rt::Some(__rt::early(|| match __x? {})),
                }))
            }
            _ => return,
        });
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}

/// How the receiver of a replaced method is handed over.
#[derive(Clone, Copy)]
pub(super) enum Receiver {
    Temporary,
    Place,
    /// A place that a method of the user's may change.
    Variable,
    /// One that a standard method changes, and that may be used again.
    Advanced,
}

/// The call, with a receiver that stops if it is standard. Its closures have been rewritten.
pub(super) fn replaced(
    call: &ExprMethodCall,
    handed: Receiver,
    manner: &Ident,
    exit: Exit,
) -> TokenStream {
    let ExprMethodCall { receiver, method, turbofish, args, .. } = call;
    let span = manner.span();
    let receiver = match handed {
        Receiver::Temporary => bare(receiver).to_token_stream(),
        _ if sorts(call) => quote_spanned!(span=> #receiver.__sorted()),
        Receiver::Place => quote_spanned!(span=> #receiver.__receiver()),
        Receiver::Variable => quote_spanned!(span=> #receiver.__variable()),
        Receiver::Advanced => quote_spanned!(span=> &mut #receiver),
    };
    let args = args.iter().enumerate().map(|(index, argument)| match argument {
        _ if matches!(argument, Expr::Closure(_)) || method != "map_or_else" => quote!(#argument),
        _ if index == 0 => quote_spanned!(span=> #manner.fallback(#argument)),
        _ => quote_spanned!(span=> #manner.function(#argument)),
    });
    let kind = Ident::new(if sorts(call) { "__sort_kind" } else { "__kind" }, span);
    let call = quote_spanned! {span=>
        (match (#receiver,) {
            (__x,) => (&&__rt::Operands(&__x, &())).#kind().of(__x, #manner),
        }).#method #turbofish(#(#args),*)
    };
    match exit {
        // Its default stands in, and so can still be coerced to the type that is expected.
        _ if method == "map_or" => call,
        Exit::Fault => quote_spanned!(span=> (match __rt::outcome(#manner, #call) {
            __rt::Some(__x) => __x,
            __rt::None => break '__fault __rt::None,
        })),
        _ => tried(&quote_spanned!(span=> __fault.unless_left(__rt::outcome(#manner, #call)))),
    }
}

/// A call that makes a collection, and goes no further if a closure has failed.
pub(super) fn if_whole(call: &ExprMethodCall, exit: Exit) -> TokenStream {
    let span = located(&call.method);
    match exit {
        Exit::Fault => quote_spanned!(span=> (match __fault.if_whole(#call) {
            __rt::Some(__x) => __x,
            __rt::None => break '__fault __rt::None,
        })),
        _ => tried(&quote_spanned!(span=> __fault.unless_set(#call))),
    }
}
