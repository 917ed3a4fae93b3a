"""The only place that calls HiGHS."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import highspy
import numpy as np

from optimizer.errors import SolveError
from optimizer.scenario_table import Floats
from optimizer.solving.form import Program

_Status = highspy.HighsModelStatus
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_STOPPED = (_Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit, _Status.kObjectiveTarget)


@dataclass(frozen=True)
class Result:
    status: Literal["solved", "stopped", "infeasible"]
    values: Floats | None = None
    objective: float = np.inf
    bound: float = -np.inf
    row_duals: Floats | None = None


def load(program: Program, options: Mapping[str, Any] | None = None) -> Any:
    highs = highspy.Highs()
    # The first run fixes the thread count for the whole process, so it is the same everywhere.
    for name, value in {"output_flag": False, "threads": 1, **(options or {})}.items():
        highs.setOptionValue(name, value)
    matrix = program.matrix
    status = highs.passModel(
        matrix.shape[1], matrix.shape[0], matrix.nnz, int(highspy.MatrixFormat.kRowwise), 1, 0.0,
        program.cost, program.lower, program.upper, program.row_lower, program.row_upper,
        matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data, program.integer.astype(np.int32),
    )  # fmt: skip
    if status == highspy.HighsStatus.kError:
        raise SolveError("Some figures in this problem are too large for the solver. Try larger units.")
    return highs


def run(
    program: Program,
    deadline: float,
    gap: float = 0.0,
    start: Floats | None = None,
    on_solution: Callable[[Floats], None] | None = None,
    on_bound: Callable[[float], None] | None = None,
    options: Mapping[str, Any] | None = None,
) -> Result:
    """`deadline` is on the clock of `time.monotonic`."""
    highs = load(program, {"mip_rel_gap": gap, "time_limit": max(deadline - time.monotonic(), 0.0), **(options or {})})
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    if on_solution is not None:
        highs.cbMipImprovingSolution += lambda event: on_solution(np.array(event.data_out.mip_solution))
    if on_bound is not None:
        highs.cbMipInterrupt += lambda event: on_bound(event.data_out.mip_dual_bound)
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    if status != _Status.kOptimal and status not in _STOPPED:
        # Presolve has been known to call a feasible model infeasible.
        if (options or {}).get("presolve") != "off":
            return run(program, deadline, gap, start, on_solution, on_bound, {**(options or {}), "presolve": "off"})
        if status in _INFEASIBLE:
            return Result("infeasible", bound=np.inf)
        raise SolveError(f"The solver gave up on this problem ({highs.modelStatusToString(status).lower()}).")

    solved, is_mip = status == _Status.kOptimal, program.integer.any()
    bound = info.mip_dual_bound if is_mip else info.objective_function_value if solved else -np.inf
    if not solved and info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Result("stopped", bound=bound)
    solution = highs.getSolution()
    return Result(
        status="solved" if solved else "stopped",
        values=np.array(solution.col_value),
        objective=info.objective_function_value,
        bound=bound,
        row_duals=np.array(solution.row_dual) if solved and not is_mip else None,
    )
