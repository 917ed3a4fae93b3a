"""The model as an MPS file, for any other solver."""

import tempfile
from concurrent.futures import wait
from pathlib import Path

from optimizer.errors import SolveCancelled
from optimizer.problem import Problem
from optimizer.size import check_size
from optimizer.solving.solver import Solver

# Every future is written out, which takes far more time and memory than solving does.
_MOST_QUANTITIES = 300_000


def mps_of(problem: Problem, solver: Solver) -> bytes:
    """Rows and columns are numbered, so no user's text reaches the file. Raises SupplyChatError if it is too large."""
    check_size(problem, _MOST_QUANTITIES)
    job = solver.pool.submit(_written, problem)
    while wait([job], timeout=0.05).not_done:
        if solver.stop.is_set():
            job.abort()
            raise SolveCancelled("Stopped.")
    content: bytes = job.result()
    return content


def _written(problem: Problem) -> bytes:
    import pyomo.repn.plugins.mps as writer

    from optimizer.model.build import extensive_form

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "model.mps"
        model = extensive_form(problem).block
        writer.ProblemWriter_mps(int_marker=True)(model, str(file), lambda _: True, {"skip_objective_sense": True})
        return file.read_bytes()
