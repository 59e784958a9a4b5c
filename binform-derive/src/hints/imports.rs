//! Where the name of a macro comes from, as far as the source tells.
//!
//! The compiler refuses a macro's name that a glob brings and something else does too. So once one
//! source of a name is found, the other globs do not matter.

use syn::{Ident, Item, Stmt, UseTree};

use super::among;

/// Crates whose macros read no attribute that there is a hint for.
pub(super) const CRATES: &str = "binform serde std core";
/// Their derives.
pub(super) const DERIVES: &str = "BinRead BinWrite Deserialize Serialize Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd";
/// Standard macros that are common as statements, and import nothing.
const STATEMENTS: &str =
    "assert assert_eq assert_ne dbg eprint eprintln macro_rules panic print println todo";

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Binform,
    /// Another of the [`CRATES`].
    Known,
    Parent,
    Unknown,
}

/// The imports of a module or block.
#[derive(Default)]
pub(super) struct Imports {
    /// Each name, or none for a glob.
    names: Vec<(Option<Ident>, Origin)>,
    is_module: bool,
}

impl Imports {
    pub fn of_module(items: &[Item]) -> Self {
        let mut imports = Self { is_module: true, ..Self::default() };
        items.iter().for_each(|item| imports.add_item(item));
        imports
    }

    pub fn of_block(statements: &[Stmt]) -> Self {
        let mut imports = Self::default();
        for statement in statements {
            match statement {
                Stmt::Item(item) => imports.add_item(item),
                Stmt::Macro(call) => imports.add_macro(&call.mac),
                _ => {}
            }
        }
        imports
    }

    fn add_item(&mut self, item: &Item) {
        match item {
            Item::Use(import) => {
                let is_sure = !import.attrs.iter().any(|own| own.path().is_ident("cfg"));
                self.add(&import.tree, (!is_sure).then_some(Origin::Unknown));
            }
            Item::Macro(call) => self.add_macro(&call.mac),
            _ => {}
        }
    }

    /// What a macro imports is as weak as what a glob does.
    fn add_macro(&mut self, call: &syn::Macro) {
        self.names.extend(may_import(call).then_some((None, Origin::Unknown)));
    }

    fn add(&mut self, tree: &UseTree, origin: Option<Origin>) {
        let own = origin.unwrap_or(Origin::Unknown);
        match tree {
            UseTree::Path(path) => {
                let origin = match origin {
                    None if path.ident == "binform" => Origin::Binform,
                    None if path.ident == "super" => Origin::Parent,
                    None if among(CRATES, &path.ident) => Origin::Known,
                    Some(Origin::Binform | Origin::Known) => Origin::Known,
                    _ => Origin::Unknown,
                };
                self.add(&path.tree, Some(origin));
            }
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add(tree, origin)),
            UseTree::Name(name) => self.names.push((Some(name.ident.clone()), own)),
            UseTree::Rename(name) => self.names.push((Some(name.rename.clone()), Origin::Unknown)),
            UseTree::Glob(_) => self.names.push((None, own)),
        }
    }

    fn origins(&self, name: Option<&Ident>) -> impl Iterator<Item = Origin> {
        self.names.iter().filter(move |own| own.0.as_ref() == name).map(|own| own.1)
    }
}

fn may_import(call: &syn::Macro) -> bool {
    !call.path.get_ident().is_some_and(|name| among(STATEMENTS, name))
}

/// The modules and blocks around a place in a file, the outermost first.
pub(super) struct Scopes {
    nested: Vec<Imports>,
    /// The crate's root, which may have `#[macro_use] extern crate`, if it could be read.
    root: Option<Vec<Item>>,
}

impl Scopes {
    pub fn new(file: &[Item]) -> Self {
        Self { nested: vec![Imports::of_module(file)], root: crate_root() }
    }

    pub fn enter(&mut self, imports: Imports) {
        self.nested.push(imports);
    }

    pub fn leave(&mut self) {
        self.nested.pop();
    }

    /// Whether the derive is from one of the [`CRATES`].
    pub fn is_known(&self, name: &Ident) -> bool {
        let is_in_prelude = !among("BinRead BinWrite Deserialize Serialize", name);
        among(DERIVES, name)
            && imported(&self.nested, name).unwrap_or(is_in_prelude && !self.has_macro_use())
    }

    /// Whether a macro of the prelude is not hidden by another crate's.
    pub fn is_standard(&self, name: &Ident) -> bool {
        imported(&self.nested, name).unwrap_or(!self.has_macro_use())
    }

    /// Whether there may be a macro of a name that none of the [`CRATES`] has.
    pub fn may_bring(&self, name: &Ident) -> bool {
        // Such a macro may expand to `#[macro_use]`, though not to one that hides the prelude.
        let is_call = |item: &Item| matches!(item, Item::Macro(call) if may_import(&call.mac));
        self.has_macro_use()
            || self.root.iter().flatten().any(is_call)
            || may_bring(&self.nested, name)
    }

    fn has_macro_use(&self) -> bool {
        let is_one = |item: &Item| {
            matches!(item, Item::ExternCrate(own)
                if !own.attrs.is_empty() && !among(CRATES, &own.ident) && own.ident != "alloc")
        };
        self.root.as_ref().is_none_or(|items| items.iter().any(is_one))
    }
}

/// The scopes up to the innermost module, and those from it on, whose names are in sight.
fn split(nested: &[Imports]) -> (&[Imports], &[Imports]) {
    nested.split_at(nested.iter().rposition(|own| own.is_module).unwrap_or(0))
}

/// The scopes up to the module that `super` names. There are none if it is in another file.
fn parent(nested: &[Imports]) -> &[Imports] {
    let outer = split(nested).0;
    &outer[..outer.iter().rposition(|own| own.is_module).map_or(0, |module| module + 1)]
}

/// If it is seen to be imported, whether that is from one of the [`CRATES`].
fn imported(nested: &[Imports], name: &Ident) -> Option<bool> {
    split(nested).1.iter().rev().find_map(|imports| {
        let named = imports.origins(Some(name)).map(|origin| match origin {
            Origin::Parent => imported(parent(nested), name) == Some(true),
            origin => origin != Origin::Unknown,
        });
        named.reduce(|all, own| all && own).or_else(|| {
            imports.origins(None).find_map(|origin| match origin {
                Origin::Binform => among("BinRead BinWrite", name).then_some(true),
                Origin::Parent => imported(parent(nested), name),
                _ => None,
            })
        })
    })
}

fn may_bring(nested: &[Imports], name: &Ident) -> bool {
    let in_sight = split(nested).1.iter();
    let mut origins = in_sight.flat_map(|own| own.origins(Some(name)).chain(own.origins(None)));
    nested.is_empty()
        || origins.any(|origin| match origin {
            Origin::Parent => may_bring(parent(nested), name),
            origin => origin == Origin::Unknown,
        })
}

/// The items of the file that the compiler was started on.
fn crate_root() -> Option<Vec<Item>> {
    let paths = std::env::args_os().map(std::path::PathBuf::from);
    let mut sources = paths.filter(|path| path.extension().is_some_and(|ending| ending == "rs"));
    let (Some(path), None) = (sources.next(), sources.next()) else { return None };
    Some(syn::parse_file(&std::fs::read_to_string(path).ok()?).ok()?.items)
}
