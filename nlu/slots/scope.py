"""Works out which suppliers, items and sites a clause is about, including "it" and "them"."""

import re
from collections.abc import Sequence
from itertools import pairwise, product

from nlu.acts.feedback import NAME_FIELDS, feedback_kinds
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import THEY, is_mentioned_in_passing, means_all, needs_a_filter, read_selection
from nlu.text.asides import is_a_speaker
from nlu.text.entities.unknown_names import QUALIFIERS
from nlu.text.grammar import LISTING, PREPOSITIONS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import (
    NAME_KINDS,
    Token,
    Tokens,
    concepts,
    delexicalise,
    kind_at,
    of_kind,
    word_at,
    word_set,
    words,
)
from nlu.text.vocabulary import is_english, is_trade_word, is_usual_for

_Filler = str | MissingSlot
_Found = dict[str, list[_Filler]]

IT = word_set("it its those these there")
_EVERY = word_set("all every everything everyone everywhere across overall total general both any whole each")
_A_CERTAIN = r"\b(that|this|the|a|one|same|one of (our|the)) "
_UNNAMED = {
    "supplier": re.compile(
        _A_CERTAIN + r"(supplier|vendor|plant|factory|firm|company)\b|one of (our|the) (ITEM )?(suppliers|vendors)"
    ),
    "customer": re.compile(_A_CERTAIN + r"(customer|client|site|store|depot)\b|one of (our|the) (customers|clients)"),
    "item": re.compile(_A_CERTAIN + r"(item|part)\b"),
}
_LISTING = LISTING | PREPOSITIONS - {"with"} | {"+", "both", "the", "'s", "'", "also", "not", "neither", "then"}
_ALSO = re.compile(
    r"\b(same|likewise|ditto|as well|too|along with|together with|so (did|does|has|have|is|are)|both|each)\b|\. also "
)
_BUYERS = word_set("customers clients shops stores dealers distributors retailers buyers people orders forecasts")
_OF_EVERYONE = ("require", "fixed_cost", "capacity", "lead_time", "reliability")
_MOST_COMBINATIONS = 24


def scopes(clause: Clause, fields: Sequence[str], needs_supplier: bool = False) -> list[Frame]:
    """One frame for each combination of names: "drop A and B" is two acts."""
    kind = feedback_kinds().get(clause.family)
    if needs_supplier and (everyone := _everyone(clause)):
        return [read_selection(clause).with_names("supplier", everyone).as_fields(*fields)]
    if kind and "where" in kind.refinement.model_fields and needs_a_filter(clause):
        selection = read_selection(clause)
        is_lacking = needs_supplier and "supplier" not in selection.sides and not selection.doubt
        return [selection.as_fields(*fields) | ({"supplier": MissingSlot()} if is_lacking else {})]
    found: _Found = {}
    items = of_kind(clause.tokens, "item")
    if "supplier" in fields:
        found["supplier"] = _suppliers(clause, items, needs_supplier)
    for field in {"customer", "to"} & set(fields):
        found[field] = _sites(clause, field, [name for name in found.get("supplier", ()) if isinstance(name, str)])
    if "item" in fields:
        found["item"] = _items(clause, items, [name for name in found.get("supplier", ()) if isinstance(name, str)])
    found = {field: _in_play(clause, field, fillers) for field, fillers in found.items() if fillers}
    _question_unknown_names(clause, fields, found, needs_supplier)
    _inherit(clause, fields, found, needs_supplier)
    _inherit_from_speaker(clause, fields, found)
    if needs_supplier:
        found.setdefault("supplier", [MissingSlot()])
    count = 1
    for fillers in found.values():
        count *= len(fillers)
    if count > _MOST_COMBINATIONS and len(found) > 1:
        return [{fields[0]: MissingSlot("That names too many things at once. Which one shall I start with?")}]
    frames = [dict(zip(found, fillers, strict=True)) for fillers in product(*found.values())]
    return [frame for frame in frames if _is_sold(clause, frame)] or frames


def _everyone(clause: Clause) -> list[str]:
    """For "every supplier gets something" and "ignore the fixed costs", all that offer the items in question."""
    tokens, names = clause.tokens, clause.context.names
    if clause.family not in _OF_EVERYONE or of_kind(clause.context.message, "supplier", "unknown"):
        return []
    is_general = clause.family == "fixed_cost" and {"costs", "fees"} & set(words(tokens)) and not _has_pronoun(clause)
    if not (find_phrases(tokens, "marks", "everyone") or (is_general and not clause.context.asked.get("supplier"))):
        return []
    items = {name for token in of_kind(tokens, "item") for name in token.names("item")}
    return [name for name in names.suppliers if not items or items & names.sells.get(name, frozenset())]


