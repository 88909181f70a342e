"""Checks that the encoder's guesses do not backfire on any of the given clips.

Switching one of its own choices off must gain under 2%, and no preset may be over 1% larger than a faster one.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

CHOICES = "temporal-filter,scene-cut,adaptive-pyramid,importance,retarget,rehearsal"
PRESETS = "ultrafast,veryfast,fast,medium,slow,veryslow"
MOST_GAIN_WITHOUT = 2.0  # percent
MOST_OVER_FASTER = 1.0


@dataclass(frozen=True)
class Finding:
    clip: str
    subject: str
    percent: float | None  # None if the curves could not be compared.
    limit: float

    def fails(self) -> bool:
        return self.percent is None or self.percent > self.limit


def compare(arguments: argparse.Namespace, options: list[str]) -> Any:
    """Runs that an earlier call made are kept in the folder."""
    subprocess.run([arguments.zoe, "compare", *arguments.clips, "-o", arguments.output, "--qp", arguments.qp,
                    "--keyint", "600", "--no-pictures", "--no-vmaf", *options], check=True, stdout=subprocess.DEVNULL)
    return json.loads((arguments.output / "results.json").read_text())


def check_choices(arguments: argparse.Namespace) -> Iterator[Finding]:
    for tool in compare(arguments, ["--preset", arguments.choices_at, f"--ablate={CHOICES}"])["tools"]:
        for clip, figures in tool["clips"].items():
            cost = figures["bd_rate"]
            gain = None if cost is None else 100 * cost / (100 + cost)
            yield Finding(clip, f"gain without {tool['tool']}", gain, MOST_GAIN_WITHOUT)


def check_presets(arguments: argparse.Namespace) -> Iterator[Finding]:
    presets = [preset for preset in PRESETS.split(",") if preset in arguments.presets.split(",")]
    for first, faster in enumerate(presets[:-1]):
        for slower in compare(arguments, ["--preset", ",".join(presets[first:])])["configurations"][1:]:
            subject = f"{slower['settings']['preset']} over {faster}"
            for clip, figures in slower["clips"].items():
                yield Finding(clip, subject, figures["bd_rate"], MOST_OVER_FASTER)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", nargs="+", type=lambda name: Path(name).resolve())
    parser.add_argument("--zoe", default="zoe")
    parser.add_argument("--output", type=Path, default=Path("guesses"))
    parser.add_argument("--qp", default="22,27,32,37")
    parser.add_argument("--presets", default=PRESETS)
    parser.add_argument("--choices-at", default="medium", metavar="PRESET")
    arguments = parser.parse_args()
    findings = [*check_choices(arguments), *check_presets(arguments)]
    for finding in findings:
        figure = "no figure" if finding.percent is None else f"{finding.percent:+.1f}%"
        print(f"{finding.clip:16} {finding.subject:32} {figure:>10}{'  FAILS' if finding.fails() else ''}")
    return 1 if any(finding.fails() for finding in findings) else 0


if __name__ == "__main__":
    sys.exit(main())
