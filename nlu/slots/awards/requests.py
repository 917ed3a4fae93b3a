"""Fills the requests around an award: scenarios side by side, and feedback for a bidder."""

from dataclasses import replace
from itertools import dropwhile, groupby

from nlu.acts.feedback import feedback_kinds
from nlu.slots.awards.figures import says
from nlu.slots.awards.lookups import award_look_up, bidders_place, plan_meant
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import THEY, read_selection
from nlu.slots.methods import plan_pair
from nlu.slots.rules import about_supplier
from nlu.slots.scope import IT
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Quantity, Token, Tokens, as_typed, concepts, word_at, word_set, words

_BREAKS = word_set(", ; : and vs versus against or with to ?") | {"\n", "."}
_ALWAYS_BREAK = word_set("; vs versus against") | {"\n"}
_FILLERS = word_set("the a an of for me my our between plan plans one option them it is do would look like how")
_OF_BIDS = word_set("on for and , the 's price prices bid bids quote quotes")
_OF_RESULTS = _FILLERS | word_set("cost costs total each every case result results")
_GIVING_ALL = word_set("just only give giving all everything to using use lot suppliers")
_EARLIER = word_set("previous before earlier ago")
_OF_COUNTS = word_set(
    "price vendor at_most range show compare scenario frontier each up keep beyond total down chance demand"
)
_MOST_STEPS = 8
_OUTSET = word_set("first original initial started began beginning")
_DESPITE = word_set("when though although if but")
_NAMING = word_set("as call name label save keep remember")


def bidder_feedback(clause: Clause) -> list[Frame]:
    """One sheet for each bidder that is named, or with none named for all."""
    selection = read_selection(clause, [at for at, token in enumerate(clause.tokens) if bidders_place(token)])
    frame: Frame = {"kind": "bidder_feedback", **({"ranks_only": True} if says(clause, "ranks_only") else {})}
    frame |= {"item": items[0]} if len(items := selection.named("item")) == 1 else {}
    if "item" in frame and selection.named("supplier") and not find_phrases(clause.tokens, "asking", "sheet"):
        frame["exact"] = True
    clause.used |= {token.start for token in clause.tokens}
    if selection.doubt and selection.doubt.question:
        return [frame | {"supplier": selection.doubt}]
    return [frame | {"supplier": name} for name in selection.named("supplier")] or [frame]


def why(clause: Clause) -> list[Frame]:
    """A why that names no supplier, and points at none, is about the plan or one line of it."""
    firms = [at for at, token in enumerate(clause.tokens) if token.kind == "supplier" and not token.where]
    if len(firms) == 2 and _DESPITE & set(words(clause.tokens[firms[0] : firms[1]])):
        # "Why A, when B is cheaper?" asks why not B, and "why not A, when B is dearer?" why not A.
        other = firms[1] if {"not", "lose", "lost"} & set(words(clause.tokens[: firms[1]])) else firms[0]
        clause.take(other)
        return about_supplier(
            replace(clause, intent="why_not", tokens=[t for at, t in enumerate(clause.tokens) if at != other])
        )
    is_of_a_firm = any(t.names("supplier") or t.kind == "unknown" or t.word in THEY for t in clause.tokens)
    points = IT & set(words(clause.tokens)) and any("supplier" in act for act in clause.context.recent[-1:])
    if is_of_a_firm or points or any(clause.context.earlier) or (fields := explain(clause)) is None:
        last = clause.context.recent[-1] if clause.context.recent else {}
        is_of_that_item = is_of_a_firm and "item" in last and {"it", "that"} & set(words(clause.tokens[-2:]))
        return [({"item": last["item"]} if is_of_that_item else {}) | frame for frame in about_supplier(clause)]
    return [{"kind": "explain", **fields}]


def explain(clause: Clause) -> Frame | None:
    """Several items, or a category, are explained with the whole plan."""
    if clause.variant == "conflict":
        clause.used |= {token.start for token in clause.tokens}
        return {"conflict": True}
    if any(token.kind in ("supplier", "unknown") for token in clause.tokens):
        return None
    fields = read_selection(clause).as_fields("item", "to")
    clause.used |= {token.start for token in clause.tokens}
    return {name: value for name, value in fields.items() if name != "where"}


