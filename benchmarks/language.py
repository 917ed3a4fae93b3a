"""Scores the engines side by side on labelled messages.

Usage: python benchmarks/language.py FOLDER... [OPTIONS]

A FOLDER is a problem. Each line of its messages.jsonl and unrelated.jsonl has `text`, `asked`, `understood`, `what_if`,
`clarify` and `tag`. It may have `alternatives` (other acts that are as right) and `read_only` (any answer that changes
nothing is right). Those tagged `cannot` and `offtopic` are counted apart.
"""

import argparse
import json
import math
import os
import statistics
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

from dialogs.names import names_of
from nlu.acts import act_from_json
from nlu.parser import Parser
from optimizer import SupplyChatError, load_problem, solve
from optimizer.awards.selection import picked_routes
from optimizer.filters import joined
from optimizer.refinements import Refinement

# Besides the refinements, these alter the plan or close the conversation.
ALTERING = {"accept", "undo", "take", "take_back", "drop_file", "yes", "prefer"}
OUTCOMES = ("right", "equivalent", "asked", "missed", "wrong")
# These sharpen the answer to a question, and count only where the label states them.
SHARPENING = {
    "about",
    "conflict",
    "measure",
    "share",
    "comparison",
    "bound",
    "order",
    "top",
    "place",
    "lacking",
    "winners",
    "chart",
    "exact",
}
GROUPS = {"cannot": "cannot", "offtopic": "unrelated"}


def matches(got, wanted, sells):
    """Equal, but for a minimum order that the label omits, a term's name, or the one item that the supplier sells."""
    ignored = {"min_quantity"} - wanted.keys() | ({"name"} if wanted["kind"] in ("charge", "event") else set())
    if wanted["kind"] in ("award_look_up", "bidder_feedback", "price_rules", "explain"):
        ignored |= SHARPENING - wanted.keys()
    if {act["item"] for act in (got, wanted) if "item" in act} == set(sells.get(wanted.get("supplier"), [None])):
        ignored.add("item")
    for field in (got.keys() | wanted.keys()) - ignored:
        one, other = got.get(field), wanted.get(field)
        if isinstance(one, int | float) and isinstance(other, int | float):
            if not math.isclose(one, other, rel_tol=2e-3, abs_tol=1e-6):
                return False
        elif str(one).casefold() != str(other).casefold():
            return False
    return True


def _by_flows(fields, problem):
    """An act with its defaults stated, and its names and filter replaced by the flows that they pick."""
    try:
        act = act_from_json(fields)
        if not isinstance(act, Refinement) or act.kind in ("add_supplier", "add_item", "add_site"):
            return fields
        stated = {name: value for name, value in act.model_dump().items() if value is not None}
        names = {name: stated.pop(name, None) for name in ("supplier", "item", "to")}
        names["to"] = stated.pop("customer", names["to"])
        routes = picked_routes(problem, joined(stated.pop("where", None), **names))
    except (ValueError, SupplyChatError):
        return fields
    return stated | {"flows": sorted({(offer.supplier, offer.item, to) for offer, to in routes})} if routes else fields


def _are_alike(got, wanted, problem):
    if got["kind"] == wanted["kind"] == "compare_scenarios":  # Their names are the parser's own choice.
        one, other = (
            [[_by_flows(change, problem) for change in scenario.get("changes", ())] for scenario in act["scenarios"]]
            for act in (got, wanted)
        )
        return one == other
    return matches(got, wanted, problem.sells) or (
        got["kind"] == wanted["kind"] and matches(_by_flows(got, problem), _by_flows(wanted, problem), problem.sells)
    )


def judge(case, reading, problem):
    """`right`; `equivalent`, for other acts with the label's effect; `wrong`, for a change that the label lacks
    or a what-if that is kept; `asked`; or else `missed`."""
    outcomes = [
        _judge(case, wanted, reading, problem) for wanted in (case["understood"], *case.get("alternatives", ()))
    ]
    return min(outcomes, key=OUTCOMES.index)


