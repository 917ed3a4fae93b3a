import pytest

from nlu.classifiers.dataset import label_example, label_whole_message, name_variants
from nlu.intents.parts import in_context, remark_share
from nlu.intents.table import INTENTS, family_of
from nlu.slots.clause import Context
from nlu.text.analysis import analyse
from nlu.text.corpus import Example, whole_messages
from tests.nlu.brewery import MALT, NAMES, act, said

TOKENS = analyse("drop Thornbury, they were late twice", NAMES)
ORDER, REASON = TOKENS[:2], TOKENS[3:]
PARTS = {token.start: {"exclude": 1.0} if token in ORDER else {"remark": 1.0} for token in TOKENS}
CONTEXT = Context(NAMES, {}, TOKENS, parts=PARTS)


def test_words_that_narrow_a_change_are_never_a_remark():
    assert (remark_share(ORDER, CONTEXT), remark_share(REASON, CONTEXT)) == pytest.approx((0, 1))
    assert not remark_share(REASON, Context(NAMES, {}, TOKENS, tags={REASON[0].start: "condition"}, parts=PARTS))


def test_without_the_second_reader_nothing_is_a_remark():
    assert not remark_share(REASON, Context(NAMES, {}, TOKENS))


def test_only_an_unclear_clause_gets_the_vote_of_its_neighbours():
    assert in_context({"exclude": 0.6, "cost": 0.4}, ORDER, CONTEXT) == pytest.approx({"exclude": 0.8, "cost": 0.2})
    assert in_context({"exclude": 0.1, "cost": 0.9}, ORDER, CONTEXT) == {"exclude": 0.1, "cost": 0.9}


def test_a_whole_message_teaches_which_words_are_its_act():
    taught = label_whole_message([Example("exclude", "drop [Kova](supplier),"), Example("", "ask [Brix](supplier)")])
    assert (taught.intent, taught.parts) == ("exclude", ["exclude"] * 3 + ["remark"] * 2)
    assert taught.tags == ["meant"] * 4 + ["aside"]


def test_an_item_teaches_goods_only_once_it_is_a_plain_word():
    taught = label_example(Example("exclude", "drop [Kova](supplier) for [grommets](item)"))
    assert set(taught.tags) == {"meant"}
    assert next(name_variants(taught, 1)).tags == ["meant"] * 3 + ["goods"]


def test_every_part_of_a_whole_message_has_a_known_intent():
    assert {family_of(part.intent) for parts in whole_messages() for part in parts} - INTENTS.keys() == {""}


@pytest.mark.parametrize(
    "text",
    [
        "Please exclude Thornbury, legal has not cleared them.",
        "That is dearer than I hoped. CanCraft was 12% cheaper last year. Anyway, drop Thornbury.",
    ],
)
def test_a_remark_that_looks_like_a_change_is_none(embedding_parser, text):
    assert said(embedding_parser.read(text, NAMES)) == [act("exclude", supplier=MALT)]
