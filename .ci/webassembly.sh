#!/bin/sh
# Builds the C and Rust examples and test guests again, and runs the tests on those modules.
# Compilers differ, so the bytes are not compared. With --renew, they replace the kept ones.
set -eu
cd "$(dirname "$0")/.."
. .ci/cross.sh

if ! command -v clang >/dev/null || ! command -v wasm-ld >/dev/null; then
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root apt-get install -y -qq clang lld
fi

work=${CARGO_TARGET_DIR:-$PWD/target}/webassembly
modules=$work/modules
examples=examples/webassembly
guests=tests/wasm/guests
mkdir -p "$modules"

# compile FILE SUFFIX OPTION...
compile() (
    name=$(basename "$1" .c) suffix=$2
    cd "$(dirname "$1")"
    shift 2
    clang --target=wasm32 "$@" -mbulk-memory -nostdlib -Wall -Wextra -Werror \
        "-Wl,--no-entry,--export=$name" -o "$modules/$name$suffix.wasm" "$name.c"
)

for file in "$examples"/*.c "$guests"/*.c; do
    case $file in
        */kalman.c | */lookup.c) compile "$file" "" -O2 -g -fdebug-compilation-dir=. ;;
        *) compile "$file" "" -O2 ;;
    esac
    compile "$file" -O0 -O0
done

# build FOLDER OPTION...: the modules name no folder of this machine.
build() (
    cd "$1"
    shift
    cargo fmt --all --check
    cargo fetch --locked
    RUSTFLAGS="--remap-path-prefix=$PWD=."
    for sources in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
        RUSTFLAGS="$RUSTFLAGS --remap-path-prefix=$sources=crates"
    done
    export RUSTFLAGS CARGO_TARGET_DIR="$work"
    cross wasm32-unknown-unknown build --locked "$@"
)

build "$examples/sha256" --release
build "$guests/rust" --release
build "$guests/rust" -p vectors
for name in sha256 vectors x25519 ed25519; do
    cp "$work/wasm32-unknown-unknown/release/$name.wasm" "$modules"
done
cp "$work/wasm32-unknown-unknown/debug/vectors.wasm" "$modules/vectors-O0.wasm"

VRAM_WASM_MODULES=$modules cargo test --locked --test wasm

if [ "${1:-}" = --renew ]; then
    for kept in "$examples"/*.wasm "$guests"/*.wasm; do
        install -m 644 "$modules/$(basename "$kept")" "$kept"
    done
fi
