import math
import runpy
import sys

import matplotlib
import numpy as np
import pandas as pd
import pytest
import zoetrope as zoe
from conftest import ROOT


def test_psnr_and_ssim_of_known_pictures():
    dark, light = np.full((16, 16), 100, np.uint8), np.full((16, 16), 110, np.uint8)
    assert zoe.psnr(dark, light) == pytest.approx(20 * math.log10(25.5))
    assert zoe.psnr(dark.astype(np.uint16), light.astype(np.uint16)) == pytest.approx(20 * math.log10(102.3))
    assert zoe.psnr(dark, dark) == math.inf
    assert zoe.ssim(dark, light) == pytest.approx(2 * 100 * 110 / (100 ** 2 + 110 ** 2), abs=1e-4)
    quality = zoe.measure([dark, dark], [dark, light])
    assert (quality.psnr_y, quality.psnr_u) == (pytest.approx(10 * math.log10(255 ** 2 / 50)), None)
    assert quality.psnr_y_mean == pytest.approx(quality.frames[1].psnr_y)
    with pytest.raises(zoe.UsageError, match="distorted video ends after 1 frames"):
        zoe.measure([dark, dark], [light])
    with pytest.raises(zoe.UsageError, match="16x8"):
        zoe.psnr(dark, light[:8])


def test_bjontegaards_deltas_of_known_curves():
    rates, psnr = np.array([100, 400, 200]), [30, 36, 33]
    assert zoe.bd_rate(rates, psnr, rates / 2, psnr) == pytest.approx(-50)
    assert zoe.bd_psnr(rates, psnr, rates / 2, psnr) == pytest.approx(3)
    with pytest.raises(ValueError, match="no overlap"):
        zoe.bd_rate(rates, psnr, rates, [40, 46, 43])
    with pytest.raises(ValueError, match="3 rates but 2 qualities"):
        zoe.bd_rate(rates, psnr, rates, psnr[:2])


def test_a_comparison_has_the_programs_figures(program):
    program("compare clip.y4m --gop I,IPPP --range 1,8 --qp 26,36 --preset fast --no-pictures -o .")
    ours = pd.DataFrame(zoe.compare("clip.y4m", gop=["I", "IPPP"], range=np.array([1, 8]), qp=[26, 36], preset="fast"))
    columns = ["clip", "configuration", "gop", "range", "qp", "kbps", "psnr_y", "psnr", "ssim", "bytes",
               "search_points", "mean_qp"]
    pd.testing.assert_frame_equal(ours[columns], pd.read_csv("results.csv")[columns], rtol=1e-3)
    anchor, last = ours[:2], ours[-2:]
    assert last.bd_rate.tolist() == [pytest.approx(zoe.bd_rate(anchor.kbps, anchor.psnr, last.kbps, last.psnr))] * 2


def test_a_comparison_of_searches_holds_the_range_as_the_program_does(program):
    program("compare clip.y4m --me full,diamond --me-only --qp 30 --preset veryfast --no-pictures -o .")
    ours = pd.DataFrame(zoe.compare("clip.y4m", me=["full", "diamond"], me_only=True, qp=30, preset="veryfast"))
    columns = ["configuration", "range", "bytes", "search_points"]
    pd.testing.assert_frame_equal(ours[columns], pd.read_csv("results.csv")[columns], rtol=1e-3)


def test_a_comparison_takes_a_generator_that_reuses_its_array(video):
    def reusing():
        buffer = np.empty_like(video[0].y)
        for picture in video:
            buffer[:] = picture.y
            yield buffer
    clips = {"reused": reusing(), "stack": np.array([picture.y for picture in video])}
    rows = zoe.compare(clips, qp=30, disable=[[], ["deblock", "scene-cut"]])
    assert [row["disable"] for row in rows] == ["none", "deblock,scene-cut"] * 2
    assert [row["bytes"] for row in rows[:2]] == [row["bytes"] for row in rows[2:]]
    assert math.isnan(rows[0]["bd_rate"])


def test_a_comparison_leaves_out_contradictions_but_stops_at_mistakes(video):
    with pytest.warns(UserWarning, match="leaving out gop=IBP"):
        assert [row["gop"] for row in zoe.compare(video, qp=30, low_delay=True, gop=["IBP", "IPP"])] == ["IPP"]
    with pytest.raises(zoe.UsageError, match="me cannot be 'best'"):
        zoe.compare(video, me=["full", "best"])


@pytest.mark.parametrize("example, words", [("sweep", "IBBPBBPB"), ("motion_vectors", "count")])
def test_the_examples_print_a_table_and_plot(example, words, video, tmp_path, monkeypatch, capsys):
    matplotlib.use("agg")
    zoe.write_y4m(tmp_path / "clip.y4m", video)
    monkeypatch.setattr(sys, "argv", [example, str(tmp_path / "clip.y4m"), str(tmp_path / "plot.png")])
    runpy.run_path(str(ROOT / f"python/examples/{example}.py"))["plt"].close()
    assert words in capsys.readouterr().out
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
