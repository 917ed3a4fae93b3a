"""Reads how much a figure changes: to a value, by a factor, by a difference, or across a range."""

import re
from dataclasses import replace

from nlu.acts.feedback import feedback_kinds
from nlu.classifiers.labels import ASIDE, SUPPOSES
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.scope import scopes
from nlu.text.grammar import EVERYONE, QUANTIFIERS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import (
    Quantity,
    Tokens,
    concepts,
    delexicalise,
    kind_at,
    of_kind,
    tokenize,
    word_at,
    word_set,
    words,
)
from nlu.text.vocabulary import with_concepts

HEDGES = word_set("about around roughly approx approximately maybe like some ~ nearly almost just only say circa c ca")
# Below this share among the roles that fit, the reading of a number is put to the user.
SURE_OF_ROLE = 0.65
_FEWEST_RIVALS, _MOST_OFFERED = 2, 8
_MOVED = word_set("went gone moved changed revised updated change update move revise go goes going moves moving")
NOT_GOODS = word_set("shifts lines rounds people staff years machines trucks plants factories sites quotes")
_THAN = {"more": "up", "longer": "up", "higher": "up", "less": "down", "fewer": "down", "off": "down"}
_SETTING = word_set("to now at is 's = became becomes")


def change(clause: Clause) -> list[Frame]:
    kind = clause.family
    feedback = feedback_kinds()[kind]
    frames = scopes(clause, feedback.name_fields, needs_supplier="supplier" in feedback.needs)
    amount = _amount(clause)
    if kind == "demand" and (moved := _moved(clause)):
        return moved
    if kind == "cost" and frames == [{}] and amount.keys() & {"value", "low"}:
        frames = [{"item": MissingSlot()}]  # One price for everything is never meant.
    if kind == "cost" and "value" in amount:
        frames = [frame | _whose_price(clause, frame) for frame in frames]
    if kind == "demand" and amount.keys() & {"value", "add", "low"}:
        frames = [one for frame in frames for one in _for_each(clause, frame)]
    return [{"kind": kind, **frame, **amount} for frame in frames]


def _whose_price(clause: Clause, frame: Frame) -> Frame:
    """One figure for an item would overwrite every bid for it, which is seldom meant where bidders compete."""
    context, item = clause.context, frame.get("item")
    last = context.recent[-1] if context.recent else {}
    sellers = [name for name, items in context.names.sells.items() if item in items] if isinstance(item, str) else []
    is_for_all = {*QUANTIFIERS, *EVERYONE, "across", "market"} & set(words(context.message)) - {"each", "no"}
    is_asked_for = context.asked.get("kind") == "cost" and "meanings" not in context.asked
    if frame.keys() & {"supplier", "where"} or is_for_all or is_asked_for:
        return {}
    follows_one = len(sellers) > 1 and last.get("kind") == "cost" and last.get("supplier") in sellers
    if not follows_one and (len(sellers) < _FEWEST_RIVALS or context.mood == SUPPOSES):
        return {}
    likeliest = sorted(sellers, key=lambda name: name != last.get("supplier"))[:_MOST_OFFERED]
    meanings: dict[str, Frame] = {**{name: {"supplier": name} for name in likeliest}, "Every supplier": {}}
    return {"supplier": MissingSlot("Whose price is that?", meanings=meanings)}


def _moved(clause: Clause) -> list[Frame]:
    """ "Move 50 desks from Ulm to Graz" takes from the one site what it gives to the other."""
    tokens, figures = clause.tokens, clause.quantities()
    sites = [at for at, token in enumerate(tokens) if token.kind == "customer"]
    targets = [at for at in sites if word_at(tokens, at - 1) == "to"]
    if len(sites) != 2 or len(targets) != 1 or len(figures) != 1 or figures[0][1].unit != "number":
        return []
    if not {"from", "instead"} & set(words(tokens)):
        return []
    clause.take(figures[0][0])
    found = []
    for at, other in (sites, sites[::-1]):
        alone = replace(clause, tokens=[token for token in tokens if token is not tokens[other]])
        step = figures[0][1].value * (1 if at in targets else -1)
        found += [{"kind": "demand", **frame, "add": step} for frame in scopes(alone, ("customer", "item"))]
    return found


