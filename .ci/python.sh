#!/bin/sh
# Formats, lints and type-checks the Python in examples/, and the firmware's host.
set -eu
cd "$(dirname "$0")/.."

tools=target/python
if ! python3 -c "import ensurepip" 2>/dev/null; then
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root apt-get install -y -qq python3-venv
fi
[ -x "$tools/bin/pip" ] || python3 -m venv "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check ruff==0.17.8 mypy==2.5.0 numpy==2.4.6

ruff() {
    "$tools/bin/ruff" "$@" --no-cache --line-length 100 --config 'src=["crates/firmware/host"]' \
        examples crates/firmware/host
}
ruff format --check
ruff check --extend-select ANN,B,E,I,NPY,UP,W
"$tools/bin/mypy" --strict --cache-dir "$tools/mypy" examples crates/firmware/host
