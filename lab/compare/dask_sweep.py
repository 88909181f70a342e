"""Does the runs of `zoe compare --cluster` on a Dask cluster. It is compiled into zoe, which starts it as

    python3 dask_sweep.py ADDRESS PROGRAM RUNS

RUNS has a run a line, as JSON. The program and the clips lie in the current folder, each named by the hash of its
content, and are sent to each worker that turns out to lack them. The output is a line for each run, in the order in
which they finish: its index, a space, and its result as JSON.
"""

import asyncio
import contextlib
import json
import logging
import os
import subprocess
import sys
import tempfile
import time
import uuid
from concurrent.futures import CancelledError
from dataclasses import dataclass
from pathlib import Path

from distributed import Client, Future, KilledWorker, Worker, get_worker, wait

CHUNK_BYTES = 16 << 20
CONNECT_SECONDS = 10
PATIENCE_SECONDS = 60  # How long the cluster may be without workers.
MOST_TRIES = 10  # A try is lost when the run lands on a worker that lacks its files.


@dataclass
class Run:
    index: int
    text: str
    program: str
    clip: str
    tries: int = 0


@dataclass
class Unstocked:
    """A worker's answer when it lacks the files for a run."""

    worker: str


def failure(message: str) -> str:
    return json.dumps({"error": message})


# On the workers. Only a task may call get_worker; Client.run fills in a parameter that is named dask_worker.


def store_of(worker: Worker) -> Path:
    store = Path(worker.local_directory, "zoe")
    store.mkdir(exist_ok=True)
    return store


def holds(name: str, dask_worker: Worker) -> bool:
    return (store_of(dask_worker) / name).exists()


def append(name: str, chunk: bytes, dask_worker: Worker) -> None:
    with (store_of(dask_worker) / name).open("ab") as file:
        file.write(chunk)


def publish(partial: str, name: str, dask_worker: Worker) -> None:
    store = store_of(dask_worker)
    (store / partial).chmod(0o700)
    (store / partial).rename(store / name)


def execute(run: Run) -> str | Unstocked:
    worker = get_worker()
    if not (holds(run.program, worker) and holds(run.clip, worker)):
        return Unstocked(worker.address)
    store = store_of(worker)
    command = [str(store / run.program), "compare", str(store / run.clip), "--worker", run.text]
    # Dask holds OpenMP to one thread, which would make the times unlike those of a local sweep.
    environment = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    with tempfile.TemporaryDirectory(dir=store) as folder:
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        cause = done.stderr.strip().rpartition("\n")[2] or f"exit status {done.returncode}"
        return failure(f"on {worker.address}: {cause}")
    return done.stdout.strip()


# On the machine that runs zoe compare.


def stock(client: Client, worker: str, name: str) -> None:
    """Sends a file in pieces, so that no clip has to fit in memory."""
    if client.run(holds, name, workers=[worker])[worker]:
        return
    partial = uuid.uuid4().hex
    with open(name, "rb") as file:
        while chunk := file.read(CHUNK_BYTES):
            client.run(append, partial, chunk, workers=[worker])
    client.run(publish, partial, name, workers=[worker])


def submit(client: Client, run: Run, worker: str | None = None) -> Future:
    run.tries += 1
    preference = {"workers": [worker], "allow_other_workers": True} if worker else {}
    return client.submit(execute, run, pure=False, **preference)


def outcome_of(future: Future) -> str | Unstocked:
    try:
        outcome: str | Unstocked = future.result()
        return outcome
    except KilledWorker:
        return failure("one worker after another died on this run; look at their logs")
    except OSError as error:
        return failure(f"on a worker: {error}")


def await_workers(client: Client) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not client.nthreads():
        if time.monotonic() > deadline:
            sys.exit(f"the cluster has had no workers for {PATIENCE_SECONDS} seconds; start some with `dask worker`")
        time.sleep(0.5)


def sweep(client: Client, runs: list[Run]) -> None:
    """The scheduler itself gives the runs of a worker that dies to the others."""
    pending = {submit(client, run): run for run in runs}
    while pending:
        await_workers(client)
        with contextlib.suppress(asyncio.TimeoutError):
            wait(list(pending), timeout=1, return_when="FIRST_COMPLETED")
        for future in [future for future in pending if future.done()]:
            run, outcome = pending.pop(future), outcome_of(future)
            if isinstance(outcome, str):
                print(run.index, outcome, flush=True)
                continue
            trouble = "its workers kept leaving"
            try:
                stock(client, outcome.worker, run.program)
                stock(client, outcome.worker, run.clip)
            except (OSError, KeyError) as error:
                trouble = str(error)
            if run.tries < MOST_TRIES:
                pending[submit(client, run, outcome.worker)] = run
            else:
                print(run.index, failure(f"cannot send the clip to a worker: {trouble}"), flush=True)


def main(address: str, program: str, runs_path: str) -> None:
    logging.disable()  # zoe shows our last line as the cause of a failure.
    lines = Path(runs_path).read_text().splitlines()
    runs = [Run(index, line, program, json.loads(line)["clip_hash"]) for index, line in enumerate(lines)]
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        sys.exit(f"cannot reach a Dask scheduler at {address} ({error}); start one with `dask scheduler`")
    with client:
        try:
            sweep(client, runs)
        except (OSError, CancelledError):
            sys.exit(f"lost the scheduler at {address}; the same command goes on from the finished runs")


if __name__ == "__main__":
    main(*sys.argv[1:])
