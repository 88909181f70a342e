"""Prints the luma PSNR of Zoetrope and of x264 at one rate, when a share of their packets is lost."""

import argparse
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from contenders import X264, Contender, Structure, Zoetrope
from footage import Footage
from lossy_link import transmit

LOSSES = (0.001, 0.01, 0.05)


@dataclass(frozen=True)
class Score:
    share_of_rate: float
    intact_psnr: float
    psnrs: list[list[float]]  # For each loss and each trial.


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    root = Path(__file__).resolve().parents[2]
    parser = argparse.ArgumentParser(prog="scripts/loss-benchmark", description=__doc__,
                                     formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("clips", nargs="*", type=Path, default=[root / "sequences/city_cif.y4m"], metavar="CLIP",
                        help="any video that FFmpeg reads")
    parser.add_argument("--width", type=positive, default=640, help="wider clips are scaled down to this")
    parser.add_argument("--frames", type=positive, default=128, help="shorter clips are played to and fro")
    parser.add_argument("--keyint", type=positive, default=64, help="frames between key frames, or in a refresh")
    parser.add_argument("--crf", type=positive, default=26, help="all get the rate that x264 takes at this quality")
    parser.add_argument("--trials", type=positive, default=10, help="for each clip and share of loss")
    parser.add_argument("--preset", default="medium", help="Zoetrope's; x264 has medium")
    parser.add_argument("--only", default="", metavar="TEXT", help="run the rows whose names have this")
    parser.add_argument("--zoe", type=Path, default=root / "build/zoe", help="the program")
    return parser.parse_args()


def contenders_for(arguments: argparse.Namespace) -> list[Contender]:
    contenders: list[Contender] = []
    for low_delay in (False, True):
        structure = Structure(arguments.keyint, low_delay)
        contenders += [Zoetrope(arguments.zoe, arguments.preset, structure, is_resilient, has_slices)
                       for is_resilient, has_slices in ((False, False), (True, False), (True, True))]
        contenders += [X264(structure, has_slices) for has_slices in (False, True)]
    return [contender for contender in contenders if arguments.only in contender.name()]


def score(contender: Contender, footage: Footage, kbps: int, seeds: list[str]) -> Score:
    sent = contender.encode(footage, kbps)
    intact = footage.psnr(contender.decode(footage, sent))

    def psnr_after(loss: float, seed: str) -> float:
        received = transmit(sent, loss, f"{seed} {loss}")
        return intact if received == sent else footage.psnr(contender.decode(footage, received))

    return Score(footage.kbps(sum(len(unit.data) for unit in sent)) / kbps, intact,
                 [[psnr_after(loss, seed) for seed in seeds] for loss in LOSSES])


def mean_with_error(trials_by_clip: list[list[float]]) -> str:
    """The standard error is that which chance gives, for these clips."""
    mean = statistics.mean(statistics.mean(trials) for trials in trials_by_clip)
    if len(trials_by_clip[0]) < 2:
        return f"{mean:.1f}"
    variance = sum(statistics.variance(trials) / len(trials) for trials in trials_by_clip)
    return f"{mean:.1f} ± {variance**0.5 / len(trials_by_clip):.1f}"


def print_table(title: str, scores: dict[str, list[Score]]) -> None:
    print(f"\n{title}\n\n| Stream | Rate | No loss | " + " | ".join(f"{100 * loss:g}%" for loss in LOSSES) + " |")
    print("|---|" + "--:|" * (2 + len(LOSSES)))
    for name, clips in scores.items():
        cells = [f"`{name}`", f"{statistics.mean(clip.share_of_rate for clip in clips):.2f}",
                 f"{statistics.mean(clip.intact_psnr for clip in clips):.1f}",
                 *(mean_with_error([clip.psnrs[loss] for clip in clips]) for loss in range(len(LOSSES)))]
        print("| " + " | ".join(cells) + " |", flush=True)


def main() -> None:
    arguments = parse_arguments()
    contenders = contenders_for(arguments)
    if not contenders:
        sys.exit(f"no row's name has '{arguments.only}'; try zoe, x264 or slice")
    for clip in arguments.clips:
        if not clip.is_file():
            sys.exit(f"{clip} is not a file")
    scores: dict[str, list[Score]] = {contender.name(): [] for contender in contenders}
    for clip in arguments.clips:
        seeds = [f"{clip.name} {trial}" for trial in range(arguments.trials)]
        with tempfile.TemporaryDirectory() as folder:
            footage = Footage(clip, arguments.width, arguments.frames, Path(folder))
            kbps = X264(Structure(arguments.keyint, False)).kbps_at(footage, arguments.crf)
            for contender in contenders:
                scores[contender.name()].append(score(contender, footage, kbps, seeds))
        print_table(f"{clip.name}, {footage.width}x{footage.height} at {kbps} kbit/s",
                    {name: clips[-1:] for name, clips in scores.items()})
    if len(arguments.clips) > 1:
        print_table(f"The mean of {len(arguments.clips)} clips", scores)


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(f"{' '.join(error.cmd)} failed\n{error.stderr.decode(errors='replace')}")
