"""Reads a reply that is only a name or a figure. That needs no classifier, so it never waits for one."""

import contextlib
import re
from collections.abc import Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from nlu.acts.feedback import AMOUNT_FIELDS, NAME_FIELDS, feedback_kinds
from nlu.followups.awards import read_award_answer
from nlu.followups.questions import repeat_last_question
from nlu.intents.table import INTENTS, intent_asked
from nlu.slots.amounts import HEDGES, range_at
from nlu.slots.clause import Clause, Context, Frame, MissingSlot
from nlu.slots.filters import selection_in
from nlu.slots.offers import wanted_detail
from nlu.text.tokens import Tokens, as_typed, concepts, delexicalise, of_kind, tokenize, word_set, words
from nlu.text.vocabulary import POLITE, commonness, is_everyday

_TEXT_FIELDS = frozenset(NAME_FIELDS) | word_set(
    """kind missing criterion more less choice topic about direction where measure each name applies counts currency
    field site like table other then"""
)
# These hold a figure for one kind and a word for another.
_MIXED = {"attribute": ("value",), "charge": ("fraction", "per_unit")}
_TYPES: dict[str, TypeAdapter[Any]] = {"share": TypeAdapter(bool), "suppliers": TypeAdapter(list[str])}
_TEXT, _FIGURE = TypeAdapter(str), TypeAdapter(float)
_SHAPES: dict[str, TypeAdapter[Any]] = {
    "options": TypeAdapter(dict[str, dict[str, float | None]]),
    "meanings": TypeAdapter(dict[str, list[dict[str, Any]]]),
    "among": TypeAdapter(list[str]),
    "pending": TypeAdapter(list[str]),
}
_AROUND_A_FIGURE = HEDGES | word_set(
    """ish so or i 'd would think guess probably it 's is make let us go with use units each per unit piece apiece
    delivered"""
)
_AROUND_A_NAME = word_set(
    "i mean meant it 's is its the one for to from that just only sorry no of course yes at they them sell supply make"
)
_INTRODUCTIONS = word_set(
    "yes yeah yep sure ok it its 's is they 're are called named name the their try add there call them company "
    "supplier , : - . ! goes go by label as known trade"
)
_VERBS = word_set(
    "is are was can could will would has have does do did says goes or but not for to at in on with i we you maybe"
)
_FORMERLY = word_set("was were used said says opened asked quoted last would")
_A_NAME = r"((on|for|at|in|to|from) )?(the )?(SUPPLIER|ITEM|CUSTOMER)"
_AS_WELL = re.compile(
    rf"((and|also|and also) {_A_NAME}( too| as well)?|{_A_NAME} the same|(the|on|for|at) [A-Z]+ too)( [.!])?"
)
_AGAIN = re.compile(
    r"(and )?((do the )?same (thing )?(goes )?(for|with)|ditto( for)?|likewise( for)?) (the )?[A-Z]+"
    r"( too| please)?( [.?!])?"
    r"|(and )?[A-Z]+ (too|as well)( [.!])?"
)


def drop_malformed_fields(asked: Mapping[str, Any]) -> Frame:
    """The open question without fields of the wrong type, since any program may have written it."""
    kept: Frame = {}
    for field, value in asked.items():
        with contextlib.suppress(ValidationError):
            is_text = field in _TEXT_FIELDS or (
                isinstance(value, str) and field in _MIXED.get(str(asked.get("kind")), ())
            )
            shape = (_SHAPES | _TYPES).get(field, _TEXT if is_text else _FIGURE)
            kept[field] = shape.validate_python(value, strict=True)
    if "meanings" in kept:
        meanings = {
            choice: [drop_malformed_fields(frame) for frame in frames] for choice, frames in kept["meanings"].items()
        }
        kept["meanings"] = {choice: frames for choice, frames in meanings.items() if all(frames)}
    return kept if "kind" in kept else {}


def known_fields(asked: Mapping[str, Any]) -> Frame:
    known = {field: value for field, value in asked.items() if field not in (*_SHAPES, "missing", "direction", "then")}
    return known | {field: MissingSlot() for field in asked.get("pending", ())}


def wanted_field(asked: Mapping[str, Any]) -> str:
    """The field that the open question asks for, if it asks for one."""
    kind = asked.get("kind", "")
    if kind == "add_supplier":
        return wanted_detail(asked)
    if asked.get("missing") or kind not in INTENTS or INTENTS[kind].trigger or "meanings" in asked:
        return asked.get("missing", "")
    feedback = feedback_kinds().get(kind)
    needs = feedback.needs if feedback else ("supplier",) * INTENTS[kind].needs_supplier
    if lacking := next((field for field in needs if not asked.get(field)), ""):
        return lacking
    if asked.keys() & {*AMOUNT_FIELDS, "fraction"}:
        subject = "customer" if kind.startswith("demand") else "supplier"
        return "item" if subject in asked else subject
    return feedback.main_figure if feedback else "value" * INTENTS[kind].numeric


