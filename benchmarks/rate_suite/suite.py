"""Runs rate control through hard scenarios in each mode, beside x264 veryfast. The exit status is 1 if a run fails.

A run fails if its luma PSNR is under x264's, if its worst 25 frames are over 1 dB under x264's, if its packets empty
the buffer, if a file misses a rate that is within reach, if any miss goes without a warning, or if a still under a cap
ends over 1 dB short of its quality without one. From a pipe, x264's overshoot is allowed for.
"""

import argparse
import math
import subprocess
import sys
import tempfile
from pathlib import Path

from encoders import MODES, Mode, Result, Trial
from scenarios import SCENARIOS, Footage, Scenario, write_video

ROOT = Path(__file__).resolve().parents[2]
WARNED_MISS = 0.06
DECIBELS_PER_DOUBLING = 3.5  # What x264 gains by overshooting, at the least.


def faults_of(scenario: Scenario, mode: Mode, ours: Result, theirs: Result | None) -> list[str]:
    faults = []
    miss = abs(ours.kbps / scenario.kbps - 1)
    if theirs:
        overshoot = max(theirs.kbps / max(scenario.kbps, ours.kbps), 1)
        allowance = DECIBELS_PER_DOUBLING * math.log2(overshoot) if mode.is_piped or scenario.x264_overshoots else 0
        if ours.psnr + allowance < theirs.psnr:
            faults.append("PSNR")
        if ours.worst_psnr + allowance < theirs.worst_psnr - 1:
            faults.append("worst frames")
    if mode.has_buffer and ours.least_fullness < 0:
        faults.append("buffer")
    if mode.rate_tolerance and scenario.is_reachable and miss > mode.rate_tolerance:
        faults.append("rate")
    if mode.has_bitrate and miss > WARNED_MISS and not any("the bitrate is" in line for line in ours.warnings):
        faults.append("no warning")
    return faults


def run(trial: Trial, name: str, mode_name: str, arguments: argparse.Namespace) -> bool:
    """Prints a row, and returns whether the run passed."""
    scenario, mode = trial.scenario, MODES[mode_name]
    ours = trial.zoe(arguments.zoe, arguments.preset, mode)
    try:
        theirs = trial.x264(mode)
    except subprocess.CalledProcessError:  # Its second pass refuses a rate that is too low.
        theirs = None
    faults = faults_of(scenario, mode, ours, theirs)
    if scenario.is_still and not mode.has_bitrate:
        uncapped = trial.zoe(arguments.zoe, arguments.preset, Mode(has_bitrate=False))
        if ours.last_psnr < uncapped.last_psnr - 1:
            faults.append(f"still, by {uncapped.last_psnr - ours.last_psnr:.1f} dB")
    cells = [f"{100 * result.kbps / scenario.kbps:5.0f}% {result.psnr:6.1f} {result.worst_psnr:6.1f}" if result
             else f"{'refused':>20}" for result in (ours, theirs)]
    verdict = "  FAILS: " + ", ".join(faults) if faults else ""
    print(f"{name:23}{mode_name:10}{cells[0]}  |{cells[1]}{verdict}", flush=True)
    for warning in ours.warnings if arguments.warnings else []:
        print(f"    {warning}")
    return not faults


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("scripts/rate-suite", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("footage", nargs="?", type=Path, default=ROOT / "sequences/city_cif.y4m",
                        help="any video, from which the scenarios are cut (default: the sample)")
    parser.add_argument("--only", nargs="+", choices=SCENARIOS, default=list(SCENARIOS), metavar="SCENARIO",
                        help="of %(choices)s")
    parser.add_argument("--modes", nargs="+", choices=MODES, default=list(MODES), metavar="MODE", help="of %(choices)s")
    parser.add_argument("--preset", default="fast", help="Zoetrope's (default: %(default)s)")
    parser.add_argument("--zoe", type=Path, default=ROOT / "build/zoe", help="the program")
    parser.add_argument("--warnings", action="store_true", help="print Zoetrope's warnings too")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    passes = []
    try:
        footage = Footage(arguments.footage)
        print(f"{'':33}{'Zoetrope':>20}  |{'x264':>20}\n{'':33}  rate   PSNR  worst  |  rate   PSNR  worst")
        for name in arguments.only:
            with tempfile.TemporaryDirectory() as folder:
                video = Path(folder) / "source.nut"
                write_video(SCENARIOS[name], footage, video)
                trial = Trial(SCENARIOS[name], video)
                passes += [run(trial, name, mode, arguments) for mode in arguments.modes]
    except subprocess.CalledProcessError as error:
        print(f"rate-suite: {error.cmd[0]} failed\n{(error.stderr or b'').decode()}", end="", file=sys.stderr)
        return 2
    print(f"{sum(passes)} of {len(passes)} runs pass")
    return 0 if all(passes) else 1


if __name__ == "__main__":
    sys.exit(main())
