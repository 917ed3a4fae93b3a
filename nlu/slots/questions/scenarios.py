"""Reads the scenarios that are to be set side by side."""

from dataclasses import replace
from itertools import dropwhile, groupby

from nlu.acts.feedback import feedback_kinds
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import read_selection
from nlu.slots.questions.lookups import award_look_up
from nlu.slots.questions.ranges import (
    MOST_STEPS,
    for_each_figure,
    is_listed_figure,
    with_percent_shared,
    with_range_listed,
)
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Quantity, Token, Tokens, as_typed, concepts, word_at, word_set, words

_BREAKS = word_set(", ; : and vs versus against or with to ?") | {"\n", "."}
_ALWAYS_BREAK = word_set("; vs versus against") | {"\n"}
_FILLERS = word_set("the a an of for me my our between plan plans one option them it is do would look like how")
_OF_BIDS = word_set("on for and , the 's price prices bid bids quote quotes")
_OF_RESULTS = _FILLERS | word_set("cost costs total each every case result results")
_GIVING_ALL = word_set("just only give giving all everything to using use lot suppliers")
_OF_COUNTS = word_set(
    "price vendor at_most range show compare scenario frontier each up keep beyond total down chance demand handicap"
)


def compare_scenarios(clause: Clause) -> list[Frame]:
    """Each part of the list is read as a message of its own. One that is no change names a plan."""
    scenarios: list[Frame] = []
    parts = _parts(with_range_listed(with_percent_shared(_with_and_without(clause.tokens))))
    are_bidders = bool(parts) and all(part[0].kind == "supplier" and not part[0].where for part in parts)
    if are_bidders and all(token.candidates or token.word in _OF_BIDS for part in parts for token in part):
        return award_look_up(replace(clause, intent="award_look_up__bids"))
    if counts := _supplier_counts(clause):
        clause.used |= {token.start for token in clause.tokens}
        return [{"kind": "compare_scenarios", "scenarios": counts}]
    parts = _with_gaps_filled([part for part in parts if not _OF_RESULTS.issuperset(words(part))])
    for part in (each for listed in parts for each in for_each_figure(listed)):
        scenario = _scenario(clause, part)
        if isinstance(scenario, MissingSlot):
            return [{"kind": "compare_scenarios", "scenarios": scenario}]
        scenarios.append(scenario)
    if len(scenarios) == 1 and scenarios[0].get("changes"):
        scenarios.insert(0, {"name": "current"})
    clause.used |= {token.start for token in clause.tokens}
    return [{"kind": "compare_scenarios", "scenarios": scenarios}]


def _with_and_without(tokens: Tokens) -> list[Token]:
    """ "With and without X" is the plan as it is, against the plan without X."""
    at = next((at for at in range(len(tokens)) if words(tokens[at : at + 3]) == ["with", "and", "without"]), None)
    if at is None:
        return list(tokens)
    return [replace(tokens[at], word="current", text="current"), replace(tokens[at + 1], word="vs"), *tokens[at + 2 :]]


def _supplier_counts(clause: Clause) -> list[Frame]:
    """Where all that varies is how many suppliers there are. With no figures, from one upwards."""
    one = Quantity(1)
    tokens = [
        replace(t, kind="quantity", quantity=one) if _is_a_lone_one(clause.tokens, at) else t
        for at, t in enumerate(clause.tokens)
    ]
    tokens = with_range_listed(tokens)
    sizes = [token.quantity for token in tokens if token.quantity]
    is_counted = any(token.criterion == "suppliers" for token in tokens) or (sizes and "vendor" in concepts(tokens))
    known = {at for table in ("choosing", "counting") for at in _places(tokens, "asking", table)}
    known |= _places(tokens, "marks", "comparing") | _places(tokens, "dimensions", "supplier")
    rest = [token for at, token in enumerate(tokens) if at not in known and not token.quantity]
    is_bare = all(token.kind == "mark" or (token.kind == "word" and not token.concepts - _OF_COUNTS) for token in rest)
    is_bare |= not sizes and not any(token.candidates or token.attribute for token in rest)
    if not is_counted or not is_bare or any(size.unit != "number" or size.value not in range(1, 50) for size in sizes):
        return []
    counts = [int(size.value) for size in sizes] or range(1, min(len(clause.context.names.suppliers), MOST_STEPS) + 1)
    ends = ("max",) if "at_most" in concepts(tokens) and "up" not in words(clause.tokens) else ("min", "max")
    return [
        {
            "name": f"{'at most ' * (len(ends) == 1)}{count} supplier{'s' * (count > 1)}",
            "changes": [{"kind": "limit", "criterion": "suppliers", **dict.fromkeys(ends, count)}],
        }
        for count in counts
    ]


