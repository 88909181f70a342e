"""Records what a release promises, from its source and its program. A record is made once and never again."""

import argparse
import json
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from command_surface import help_names, observe, prepare_inputs
from playback import pictures, playback
from promise_support import RECORD, ROOT, SAMPLE, ffmpeg, output_of

HELPED = ["", "encode", "decode", "info", "psnr", "compare", "inspect", "help", "lab", "lab lossless", "lab lossy",
          "lab pack", "lab unpack", "lab explain"]
PIXEL_FORMATS = ["yuv420p", "yv12", "nv12", "nv21", "yuv422p", "yuyv", "uyvy", "yuv444p", "gray", "p010", "yuv420p10",
                 "yuv422p10", "yuv444p10", "gray10"]
ENCODE = "encode clip.y4m -o out/a.zoe"
COMMANDS = [
    "--version",
    "help --format man",
    "help --format bash",
    f"{ENCODE} --gop IBP --stats out/stats.csv --recon out/recon.y4m --report out/report.html -v",
    f"{ENCODE} --gop IBP --stats out/stats.json",
    f"{ENCODE} --preset veryslow --tune ssim --me full --range 4 --subpel half --temporal-strength 400 --hash",
    f"{ENCODE} --preset slow --me three-step --subpel quarter --keyint 3 --bframes 1 --closed-gop --no-b-pyramid",
    f"{ENCODE} --preset veryfast --me diamond --subpel full --bitrate 100 --two-pass --entropy huffman",
    f"{ENCODE} --preset fast --me hexagon --low-delay --bitrate 100 --maxrate 200 --bufsize 200",
    f"{ENCODE} --profile classic --b-pyramid --entropy arithmetic --enable deblock --disable scene-cut --qp 51",
    f"{ENCODE} --lossless --seek 1 --frames 1 --cpu scalar --threads 0 --no-audio",
    "encode clip.yuv --size 48x32 --fps 30000/1001 --pix-fmt i420 -o out/a.mkv",
    *(f"encode black.yuv --size 8x8 --frames 1 --pix-fmt {name} -o out/a.zoe" for name in PIXEL_FORMATS),
    "decode clip.zoe --verify -v",
    "decode clip.zoe --seek 3 --frames 2 -o out/frame%04d.png",
    "info clip.zoe",
    "info clip.zoe --json",
    "info hdr.mkv --json",
    "psnr clip.y4m clip.y4m --stats out/psnr.csv",
    "psnr clip.yuv clip.y4m --size 48x32 --frames 2",
    "psnr clip.y4m clip.zoe --seek 1 --frames 2 --stats out/psnr.json",
    "inspect clip.zoe --source clip.y4m --frames 5 --json",
    "inspect clip.zoe --frame 1 --view residual --overlay partitions,vectors,modes --zoom 1 -o out/a.png",
    "inspect clip.zoe --source clip.y4m --frames 2 -o out/a.html",
    "compare clip.y4m --preset veryfast --gop IBP --qp 22,32,42 --ablate=deblock --time cpu -o out",
    "compare clip.y4m --preset veryfast --qp 30 --peer mpeg2 --anchor mpeg2 --jobs 2 -o out",
    "lab lossless clip.y4m --frames 2 -o out",
    "lab lossless clip.y4m --frames 2 --coefficients -o out",
    "lab lossy clip.y4m --frames 2 -o out",
    # Failed.
    "encode missing.y4m -o out/a.zoe",
    "encode clip.y4m -o missing/a.zoe",
    f"{ENCODE} --max-pixels 100",
    "decode text.txt -o out/a.y4m",
    "decode clip.zoe --verify --max-pixels 100",
    "decode clip.zoe --verify --max-references 1",
    "info text.txt",
    "inspect text.txt --json",
    "psnr clip.y4m hdr.mkv",
    "compare missing.y4m",
    "lab unpack text.txt -o out/a.txt",
    # Wrong usage.
    "no-such-command",
    "encode clip.y4m",
    "encode clip.y4m -o clip.y4m",
    f"{ENCODE} --no-such-flag",
    f"{ENCODE} --qp 52",
    f"{ENCODE} --disable no-such-tool",
    "decode clip.zoe",
    "lab pack text.txt -o out/a.bin --method no-such-method",
    # Cut short or damaged.
    "encode cut.y4m -o out/a.zoe",
    "decode cut.zoe -o out/a.y4m",
    "decode damaged.zoe -o out/a.y4m",
    "decode damaged.zoe -o out/a.y4m --strict",
    "decode damaged.zoe --verify",
    "info damaged.zoe --json",
    "inspect damaged.zoe --json",
    "psnr clip.y4m short.y4m",
]