def price_rules(clause: Clause) -> list[Frame]:
    """Every rule is priced. The names, figures and words that may point at one are passed on."""
    clause.used |= {token.start for token in clause.tokens}
    about = [
        text
        for token in clause.tokens
        for text in (token.names(token.kind) if not token.where else []) or [token.attribute or token.text]
        if token.candidates or token.attribute or token.quantity
    ]
    about += [phrase.meaning for phrase in find_phrases(clause.tokens, "rule_words")]
    return [{"kind": "price_rules", **({"about": about} if about else {})}]


def compare_plans(clause: Clause) -> Frame | None:
    """Two plans by name, or the last change. What that did to one supplier, item or site is a look-up."""
    said = words(clause.tokens)
    is_of_the_last = _EARLIER & set(said) or ("last" in said and not {"year", "saved"} & set(said))
    tail = (
        [token for token in clause.tokens[said.index("from") + 1 :] if token.kind != "mark"] if "from" in said else []
    )
    if clause.variant == "previous" and not is_of_the_last and 0 < len(tail) < 4 and "different" in said:
        clause.used |= {token.start for token in tail}
        return {"first": as_typed(tail)}
    if clause.variant != "previous" and not is_of_the_last:
        opening = next((at for at, word in enumerate(said) if word in ("compare", "comparison")), 0)
        own = (
            clause.tokens
            if word_at(clause.tokens, opening + 1) in ("to", "with", "against")
            else clause.tokens[opening:]
        )
        clause.used |= {token.start for token in clause.tokens if token.kind == "unknown"}
        return plan_pair(replace(clause, tokens=own)) or ({"first": "first"} if _OUTSET & set(said) else None)
    names = read_selection(clause).as_fields("supplier", "item", "to")
    clause.used |= {token.start for token in clause.tokens}
    if on_show := plan_meant(clause):
        return {"first": "now", "second": on_show["plan"]}
    is_narrowed = names and not any(isinstance(value, MissingSlot) for value in names.values())
    return {"kind": "award_look_up", "topic": "changes", **names} if is_narrowed else {}


def keep_scenario(clause: Clause) -> list[Frame]:
    """ "Call B dual", "keep the 70/30 one as plan 2"."""
    tokens = [token for token in clause.tokens if token.kind != "mark" or token.word in "/-"]
    clause.used |= {token.start for token in clause.tokens}
    start = next((at + 1 for at, token in enumerate(tokens) if token.word in _NAMING - {"as"}), 0)
    while word_at(tokens, start) in ("the", "scenario", "column", "option"):
        start += 1
    turn = next((at for at in range(start, len(tokens)) if tokens[at].word == "as"), None)
    if turn is None:
        turn = next((at for at in range(start + 1, len(tokens)) if tokens[at].word in ("one", "scenario")), start + 1)
    scenario = [token for token in tokens[start:turn] if token.word not in ("one", "scenario")]
    name = [token for token in tokens[turn:] if token.word not in ("as", "one", "scenario", "please")]
    named = {"name": as_typed(name)} if name and name[0].word != "for" else {}
    return [{"kind": "keep_scenario", "scenario": as_typed(scenario), **named}] if scenario else []


def compare_scenarios(clause: Clause) -> list[Frame]:
    """Each part of the list is read as a message of its own. One that is no change names a plan."""
    scenarios: list[Frame] = []
    parts = _parts(_with_range_listed(_with_percent_shared(_with_and_without(clause.tokens))))
    are_bidders = bool(parts) and all(part[0].kind == "supplier" and not part[0].where for part in parts)
    if are_bidders and all(token.candidates or token.word in _OF_BIDS for part in parts for token in part):
        return award_look_up(replace(clause, intent="award_look_up__bids"))
    if counts := _supplier_counts(clause):
        clause.used |= {token.start for token in clause.tokens}
        return [{"kind": "compare_scenarios", "scenarios": counts}]
    parts = _with_gaps_filled([part for part in parts if not _OF_RESULTS.issuperset(words(part))])
    for part in (each for listed in parts for each in _for_each_figure(listed)):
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
    tokens = _with_range_listed(tokens)
    sizes = [token.quantity for token in tokens if token.quantity]
    is_counted = any(token.criterion == "suppliers" for token in tokens) or (sizes and "vendor" in concepts(tokens))
    known = {at for table in ("choosing", "counting") for at in _places(tokens, "asking", table)}
    known |= _places(tokens, "marks", "comparing") | _places(tokens, "dimensions", "supplier")
    rest = [token for at, token in enumerate(tokens) if at not in known and not token.quantity]
    is_bare = all(token.kind == "mark" or (token.kind == "word" and not token.concepts - _OF_COUNTS) for token in rest)
    is_bare |= not sizes and not any(token.candidates or token.attribute for token in rest)
    if not is_counted or not is_bare or any(size.unit != "number" or size.value not in range(1, 50) for size in sizes):
        return []
    counts = [int(size.value) for size in sizes] or range(1, min(len(clause.context.names.suppliers), _MOST_STEPS) + 1)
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


