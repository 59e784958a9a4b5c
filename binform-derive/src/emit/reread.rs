//! Reading a watched value back: the impl in the reader's derive, and its call in the writer's.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{
    Type, TypeParamBound, WherePredicate, parse_quote,
    visit_mut::{self, VisitMut},
};

use super::{Direction, Header, bounds, common::local, doubt, params, read};
use crate::{
    expr::{Code, field_local, index_local, param_local},
    model::{Container, Layer, Node, Reason, Record, Watch},
    plan::spelling,
    ty,
};

#[derive(Clone, Copy)]
pub struct Watched<'a> {
    pub container: &'a Container,
    pub record: &'a Record,
    pub watch: &'a Watch,
}

/// The impls for all that a type watches.
pub fn impls(container: &Container) -> TokenStream {
    let of_record = |record: &'_ Record| -> TokenStream {
        let readable = record.plan.watches.iter().filter(|watch| watch.is_readable);
        readable.map(|watch| Watched { container, record, watch }.implementation()).collect()
    };
    container.records().iter().map(of_record).collect()
}

/// The writer's `__MEMBERS`, for `Look::at`.
pub fn members(record: &Record) -> String {
    let member = |field: &crate::model::Field| {
        let is_absent = |layer: &Layer| matches!(layer, Layer::Skip(_) | Layer::Versioned { .. });
        let mark = match field.auto.is_some() || field.checksum.is_some() {
            true => '!',
            false if ty::is_builtin(&field.node.ty) && !field.has(is_absent) => '=',
            false => return None,
        };
        Some(format!("{mark}{} ", spelling(&field.member)))
    };
    record.fields.iter().filter_map(member).collect()
}

/// The type's bounds, for an impl that has a lifetime `'__p` of its own.
pub fn inner_bounds(container: &Container, direction: Direction) -> Vec<WherePredicate> {
    struct Rename;

    impl VisitMut for Rename {
        fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
            if lifetime.ident == "__p" {
                *lifetime = parse_quote!('__q);
            }
        }
    }

    let mut bounds = bounds::infer(container, direction);
    bounds.iter_mut().for_each(|bound| Rename.visit_where_predicate_mut(bound));
    bounds
}

/// Whether the bound is `T: BinRead<'de>`, and the type declares `T: for<'any> BinRead<'any>` to let
/// its writer read. The compiler could not choose between the two.
pub fn is_implied(container: &Container, bound: &WherePredicate) -> bool {
    let WherePredicate::Type(bound) = bound else { return false };
    let reads = |bound: &TypeParamBound, is_general: bool| {
        matches!(bound, TypeParamBound::Trait(own) if own.lifetimes.is_some() == is_general
            && own.path.segments.last().is_some_and(|last| last.ident == "BinRead"))
    };
    let (generics, ty) = (&container.generics, ty::display(&bound.bounded_ty));
    let inline = generics.type_params().filter(|own| own.ident == ty).flat_map(|own| &own.bounds);
    let clauses = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let apart = clauses.filter_map(|own| match own {
        WherePredicate::Type(own) if ty::display(&own.bounded_ty) == ty => Some(&own.bounds),
        _ => None,
    });
    bound.bounds.iter().all(|own| reads(own, false))
        && inline.chain(apart.flatten()).any(|own| reads(own, true))
}

impl<'a> Watched<'a> {
    pub fn find(
        container: &'a Container,
        record: &'a Record,
        field: usize,
        node: &Node,
        reason: Reason,
    ) -> Option<Self> {
        let is_it = |watch: &&Watch| {
            (watch.field, watch.reason) == (field, reason)
                && std::ptr::eq(record.fields[field].node.all()[watch.node], node)
        };
        record.plan.watches.iter().find(is_it).map(|watch| Self { container, record, watch })
    }

