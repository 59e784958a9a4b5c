//! Leaves out the C runtime's start-up code, which would count in every library's size.

fn main() {
    println!("cargo::rustc-link-arg-cdylib=-nostartfiles");
}
