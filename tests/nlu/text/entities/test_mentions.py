import pytest

from nlu.reading import Names
from nlu.text.analysis import analyse
from tests.nlu.brewery import CANS, GLASS, HOPS, MALT, NAMES


def named(text, names=NAMES):
    return [[name for _, name in token.candidates] for token in analyse(text, names) if token.candidates]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("thornbury", MALT),
        ("Thornbury's", MALT),
        ("thronbury", MALT),
        ("hopfenhof", HOPS),
        ("verrerie evian", GLASS),
        ("can craft", CANS),
        ("krakow", "Kraków"),
        ("bottles", "bottle"),
        ("pale ales", "pale ale"),
        ("plant2", "Plant 2"),
        ("plant two", "Plant 2"),
        ("Plant #1's", "Plant 1"),
    ],
)
def test_finds_a_name_however_it_is_written(text, name):
    assert named(f"about {text} today") == [[name]]


def test_a_shared_word_keeps_every_candidate():
    assert named("drop Nordic") == [["Nordic Grain", "Nordic Glass"]]


def test_a_list_may_share_its_first_word():
    assert named("close plants 1 and 2") == [["Plant 1"], ["Plant 2"]]


def test_another_label_is_another_name():
    assert [(token.kind, token.text) for token in analyse("drop Plant 3", NAMES)][1] == ("unknown", "Plant 3")


def test_an_item_that_is_also_a_verb_is_the_verb_after_a_subject():
    assert named("Thornbury can make 900") == [[MALT]]
    assert named("we can not use Thornbury") == [[MALT]]
    assert named("the price per can is up") == [["can"]]


def test_plain_words_are_not_taken_for_names():
    names = Names(("A1", "Swift"), ("part 1",), ("C1",))
    assert named("a 1 in 8 chance of a swift answer", names) == []
    assert named("A1 and swift sell part 1", names) == [["A1"], ["Swift"], ["part 1"]]


@pytest.mark.parametrize(("item", "plural"), [("shoe", "shoes"), ("lens", "lenses"), ("quiche", "quiches")])
def test_awkward_plurals_name_their_item(item, plural):
    tokens = analyse(f"we need more {plural}", Names(("Swift",), (item,), ("Leeds",)))
    assert tokens[-1].names("item") == [item]


AWKWARD = Names(
    ("A.R.M. Foods", "3C Medical", "247 Tech", "Harvest", "Hải Vân Weaving"), ("wall paint", "dome tent"), ()
)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("ARM is out", "A.R.M. Foods"),
        ("only A.R.M., please", "A.R.M. Foods"),
        ("3c to get half", "3C Medical"),
        ("drop 247", "247 Tech"),
        ("hai van is up 3%", "Hải Vân Weaving"),
        ("the harvest bid is off", "Harvest"),
        ("give it to harvest", "Harvest"),
    ],
)
def test_the_opening_of_a_name_may_be_letters_digits_or_a_plain_word(text, name):
    assert named(text, AWKWARD) == [[name]]


@pytest.mark.parametrize(
    "text", ["add 3c per unit", "up to 247 units", "a bad year, the poor harvest", "we'll see", "do me a favour"]
)
def test_plain_words_and_figures_that_resemble_a_name_are_none(text):
    assert named(text, AWKWARD) == []
