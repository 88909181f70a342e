import gc
import io
import itertools
import json
import multiprocessing
import pickle
import subprocess
import sys
import threading
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import zoetrope as zoe
from conftest import noise, samples


def test_stream_statistics_and_pictures_are_the_programs(program, video):
    program("encode clip.y4m -o program.zoe --qp 31 --gop IBBP --closed-gop --disable deblock,scene-cut --stats s.json")
    frames = zoe.encode_file("ours.zoe", zoe.read_y4m("clip.y4m"), qp=np.int64(31), gop="IBBP", closed_gop=True,
                             disable=["deblock", "scene-cut"], keyint=None)
    assert Path("ours.zoe").read_bytes() == Path("program.zoe").read_bytes()
    expected = pd.DataFrame(json.loads(Path("s.json").read_text())["frames"])
    columns = ["frame", "coded", "type", "qp", "bits", "psnr_y", "psnr_u", "ssim", "ssim_y", "level", "mean_qp"]
    pd.testing.assert_frame_equal(pd.DataFrame(frames)[columns], expected[columns], rtol=1e-3)
    assert samples(zoe.decode("ours.zoe")) == samples(zoe.read_y4m(io.BytesIO(program("decode program.zoe -o -"))))
    assert [frame.info.references for frame in zoe.decode("ours.zoe")] == [frame.references for frame in frames]


@pytest.mark.parametrize("chroma", ["grey", "420", "422", "444"])
@pytest.mark.parametrize("bit_depth", [8, 10])
@pytest.mark.parametrize("size", [(13, 7), (1, 1)])
def test_lossless_coding_keeps_samples_and_format(chroma, bit_depth, size):
    format = zoe.Format(*size, chroma, bit_depth, Fraction(30000, 1001), Fraction(4, 3), "full", "top-left",
                        "bottom-first", 9, 16, 10, zoe.MasteringDisplay(tuple(range(1, 9)), 10_000_000, 50),
                        zoe.ContentLight(1000, 400))
    pictures = [noise(format, seed) for seed in range(2)]
    frames = list(zoe.decode(zoe.encode(pictures, lossless=True)))
    assert samples(frames) == samples(pictures)
    assert frames[1].format == format


def test_any_layout_gives_its_own_samples():
    plane = noise(zoe.Format(16, 16, "grey", 10)).y
    layouts = [plane, plane.T, plane[::-1], plane[:, ::-1], plane.astype(">u2"), np.broadcast_to(plane[0], (16, 16)),
               np.tile(plane, (2, 2))[::2, ::2]]
    frames = zoe.decode(zoe.encode(layouts, lossless=True))
    assert [frame.y.tolist() for frame in frames] == [layout.tolist() for layout in layouts]
    assert np.shares_memory(zoe.Picture(plane[::-2, 3:9]).y, plane)


def test_a_decoded_plane_is_a_read_only_view_that_outlives_everything(video):
    stream = b"".join(zoe.encode(video * 8, lossless=True, preset="veryfast", low_delay=True))
    frames = zoe.decode(stream)
    plane = next(frames).y
    assert sum(1 for _ in frames) == 47
    del frames
    gc.collect()
    assert not plane.flags.owndata and not plane.flags.c_contiguous and not plane.flags.writeable
    assert np.array_equal(plane, video[0].y)


def test_an_endless_video_flows_through(video):
    frames = zoe.decode(zoe.encode(itertools.cycle(video), low_delay=True, fps=30000 / 1001))
    first = list(itertools.islice(frames, 8))
    assert [frame.index for frame in first] == list(range(8))
    assert first[0].format.frame_rate == Fraction(30000, 1001)


def test_a_stream_may_come_in_any_form(video):
    stream = b"".join(zoe.encode(video))
    expected = samples(zoe.decode(stream))
    for form in io.BytesIO(stream), bytearray(stream), np.frombuffer(stream, np.uint8), (bytes([b]) for b in stream):
        assert samples(zoe.decode(form)) == expected
    assert samples(zoe.decode(stream, seek=4)) == expected[4:]


def test_other_threads_run_while_the_codec_works():
    """With so long a switch interval, the other thread can only run if the lock is given up."""
    encoder = zoe.Encoder(format=zoe.Format(256, 256), low_delay=True, threads=1, preset="veryfast")
    picture = noise(encoder.format)
    may_run, has_run = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: may_run.wait() and has_run.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        may_run.set()
        assert any(encoder.send(picture) and has_run.is_set() for _ in range(50))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def recoded(pictures):
    return list(zoe.encode(pictures, threads=2))