    fn node(self) -> &'a Node {
        self.record.fields[self.watch.field].node.all()[self.watch.node]
    }

    fn number(self) -> usize {
        let watches = &self.record.plan.watches;
        self.record.number << 8
            | watches.iter().take_while(|own| !std::ptr::eq(*own, self.watch)).count()
    }

    /// The earlier fields that its layers name.
    fn fields(self) -> Vec<usize> {
        let nodes = self.node().all();
        let (marks, is_named) =
            (self.marks(), |field| nodes.iter().any(|node| node.layer.names(field)));
        (0..self.watch.field).filter(|&field| is_named(field) || marks.contains(&field)).collect()
    }

    fn marks(self) -> Vec<usize> {
        let codes = self.node().all().into_iter().flat_map(|node| node.layer.codes());
        let asked: Vec<usize> = codes.flat_map(Code::marks).collect();
        (0..=self.watch.field).filter(|field| asked.contains(field)).collect()
    }

    /// The indices and positions that its layers name, with their types.
    fn surroundings(self) -> Vec<(syn::Ident, Type)> {
        let depth = self.record.fields[self.watch.field].node.depth_of(self.node());
        let indices = (0..depth).map(|depth| (index_local(depth), parse_quote!(__rt::usize)));
        let marks = self
            .marks()
            .into_iter()
            .map(|field| (local("m", field), parse_quote!(__rt::Range<__rt::u64>)));
        let all = indices.chain(marks).chain(
            [parse_quote!(__origin), parse_quote!(__beside)]
                .map(|name| (name, parse_quote!(__rt::u64))),
        );
        let codes: Vec<_> =
            self.node().all().into_iter().flat_map(|node| node.layer.codes()).collect();
        // A pointer inside it declares its own.
        let has_pointer =
            self.node().all_read().iter().any(|node| matches!(node.layer, Layer::Pointer(_)));
        all.filter(|(name, _): &(syn::Ident, Type)| !(has_pointer && name == "__beside"))
            .filter(|(name, _)| codes.iter().any(|code| ty::mentions(code, &|word| word == name)))
            .collect()
    }

    fn params(self) -> Vec<usize> {
        self.container.params_in(&self.node().all())
    }

    /// The type of the fields, the parameters and the version that it needs.
    fn context(self) -> Type {
        let fields = self.fields().into_iter().map(|field| &self.record.fields[field].node.ty);
        let types = params::types(self.container);
        let params = self.params().into_iter().map(|param| &types[param]);
        let version = self.container.version.iter().map(|version| version.ty.clone());
        let version = version.chain(self.surroundings().into_iter().map(|own| own.1));
        parse_quote!(((#(&'__p #fields,)*), (#(__rt::Option<#params>,)* #(__rt::Option<#version>,)*)))
    }

    fn copies(self) -> Vec<syn::Ident> {
        let version = self.container.version.iter().map(|_| parse_quote!(__version));
        self.params()
            .into_iter()
            .map(param_local)
            .chain(version)
            .chain(self.surroundings().into_iter().map(|own| own.0))
            .collect()
    }

    /// Whether reading it needs bounds on the type's parameters.
    fn is_generic(self) -> bool {
        let (generics, nodes) = (&self.container.generics, self.node().all_read());
        let is_generic = |word: &syn::Ident| {
            generics.type_params().any(|param| word == "Self" || param.ident == *word)
        };
        let mut codes = nodes.iter().flat_map(|node| node.layer.codes());
        ty::mentions(&self.context(), &is_generic)
            || nodes.iter().any(|node| ty::mentions(&node.ty, &is_generic))
            || codes.any(|code| ty::mentions(code, &is_generic))
    }

    fn implementation(self) -> TokenStream {
        let (container, node, index) = (self.container, self.node(), self.watch.field);
        let (context, ty, number) = (self.context(), &node.ty, self.number());
        let bounds =
            if self.is_generic() { inner_bounds(container, Direction::Read) } else { Vec::new() };
        let mut header = Header::new(container, Direction::Read, bounds);
        // Only a value that borrows ties the input to the type's lifetimes.
        if !self.borrows() {
            let clause = header.generics.make_where_clause();
            let is_kept =
                |bound: &syn::WherePredicate| !matches!(bound, syn::WherePredicate::Lifetime(_));
            clause.predicates =
                std::mem::take(&mut clause.predicates).into_iter().filter(is_kept).collect();
        }
        header.generics.params.insert(0, parse_quote!('__p));
        let (fields, copies) = (self.fields().into_iter().map(field_local), self.copies());
        let (value, mark) = (read::node(container, self.record, index, node), local("m", index));
        let has_mark = node.all_read().iter().any(|node| matches!(node.layer, Layer::Mark));
        let mark = has_mark.then(|| quote!(let mut #mark = 0..0_u64;));
        let plaintext = super::digest::plaintext((index, &self.record.fields[index]));
        header.implement(
            &quote!(Reread<'de, #number, #context, #ty>),
            &quote! {
                fn reread<__S: __rt::Source>(__r: &mut __rt::Reader<'de, __S>, __e: __rt::Endian,
                    ((#(#fields,)*), (#(#copies,)*)): #context) -> __rt::Result<__rt::Option<#ty>> {
                    #(let __rt::Some(#copies) = #copies else { return __rt::Ok(__rt::None) };)*
                    #mark
                    #plaintext
                    __rt::Ok(__rt::Some(#value))
                }
            },
        )
    }

    /// The type with its lifetimes left to inference.
    pub fn elided(self, ty: &Type) -> Type {
        struct Elide(Type);

        impl VisitMut for Elide {
            fn visit_type_mut(&mut self, ty: &mut Type) {
                match ty {
                    Type::Path(path) if path.path.is_ident("Self") => *ty = self.0.clone(),
                    Type::FnPtr(_) | Type::TraitObject(_) => return,
                    _ => {}
                }
                visit_mut::visit_type_mut(self, ty);
            }

            fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
                *lifetime = parse_quote!('_);
            }
        }

        let (ident, (_, arguments, _)) =
            (&self.container.ident, self.container.generics.split_for_impl());
        let mut ty = ty.clone();
        Elide(parse_quote!(#ident #arguments)).visit_type_mut(&mut ty);
        ty
    }

    /// Whether the value that is read back holds on to the bytes.
    pub fn borrows(self) -> bool {
        self.node().all_read().iter().any(|node| self.container.borrows(&node.ty))
    }

    /// Statements before the value is written. They leave `__watch` for the rest.
    pub fn begin(self) -> TokenStream {
        let begin = match self.watch.reason {
            Reason::Padded => quote!(begin_padded(__w)),
            _ if self.watch.has_views => {
                let look = self.look();
                quote!(begin(__w, #look.with_views(__w)))
            }
            _ => {
                let look = self.look();
                quote!(begin(__w, #look))
            }
        };
        let spares = if self.watch.is_readable { self.spares() } else { quote!(()) };
        quote!(let __watch = (__rt::Watch::#begin, #spares);)
    }

    pub fn look(self) -> TokenStream {
        let members = doubt::members(self.node(), &self.node().ty).unwrap_or(quote!(""));
        match &self.watch.members {
            _ if self.watch.asks_stored_len => quote!(__rt::Look::Stored),
            Some(names) => quote!((const { __rt::Look::at(#members, &[#(#names),*]) })),
            None => quote!(__rt::Look::Maybe),
        }
    }

    /// Clones of the parameters, indices and positions that it needs, as far as they can be had.
    pub fn spares(self) -> TokenStream {
        let copies = self.copies();
        quote!((#((&__rt::Spare(&#copies)).__spare(),)*))
    }

    /// The argument of its reader.
    pub fn context_value(self, spares: &TokenStream) -> TokenStream {
        let fields = self.fields().into_iter().map(field_local);
        quote!(((#(&*#fields,)*), #spares))
    }

    /// The runtime's `Again`, whose methods find its reader.
    pub fn again(self) -> TokenStream {
        let [owner, context, ty] =
            [&parse_quote!(Self), &self.context(), &self.node().ty].map(|ty| self.elided(ty));
        let is_sought = matches!(self.watch.reason, Reason::Searched | Reason::Viewed);
        let (number, is_plain) =
            (self.number(), self.node().is_plain() && !is_sought && !self.record.in_bit_stream);
        let is_plain = is_plain && !self.borrows();
        quote!(__rt::Again::<#owner, #number, #context, #ty, #is_plain>::NEW)
    }

    /// The runtime's `Sought`.
    pub fn sought(self) -> TokenStream {
        let (borrows, is_generic) = (self.borrows(), self.is_generic());
        quote!(__rt::Sought { endian: __e, borrows: #borrows, is_generic: #is_generic })
    }

    /// A `Result` with the value as it is read from `__r`, if the parameters can be cloned.
    pub fn reread(self) -> TokenStream {
        let [owner, context, ty] =
            [&parse_quote!(Self), &self.context(), &self.node().ty].map(|ty| self.elided(ty));
        let (number, fields) = (self.number(), self.fields().into_iter().map(field_local));
        let copies = self.copies();
        quote::quote_spanned!(crate::expr::located(&self.node().ty)=>
            <#owner as __rt::Reread<'_, #number, #context, #ty>>::reread(__r, __e,
                ((#(&*#fields,)*), (#((&__rt::Spare(&#copies)).__spare(),)*))))
    }

    /// A `Result` with the value as it is read from `view`, or `None` if the held one must do.
    pub fn read_back(self, view: &TokenStream) -> TokenStream {
        let (again, context) = (self.again(), self.context_value(&quote!(__watch.1)));
        let doubt = doubt::doubt(self.node(), &self.watch.sights);
        quote!((&&#again).read_back(#view, #doubt, __e, #context))
    }

    /// For a value that cannot be read back, a `Result` that ends the watch.
    pub fn end_blind(self) -> Option<TokenStream> {
        let doubt = doubt::doubt(self.node(), &self.watch.sights);
        (!self.watch.is_readable).then(|| quote!(__watch.0.end_blind(__w, || #doubt)))
    }
}
