"""Runs a sweep and an encode on a Dask cluster on the loopback address, and kills a worker on the way."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
import unittest
from typing import Any

import psutil
from distributed import Client
from workspace import SAMPLE, ZOE, Workspace, wait_until

SWEEP = ["compare", "clip.y4m", "--range", "0,2,16", "--peer", "x264:veryfast", "--qp", "24,36"]
LOOPBACK_ONLY = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


def kill_with_children(process: subprocess.Popen[bytes]) -> None:
    if process.returncode is None:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def program_of(worker: subprocess.Popen[bytes]) -> Any:
    """The zoe that it is running, if any."""
    with contextlib.suppress(psutil.Error):
        return next((child for child in psutil.Process(worker.pid).children() if "--worker" in child.cmdline()), None)
    return None


def freeze_program(worker: subprocess.Popen[bytes]) -> Any:
    """Stops the zoe that it is running, if any, so that its task cannot finish."""
    with contextlib.suppress(psutil.Error):
        if program := program_of(worker):
            program.suspend()
            wait_until(lambda: program.status() in (psutil.STATUS_STOPPED, psutil.STATUS_ZOMBIE))
            return program if program.status() == psutil.STATUS_STOPPED else None
    return None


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

    def start_cluster(self) -> list[subprocess.Popen[bytes]]:
        (self.folder / "dask.json").unlink(missing_ok=True)
        self.start_dask("scheduler", "--port", "0")
        wait_until(lambda: self.scheduler_address() != "")
        workers = [self.start_dask("worker", "--nthreads", "1", "--no-nanny", "--local-directory", n) for n in "ab"]
        with Client(self.scheduler_address()) as client:
            client.wait_for_workers(2, timeout=240)
        return workers

    def catch_at_work(self, worker: subprocess.Popen[bytes], client: subprocess.Popen[bytes]) -> Any:
        while not (program := freeze_program(worker)):
            self.assertIsNone(client.poll(), "the work ended before the worker was caught at it")
            time.sleep(0.002)
        return program

    def test_an_encode_has_the_bytes_of_one_machine_even_if_a_worker_dies(self) -> None:
        sources = ["-stream_loop", "2", "-i", str(SAMPLE), "-f", "lavfi", "-i", "sine=d=2"]
        film = ["-s", "176x144", "-g", "10", "-c:a", "aac", "film.mkv"]
        others = ["-an", "-s", "48x32", "-frames:v", "6"]
        subprocess.run(["ffmpeg", "-v", "error", *sources, *film, *others, "a_48x32.yuv", *others, "f%d.png"],
                       cwd=self.folder, check=True)
        doomed, survivor = self.start_cluster()
        cluster = ["--chunks", "far", "--cluster", self.scheduler_address()]
        encode = ["encode", "film.mkv", "--preset", "veryfast", "--chunk-frames", "6"]

        client = self.start(ZOE, *encode, "-o", "far.mkv", *cluster)
        program = self.catch_at_work(survivor, client)
        self.catch_at_work(doomed, client)
        kill_with_children(doomed)
        program.kill()
        self.assertEqual(client.wait(timeout=240), 0)
        self.zoe(*encode, "-o", "near.mkv", "--chunks", "near")
        self.assertEqual((self.folder / "far.mkv").read_bytes(), (self.folder / "near.mkv").read_bytes())

        cases: list[tuple[str, list[str], list[str]]] = [
            ("a_48x32.yuv", ["--bitrate", "1"], []), ("f%d.png", [], ["--shared-source"])]
        for source, options, sharing in cases:
            self.zoe("encode", source, *options, "-o", "far.zoe", *cluster, *sharing)
            self.zoe("encode", source, *options, "-o", "near.zoe", "--chunks", "near")
            self.assertEqual((self.folder / "far.zoe").read_bytes(), (self.folder / "near.zoe").read_bytes())
        with self.assertRaisesRegex(AssertionError, "give --shared-source"):
            self.zoe("encode", "f%d.png", "-o", "far.zoe", *cluster)

    def test_the_results_are_those_of_one_machine_even_if_a_worker_dies(self) -> None:
        self.cut_clip("clip.y4m")
        doomed, _ = self.start_cluster()
        sweep = self.start(ZOE, *SWEEP, "-o", "cluster", "--cluster", self.scheduler_address())
        self.catch_at_work(doomed, sweep)
        kill_with_children(doomed)
        self.assertEqual(sweep.wait(timeout=240), 0)

        self.zoe(*SWEEP, "-o", "local")
        self.assertEqual(len(self.figures("local")), 8)
        self.assertEqual(self.figures("cluster"), self.figures("local"))


if __name__ == "__main__":
    unittest.main()
