#!/bin/sh
# Formats, lints and type-checks the Python in examples/ and .ci/, and the firmware's host.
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
    "$tools/bin/ruff" "$@" --no-cache --line-length 100 \
        --config 'src=["crates/firmware/host", ".ci/models"]' examples crates/firmware/host .ci/models
}
ruff format --check
ruff check --extend-select ANN,B,E,I,NPY,UP,W
# One folder at a time, since their files share names.
for folder in examples/*/ crates/firmware/host .ci/models; do
    set -- "$folder"/*.py
    [ ! -e "$1" ] || "$tools/bin/mypy" --config-file .ci/mypy.ini --cache-dir "$tools/mypy" "$@"
done
