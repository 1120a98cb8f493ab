"""The dependencies between the source files point one way."""
import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CORE = ROOT / "lib/core"
COMMAND = ROOT / "apps/jscc"


def sources(folder):
    """The text of each module without comments and prototypes. A module is a .c file and its
    header."""
    modules = {}
    for path in folder.rglob("*.[ch]"):
        name = str(path.relative_to(folder).with_suffix(""))
        text = re.sub(r"(?s)/\*.*?\*/", "", path.read_text())
        modules[name] = modules.get(name, "") + re.sub(r"(?m)^\w[^;{=]*;", "", text)
    return modules


def includes(text):
    return set(re.findall(r'#include "(.*)\.h"', text))


def dependencies(modules):
    """A module depends on those that it includes, and on those whose functions it names."""
    homes = {function: name for name, text in modules.items()
             for function in re.findall(r"(?m)^(?!static)\w[^(;=]*?(jscc_\w+)\([^;{]*\)\n\{", text)}
    return {name: (includes(text) | {homes[word] for word in re.findall(r"jscc_\w+", text)
                                     if word in homes}) - {name}
            for name, text in modules.items()}


def test_no_module_of_the_core_depends_on_itself():
    graph = dependencies(sources(CORE))
    graphlib.TopologicalSorter(graph).prepare()

    assert "code/code" in graph["ldpc/shipped"]
    graph["code/code"].add("code/open")
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(graph).prepare()


def test_the_command_uses_only_the_public_interface_and_base():
    used = {name for text in sources(COMMAND).values() for name in includes(text) if "/" in name}
    assert used and all(name.startswith("base/") for name in used)


def test_no_layer_of_the_link_depends_on_one_above_it():
    """The modules directly in link/ join the layers, and lie above them all."""
    layers = ["burst", "frame", "transport"]

    def height(name):
        parts = name.split("/")
        return layers.index(parts[1]) if len(parts) > 2 else len(layers)

    graph = {name: used for name, used in dependencies(sources(CORE)).items()
             if name.startswith("link/")}
    steps = {(height(name), height(other)) for name, used in graph.items() for other in used
             if other.startswith("link/")}
    assert (2, 1) in steps and all(own >= other for own, other in steps)
    assert not {(1, 0), (2, 0)} & steps, "frames and transport know nothing of samples"
    for name, text in sources(CORE / "link/transport").items():
        assert not re.search("(?i)llr(?!ound|int)", text), f"the transport's {name} names LLRs"
