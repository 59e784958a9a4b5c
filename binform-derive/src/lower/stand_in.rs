//! Finds the types that code would fail on in many ways at once, if they lack a trait.
//!
//! Code names such a type by an alias, which asks for the trait in a constant. If that fails, the
//! compiler takes the alias for a type that it has reported, and says no more of it.

use quote::{ToTokens, format_ident};
use syn::{
    Lifetime, Type, parse_quote_spanned,
    visit_mut::{self, VisitMut},
};

use crate::{
    errors::ends,
    model::{Container, Layer, Node, StandIn, Wanted},
    ty::{self, Kind},
};

pub(super) fn find(container: &mut Container, mut finder: Finder) {
    for field in container.records_mut().iter_mut().flat_map(|record| &mut record.fields) {
        finder.node(&mut field.node);
    }
    container.stand_ins = finder.found;
}

pub(super) struct Finder {
    generic: Vec<String>,
    found: Vec<StandIn>,
}

impl Finder {
    pub fn new(generics: &syn::Generics) -> Self {
        let params = generics.type_params().map(|own| own.ident.to_string());
        let consts = generics.const_params().map(|own| own.ident.to_string());
        Self { generic: params.chain(consts).collect(), found: Vec::new() }
    }

    /// Whether a constant outside the type's impls can name it.
    pub fn can_name(&self, tokens: &impl ToTokens) -> bool {
        !ty::mentions(tokens, &|word| {
            word == "Self" || word == "for" || self.generic.iter().any(|name| word == name)
        })
    }

    fn node(&mut self, node: &mut Node) {
        let ty = &node.ty;
        let replaced = match &node.layer {
            Layer::Value { args: Some(args), .. } if !args.is_empty() => {
                node.for_arguments = self.stand_in(ty, ty, Wanted::Parameters);
                None
            }
            Layer::List(_) if is_unknown(ty) => Some((ty, Wanted::List)),
            Layer::Array if is_unknown(ty) => Some((ty, Wanted::Array)),
            Layer::Sequence { .. } => match ty::kind(ty) {
                Kind::Map(key, _) => Some(key),
                _ => ty::set_item(ty),
            }
            .filter(|key| is_unknown(key))
            .map(|key| (key, Wanted::Key)),
            _ => None,
        };
        if let Some((part, wanted)) = replaced
            && let Some(alias) = self.stand_in(ty, part, wanted)
        {
            Replace { spelling: ty::display(part), alias }.node(node);
        }
        let first = self.found.len();
        inner(node).iter_mut().for_each(|inner| self.node(inner));
        if matches!(node.layer, Layer::View(_)) {
            self.found[first..].iter_mut().for_each(|own| own.is_in_view = true);
        }
    }

    /// An alias of `part`, unless a constant cannot name the type.
    pub fn stand_in(&mut self, whole: &Type, part: &Type, wanted: Wanted) -> Option<Type> {
        let mut outlive = Outlive { has_macro: false };
        let mut whole = whole.clone();
        outlive.visit_type_mut(&mut whole);
        if outlive.has_macro || !self.can_name(&whole) {
            return None;
        }
        let name = format_ident!("{}{}", StandIn::PREFIX, self.found.len());
        let (mut used, (first, last)) = (name.clone(), ends(part));
        used.set_span(first);
        self.found.push(StandIn { name, whole, wanted, is_in_view: false });
        Some(parse_quote_spanned!(last=> #used<#part>))
    }
}

fn inner(node: &mut Node) -> &mut [Node] {
    match &mut node.layer {
        Layer::View(target) => std::slice::from_mut(&mut **target),
        _ => &mut node.inner,
    }
}

/// Whether its spelling tells the emitters nothing.
fn is_unknown(ty: &Type) -> bool {
    matches!(
        (ty::kind(ty), ty::bare(ty)),
        (Kind::Other, Type::Path(syn::TypePath { qself: None, .. }))
    ) && ty::set_item(ty).or(ty::kept(ty)).is_none()
}

/// Makes every lifetime `'static`, unless a macro hides some.
struct Outlive {
    has_macro: bool,
}

impl VisitMut for Outlive {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        *lifetime = Lifetime::new("'static", lifetime.apostrophe);
    }

    fn visit_macro_mut(&mut self, _: &mut syn::Macro) {
        self.has_macro = true;
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

struct Replace {
    spelling: String,
    alias: Type,
}

impl Replace {
    fn node(&mut self, node: &mut Node) {
        self.visit_type_mut(&mut node.ty);
        inner(node).iter_mut().for_each(|inner| self.node(inner));
    }
}

impl VisitMut for Replace {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if ty::display(ty) == self.spelling {
            *ty = self.alias.clone();
        } else {
            visit_mut::visit_type_mut(self, ty);
        }
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
