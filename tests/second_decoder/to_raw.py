"""Writes a stream's output as planar raw video. A 10-bit sample is two bytes, the low one first."""

import argparse
import sys
from pathlib import Path

from .decoder import decode
from .notation import InvalidStream
from .stream.output import output, raw_video


def main() -> None:
    parser = argparse.ArgumentParser(prog="second_decoder.to_raw", description=__doc__)
    parser.add_argument("stream", type=Path)
    parser.add_argument("video", type=Path)
    arguments = parser.parse_args()
    try:
        data = arguments.stream.read_bytes()
        with arguments.video.open("wb") as video:
            for frame in decode(data):
                video.write(raw_video(output(frame), frame.sequence.depth))
    except (InvalidStream, OSError) as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
