//! The `where` clauses of a generic type's impls.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Ident, Type, WherePredicate, parse_quote};

use super::Direction;
use crate::{
    model::{Coding, Container, Extent, Field, InStream, Layer, Node, Presence, Record},
    ty::{self, Kind},
};

/// Bounds each type that mentions a type parameter with what its layer needs of it.
///
/// The user's bounds are added. If they name this direction's trait, they stand alone.
pub fn infer(container: &Container, direction: Direction) -> Vec<WherePredicate> {
    let (own, other) = match direction {
        Direction::Read => ("BinRead", "BinWrite"),
        Direction::Write => ("BinWrite", "BinRead"),
    };
    let mut given = container.bounds.clone();
    for predicate in &mut given {
        if let WherePredicate::Type(predicate) = predicate {
            let is_wanted = |bound: &syn::TypeParamBound| !names_trait(bound, other);
            predicate.bounds =
                std::mem::take(&mut predicate.bounds).into_iter().filter(is_wanted).collect();
        }
    }
    if direction == Direction::Write
        && container.generics.lifetimes().all(|param| param.lifetime.ident != "de")
    {
        given.retain(|predicate| !ty::mentions(predicate, &|word| word == "de"));
    }
    if given.iter().any(|predicate| ty::mentions(predicate, &|word| word == own)) {
        return given;
    }

    let params = container.generics.type_params().map(|param| &param.ident).collect();
    let mut bounds = Bounds { container, params, direction, reads_pool: false, found: given };
    let mut nodes = container.records().iter().flat_map(|own| &own.fields).flat_map(Field::nodes);
    bounds.reads_pool = direction == Direction::Read
        && nodes.any(|node| matches!(node.layer, Layer::Pooled(_)) && bounds.is_generic(&node.ty));
    for record in
        container.records().iter().filter(|_| container.generics.type_params().next().is_some())
    {
        for field in &record.fields {
            field.nodes().into_iter().for_each(|node| bounds.layer(record, node));
            if field.auto.is_some() {
                bounds.writing(&field.node.ty, quote!(__rt::Clone));
            }
            if field.derivation().is_some() {
                bounds.writing(&field.node.ty, quote!(__rt::PartialEq));
            }
        }
    }
    bounds.found
}

fn names_trait(bound: &syn::TypeParamBound, name: &str) -> bool {
    let syn::TypeParamBound::Trait(bound) = bound else { return false };
    bound.path.segments.last().is_some_and(|last| last.ident.to_string().starts_with(name))
}

struct Bounds<'a> {
    container: &'a Container,
    params: Vec<&'a Ident>,
    direction: Direction,
    /// A parameter is read from a pool, whose bytes live less long than the input.
    reads_pool: bool,
    found: Vec<WherePredicate>,
}