PICTURES = ["-stream_loop", "1", "-i", str(SAMPLE), "-vf"]
CROP = "crop=48:32,trim=end_frame=24"
SILENCE = ["-f", "lavfi", "-i", "anullsrc=r=8000:cl=mono:d=0.3:n=400"]
NTSC = [*SILENCE, "-r", "30000/1001", *PICTURES, CROP]
LATE = [*SILENCE, "-itsoffset", "0.2", *PICTURES, CROP]
HDR = [*PICTURES, f"{CROP},setsar=4/3,format=yuv422p10", "-color_primaries", "bt2020", "-color_trc", "smpte2084",
       "-colorspace", "bt2020nc", "-color_range", "pc"]
# Each source, and the files that are encoded from it.
SOURCES = [(NTSC, ["bare.zoe", "ntsc.mkv", "ntsc.mov", "ntsc.nut"]), (LATE, ["late.mkv", "late.mov", "late.nut"]),
           (HDR, ["hdr.mkv"])]
SEEK = ("--seek", "13", "--frames", "5")


def write(name: str, content: Any) -> None:
    (RECORD / f"{name}.json").write_text(json.dumps(content, indent=1) + "\n")


def encode_files(zoe: str, folder: Path) -> None:
    (RECORD / "files").mkdir()
    for options, names in SOURCES:
        source = folder / ("source.mkv" if options is HDR else "source.nut")  # NUT keeps no colour tags.
        ffmpeg(*options, "-vsync", "passthrough", "-c:v", "ffv1", "-c:a", "pcm_s16le", source)
        for name in names:
            output_of(zoe, "encode", source, "-o", RECORD / "files" / name, "--qp", "36", "--keyint", "8")


def record_playback(zoe: str, folder: Path) -> None:
    plays = {}
    for file in sorted((RECORD / "files").iterdir()):
        for options in [(), SEEK]:
            plays[" ".join([str(file.relative_to(ROOT)), *options])] = playback(zoe, file, folder, *options)
    write("playback", plays)
    uneven = sorted((ROOT / "tests" / "cli" / "release_1").glob("uneven.*"))
    write("pictures", {str(file.relative_to(ROOT)): pictures(zoe, file) for file in uneven})


def record_packed(zoe: str, folder: Path) -> None:
    text = "abracadabra, " * 4 + "zzzzzzzz"
    (folder / "plain").write_text(text)
    methods = [name for name in help_names(output_of(zoe, "lab", "pack", "--help").decode()) if name[0] != "-"]
    packed = {method: output_of(zoe, "lab", "pack", folder / "plain", "--method", method, "-o", "-").hex()
              for method in methods}
    write("packed", {"text": text, "packed": packed})


def record_commands(zoe: str, folder: Path) -> None:
    prepare_inputs(zoe, folder)
    commands = [f"{command} --help".strip() for command in HELPED] + COMMANDS
    write("commands", {command: observe(zoe, command, folder) for command in commands})


def record_library(zoe: str, source: Path) -> None:
    for name in ["include", "examples"]:
        shutil.copytree(source / name, RECORD / name, ignore=shutil.ignore_patterns("CMakeLists.txt"))
    major = output_of(zoe, "--version").decode().split()[1].split(".")[0]
    # The library hides every symbol that its header does not mark.
    symbols = re.findall(r"^ZOE_API .*?(\w+)\(", (source / "include" / "zoe" / "zoe.h").read_text(), re.MULTILINE)
    write("library", {"soname": f"libzoe.so.{major}", "symbols": sorted(symbols)})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="the release's source")
    parser.add_argument("zoe", type=Path, help="its program")
    arguments = parser.parse_args()
    if RECORD.exists():
        parser.error(f"{RECORD} exists, and a record is never made again")
    RECORD.mkdir()
    zoe = str(arguments.zoe.resolve())
    record_library(zoe, arguments.source)
    with tempfile.TemporaryDirectory() as folder:
        for record in [encode_files, record_playback, record_packed, record_commands]:
            record(zoe, Path(folder))


if __name__ == "__main__":
    main()
