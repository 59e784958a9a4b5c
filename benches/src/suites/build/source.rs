//! The generated types as a program in one library's spelling.

use super::schema::{Attribute, Field, Shape, Type};

pub struct Dialect {
    /// The line under `[dependencies]`.
    pub dependency: &'static str,
    /// Brings in `BinRead`, `BinWrite`, and `Text` for a NUL-terminated string.
    pub imports: &'static str,
    /// A macro body that reads a `$type` from `$bytes` and gives the bytes that it writes.
    pub rewrite: &'static str,
    pub attribute: fn(&Attribute) -> String,
}

impl Dialect {
    /// A program that reads and writes every type, and fails unless the bytes come back. It calls
    /// `revision()`, which the project appends.
    pub fn program(&self, types: &[Type]) -> String {
        let Self { imports, rewrite, .. } = self;
        let declarations: String = types.iter().map(|ty| self.declaration(ty)).collect();
        let checks: String = types.iter().map(check).collect();
        let calls: String =
            types.iter().map(|ty| format!("    check_{}();\n", ty.name.to_lowercase())).collect();
        format!(
            "{imports}\n\
             macro_rules! rewrite {{ ($type:ty, $bytes:expr) => {{{{ {rewrite} }}}} }}\n\
             {declarations}{checks}\
             fn main() {{\n{calls}    println!(\"{{}}\", revision());\n}}\n"
        )
    }

    fn declaration(&self, ty: &Type) -> String {
        let attributes: String = ty.attributes.iter().map(self.attribute).collect();
        let (keyword, body) = match &ty.shape {
            Shape::Struct(fields) => ("struct", self.fields(fields)),
            Shape::Enum(variants) => {
                let variant = |(tag, fields): (u8, &Vec<_>)| self.variant(tag, fields);
                ("enum", (0..).zip(variants).map(variant).collect())
            }
        };
        let name = &ty.name;
        format!("#[derive(BinRead, BinWrite)]\n{attributes}\n{keyword} {name} {{\n{body}}}\n")
    }

    fn variant(&self, tag: u8, fields: &[Field]) -> String {
        let attribute = (self.attribute)(&Attribute::Tag(tag));
        match fields {
            [] => format!("{attribute} Variant{tag},\n"),
            _ => format!("{attribute} Variant{tag} {{\n{}}},\n", self.fields(fields)),
        }
    }

    fn fields(&self, fields: &[Field]) -> String {
        let line = |field: &Field| {
            let attribute: String = field.attribute.iter().map(self.attribute).collect();
            format!("{attribute} {}: {},\n", field.name, field.ty)
        };
        fields.iter().map(line).collect()
    }
}

fn check(Type { name, sample, .. }: &Type) -> String {
    format!(
        "fn check_{}() {{\n    \
             let bytes: &[u8] = std::hint::black_box(b\"{}\");\n    \
             assert_eq!(rewrite!({name}, bytes), bytes);\n\
         }}\n",
        name.to_lowercase(),
        sample.escape_ascii(),
    )
}
