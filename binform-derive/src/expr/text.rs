//! Tokens as a person would write them, for messages.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;

/// Words after which a value begins.
const KEYWORDS: [&str; 12] =
    ["as", "const", "dyn", "else", "for", "if", "in", "let", "match", "move", "mut", "return"];

/// Tokens as one line of text.
pub fn text(tokens: &impl ToTokens) -> String {
    let mut line = Line { is_tight: true, ..Line::default() };
    line.tokens(tokens.to_token_stream());
    line.text
}

#[derive(Default)]
struct Line {
    text: String,
    /// No space comes before the next token.
    is_tight: bool,
    /// The last token ended a value, so an operator that follows has two sides.
    after_value: bool,
    /// How many lists of generic arguments are open.
    angles: usize,
    /// Between the bars of a closure.
    in_parameters: bool,
}

impl Line {
    fn tokens(&mut self, tokens: TokenStream) {
        let (mut tokens, mut operator) = (tokens.into_iter().peekable(), String::new());
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Punct(sign) if sign.as_char() == '\'' => {
                    let name = tokens.next().map(|name| name.to_string()).unwrap_or_default();
                    self.put(&format!("'{name}"), false, false, false);
                }
                TokenTree::Punct(sign) => {
                    operator.push(sign.as_char());
                    let next = match tokens.peek() {
                        Some(TokenTree::Punct(next)) if sign.spacing() == Spacing::Joint => {
                            Some(next.as_char())
                        }
                        _ => None,
                    };
                    let closes = operator == ">" && self.angles > 0;
                    if closes || !next.is_some_and(|next| continues(&operator, next)) {
                        self.operator(&std::mem::take(&mut operator));
                    }
                }
                TokenTree::Group(group) => self.group(&group),
                word => {
                    let word = word.to_string();
                    // A string may span lines.
                    let parts: Vec<_> = word.lines().map(str::trim).collect();
                    self.put(&parts.join(" "), false, false, !KEYWORDS.contains(&word.as_str()));
                }
            }
        }
    }

    fn group(&mut self, group: &Group) {
        let inner = || text(&group.stream());
        let (whole, joins) = match group.delimiter() {
            // The invisible parentheses around a macro's fragment show where they matter.
            Delimiter::None if matches!(syn::parse2(group.stream()), Ok(Expr::Binary(_))) => {
                (format!("({})", inner()), false)
            }
            Delimiter::None => return self.tokens(group.stream()),
            Delimiter::Parenthesis => (format!("({})", inner()), self.after_value),
            Delimiter::Bracket => (format!("[{}]", inner()), self.after_value),
            Delimiter::Brace if group.stream().is_empty() => ("{}".to_owned(), false),
            Delimiter::Brace => (format!("{{ {} }}", inner()), false),
        };
        self.put(&whole, joins, false, true);
    }

    fn operator(&mut self, operator: &str) {
        let after_value = self.after_value;
        let (joins, is_tight, is_value) = match operator {
            "," | ";" | ":" => (true, false, false),
            "?" => (true, false, true),
            "." | "::" | ".." | "..=" | "!" => (after_value, true, false),
            "<" if !after_value || self.angles > 0 => {
                self.angles += 1;
                (after_value, true, false)
            }
            ">" if self.angles > 0 => {
                self.angles -= 1;
                (true, false, true)
            }
            "|" if self.in_parameters || !after_value => {
                self.in_parameters = !self.in_parameters;
                (!self.in_parameters, self.in_parameters, false)
            }
            "-" | "*" | "&" | "&&" => (false, !after_value, false),
            _ => (false, false, false),
        };
        self.put(operator, joins, is_tight, is_value);
    }

    /// Adds a token that `joins` the one before it, or `is_tight` with the one after.
    fn put(&mut self, token: &str, joins: bool, is_tight: bool, is_value: bool) {
        self.text.extend((!joins && !self.is_tight).then_some(' '));
        self.text.push_str(token);
        (self.is_tight, self.after_value) = (is_tight, is_value);
    }
}

/// Whether an operator goes on with `next`.
fn continues(operator: &str, next: char) -> bool {
    let longer = format!("{operator}{next}");
    let all = ":: .. ..= -> => == != <= >= && || << >> <<= >>= += -= *= /= %= ^= &= |=";
    all.split(' ').any(|known| known == longer)
}

#[cfg(test)]
mod tests {
    #[test]
    fn expressions_keep_their_usual_spacing() {
        for source in [
            "len - size_of::<Vec<u8>>() as u32",
            "a < b && -c >> 2 > !d[i + 1] * *e",
            "<T as Trait>::N..=u8::MAX",
            "items.iter().any(|&(a, b)| a | b != 0 || matches!(a, 1..=9))",
            "if a { f(&mut [0; 2])? } else { Point { x: 1 }.x }",
            "name == \"two  spaces\"",
        ] {
            assert_eq!(super::text(&syn::parse_str::<syn::Expr>(source).unwrap()), source);
        }
    }
}
