"""Spells out a list whose entries share their words, so that each entry is a clause of its own.

"A's minimum is 500 on tape and 900 on film" becomes "A's minimum is 500 on tape" and "A's minimum is 900 on film".
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from nlu.segmentation.segments import SECOND_THOUGHT, Segment, cut, merge
from nlu.slots.amounts import HEDGES, word_before
from nlu.text.grammar import LISTING, PREPOSITIONS
from nlu.text.tokens import NAME_KINDS, Token, Tokens, concepts, kind_at, of_kind, word_at, words

_NAMES = (*NAME_KINDS, "unknown")
_IDLE = PREPOSITIONS | HEDGES | {"the", "a", "an", "'s", "'", "each", "now"}
# Figures that are further apart than this are not of one thing.
_MOST_APART = 20
_LONGEST_ENTRY = 30


def entries_of(tokens: Tokens) -> list[Segment]:
    """The segments of a message, with every list spelled out."""
    found: list[Segment] = []
    for sentence in _sentences(tokens):
        found += [*_paired_off(sentence)]
    return _with_gaps_filled(found if any(one.is_parallel for one in found) else cut(tokens))


def with_openings_shared(clauses: list[Segment]) -> list[Segment]:
    """Each further entry is about what the first is, and takes the words that led up to it."""
    for earlier, later in pairwise(clauses):
        if later.is_parallel:
            opening = [token for token in earlier.tokens if token.start < later.leans_on]
            if not {token.kind for token in of_kind(opening, *_NAMES)} & {token.kind for token in later.tokens}:
                later.tokens = [*opening, *later.tokens]
            # A supplier's quote is a new price for one item, and a new offer for another.
            is_either = {earlier.ranking.family, later.ranking.family} == {"cost", "add_supplier"} and not opening
            if (earlier.ranking.probability > later.ranking.probability or opening) and not is_either:
                later.ranking = earlier.ranking
    return clauses


def _sentences(tokens: Tokens) -> list[Tokens]:
    ends = [at for at, token in enumerate(tokens) if token.kind == "mark" and token.word in (".", ";", "\n", "!")]
    return [tokens[start:end] for start, end in pairwise([0, *ends, len(tokens)]) if start < end]


def _runs(tokens: Tokens, *kinds: str) -> list[range]:
    """Where each name or figure of these kinds stands, together with those that are listed after it."""
    runs: list[range] = []
    for at, token in enumerate(tokens):
        if token.kind not in kinds:
            continue
        between = set(words(tokens[runs[-1].stop : at])) if runs and tokens[runs[-1].start].kind == token.kind else None
        if between and between & LISTING and between <= LISTING | {"the"}:
            runs[-1] = range(runs[-1].start, at + 1)
        else:
            runs.append(range(at, at + 1))
    return runs


def _paired_off(sentence: Tokens) -> list[Segment]:
    """ "A and B are up 4% and 7%" is said once of A and once of B."""
    is_said = "respectively" in words(sentence)
    lists = [run for run in _runs(sentence, *_NAMES, "quantity") if len(run) > 1 and "or" not in _words(sentence, run)]
    members = [[sentence[at] for at in run if sentence[at].kind == sentence[run.start].kind] for run in lists]
    if len(lists) != 2 or len(members[0]) != len(members[1]) or all(one[0].quantity for one in members):
        return cut(sentence)
    if not is_said and not any(_are_figures_of_a_list(sentence, run) for run in lists):
        return cut(sentence)
    (first, second), found = lists, list[Segment]()
    for one, other in zip(*members, strict=True):
        said = [*sentence[: first.start], one, *sentence[first.stop : second.start], other, *sentence[second.stop :]]
        parts = cut([token for token in said if token.word != "respectively"])
        found += [replace(parts[0], leans_on=sentence[0].start) if found else parts[0], *parts[1:]]
    return found


def _words(tokens: Tokens, run: range) -> list[str]:
    return words(tokens[run.start : run.stop])


def _are_figures_of_a_list(tokens: Tokens, run: range) -> bool:
    """False for "between 39 and 60" and for "39 and 2,000 setup"."""
    figures = of_kind(tokens[run.start : run.stop], "quantity")
    ends = kind_at(tokens, run.stop) != "word" or tokens[run.stop].word in _IDLE
    is_listed = bool(figures) and word_at(tokens, run.stop - 2) != "," and word_before(tokens, run.start) != "between"
    return is_listed and ends and all(_are_alike(*pair) for pair in pairwise(figures))


def _are_alike(one: Token, other: Token) -> bool:
    if not one.quantity or not other.quantity:
        return False
    if {one.quantity.unit, other.quantity.unit} <= {"number", "money"}:
        low, high = sorted((one.quantity.value, other.quantity.value))
        return not low or high <= _MOST_APART * low
    return one.quantity.unit == other.quantity.unit


def _with_gaps_filled(segments: list[Segment]) -> list[Segment]:
    groups, found, listed = _with_names_listed(segments), list[list[Segment]](), 1
    for group in groups:
        entry, model = merge(group), merge(found[-1]) if found else None
        may_lean = entry.strength < SECOND_THOUGHT and not {"so", "because", "with", ":"} & set(words(entry.joint))
        filled = _filled(model.tokens, entry.tokens) if model and may_lean and not entry.is_parallel else None
        if not model or not filled:
            found, listed = [*found, group], 1
            continue
        said, ending = filled
        if _is_shared(ending, model.tokens):
            found[-listed:] = [[replace(one, tokens=[*one.tokens, *ending])] for one in map(merge, found[-listed:])]
        start = model.leans_on if model.is_parallel else model.tokens[0].start
        found.append([Segment([*said, *ending], entry.joint, leans_on=start)])
        listed += 1
    return [segment for group in found for segment in group]


def _with_names_listed(segments: Sequence[Segment]) -> list[list[Segment]]:
    """A name that stands alone belongs with the one of its kind before it, or else with the one after."""
    groups: list[list[Segment]] = []
    for segment in segments:
        last = groups[-1][-1].tokens if groups else []
        own = [token for token in segment.tokens if token.word != "the"]
        is_listed = last and own and last[-1].kind == own[0].kind in _NAMES and set(words(segment.joint)) <= LISTING
        if is_listed and (len(own) == 1 or not any(one.counted or one.tokens[1:] for one in groups[-1])):
            groups[-1].append(segment)
        else:
            groups.append([segment])
    return groups


def _filled(model: Tokens, entry: Tokens) -> tuple[list[Token], list[Token]] | None:
    """The model with the entry's names and figures in place of its own, and the words with which the entry ends."""
    if not model or len(model) > _LONGEST_ENTRY:
        return None
    kinds = {token.kind for token in model}
    known = {*words(model), *_IDLE, *LISTING}
    fits = (token.kind in kinds if token.kind not in ("word", "mark") else token.word in known for token in entry)
    size = next((len(list(run)) * fit for fit, run in groupby(fits)), 0)
    while size and entry[size - 1].kind in ("word", "mark") and entry[size - 1].word in PREPOSITIONS | {"the"}:
        size -= 1
    own, ending = entry[:size], list(entry[size:])
    is_an_ending = not ending or ending[0].word in (*PREPOSITIONS, "?") or ending[0].kind == "item"
    swaps = _swaps(model, own) if is_an_ending and not of_kind(ending, "quantity", *kinds & set(_NAMES)) else {}
    is_for_some = len(own) == 1 and own[0].quantity and of_kind(ending, *NAME_KINDS) and not kinds & set(NAME_KINDS)
    if is_for_some and "attribute" in concepts(model) and len(figures := _runs(model, "quantity")) == 1:
        swaps = {figures[0]: own}  # "A warranty of 2 years, 3 for laptops."
    if not swaps:
        return None
    said = list(model)
    for run in sorted(swaps, key=lambda run: -run.start):
        said[run.start : run.stop] = swaps[run]
    return said, ending


