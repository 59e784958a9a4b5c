//! Whether another macro may read a type's attributes.
//!
//! A derive is not shown the derives beside it, so this looks at the source file. It only ever
//! serves to reword an error that the compiler is sure to give, and any doubt leaves that error be.

use syn::{
    Attribute, DeriveInput, Ident, ImplItem, Item, Path, Token,
    punctuated::Punctuated,
    visit_mut::{self, VisitMut},
};

use super::{
    among,
    imports::{CRATES, DERIVES, Imports, Scopes},
};
use crate::attr;

/// Attributes that add no derive.
const INERT: &str = "allow cfg deny doc expect inline must_use non_exhaustive repr serde warn";
/// Stands for the type's name in the parsed file, which has no positions.
const MARK: &str = "__BinformHere";

/// Whether it is sure that no macro on the type reads the attributes called `names`.
pub(super) fn none_reads(input: &DeriveInput, names: &[&Ident]) -> bool {
    let file = marked_source(&input.ident).and_then(|source| syn::parse_file(&source).ok());
    file.is_some_and(|mut file| {
        let mut search = Search { scopes: Scopes::new(&file.items), names, is_alone: false };
        search.visit_file_mut(&mut file);
        search.is_alone
    })
}

fn marked_source(name: &Ident) -> Option<String> {
    let span = name.span().unwrap();
    let source = std::fs::read_to_string(span.local_file()?).ok()?;
    let lines = source.split_inclusive('\n').take(span.line().checked_sub(1)?);
    let line: usize = lines.map(str::len).sum();
    let (column, _) = source.get(line..)?.char_indices().nth(span.column().checked_sub(1)?)?;
    let (before, after) = source.split_at(line + column);
    let head = before.rsplit(['}', ';']).next()?;
    let after = after.strip_prefix(&name.to_string()).filter(|_| !is_plainly_shared(head))?;
    Some(format!("{before}{MARK}{after}"))
}

/// Whether the text before a type shows another crate's macro, which spares it the parsing.
fn is_plainly_shared(head: &str) -> bool {
    let code: String = head.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let lists = code.split("derive(").skip(1).filter_map(|rest| rest.split(')').next());
    let mut derives =
        lists.flat_map(|list| list.split(',')).filter_map(|own| own.rsplit(':').next());
    derives.any(|name| !DERIVES.contains(name.trim()))
        || code.contains("binrw")
        || ["BinRead", "BinWrite"].iter().any(|word| code.matches(word).count() > 1)
}

/// Goes to the marked type, through those items that no macro rewrites.
struct Search<'a> {
    scopes: Scopes,
    names: &'a [&'a Ident],
    is_alone: bool,
}

impl Search<'_> {
    fn is_inert(&self, attribute: &Attribute) -> bool {
        let is_test = |name: &Ident| name == "test" && self.scopes.is_standard(name);
        attribute.path().get_ident().is_some_and(|name| among(INERT, name) || is_test(name))
    }

    fn are_inert(&self, attributes: &[Attribute]) -> bool {
        attributes.iter().all(|own| self.is_inert(own))
    }

    /// Whether an attribute of the marked type reads none of the names.
    fn is_harmless(&self, attribute: &Attribute) -> bool {
        match attribute.path().get_ident() {
            Some(name) if name == "derive" => attribute
                .parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)
                .is_ok_and(|derives| derives.iter().all(|path| self.is_known(path))),
            // On a type it could be a macro of that name.
            Some(name) if self.names.contains(&name) => !self.scopes.may_bring(name),
            _ => self.is_inert(attribute) || attr::is_ours(attribute),
        }
    }

    fn is_known(&self, derive: &Path) -> bool {
        match derive.get_ident() {
            Some(name) => self.scopes.is_known(name),
            None => derive.segments.first().is_some_and(|root| among(CRATES, &root.ident)),
        }
    }

    fn within(&mut self, imports: Imports, visit: impl FnOnce(&mut Self)) {
        self.scopes.enter(imports);
        visit(self);
        self.scopes.leave();
    }
}

impl VisitMut for Search<'_> {
    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            Item::Struct(syn::ItemStruct { ident, attrs, .. })
            | Item::Enum(syn::ItemEnum { ident, attrs, .. })
                if ident == MARK =>
            {
                self.is_alone = attrs.iter().all(|own| self.is_harmless(own));
            }
            Item::Mod(syn::ItemMod { attrs, content: Some((_, inner)), .. })
                if self.are_inert(attrs) =>
            {
                self.within(Imports::of_module(inner), |this| {
                    inner.iter_mut().for_each(|item| this.visit_item_mut(item));
                });
            }
            Item::Fn(syn::ItemFn { attrs, .. })
            | Item::Impl(syn::ItemImpl { attrs, .. })
            | Item::Const(syn::ItemConst { attrs, .. })
                if self.are_inert(attrs) =>
            {
                visit_mut::visit_item_mut(self, item);
            }
            _ => {}
        }
    }

    fn visit_impl_item_mut(&mut self, item: &mut ImplItem) {
        if matches!(item, ImplItem::Fn(method) if self.are_inert(&method.attrs)) {
            visit_mut::visit_impl_item_mut(self, item);
        }
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.within(Imports::of_block(&block.stmts), |this| {
            block.stmts.iter_mut().for_each(|own| this.visit_stmt_mut(own));
        });
    }
}
