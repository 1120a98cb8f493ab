"""jscc-demo."""
import math

import numpy as np
import pytest
from gnuradio.jscc._apps.jscc_demo import content
from PIL import Image


def test_the_page_arrives_and_uncoded_bpsk_has_the_same_energy(run_json, tmp_path):
    result = run_json("jscc-demo", "--packets", 0)
    assert result["whole"] and result["bit_errors"] == result["missing_bits"] == 0
    energy = 10**-0.45 * result["symbols"] / result["bits"]
    assert result["uncoded_ber"] == pytest.approx(math.erfc(math.sqrt(energy)) / 2, rel=0.02)
    sheet = np.asarray(Image.open(tmp_path / "jscc-demo.png").convert("L"))
    original, uncoded, ours = np.split(sheet[200:, 12:-12], 3, axis=1)
    assert np.array_equal(original, ours) and (original == 0).mean() > 0.02
    assert (uncoded != original).mean() > 0.1


def test_more_of_a_pass_arrives_with_learning(run_json, tmp_path):
    (tmp_path / "sent").write_bytes(b"abc")
    counts = run_json("jscc-demo", "sent", "--packets", 40)["pass"]
    assert 3 <= counts["without_learning"] <= 9 and 14 <= counts["with_learning"] <= 22
    colours = np.asarray(Image.open(tmp_path / "jscc-demo.png").convert("RGB"), int)
    green, blue = (np.all(abs(colours - colour) < 20, axis=2).sum()
                   for colour in ((0, 158, 115), (0, 114, 178)))
    assert green / blue == pytest.approx(counts["with_learning"] / counts["without_learning"], 0.1)


@pytest.mark.parametrize("mode", ["1", "L", "RGBA", "I"])
def test_pictures_of_any_kind_arrive(run_json, tmp_path, mode):
    Image.linear_gradient("L").resize((101, 37)).convert(mode).save(tmp_path / "own.png")
    result = run_json("jscc-demo", "own.png")
    assert result["whole"] and result["bits"] == 101 * 37 and result["bit_errors"] == 0


def test_a_dense_file_arrives(run, tmp_path):
    (tmp_path / "data").write_bytes(np.random.default_rng(1).bytes(30001))
    report = run("jscc-demo", "data").stdout.decode()
    assert "30,001 bytes" in report and "(FER 0)" in report and "kernel" in report


@pytest.mark.parametrize("snr_db", [-6.2, -20])
def test_what_fails_is_missing_and_never_wrong(run_json, snr_db):
    result = run_json("jscc-demo", "--snr", snr_db, "--packets", 0, status=1)
    assert result["failed_frames"] > 0 and result["missing_bits"] > 0 and result["bit_errors"] == 0


@pytest.mark.parametrize("words, cause", [
    (["nothing"], "cannot read"), (["empty"], "empty"), (["cut.png"], "--bytes"),
    (["--code", "ar4j:3200"], "did you mean"), (["-o", "no/demo.png"], "no folder"),
    (["own.png", "-o", "own.png"], "overwritten"),
])
def test_bad_input_is_named(run, tmp_path, words, cause):
    (tmp_path / "empty").touch()
    Image.effect_noise((64, 64), 50).save(tmp_path / "own.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "own.png").read_bytes()[:500])
    assert cause in run("jscc-demo", *words, status=2).stderr.decode()


def test_every_page_light_ink_and_a_shadow_survive(tmp_path):
    ink = np.zeros((80, 200), bool)
    ink[20:60, ::10] = True
    page = Image.fromarray(~ink)
    page.save(tmp_path / "pages.tif", save_all=True, append_images=[page])
    Image.fromarray(np.dstack([np.full_like(ink, 255, np.uint8)] * 3
                              + [255 * ink.astype(np.uint8)])).save(tmp_path / "light.png")
    Image.fromarray((np.linspace(60, 250, 200) * np.where(ink, 0.4, 1)).astype(np.uint8)).save(
        tmp_path / "shaded.png")
    for name, expected in (("pages.tif", np.vstack([ink, ink])), ("light.png", ink),
                           ("shaded.png", ink)):
        assert np.array_equal(content.load(str(tmp_path / name), False).bits, expected), name


def test_no_ber_is_reported_of_nothing(run, tmp_path):
    (tmp_path / "sent").write_bytes(b"abc")
    assert b'"ber": null' in run("jscc-demo", "sent", "--snr", -20, "--json", status=1).stdout
