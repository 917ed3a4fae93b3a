import io

import numpy as np
import pytest
from PIL import Image

from dialogs.charts.cost import cost_chart
from dialogs.charts.network import network_chart
from dialogs.charts.outcomes import outcomes_chart
from dialogs.charts.progress import progress_chart
from dialogs.wording.figures import Figures
from optimizer import problem_from_tables

AWKWARD = r"$\frac{$ 東京 a supplier with a name that goes on and on "


def crowded():
    return problem_from_tables(
        offers=[{"supplier": f"{AWKWARD}{k}", "item": f"$item_{k % 20}^$", "unit_cost": 1000 + k} for k in range(60)],
        suppliers=[{"supplier": f"{AWKWARD}{k}", "capacity": 300} for k in range(60)],
        demand=[
            {"item": f"$item_{k % 20}^$", "quantity": 500, "customer": f"C{k}", "variation": 0.2} for k in range(40)
        ],
        settings={"scenarios": 4, "shortage_cost": 5000},
    )


def empty():
    return problem_from_tables(
        offers=[{"supplier": "A", "item": "nut", "unit_cost": 9}],
        demand=[{"item": "nut", "quantity": 5, "shortage_cost": 1}],
    )


@pytest.mark.parametrize("make", [crowded, empty, None])
def test_every_chart_fits_a_phone_and_nothing_runs_off_its_sides(solver, bikes, make):
    problem = make() if make else bikes
    plan, figures = solver.solve(problem), Figures("$")
    for chart in (
        network_chart(problem, plan),
        cost_chart(plan, figures),
        outcomes_chart({"Before": plan, "After": plan}, figures),
        progress_chart([plan] * 30, figures),
    ):
        pixels = np.asarray(Image.open(io.BytesIO(chart.png)).convert("L"))
        assert pixels.shape[0] <= 2 * pixels.shape[1], chart.name
        assert (pixels < 128).any(), chart.name
        assert (pixels[:, [0, -1]] == 255).all(), chart.name
        assert 0 < len(chart.sketch.splitlines()) <= 14


def test_the_cost_chart_accounts_for_everything(solver, bikes):
    lines = cost_chart(solver.solve(bikes), Figures("€")).sketch.splitlines()
    shown = {line.split(" █")[0].strip(): line.split()[-1] for line in lines}
    assert (shown["battery"], shown["fixed costs"], shown["shortages"]) == ("€864k", "€444k", "€450k")
    assert sum(float(money[1:-1]) for money in shown.values()) == pytest.approx(3227.75, abs=3)
