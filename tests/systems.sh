# Proves that the project builds and runs on other systems than this one. ./dev sources this file.

# Copies the files that git tracks or would track, as they are now.
copy_sources() {
    mkdir -p "$1"
    git -C "$root" ls-files -z --cached --others --exclude-standard |
        tar -C "$root" --null --files-from - --ignore-failed-read -cf - | tar -C "$1" -xf -
}

# Prints the address from which this system gets Debian, or nothing on another system.
debian_mirror() {
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1
}

# try_bare_debian SUITE runs the README's two commands in a new minimal system. The tests pin each
# code's fingerprint and bits, so passing them shows that those are the same there.
try_bare_debian() {
    local folder=$build/debian/$1 mirror
    mirror=$(debian_mirror)
    echo "dev: making a bare Debian $1 in $folder" >&2
    rm -rf --one-file-system "$folder"
    mkdir -p "$folder"
    quietly debootstrap --variant=minbase "$1" "$folder" ${mirror:+"$mirror"}
    cp /etc/hosts /etc/resolv.conf "$folder/etc"
    copy_sources "$folder/gr-jscc"
    # The mounts are in a namespace of their own, and so end with the command. The new root is
    # mounted on itself, since a test that makes a namespace needs its root to be a mount point.
    unshare --mount --fork bash -euc '
        mount --bind "$0" "$0"
        mount --rbind /dev "$0/dev" && mount --rbind /sys "$0/sys" && mount --rbind /proc "$0/proc"
        exec env -i HOME=/root PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 chroot "$0" bash -euc "
            cd /gr-jscc && ./dev demo && ./dev test"' "$folder"
    echo "dev: ./dev demo and ./dev test pass on a bare Debian $1"
}

conda_test_packages=(cppunit hypothesis pytest pytest-xdist)

# Builds as docs/install.md says, and runs the demo's, the link's and the examples' tests.
try_conda() {
    local folder=$build/conda tool
    tool=$(command -v micromamba || command -v mamba || command -v conda) || {
        echo "dev: this needs micromamba, mamba or conda" >&2
        exit 1
    }
    local environment=$folder/environment
    mkdir -p "$folder"
    rm -rf "$folder/build" "$folder/tests"
    if [[ ! -e $folder/complete || $root/environment.yml -nt $folder/complete ]]; then
        echo "dev: making a conda environment in $environment" >&2
        rm -rf "$environment"
        quietly "$tool" env create --yes --prefix "$environment" --file "$root/environment.yml"
        quietly "$tool" install --yes --prefix "$environment" --override-channels \
            --channel conda-forge "${conda_test_packages[@]}"
        touch "$folder/complete"
    fi
    cat >"$folder/steps.sh" <<'STEPS'
set -eu
cmake -S "$1" -B "$2/build" -DCMAKE_INSTALL_PREFIX="$CONDA_PREFIX"
cmake --build "$2/build" --parallel "$(nproc)"
cmake --install "$2/build"
cmake -S "$1" -B "$2/tests" -DCMAKE_INSTALL_PREFIX="$CONDA_PREFIX" -DJSCC_TESTS=ON
cmake --build "$2/tests" --parallel "$(nproc)" --target uhd_stand_in soapy_stand_in
STEPS
    echo "dev: building in it" >&2
    quietly "$tool" run --prefix "$environment" bash "$folder/steps.sh" "$root" "$folder"
    cd "$root"
    JSCC_STAND_INS=$folder/tests/tests/radios "$tool" run --prefix "$environment" python -m pytest \
        --numprocesses 2 tests/apps/test_{demo,link,radios}.py tests/install/test_examples.py
    echo "dev: the demo, the link and the examples run in conda-forge's GNU Radio"
}
