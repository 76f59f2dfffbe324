#!/bin/sh
# Lints the playground, and drives it in Chromium. It uses the commands that `cargo test` has built.
set -eu
cd "$(dirname "$0")/.."

# In the background, beside the build.
if ! command -v "${CHROMIUM:-chromium}" >/dev/null; then
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core
fi &
installing=$!

cargo fmt --check -p vram-playground
# Together with `vram` and its flags, so that nothing else is checked a second time.
cargo clippy --locked -p vram -p vram-playground --all-targets --all-features -- -D warnings
crates/playground/build dev
wait "$installing"
VRAM_COMMANDS=$PWD/target/debug crates/playground/test
