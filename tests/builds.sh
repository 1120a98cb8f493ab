# The other builds of the core, which ./dev tests against the usual one. It sources this file.

arm_packages=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)
# For arm64. They are only unpacked, since some cannot be installed beside the host's own.
arm_libraries=('^libvolk2?-dev$' libgsl-dev libjansson-dev libm4ri-dev libfftw3-dev zlib1g-dev
    libbrotli-dev liblzma-dev libjbig-dev libisal-dev)
sanitizer_packages=(clang libclang-rt-dev libomp-dev llvm)

# build_core FOLDER TARGETS [CMake options]
build_core() {
    mkdir -p "$build"
    quietly cmake -S "$root" -B "$build/$1" -G Ninja -DJSCC_GNURADIO=OFF -DJSCC_MPI=OFF \
        -DJSCC_WERROR=ON "${@:3}"
    quietly cmake --build "$build/$1" --parallel "$(nproc)" --target $2
}

# build_with_clang FOLDER TARGETS TYPE FLAGS [CMake options]
# A sanitizer's checks keep loops from vectorising.
build_with_clang() {
    local flags="$4 -gline-tables-only -Wno-pass-failed"
    CC=clang CXX=clang++ build_core "$1" "$2" -DJSCC_TESTS=ON -DJSCC_FUZZ=ON \
        -DCMAKE_BUILD_TYPE="$3" -DCMAKE_C_FLAGS="$flags" -DCMAKE_CXX_FLAGS="$flags" \
        -DCMAKE_C_FLAGS_DEBUG=-O1 -DCMAKE_CXX_FLAGS_DEBUG=-O1 "${@:5}"
}

memory_flags="-fsanitize=address,undefined -fno-sanitize-recover=all"

# Leaves the builds' folders in JSCC_ASAN and JSCC_TSAN.
build_with_sanitizers() {
    need "${sanitizer_packages[@]}"
    local programs="jscc_command core_tests block_tests"
    build_with_clang asan "$programs fuzzers" Debug "$memory_flags" -DJSCC_GNURADIO=ON
    build_with_clang tsan "$programs" Release -fsanitize=thread -DJSCC_GNURADIO=ON
    export JSCC_ASAN=$build/asan JSCC_TSAN=$build/tsan
}

build_for_fuzzing() {
    need "${sanitizer_packages[@]}"
    local coverage="-fsanitize=fuzzer-no-link -fsanitize-coverage-ignorelist=$root/tests/fuzz/uncounted.txt"
    build_with_clang fuzz fuzzers Debug "$memory_flags $coverage"
}

# Fetches with lists of its own, and so leaves the system's APT as it is.
unpack_arm_libraries() {
    [[ -e $JSCC_ARM_ROOT/complete ]] && return
    echo "dev: fetching the core's libraries for arm64" >&2
    local work=$build/arm-apt package
    rm -rf "$work" "$JSCC_ARM_ROOT"
    mkdir -p "$work"/{lists/partial,cache} "$JSCC_ARM_ROOT"
    local options=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache" -o Dir::State::status=/dev/null)
    quietly apt-get "${options[@]}" update
    # These are the libraries that they depend on, without the cross compiler's own.
    local names
    names=$(apt-cache "${options[@]}" depends --recurse --important "${arm_libraries[@]}" |
        grep -E '^(lib|zlib)' | grep -vE '^lib(c6|c-|gcc|crypt|nsl|tirpc|python)|-bin$')
    (cd "$work" && quietly apt-get "${options[@]}" download $names)
    for package in "$work"/*.deb; do
        dpkg-deb -x "$package" "$JSCC_ARM_ROOT"
    done
    find "$JSCC_ARM_ROOT" -lname '/*' | while read -r link; do
        ln -sfr "$JSCC_ARM_ROOT$(readlink "$link")" "$link"
    done
    touch "$JSCC_ARM_ROOT/complete"
}

# Leaves in JSCC_ARM the command that runs that build of jscc.
build_for_arm() {
    need "${arm_packages[@]}"
    export JSCC_ARM_ROOT=${XDG_CACHE_HOME:-$HOME/.cache}/gr-jscc/arm64-3
    unpack_arm_libraries
    build_core arm jscc_command --toolchain "$root/cmake/Arm64.cmake"
    local paths=$JSCC_ARM_ROOT/usr/lib/aarch64-linux-gnu:$JSCC_ARM_ROOT/lib/aarch64-linux-gnu
    JSCC_ARM="qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$paths"
    export JSCC_ARM+=" $build/arm/apps/jscc/jscc"
}

build_others() {
    echo "dev: building with the sanitizers, and for ARM" >&2
    build_with_sanitizers
    if [[ $(uname -m) == x86_64 ]] && command -v dpkg-query >/dev/null; then
        build_for_arm
    fi
}
