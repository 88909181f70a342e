"""What a script can rely on in one run of zoe: its status, names and columns, but not its figures."""

import csv
import json
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypedDict

from promise_support import RECORD, output_of

TABLE_HEADS = {"Type", "frame", "configuration", "tool", "coder", "method", "bits a sample"}
KEYS_FOR_PEOPLE = {"syntax"}  # docs/inspect.md promises nothing of what is under these.


class Surface(TypedDict):
    status: int
    names: list[str]  # A later release may add to these anywhere,
    columns: dict[str, list[str]]  # but to these only at the end.


def json_keys(value: Any, path: str) -> Iterator[str]:
    yield path
    if isinstance(value, dict):
        for key in value.keys() - KEYS_FOR_PEOPLE:
            yield from json_keys(value[key], f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from json_keys(item, f"{path}[]")
    elif value is not None:
        yield f"{path} is {'text' if isinstance(value, str) else 'boolean' if isinstance(value, bool) else 'number'}"


def help_names(text: str) -> Iterator[str]:
    """Flags, whether they take a value, their choices, and the lists of commands, tools and methods."""
    for short, flag, value in re.findall(r"^  (-\w, )?(--[\w-]+)(?: (\S+))?", text, re.MULTILINE):
        yield f"{short}{flag} {'VALUE' if value else 'alone'}"
        if "|" in value:
            yield from (f"{flag} {choice}" for choice in value.split("|") if not choice.isupper())
    yield from re.findall(r"^  ([a-z][\w-]*)  ", text, re.MULTILINE)


def read_text(text: str, surface: Surface) -> None:
    for line in text.splitlines():
        cells = re.split(r"  +", line.strip())
        # A row of one letter is a frame type, which the encoder is free not to use.
        if len(cells) > 1 and re.match(r"[A-Za-z].", cells[0]):
            surface["names"].append(f"row {cells[0]}")
            if cells[0] in TABLE_HEADS and not cells[1].isdigit():
                surface["columns"].setdefault(f"table {cells[0]}", cells)


def read_file(file: Path, name: str, surface: Surface) -> None:
    if file.suffix == ".json":
        surface["names"] += json_keys(json.loads(file.read_text()), name)
    elif file.suffix == ".csv":
        surface["columns"][name] = next(csv.reader(file.read_text().splitlines()))
    else:
        surface["names"].append(name)


def prepare_inputs(zoe: str, folder: Path) -> None:
    """The files that the recorded commands read. They write to out/."""
    shutil.copy(RECORD / "files" / "bare.zoe", folder / "clip.zoe")
    shutil.copy(RECORD / "files" / "hdr.mkv", folder)
    for name, frames in [("clip.y4m", "5"), ("clip.yuv", "5"), ("short.y4m", "2")]:
        # Not from the start, so that they differ from the stream's first frames and a PSNR is a number.
        output_of(zoe, "decode", folder / "clip.zoe", "--seek", "8", "--frames", frames, "-o", folder / name)
    stream = (folder / "clip.zoe").read_bytes()
    middle = len(stream) // 2
    (folder / "cut.zoe").write_bytes(stream[:middle])
    (folder / "damaged.zoe").write_bytes(stream[:middle] + bytes([stream[middle] ^ 255]) + stream[middle + 1:])
    (folder / "cut.y4m").write_bytes((folder / "clip.y4m").read_bytes()[:-100])
    (folder / "black.yuv").write_bytes(bytes(768))
    (folder / "text.txt").write_text("This is no video.\n")


def observe(zoe: str, command: str, folder: Path) -> Surface:
    out = folder / "out"
    out.mkdir()
    done = subprocess.run([zoe, *shlex.split(command)], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                          text=True)
    surface = Surface(status=done.returncode, names=[], columns={})
    if command.endswith("--help"):
        surface["names"] += help_names(done.stdout)
    elif done.stdout.startswith("{"):
        surface["names"] += json_keys(json.loads(done.stdout), "stdout")
    else:
        read_text(done.stdout + done.stderr, surface)
    for file in sorted(out.glob("*.*")):
        read_file(file, file.name, surface)
    shutil.rmtree(out)
    surface["names"] = sorted(set(surface["names"]))
    return surface
