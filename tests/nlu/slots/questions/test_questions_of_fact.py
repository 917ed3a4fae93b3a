import pytest

from dialogs.names import names_of
from optimizer.refinements import Refinement
from tests.dialogs.topics.awards.tenders import small_tender


@pytest.mark.parametrize(
    "text",
    [
        "is anyone over 30% of spend",
        "what is the price of having only one lid supplier?",
        "which is cheaper, Polish only or Spanish only",
        "what are we spending with Ash and Birch together",
    ],
)
def test_a_question_of_fact_is_never_kept_as_a_change(reader, text):
    reading = reader.read(text, names_of(small_tender()))
    assert reading.what_if or not any(isinstance(act, Refinement) for act in reading.acts)
