#!/bin/sh
# The C library and the firmware. It runs after `cargo test`, whose commands it uses.
set -eu
cd "$(dirname "$0")/.."
. .ci/cross.sh
export VRAM_BIN="${VRAM_BIN:-${CARGO_TARGET_DIR:-$PWD/target}/debug}"

set -x
cargo clippy --locked -p vram-c --profile device-small -- -D warnings
cargo test --locked -p vram-c --config profile.dev.opt-level=0
crates/c/test
for processor in thumbv7em-none-eabi thumbv6m-none-eabi; do
    cross "$processor" build --locked -p vram-c --profile device-small
    if cross_add_target "$processor"; then
        cross "$processor" clippy --locked -p vram-firmware --features images,keyring --examples \
            --profile device-small -- -D warnings
    fi
done
crates/firmware/run --check
