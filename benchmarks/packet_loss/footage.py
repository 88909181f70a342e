"""A clip at the benchmark's size and length, and the PSNR of what a decoder makes of it."""

import subprocess
from pathlib import Path

import numpy as np

FFMPEG = ["ffmpeg", "-v", "fatal", "-nostdin", "-y", "-threads", "1", "-filter_threads", "1"]
FPS = 25


def run(command: list[str], folder: Path | None = None) -> bytes:
    return subprocess.run(command, check=True, capture_output=True, cwd=folder).stdout


class Footage:
    """A clip that is too short is played to and fro."""

    def __init__(self, source: Path, most_width: int, frames: int, folder: Path) -> None:
        y4m = run([*FFMPEG, "-i", f"file:{source}", "-frames:v", str(frames), "-fps_mode", "passthrough", "-vf",
                   f"scale='2*trunc(min(iw,{most_width})/2)':-2,format=yuv420p", "-f", "yuv4mpegpipe", "-"])
        header, _, body = y4m.partition(b"\n")
        self.width, self.height = (int(word[1:]) for word in header.split()[1:3])
        self.frame_bytes = self.width * self.height * 3 // 2
        marker = b"FRAME\n"
        forth = np.frombuffer(body, np.uint8).reshape(-1, len(marker) + self.frame_bytes)
        order = [*range(len(forth)), *range(len(forth) - 2, 0, -1)]
        pictures = forth[[order[frame % len(order)] for frame in range(frames)]]
        self.luma = pictures[:, len(marker):len(marker) + self.width * self.height]
        self.folder = folder
        self.path = folder / "original.y4m"
        self.path.write_bytes(f"YUV4MPEG2 W{self.width} H{self.height} F{FPS}:1\n".encode() + pictures.tobytes())

    def kbps(self, stream_bytes: int) -> float:
        return stream_bytes * 8 / 1000 * FPS / len(self.luma)

    def psnr(self, raw_video: bytes) -> float:
        """Of luma, from the mean squared error. If frames are missing at the end, the last one stays."""
        decoded = np.frombuffer(raw_video, np.uint8).reshape(-1, self.frame_bytes)[:, :self.luma.shape[1]]
        error = 0.0
        for frame, original in enumerate(self.luma):
            difference = original.astype(np.float32) - decoded[min(frame, len(decoded) - 1)]
            error += float(np.square(difference).mean()) / len(self.luma)
        return float(10 * np.log10(255**2 / max(error, 1e-5)))
