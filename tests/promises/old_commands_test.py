"""The command lines of release 1.0.0 keep their flags, statuses, keys and columns. ZOE names the program under test."""

import os
import unittest

from command_surface import observe, prepare_inputs
from promise_support import FolderTest, recorded

ZOE = os.path.abspath(os.environ["ZOE"])


class OldCommands(FolderTest):
    def test_nothing_is_gone_or_moved(self) -> None:
        prepare_inputs(ZOE, self.folder)
        for command, old in recorded("commands").items():
            with self.subTest(f"zoe {command}"):
                new = observe(ZOE, command, self.folder)
                self.assertEqual(new["status"], old["status"], "the exit status")
                self.assertEqual([name for name in old["names"] if name not in new["names"]], [], "these are gone")
                for table, columns in old["columns"].items():
                    self.assertEqual(new["columns"].get(table, [])[:len(columns)], columns, table)


if __name__ == "__main__":
    unittest.main()
