"""Programs built with the headers of release 1.0.0 run against the library that LIBZOE names. ZOE is its program."""

import json
import os
import re
import unittest
from pathlib import Path

from promise_support import RECORD, ROOT, FolderTest, output_of, recorded

ZOE = os.environ["ZOE"]
LIBZOE = Path(os.environ["LIBZOE"]).resolve()
OLD_HEADER = re.sub(r"/\*.*?\*/", "", (RECORD / "include" / "zoe" / "zoe.h").read_text(), flags=re.DOTALL)


def layout_expressions() -> list[str]:
    """All that a compiled program has built in: constants, and the sizes and places of structures and their fields."""
    expressions = []
    for constants in re.findall(r"enum[ \w]*\{(.*?)\}", OLD_HEADER, re.DOTALL):
        expressions += re.findall(r"ZOE_\w+", constants)
    for name, body in re.findall(r"struct (\w+) \{(.*?)\}", OLD_HEADER, re.DOTALL):
        expressions.append(f"sizeof({name})")
        for field in re.findall(r"(\w+)(?:\[\d+\])?;", body):
            expressions += [f"offsetof({name}, {field})", f"sizeof((({name}*)0)->{field})"]
    return expressions


def first_samples(stream: Path) -> list[str]:
    """What the example `decode` should print for 8-bit 4:2:0."""
    video = json.loads(output_of(ZOE, "info", stream, "--json"))
    width, height, frames = video["width"], video["height"], video["frame_count"]
    raw = output_of(ZOE, "decode", stream, "-o", "-").split(b"\n", 1)[1]
    samples = raw[len(b"FRAME\n")::len(raw) // frames]
    return [f"{index}: {width}x{height}, {sample}" for index, sample in enumerate(samples)] + [f"{frames} frames"]


class OldPrograms(FolderTest):
    def build(self, source: Path, headers: Path) -> Path:
        compiler = ["cc", "-std=c99"] if source.suffix == ".c" else ["c++", "-std=c++17"]
        program = self.folder / source.stem
        output_of(*compiler, f"-I{headers}", source, LIBZOE, f"-Wl,-rpath,{LIBZOE.parent}", "-o", program)
        return program

    def test_the_library_keeps_its_name_and_symbols(self) -> None:
        old = recorded("library")
        self.assertEqual(re.findall(r"SONAME +(\S+)", output_of("objdump", "-p", LIBZOE).decode()), [old["soname"]])
        exported = output_of("nm", "--dynamic", "--defined-only", LIBZOE).decode().split()
        self.assertEqual([symbol for symbol in old["symbols"] if symbol not in exported], [], "these are gone")

    def test_functions_keep_their_types(self) -> None:
        source = self.folder / "declared_twice.c"
        source.write_text("\n".join(["#include <zoe/zoe.h>", *re.findall(r"^ZOE_API [^;]*;", OLD_HEADER, re.M)]))
        output_of("cc", "-fsyntax-only", f"-I{ROOT / 'include'}", source)

    def test_constants_and_structures_are_as_they_were(self) -> None:
        source = self.folder / "layout.c"
        prints = "".join(f'printf("{each} = %ld\\n", (long){each});\n' for each in layout_expressions())
        source.write_text(f"#include <stdio.h>\n#include <zoe/zoe.h>\nint main(void) {{\n{prints}}}\n")
        old, new = (output_of(self.build(source, tree / "include")).decode() for tree in [RECORD, ROOT])
        self.assertEqual(new, old)

    def test_the_examples_run(self) -> None:
        encode, decode = (self.build(RECORD / "examples" / name, RECORD / "include")
                          for name in ["encode.c", "decode.cpp"])
        gradient = self.folder / "gradient.zoe"
        output_of(encode, gradient)
        for stream in [gradient, RECORD / "files" / "bare.zoe"]:
            self.assertEqual(output_of(decode, stream).decode().splitlines(), first_samples(stream))
        # The example paints 30 frames, and the first sample of frame n is 2 n.
        samples = [int(line.split()[-1]) for line in first_samples(gradient)[:-1]]
        self.assertEqual(len(samples), 30)
        self.assertLess(max(abs(sample - 2 * index) for index, sample in enumerate(samples)), 8)


if __name__ == "__main__":
    unittest.main()