def repeat_last_act(tokens: Tokens, context: Context) -> list[Frame]:
    """Does the last thing again with another name: "same for Amperia"."""
    if question := repeat_last_question(tokens, context):
        return question
    is_free = not context.asked.keys() & {"missing", "meanings"} and bool(context.recent)
    is_a_change = is_free and context.recent[-1]["kind"] in feedback_kinds()
    again = _AGAIN.fullmatch(delexicalise(tokens)) or (is_a_change and _AS_WELL.fullmatch(delexicalise(tokens)))
    mention = next((token for token in tokens if token.candidates), None)
    if not again or not mention or not context.recent:
        return []
    last, options = dict(context.recent[-1]), mention.names(mention.kind)
    if mention.kind in (covered := selection_in({"where": last.get("where")}, context.names)).sides:
        return [last | covered.with_mention(mention).as_fields()] if mention.where or len(options) == 1 else []
    field = "to" if mention.kind == "customer" and "to" in last else mention.kind
    if field not in last:
        return []
    if mention.where:
        return [
            {name: value for name, value in last.items() if name != field} | covered.with_mention(mention).as_fields()
        ]
    if last["kind"] == "add_supplier":
        return []
    if mention.kind == "supplier" and last.get("item") not in context.names.sells.get(options[0], ()):
        last.pop("item", None)
    return [last | {field: options[0] if len(options) == 1 else MissingSlot("Which one?", options)}]


def bare_answer(tokens: Tokens, context: Context) -> tuple[list[Frame], set[int]] | None:
    """A name or a figure with nothing that could change the subject. Also gives the quantities that it took."""
    asked = context.asked
    kind, wanted = asked.get("kind", ""), wanted_field(asked)
    said = [token for token in tokens if token.kind != "mark" and token.word not in POLITE]
    figures = of_kind(said, "quantity")
    if answer := read_award_answer(tokens, context, known_fields(asked)):
        return answer
    unnamed = wanted == "supplier" or ("supplier" not in asked and len(said) == 1 and said[0].text[:1].isupper())
    if kind == "add_supplier" and unnamed and (name := _bare_name(tokens)):
        return [known_fields(asked) | {"supplier": name}], set()
    if kind == "add_supplier" and wanted == "supplier" and (offer := _name_and_price(tokens)):
        return [known_fields(asked) | offer], {figures[0].start}
    if wanted in NAME_FIELDS and not figures and (named := named_answer(said, context, wanted)):
        return named, set()
    ranged = len(figures) == 2 and range_at(tokens, tokens.index(figures[0]))
    only_figures = all(token.quantity or token.word in _AROUND_A_FIGURE for token in said)
    if intent_asked(asked) and only_figures and (len(figures) == 1 or ranged) and wanted not in NAME_FIELDS:
        clause = Clause(tokens, intent_asked(asked), {}, context, elliptical=True)
        frames = INTENTS[kind].fill(clause)
        return (frames, clause.used) if clause.used else None
    return None


def without_former_figure(tokens: Tokens, context: Context) -> Tokens:
    """Of the answer "we used 85 last year, so 93", only the 93."""
    figures = [index for index, token in enumerate(tokens) if token.quantity]
    if not intent_asked(context.asked) or len(figures) != 2 or any(token.candidates for token in tokens):
        return tokens
    turn = max((index for index in range(*figures) if tokens[index].word in ("but", "so")), default=0)
    units = {token.quantity.unit for token in tokens if token.quantity} - {"number"}
    rest = tokens[turn + 1 :]
    is_plain = not concepts(rest) - {"each", "accept", "confidence", "keep"} and "not" not in words(rest)
    is_last = len(tokens) - figures[1] <= 4 and not {"in", "if", "for", "when"} & set(words(tokens[figures[1] :]))
    if turn and len(units) < 2 and is_plain and is_last and _FORMERLY & set(words(tokens[:turn])):
        return [tokens[figures[1]]]
    return tokens


def named_answer(said: Tokens, context: Context, field: str) -> list[Frame]:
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
    frames = []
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
        frames.append(
            known_fields(asked) | {slot: options[0] if len(options) == 1 else MissingSlot("Which one?", options)}
        )
    return frames


def _name_and_price(tokens: Tokens) -> Frame:
    """ "Kestrel, 210 each"."""
    found = re.search(r" (?:,|-|at|, at) QUANTITY (?:each|apiece|ea|per unit|a unit)(?: \.)?$", delexicalise(tokens))
    figures = [token.quantity for token in tokens if token.quantity]
    if not found or len(figures) != 1 or figures[0].unit not in ("number", "money") or figures[0].sign:
        return {}
    name = _bare_name(tokens[: -len(found[0].split())])
    return {"supplier": name, "unit_cost": figures[0].value} if name else {}


def _bare_name(tokens: Tokens) -> str:
    start = next((index for index, token in enumerate(tokens) if token.word not in _INTRODUCTIONS), len(tokens))
    name = [token for token in tokens[start:] if token.word not in ("!", '"', "please")]
    name = name[:-1] if name and name[-1].word == "." else name
    if not 0 < len(name) <= 5 or any(token.word in ",?:;" for token in name if token.kind == "mark"):
        return ""
    if len(name) == 1 and re.fullmatch(r"\d+[A-Z]+", name[0].text):
        return name[0].text
    if len(name) == 1 and name[0].kind == "supplier":
        return name[0].names("supplier")[0] if len(name[0].names("supplier")) == 1 else ""
    if len(name) == 2 and name[0].kind == "unknown" and name[1].text.isdigit() and len(name[1].text) == 1:
        return as_typed(name)  # "Helix 5"
    if any(token.kind in ("quantity", "supplier") for token in name) or name[0].kind in ("item", "mark"):
        return ""
    if len(name) == 1 and name[0].kind == "unknown":
        return name[0].text
    lettered = [token for token in name if token.kind != "mark"]
    if any(token.word in _VERBS for token in lettered[1:]):
        return ""
    titled = len(lettered) > 1 and all(token.text[:1].isupper() and not token.text.isupper() for token in lettered)
    opening = lettered[0]
    unusual = opening.kind == "unknown" or not (
        is_everyday(opening.word) or opening.concepts or commonness(opening.word) > 5000
    )
    return as_typed(name) if titled or unusual else ""
