"""Decodes conformance streams, and compares each frame with its hash."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import xxhash

from . import reach
from .decoder import decode
from .notation import InvalidStream
from .stream.output import output, raw_video
from .tables import PROJECT

STREAMS = PROJECT / "tests/conformance/v1"


@dataclass
class Result:
    fault: str | None = None
    reached: set[reach.Case] = field(default_factory=set)


def check(stream: Path) -> Result:
    result = Result()
    expected = stream.with_suffix(".xxh64").read_text().split()
    hashes = []
    try:
        for frame in decode(stream.read_bytes()):
            hashes.append(xxhash.xxh64_hexdigest(raw_video(output(frame), frame.sequence.depth)))
            result.reached |= reach.cases_in(frame)
    except InvalidStream as error:
        return Result(fault=str(error))
    if len(hashes) != len(expected):
        result.fault = f"{len(hashes)} frames in place of {len(expected)}"
    elif hashes != expected:
        result.fault = f"wrong frames {[index for index in range(len(hashes)) if hashes[index] != expected[index]]}"
    return result


def main() -> int:
    parser = argparse.ArgumentParser(prog="second_decoder.check", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a stream's name without .zoe; all by default")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes to use")
    parser.add_argument("--reach", action="store_true", help="list the sizes and modes that no stream has")
    arguments = parser.parse_args()
    streams = [STREAMS / f"{name}.zoe" for name in arguments.names] or sorted(STREAMS.glob("*.zoe"))
    if missing := [stream.stem for stream in streams if not stream.is_file()]:
        parser.error(f"{STREAMS} has no stream {', '.join(missing)}")
    if not streams:
        parser.error(f"{STREAMS} has no streams")
    if arguments.jobs < 1:
        parser.error("--jobs must be 1 or more")

    streams.sort(key=lambda stream: stream.stat().st_size, reverse=True)  # So that the processes end together.
    with ProcessPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(check, streams))
    for stream, result in zip(streams, results):
        if result.fault:
            print(f"{stream.stem}: {result.fault}", file=sys.stderr)
    if arguments.reach:
        print(reach.describe_gaps({case for result in results for case in result.reached}))
    matches = sum(result.fault is None for result in results)
    print(f"{matches} of {len(streams)} streams match")
    return 0 if matches == len(streams) else 1


if __name__ == "__main__":
    sys.exit(main())