def _in_play(clause: Clause, field: str, fillers: list[_Filler]) -> list[_Filler]:
    """Names share an act only if they are listed together. In "A is 10% cheaper than B" they are not."""
    tokens = clause.tokens
    kind = "customer" if field == "to" else field
    places = [index for index, token in enumerate(tokens) if token.kind == kind]
    definite = [filler for filler in fillers if isinstance(filler, str)]
    if (
        len(definite) < 2
        or len(places) < 2
        or (
            not _is_a_new_sentence(tokens, places[-1])
            and _ALSO.search(delexicalise(tokens))
            and not {"different", "changed"} & set(words(tokens))
            and not {"up", "down"} <= concepts(tokens)
        )
    ):
        return fillers
    firsts = list({tokens[at].candidates: at for at in reversed(places)}.values())[::-1]
    links = [set(words(tokens[one + 1 : other])) for one, other in pairwise(firsts)]
    after = words(tokens[firsts[-1] + 1 : firsts[-1] + 4]) if firsts else []
    trails_off = (
        bool(links) and links[-1] == {","} and len(links) == 1 and after[:1] in (["is"], ["are"], ["can"], ["has"])
    )
    # "Away with A, and B must stay" is two clauses.
    trails_off |= len(links) == 1 and links[0] >= {",", "and"} and firsts[0] > 0 and len(after) > 1
    if all(link <= _LISTING for link in links) and not trails_off:
        return fillers
    if after[1:2] == ["not"]:  # "A raised prices and B didn't."
        clause.take(firsts[-1])
        clause.take(firsts[-1])
        return fillers[:-1]
    return [MissingSlot(f"Which {'site' if field == 'to' else field} is that about?", definite)]


def _is_a_new_sentence(tokens: Tokens, at: int) -> bool:
    """One that says more of its name than "Amperia as well", or that hangs on an "if"."""
    is_a_consequence = word_at(tokens, 0) == "if" and bool({",", "then"} & set(words(tokens[1:at])))
    return is_a_consequence or (word_at(tokens, at - 1) == "." and len(tokens) - at > 4)


def _is_sold(clause: Clause, frame: Frame) -> bool:
    supplier, item = frame.get("supplier"), frame.get("item")
    return not (isinstance(supplier, str) and isinstance(item, str)) or item in clause.context.names.sells.get(
        supplier, (item,)
    )


def _choose(mentions: Sequence[tuple[Token, list[str]]]) -> list[_Filler]:
    """The definite names. A vague word beside one ("Porto's plant") adds nothing; a vague name needs a question."""
    definite = list(dict.fromkeys(options[0] for _, options in mentions if len(options) == 1))
    vague = [
        MissingSlot(f"Which do you mean by “{token.text}”?", options)
        for token, options in mentions
        if len(options) > 1 and not set(options) & set(definite) and (not definite or token.text[:1].isupper())
    ]
    return [*definite, *vague[:1]]


def _suppliers(clause: Clause, items: Sequence[Token], needed: bool) -> list[_Filler]:
    mentions = of_kind(clause.tokens, "supplier")
    if not mentions and (needed or clause.family == "cost"):
        # A name that is a customer's too is the supplier's, unless goods go to it.
        mentions = [
            token
            for index, token in enumerate(clause.tokens)
            if token.kind == "customer" and word_at(clause.tokens, index - 1) not in ("to", "into")
        ]
        mentions = [token for token in mentions if token.names("supplier")][:1]
    wanted = {name for token in items for name in token.names("item")}
    sells = clause.context.names.sells
    options = [token.names("supplier") for token in mentions]
    narrowed = [[name for name in names if wanted & sells.get(name, frozenset())] or names for names in options]
    return _choose(list(zip(mentions, narrowed, strict=True)))


def _sites(clause: Clause, field: str, suppliers: Sequence[str]) -> list[_Filler]:
    if field == "customer":
        named = [token for token in clause.tokens if token.kind != "item" and token.names("customer")]
        return _choose([(token, token.names("customer")) for token in named])
    mentions = [
        (token, token.names("customer") or token.names("supplier")) for token in of_kind(clause.tokens, "customer")
    ]
    if not of_kind(clause.tokens, "supplier") and suppliers:
        mentions = mentions[1:] if set(mentions[0][0].names("supplier")) & set(suppliers) else mentions
    return _choose(mentions)


