"""Supplier selection under uncertainty: `solve(load_problem(path).refine(…))` gives a `Plan`.

The names here, and those of `optimizer.refinements`, are the library. The other modules are internal.
"""

from importlib import import_module
from typing import Any

# Loaded on first use, so that the command line and the parser start quickly.
_HOMES = {
    "Hints": "files.raw",
    "Plan": "plan",
    "Problem": "problem",
    "ProblemError": "errors",
    "RefinementError": "errors",
    "SolveError": "errors",
    "SupplyChatError": "errors",
    "check_on_fresh_draws": "shortlist.sampling",
    "enough_scenarios": "shortlist.sampling",
    "explain_supplier": "explain.contrast",
    "risk_shortlist": "shortlist.selection",
    "trade_offs": "goals.methods",
    "learn_preferences": "preferences.learning",
    "load_problem": "files.load",
    "problem_from_tables": "files.load",
    "solve": "solving.solver",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
