#!/usr/bin/env bash
# Checks that today's library writes the bytes of an earlier revision, by default the release,
# for each generated value that the earlier one wrote soundly. Takes the variables in README.md.
set -euo pipefail
cd "$(dirname "$0")/../.."

export BINFORM_RELEASED=1
revision=$(git rev-parse --short "${1:-eb73f4f}")
old=target/compare/$revision
if [[ ! -d $old/binform ]]; then
    mkdir -p "$old"
    git archive "$revision" | tar -x -C "$old" Cargo.toml README.md binform binform-derive
    sed -i.bak 's|^members = .*|members = ["binform", "binform-derive", "tests/generated"]|' \
        "$old/Cargo.toml"
fi
rm -rf "$old/tests"
mkdir "$old/tests"
cp -pR tests/generated "$old/tests/"
# The same compressor, since its output may change between versions.
cp Cargo.lock "$old/"

fingerprints() { cargo run --quiet -p binform-generated "$@" -- fingerprints; }
fingerprints --manifest-path "$old/Cargo.toml" --target-dir "$old/target" >"$old/before.txt"
fingerprints >"$old/after.txt"

paste "$old/before.txt" "$old/after.txt" | awk -F '\t' '
    { split($1, before, " "); split($2, after, " ") }
    before[3] != "sound" { gained += after[3] == "sound"; next }
    $1 == $2 { same++; next }
    { changed++ }
    !shown[before[1], after[3]]++ { print $1 " is now " after[3] " " after[4] }
    END {
        printf "%d values: %d the same, %d changed, %d newly sound\n", NR, same, changed, gained
        exit changed > 0 || same == 0
    }'