def _for_each(clause: Clause, frame: Frame) -> list[Frame]:
    """A figure is otherwise a total, but "500 at every site" is one for each. A lone site's items may be sites."""
    names, tokens = clause.context.names, clause.tokens
    after = (at + 1 for at, token in enumerate(tokens) if token.word in ("each", "every", "per"))
    nouns = {one.meaning for at in after for one in find_phrases(tokens[at : at + 1], "dimensions")} & {"item", "to"}
    nouns |= {"item"} if words(tokens[-2:]) == ["of", "everything"] else set()
    if len(nouns) != 1 or "where" in frame:
        return [frame]
    field = "customer" if nouns == {"to"} and len(names.customers) > 1 else "item"
    needs = (need for need in names.figures.get("demand", ()) if frame.get("item", need.item) == need.item)
    own = [need for need in needs if frame.get("customer", need.owner) == need.owner]
    each = dict.fromkeys(need.item if field == "item" else need.owner for need in own)
    return [frame | {field: name} for name in each] or [frame]


def word_before(tokens: Tokens, index: int) -> str:
    return next((word for word in reversed(words(tokens[max(0, index - 4) : index])) if word not in HEDGES), "")


def range_at(tokens: Tokens, index: int) -> bool:
    """Whether this quantity and the next are joined as in "10-15" and "between 10 and 15"."""
    if kind_at(tokens, index + 2) != "quantity":
        return False
    link, before = word_at(tokens, index + 1), word_before(tokens, index)
    return link in ("-", "..", "or", "~") or (link in ("and", "n", "&", "to") and before in ("between", "btw"))


def _possible_roles(clause: Clause, index: int, quantity: Quantity) -> list[str]:
    """What grammar and the unit leave open; the classifier chooses among these."""
    tokens, before = clause.tokens, word_before(clause.tokens, index)
    several = len(clause.quantities()) > 1
    fits = {"days": clause.family == "lead_time", "money": "cost" in clause.family, "odds": False}
    # "Closed for a week" is no lead time.
    lasts = quantity.unit == "days" and before == "for" and "lead" not in concepts(tokens[:index])
    is_a_pack = "per" in (before, word_at(tokens, index - 3) * (before == "of"))  # "Per 50", "per box of 36".
    if lasts or is_a_pack or word_at(tokens, index + 1) in NOT_GOODS or not fits.get(quantity.unit, True):
        return ["other"]
    idle = ["other", "old"] if several else []
    if quantity.unit == "times":
        return ["times", *idle]
    if quantity.sign in ("+", "-"):
        sets = (
            before in (*_SETTING, "of", "be", "costs", "charges")
            or word_at(tokens, 0) in ("make", "set", "enter")
            or "total" in words(tokens)
        )
        negative_target = quantity.sign == "-" and sets and quantity.unit != "percent"
        return ["value"] if negative_target else ["up" if quantity.sign == "+" else "down"]
    if before == "with" and concepts(tokens) & {"up", "down"} and word_at(tokens, index - 2).endswith("ed"):
        before = "by"  # "Reduced with 10%" is common outside England.
    if before == "by" and word_at(tokens, index - 2) != "multiplied":
        scales = {"multiply", "scale", "multiplied", "scaled"} & set(words(tokens))
        return ["times"] if scales and quantity.unit == "number" else ["up", "down", *idle]
    if (way := _comparative_after(tokens, index)) and (before not in ("to", "at") or quantity.unit == "percent"):
        return [way, *idle]
    ranged = ["low", "high"] if several else []
    if quantity.unit == "percent":
        return (
            ["times", *ranged, *idle]
            if before == "to" and "up" not in words(tokens) and not _follows_a_promise(tokens, index)
            else ["up", "down", "times", "unsigned", *ranged, *idle]
        )
    if before == "to":
        return ["value", *ranged, *(idle if word_at(tokens, index - 2) in ("compared", "used", "opposed") else ())]
    factor = ["times"] if quantity.unit == "number" and "factor" in words(tokens) else []
    return [
        "value",
        "up",
        "down",
        *factor,
        *ranged,
        *(idle or ["old"]),
    ]


def _follows_a_promise(tokens: Tokens, index: int) -> bool:
    """The "to" of "agreed to a 2% cut" sets no level."""
    return bool(concepts(tokens[index + 1 : index + 3]) & {"up", "down"} or "accept" in concepts(tokens[:index][-3:]))


