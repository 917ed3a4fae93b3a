"""Scores the three engines side by side on labelled messages.

Usage: python benchmarks/language.py FOLDER... [--messages FILE] [--model FOLDER] [--rasa URL] [--misses]

A FOLDER is a problem. Each line of its messages.jsonl has `text`, `asked`, `understood`, `what_if`, `clarify`, `tag`.
"""

import argparse
import json
import math
import os
import statistics
import tempfile
import time
from pathlib import Path

from dialogs.names import names_of
from nlu.parser import Parser
from optimizer.files.load import load_problem

HARMLESS = {"complaint", "why", "why_not", "show", "compare", "shortlist", "frontier", "export", "help", "no"}


def matches(got, wanted, sells):
    """Equal, but for a minimum order that the label omits, or the one item that the supplier sells."""
    ignored = {"min_quantity"} - wanted.keys()
    if {act["item"] for act in (got, wanted) if "item" in act} == sells.get(wanted.get("supplier")):
        ignored.add("item")
    for field in (got.keys() | wanted.keys()) - ignored:
        one, other = got.get(field), wanted.get(field)
        if isinstance(one, int | float) and isinstance(other, int | float):
            if not math.isclose(one, other, rel_tol=2e-3, abs_tol=1e-6):
                return False
        elif str(one).casefold() != str(other).casefold():
            return False
    return True


def judge(case, reading, sells):
    """Whether the reading is wholly right, and whether it makes a change that the label lacks."""
    got = [act.as_json() for act in reading.acts]
    extra = [act for act in got if not any(matches(act, wanted, sells) for wanted in case["understood"])]
    missing = [wanted for wanted in case["understood"] if not any(matches(act, wanted, sells) for act in got)]
    asks_rightly = case["tag"] == "offtopic" or bool(reading.clarify) == case["clarify"]
    right = not extra and not missing and asks_rightly and reading.what_if == case["what_if"]
    return right, any(act["kind"] not in HARMLESS for act in extra)


def measure(label, model, rasa_url, cases, show_misses):
    notices, names = [], cases[0][0]
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(SUPPLYCHAT_HOME=home, SUPPLYCHAT_MODEL=model or str(Path(home) / "no-weights"))
        starts = []
        for _ in ("cold", "cached"):
            began = time.perf_counter()
            parser = Parser(rasa_url, notices.append)
            parser.read(f"raise {names.suppliers[0]}'s prices by 5%", names)
            starts.append(time.perf_counter() - began)
        seconds, outcomes = [], []
        for names, case in cases:
            began = time.perf_counter()
            reading = parser.read(case["text"], names, case["asked"])
            seconds.append(time.perf_counter() - began)
            outcomes.append(judge(case, reading, names.sells))
            if show_misses and not outcomes[-1][0]:
                print(f"{case['text']!r}\n  want {case['understood']}\n  got  {reading}")
    if notices and (model or rasa_url):
        raise SystemExit(f"{label} was not measured: {notices[0]}")
    right, wrong = (statistics.mean(column) for column in zip(*outcomes, strict=True))
    mean, slow = 1000 * statistics.mean(seconds), 1000 * statistics.quantiles(seconds, n=20)[-1]
    cells = [label, f"{right:.1%}", f"{wrong:.1%}", f"{mean:.0f} ms", f"{slow:.0f} ms", *(f"{s:.1f} s" for s in starts)]
    return f"| {' | '.join(cells)} |"


def main():
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("folders", nargs="+", type=Path)
    options.add_argument("--messages", type=Path)
    options.add_argument("--model", default=os.environ.get("SUPPLYCHAT_MODEL", "all-MiniLM-L6-v2"))
    options.add_argument("--rasa", metavar="URL", help="a server started by `make rasa`")
    options.add_argument("--misses", action="store_true")
    args = options.parse_args()

    cases = []
    for folder in args.folders:
        names = names_of(load_problem(folder))
        lines = (args.messages or folder / "messages.jsonl").read_text(encoding="utf-8").splitlines()
        cases += [(names, json.loads(line)) for line in lines if line.strip()]
    engines = [("Embeddings and words", args.model, None), ("Words only", None, None)]
    engines += [("Rasa", None, args.rasa)] if args.rasa else []
    rows = [measure(*engine, cases, args.misses) for engine in engines]
    print(f"{len(cases)} messages\n")
    print("| engine | wholly right | wrong changes | mean time | 95th percentile | first start | later starts |")
    print("|---|---|---|---|---|---|---|", *rows, sep="\n")


if __name__ == "__main__":
    main()