def _with_percent_shared(tokens: Tokens) -> list[Token]:
    """In "10, 20 and 30 percent", all three are percentages."""
    found = list(tokens)
    for at in range(len(found) - 3, -1, -1):
        own, later = found[at].quantity, found[at + 2].quantity
        if (
            own
            and later
            and (own.unit, later.unit) == ("number", "percent")
            and found[at + 1].word in (",", "and", "or", "to")
        ):
            found[at] = replace(found[at], text=f"{found[at].text}%", quantity=replace(later, value=own.value / 100))
    return found


def _with_range_listed(tokens: Tokens) -> list[Token]:
    """ "From 20% to 50%" is 20%, 30%, 40% and 50%."""
    figures = [(at, token.quantity) for at, token in enumerate(tokens) if token.quantity]
    if len(figures) != 2:
        return list(tokens)
    (first, low), (last, high) = figures
    opening, link = word_at(tokens, first - 1), word_at(tokens, last - 1)
    is_span = link in ("through", "-") or (opening, link) in (("between", "and"), ("from", "to"))
    is_span |= link == "to" and last == first + 2 and "compare" not in words(tokens)
    low, high = sorted((low, high), key=lambda size: size.value)
    if not is_span or last - first > 4 or low.value == high.value or "difference" in words(tokens):
        return list(tokens)
    scale = 100 if high.unit == "percent" else 1
    start, end = low.value * scale, high.value * scale
    rounded = (digit * 10**power for power in range(10) for digit in (1, 5))
    step = next((step for step in rounded if (end - start) / step < _MOST_STEPS), end - start)
    sizes = [start + step * k for k in range(_MOST_STEPS) if start + step * k < end - 1e-9] + [end]
    comma = replace(tokens[last], kind="mark", word=",", text=",", quantity=None, concepts=frozenset())
    listed = [
        token
        for size in sizes
        for text in [f"{size:g}{'%' * (scale > 1)}"]
        for token in (comma, replace(tokens[last], word=text, text=text, quantity=replace(high, value=size / scale)))
    ]
    before = list(tokens[:first])
    if opening in ("from", "between"):
        before[-1] = replace(before[-1], word="of", text="of", concepts=frozenset())
    return [*before, *listed[1:], *tokens[last + 1 :]]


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


def _is_listed_figure(tokens: Tokens, at: int) -> bool:
    """True of the commas and the "and" in "2, 3 and 4 suppliers"."""
    sides = [tokens[index].quantity for index in (at - 1, at + 1) if 0 <= index < len(tokens)]
    is_split = "split" in concepts(tokens[max(0, at - 1) : at + 2])
    if len(sides) < 2 or not sides[0] or not sides[1] or is_split or tokens[at].word not in (",", "and", "or"):
        return False
    ends = at + 2 == len(tokens) or word_at(tokens, at + 2) in (",", "and", "or", "?", ".")
    continues = at < 2 or word_at(tokens, at - 2) in (",", "with", "of", "a", "compare", "most", "max")
    return sides[0].unit == sides[1].unit and bool(ends or continues)


def _for_each_figure(part: list[Token]) -> list[list[Token]]:
    """ "A 10%, 25% and 50% tariff" is three scenarios."""
    links = [at for at in range(len(part)) if _is_listed_figure(part, at)]
    if not links:
        return [part]
    places = [links[0] - 1, *(at + 1 for at in links)]
    return [[*part[: places[0]], part[at], *part[places[-1] + 1 :]] for at in places]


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
    if _is_listed_figure(tokens, at):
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
