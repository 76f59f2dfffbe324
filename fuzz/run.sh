#!/bin/sh
# Fuzzes each target in turn, from the project's own files as seeds: fuzz/run.sh SECONDS [TARGET...]
set -eu
cd "$(dirname "$0")/.."
seconds=${1:?give the seconds for each target}
shift
for target in ${*:-$(cargo fuzz list --fuzz-dir fuzz/.package)}; do
    case $target in
        source) seeds="asm-tests tests/fixtures examples" bytes=2048 ;;
        circuit) seeds="fuzz/seeds/circuit" bytes=512 ;;
        model) seeds="tests/models/samples tests/models/unusual" bytes=4096 ;;
        values) seeds="fuzz/seeds/values" bytes=384 ;;
        module) seeds="tests/wasm/guests" bytes=4096 ;;
        key | request | response) seeds="tests/fixtures/v1 tests/fixtures/v2" bytes=512 ;;
        *) seeds="" bytes=256 ;;
    esac
    mkdir -p "fuzz/corpus/$target" "fuzz/artifacts/$target"
    cargo fuzz run --fuzz-dir fuzz/.package --dev --sanitizer "${SANITIZER:-none}" --codegen-units 16 \
        "$target" "fuzz/corpus/$target" $seeds -- -artifact_prefix="fuzz/artifacts/$target/" \
        -max_total_time="$seconds" -max_len="$bytes" -timeout=20 -rss_limit_mb=1024
done
