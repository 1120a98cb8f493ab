"""The commands and the links of the README and of the manual."""
import re
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PREFIX = Path(shutil.which("jscc")).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"(?ms)^(?: *(<!-- not run: .*? -->)\n)? *```(\w*)\n(.*?)^ *```$")

# ./dev has built the module and set the paths. Windows get an end, or are only compiled.
REPLACEMENTS = {
    "./dev run ": "", "./dev demo ": "jscc-demo ", "./dev test ": ": ",
    "gnuradio-companion": "grcc", "/usr/bin/python3": sys.executable,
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
    """The design page's searches take some seconds each."""
    return [pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.stem == "design"))
            for page in PAGES if find(page)]


@pytest.mark.parametrize("page", pages_with(shell_script))
def test_the_commands_of_a_page(run, tmp_path, page):
    for name in ("README.md", "LICENSE", "examples"):
        (tmp_path / name).symlink_to(ROOT / name)
    result = run("bash", "-ec", shell_script(page), HOME=str(tmp_path), timeout=300)
    assert result.stdout or result.stderr


@pytest.mark.parametrize("page", pages_with(lambda page: blocks(page, "python")))
def test_the_python_of_a_page(run, page):
    for text in blocks(page, "python"):
        run(sys.executable, "-c", text)


def test_the_pages_for_tasks_have_commands_that_run():
    tested = {page.stem for page in PAGES if shell_script(page) or blocks(page, "python")}
    assert tested >= {"README", "first-flowgraph", "files", "monitor", "codes", "design"}


def test_the_recommendation_is_as_printed(run):
    command, printed = blocks(ROOT / "docs/codes.md", "console")[0].split("\n", 1)
    result = run(*command.split()[1:])
    assert (result.stdout + result.stderr).decode() == printed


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