def _swaps(model: Tokens, entry: Tokens) -> dict[range, Tokens]:
    """What takes the place of each of the model's names and figures. Empty unless the two run parallel."""
    swaps: dict[range, Tokens] = {}
    for kind in (*_NAMES, "quantity"):
        old, new = _runs(model, kind), _runs(entry, kind)
        if len(old) != len(new) and (new or kind == "quantity"):
            return {}
        for before, after in zip(old, new, strict=False):
            if kind == "quantity" and not _takes_the_place(model, before.start, entry, after.start):
                return {}
            swaps[before] = [_in_unit_of(model, model[before.start], one) for one in entry[after.start : after.stop]]
    names = [run for run in swaps if model[run.start].kind != "quantity"]
    is_another = any(_words(model, run) != words(swaps[run]) for run in names)
    return swaps if is_another and len(swaps) > 1 else {}


def _takes_the_place(model: Tokens, old: int, entry: Tokens, new: int) -> bool:
    """False for the 41 of "A is up by 3 and B is at 41"."""
    before = word_before(entry, new)
    is_bare = not before or kind_at(entry, new - 1) != "word" or before == word_before(model, old)
    return is_bare and _are_alike(model[old], _in_unit_of(model, model[old], entry[new]))


def _in_unit_of(model: Tokens, first: Token, token: Token) -> Token:
    """The 6 of "8 weeks to Ulm, 6 to Graz" is weeks. Beside a price rise, a bare figure may as well be a price."""
    if not first.quantity or not token.quantity or token.quantity.unit != "number" or token.quantity.scale != 1:
        return token
    is_a_share = first.quantity.unit == "percent" and concepts(model) & {"at_most", "at_least", "levy", "share"}
    size = token.quantity.value * first.quantity.scale
    if (first.quantity.unit == "days" or is_a_share) and first.quantity.value / 5 <= size <= 5 * first.quantity.value:
        return replace(token, quantity=replace(first.quantity, value=size))
    return token


def _is_shared(ending: Tokens, model: Tokens) -> bool:
    """True of the "in stock at Ulm" that ends a list. In "A is up 3% and B 5% on tape", the tape may be B's alone."""
    is_of_a_share = any(token.quantity and token.quantity.unit == "percent" for token in model)
    says_what = any(token.kind == "word" and token.word not in _IDLE for token in ending)
    return bool(ending and of_kind(model, *_NAMES)) and (says_what or not is_of_a_share)
