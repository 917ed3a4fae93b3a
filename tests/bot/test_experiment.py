import re

from typer.testing import CliRunner

from bot.cli import app


def test_a_tiny_study_runs_from_text_to_charts(tmp_path, reader, monkeypatch):
    monkeypatch.setattr("bot.commands.experiment.warm_parser", lambda _: reader)
    options = "--seed 200 --replications 1 --size 12 --scenarios 3 --refinements 2"
    result = CliRunner().invoke(app, ["experiment", "--out", str(tmp_path), *options.split()])
    assert result.exit_code == 0, result.output
    assert {path.stem for path in tmp_path.glob("*.png")} == {"distance", "suppliers", "confidence", "orders"}
    assert "Sentences misread: 0." in result.stdout
    # Part 1 is short. The product asks for it at once, while the complaints begin with the swing of demand.
    assert re.search(r"1 +supplier R11 +[\d.]+% +demand swing", result.stdout)
    first, last = map(float, re.search(r"Product's order: ([\d.]+)% → ([\d.]+)%", result.stdout).groups())
    assert last < first / 10
