"""The README's commands, and the manual's links."""
import re
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
README = PAGES[0].read_text()
COMMANDS = [line.split("#")[0].strip() for line in README.splitlines()
            if line.startswith(("./dev run", "./dev demo"))]


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_of_the_readme(run, tmp_path, line):
    """./dev has built the module and set the paths. Windows get an end, or are only compiled."""
    for name in ("README.md", "examples"):
        (tmp_path / name).symlink_to(ROOT / name)
    line = line.replace("./dev run ", "").replace("./dev demo", "jscc-demo")
    line = line.replace("gnuradio-companion", "grcc").replace("/usr/bin/python3", sys.executable)
    line = line.replace("jscc-monitor", "xvfb-run -a jscc-monitor --seconds 1")
    result = run("bash", "-ec", line, HOME=str(tmp_path))
    assert result.stdout or result.stderr


def test_the_readmes_python(run):
    run(sys.executable, "-c", re.search(r"(?s)```python\n(.*?)```", README)[1])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]
