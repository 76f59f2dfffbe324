#!/bin/sh
# Starts SeaweedFS as a real S3 server on loopback, and runs the tests that need one: those of
# tests/protocol/service/bucket.rs and tests/protocol/builders.rs, which start the replicas and nginx themselves.
#
#   .ci/cluster.sh                 the tests
#   .ci/cluster.sh COMMAND...      that command, with the server's URL in $VRAM_TEST_S3. The bucket is `objects`,
#                                  the access key `test`, and its secret `test-secret`.
#
# `weed` and `nginx` come from PATH. Failing that, micromamba fetches the first from conda-forge, and Debian's package
# of the second is unpacked. It is not installed, since that would start it on every address of the machine.
set -eu
cd "$(dirname "$0")/.."
# shellcheck source=.ci/cross.sh
. .ci/cross.sh

seaweedfs_version=4.18
seaweedfs_root=$cross_cache/seaweedfs-$seaweedfs_version
PATH=$PATH:/usr/sbin:$seaweedfs_root/bin:$cross_root/usr/sbin:$cross_root/usr/bin

fail() {
    echo "error: $*" >&2
    exit 1
}

if ! command -v weed >/dev/null; then
    command -v micromamba >/dev/null ||
        fail "SeaweedFS is missing: put its weed on PATH, or micromamba, which fetches it from conda-forge"
    micromamba create --yes --quiet --prefix "$seaweedfs_root" --override-channels --channel conda-forge \
        "seaweedfs=$seaweedfs_version"
fi
command -v nginx >/dev/null || cross_unpack nginx
command -v curl >/dev/null || fail "curl is missing: install it"

# Prints a port above $1 that no socket has. These are below the ones that the system hands out.
free_port() {
    port=$(($1 + 1))
    while grep -qs ":$(printf %04X "$port") " /proc/net/tcp /proc/net/tcp6; do port=$((port + 1)); done
    echo "$port"
}

port=$((20000 + $$ % 1000 * 10))
ports='' sockets=''
for part in master volume filer s3; do
    grpc_port=$(free_port "$port")
    port=$(free_port "$grpc_port")
    ports="$ports -$part.port=$port -$part.port.grpc=$grpc_port"
    sockets="$sockets /tmp/seaweedfs-$part-grpc-$grpc_port.sock"
done
export VRAM_TEST_S3="http://127.0.0.1:$port"

scratch=$(mktemp -d)
cat >"$scratch/s3.json" <<'JSON'
{"identities": [{
    "name": "test",
    "credentials": [{"accessKey": "test", "secretKey": "test-secret"}],
    "actions": ["Admin", "Read", "Write", "List"]
}]}
JSON
# shellcheck disable=SC2086 # $ports is several options.
env -i HOME="$scratch" TMPDIR="$scratch" "$(command -v weed)" server -dir="$scratch" \
    -ip=127.0.0.1 -ip.bind=127.0.0.1 $ports -s3.port.iceberg=0 -master.telemetry=false \
    -filer.localSocket="$scratch/filer.sock" -s3.localSocket="$scratch/s3.sock" \
    -master.peers=none -master.volumeSizeLimitMB=256 -volume.max=32 -volume.minFreeSpace=1MiB \
    -s3 -s3.config="$scratch/s3.json" >"$scratch/log" 2>&1 &
server=$!
trap '{ kill -s KILL "$server" && wait "$server"; } 2>/dev/null || true; rm -rf "$scratch" $sockets' EXIT
trap 'exit 1' HUP INT TERM

put() {
    curl --disable --silent --fail --noproxy '*' --max-time 10 --output /dev/null --request PUT --data-binary "$2" \
        --aws-sigv4 aws:amz:us-east-1:s3 --user test:test-secret \
        --header 'x-amz-content-sha256: UNSIGNED-PAYLOAD' "$VRAM_TEST_S3/$1"
}

# The port opens before there is a volume to write to.
deadline=$(($(date +%s) + 120))
until put objects ''; put objects/ready yes; do
    if ! kill -0 "$server" 2>/dev/null || [ "$(date +%s)" -gt "$deadline" ]; then
        tail -n 30 "$scratch/log" >&2
        fail "SeaweedFS did not start"
    fi
    sleep 0.5
done

[ $# -gt 0 ] || set -- cargo test --test protocol -- --ignored service::bucket builders
"$@"
