"""How long the command takes as a user meets it: its help, the opening plan, and each turn on the example.

    python -m benchmarks.chat

Each time is the median of five runs, beside that of an interpreter that only imports Pyomo and HiGHS.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

COMMAND = str(Path(sys.executable).with_name("supplychat"))
MESSAGES = (
    "1",
    "15%",
    "2",
    "Kestrel can do batteries at 210 each, up to 900, 20k to set up, 20 days",
    "3",
    "95%",
    "4",
    "190-260",
    "what if Porto could only manage half?",
    "no",
    "undo",
    "5",
)
RUNS = 5
# Nobody answers before they have read the opening.
READING_SECONDS = 10


def seconds_for(*command: str) -> float:
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def conversation(home: str) -> dict[str, float]:
    started = time.perf_counter()
    environment = os.environ | {"SUPPLYCHAT_HOME": home}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([COMMAND, "chat", "--json"], env=environment, **pipes) as chat:
        chat.stdout.readline()
        times = {"the opening plan": time.perf_counter() - started}
        time.sleep(READING_SECONDS)
        for message in MESSAGES:
            started = time.perf_counter()
            print(message, file=chat.stdin, flush=True)
            chat.stdout.readline()
            times[f"“{message}”"] = time.perf_counter() - started
    return times


def main() -> None:
    times = defaultdict(list)
    with tempfile.TemporaryDirectory() as home:
        conversation(home)  # trains the parser, once for all later runs
        for _ in range(RUNS):
            times["importing Pyomo and HiGHS"].append(
                seconds_for(sys.executable, "-c", "import pyomo.environ, highspy")
            )
            times["`supplychat --help`"].append(seconds_for(COMMAND, "--help"))
            for step, seconds in conversation(home).items():
                times[step].append(seconds)
    baseline = median(times["importing Pyomo and HiGHS"])
    print("| step | seconds | ratio to the import |\n|---|---|---|")
    for step, runs in times.items():
        print(f"| {step} | {median(runs):.2f} | {median(runs) / baseline:.1f} |")


if __name__ == "__main__":
    main()
