"""What other programs and the shell find in a prefix, even after it has been moved."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from gnuradio import jscc

PREFIX = Path(shutil.which("jscc")).parents[1]
EXAMPLE = PREFIX / "share/gr-jscc/examples/round_trip.c"
SUCCESS = b"the checks hold, and the frame is right"

BLOCK_USER = """#include <gnuradio/jscc/encoder.h>
int main() { return gr::jscc::encoder::make("dp01:640")->relative_rate() == 0.5 ? 0 : 1; }
"""

PROJECT = f"""cmake_minimum_required(VERSION 3.19)
project(user C CXX)
set(CMAKE_CXX_STANDARD 17)
find_package(gnuradio-jscc 0.1 REQUIRED)
add_executable(core {EXAMPLE})
target_link_libraries(core jscc::jscc)
add_executable(blocks blocks.cc)
target_link_libraries(blocks gnuradio::gnuradio-jscc)
"""


@pytest.fixture(scope="module")
def moved(tmp_path_factory):
    return shutil.copytree(PREFIX, tmp_path_factory.mktemp("moved") / "prefix", symlinks=True)


def test_pkg_config_links_the_c_example(run, moved):
    found = {"PKG_CONFIG_PATH": str(next(moved.glob("lib*/**/pkgconfig")))}
    flags = run("pkg-config", "--cflags", "--libs", "jscc", **found).stdout.decode().split()
    run("cc", EXAMPLE, *flags)
    assert SUCCESS in run("./a.out", LD_LIBRARY_PATH=found["PKG_CONFIG_PATH"] + "/..").stdout
    assert b"libjscc.so.0.3" in run("readelf", "-d", "a.out").stdout
    assert b"-ljscc -lgnuradio" in run("pkg-config", "--libs", "gnuradio-jscc", **found).stdout


@pytest.mark.slow
def test_cmake_links_the_core_and_the_blocks(run, tmp_path, moved):
    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    (tmp_path / "blocks.cc").write_text(BLOCK_USER)
    run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={moved}")
    run("cmake", "--build", "build")
    assert SUCCESS in run("build/core").stdout
    run("build/blocks")


def test_the_apps_need_no_settings(tmp_path, moved):
    pipeline = f"echo moved | {moved}/bin/jscc-tx - --to - | {moved}/bin/jscc-rx --from -"
    bare = {"PATH": os.defpath, "HOME": str(tmp_path)}
    assert subprocess.check_output(pipeline, shell=True, env=bare) == b"moved\n"


@pytest.mark.parametrize("words", ["jscc", "jscc simulate", "jscc search refine", "jscc-tx"])
def test_a_manual_page_has_every_option(run, words):
    page = (PREFIX / f"share/man/man1/{words.replace(' ', '-')}.1").read_text().replace("\\-", "-")
    assert ".SH SYNOPSIS" in page and f".SH NAME\n{words.replace(' ', '-')} - " in page
    for option in re.findall(r"--[a-z-]+", run(*words.split(), "--help").stdout.decode()):
        assert option in page


@pytest.mark.parametrize("typed, offered", [
    ("jscc s", "simulate search"), ("jscc search f", "fstct"), ("jscc info ar", "ar3a ar4ja"),
    ("jscc search refine x --r", "--rounds"), ("jscc-rx --fro", "--from"), ("jscc lift -o ar", ""),
])
def test_completion(run, typed, offered):
    script = f"""source {PREFIX}/share/bash-completion/completions/{typed.split()[0]}
        COMP_WORDS=({typed}); COMP_CWORD={typed.count(" ")}
        _jscc $COMP_WORDS ${{COMP_WORDS[-1]}} ${{COMP_WORDS[-2]}}; echo ${{COMPREPLY[*]}}"""
    assert run("bash", "-c", script).stdout.decode().strip() == offered


def test_the_manifest_has_the_librarys_version():
    path = PREFIX / f"share/gnuradio/manifests/jscc/MANIFEST-{jscc.__version__}.yml"
    assert yaml.safe_load(path.read_text())["version"] == jscc.__version__


def test_the_api_reference_has_every_c_function():
    """The build has run Doxygen, which fails for an undocumented parameter or result."""
    pages = "".join(page.read_text()
                    for page in PREFIX.glob("share/doc/gr-jscc/reference/*_8h.html"))
    headers = "".join(header.read_text() for header in PREFIX.glob("include/jscc/*.h"))
    functions = re.findall(r"(?m)^JSCC_API [^(]*?(\w+)\(", headers)
    assert len(functions) > 100 and not [name for name in functions if f"{name}()" not in pages]


def test_each_blocks_docstring_explains_its_arguments():
    classes = [getattr(jscc, name) for name in jscc.__all__]
    blocks = [one for one in classes if getattr(one, "__module__", "").endswith("_native")
              and isinstance(one, type)]
    assert len(blocks) > 15
    for block in blocks:
        arguments = set(re.findall(r"[(,] ?(\w+): ", block.__init__.__doc__)) - {"self"}
        assert arguments == set(re.findall(r"(?m)^(\w+): ", block.__doc__)), block
