//! Sets `cfg(corpus)` when `BINFORM_CORPUS` names the folder of real files, so that the tests which
//! need it are ignored, and say so, where it is missing.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    println!("cargo::rerun-if-env-changed=BINFORM_CORPUS");
    if std::env::var_os("BINFORM_CORPUS").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
}
