//! Writes each declaration as Rust, with code to draw and visit its values.

use crate::{
    generic,
    model::{Declaration, Family, Field, Kind, Param, Role, Variant},
};

fn joined<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    items.into_iter().map(text).collect()
}

pub fn program(seed: u64, families: &[Family]) -> String {
    let all = || families.iter().flat_map(|family| &family.declarations);
    let items = joined(all(), |own| {
        let ordered = if own.kind == Kind::Key { ", Eq, PartialOrd, Ord, Hash" } else { "" };
        let derive = format!("#[derive(BinRead, BinWrite, Clone, Debug, PartialEq{ordered})]\n");
        [derive, source(own), draw(own), getters(own), visit(own)].concat()
    });
    let exact = families.iter().filter(|family| family.is_exact);
    let exact: Vec<_> =
        exact.flat_map(|family| &family.declarations).map(|own| &own.name).collect();
    let cases = joined(all().filter(|own| own.stands_alone()), |own| {
        let mut parts = Vec::new();
        gather(own, &mut parts);
        let names: Vec<_> = parts.iter().map(|part| &part.name).collect();
        let is_exact = own.has_layout() && exact.contains(&&own.name);
        let (name, source) = (&own.name, joined(&parts, |part| source(part)));
        format!(
            "Case::of::<{name}>({name:?}, &{names:?}, {source:?}, {is_exact}, \
                |d| Box::new({name}::draw(d))),\n"
        )
    });
    format!("{items}pub const SEED: u64 = {seed};\npub static CASES: &[Case] = &[\n{cases}];\n")
}

/// Lists a declaration after all that it holds.
fn gather<'a>(own: &'a Declaration, parts: &mut Vec<&'a Declaration>) {
    if parts.iter().all(|part| part.name != own.name) {
        own.uses.iter().for_each(|inner| gather(inner, parts));
        parts.push(own);
    }
}

fn is_enum(own: &Declaration) -> bool {
    matches!(own.kind, Kind::Tagged(_) | Kind::Untagged)
}

pub fn source(own: &Declaration) -> String {
    let attrs = |attrs: &[String]| joined(attrs, |attr| format!("#[{attr}] "));
    let fields = |variant: &Variant, indent: &str| {
        joined(&variant.fields, |field @ Field { name, shape, .. }| {
            format!("{indent}{}{name}: {},\n", attrs(&shape.attrs), generic::spelled(own, field))
        })
    };
    let (head, name) = (attrs(&own.attrs), &own.name);
    if own.is_generic {
        let (fields, argument) = (fields(&own.variants[0], "    "), generic::ARGUMENT);
        return format!(
            "{head}struct {name}Of<T> {{\n{fields}}}\ntype {name} = {name}Of<{argument}>;\n"
        );
    } else if !is_enum(own) {
        return format!("{head}struct {name} {{\n{}}}\n", fields(&own.variants[0], "    "));
    }
    let variants = joined(own.variants.iter().enumerate(), |(index, variant)| {
        format!(
            "    {}V{index} {{\n{}    }},\n",
            attrs(&variant.attrs),
            fields(variant, "        ")
        )
    });
    match &own.argument {
        Some((param, ty)) => {
            format!(
                "{head}enum {name}Of<{param}> {{\n{variants}}}\ntype {name} = {name}Of<{ty}>;\n"
            )
        }
        None => format!("{head}enum {name} {{\n{variants}}}\n"),
    }
}

/// The variant with its fields by name, as a pattern or an expression.
fn spelled(own: &Declaration, index: usize) -> String {
    let path = if is_enum(own) { format!("Self::V{index}") } else { "Self".into() };
    format!(
        "{path} {{ {}}}",
        joined(&own.variants[index].fields, |field| format!("{}, ", field.name))
    )
}

fn draw(own: &Declaration) -> String {
    let body = |index: usize| {
        let lets = joined(&own.variants[index].fields, |Field { name, shape, .. }| {
            format!("    let {name}: {} = {};\n", shape.ty, shape.draw)
        });
        format!("{{\n{lets}    {}\n}}", spelled(own, index))
    };
    let functions = if is_enum(own) {
        let arms = joined(own.variants.iter().enumerate(), |(index, variant)| {
            let is_last = index + 1 == own.variants.len();
            let pattern = if is_last { "_".into() } else { variant.tags[0].to_string() };
            format!("{pattern} => {}\n", body(index))
        });
        format!(
            "fn draw(d: &mut Draw) -> Self {{ let tag = d.pick(&{:?}); Self::variant(d, tag) }}\n\
             fn variant(d: &mut Draw, tag: usize) -> Self {{ match tag {{ {arms} }} }}",
            own.tags()
        )
    } else {
        let param = match &own.param {
            Param::None => String::new(),
            Param::Number => ", w: u8".into(),
            Param::Header(header) => format!(", h: &{}", header.name),
        };
        format!("fn draw(d: &mut Draw{param}) -> Self {}", body(0))
    };
    format!("impl {} {{ {functions} }}\n", own.name)
}

/// Each number that writing fills in can be had through a method of its name.
fn getters(own: &Declaration) -> String {
    let filled =
        own.variants[0].fields.iter().filter(|f| f.role.is_filled_number() && !is_enum(own));
    let methods = joined(filled, |Field { name, shape, .. }| {
        format!("fn {name}(&self) -> {} {{ self.{name} }} ", shape.ty)
    });
    let (params, suffix) = if own.is_generic { ("<T>", "Of<T>") } else { ("", "") };
    format!("impl{params} {}{suffix} {{ {methods}}}\n", own.name)
}

fn visit(own: &Declaration) -> String {
    let arms = joined(own.variants.iter().enumerate(), |(index, variant)| {
        let fields = joined(&variant.fields, |Field { name, role, .. }| match role {
            Role::Stored => format!("{name}.visit(v); "),
            Role::Filled => format!("v.filled({name}); "),
            Role::Bit => format!("v.bit({name}); "),
            Role::Table => format!("v.table({name}); "),
            Role::Unchecked => String::new(),
            Role::View(owner) => format!("v.view({name}, *{owner}); "),
            Role::Flag => format!("v.flag({name}); "),
            Role::Versioned(stored) => format!("if {stored} {{ {name}.visit(v); }} "),
        });
        format!("{} => {{ v.stored(&[{index}]); {fields}}}\n", spelled(own, index))
    });
    format!(
        "impl Model for {} {{ fn visit(&mut self, v: &mut Visitor<'_>) {{ match self {{\n{arms}}} }} }}\n",
        own.name
    )
}