def _comparative_after(tokens: Tokens, index: int) -> str:
    """The direction in "four days longer" and "10% cheaper"."""
    if word_at(tokens, index + 2) in ("more", "less", "fewer") and word_at(tokens, index + 1).endswith(("s", "kg")):
        index += 1  # "30 tonnes more."
    word = word_at(tokens, index + 1)
    if word in ("more", "less") and _is_a_low_word(word_at(tokens, index + 2)):
        return "down" if word == "more" else "up"
    if word in _THAN and word_at(tokens, index + 2) not in ("or", "like", "and", "/"):
        return _THAN[word]
    ways = concepts(tokens[index + 1 : index + 2]) & {"up", "down"}
    return ways.pop() if len(ways) == 1 and word.endswith("er") and word not in ("later", "further", "another") else ""


def _is_a_low_word(word: str) -> bool:
    """True of "fast" and "cheaply", whose comparatives mean a fall."""
    root = word.removesuffix("ly").removesuffix("er")
    return "down" in concepts(with_concepts(tokenize(root + "er")))


def _amount(clause: Clause) -> Frame:
    tokens = clause.tokens
    if "smallest_order" in concepts(tokens):
        return {"value": MissingSlot("I cannot change a minimum order from here.")}
    if _is_zero_in_words(clause):
        clause.used |= {token.start for token in tokens if token.quantity}
        return {"value": 0}
    read = [
        (index, quantity, *clause.role(index, _possible_roles(clause, index, quantity)))
        for index, quantity in clause.quantities()
    ]
    if (joint := _from_to(clause)) is not None:
        return joint
    pair = next(
        (
            one[0]
            for one in read
            if range_at(tokens, one[0]) and _possible_roles(clause, one[0] + 2, one[1]) != ["other"]
        ),
        None,
    )
    ends = [one for one in read if (one[0] - pair in (0, 2) if pair is not None else one[2] in ("low", "high"))]
    for index, _, role, _ in read:
        if role == "old":
            clause.take(index)
    if len(ends) == 1 and any(role == "old" for _, _, role, _ in read):  # A former figure rules out a range.
        read, ends = [one for one in read if one not in ends], []
    if len(ends) == 1:  # The other end was taken for a plain value.
        ends = [one for one in read if one[2] in ("low", "high", "value")]
    if len(ends) == 2:
        return _range(clause, [index for index, *_ in ends])
    stated = [one for one in read if one[2] not in ("old", "other")]
    if not stated:
        ways = concepts(tokens) & {"up", "down"}
        return {"value": MissingSlot(direction=ways.pop() if len(ways) == 1 else "")}
    if len(stated) > 1:
        # "Up 10% to 220" says one thing twice, and the new figure is the exact one.
        targets = [one for one in stated if one[2] == "value"]
        if len(targets) > 1:
            targets = [one for one in targets if word_before(tokens, one[0]) in ("to", "now")]
        if len(targets) != 1:
            return {"value": MissingSlot("I see more than one figure there.")}
        for index, _, role, _ in stated:
            if role != "value":
                clause.take(index)
        stated = targets
    return _single_amount(clause, *stated[0])


def _single_amount(clause: Clause, index: int, quantity: Quantity, role: str, share: float) -> Frame:
    """The amount that one figure states, or the question of how to read it."""
    tokens = clause.tokens
    clause.take(index)
    if quantity.sign == "±":
        return {"value": MissingSlot("I can take a range as its lowest and highest figures.")}
    is_too_much = words(tokens[index + 1 : index + 3]) in (["too", "high"], ["too", "much"], ["too", "big"])
    if quantity.unit == "times" and quantity.value > 1 and (is_too_much or _comparative_after(tokens, index) == "down"):
        return {"factor": 1 / quantity.value}  # "Ten times lower."
    if tokens[index].word == "half" and (len(tokens) == 1 or role in ("down", "times")):
        return {"factor": 0.5}
    directions = concepts(tokens) & {"up", "down"}
    echoes = word_before(tokens, index) == "by" or (quantity.unit == "percent" and len(tokens) <= 3 + clause.elliptical)
    if not directions and not quantity.sign and echoes and (way := _last_direction(clause)):
        return _fields(way, quantity)  # "Raise A by 5% and B 3%."
    asked = clause.context.asked
    way = asked.get("direction", "") if asked.get("kind") == clause.family else ""
    is_step = word_before(tokens, index) == "by" or (quantity.unit == "percent" and word_before(tokens, index) != "to")
    if way in ("up", "down") and is_step and not directions and not quantity.sign and "of" not in words(tokens):
        return _fields(way, quantity)
    if role == "value" and clause.family == "demand" and not (clause.elliptical or _is_about_goods(tokens)):
        return {
            "value": MissingSlot(
                "Is that a change in demand?", meanings={f"Set it to {tokens[index].text}": _fields(role, quantity)}
            )
        }
    is_beside = word_before(tokens, index) == "by" or role in concepts(tokens[max(0, index - 1) : index])
    if len(directions) == 1 and not quantity.sign and is_beside and role in directions:
        return _fields(role, quantity)  # The word and the classifier agree, however unsure that is.
    unfounded = role in ("up", "down") and not quantity.sign and role not in directions and share < 0.8
    # With a word of direction and no "to" or "now", a plain value is the less likely reading.
    unfounded |= role == "value" and bool(directions) and not _SETTING & set(words(tokens[:index])) and share < 0.85
    unfounded |= role == "unsigned"  # "Demand 20%" does not say which way.
    if share < SURE_OF_ROLE or unfounded or (not clause.roles and quantity.unit == "percent" and not quantity.sign):
        return {"value": _which_way(clause, index, quantity)}
    return _fields(role, quantity)


