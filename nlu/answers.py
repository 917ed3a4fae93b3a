"""Reads the short answers and one-word commands that need no classifier, so they never wait for one."""

from collections.abc import Mapping
from typing import Any

from nlu.intents import INTENTS
from nlu.slots.amounts import HEDGES, range_at
from nlu.slots.clause import AMOUNT_FIELDS, NAME_FIELDS, Clause, Context, Draft, Gap
from nlu.slots.offers import UNLIMITED, wanted_detail
from nlu.text.tokens import Tokens, as_typed, clean, fold, of_kind, tokenize, word_set, words
from nlu.text.vocabulary import commonness, is_everyday

UNSURE: Draft = {"kind": "unsure"}

_BOOKKEEPING = ("missing", "options", "meanings", "among", "pending")
_POLITE = word_set("please pls plz thanks thx thank you hmm um uh well oh")
_AROUND_A_FIGURE = HEDGES | word_set(
    "ish so or i 'd would think guess probably it 's is make let us go with use units each"
)
_AROUND_A_NAME = word_set(
    "i mean meant it 's is its the one for to from that just only sorry of course yes at they them sell supply make"
)
_INTRODUCTIONS = word_set(
    "yes yeah yep sure ok it its 's is they 're are called named name the their try add there , : - . ! call them company supplier"
)
_FIGURES = {"demand_variation": "fraction", "confidence": "level", "reliability": "probability", "limit": "max"}
_MENU = ("unrealistic", "unmet", "spread", "cost")
_TOPICS = ("plan", "cost", "risk", "network", "history", "assumptions")


def _phrases(listed: str) -> frozenset[str]:
    return frozenset(_gist(phrase) for phrase in listed.split(", "))


def _gist(text: str) -> str:
    return " ".join(
        t.word for t in tokenize(clean(text)) if (t.kind != "mark" or t.word in "👍👎") and t.word not in _POLITE
    )


_YES = _phrases("yes, y, yeah, yep, yup, sure, ok, okay, correct, 👍")
_NO = _phrases("no, n, nope, nah, 👎")
_KEEP = _phrases("keep, keep it, keep that, keep this, yes keep it, apply, apply it")
_DISCARD = _phrases("discard, discard it, discard that, drop it, no discard it, cancel, forget it, never mind")
_CANNOT_SAY = _phrases(
    "I don't know, don't know, dunno, idk, no idea, no clue, not sure, unsure, skip, skip it, skip that, pass, unknown, "
    "use typical values, typical values, typical, use defaults, use the default, default, use a typical value"
)
_NOTHING = _phrases(
    "none, no, nothing, nil, no fee, no fees, free, zero, there is none, there isn't one, nope, no fixed cost"
)
_NO_LIMIT = _phrases(
    "unlimited, no limit, no limits, no cap, none, infinite, limitless, any amount, as much as we want, as many as we need"
)
_ALL = _phrases("all, both, all of them, both of them, every one, everything, each, everyone, everywhere")
_CHOICES = {
    "A": _phrases("a, 1, plan a, option a, first, the first, first one, the first one"),
    "B": _phrases("b, 2, plan b, option b, second, the second, second one, the second one"),
    "tie": _phrases("tie, same, equal, either, both"),
    "skip": _phrases("neither, next") | _CANNOT_SAY,
}
_COMMANDS: dict[str, Draft] = {
    **{kind: {"kind": kind} for kind in ("undo", "help", "compare", "shortlist", "frontier", "export", "accept")},
    **{lead + topic: {"kind": "show", "topic": topic} for topic in _TOPICS for lead in ("", "show ", "show the ")},
    "show": {"kind": "show", "topic": "plan"},
    "done": {"kind": "accept"},
    **dict.fromkeys(_YES, {"kind": "yes"}),
    **dict.fromkeys(_NO, {"kind": "no"}),
}


def known_fields(asked: Mapping[str, Any]) -> Draft:
    known = {field: value for field, value in asked.items() if field not in _BOOKKEEPING and value is not None}
    return known | {field: Gap() for field in asked.get("pending", ())}


def set_phrase(text: str, context: Context) -> list[Draft] | None:
    """A choice that was offered, a menu number, yes or no, or a command."""
    asked, gist = context.asked, _gist(text)
    kind, wanted = asked.get("kind"), wanted_field(asked)
    if chosen := _chosen_meaning(text, gist, asked.get("meanings") or {}):
        return [known_fields(draft) for draft in chosen]
    if wanted in NAME_FIELDS:
        names = context.names
        listed = {"supplier": names.suppliers, "item": names.items, "customer": names.customers}
        for name in listed.get(wanted, names.customers + names.suppliers):
            if fold(name) == fold(text.strip()):
                return [known_fields(asked) | {wanted: name}]
        if gist in _ALL and kind != "add_supplier":
            return _for_all(context, wanted)
    if kind == "complaint":
        number = gist.removeprefix("option ").removeprefix("number ")
        about = dict(zip("1234", _MENU, strict=True)).get(number, gist)
        if about in _MENU or number in ("5", "satisfied"):
            return [{"kind": "complaint", "about": about} if about in _MENU else {"kind": "accept"}]
    if kind == "prefer" and (choice := next((c for c, said in _CHOICES.items() if gist in said), None)):
        return [{"kind": "prefer", "choice": choice}]
    if kind == "yes" and gist in _KEEP | _DISCARD:
        return [{"kind": "yes" if gist in _KEEP else "no"}]
    figure = wanted if kind == "add_supplier" else kind if wanted == "value" else ""
    if (figure == "fixed_cost" and gist in _NOTHING) or (figure == "capacity" and gist in _NO_LIMIT):
        return [known_fields(asked) | {wanted: UNLIMITED if figure == "capacity" else 0}]
    if kind and gist in _CANNOT_SAY:
        return [UNSURE]
    command = _COMMANDS.get(gist) or (_COMMANDS["help"] if text.strip() == "?" else None)
    return [command] if command else None