def _items(clause: Clause, mentions: Sequence[Token], suppliers: Sequence[str]) -> list[_Filler]:
    names = clause.context.names
    if clause.family.startswith("demand"):
        possible = set(names.demanded)
    else:
        possible = set().union(*(names.sells.get(supplier, ()) for supplier in suppliers))
    narrowed = []
    for token in mentions:
        options = token.names("item")
        options = [name for name in options if name in possible] or options
        if (
            len(options) > 1
            and means_all(clause.tokens, clause.tokens.index(token))
            and not (possible and possible <= set(options))
        ):
            narrowed += [(token, [name]) for name in options]
            continue
        # "Bikes" is no one item where everything in question is a bike.
        if len(options) == 1 or not possible or not possible <= set(options):
            narrowed.append((token, options))
    return _choose(narrowed)


def _question_unknown_names(clause: Clause, fields: Sequence[str], found: _Found, needed: bool) -> None:
    """An unknown name where a known one could stand must not widen a change to everything."""
    tokens, reason_ends = clause.tokens, _end_of_reason(clause.tokens)
    for index, token in enumerate(tokens):
        if token.kind != "unknown":
            continue
        before, after = word_at(tokens, index - 1), word_at(tokens, index + 1)
        if "supplier" in found and is_a_speaker(tokens, index):
            clause.take(index)
            continue
        if before == "on" and word_at(tokens, index - 2).startswith("depend"):
            continue
        if found and index < reason_ends:
            continue
        question = f"I don't know “{token.text}”."
        listed = (before == "and" and kind_at(tokens, index - 2)) or (after == "and" and kind_at(tokens, index + 2))
        is_place = before in ("to", "into", "for") and word_at(tokens, index - 2) not in ("due", "according", "thanks")
        if listed in found and listed in ("supplier", "customer"):
            found[str(listed)].append(MissingSlot(question))
        elif "to" in fields and is_place and "supplier" in found and not found.keys() & {"to", "item"}:
            found["to"] = [MissingSlot(question)]
        elif fields[0] in found or (found and not needed and _is_aside(tokens, index, fields[0])):
            continue
        elif (
            clause.family == "limit"
            and "vendor" not in concepts(tokens[max(0, index - 2) : index + 2])
            and before != "for"
        ):
            continue  # No item could stand there.
        elif fields[0] != "item" or not _is_aside(tokens, index, "item"):
            found[fields[0]] = [MissingSlot(question)]


def _end_of_reason(tokens: Tokens) -> int:
    """The "so" of "Steel is up, so cabinets cost 11% more", where the change has a subject of its own. Or else 0."""
    if THEY & set(words(tokens)):
        return 0
    first_figure = next((index for index, token in enumerate(tokens) if token.quantity), len(tokens))
    last_name = max((index for index, token in enumerate(tokens) if token.kind in NAME_KINDS), default=-1)
    return max(
        (at for at, word in enumerate(words(tokens)) if word == "so" and at <= min(first_figure, last_name)), default=0
    )


def _is_aside(tokens: Tokens, at: int, field: str) -> bool:
    """True of "because of Brexit" and "Maria from sales"."""
    before, after = word_at(tokens, at - 1), word_at(tokens, at + 1)
    if field == "customer" and (before == "in" or after == "wants"):
        return False
    is_linked = after in ("in", "from") or before in ("to", "of", "with", "the", "in", "by")
    return is_linked or is_mentioned_in_passing(tokens, at)


def _adopt(clause: Clause, found: _Found, frames: Sequence[Frame], fields: Sequence[str]) -> None:
    """Fills each of these fields that is still empty from earlier frames, unless the supplier lacks the item."""
    for field in fields:
        fillers = [frame[field] for frame in frames if field in frame]
        fillers = [filler for index, filler in enumerate(fillers) if filler not in fillers[:index]]
        own = {name: known[0] for name, known in found.items()}
        if fillers and field not in found and _is_sold(clause, {**own, field: fillers[0]}):
            found[field] = fillers