def _judge(case, wanted, reading, problem):
    got = [(act, act.as_json()) for act in reading.acts]
    extra = [act for act, fields in got if not any(_are_alike(fields, one, problem) for one in wanted)]
    missing = [one for one in wanted if not any(_are_alike(fields, one, problem) for _, fields in got)]
    is_plain = not reading.clarify and not case["clarify"] and reading.what_if == case["what_if"]
    if extra and is_plain and _have_one_effect(problem, reading.acts, wanted):
        return "equivalent"
    unwanted = reading.acts if case["what_if"] and not reading.what_if else extra
    if any(isinstance(act, Refinement) or act.kind in ALTERING for act in unwanted):
        return "wrong"
    if case.get("read_only"):
        return "right"
    asks_rightly = case["tag"] == "offtopic" or bool(reading.clarify) == case["clarify"]
    supposes_rightly = reading.what_if == case["what_if"] or case["tag"] == "offtopic"
    if not extra and not missing and asks_rightly and supposes_rightly:
        return "right"
    return "asked" if reading.clarify else "missed"


def _orders(problem):
    plan = solve(problem)
    orders = {(flow.supplier, flow.item, flow.to, round(flow.quantity)) for flow in plan.flows}
    return orders, round(plan.criteria.get("cost", 0))


def _have_one_effect(problem, acts, wanted):
    """Rules that do not bind all leave the plan alone, so the same plan counts only if it is a new one."""
    try:
        both = acts, [act_from_json(fields) for fields in wanted]
        if not all(isinstance(act, Refinement) for listed in both for act in listed):
            return False
        one, other = (problem.refine(*listed) for listed in both)
        return one.fingerprint == other.fingerprint or _orders(one) == _orders(other) != _orders(problem)
    except (ValueError, SupplyChatError):
        return False


def load_cases(folder, messages=None):
    problem = load_problem(folder)
    names, paths = names_of(problem), [messages] if messages else sorted(folder.glob("*.jsonl"))
    lines = (line for path in paths for line in path.read_text(encoding="utf-8").splitlines() if line.strip())
    return [(problem, names, json.loads(line)) for line in lines]


def measure(label, model, rasa_url, cases, show_misses):
    notices, names = [], cases[0][1]
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(SUPPLYCHAT_HOME=home, SUPPLYCHAT_MODEL=model or str(Path(home) / "no-weights"))
        began = time.perf_counter()
        parser = Parser(rasa_url, notices.append)
        parser.read(f"raise {names.suppliers[0]}'s prices by 5%", names)
        start, seconds, groups = time.perf_counter() - began, [], defaultdict(Counter)
        for problem, names, case in cases:
            began = time.perf_counter()
            reading = parser.read(case["text"], names, case["asked"])
            seconds.append(time.perf_counter() - began)
            outcome = judge(case, reading, problem)
            groups[GROUPS.get(case["tag"], "can")].update([outcome, "messages", *["refused"] * bool(reading.cannot)])
            if show_misses and outcome != "right":
                print(f"{outcome}: {case['text']!r}\n  want {case['understood']}\n  got  {reading}")
    if notices and (model or rasa_url):
        raise SystemExit(f"{label} was not measured: {notices[0]}")
    print(f"\n{label}: {1000 * statistics.mean(seconds):.0f} ms a message, {start:.1f} s to the first answer\n")
    print(f"| group | messages | {' | '.join(OUTCOMES)} | said that it cannot |\n{'|---' * 8}|")
    for group, counts in groups.items():
        outcomes = (*OUTCOMES, "refused")
        cells = [f"{counts[one]} ({counts[one] / counts['messages']:.1%})" for one in outcomes]
        print(f"| {group} | {counts['messages']} | {' | '.join(cells)} |")


def main():
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("folders", nargs="+", type=Path)
    options.add_argument("--messages", type=Path)
    options.add_argument("--engine", action="append", choices=("both", "words"), help="by default, each in turn")
    options.add_argument("--model", default=os.environ.get("SUPPLYCHAT_MODEL", "all-MiniLM-L6-v2"))
    options.add_argument("--rasa", metavar="URL", help="a server started by `make rasa`")
    options.add_argument("--misses", action="store_true")
    args = options.parse_args()

    cases = [case for folder in args.folders for case in load_cases(folder, args.messages)]
    local = {"both": ("Two readers", args.model, None), "words": ("Words only", None, None)}
    for engine in [local[name] for name in args.engine or local] + [("Rasa", None, args.rasa)] * bool(args.rasa):
        measure(*engine, cases, args.misses)


if __name__ == "__main__":
    main()
