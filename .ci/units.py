"""Joins the project's C++ into a few large translation units, keeping apart sources whose private names would clash.

Most of the time of a check goes into the standard library's headers, once for each unit.
"""

import contextlib
import json
import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LINES_PER_UNIT = 8000
UNNAMED_NAMESPACE = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DECLARED_NAME = re.compile(r"^(?!TEST|INSTANTIATE|BENCHMARK|static_assert|template|using [\w: ]+;)"
                           r"[\w\[][^(=\n{]*?(\w+)(?:\[\w*\])?(?:\(| =| ?\{| : |;)", re.MULTILINE)


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    lines: int
    private_names: frozenset[str]

    def can_join(self, unit: list["Source"]) -> bool:
        return (self.kind() == unit[0].kind()
                and self.lines + sum(other.lines for other in unit) <= LINES_PER_UNIT
                and all(self.private_names.isdisjoint(other.private_names) for other in unit))

    def kind(self) -> tuple[bool, str]:
        """Tests are kept from the rest, which then need not parse GoogleTest."""
        return self.path.is_relative_to(ROOT / "tests"), "".join(flag for flag in self.flags if flag.startswith("-m"))


def read_source(path: Path, command: str) -> Source:
    words = shlex.split(command.replace("-isystem ", "-isystem"))
    flags = tuple(word for word in words if word.startswith(("-D", "-I", "-isystem", "-m")) and word != "-DNDEBUG")
    text = path.read_text()
    names = {name for block in UNNAMED_NAMESPACE.findall(text) for name in DECLARED_NAME.findall(block)}
    entry_points = {name for name in ("main", "LLVMFuzzerTestOneInput") if f"int {name}(" in text}
    return Source(path, flags, text.count("\n"), frozenset(names | entry_points))


def sources_in(path: Path) -> list[Path]:
    """The file itself or, for one of CMake's unity files, those that it includes."""
    names = re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE) if path.parent.name == "Unity" else [path]
    return [Path(name).resolve() for name in names]


def read_sources(folders: list[Path]) -> list[Source]:
    entries = json.loads((ROOT / "build/compile_commands.json").read_text())
    commands = sorted((path, entry["command"]) for entry in entries for path in sources_in(Path(entry["file"])))
    sources = [read_source(path, command) for path, command in commands
               if path.suffix == ".cpp" and not path.is_relative_to(ROOT / "build")
               and any(path.is_relative_to(folder.resolve()) for folder in folders)]
    return list({(source.path, source.kind()): source for source in sources}.values())  # Targets may share a file.


def join_into_units(sources: list[Source]) -> list[list[Source]]:
    units: list[list[Source]] = []
    for source in sources:
        unit = next((unit for unit in units if source.can_join(unit)), None)
        if unit is None:
            units.append([source])
        else:
            unit.append(source)
    return units


def openmp_flags(tool: str) -> list[str]:
    """Clang's tools borrow GCC's omp.h, without the one attribute in it that they do not know."""
    if "clang" not in tool:
        return ["-fopenmp"]
    folder = subprocess.check_output(["g++", "-print-file-name=include"], text=True).strip()
    return ["-fopenmp", f"-idirafter{folder}", "-D__malloc__(deallocator)=__malloc__"]


def flags_of(unit: list[Source], tool: str) -> list[str]:
    return ["-std=c++20", *openmp_flags(tool), *dict.fromkeys(flag for source in unit for flag in source.flags)]


@contextlib.contextmanager
def joined_file(unit: list[Source]) -> Iterator[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.writelines(f'#include "{source.path}"  // NOLINT(bugprone-suspicious-include)\n' for source in unit)
        joined.flush()
        yield joined.name
