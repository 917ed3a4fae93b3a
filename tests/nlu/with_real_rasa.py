"""Run by `make test-rasa`, which trains the model first. The file's name keeps it out of `make test`."""

import os
import socket
import subprocess
import time
import urllib.request
from pathlib import Path

import pytest

from nlu.parser import Parser
from tests.nlu.brewery import MALT, NAMES, act, said
from tests.nlu.test_messages import STATEMENTS

ENVIRONMENT = Path(__file__).parents[2] / ".venv-rasa"


@pytest.fixture(scope="module")
def server():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = f"run --enable-api --interface 127.0.0.1 --port {port} --model supplychat.tar.gz".split()
    environment = os.environ | {"RASA_TELEMETRY_ENABLED": "false"}
    process = subprocess.Popen([ENVIRONMENT / "bin" / "rasa", *command], cwd=ENVIRONMENT / "work", env=environment)
    url = f"http://127.0.0.1:{port}"
    try:
        wait_for(url, process)
        yield url, process
    finally:
        process.kill()
        process.wait()


def wait_for(url, process):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(300):
        assert process.poll() is None, "Rasa stopped while starting"
        try:
            opener.open(f"{url}/model/parse", b'{"text": "hello"}', timeout=60).close()
            return
        except OSError:
            time.sleep(1)
    pytest.fail("Rasa did not start")


def test_reads_statements_and_then_survives_the_server_stopping(server, cached_environment):
    (url, process), notices = server, []
    parser = Parser(url, notices.append)
    missed = [text for text, meant in STATEMENTS.items() if said(parser.read(text, NAMES)) != meant]
    assert notices == []
    assert len(missed) <= 0.15 * len(STATEMENTS), missed

    process.kill()
    process.wait()
    assert said(parser.read("drop Thornbury", NAMES)) == [act("exclude", supplier=MALT)]
    assert "Rasa cannot be reached" in notices[0]
