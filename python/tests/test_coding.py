import json

import numpy as np
import pandas as pd
import pytest
import zoetrope as zoe
from conftest import PAN


@pytest.fixture(scope="module")
def frames(video):
    return list(zoe.decode(zoe.encode(video, gop="IBBPBP", qp=22), inspect=True))


def test_the_motion_field_is_the_pan_whatever_the_references(frames):
    assert np.isnan(frames[0].coding.motion_field()).all()
    for frame in frames[1:]:
        field = frame.coding.motion_field()
        assert field.shape == (64, 96, 2)
        assert np.nanmedian(field, axis=(0, 1)) == pytest.approx(PAN, abs=0.2)


def test_a_vector_spans_the_distance_to_its_reference(frames):
    vectors = pd.DataFrame(frames[3].coding.vectors)
    largest = vectors.loc[(vectors.width * vectors.height).idxmax()]
    assert (largest.reference, largest.dx, largest.dy) == pytest.approx((0, 3 * PAN[0], 3 * PAN[1]), abs=0.5)


def test_blocks_are_those_that_the_program_shows(program):
    program("encode clip.y4m -o clip.zoe --gop IBBPBP --qp 22")
    listed = json.loads(program("inspect clip.zoe --json"))["frames"]
    for frame, expected in zip(zoe.decode("clip.zoe", inspect=True), listed, strict=True):
        coding = frame.coding
        columns = ["x", "y", "width", "height", "mode", "qp"]
        assert coding.blocks[columns].tolist() == [tuple(map(block.get, columns)) for block in expected["blocks"]]
        assert coding.vectors[["block", "x", "reference", "dx", "dy"]].tolist() == [
            (row, block["x"], vector["reference"], vector["x"], vector["y"])
            for row, block in enumerate(expected["blocks"]) for vector in block["vectors"]]
        assert coding.syntax(-1) == expected["blocks"][-1]["syntax"]


def test_bits_and_levels_add_up(frames):
    for frame in frames:
        coding = frame.coding
        assert coding.blocks["bits"].sum() + coding.bits["headers"] == pytest.approx(frame.info.bits)
        assert coding.blocks["vector_bits"].sum() == pytest.approx(coding.bits["vectors"])
        assert coding.blocks["level_count"].sum() == len(coding.levels)
    assert frames[0].coding.levels.any()


def test_the_block_map_leads_from_pixels_to_blocks(frames):
    coding = frames[0].coding
    blocks = coding.blocks[coding.block_map]
    y, x = np.indices((64, 96))
    assert ((blocks["x"] <= x) & (x < blocks["x"] + blocks["width"])).all()
    assert ((blocks["y"] <= y) & (y < blocks["y"] + blocks["height"])).all()


def test_the_residual_brings_the_prediction_nearer(video, frames):
    coding = frames[0].coding
    assert zoe.psnr(video[0], coding.prediction) + 5 < zoe.psnr(video[0], coding.unfiltered)


def test_blocks_must_be_asked_for(video):
    with pytest.raises(zoe.UsageError, match="inspect=True"):
        next(zoe.decode(zoe.encode(video))).coding
