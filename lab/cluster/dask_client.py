"""Runs zoe on the workers of a Dask cluster. It is compiled into zoe, which starts it as

    python3 dask_client.py ADDRESS TASKS

TASKS has a task a line. Its words, each in hexadecimal, are: the program's hash and path; the hash, path and name of a
file to work on, or three empty words; the standard input; and the arguments. A worker is sent the program and the file
before it gets the task.

The output has, for each task in the order in which they finish, the line "INDEX done LENGTH" and that many bytes of
its output, or "INDEX failed LENGTH" and that many bytes of the cause.
"""

import concurrent.futures
import logging
import os
import subprocess
import sys
import tempfile
import threading
import time
import uuid
from collections import Counter, deque
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from distributed import Client, Future, KilledWorker, Worker, get_worker

PARENT = os.getppid()
PIECE_BYTES = 16 << 20
SENDERS = 4  # More than one, because a worker that dies holds up its sender for half a minute.
CONNECT_SECONDS = 10
PATIENCE_SECONDS = 60  # How long the cluster may be without a worker that can be used.
LOOK_SECONDS = 0.5  # How soon it is noticed that a worker has come or gone.
MOST_MISHAPS = 5  # A task that meets so many is taken to be their cause.


@dataclass
class Task:
    index: int
    paths: dict[str, bytes]  # On this machine, by the hash that names the file on the workers.
    program: str
    file: str
    file_name: bytes
    input: bytes
    arguments: list[bytes]
    mishaps: int = 0


@dataclass
class Failure:
    cause: str
    is_mishap: bool = False  # Another try may well succeed.


DIED = Failure("the worker died", is_mishap=True)
UNSTOCKED = Failure("the files that it was sent are gone", is_mishap=True)


# On the workers. Only a task may call get_worker; Client.run fills in a parameter that is named dask_worker.


def store_of(worker: Worker) -> Path:
    store = Path(worker.local_directory, "zoe").absolute()
    store.mkdir(exist_ok=True)
    return store


def holds(name: str, dask_worker: Worker) -> bool:
    return (store_of(dask_worker) / name).exists()


def append(name: str, piece: bytes, offset: int, dask_worker: Worker) -> None:
    """Fails on a worker that has started afresh since the first piece."""
    with (store_of(dask_worker) / name).open("r+b" if offset > 0 else "wb") as file:
        file.seek(offset)
        file.write(piece)


def publish(partial: str, name: str, dask_worker: Worker) -> None:
    store = store_of(dask_worker)
    (store / partial).chmod(0o700)
    (store / partial).rename(store / name)


def discard(partial: str, dask_worker: Worker) -> None:
    (store_of(dask_worker) / partial).unlink(missing_ok=True)


def execute(task: Task) -> bytes | Failure:
    worker = get_worker()
    if not all(holds(name, worker) for name in task.paths):
        return UNSTOCKED
    store = store_of(worker)
    command = [bytes(store / task.program), *task.arguments]
    # Dask holds OpenMP to one thread, which would leave cores idle and make the times unlike those of one machine.
    environment = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    with tempfile.TemporaryDirectory(dir=store) as folder:
        if task.file:
            Path(folder, os.fsdecode(task.file_name)).symlink_to(store / task.file)
        done = subprocess.run(command, cwd=folder, env=environment, input=task.input, capture_output=True)
    if done.returncode == 0:
        return done.stdout
    if done.returncode < 0:
        return Failure(f"zoe was ended by signal {-done.returncode}", is_mishap=True)
    cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2].removeprefix("zoe: error: ")
    return Failure(cause or f"exit status {done.returncode}")


# On the machine that the user runs zoe on.


def parse_task(index: int, line: str) -> Task:
    program, program_path, file, path, file_name, standard_input, *arguments = map(bytes.fromhex, line.split(" "))
    paths = {name.decode(): place for name, place in [(program, program_path), (file, path)] if name}
    return Task(index, paths, program.decode(), file.decode(), file_name, standard_input, arguments)


def stock(client: Client, worker: str, name: str, path: bytes, stop: threading.Event) -> None:
    """Sends a file in pieces, so that no video has to fit in memory."""
    if client.run(holds, name, workers=[worker])[worker]:
        return
    partial = uuid.uuid4().hex
    try:
        with open(path, "rb") as file:
            while piece := file.read(PIECE_BYTES):
                if stop.is_set():
                    return
                client.run(append, partial, piece, file.tell() - len(piece), workers=[worker])
        client.run(publish, partial, name, workers=[worker])
    finally:
        if worker in client.nthreads():
            client.run(discard, partial, workers=[worker])


