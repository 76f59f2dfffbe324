#!/bin/sh
# Writes a supply, a device's secret and two sealed keys into the current folder, with the commands on PATH.
# They are never made again once their format version is released. Their secrets are good for nothing but tests.
#
# marks.key and marks-*.flash are from version 0.2.0. Each of the latter is a region of 256 bytes, with slots of 40 or 64,
# as FlashStore left it after `install` and after each of seven requests, for the inputs 0 to 6.
set -eu
source=$(dirname "$0")/../fixtures/divide.s
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

vramctl secret -o device.secret
vramasm "$source" --request-bits 2 --supply "$scratch/first.supply" --key "$scratch/first.key" -o "$scratch"
vramasm "$source" --request-bits 2 --supply divide.supply --key "$scratch/second.key" -o "$scratch/divide.vram"
cp "$scratch/second.key" divide.key
vramctl seal "$scratch/first.key" --secret device.secret --generation 1 -o first.sealed
vramctl seal "$scratch/second.key" --secret device.secret --generation 2 -o second.sealed

# The second key's first answer.
vramctl encode divide.key --set a=-45 --set b=4 -o "$scratch/divide.req"
vramrun "$scratch/divide-0.vram" --input "$scratch/divide.req" -o divide.res