def test_frames_and_packets_cross_to_a_forked_process_and_back(video):
    frames = list(zoe.decode(recoded(video), inspect=True))
    with multiprocessing.get_context("fork").Pool(1) as pool:
        packets = pool.apply(recoded, [frames])
    assert packets == recoded(frames)
    assert packets[0].statistics.type == "I"
    assert pickle.loads(pickle.dumps(frames[2])).info == frames[2].info


def test_damage_warns_or_with_strict_raises_after_the_good_frames(video):
    packets = list(zoe.encode(video, gop="IPP", closed_gop=True))
    del packets[2]
    with pytest.warns(zoe.DamageWarning):
        frames = list(zoe.decode(packets, inspect=True))
    assert [frame.damaged for frame in frames] == [False, False, True, False, False, False]
    assert frames[2].info is None
    with pytest.raises(zoe.StreamError, match="frame 2 was lost"):
        frames[2].coding
    good = []
    with pytest.raises(zoe.StreamError):
        for frame in zoe.decode(b"".join(packets), strict=True):
            good.append(frame.index)
    assert good == [0, 1]


@pytest.mark.parametrize("name", ["clip.mkv", "clip.mov", "clip.nut"])
def test_a_container_is_refused_with_advice_that_works(program, video, name):
    program(f"encode clip.y4m -o {name} --lossless --preset veryfast")
    with pytest.raises(zoe.StreamError, match="is a container") as refusal:
        next(zoe.decode(name))
    advice = str(refusal.value).partition("with: ")[2]
    subprocess.run(advice.replace("INPUT", name).split(), stdin=subprocess.DEVNULL, capture_output=True, check=True)
    assert samples(zoe.decode("OUTPUT.zoe", strict=True)) == samples(video)


@pytest.mark.filterwarnings("ignore::zoetrope.DamageWarning")
@pytest.mark.parametrize("stream", [b"", b"This is no video, and never was."])
def test_what_is_no_stream_is_refused(stream):
    with pytest.raises(zoe.StreamError):
        list(zoe.decode(stream))


def test_a_rate_out_of_reach_warns():
    with pytest.warns(zoe.RateWarning):
        list(zoe.encode([noise(zoe.Format(64, 64), seed) for seed in range(8)], bitrate=1))


def test_durations_reach_rate_control(video):
    def size(seconds):
        encoder = zoe.Encoder(bitrate=60, low_delay=True)
        return sum(len(packet) for picture in video * 3 for packet in encoder.send(picture, seconds))
    assert size(0.1) > 2 * size(0.02)


GREY = np.zeros((8, 8), np.uint8)


@pytest.mark.parametrize("pictures, settings, words", [
    ([GREY], {"qp": 52}, "^qp cannot be '52'"),
    ([GREY], {"quality": 5}, "no option 'quality'"),
    ([GREY], {"low_delay": "perhaps"}, "^low_delay cannot be"),
    ([GREY], {"two_pass": True, "bitrate": 9}, "use zoe encode --two-pass"),
    ([GREY], {"fps": 0}, "above 0"),
    ([GREY], {"format": zoe.Format(8, 8, "grey", matrix=300)}, "matrix is out of range"),
    ([], {}, "no picture"),
    ("clip.y4m", {}, "use read_y4m"),
    (GREY, {}, "iterable of pictures"),
    ([np.zeros((8, 8, 3), np.uint8)], {}, "from_rgb"),
    ([GREY.astype(float)], {}, "give uint8"),
    ([GREY[:0]], {}, "from 1 to 16384"),
    ([np.full((8, 8), 1024, np.uint16)], {}, "above 1023"),
    ([(GREY, GREY)], {}, "one plane or three"),
    ([(GREY, GREY[:3], GREY[:3])], {}, "are not 4:2:0"),
    ([GREY, GREY[:4]], {}, "is 8x4 grey 8-bit, where 8x8"),
])
def test_bad_input_is_named_and_loses_no_file(tmp_path, pictures, settings, words):
    path = tmp_path / "old.zoe"
    path.write_text("precious")
    with pytest.raises(zoe.UsageError, match=words):
        zoe.encode_file(path, pictures, **settings)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["precious"]


def test_a_plane_that_was_reshaped_later_is_not_read_past_its_end():
    picture = zoe.Picture(GREY.copy())
    picture.y.shape = 1, 64
    with pytest.raises(zoe.UsageError, match="do not fit"):
        zoe.Encoder().send(picture)
