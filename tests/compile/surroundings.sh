#!/bin/sh
# Lints the crate in surroundings/ in each edition, as a package outside the workspace. Then runs
# rivals.rs and macro_use.rs, whose dependencies the workspace does without.
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
package=$(mktemp -d)
trap 'rm -rf "$package"' EXIT
cp "$root/Cargo.lock" "$package"

for edition in 2018 2021 2024; do
    echo "edition $edition"
    cat >"$package/Cargo.toml" <<EOF
[package]
name = "surroundings"
version = "0.0.0"
edition = "$edition"

[lib]
path = "$root/tests/compile/surroundings/lib.rs"

[dependencies]
renamed = { package = "binform", path = "$root/binform", features = ["zlib"] }
serde = { version = "1", features = ["derive"] }
thiserror = "2"

[workspace]
resolver = "2"
EOF
    cargo clippy --quiet --manifest-path "$package/Cargo.toml" \
        --target-dir "$root/target/surroundings"
done

echo "beside binrw, deku and other macros"
mkdir "$package/lookalikes"
cat >"$package/lookalikes/Cargo.toml" <<EOF
[package]
name = "lookalikes"
version = "0.0.0"
edition = "2024"

[lib]
proc-macro = true
path = "$root/tests/compile/surroundings/lookalikes.rs"
EOF
cat >"$package/Cargo.toml" <<EOF
[package]
name = "rivals"
version = "0.0.0"
edition = "2024"

[[bin]]
name = "rivals"
path = "$root/tests/compile/surroundings/rivals.rs"

[[bin]]
name = "macro_use"
path = "$root/tests/compile/surroundings/macro_use.rs"

[dependencies]
binform = { path = "$root/binform" }
binrw = "0.15"
deku = { version = "0.20", default-features = false, features = ["std"] }
lookalikes = { path = "lookalikes" }

[workspace]
EOF
for program in rivals macro_use; do
    cargo run --quiet --bin "$program" --manifest-path "$package/Cargo.toml" \
        --target-dir "$root/target/surroundings"
done