def bare_answer(tokens: Tokens, context: Context) -> tuple[list[Draft], set[int]] | None:
    """A name or a figure with nothing that could change the subject. Also gives the quantities that it took."""
    asked = context.asked
    kind, wanted = asked.get("kind", ""), wanted_field(asked)
    said = [token for token in tokens if token.kind != "mark" and token.word not in _POLITE]
    figures = of_kind(said, "quantity")
    if kind == "add_supplier" and wanted == "supplier" and (name := _bare_name(tokens)):
        return [known_fields(asked) | {"supplier": name}], set()
    if wanted in NAME_FIELDS and not figures and (named := named_answer(said, context, wanted)):
        return named, set()
    ranged = len(figures) == 2 and range_at(tokens, tokens.index(figures[0]))
    if kind in INTENTS and INTENTS[kind].numeric and (len(figures) == 1 or ranged) and wanted not in NAME_FIELDS:
        if all(token.quantity or token.word in _AROUND_A_FIGURE for token in said):
            intent = f"limit__{asked.get('criterion', 'cost')}" if kind == "limit" else kind
            clause = Clause(tokens, intent, {}, context, elliptical=True)
            drafts = INTENTS[kind].fill(clause)
            return (drafts, clause.used) if clause.used else None
    return None


def wanted_field(asked: Mapping[str, Any]) -> str:
    """The field that the open question asks for, if it asks for one."""
    kind = asked.get("kind", "")
    if kind == "add_supplier":
        return wanted_detail(asked)
    if asked.get("missing") or kind not in INTENTS or "meanings" in asked:
        return asked.get("missing", "")
    if INTENTS[kind].needs_supplier and not asked.get("supplier"):
        return "supplier"
    if kind == "dedicate" and not asked.get("to"):
        return "to"
    if asked.keys() & {*AMOUNT_FIELDS, "fraction"}:
        subject = "customer" if kind.startswith("demand") else "supplier"
        return "item" if subject in asked else subject
    return _FIGURES.get(kind, "value") if INTENTS[kind].numeric else ""


def _chosen_meaning(text: str, gist: str, meanings: Mapping[str, list[Draft]]) -> list[Draft]:
    if text.strip() in meanings:
        return meanings[text.strip()]
    if len(meanings) == 1 and gist in _YES:
        return next(iter(meanings.values()))
    said = set(gist.split()) - word_set("the their its it i mean meant 's one")
    fitting = [drafts for choice, drafts in meanings.items() if said and said <= set(_gist(choice).split())]
    return fitting[0] if len(fitting) == 1 and gist not in _NO else []


def _for_all(context: Context, field: str) -> list[Draft]:
    known = known_fields(context.asked)
    sold = sorted(context.names.sells.get(known.get("supplier", ""), ())) if field == "item" else []
    among = context.asked.get("among") or (sold if "value" in known or "low" in known else [])
    return [known | {field: name} for name in among] or [known]


def named_answer(said: Tokens, context: Context, field: str) -> list[Draft]:
    asked = context.asked
    mentions = [token for token in said if token.candidates]
    among = asked.get("among") or ()
    rest = [token for token in said if not token.candidates and token.word not in _AROUND_A_NAME]
    # "E" answers "Plant E or Plant F?", and "cargo" answers "city bike or cargo bike?".
    parts = set(words(rest or said))
    fitting = [name for name in among if parts <= set(words(tokenize(name)))]
    if len(fitting) == 1:
        return [known_fields(asked) | {field: fitting[0]}]
    if not mentions or any(token.word != "and" for token in rest):
        return []
    drafts = []
    for token in mentions:
        slot = field if token.names(*(("customer", "supplier") if field == "to" else (field,))) else token.kind
        options = token.names("customer") or token.names("supplier") if slot == "to" else token.names(slot)
        options = [name for name in options if name in among] or options
        # A price with no subject may be given a supplier as well as an item, and a demand a customer.
        if slot != field and (slot, asked["kind"].partition("_")[0]) not in (
            ("supplier", "cost"),
            ("item", "cost"),
            ("customer", "demand"),
            ("item", "demand"),
        ):
            continue
        if slot != field and asked.get(slot):
            continue
        drafts.append(known_fields(asked) | {slot: options[0] if len(options) == 1 else Gap("Which one?", options)})
    return drafts


def _bare_name(tokens: Tokens) -> str:
    start = next((index for index, token in enumerate(tokens) if token.word not in _INTRODUCTIONS), len(tokens))
    name = [token for token in tokens[start:] if token.word not in ("!", '"', "please")]
    name = name[:-1] if name and name[-1].word == "." else name
    if not 0 < len(name) <= 5 or any(token.word in ",?:;" for token in name if token.kind == "mark"):
        return ""
    if len(name) == 1 and name[0].kind == "supplier":
        return name[0].names("supplier")[0] if len(name[0].names("supplier")) == 1 else ""
    if any(token.kind in ("quantity", "supplier") for token in name) or name[0].kind in ("item", "mark"):
        return ""
    if len(name) == 1 and name[0].kind == "stranger":
        return name[0].text
    lettered = [token for token in name if token.kind != "mark"]
    if any(token.kind == "word" and commonness(fold(token.text)) > 150_000 for token in lettered[1:]):
        return ""
    titled = len(lettered) > 1 and all(token.text[:1].isupper() and not token.text.isupper() for token in lettered)
    opening = lettered[0]
    unusual = opening.kind == "stranger" or not (
        is_everyday(opening.word) or opening.concepts or commonness(opening.word) > 5000
    )
    return as_typed(name) if titled or unusual else ""
