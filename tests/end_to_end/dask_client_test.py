"""Gives the Dask client shell scripts to run, on a cluster of threads at the loopback address."""

import inspect
import logging
import os
import runpy
import subprocess
import sys
import tempfile
import threading
import unittest
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from distributed import Client, LocalCluster
from workspace import Workspace, wait_until

SCRIPT = Path(__file__).resolve().parents[2] / "lab" / "cluster" / "dask_client.py"
ANY_LOOPBACK_PORT = "127.0.0.1:0"


class StrictClient:
    """Client.run as it is from Dask 2023.3.2 on, whichever is installed: get_worker finds no worker inside it."""

    def __init__(self, worker_folder: Path) -> None:
        self.worker = SimpleNamespace(local_directory=worker_folder)

    def nthreads(self) -> dict[str, int]:
        return {"worker": 1}

    def run(self, function: Callable[..., Any], *arguments: Any, workers: list[str]) -> dict[str, Any]:
        asked_for = {"dask_worker": self.worker} if "dask_worker" in inspect.signature(function).parameters else {}
        return {workers[0]: function(*arguments, **asked_for)}


class Stocking(Workspace):
    def stocked_files(self, stop: Any) -> dict[str, str]:
        worker_folder = Path(tempfile.mkdtemp(dir=self.folder))
        (self.folder / "clip").write_text("some frames")
        stock = runpy.run_path(str(SCRIPT))["stock"]
        stock.__globals__["PIECE_BYTES"] = 4
        stock(StrictClient(worker_folder), "worker", "hash", bytes(self.folder / "clip"), stop)
        return {file.name: file.read_text() for file in (worker_folder / "zoe").iterdir()}

    def test_a_file_reaches_a_worker_outside_any_task(self) -> None:
        self.assertEqual(self.stocked_files(threading.Event()), {"hash": "some frames"})

    def test_a_delivery_that_is_called_off_leaves_nothing(self) -> None:
        self.assertEqual(self.stocked_files(SimpleNamespace(is_set=iter([False, True]).__next__)), {})


class Dispatching(unittest.TestCase):
    def setUp(self) -> None:
        temporary = tempfile.TemporaryDirectory()
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name)
        self.cluster = LocalCluster(
            n_workers=1, threads_per_worker=1, processes=False, protocol="tcp://", host="127.0.0.1",
            dashboard_address=None, worker_dashboard_address=ANY_LOOPBACK_PORT, silence_logs=logging.CRITICAL,
            scheduler_kwargs={"dashboard_address": ANY_LOOPBACK_PORT}, local_directory=self.folder)
        self.addCleanup(self.cluster.close)
        self.addCleanup((self.folder / "gate").touch)

    def start(self, commands: list[str]) -> subprocess.Popen[str]:
        """Each command is a task, and runs in the test's folder."""
        program = self.folder / "program"
        program.write_text('#!/bin/sh\ncd "$1" && eval "$2"\n')
        tasks = [["hash", program, "", "", "", "", self.folder, command] for command in commands]
        lines = [" ".join(os.fsencode(str(word)).hex() for word in task) + "\n" for task in tasks]
        (self.folder / "tasks").write_text("".join(lines))
        client = subprocess.Popen([sys.executable, SCRIPT, self.cluster.scheduler_address, self.folder / "tasks"],
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.addCleanup(client.kill)
        return client

    def start_held_up(self, tasks: int) -> subprocess.Popen[str]:
        """No task ends until there is a file called gate."""
        return self.start([f"touch {task}.started; until [ -e gate ]; do sleep 0.1; done" for task in range(tasks)])

    def await_started(self, count: int) -> list[int]:
        wait_until(lambda: len(list(self.folder.glob("*.started"))) >= count)
        return sorted(int(file.stem) for file in self.folder.glob("*.started"))

    def answers_of(self, client: subprocess.Popen[str]) -> str:
        answers, messages = client.communicate(timeout=240)
        self.assertEqual(client.returncode, 0, messages)
        return answers

    def test_each_worker_that_joins_gets_the_next_task(self) -> None:
        client = self.start_held_up(20)
        for workers in range(1, 13):
            self.cluster.scale(workers)
            self.assertEqual(self.await_started(workers), list(range(workers)))
        (self.folder / "gate").touch()
        self.assertCountEqual(self.answers_of(client).splitlines(), [f"{task} done 0" for task in range(20)])

    def test_a_worker_that_cannot_take_the_files_is_left_out(self) -> None:
        Path(self.cluster.workers[0].local_directory, "zoe").touch()
        self.cluster.scale(2)
        with Client(self.cluster) as watcher:
            watcher.wait_for_workers(2)
        self.assertEqual(self.answers_of(self.start(["printf a", "printf b"])), "0 done 1\na1 done 1\nb")

    def test_only_mishaps_are_tried_again(self) -> None:
        answers = self.answers_of(self.start([
            "printf e >> tries; echo 'zoe: error: no good' >&2; exit 1",
            "printf k >> tries; kill -KILL $$",
            'rm "$0"',
            "printf again"]))
        self.assertRegex(answers, r"^0 failed \d+\non \S+ no good1 failed \d+\non \S+ zoe was ended by signal 9"
                                  r"2 done 0\n3 done 5\nagain$")
        self.assertEqual((self.folder / "tries").read_text(), "ekkkkk")


if __name__ == "__main__":
    unittest.main()
