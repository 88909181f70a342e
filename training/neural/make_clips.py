#!/usr/bin/python3
"""Makes short clips to train the neural loop filter on: photographs set in motion, and cuts of videos.

    make_clips.py FOLDER COUNT SOURCE...
"""

import argparse
import random
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

WIDTH, HEIGHT, FRAMES = 320, 256, 17
MARGIN = 96  # Around a photograph's crop, for it to move in.


@cache
def probe(source: Path, entries: str) -> list[float]:
    command = ["ffprobe", "-v", "error", "-select_streams", "v", "-show_entries", entries, "-of", "csv=p=0",
               str(source)]
    return [float(value) for value in subprocess.check_output(command, text=True).split()[0].split(",") if value]


def read_crop(source: Path, width: int, height: int, frames: int, most_scale: float) -> Tensor:
    """Frames of Y, U and V at full resolution, from a random place, time and scale."""
    source_width, source_height = probe(source, "stream=width,height")[:2]
    least_scale = max(width / source_width, height / source_height)
    scale = max(least_scale, most_scale * random.choice([1, random.uniform(0.4, 1)]))
    crop = f"crop={int(width / scale)}:{int(height / scale)}:(iw-ow)*{random.random()}:(ih-oh)*{random.random()}"
    start = random.uniform(0, max(probe(source, "format=duration")[0] - 2, 0)) if frames > 1 else 0
    command = ["ffmpeg", "-v", "error", "-ss", str(start), "-i", str(source), "-frames:v", str(frames), "-vf",
               f"{crop},scale={width}:{height}:flags=lanczos,format=yuv444p", "-f", "rawvideo", "-"]
    samples = torch.frombuffer(bytearray(subprocess.check_output(command)), dtype=torch.uint8)
    return samples.view(-1, 3, height, width).float()


def smooth_field(channels: int, knots: int, height: int = HEIGHT, width: int = WIDTH) -> Tensor:
    field = torch.randn(1, channels, knots, knots)
    return functional.interpolate(field, size=(height, width), mode="bicubic", align_corners=True)


@dataclass
class Layer:
    """A photograph with a fourth plane for its outline, which drifts, bends and slowly changes."""
    planes: Tensor
    velocity: Tensor
    acceleration: Tensor
    change: Tensor

    @staticmethod
    def of(photograph: Path, is_backdrop: bool) -> "Layer":
        height, width = HEIGHT + 2 * MARGIN, WIDTH + 2 * MARGIN
        picture = read_crop(photograph, width, height, 1, random.choice([1, 1, 1, 1.5]))
        outline = smooth_field(1, random.randint(4, 12), height, width) + 0.2 * smooth_field(1, 40, height, width)
        cover = torch.ones_like(outline) if is_backdrop else ((outline - 0.5) * random.uniform(15, 80)).clamp(0, 1)
        speed = random.choice([0.1, 0.5, 1.5] if is_backdrop else [0.7, 1.5, 3])
        velocity = speed * (torch.randn(1, 2, 1, 1) + 0.3 * smooth_field(2, random.randint(2, 5)))
        acceleration = speed * random.uniform(0, 0.02) * smooth_field(2, random.randint(3, 24))
        change = random.uniform(0, 0.006) * smooth_field(1, random.randint(2, 40))
        return Layer(torch.cat([picture, cover], 1), velocity, acceleration, change)

    def at(self, time: float) -> Tensor:
        rows, columns = torch.meshgrid(torch.arange(HEIGHT), torch.arange(WIDTH), indexing="ij")
        places = torch.stack([columns, rows]) + MARGIN + time * self.velocity + time * time * self.acceleration
        size = torch.tensor([WIDTH + 2 * MARGIN - 1, HEIGHT + 2 * MARGIN - 1])
        grid = places.permute(0, 2, 3, 1) / size * 2 - 1
        planes = functional.grid_sample(self.planes, grid, "bicubic", "reflection", align_corners=True)
        planes[:, :1] *= 1 + time * self.change
        return planes[0]


def animate(photographs: list[Path]) -> Iterator[Tensor]:
    layers = [Layer.of(random.choice(photographs), index == 0) for index in range(random.choice([1, 2, 2, 3]))]
    noise = random.choice([0.3, 0.6, 1, 1.5, 3]) * torch.tensor([1, 0.7, 0.7]).view(3, 1, 1)
    colourfulness = random.choice([0, 0.5, 0.5, 0.7, 0.7, 1, 1, 1, 1, 1])
    for time in range(FRAMES):
        frame = torch.zeros(3, HEIGHT, WIDTH)
        for layer in layers:
            planes = layer.at(time)
            frame += (planes[:3] - frame) * planes[3].clamp(0, 1)
        frame += noise * torch.randn_like(frame)
        frame[1:] = 128 + (frame[1:] - 128) * colourfulness
        yield frame


def write_y4m(path: Path, frames: list[Tensor]) -> None:
    with path.open("wb") as file:
        file.write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F25:1 Ip A1:1 C420jpeg\n".encode())
        for frame in frames:
            file.write(b"FRAME\n")
            for planes in (frame[:1], functional.avg_pool2d(frame[1:], 2)):
                file.write(planes.round().clamp(0, 255).byte().numpy().tobytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("count", type=int)
    parser.add_argument("sources", type=Path, nargs="+", help="PNG photographs, and videos")
    parser.add_argument("--video-share", type=float, default=0.25)
    arguments = parser.parse_args()
    photographs = [source for source in arguments.sources if source.suffix == ".png"]
    videos = [source for source in arguments.sources if source.suffix != ".png"]
    random.seed(arguments.count)
    torch.manual_seed(arguments.count)
    torch.set_num_threads(1)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for number in range(arguments.count):
        if videos and random.random() < arguments.video_share:
            # Reducing a video hides the marks of its own compression.
            frames = list(read_crop(random.choice(videos), WIDTH, HEIGHT, FRAMES, 0.67))
        else:
            frames = list(animate(photographs))
        write_y4m(arguments.folder / f"{number:04}.y4m", frames)


if __name__ == "__main__":
    main()
