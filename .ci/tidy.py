"""Runs clang-tidy on the project's C++, or on the files under the given folders."""

import argparse
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from units import ROOT, Source, flags_of, join_into_units, joined_file, read_sources


def findings(clang_tidy: str, unit: list[Source]) -> str:
    with joined_file(unit) as joined:
        result = subprocess.run(
            [clang_tidy, "--quiet", f"--config-file={ROOT}/.clang-tidy", f"--header-filter=^{re.escape(str(ROOT))}/",
             joined, "--", *flags_of(unit, clang_tidy)], capture_output=True, text=True)
    if "[clang-diagnostic-error]" in result.stdout and len(unit) > 1:
        print("Splitting a unit, because of", re.findall(r".*\[clang-diagnostic-error\]", result.stdout)[0], flush=True)
        return findings(clang_tidy, unit[:len(unit) // 2]) + findings(clang_tidy, unit[len(unit) // 2:])
    return "" if result.returncode == 0 else result.stdout + result.stderr or "clang-tidy failed\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=[ROOT])
    parser.add_argument("--clang-tidy", default="clang-tidy-16")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    sources = read_sources(arguments.folders)
    if not sources:
        parser.error("build/compile_commands.json has no source there")
    units = join_into_units(sources)
    print(f"Checking {len(sources)} files in {len(units)} units", flush=True)
    has_findings = False
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for report in pool.map(lambda unit: findings(arguments.clang_tidy, unit), units):
            print(report, end="", flush=True)
            has_findings |= bool(report)
    return 1 if has_findings else 0


if __name__ == "__main__":
    sys.exit(main())
