"""A tender is awarded by sentences alone."""

import json
import re
from pathlib import Path

import pytest

from tests.chatting import example
from tests.shared import SHARED, needs_shared

PAGE = Path(__file__).parents[2] / "docs" / "what-to-say.md"
ROWS = [
    (section.partition("\n")[0], *row)
    for section in PAGE.read_text(encoding="utf-8").split("\n## ")
    for row in re.findall(r"^\| (?!you say)(.+) \| (.+) \|$", section, re.MULTILINE)
]
CHANGE_NOTHING = ("Ask about the award", "When something is missing or wrong", "What cannot be modelled")
REFERENCE = SHARED / "problems" / "packaging.json"
CASES = [case for case in json.loads(REFERENCE.read_text()) if case["tables"]] if REFERENCE.exists() else []
# For the cases that the reference gives only as rows.
SENTENCES = {
    "soft": "spend at most 200k with Wistula, with a penalty of 0.03 for each euro over",
    "tiers": "PackHaus gives 5% back from 150k and 18% from 600k",
    "excess": "PackHaus gives 20% off spend beyond 150k",
}


@pytest.fixture(scope="module")
def packaging():
    return example("packaging")


@needs_shared
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_each_reference_case_reaches_its_optimum_in_one_turn(case, chat, packaging):
    reply = chat(packaging).say(case.get("say") or SENTENCES[case["name"]])
    assert reply.plan.objective == pytest.approx(case["objective"], rel=1e-5), reply.as_text()


@pytest.mark.parametrize(("section", "sentence", "answer"), ROWS, ids=[row[1] for row in ROWS])
def test_the_manual_quotes_real_answers(section, sentence, answer, chat, store, packaging):
    talk = chat(packaging)
    before = store.state("test")[1]
    assert answer in talk.say(sentence).as_text()
    after = store.state("test")[1]
    assert ((after.base, after.steps) == (before.base, before.steps)) == (section in CHANGE_NOTHING)


@pytest.mark.parametrize(
    ("first", "answer", "said"),
    [
        ("at least half the spend with certified suppliers", "Brenwick and PackHaus", "must get at least 50%"),
        ("cap China at 20%", "Wistula and Corbel", "may get at most 20%"),
        ("Wistula quoted in pounds", "1.17", "Out: Wistula Opak"),
        ("cap everyone at 120%", "40%", "No supplier may get more than 40%"),
        ("if we use Lenz we must also use Corbel", "yes", "In: Kartonwerk Lenz"),
        ("I need 5,000 gloves and have three quotes", "Acme 0.12, Bolt 0.11, Cosmo 0.13", "$550"),
        ("I need 5,000 gloves and have three quotes", "Acme 0.42", "1 of your 3 quotes: Acme"),
        ("I have two quotes for toner: Lyra €41 and Office Depot €39.50", "120", "€4,740"),
        (
            "I need 5,000 gloves and have two quotes",
            "Grip Co: 0.14 each. Best Gloves: 0.12 each but a 50 delivery charge",
            "$650",
        ),
    ],
)
def test_an_answer_completes_what_waited_for_it(first, answer, said, chat, packaging):
    talk = chat(packaging)
    assert said not in talk.say(first).as_text()
    assert said in talk.say(answer).as_text()
