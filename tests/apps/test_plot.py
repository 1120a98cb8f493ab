"""jscc-plot: what reaches the figure, and the files that it cannot draw."""
import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from gnuradio.jscc._apps.jscc_plot.main import main
from matplotlib.figure import Figure
from PIL import Image

COMMANDS = {
    "rates": "simulate ar4ja:400 -p 0.04 --snr -5:1:3 --frames 200",
    "symbols": "simulate dp01:400 -p 0.01 --snr 0 --frames 10 --snr-per symbol",
    "separate": "simulate ar4ja:400 -p 0.04 --snr -5:1:3 --frames 50 --separate nr",
    "half": "simulate jc04-half:800 -p 0.04 --snr -5 --frames 50",
    "threshold": "threshold ar4ja -p 0.04",
    "fading": "threshold ar4ja -p 0.04 --channel rayleigh",
    "over_p": "threshold ar4ja -p 0.04,0.1,0.3",
    "over_limit": "threshold ar3a -p 0.04 --iterations 30,60",
    "exit": "exit ar4ja:400 --snr -4 --frames 2",
    "b_exit": "exit sdpc:64 --snr 0 --frames 50",
    "distance": "distance ar4ja",
    "search": "search link dp01 -p 0.01 --skip-density --finalists 1",
    "info": "info gp47-1:400",
    "list": "list",
}


@pytest.fixture(scope="module")
def results():
    return {name: subprocess.check_output(["jscc", *words.split(), "--json"])
            for name, words in COMMANDS.items()}


@pytest.fixture
def plot(results, tmp_path, monkeypatch):
    """Draws an SVG within this process, which is quicker, and returns its texts."""
    for name, content in results.items():
        (tmp_path / name).write_bytes(content)
    monkeypatch.chdir(tmp_path)

    def draw(*words):
        monkeypatch.setattr(sys, "argv", ["jscc-plot", "-o", "out.svg", *words])
        assert main() == 0
        return [node.text for node in ElementTree.parse("out.svg").findall(".//{*}text")]
    return draw


@pytest.mark.parametrize("words, texts", [
    ("rates threshold", ["ar4ja:400", "threshold", "Shannon limit", "no errors: 95% bound"]),
    ("rates over_limit --rate both", ["threshold of ar3a", "frames", "bits"]),
    ("rates fading", ["threshold of ar4ja (rayleigh)"]),
    ("rates --rate tber", ["source bits", "transmitted bits"]),
    ("rates --rate iterations --xlabel across", ["Mean iterations", "across"]),
    ("rates separate", ["ar4ja:400"]),
    ("rates half", ["ar4ja:400, k / n = 400 / 400", "jc04-half:800, k / n = 800 / 1600"]),
    ("rates half --rate ber", ["Shannon limit of ar4ja:400, k / n = 400 / 400"]),
    ("threshold", ["ar4ja, p = 0.04, 200 iterations: -5.767 dB"]),
    ("over_p", ["Probability of a one, p", "ar4ja (none where missing)"]),
    ("over_limit", ["Iteration limit"]),
    ("exit", ["outer curve: checks", "measured in the decoder",
              "ar4ja, p = 0.04, -4 dB per source bit"]),
    ("b_exit", ["sdpc:64, 0 dB per source bit", "the source's graph"]),
    ("distance", ["ar4ja: ratio 0.0144"]),
    ("search", ["Candidates tried", "link, exhaustive: the winner"]),
    ("info dp04", ["gp47-1:400", "punctured", "dp04", "3"]),
])
def test_each_kind_of_result_is_drawn(plot, words, texts):
    assert set(texts) <= set(plot(*words.split()))


def test_labels_are_plain_text_unless_they_are_valid_mathematics(plot):
    label, title = r"_a $\frac$ <b>&", r"$5 or $6 \n"
    assert {label, title} <= set(plot("rates", "--label", label, "--title", title))
    assert "$B_1$" not in plot("rates", "--label", "$B_1$")


@pytest.fixture
def drawn(monkeypatch):
    """The figures that have been saved."""
    figures, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda figure, *given, **options: (
        figures.append(figure), save(figure, *given, **options)))
    return figures


def test_a_narrow_figure_keeps_its_texts_apart_and_names_only_what_it_shows(plot, drawn):
    texts = plot(*"rates --size 3.5 2.6 --font-size 8 --xlim -6 -4 --title".split(), "a title " * 9)
    assert "Shannon limit" not in texts and "finite-length limit" in texts
    figure, = drawn
    figure.draw_without_rendering()
    axes, = figure.axes
    labels = [label.get_window_extent() for label in axes.get_xticklabels()]
    assert len(labels) > 2 and all(one.x1 < other.x0 for one, other in zip(labels, labels[1:]))
    title = figure.texts[0].get_window_extent()
    assert title.y0 > axes.get_window_extent().y1 and title.width < figure.bbox.width


@pytest.mark.parametrize("words", ["", "--legend below --font-size 7", "--legend right"])
def test_a_journals_column_has_room_for_legend_and_labels(plot, drawn, words):
    plot(*f"rates separate threshold --size 3.5 2.6 --xlim -7 0 --ylim 1e-3 1 {words}".split(),
         *"--label a --label b --label c".split())
    figure, = drawn
    figure.draw_without_rendering()
    axes, = figure.axes
    assert (axes.get_xlim(), axes.get_ylim()) == ((-7, 0), (1e-3, 1))
    legend = axes.get_legend().get_window_extent()
    assert not legend.overlaps(axes.xaxis.label.get_window_extent())
    assert all(figure.bbox.padded(1).contains(*corner) for corner in legend.get_points())
    with pytest.raises(ValueError, match="logarithmic"):
        plot("rates", "--ylim", "0", "1")


def test_the_three_formats_and_a_pipe(run, results, tmp_path):
    for name in ("out.png", "out.pdf"):
        assert not run("jscc-plot", "-", "-o", name, stdin=results["rates"]).stderr
    assert Image.open(tmp_path / "out.png").size == (960, 720)
    pdf = (tmp_path / "out.pdf").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf
    assert b".png, .svg or .pdf" in run("jscc-plot", "ar4ja", "-o", "out.jpg", status=2).stderr


@pytest.mark.parametrize("name, change, cause", [
    ("list", {}, "neither a protograph nor"), ("rates", {"version": 2}, "version 1"),
    ("rates", {"points": []}, '"points" must be a list'), ("rates", {"p": "x"}, '"p" must be'),
    ("rates", {"points": [{"snr_db": 1}]}, '"fer" is missing'),
    ("distance", {"exponents": [1]}, "has 1 values"), ("symbols", {}, "its SNR is per symbol"),
    ("threshold", {"rows": [1]}, "not a result"), ("info", {"ldpc": {}}, '"matrix" is missing'),
])
def test_a_file_that_cannot_be_drawn_is_named(plot, results, tmp_path, name, change, cause):
    (tmp_path / "bad").write_text(json.dumps(json.loads(results[name]) | change))
    with pytest.raises(ValueError, match=f"^bad: cannot draw it.*{cause}"):
        plot("rates", "bad")
    assert not (tmp_path / "out.svg").exists()


@pytest.mark.parametrize("content", [b"", b"{", b"[]", b"\x89PNG\0", b"[" * 100_000, b"SNR FER"])
def test_other_files_are_named_too(plot, tmp_path, content):
    (tmp_path / "bad").write_bytes(content)
    with pytest.raises(ValueError, match="^bad: cannot draw it"):
        plot("bad")