def _inherit(clause: Clause, fields: Sequence[str], found: _Found, needed: bool) -> None:
    context, said = clause.context, set(words(clause.tokens))
    goes_on = words(context.message[:1]) in (["and"], ["also"], ["plus"])  # "And 60 for the film."
    last = next((frames for frames in reversed(context.earlier) if frames), context.recent[-1:] if goes_on else ())
    sweeping = bool(said & _EVERY - {"each", "total", "both", "any"}) and not needed
    own_fields = [field for field in NAME_FIELDS if field in fields]
    if (
        last
        and last[0]["kind"] == clause.family
        and last[0].get("criterion", "") == clause.variant
        and clause.elliptical
        and found.keys() <= last[0].keys()
        and not (clause.family == "limit" and said & _EVERY)
    ):
        _adopt(clause, found, last, own_fields)
    asked = _names_asked_about(clause)
    agrees = all(found[field] == [asked[field]] for field in asked.keys() & found.keys())
    if context.asked.get("kind") == clause.family and agrees and not (sweeping and not clause.elliptical):
        _adopt(clause, found, [asked], own_fields)
    if fields[0] in found or sweeping or fields[0] == "item":
        if needed and "item" in fields and _object_pronoun(clause):
            _adopt(clause, found, last or context.recent[-1:], ["item"])
        return
    _inherit_subject(clause, fields[0], own_fields, found, needed)
    if fields[0] == "supplier" and said & {"we", "our"} and not any(context.earlier):
        # In a quoted letter, "we" is whoever it is from.
        writers = {name for token in of_kind(context.message, "supplier") for name in token.names("supplier")}
        _adopt(clause, found, [{"supplier": name} for name in writers if len(writers) == 1], ["supplier"])
    if not found and not needed and not last:
        _inherit_from_preamble(clause, [field for field in (fields[0], "item") if field in fields], found)
    if fields[0] == "customer" and "customer" not in found and (buyer := _unknown_buyer(clause.tokens)):
        found["customer"] = [MissingSlot(f"I don't know “{buyer}”.")]
    if not found and not needed and (unknown := _unknown_topic(clause)):
        found["item"] = [MissingSlot(f"I don't know “{unknown}”.")]


def _inherit_from_speaker(clause: Clause, fields: Sequence[str], found: _Found) -> None:
    """What a supplier quotes, or a site says that "we" need, is about it alone, though only a remark names it."""
    context, said = clause.context, words(clause.tokens)
    before = [token for token in context.message if token.start < clause.tokens[0].start]
    if (_EVERY - {"all", "each", "both"}) & set(said) and "our" not in said:
        return
    spoken_for = [frame for frames in context.earlier for frame in frames if frame["kind"] != clause.family]
    if clause.family == "cost" and {"we", "our"} & set(words(context.message)):
        before += _signature(context.message)
    is_ours = bool({"we", "our"} & set(said)) and '"' in words([*before, clause.tokens[0]])
    has_no_subject = said[0] in ("needs", "wants", "takes", "will")
    for field in () if spoken_for else (field for field in fields if field not in found):
        kind = "customer" if field == "to" else field
        named = {name for token in of_kind(before, kind) if not token.where for name in token.names(kind)}
        is_theirs = {
            "supplier": clause.family == "cost" and ("all" not in said or "our" in said),
            "customer": is_ours or has_no_subject,
        }
        if is_theirs.get(kind) and len(named) == 1 and not of_kind(clause.tokens, kind):
            _adopt(clause, found, [{field: named.pop()}], [field])
        elif field == "customer" and has_no_subject and (strangers := of_kind(before, "unknown")):
            found[field] = [MissingSlot(f"I don't know “{strangers[-1].text}”.")]


def _signature(message: Tokens) -> list[Token]:
    """The supplier whose name stands by itself at the end of a letter."""
    said = [at for at, token in enumerate(message) if token.kind != "mark"]
    is_apart = len(said) > 1 and (said[-1] - said[-2] > 1 or message[said[-2]].word == "regards")
    return of_kind(message[said[-1] :], "supplier") if is_apart else []


def _names_asked_about(clause: Clause) -> Frame:
    asked = {field: clause.context.asked[field] for field in NAME_FIELDS if clause.context.asked.get(field)}
    if asked.get("supplier") not in clause.context.names.suppliers:
        asked.pop("supplier", None)  # It has not been added yet.
    return asked