def _is_a_lone_one(tokens: Tokens, at: int) -> bool:
    """True of "with one, two or three", but not of "this one"."""
    return tokens[at].word == "one" and word_at(tokens, at - 1) in ("with", "from", "for", "between", "compare")


def _places(tokens: Tokens, table: str, entry: str) -> set[int]:
    return {at for phrase in find_phrases(tokens, table, entry) for at in range(phrase.start, phrase.end)}


def _with_gaps_filled(parts: list[list[Token]]) -> list[list[Token]]:
    """In "drop A or B" and "a cap of 30% vs 40%", a bare name or figure takes the words of the part beside it."""
    filled = list(parts)
    for at, (bare, *rest) in enumerate(parts):
        beside = (filled[k] for k in (at - 1, at + 1) if 0 <= k < len(parts) and len(filled[k]) > 1)
        if rest or bare.kind not in ("supplier", "quantity") or bare.where:
            continue
        for model in beside:
            if len(alike := [token for token in model if token.kind == bare.kind and not token.where]) == 1:
                filled[at] = [replace(bare, start=t.start, end=t.end) if t is alike[0] else t for t in model]
                break
    return filled


def _parts(tokens: Tokens) -> list[list[Token]]:
    framing = _places(tokens, "marks", "comparing") | _places(tokens, "asking", "choosing")
    has_strong = any(token.word in _ALWAYS_BREAK for token in tokens) and "," not in words(tokens)
    has_commas = "," in words(tokens) or "and" in words(tokens)
    kept = [
        None if at in framing or _is_a_break(tokens, at, has_strong, has_commas) else token
        for at, token in enumerate(tokens)
    ]
    parts = [
        [token for token in run if token] for is_part, run in groupby(kept, lambda token: token is not None) if is_part
    ]
    parts = [part[2:] if len(part[0].text) == 1 and word_at(part, 1) == ")" else part for part in parts]
    return [part for part in parts if any(t.kind != "mark" and t.word not in _FILLERS for t in part)]


def _is_a_break(tokens: Tokens, at: int, has_strong: bool, has_commas: bool) -> bool:
    word = tokens[at].word
    if is_listed_figure(tokens, at):
        return False
    if word in _ALWAYS_BREAK or word in (":", "?", "."):
        return True
    if word not in _BREAKS or has_strong:
        return False
    if word == "to" and {"give", "giving", "all", "everything"} & set(words(tokens[max(0, at - 3) : at])):
        return False
    if word in ("with", "to"):
        return not has_commas and "compare" in words(tokens[:at]) and word_at(tokens, at - 1) != "up"
    in_a_list = 0 < at < len(tokens) - 1 and tokens[at - 1].kind == tokens[at + 1].kind == "supplier"
    return not in_a_list or word == "or" or bool(tokens[at + 1].where) or word_at(tokens, at + 2) == "only"


def _scenario(clause: Clause, part: Tokens) -> Frame | MissingSlot:
    said = [token for token in part if token.word not in _FILLERS - {"a", "for", "of"}] or list(part)
    name = as_typed(list(dropwhile(lambda token: token.word in ("the", "with", "try", "it"), part)) or part)
    for mark, fields in (("unruled", {"unruled": True}), ("current", {"name": "current"})):
        for tokens in (said, part):
            if sum(phrase.end - phrase.start for phrase in find_phrases(tokens, "marks", mark)) >= len(tokens) - (
                len(tokens) > 1 and tokens[-1].word in ("award", "cost", "overall", "possible")
            ):
                return {"name": name} | fields
    firms = [token for token in said if token.kind == "supplier"]
    if len(firms) == 1 and all(token in firms or token.word in _GIVING_ALL for token in said):
        sole = read_selection(replace(clause, tokens=firms)).as_fields("supplier")
        if not any(isinstance(value, MissingSlot) for value in sole.values()):
            return {"name": name, "changes": [{"kind": "only", **sole}]}
    frames = clause.context.read_part(part)
    is_whole = all(
        frame["kind"] in feedback_kinds() and not any(isinstance(v, MissingSlot) for v in frame.values())
        for frame in frames
    )
    if frames and is_whole and not any(frame["kind"] == "add_supplier" for frame in frames):
        return {"name": name, "changes": frames}
    is_a_name = word_at(part, 0) in ("plan", "option", "version") or (
        len(part) == 1 and part[0].text.isalpha() and not part[0].candidates
    )
    if any(token.kind in ("quantity", "supplier", "item", "customer") for token in part) and not is_a_name:
        return MissingSlot(
            f"I cannot read “{name}” as a change. Please say the list again with that part spelled out.",
            is_refusal=True,
        )
    return {"name": name}
