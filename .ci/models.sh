#!/bin/sh
# Compares random small models of each operator with TFLite Micro. `--help` gives the options.
# It runs after `cargo test`, whose commands it uses, and after .ci/python.sh, whose Python it uses.
set -eu
cd "$(dirname "$0")/.."
export VRAM_BIN="${VRAM_BIN:-${CARGO_TARGET_DIR:-$PWD/target}/debug}"

tools=target/python
[ -x "$tools/bin/pip" ] || python3 -m venv "$tools"
packages="tflite-micro==0.dev20261023182759 flatbuffers==26.12.11 numpy==2.4.6"
case " $* " in *" --keras "*) packages="$packages tensorflow-cpu==2.21.0" ;; esac
"$tools/bin/pip" install --quiet --disable-pip-version-check $packages
exec "$tools/bin/python" -B .ci/models/main.py "$@"