def _inherit_subject(clause: Clause, subject: str, fields: Sequence[str], found: _Found, needed: bool) -> None:
    """Finds whom "they" or a bare figure is about: in this message, the open question or the last turns."""
    context, asked = clause.context, _names_asked_about(clause)
    last = next((frames for frames in reversed(context.earlier) if frames), ())
    refers = _has_pronoun(clause) or bool(_UNNAMED[subject].search(delexicalise(clause.tokens)))
    loosely = refers or bool(IT & set(words(clause.tokens))) or clause.elliptical
    if needed or refers or not found:
        earlier = (frames for frames in reversed(context.earlier) if any(subject in frame for frame in frames))
        _adopt(clause, found, next(earlier, ()), [subject])
        elsewhere = {name for token in of_kind(context.message, subject) for name in token.names(subject)}
        if len(elsewhere) == 1 and (needed or refers or subject == "supplier"):
            _adopt(clause, found, [{subject: elsewhere.pop()}], [subject])
    # An answer to the open question has that question's scope, not that of an earlier message.
    answers = context.asked.get("kind") == clause.family and not needed and not last
    if subject not in found and (refers or (loosely and (needed or not found) and not answers)):
        sources = [*last[-1:], *([asked] if asked else []), *reversed(context.recent)]
        source = next((d for d in sources if subject in d or (not needed and not found and "item" in d)), {})
        same_topic = source.get("kind") == clause.family and not refers and not found
        _adopt(clause, found, [source], fields if same_topic or subject not in source else [subject])
        if subject not in found and not needed and ((refers and not found) or _is_one_of_several(clause, subject)):
            found[subject] = [MissingSlot()]


def _inherit_from_preamble(clause: Clause, fields: Sequence[str], found: _Found) -> None:
    """ "Boots depend on the weather, so allow for swings of 30%" is about boots alone."""
    before = [token for token in clause.context.message if token.start < clause.tokens[0].start]
    for field in fields:
        named = {name for token in of_kind(before, field) for name in token.names(field)}
        possible = field != "item" or clause.family == "cost" or named <= clause.context.names.demanded
        if len(named) == 1 and possible:
            _adopt(clause, found, [{field: named.pop()}], [field])


def _is_one_of_several(clause: Clause, field: str) -> bool:
    found = _UNNAMED[field].search(delexicalise(clause.tokens))
    return found is not None and found[0].startswith("one of")


def _has_pronoun(clause: Clause) -> bool:
    """In "shops never order what they say", "they" is customers at large."""
    said = words(clause.tokens)
    first = next((index for index, word in enumerate(said) if word in THEY), None)
    if first is None:
        return False
    return not (clause.family.startswith("demand") and _BUYERS & set(said[:first]))


def _object_pronoun(clause: Clause) -> bool:
    """The "them" of "buy them only from VoltCell" is an item."""
    said = words(clause.tokens)
    return any(
        word in ("them", "it", "those") and word_at(clause.tokens, index - 1) in ("buy", "source", "get", "order")
        for index, word in enumerate(said)
    )


def _unknown_buyer(tokens: Tokens) -> str:
    """The "hague" of "the hague wants 500 more", which must not become a change for everyone."""
    for token, verb in pairwise(tokens[:4]):
        if verb.word in ("wants", "needs", "takes") and token.kind == "word" and not is_trade_word(token.word):
            return token.text
    return ""


def _unknown_topic(clause: Clause) -> str:
    """The "steel" of "steel prices are up", in a problem that has no steel."""
    tokens = clause.tokens
    for index, token in enumerate(tokens):
        if token.kind != "word" or token.concepts or token.word.endswith(("ly", "ed", "ing")):
            continue
        if not token.word.isalpha() or is_usual_for(clause.family, token.word):
            continue
        topics = {"price", "demand"}
        is_verb = word_at(tokens, index - 1) in ("we", "i", "you", "it", "they", "plan", "to")
        is_verb |= word_at(tokens, index + 2) == "as"
        modifies = concepts(tokens[index + 1 : index + 2]) & topics and not is_verb
        governed = (
            index > 1 and word_at(tokens, index - 1) in ("of", "for", "in") and tokens[index - 2].concepts & topics
        )
        opens = index == 0 and not concepts(tokens) & topics and not (clause.elliptical and is_english(token.word))
        counted = kind_at(tokens, index - 1 - (word_at(tokens, index - 1) in ("more", "extra", "fewer"))) == "quantity"
        stands_out = (opens or (counted and token.word.endswith("s"))) and not is_trade_word(token.word)
        if (modifies or governed or stands_out) and token.word not in _EVERY | QUALIFIERS:
            return token.text
    return ""
