//! What expressions look at in a value.
//!
//! It goes by tokens, because a syntax visitor would be compiled in every user's first build.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Member, Pat, Type, ext::IdentExt};

use crate::{
    expr::{self, Code},
    model::{Ending, Sight},
    ty::{self, Kind},
};

#[derive(Default)]
pub(super) struct Uses {
    /// The members that they name, unless they may look at the `whole`.
    pub members: Vec<String>,
    pub whole: bool,
    pub sights: Vec<Sight>,
    pub asks_stored_len: bool,
}

impl Uses {
    /// What the predicate of `until` looks at in an `item`.
    pub fn of_predicate(code: &Code, item: &Type) -> Self {
        let Expr::Closure(closure) = expr::bare(&code.source) else { return Self::of_whole(item) };
        let argument = closure.inputs.first().map(|argument| match argument {
            Pat::Type(typed) => &*typed.pat,
            pattern => pattern,
        });
        let Some(Pat::Ident(argument)) = argument else { return Self::of_whole(item) };
        let mut uses = Self::default();
        uses.scan(closure.body.to_token_stream(), &argument.ident.unraw().to_string(), item);
        uses.sights.iter_mut().for_each(|sight| sight.is_borrowed = true);
        uses
    }

    /// What a comparison with the value of `terminator` does.
    pub fn of_terminator(code: &Code, item: &Type) -> Self {
        let mut uses = Self::of_whole(item);
        if is_variants(&Vec::from_iter(code.source.to_token_stream())) {
            uses.sights.clear();
        }
        uses
    }

    fn of_whole(ty: &Type) -> Self {
        let sight =
            Sight { root: ty.clone(), path: Vec::new(), ending: Ending::Whole, is_borrowed: false };
        Self { whole: true, sights: vec![sight], ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        !self.whole && self.members.is_empty()
    }

    /// Adds the uses of `name`, which is a `ty`.
    pub fn scan(&mut self, tokens: TokenStream, name: &str, ty: &Type) {
        self.asks_stored_len |= ty::mentions(&tokens, &|word| word == "stored_len");
        self.scan_group(tokens, name, ty, false);
    }

    fn scan_group(&mut self, tokens: TokenStream, name: &str, ty: &Type, in_matches: bool) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..index], &tokens[index + 1..]);
            match (token, before) {
                (TokenTree::Group(_), [.., TokenTree::Ident(word)])
                    if word == "stored_size" || word == "stored_offset" =>
                {
                    // The function may be the user's, and so the value is read back if it can be.
                    self.whole |= ty::mentions(token, &|word| word.unraw() == name);
                }
                (TokenTree::Group(group), _) => {
                    let is_matches = matches!(before, [.., TokenTree::Ident(word), sign]
                        if word == "matches" && is(sign, '!'));
                    self.scan_group(group.stream(), name, ty, is_matches);
                }
                (_, [.., first, dot]) if is(dot, '.') && !is(first, '.') => {}
                (TokenTree::Ident(ident), _) if ident.unraw() == name => {
                    let is_subject =
                        in_matches && before.iter().all(|sign| is(sign, '&') || is(sign, '*'));
                    self.follow(after, ty, is_subject);
                }
                _ => {}
            }
        }
    }

    /// Notes the use that these tokens, which follow the name, make of it.
    fn follow(&mut self, mut rest: &[TokenTree], ty: &Type, is_subject: bool) {
        let (mut root, mut path, mut is_indexed) = (pointee(ty), Vec::new(), false);
        if let (Kind::List(item) | Kind::Array(item), [TokenTree::Group(index), after @ ..]) =
            (ty::kind(root), rest)
            && index.delimiter() == Delimiter::Bracket
            && !index.to_string().contains("..")
        {
            (root, rest, is_indexed) = (pointee(item), after, true);
        }
        let method = loop {
            let [dot, next, after @ ..] = rest else { break None };
            match (next, after.first()) {
                _ if !is(dot, '.') => break None,
                (TokenTree::Ident(method), Some(next)) if starts_call(next) => {
                    break Some(method.to_string());
                }
                (TokenTree::Ident(member), _) => path.push(Member::Named(member.clone())),
                // Two indices in a row are one token.
                (TokenTree::Literal(indices), _) => path.extend(
                    indices
                        .to_string()
                        .split('.')
                        .filter_map(|own| own.parse::<usize>().ok())
                        .map(Member::from),
                ),
                _ => break None,
            }
            rest = after;
        };
        let ending = match (method.as_deref(), rest) {
            (Some("len" | "is_empty" | "is_some" | "is_none"), _) => Ending::Counted,
            (Some("changed" | "is_loaded"), _) if path.is_empty() && is_lazy(root) => return,
            (None, [comma, pattern @ ..])
                if is_subject && is(comma, ',') && is_variants(pattern) =>
            {
                Ending::Variant
            }
            (None, [first, second, other @ ..])
                if (is(first, '=') || is(first, '!'))
                    && is(second, '=')
                    && starts_with_variant(other) =>
            {
                Ending::Variant
            }
            _ => Ending::Whole,
        };
        let is_container = matches!(
            ty::kind(root),
            Kind::List(_) | Kind::Array(_) | Kind::Map(..) | Kind::Option(_)
        );
        match path.first() {
            None if ending == Ending::Counted && is_container => return,
            Some(member) if !is_indexed => self.members.push(spelling(member)),
            _ => self.whole = true,
        }
        self.sights.push(Sight { root: root.clone(), path, ending, is_borrowed: false });
    }
}

pub fn spelling(member: &Member) -> String {
    member.to_token_stream().to_string().replace("r#", "")
}

fn is(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn starts_call(token: &TokenTree) -> bool {
    is(token, ':')
        || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis)
}

fn is_lazy(ty: &Type) -> bool {
    matches!(ty::bare(ty), Type::Path(path)
        if path.path.segments.last().is_some_and(|last| last.ident == "Lazy"))
}

/// The type whose members a value of this one has.
pub fn pointee(ty: &Type) -> &Type {
    match (ty::kind(ty), ty::bare(ty), ty::kept(ty)) {
        (Kind::Box(inner), ..) | (_, _, Some(inner)) => pointee(inner),
        (Kind::Other, Type::Reference(reference), _) => pointee(&reference.elem),
        _ => ty,
    }
}

/// Whether this pattern or value names variants of an enum, and nothing in them.
fn is_variants(tokens: &[TokenTree]) -> bool {
    let is_bare = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(word) => {
            let name = word.to_string();
            tokens.get(index + 1).is_some_and(|next| is(next, ':'))
                || name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
        }
        TokenTree::Punct(_) => [':', '|', '&', ','].iter().any(|sign| is(token, *sign)),
        TokenTree::Group(fields) => {
            let text = fields.stream().to_string();
            !text.is_empty() && text.chars().all(|sign| "._, ".contains(sign))
        }
        TokenTree::Literal(_) => false,
    };
    !tokens.is_empty() && tokens.iter().enumerate().all(is_bare)
}

/// Whether the operand that these tokens start with is a variant without fields.
fn starts_with_variant(tokens: &[TokenTree]) -> bool {
    let ends = |pair: &[TokenTree]| ['&', '|'].iter().any(|s| pair.iter().all(|own| is(own, *s)));
    is_variants(&tokens[..tokens.windows(2).position(ends).unwrap_or(tokens.len())])
}
