//! The arguments of `#[at]` and `#[at_prefix]`.

use syn::{Expr, Ident, Token, Type, ext::IdentExt, parse::ParseStream};

use super::parse::{length, more, stored_type, word};

#[derive(Clone, Default)]
pub struct Offset {
    /// For `at`, the offset or a range of them.
    pub expr: Option<Expr>,
    /// For `at_prefix`, the numbers in the order stored: `offset`, and `count` or `size`.
    pub prefix: Vec<(&'static str, Type)>,
    pub null: Option<Expr>,
    pub from: Option<Expr>,
    pub align: Option<Expr>,
    pub inline: Option<Expr>,
    /// Whether the link comes before its record.
    pub chain: Option<bool>,
    /// Every option's name.
    pub options: Vec<Ident>,
}

const OPTIONS: [&str; 11] =
    ["null", "from", "align", "inline", "share", "back", "last", "view", "chain", "count", "size"];

impl Offset {
    pub fn get(&self, option: &str) -> Option<&Ident> {
        self.options.iter().find(|given| *given == option)
    }

    pub fn has(&self, option: &str) -> bool {
        self.get(option).is_some()
    }

    fn option(&mut self, input: ParseStream<'_>, known: &[&'static str]) -> syn::Result<()> {
        let (ident, name) = (input.fork().call(Ident::parse_any), known[word(input, known)?]);
        let ident = ident?;
        if self.has(name) {
            return Err(syn::Error::new(ident.span(), format!("`{name}` is given twice")));
        }
        self.options.push(ident);
        if matches!(name, "share" | "back" | "last" | "view") {
            return Ok(());
        }
        input.parse::<Token![=]>()?;
        match name {
            "null" => self.null = Some(input.parse()?),
            "from" => self.from = Some(input.parse()?),
            "align" => self.align = Some(length(input)?),
            "inline" => self.inline = Some(length(input)?),
            "chain" => self.chain = Some(word(input, &["after", "before"])? == 1),
            _ => self.prefix.push((name, stored_type(input)?)),
        }
        Ok(())
    }
}

pub(super) fn at(input: ParseStream<'_>) -> syn::Result<Offset> {
    let mut offset = Offset { expr: Some(super::parse::expression(input)?), ..Offset::default() };
    while more(input)? {
        offset.option(input, &OPTIONS[..8])?;
    }
    Ok(offset)
}

pub(super) fn at_prefix(input: ParseStream<'_>) -> syn::Result<Offset> {
    let mut offset = Offset::default();
    if input.peek2(Token![=]) {
        offset.option(input, &OPTIONS[9..])?;
        input.parse::<Token![,]>()?;
    }
    offset.prefix.push(("offset", stored_type(input)?));
    while more(input)? {
        offset.option(input, &OPTIONS)?;
    }
    Ok(offset)
}