class Courier:
    """Sends files to a few workers at a time, in the background, so that those who have them work meanwhile."""

    def __init__(self, client: Client, news: threading.Event) -> None:
        self.client = client
        self.news = news
        self.stop = threading.Event()
        self.sender = concurrent.futures.ThreadPoolExecutor(max_workers=SENDERS)
        self.deliveries: dict[str, dict[str, concurrent.futures.Future[None]]] = {}  # By worker and hash.

    def has_stocked(self, worker: str, task: Task) -> bool:
        """Starts to send what is missing."""
        deliveries = self.deliveries.setdefault(worker, {})
        for name, path in task.paths.items():
            if name not in deliveries:
                deliveries[name] = self.sender.submit(stock, self.client, worker, name, path, self.stop)
                deliveries[name].add_done_callback(lambda _: self.news.set())
        return all(deliveries[name].done() for name in task.paths) and self.trouble_with(worker) is None

    def trouble_with(self, worker: str) -> BaseException | None:
        ended = (delivery for delivery in self.deliveries.get(worker, {}).values() if delivery.done())
        return next((error for delivery in ended if (error := delivery.exception()) is not None), None)

    def forget(self, worker: str) -> None:
        for delivery in self.deliveries.pop(worker, {}).values():
            delivery.cancel()

    def close(self) -> None:
        self.stop.set()
        self.sender.shutdown(cancel_futures=True)


def outcome_of(future: Future) -> bytes | Failure:
    try:
        outcome: bytes | Failure = future.result()
        return outcome
    except KilledWorker:
        return DIED
    except OSError as error:
        return Failure(str(error))


class Dispatcher:
    """Gives each free worker the first task that is left.

    The scheduler cannot be left to choose: it does not know who has the files, and would pour the whole queue into a
    worker that has just joined.
    """

    def __init__(self, client: Client, tasks: list[Task], answers: BinaryIO) -> None:
        self.client = client
        self.answers = answers
        self.news = threading.Event()
        self.courier = Courier(client, self.news)
        self.waiting = deque(tasks)
        self.running: dict[Future, tuple[Task, str]] = {}
        self.last_staffed = time.monotonic()

    def run(self) -> None:
        try:
            # Once zoe is killed, its tasks would only hold up its next start.
            while (self.waiting or self.running) and os.getppid() == PARENT:
                self.news.clear()
                threads: dict[str, int] = self.client.nthreads()
                self.collect(threads)
                self.hand_out(threads)
                self.check_staff(threads)
                self.news.wait(LOOK_SECONDS if self.waiting or self.running else 0)
        finally:
            self.courier.close()

    def collect(self, threads: dict[str, int]) -> None:
        for future, (task, worker) in list(self.running.items()):
            if future.done() or worker not in threads:
                del self.running[future]
                outcome = outcome_of(future) if future.done() else DIED
                future.release()
                self.settle(task, worker, outcome)
        for worker in self.courier.deliveries.keys() - threads.keys():
            self.courier.forget(worker)

    def settle(self, task: Task, worker: str, outcome: bytes | Failure) -> None:
        if isinstance(outcome, bytes):
            self.report(task, "done", outcome)
            return
        if outcome == UNSTOCKED:
            self.courier.forget(worker)
        if outcome.is_mishap:
            task.mishaps += 1
            if task.mishaps < MOST_MISHAPS:
                self.waiting.appendleft(task)
                return
        self.report(task, "failed", f"on {worker}: {outcome.cause}".encode())

    def report(self, task: Task, verdict: str, content: bytes) -> None:
        self.answers.write(f"{task.index} {verdict} {len(content)}\n".encode())
        self.answers.write(content)
        self.answers.flush()

    def hand_out(self, threads: dict[str, int]) -> None:
        free = Counter(threads) - Counter(worker for _, worker in self.running.values())
        # Every worker gets one task before any gets a second.
        for turn in range(max(free.values(), default=0)):
            for worker, count in free.items():
                if turn < count and self.waiting and self.courier.has_stocked(worker, self.waiting[0]):
                    task = self.waiting.popleft()
                    future = self.client.submit(execute, task, pure=False, workers=[worker])
                    future.add_done_callback(lambda _: self.news.set())
                    self.running[future] = (task, worker)

    def check_staff(self, threads: dict[str, int]) -> None:
        troubles = {worker: self.courier.trouble_with(worker) for worker in threads}
        if self.running or None in troubles.values():
            self.last_staffed = time.monotonic()
        elif time.monotonic() - self.last_staffed > PATIENCE_SECONDS:
            for worker, trouble in troubles.items():
                sys.exit(f"cannot send the video to any worker; on {worker}: {trouble}")
            sys.exit(f"the cluster has had no workers for {PATIENCE_SECONDS} seconds; start some with `dask worker`")


def main(address: str, tasks_path: str) -> None:
    logging.disable()  # zoe shows our last line as the cause of a failure.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Dask may print too.
    tasks = [parse_task(index, line) for index, line in enumerate(Path(tasks_path).read_text().splitlines())]
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        sys.exit(f"cannot reach a Dask scheduler at {address} ({error}); start one with `dask scheduler`")
    with client:
        try:
            Dispatcher(client, tasks, answers).run()
        except (OSError, concurrent.futures.CancelledError):
            sys.exit(f"lost the scheduler at {address}; the same command goes on from what is finished")


if __name__ == "__main__":
    main(*sys.argv[1:])
