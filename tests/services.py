"""A scratch PostgreSQL and a Dask cluster, on loopback and free ports.

`python -m tests.services COMMAND…` starts both, runs the command with their addresses set, and stops them.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

POSTGRES, DASK = os.environ.get("SUPPLYCHAT_TEST_POSTGRES"), os.environ.get("SUPPLYCHAT_TEST_DASK")
needs_postgres = pytest.mark.skipif(not POSTGRES, reason="needs PostgreSQL, which `make test-all` starts")
needs_dask = pytest.mark.skipif(not DASK, reason="needs a Dask cluster, which `make test-all` starts")


class Postgres:
    def __init__(self):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        initdb = debian[-1] if debian else shutil.which("initdb") or sys.exit("PostgreSQL's initdb is not installed.")
        self._programs, self._folder = Path(initdb).parent, Path(tempfile.mkdtemp(prefix="supplychat-postgres-"))
        # PostgreSQL refuses to run as root.
        self._as_user = {"user": "postgres", "group": "postgres", "extra_groups": []} if os.geteuid() == 0 else {}
        self._port, password = free_port(), uuid.uuid4().hex
        (self._folder / "password").write_text(password)
        for path in (self._folder, self._folder / "password") if self._as_user else ():
            shutil.chown(path, "postgres")
        self.url = f"postgresql://tester:{password}@127.0.0.1:{self._port}/postgres"
        self._run("initdb", "--no-sync", "-U", "tester", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8")

    def start(self):
        options = f"-p {self._port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
        self._run("pg_ctl", "start", "--wait", "--log", "log", "-o", options)

    def crash(self):
        self._run("pg_ctl", "stop", "--wait", "--mode", "immediate")

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        if (self._folder / "data" / "postmaster.pid").exists():
            self.crash()
        shutil.rmtree(self._folder)

    def _run(self, program, *arguments):
        command = [self._programs / program, *arguments, "-D", self._folder / "data"]
        settings = {"PATH": os.defpath, "LC_ALL": "C"}
        subprocess.run(command, cwd=self._folder, env=settings, check=True, stdout=subprocess.DEVNULL, **self._as_user)


def new_database():
    """The URL of an empty database on the tests' server."""
    import psycopg

    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRES, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
    return f"{POSTGRES.rpartition('/')[0]}/{name}"


@contextmanager
def dask_cluster(workers=2):
    """Gives the scheduler's address. A worker that dies is started again."""
    from distributed import Client

    with tempfile.TemporaryDirectory(prefix="supplychat-dask-") as folder, ExitStack() as running:
        file = Path(folder) / "scheduler.json"
        shared = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1]), "DASK_TEMPORARY_DIRECTORY": folder}
        log = running.enter_context((Path(folder) / "log").open("w"))

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *shared, "--scheduler-file", file]
            process = subprocess.Popen(command, env=environment, stdout=log, stderr=log, start_new_session=True)
            running.callback(process.wait)
            running.callback(os.killpg, process.pid, signal.SIGKILL)

        start("scheduler", "--port", "0")
        if workers:
            start("worker", "--nworkers", str(workers), "--nthreads", "1")
        eventually(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with Client(address, set_as_default=False) as client:
            eventually(lambda: len(client.nthreads()) == workers)
        yield address


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return found


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with Postgres() as postgres, dask_cluster() as scheduler:
        addresses = {"SUPPLYCHAT_TEST_POSTGRES": postgres.url, "SUPPLYCHAT_TEST_DASK": scheduler}
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | addresses))
