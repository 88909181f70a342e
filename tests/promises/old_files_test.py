"""Files that release 1.0.0 wrote give what they gave there. ZOE names the program under test."""

import os
import unittest

from playback import pictures, playback
from promise_support import ROOT, FolderTest, output_of, recorded

ZOE = os.environ["ZOE"]


class OldFiles(FolderTest):
    def test_pixels_and_times_hold(self) -> None:
        for play, expected in recorded("playback").items():
            with self.subTest(play):
                name, *options = play.split()
                self.assertEqual(playback(ZOE, ROOT / name, self.folder, *options), expected)

    def test_pixels_hold_where_the_cli_tests_check_the_times(self) -> None:
        for name, expected in recorded("pictures").items():
            with self.subTest(name):
                self.assertEqual(pictures(ZOE, ROOT / name), expected)

    def test_packed_files_unpack(self) -> None:
        record = recorded("packed")
        for method, packed in record["packed"].items():
            with self.subTest(method):
                (self.folder / method).write_bytes(bytes.fromhex(packed))
                unpacked = output_of(ZOE, "lab", "unpack", self.folder / method, "-o", "-")
                self.assertEqual(unpacked.decode(), record["text"])


if __name__ == "__main__":
    unittest.main()
