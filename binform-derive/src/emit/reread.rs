//! Reading a watched value back: the impl in the reader's derive, and its call in the writer's.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{
    Type, parse_quote,
    visit_mut::{self, VisitMut},
};

use super::{Direction, Header, bounds, common::local, params, read};
use crate::{
    expr::{Code, field_local, index_local, param_local},
    model::{Container, Layer, Node, Reason, Record, Watch},
    ty::{self, Kind},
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
        Some(format!("{mark}{} ", field.member.to_token_stream().to_string().replace("r#", "")))
    };
    record.fields.iter().filter_map(member).collect()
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
            self.node().all().iter().any(|node| matches!(node.layer, Layer::Pointer(_)));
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

    fn implementation(self) -> TokenStream {
        let (container, node, index) = (self.container, self.node(), self.watch.field);
        let (context, ty, number) = (self.context(), &node.ty, self.number());
        let has_params = container.generics.type_params().next().is_some();
        let is_generic = |word: &syn::Ident| {
            has_params && word == "Self"
                || container.generics.type_params().any(|param| param.ident == *word)
        };
        let needs_bounds = ty::mentions(&context, &is_generic)
            || node.all().iter().any(|node| ty::mentions(&node.ty, &is_generic))
            || node
                .all()
                .iter()
                .flat_map(|node| node.layer.codes())
                .any(|code| ty::mentions(code, &is_generic));
        let bounds =
            if needs_bounds { bounds::infer(container, Direction::Read) } else { Vec::new() };
        let mut header = Header::new(container, Direction::Read, bounds);
        // Only a value that borrows ties the input to the type's lifetimes.
        if !node.all().iter().any(|node| container.borrows(&node.ty)) {
            let clause = header.generics.make_where_clause();
            let is_kept =
                |bound: &syn::WherePredicate| !matches!(bound, syn::WherePredicate::Lifetime(_));
            clause.predicates =
                std::mem::take(&mut clause.predicates).into_iter().filter(is_kept).collect();
        }
        header.generics.params.insert(0, parse_quote!('__p));
        let (fields, copies) = (self.fields().into_iter().map(field_local), self.copies());
        let (value, mark) = (read::node(self.record, index, node), local("m", index));
        let has_mark = node.all().iter().any(|node| matches!(node.layer, Layer::Mark));
        let mark = has_mark.then(|| quote!(let mut #mark = 0..0_u64;));
        let plaintext = super::digest::plaintext((index, &self.record.fields[index]));
        header.implement(
            &quote!(Reread<'de, #number, #context, #ty>),
            &quote! {
                fn reread(__r: &mut __rt::Reader<'de>, __e: __rt::Endian,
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
        self.node().all().iter().any(|node| self.container.borrows(&node.ty))
    }

    /// Statements before the value is written. They leave `__watch` for the rest.
    pub fn begin(self) -> TokenStream {
        let copies = self.copies().into_iter().filter(|_| self.watch.is_readable);
        let begin = match self.watch.reason {
            Reason::Padded => quote!(begin_padded(__w)),
            _ => {
                let look = self.look();
                quote!(begin(__w, #look))
            }
        };
        quote!(let __watch = (__rt::Watch::#begin, (#((&__rt::Spare(&#copies)).__spare(),)*));)
    }

    fn look(self) -> TokenStream {
        let node = self.node();
        let leaf = node.outer().last().filter(|leaf| {
            ty::display(&leaf.ty) == ty::display(&node.ty)
                && matches!(ty::kind(&leaf.ty), Kind::Other)
        });
        let ty = &node.ty;
        let members = match leaf.map(|leaf| &leaf.layer) {
            Some(Layer::Value { args: None, tag: None }) => {
                quote!(<#ty as __rt::BinWrite>::__MEMBERS)
            }
            Some(Layer::Value { tag: None, .. }) => quote!(<#ty as __rt::BinWriteWith>::__MEMBERS),
            Some(Layer::Fill(_)) => quote!(<#ty as __rt::WriteFill>::MEMBERS),
            _ => quote!(""),
        };
        match &self.watch.members {
            Some(names) => quote!(const { __rt::Look::at(#members, &[#(#names),*]) }),
            None => quote!(__rt::Look::Maybe),
        }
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
        if !self.watch.is_readable {
            let ty = &self.node().ty;
            return quote!(#view.blind::<#ty>());
        }
        let [owner, context, ty] =
            [&parse_quote!(Self), &self.context(), &self.node().ty].map(|ty| self.elided(ty));
        let (number, fields) = (self.number(), self.fields().into_iter().map(field_local));
        quote!((&__rt::Again::<#owner, #number, #context, #ty>::NEW)
            .read_back(#view, __e, ((#(&*#fields,)*), __watch.1)))
    }
}
