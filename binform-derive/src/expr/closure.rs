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

use super::{bare, guard::Exit, located, tried};

fn is_among(names: &str, method: &Ident) -> bool {
    names.split(' ').any(|name| method == name)
}

/// Whether the standard method of this name is done with its closure, and with its receiver's,
/// when it returns.
pub(super) fn consumes(method: &Ident) -> bool {
    const NAMES: &str = "all and_then any binary_search_by binary_search_by_key collect count eq expect \
        find find_map fold for_each is_err_and is_none is_none_or is_ok_and is_some is_some_and \
        is_sorted is_sorted_by is_sorted_by_key last len map_err map_or map_or_else max max_by \
        max_by_key min min_by min_by_key next next_if nth ok_or_else or_else partition \
        partition_point position product reduce retain rfind rfold rposition sort_by \
        sort_by_cached_key sort_by_key sort_unstable_by sort_unstable_by_key sum take_if then \
        then_with try_fold try_for_each unwrap unwrap_or unwrap_or_default unwrap_or_else unzip";
    is_among(NAMES, method)
}

/// Whether the standard method of this name hands its closure on to an iterator.
pub(super) fn adapts(method: &Ident) -> bool {
    const NAMES: &str = "chunk_by filter filter_map flat_map inspect map map_while rsplit rsplitn \
        scan skip_while split split_inclusive splitn take_while";
    is_among(NAMES, method)
}

/// Whether the standard method of this name keeps the closures of its receiver and its arguments
/// nowhere but in its result.
pub(super) fn passes(method: &Ident) -> bool {
    const NAMES: &str = "as_ref chain cloned concat contains copied enumerate flatten into_iter iter \
        next_back ok or rev skip step_by take to_vec zip";
    is_among(NAMES, method) || adapts(method) || consumes(method)
}

/// Whether it is an iterator's method that takes `&mut self`, of those that may be replaced.
pub(super) fn advances(method: &Ident) -> bool {
    is_among("find_map try_fold try_for_each", method)
}

/// Whether it may be a standard sort by an order.
pub(super) fn sorts(call: &ExprMethodCall) -> bool {
    is_among("sort_by sort_unstable_by", &call.method)
        && matches!(call.args.first(), Some(Expr::Closure(order)) if order.inputs.len() == 2)
}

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
        let manner = match call.method.to_string().as_str() {
            _ if is_among(REPLACED, &call.method) || sorts(call) && may_change => Self::ByReceiver,
            "is_sorted_by_key" | "sort_by_cached_key" | "sort_by_key" | "sort_unstable_by_key" => {
                Self::Key
            }
            "binary_search_by_key" if call.args.len() == 2 => Self::Search,
            "any" | "filter" | "find" | "position" => return Self::Accept,
            "binary_search_by" | "max_by" | "min_by" | "then_with" => return Self::Equal,
            "sort_by" | "sort_unstable_by" => return Self::Unknown,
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
    let is_untyped = matches!(body, Expr::MethodCall(call)
        if call.turbofish.is_none() && (call.method == "into" || call.method == "collect"));
    let stand_in = match is_untyped && manner.may_unwind() && manner != Manner::Equal {
        true => quote_spanned!(span=> __s),
        false => quote_spanned!(span=> (&&__rt::Operands(#own, &__s)).__stand_in()),
    };
    *closure.body = Expr::Verbatim(quote_spanned! {span=> {
        let __s = __rt::StandIn::NONE;
        (#own).give(__s.beside('__fault: { __rt::Some::<#ty>(#body) }), #stand_in, __fault)
    }});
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
    /// A variable that the method changes, and that may be used again.
    Variable,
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
        Receiver::Variable => quote_spanned!(span=> &mut #receiver),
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
