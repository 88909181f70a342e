import io
from fractions import Fraction

import numpy as np
import pytest
import zoetrope as zoe
from conftest import noise, samples


def test_rgb_goes_to_bt709_and_back():
    red = np.full((3, 5, 3), (255, 0, 0), np.uint8)
    picture = zoe.Picture.from_rgb(red)
    assert [np.unique(plane).tolist() for plane in picture.planes] == [[63], [102], [240]]
    assert np.abs(picture.to_rgb().astype(int) - red).max() <= 1


def test_rgb_follows_matrix_range_and_depth():
    def rgb(yuv, dtype, **fields):
        format = zoe.Format(1, 1, bit_depth=8 if dtype == np.uint8 else 10, **fields)
        return zoe.Picture(*np.array(yuv, dtype).reshape(-1, 1, 1), format=format).to_rgb()[0, 0].tolist()
    assert rgb([326, 361, 960], np.uint16) == [255, 0, 0]
    assert rgb([250, 409, 960], np.uint16, matrix=1) == [255, 0, 0]
    assert rgb([235], np.uint8, chroma="grey") == [255] * 3
    assert rgb([235, 128, 128], np.uint8, range="full") == [235] * 3


@pytest.mark.parametrize("format", [
    zoe.Format(13, 7, siting="left", sample_aspect=Fraction(4, 3), field_order="top-first", range="full", matrix=1),
    zoe.Format(13, 7, "420", 10, Fraction(30000, 1001)), zoe.Format(5, 4, "422"), zoe.Format(3, 3, "grey", 10)])
def test_y4m_survives_the_program(program, format):
    pictures = [noise(format, seed) for seed in range(2)]
    zoe.write_y4m("in.y4m", pictures)
    program("encode in.y4m -o in.zoe --lossless")
    returned = list(zoe.read_y4m(io.BytesIO(program("decode in.zoe -o -"))))
    assert samples(returned) == samples(pictures)
    assert returned[0].format == format


def test_y4m_may_have_a_loose_header_and_a_cut_end():
    with pytest.warns(zoe.DamageWarning, match="cut short in frame 1"):
        pictures = list(zoe.read_y4m(io.BytesIO(b"YUV4MPEG2  H1 W2 F0:0 Cmono Zz\r\nFRAME Ip\nabFRAME\nc")))
    assert samples(pictures) == [[[[97, 98]]]]
    assert pictures[0].format.frame_rate == 25


@pytest.mark.parametrize("content, words", [
    (b"", "is not Y4M"), (b"YUV4MPEG2 W2\n", "missing tag"), (b"YUV4MPEG2 W0 H2\n", "from 1 to 16384"),
    (b"YUV4MPEG2 W2 H2 C420p12\n", "C420p12 is not"), (b"YUV4MPEG2 W1 H1 Cmono\nFRAME\nabFRAME\n", "before frame 1")])
def test_bad_y4m_is_named(content, words):
    with pytest.raises(zoe.StreamError, match=words):
        list(zoe.read_y4m(io.BytesIO(content)))
