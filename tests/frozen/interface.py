"""Prints the installed module's public interface, as interface.txt keeps it: on each line an owner,
and then its members. To record additions: ./dev run /usr/bin/python3 tests/frozen/interface.py"""
import dataclasses
import inspect
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import yaml
from gnuradio import jscc
from gnuradio.jscc import display, messages

PREFIX = Path(shutil.which("jscc")).parents[1]
APPS = ["jscc-demo", "jscc-monitor", "jscc-plot", "jscc-reproduce", "jscc-rx", "jscc-tx"]
QUICK = "--population 4 --generations 20 --finalists 1 --skip-density"

# In this order, since some read what others write.
RESULTS = {
    "list": "jscc list",
    "recommend": "jscc recommend -p 0.04",
    "info": "jscc info jc04:800 --floor 0",
    "info-polar": "jscc info sdpc:64",
    "info-auto": "jscc info auto",
    "lift": "jscc lift ar4ja -k 64 -o code",
    "export": "jscc export code --format qc -o matrix",
    "info-qc": "jscc info matrix",
    "encode": "jscc encode code -i /dev/null -o bits",
    "decode": "jscc decode code -p 0.04 -i /dev/null -o bits",
    "simulate": "jscc simulate ar4ja:64 -p 0.04 --snr -4:-3:1 --frames 50",
    "threshold": "jscc threshold ar4ja -p 0.04",
    "exit": "jscc exit ar4ja:64 --snr 0 --frames 2",
    "exit-polar": "jscc exit sdpc:64 --snr 0 --frames 5 --iterations 3",
    "distance": "jscc distance ar4ja",
    "search": f"jscc search anneal --columns ssptt -p 0.04 {QUICK}",
    "refine": "jscc search refine ar4ja:64 --rounds 1 -o refined",
    "tx": "jscc-tx code --to air",
    "rx": "jscc-rx --from air -o copy",
    "monitor-file": "jscc-monitor --from air",
    "learn": f"jscc learn {Path(__file__).parent}/3/packets.kiss",
    "tx-packets": f"jscc-tx --packets {Path(__file__).parent}/3/packets.kiss --to packets",
    "rx-packets": "jscc-rx --packets copy.kiss --from packets",
    "monitor-packets": "jscc-monitor --packets --from packets",
    "tx-pattern": "jscc-tx --pattern --frames 2 --to air",
    "rx-pattern": "jscc-rx --pattern --from air",
    "monitor": "jscc-monitor --frames 10",
    "demo": "jscc-demo code",
}


def output(*words, folder=None):
    return subprocess.run(words, cwd=folder, check=True, capture_output=True, text=True).stdout


def symbols(library, *options):
    path = next(PREFIX.glob(f"lib*/**/lib{library}.so"))
    table = output("nm", "--dynamic", "--defined-only", *options, path)
    rows = (line.split(maxsplit=2) for line in table.splitlines())
    return {name.split("@")[0] for _, kind, name in rows if kind == "T"}


def c_interface():
    for header in sorted(PREFIX.glob("include/jscc/*.h")):
        text = re.sub(r"(?s)/\*.*?\*/", "", header.read_text())
        if constants := re.findall(r"(?m)^(?:#define|   ) (JSCC_\w+\b)(?<!_H)", text):
            yield f"c {header.name}", sorted(set(constants))
        for declaration in re.findall(r"(?m)^JSCC_API ([^;]+);", text):
            yield f"c {' '.join(declaration.split())}", []
        for body, name in re.findall(r"typedef struct \{([^}]+)\} (\w+);", text):
            fields = (re.search(r"(?<=\(\*)\w+|\w+(?=(\[.*\])?$)", field.strip())[0]
                      for field in body.split(";")[:-1])
            yield f"c struct {name}", list(fields)


def cpp_interface():
    for symbol in sorted(symbols("gnuradio-jscc", "--demangle")):
        yield "c++ " + re.sub(r"std::__cxx11::basic_string<.*?> >", "std::string", symbol), []
    for header in sorted(PREFIX.glob("include/gnuradio/jscc/*.h")):
        if methods := re.findall(r"virtual [^(;{]*?(\w+)\(", header.read_text()):
            yield f"c++ {header.name}", methods


def parameters(function):
    """Each with its place, unless it is only a keyword."""
    try:
        own = inspect.signature(function).parameters.values()
        return [one.name if one.kind == one.KEYWORD_ONLY else f"{place}.{one.name}"
                for place, one in enumerate(own)]
    except ValueError:  # a binding, which has its signatures in its help
        longest = max(re.findall(r"\w\((.*)\) ->", function.__doc__), key=len)
        return [f"{place}.{name}" for place, name in enumerate(re.findall(r"(\w+): ", longest))]


def python_interface():
    yield "python jscc", jscc.__all__
    yield "python jscc.SearchOptions", list(jscc.SearchOptions.__annotations__)
    public = {name: getattr(jscc, name) for name in jscc.__all__}
    public["display.error_display"] = display.error_display
    for name in ("message_sink", "pdu_bytes", "send_and_end"):
        public[f"messages.{name}"] = getattr(messages, name)
    for name, value in public.items():
        if dataclasses.is_dataclass(value):
            yield f"python jscc.{name}", [field.name for field in dataclasses.fields(value)]
        elif inspect.isclass(value) and name != "SearchOptions":
            members = {key: getattr(value, key) for key in vars(value)
                       if key == "__init__" or key[0] != "_"}
            yield f"python jscc.{name}", [key for key in members if key[0] != "_"]
            for key, member in members.items():
                if callable(member) and len(parameters(member)) > 1:
                    yield f"python jscc.{name}.{key}", parameters(member)[1:]
        elif inspect.isroutine(value):
            yield f"python jscc.{name}", parameters(value)


def flags(*words):
    text = output(*words, "--help")
    if " COMMAND " in text.splitlines()[0]:
        for member in re.findall(r"(?m)^  ([a-z]+) ", text):
            yield from flags(*words, member)
    else:
        spellings = " ".join(re.findall(r"(?m)^ {2,6}(-.*?)(?:  |$)", text))
        yield f"flags {' '.join(words)}", re.findall(r"(?<![\w-])--?[a-z][\w-]*", spellings)


def keys(value, path=""):
    if isinstance(value, list):
        return set().union(*(keys(item, path) for item in value))
    if isinstance(value, dict):
        return set().union(*({path + key} | keys(item, f"{path}{key}.")
                             for key, item in value.items()))
    return set()


def json_keys():
    with tempfile.TemporaryDirectory() as folder:
        for name, words in RESULTS.items():
            result = json.loads(output(*words.split(), "--json", folder=folder))
            yield f"json {name}", sorted(keys(result))


def blocks():
    for path in sorted(PREFIX.glob("share/gnuradio/grc/blocks/*jscc*.yml")):
        block = yaml.safe_load(path.read_text())
        own = block.get("parameters", [])
        yield f"block {block['id']}", [
            *(one["id"] for one in own),
            *(f"{one['id']}={option}" for one in own for option in one.get("options", [])),
            *(f"{side}.{port.get('id', place)}" for side in ("inputs", "outputs")
              for place, port in enumerate(block.get(side, [])))]


def lines():
    parts = (c_interface(), cpp_interface(), python_interface(), *map(flags, ["jscc", *APPS]),
             json_keys(), blocks())
    return [" | ".join(filter(None, (owner, " ".join(members))))
            for part in parts for owner, members in part]


if __name__ == "__main__":
    print("\n".join(lines()))
