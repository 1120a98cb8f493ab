"""The commands and the links of the README and of the manual."""
import json
import re
import shutil
import sys
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PREFIX = Path(shutil.which("jscc")).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
UNCOUNTED = {"link-format", "formats", "glossary"}
BLOCK = re.compile(r"(?ms)^(?: *(<!-- not run: .*? -->)\n)? *```(\w*)\n(.*?)^ *```$")

# ./dev has built the module and set the paths. Windows get an end.
REPLACEMENTS = {
    "./dev demo ": ": ", "./dev test ": ": ", "/usr/bin/python3": sys.executable,
    "/usr/share/gr-jscc": f"{PREFIX}/share/gr-jscc",
    "/usr/share/common-licenses/GPL-3": "LICENSE",
    "jscc-monitor": "xvfb-run -a jscc-monitor --seconds 1",
}


def blocks(page, *languages):
    return [text for exempt, language, text in BLOCK.findall(page.read_text())
            if language in languages and not exempt]


def shell_script(page):
    """A page's commands are one script, since some use the files that others write."""
    prompts = re.findall(r"(?m)^\$ (.*\n)", "".join(blocks(page, "console")))
    script = "".join(blocks(page, "sh") + prompts)
    for old, new in REPLACEMENTS.items():
        script = script.replace(old, new)
    return script


def pages_with(find):
    """Searching and learning take some seconds."""
    return [pytest.param(page, id=page.name,
                         marks=[pytest.mark.slow] * (page.stem in ("README", "design", "packets")))
            for page in PAGES if find(page)]


def points(path):
    return json.loads(path.read_text())["points"]


def check_readme(folder, _):
    assert (folder / "got.hex").read_text().split() == (folder / "new.hex").read_text().split()
    assert (folder / "copy").read_bytes() == (ROOT / "LICENSE").read_bytes()
    curve = points(folder / "curve.json")
    assert [point["frames"] for point in curve] == [100] * 4
    assert curve[0]["fer"] < 0.05 and curve[-1]["fer"] > 0.5
    for name in ("joint.json", "separate.json"):
        assert points(folder / name)[-1]["fer"] < points(folder / name)[0]["fer"] / 2


def check_design(folder, said):
    assert "-5.767" in said
    mine, better = (points(folder / f"{name}-fer.json")[3] for name in ("mine", "better"))
    assert better["fer"] < mine["fer"] / 2


def check_simulating(_, said):
    rates = [float(row.split()[4]) for row in said.splitlines()[-2:]]
    assert rates == pytest.approx([0.054, 0.014], rel=0.35)


def check_polar(_, said):
    assert [int(row.split()[2]) <= 10 for row in said.splitlines()[-2:]] == [True, True]


def check_narrow_links(folder, _):
    assert (folder / "copy").read_text() == "a message\n"


# What each page's commands must leave, beside the files that they name after -o.
CHECKS = {"README": check_readme, "design": check_design, "simulating": check_simulating,
          "polar": check_polar, "narrow-links": check_narrow_links}


@pytest.mark.parametrize("page", pages_with(shell_script))
def test_the_commands_of_a_page(run, tmp_path, page):
    (tmp_path / "LICENSE").symlink_to(ROOT / "LICENSE")
    script = shell_script(page)
    said = run("bash", "-eo", "pipefail", "-c", script, HOME=str(tmp_path), timeout=300).stdout
    for name in re.findall(r" -o (\S+)", script):
        assert (tmp_path / name).stat().st_size > 0
        if name.endswith(".png"):
            assert len(Image.open(tmp_path / name).getcolors(1 << 24)) > 100
    if page.stem in CHECKS:
        CHECKS[page.stem](tmp_path, said.decode())


@pytest.mark.parametrize("page", pages_with(lambda page: blocks(page, "python")))
def test_the_python_of_a_page(run, page):
    for text in blocks(page, "python"):
        run(sys.executable, "-c", text)


def test_the_pages_for_tasks_have_commands_that_run():
    tested = {page.stem for page in PAGES if shell_script(page) or blocks(page, "python")}
    assert tested >= {"packets", "files", "blocks", "codes", "api", *CHECKS}


def test_the_recommendation_is_as_printed(run):
    command, printed = blocks(ROOT / "docs/codes.md", "console")[0].split("\n", 1)
    result = run(*command.split()[1:])
    assert (result.stdout + result.stderr).decode() == printed


def test_the_manual_is_short_and_finished():
    text = " ".join(page.read_text() for page in PAGES if page.stem not in UNCOUNTED)
    assert len(text.split()) <= 15_000
    assert not re.search(r"(?i)release 0\.|against release|@@", text)


def test_the_readme_leads_to_every_page():
    assert all(f"(docs/{page.name})" in PAGES[0].read_text() for page in PAGES[1:])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]