def _is_about_goods(tokens: Tokens) -> bool:
    """False for "it hit 112 in Tucson", where only a town and a number suggest demand."""
    in_town = any(t.kind == "customer" and word_at(tokens, at - 1) == "in" for at, t in enumerate(tokens))
    return not in_town or "demand" in concepts(tokens) or "units" in words(tokens) or bool(of_kind(tokens, "item"))


def _last_direction(clause: Clause) -> str:
    last = clause.context.earlier[-1] if clause.context.earlier else ()
    if not last or last[0]["kind"] != clause.family or not last[0].keys() & {"factor", "add"}:
        return ""
    return "up" if last[0].get("factor", 1) > 1 or last[0].get("add", 0) > 0 else "down"


def _is_zero_in_words(clause: Clause) -> bool:
    """True of "they dropped the 6,000 fee" and "we don't need any cocoa", but not of "we don't need as much"."""
    tokens, said = clause.tokens, words(clause.tokens)
    figures = [at for at, _ in clause.quantities() if clause.context.tags.get(tokens[at].start) != ASIDE]
    if len(figures) == 1 and said[figures[0]] == "zero" and word_at(tokens, figures[0] + 1) in ("out", "off"):
        return True
    if clause.family == "fixed_cost":
        # A figure that only says which fee is meant stands before the word for it.
        fee = next((at for at, token in enumerate(tokens) if "fee" in token.concepts), 0)
        only_names_it = all(
            at == fee - 1 and word_at(tokens, at - 1) in ("the", "their", "its", "that") for at in figures
        )
        ends = {"no", "dropped", "drop", "drops", "dropping", "removed"} & set(said[max(0, fee - 4) : fee])
        return only_names_it and bool(ends or find_phrases(tokens, "marks", "waived"))
    none = ({"not", "any"} <= set(said) or said[0] == "no") and not {"change", "changes"} & set(said)
    none = none or any(word == "no" and kind_at(tokens, at + 1) == "item" for at, word in enumerate(said))
    is_ended = find_phrases(tokens, "marks", "ended") and not {"some", "part", "much", "many"} & set(said)
    none = none or bool(is_ended and of_kind(tokens, "item") and of_kind(tokens, "customer"))
    return clause.family == "demand" and none and not figures and bool(of_kind(tokens, "item", "customer"))


def _fields(role: str, quantity: Quantity) -> Frame:
    size = quantity.value
    if role == "times":
        return {"factor": size}
    if role not in ("up", "down"):
        return {"value": -size if quantity.sign == "-" else size}
    signed = size if role == "up" else -size
    return {"factor": 1 + signed} if quantity.unit == "percent" else {"add": signed}


def _which_way(clause: Clause, index: int, quantity: Quantity) -> MissingSlot:
    text = clause.tokens[index].text
    meanings = {f"Up by {text}": _fields("up", quantity), f"Down by {text}": _fields("down", quantity)}
    if quantity.unit != "percent":
        meanings = {f"Set to {text}": _fields("value", quantity), **meanings}
    elif clause.family in ("capacity", "demand") or word_at(clause.tokens, index + 1) == "of":
        meanings[f"{text} of what it is now"] = _fields("times", quantity)
    return MissingSlot(f"How should I read {text}?", meanings=meanings)