impl Bounds<'_> {
    fn layer(&mut self, record: &Record, node: &Node) {
        let ty = &node.ty;
        let described =
            node.layer.describer().filter(|_| !matches!(node.layer, Layer::Value { .. }));
        let gaps = match &node.layer {
            Layer::Padding { before, after } => {
                before.iter().chain(after).map(|gap| &gap.amount).collect()
            }
            _ => Vec::new(),
        };
        for &field in described.into_iter().chain(gaps).flat_map(|amount| &amount.code.fields) {
            if self.is_param(&record.fields[field].node.ty) {
                self.add(&record.fields[field].node.ty, quote!(__rt::Integer));
            }
        }
        match &node.layer {
            Layer::Value { args: None, tag: None } => {
                self.stored(ty, quote!(BinRead<'de>), quote!(BinWrite))
            }
            Layer::Value { args: None, tag: Some(tag) } if self.is_param(ty) => {
                let held = tag.value.fields.first().map(|&field| &record.fields[field].node.ty);
                let tag =
                    held.filter(|_| crate::expr::as_ident(&tag.value.source).is_some()).into_iter();
                let rest = quote!(#(Tag = #tag,)* Args<'__p> = ());
                let name = self.pick(quote!(ReadVariant<'de, #rest>), quote!(WriteVariant<#rest>));
                match self.reads_pool {
                    true => self.add(ty, quote!(for<'__de, '__p> __rt::ReadVariant<'__de, #rest>)),
                    false => self.add(ty, quote!(for<'__p> __rt::#name)),
                }
            }
            Layer::Value { args: Some(_), tag: None }
                if !self.is_recursive(ty) && !self.reads_pool =>
            {
                let names = super::params::names_trait(self.direction);
                let args = quote!(Args<'__p> = <#ty as __rt::#names>::Tuple<'__p>);
                let name = self.pick(quote!(BinReadWith<'de, #args>), quote!(BinWriteWith<#args>));
                self.add(ty, quote!(for<'__p> __rt::#name));
            }
            // A bound on an enum itself would hide the type of its tag.
            Layer::Value { .. } => self.each_param(ty),
            Layer::Fill(_) => self.stored(ty, quote!(ReadFill<'de>), quote!(WriteFill)),
            Layer::Sequence { .. } => {
                self.stored(ty, quote!(ReadSequence<'de>), quote!(WriteSequence))
            }
            Layer::View(target) if self.direction == Direction::Read => {
                target.all().into_iter().for_each(|node| self.layer(record, node))
            }
            Layer::Escape(_) => self.add(ty, quote!(__rt::Integer)),
            Layer::InStream(InStream::Number(Coding::Rice, _)) => self.add(ty, quote!(__rt::Rice)),
            Layer::Bits(_) | Layer::InStream(InStream::Number(..)) => {
                self.stored(ty, quote!(FromBits), quote!(ToBits))
            }
            Layer::Skip(None) | Layer::Versioned { default: None, .. } => {
                self.add(ty, quote!(__rt::Default))
            }
            Layer::When { .. } => self.writing(ty, quote!(__rt::PartialEq)),
            Layer::List(Extent::Terminator(_)) => {
                self.add(&node.inner[0].ty, quote!(__rt::PartialEq))
            }
            Layer::List(_) => {
                if let Kind::Map(key, value) = ty::kind(ty) {
                    let name = self.pick(
                        quote!(Collect<Item = (#key, #value)>),
                        quote!(Entries<Key = #key, Value = #value>),
                    );
                    self.add(ty, quote!(__rt::#name));
                }
            }
            Layer::Kept if self.direction == Direction::Write && self.is_generic(ty) => {
                self.add(&node.inner[0].ty, quote!(__rt::PartialEq));
                self.any_input(ty);
            }
            Layer::Wire(conversion)
                if self.direction == Direction::Read && conversion.read.is_none()
                    || self.direction == Direction::Write && conversion.write.is_none() =>
            {
                let wire = &node.inner[0].ty;
                let (to, from) =
                    if self.direction == Direction::Read { (ty, wire) } else { (wire, ty) };
                if self.is_generic(from) || self.is_generic(to) {
                    self.found.push(parse_quote!(#to: __rt::TryFrom<#from>));
                }
                self.writing(ty, quote!(__rt::Clone));
            }
            _ => {}
        }
        if let Layer::SizePrefix(prefix)
        | Layer::Optional(Presence::Prefix(prefix))
        | Layer::List(Extent::Prefix(prefix))
        | Layer::Sequence { extent: Extent::Prefix(prefix), .. } = &node.layer
        {
            self.stored(prefix, quote!(BinRead<'de>), quote!(BinWrite));
            self.add(prefix, quote!(__rt::Integer));
        }
    }

    /// Has each parameter in `ty` read from an input of any lifetime.
    fn any_input(&mut self, ty: &Type) {
        for param in self.params.clone() {
            if ty::mentions(ty, &|word| word == param) {
                self.add(&parse_quote!(#param), quote!(for<'__de> __rt::BinRead<'__de>));
            }
        }
    }

    fn pick(&self, read: TokenStream, write: TokenStream) -> TokenStream {
        if self.direction == Direction::Read { read } else { write }
    }

    fn is_generic(&self, ty: &Type) -> bool {
        ty::mentions(ty, &|word| self.params.contains(&word))
    }

    fn is_param(&self, ty: &Type) -> bool {
        matches!(ty::bare(ty),
            Type::Path(path) if self.params.iter().any(|param| path.path.is_ident(*param)))
    }

    fn is_recursive(&self, ty: &Type) -> bool {
        ty::mentions(ty, &|word| *word == self.container.ident || word == "Self")
    }

    fn add(&mut self, ty: &Type, bound: TokenStream) {
        if self.is_generic(ty) {
            let predicate: WherePredicate = parse_quote!(#ty: #bound);
            let text = predicate.to_token_stream().to_string();
            if !self.found.iter().any(|found| found.to_token_stream().to_string() == text) {
                self.found.push(predicate);
            }
        }
    }

    fn writing(&mut self, ty: &Type, bound: TokenStream) {
        if self.direction == Direction::Write {
            self.add(ty, bound);
        }
    }

    /// A type that contains the one being derived cannot be bounded: the proof would never end.
    fn stored(&mut self, ty: &Type, read: TokenStream, write: TokenStream) {
        if self.is_recursive(ty) {
            return self.around_recursion(ty);
        } else if self.reads_pool && ty::has_lifetime(&read) {
            return self.any_input(ty);
        }
        let name = self.pick(read, write);
        self.add(ty, quote!(__rt::#name));
    }

    fn around_recursion(&mut self, ty: &Type) {
        let parts = match ty::kind(ty) {
            Kind::List(inner) | Kind::Array(inner) | Kind::Box(inner) => vec![inner],
            Kind::Map(key, value) => vec![key, value],
            Kind::Tuple(parts) => parts,
            _ => {
                let Type::Path(path) = ty::bare(ty) else { return };
                let is_itself = path
                    .path
                    .segments
                    .last()
                    .is_some_and(|last| last.ident == self.container.ident);
                if !is_itself {
                    self.each_param(ty);
                }
                return;
            }
        };
        for part in parts {
            self.stored(part, quote!(BinRead<'de>), quote!(BinWrite));
        }
    }

    fn each_param(&mut self, ty: &Type) {
        for param in
            self.params.clone().into_iter().filter(|param| ty::mentions(ty, &|word| word == *param))
        {
            self.stored(&parse_quote!(#param), quote!(BinRead<'de>), quote!(BinWrite));
        }
    }
}
