//! Whether another macro may read a type's attributes.
//!
//! A derive is not shown the derives beside it, so this looks at the source file. It only ever
//! serves to reword an error that the compiler is sure to give, and any doubt leaves that error be.

use syn::{Attribute, DeriveInput, Ident, Item, Path, Token, UseTree, punctuated::Punctuated};

use crate::attr;

/// Crates whose macros read no attribute of binrw or deku.
const CRATES: &str = "binform serde std core";
const PRELUDE: &str = "Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd";
/// Attributes that add no derive.
const INERT: &str = "allow cfg deny doc expect must_use non_exhaustive repr serde warn";
/// Stands for the type's name in the parsed file, which has no positions.
const MARK: &str = "__BinformHere";

fn among(words: &str, name: &Ident) -> bool {
    words.split(' ').any(|word| name == word)
}

/// Whether the type is an item of a module, and no macro on it reads the attributes called `names`.
pub(super) fn none_reads(input: &DeriveInput, names: &str) -> bool {
    let file = marked_source(&input.ident).and_then(|source| syn::parse_file(&source).ok());
    file.is_some_and(|file| is_alone_in(&file.items, names))
}

fn marked_source(name: &Ident) -> Option<String> {
    let span = name.span().unwrap();
    let source = std::fs::read_to_string(span.local_file()?).ok()?;
    let lines = source.split_inclusive('\n').take(span.line().checked_sub(1)?);
    let line: usize = lines.map(str::len).sum();
    let (column, _) = source[line..].char_indices().nth(span.column().checked_sub(1)?)?;
    let (before, after) = source.split_at(line + column);

    // A type that plainly derives their traits is spared the parsing.
    let head = before.rsplit(['}', ';']).next()?;
    let code: String = head.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let is_shared = ["binrw", "Deku"].iter().any(|word| code.contains(word))
        || ["BinRead", "BinWrite"].iter().any(|word| code.matches(word).count() > 1);
    let after = after.strip_prefix(&name.to_string()).filter(|_| !is_shared)?;
    Some(format!("{before}{MARK}{after}"))
}

fn is_alone_in(items: &[Item], names: &str) -> bool {
    let is_inert = |own: &Attribute| own.path().get_ident().is_some_and(|name| among(INERT, name));
    items.iter().any(|item| match item {
        Item::Mod(syn::ItemMod { attrs, content: Some((_, inner)), .. }) => {
            attrs.iter().all(is_inert) && is_alone_in(inner, names)
        }
        Item::Struct(syn::ItemStruct { ident, attrs, .. })
        | Item::Enum(syn::ItemEnum { ident, attrs, .. })
            if ident == MARK =>
        {
            let imports = Imports::of(items);
            attrs.iter().all(|own| match own.path().get_ident() {
                Some(name) if name == "derive" => own
                    .parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)
                    .is_ok_and(|derives| derives.iter().all(|path| imports.is_known(path))),
                // On a type it could be a macro of that name.
                Some(name) if among(names, name) => !imports.may_bring(name),
                _ => is_inert(own) || attr::is_ours(own),
            })
        }
        _ => false,
    })
}

/// A module's imports: each name, or none for a glob, with the first word of its path.
struct Imports<'a>(Vec<(Option<&'a Ident>, &'a Ident)>);

impl<'a> Imports<'a> {
    fn of(items: &'a [Item]) -> Self {
        let mut imports = Self(Vec::new());
        for item in items {
            if let Item::Use(import) = item {
                imports.add(&import.tree, None);
            }
        }
        imports
    }

    fn add(&mut self, tree: &'a UseTree, root: Option<&'a Ident>) {
        match tree {
            UseTree::Path(path) => self.add(&path.tree, root.or(Some(&path.ident))),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add(tree, root)),
            UseTree::Name(syn::UseName { ident: name })
            | UseTree::Rename(syn::UseRename { rename: name, .. }) => {
                self.0.push((Some(name), root.unwrap_or(name)));
            }
            UseTree::Glob(_) => self.0.extend(root.map(|root| (None, root))),
        }
    }

    fn roots(&self, name: Option<&Ident>) -> impl Iterator<Item = &Ident> {
        self.0.iter().filter(move |import| import.0 == name).map(|import| import.1)
    }

    fn may_bring(&self, name: &Ident) -> bool {
        self.roots(Some(name)).chain(self.roots(None)).any(|root| !among(CRATES, root))
    }

    /// Whether the derive is from one of the [`CRATES`].
    fn is_known(&self, derive: &Path) -> bool {
        let Some(name) = derive.get_ident() else {
            return derive.segments.first().is_some_and(|root| among(CRATES, &root.ident));
        };
        // An import hides a glob, and a second glob with the name would make it ambiguous.
        let is_implied = among(PRELUDE, name)
            || among("BinRead BinWrite", name) && self.roots(None).any(|root| root == "binform");
        (is_implied || self.roots(Some(name)).next().is_some())
            && self.roots(Some(name)).all(|root| among(CRATES, root))
    }
}
