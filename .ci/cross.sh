# shellcheck shell=sh
# Builds and runs for other processors. Source it, and call:
#
#   cross TARGET COMMAND [ARGUMENT...]    `cargo COMMAND --target TARGET`, for wasm32-unknown-unknown,
#                                         thumbv7em-none-eabi, thumbv6m-none-eabi or aarch64-unknown-linux-gnu.
#                                         For the last, `test` and `run` go through QEMU.
#   qemu_system_arm ARGUMENT...           QEMU's Cortex-M boards.
#
# A target comes from `rustup target add`, and a program from PATH. Failing that, Debian's packages are unpacked
# under $VRAM_CROSS_CACHE. They are not installed: that needs root, and may remove packages that conflict.
# VRAM_CROSS_TOOLCHAIN=debian skips rustup. Debian's compiler comes without clippy.

cross_cache=${VRAM_CROSS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/vram-cross}
cross_root=$cross_cache/root

# The functions with round brackets run in subshells, so the caller's variables stay as they were.
cross() (
    target=$1 command=$2
    shift 2
    if [ "$target" = aarch64-unknown-linux-gnu ] && [ "$(uname -sm)" != "Linux aarch64" ]; then
        cross_use_aarch64_tools || exit
    fi
    if ! cross_add_target "$target"; then
        cross_use_debian_rust "$target" || exit
    fi
    exec cargo "$command" --target "$target" "$@"
)

qemu_system_arm() (
    qemu=$(cross_program qemu-system-arm qemu-system-arm) || exit
    exec "$qemu" "$@"
)

cross_add_target() {
    [ "${VRAM_CROSS_TOOLCHAIN:-}" != debian ] &&
        { [ -d "$(rustc --print target-libdir --target "$1")" ] || rustup target add "$1" >&2; }
}

# Debian ships the standard library's source, from which cargo builds it for any target.
cross_use_debian_rust() {
    lld=$(rustc --print target-libdir)/../bin/rust-lld
    cross_unpack rustc-web && cross_unpack rust-web-src || return
    RUSTC=$(cross_wrap rustc) && RUSTDOC=$(cross_wrap rustdoc) || return
    export RUSTC RUSTDOC RUSTC_BOOTSTRAP=1
    linker=CARGO_TARGET_$(echo "$1" | tr a-z- A-Z_)_LINKER
    case $1 in
        thumb*) export CARGO_UNSTABLE_BUILD_STD=core "$linker=$lld" ;;
        wasm32*) export CARGO_UNSTABLE_BUILD_STD=std,panic_abort "$linker=$lld" ;;
        *) export CARGO_UNSTABLE_BUILD_STD=std ;;
    esac
}

cross_use_aarch64_tools() {
    libraries=/usr/aarch64-linux-gnu
    if [ -e "$libraries/lib/libc.so" ] && command -v aarch64-linux-gnu-gcc >/dev/null; then
        cc=aarch64-linux-gnu-gcc ar=aarch64-linux-gnu-ar
    else
        libraries=$cross_root$libraries
        cross_unpack gcc-aarch64-linux-gnu && cross_unpack libc6-dev-arm64-cross || return
        cc=$(cross_wrap aarch64-linux-gnu-gcc "--sysroot=$cross_root") && ar=$(cross_wrap aarch64-linux-gnu-ar) || return
    fi
    qemu=$(cross_program qemu-aarch64 qemu-user) || return
    export CC_aarch64_unknown_linux_gnu="$cc" AR_aarch64_unknown_linux_gnu="$ar" QEMU_LD_PREFIX="$libraries"
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER="$cc" CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="$qemu"
}

# Prints the path of the program $1, which the package $2 has.
cross_program() {
    command -v "$1" || { cross_unpack "$2" && cross_wrap "$1"; }
}

# Prints the path of a script that runs the unpacked program $1 with the unpacked libraries, and the option $2 if any.
cross_wrap() (
    script=$cross_cache/bin/$1
    triplet=$(uname -m)-linux-gnu
    mkdir -p "$cross_cache/bin" && draft=$(mktemp "$script.XXXXXX") || exit
    cat >"$draft" <<SCRIPT
#!/bin/sh
export LD_LIBRARY_PATH="$cross_root/usr/lib/$triplet:$cross_root/lib/$triplet:$cross_root/usr/lib\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}"
exec "$cross_root/usr/bin/$1" ${2:+"'$2'"} "\$@"
SCRIPT
    chmod +x "$draft" && mv "$draft" "$script" && echo "$script"
)

# Unpacks the package $1, with those of its dependencies that this machine lacks. Several scripts may call it at once.
cross_unpack() (
    [ ! -e "$cross_cache/unpacked/$1" ] || exit 0
    if ! command -v apt-get >/dev/null; then
        echo "error: $1 is missing, and there is no apt-get to fetch it: install it, or rustup for Rust's targets" >&2
        exit 1
    fi
    mkdir -p "$cross_cache/lists/partial" "$cross_cache/unpacked" "$cross_root" || exit
    exec 9>"$cross_cache/lock" >&2
    flock 9 || exit
    [ ! -e "$cross_cache/unpacked/$1" ] || exit 0

    echo "Unpacking $1 in $cross_root"
    downloads=$(mktemp -d) && cd "$downloads" || exit
    trap 'rm -rf "$downloads"' EXIT
    cross_apt update && changes=$(cross_apt install --simulate --no-install-recommends "$1") || exit
    # A new package reads "Inst NAME (VERSION ...". An upgrade has the old version in square brackets there.
    for package in $({ echo "$1" && echo "$changes" | awk '$1 == "Inst" && $3 ~ /^\(/ { print $2 }'; } | sort -u); do
        cross_apt download "$package" && dpkg --extract "$package"_*.deb "$cross_root" || exit
    done
    touch "$cross_cache/unpacked/$1"
)

cross_apt() {
    apt-get -qq -o Dir::State::Lists="$cross_cache/lists" -o Dir::Cache="$cross_cache" \
        -o APT::Sandbox::User="$(id -un)" "$@"
}
