"""Runs the installed command as a user would."""

import json
import subprocess
import sys
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("supplychat"))


def supplychat(*arguments, typed=""):
    return subprocess.run(
        [COMMAND, *map(str, arguments)], input=typed, capture_output=True, encoding="utf-8", timeout=300
    )


def json_lines(finished):
    assert finished.returncode == 0, finished.stderr
    return [json.loads(line) for line in finished.stdout.splitlines()]
