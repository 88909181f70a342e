"""Runs a sweep on a Dask cluster on the loopback address, and kills one of its two workers on the way."""

import contextlib
import inspect
import json
import os
import runpy
import signal
import subprocess
import sys
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import psutil
from distributed import Client
from workspace import ZOE, Workspace

SWEEP = ["compare", "clip.y4m", "--range", "0,2,16", "--peer", "x264:veryfast", "--qp", "24,36"]
SCRIPT = Path(__file__).resolve().parents[2] / "lab" / "compare" / "dask_sweep.py"
LOOPBACK_ONLY = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 240
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.01)


def kill_with_children(process: subprocess.Popen[bytes]) -> None:
    if process.returncode is None:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def is_encoding(worker: subprocess.Popen[bytes]) -> bool:
    with contextlib.suppress(psutil.Error):
        return any("--worker" in child.cmdline() for child in psutil.Process(worker.pid).children())
    return False


class StrictClient:
    """Client.run as it is from Dask 2023.3.2 on, whichever is installed: get_worker finds no worker inside it."""

    def __init__(self, worker_folder: Path) -> None:
        self.worker = SimpleNamespace(local_directory=worker_folder)

    def run(self, function: Callable[..., Any], *arguments: Any, workers: list[str]) -> dict[str, Any]:
        asked_for = {"dask_worker": self.worker} if "dask_worker" in inspect.signature(function).parameters else {}
        return {workers[0]: function(*arguments, **asked_for)}


class Stocking(Workspace):
    def test_a_file_reaches_a_worker_outside_any_task(self) -> None:
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        Path("clip").write_text("frames")
        runpy.run_path(str(SCRIPT))["stock"](StrictClient(self.folder), "worker", "clip")
        self.assertEqual({file.name: file.read_text() for file in Path("zoe").iterdir()}, {"clip": "frames"})


class Cluster(Workspace):
    def start(self, *command: str) -> subprocess.Popen[bytes]:
        quiet = subprocess.DEVNULL if command[0] != ZOE else None
        process = subprocess.Popen(command, cwd=self.folder, stdout=quiet, stderr=quiet, start_new_session=True)
        self.addCleanup(kill_with_children, process)
        return process

    def start_dask(self, role: str, *arguments: str) -> subprocess.Popen[bytes]:
        module = f"distributed.cli.dask_{role}"
        return self.start(sys.executable, "-m", module, *LOOPBACK_ONLY, "--scheduler-file", "dask.json", *arguments)

    def scheduler_address(self) -> str:
        with contextlib.suppress(OSError, ValueError):
            return str(json.loads((self.folder / "dask.json").read_text())["address"])
        return ""

    def figures(self, folder: str) -> list[dict[str, Any]]:
        """All that a run's result says, but for where and how fast it ran."""
        runs = json.loads((self.folder / folder / "results.json").read_text())["runs"]
        return [{key: run[key] for key in run if not key.endswith(("seconds", "command", "host"))} for run in runs]

    def test_the_results_are_those_of_one_machine_even_if_a_worker_dies(self) -> None:
        self.cut_clip("clip.y4m")
        self.start_dask("scheduler", "--port", "0")
        wait_until(lambda: self.scheduler_address() != "")
        doomed, _ = (self.start_dask("worker", "--nthreads", "1", "--no-nanny", "--local-directory", n) for n in "ab")
        with Client(self.scheduler_address()) as client:
            client.wait_for_workers(2, timeout=240)

        sweep = self.start(ZOE, *SWEEP, "-o", "cluster", "--cluster", self.scheduler_address())
        wait_until(lambda: is_encoding(doomed) or sweep.poll() is not None)
        self.assertIsNone(sweep.poll(), "the sweep ended before the worker could be killed")
        kill_with_children(doomed)
        self.assertEqual(sweep.wait(timeout=240), 0)

        self.zoe(*SWEEP, "-o", "local")
        self.assertEqual(len(self.figures("local")), 8)
        self.assertEqual(self.figures("cluster"), self.figures("local"))


if __name__ == "__main__":
    unittest.main()