def _range(clause: Clause, indices: list[int]) -> Frame:
    ends = sorted(
        ((clause.tokens[index].quantity or Quantity(0), index) for index in indices), key=lambda end: end[0].value
    )
    for index in indices:
        clause.take(index)
    (low, _), (high, _) = ends
    if ends[0][1] > ends[1][1] and word_at(clause.tokens, indices[0] + 1) == "-":
        return {"value": MissingSlot("A range starts with its lower end.")}
    if "-" in (low.sign, high.sign):
        return {"value": MissingSlot("A range cannot go below zero.")}
    directions = concepts(clause.tokens) & {"up", "down"}
    around = {word_before(clause.tokens, indices[0]), word_at(clause.tokens, indices[1] + 1)}
    relative = low.unit == "percent" or bool(around & {"by", "up", "down", "more", "less", "extra", "another", "fewer"})
    if clause.family in ("demand", "cost") and not relative:
        return {"low": low.value, "high": high.value}
    if relative and len(directions) != 1:
        return {"value": MissingSlot("I need one figure, not a range.")}
    role = directions.pop() if relative else "value"
    lead = {"up": "Up by ", "down": "Down by ", "value": ""}[role]
    meanings = {lead + format_quantity(quantity): _fields(role, quantity) for quantity, _ in ends}
    return {"value": MissingSlot("I need one figure, not a range. Which shall I use?", meanings=meanings)}


def format_quantity(quantity: Quantity) -> str:
    if quantity.unit == "percent":
        return f"{100 * quantity.value:g}%"
    return f"{quantity.value:,.10g}" + " days" * (quantity.unit == "days")


def _from_to(clause: Clause) -> Frame | None:
    """Reads "from X to Y" as a whole, since it is either a change or a range and never half of each."""
    tokens, figures = clause.tokens, clause.quantities()
    if len(figures) != 2:
        return None
    (first, old), (second, new) = figures
    link = words(tokens[first + 1 : second])
    if link in (["up", "to"], ["down", "to"]) and old.unit != "percent" and _says_moved(tokens[:first]):
        clause.take(first)
        clause.take(second)
        return _fields("value", new)
    if link != ["to"]:
        return None
    if ("percent" in (old.unit, new.unit) and old.unit != new.unit) or word_before(tokens, first) in ("by", "between"):
        return None
    if new.unit == "percent":
        return _range(clause, [first, second])
    said = concepts(tokens[: second + 2]) | concepts(tokens) - {"up", "down"}
    said |= concepts(clause.context.message) & {"vary"}
    scores = [clause.roles.get(index, {}) for index in (first, second)]
    as_range = scores[0].get("low", 0) + scores[1].get("high", 0)
    as_change = scores[0].get("old", 0) + scores[1].get("value", 0)
    moved = tokens[first + 1].text.endswith((">", "→")) or old.value > new.value or _says_moved(tokens[:first])
    ranges = (
        said & {"range", "vary"}
        or word_before(tokens, first) == "for"
        or (len(tokens) == 4 and clause.context.asked.get("kind") == "cost" and not _is_paid_now(clause, old))
        or (word_before(tokens, first) != "from" and not said & {"up", "down"})
    )
    if not moved and (ranges or (as_range > 2 * as_change and not said & {"up", "down"})):
        return _range(clause, [first, second])
    clause.take(first)
    clause.take(second)
    if moved or said & {"up", "down"} or as_change > 2 * as_range or clause.family not in ("demand", "cost"):
        return _fields("value", new)
    ends = {"low": old.value, "high": new.value}
    meanings = {
        f"Anywhere from {format_quantity(old)} to {format_quantity(new)}": ends,
        f"Now {format_quantity(new)}": {"value": new.value},
    }
    return {"value": MissingSlot("Is that a range or a change?", meanings=meanings)}


def _is_paid_now(clause: Clause, price: Quantity) -> bool:
    return any(figure.size == price.value for figure in clause.context.names.figures.get("cost", ()))


def _says_moved(before: Tokens) -> bool:
    said = words(before)
    past_verb = said[-1:] == ["from"] and word_at(before, len(before) - 2).endswith("ed")
    past_verb |= bool(
        re.search(r"\b(takes?|took|brings?|lifts?|pushes) (\S+ )?[A-Z]+ (\S+ ){0,8}from$", delexicalise(before))
    )
    return (past_verb or bool(_MOVED & set(said) and "from" in said)) and not concepts(before) & {"range", "vary"}
