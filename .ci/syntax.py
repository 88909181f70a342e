"""Checks that each of the given compilers accepts the project's C++ but for its tests, without making any code."""

import argparse
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from units import ROOT, Source, flags_of, join_into_units, joined_file, read_sources


def errors(compiler: str, unit: list[Source]) -> str:
    """Those of the first file that fails by itself. Files that fail only together merely share a private name."""
    with joined_file(unit) as joined:
        result = subprocess.run([compiler, "-fsyntax-only", "-w", *flags_of(unit, compiler), joined],
                                capture_output=True, text=True)
    if result.returncode == 0:
        return ""
    if len(unit) == 1:
        return f"{compiler} refuses {unit[0].path}:\n{result.stderr}"
    return errors(compiler, unit[:len(unit) // 2]) or errors(compiler, unit[len(unit) // 2:])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("compilers", nargs="+")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    sources = [source for source in read_sources([ROOT]) if not source.path.is_relative_to(ROOT / "tests")]
    units = join_into_units(sources)
    print(f"Checking {len(sources)} files in {len(units)} units with {' and '.join(arguments.compilers)}", flush=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        checks = [pool.submit(errors, compiler, unit) for compiler in arguments.compilers for unit in units]
    report = "".join(check.result() for check in checks)
    print(report, end="")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
