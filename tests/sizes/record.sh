#!/bin/sh
# Prints released.txt. Usage: record.sh VRAMASM, where that was built from commit 1de5c3e.
set -eu
vramasm=$(realpath "$1")
cd "$(dirname "$0")/../.."

echo "# The bytes of each object, request and response at commit 1de5c3e, from record.sh."
{
    find tests/fixtures/v1/examples -name '*.s' | LC_ALL=C sort
    git ls-tree -r --name-only 1de5c3e asm-tests | grep '\.s$'
} | while read -r source; do
    # Some sources are there to be refused.
    analysis=$("$vramasm" "$source" --emit json 2>/dev/null) || continue
    for field in bytes request_bytes response_bytes; do
        printf '%9s ' "$(echo "$analysis" | sed -n "s/^  \"$field\": \(.*\),/\1/p")"
    done
    echo " $source"
done
