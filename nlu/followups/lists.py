"""Takes a message as a list of needs and quotes, if every word has a place in one and the names allow nothing else."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile

from nlu.classifiers.labels import Scores
from nlu.reading import Names, Reading
from nlu.slots.awards.lists.needs import goods_named, is_needing, noun_at
from nlu.slots.awards.lists.quotes import TypedList, read_list
from nlu.slots.awards.lists.words import BREAKS, words_of
from nlu.slots.awards.quotes import new_problem, problem_frames, says_totals, typed_list
from nlu.slots.clause import Clause, Context, Frame, MissingSlot
from nlu.text.numbers.money import lacks_a_rate
from nlu.text.tokens import Tokens, as_typed, concepts, of_kind, tokenize, word_set, words
from nlu.text.vocabulary import is_usual_for, with_concepts
from nlu.validation.outcome import Interpretation, conclude
from optimizer.notation import SPOKEN_CURRENCIES, currency_code
from optimizer.spelling import closest

_NOT_A_FACT = word_set("? suppose imagine assume maybe")
_ADDING = word_set("also too well add")
_OF_ANY_PROBLEM = word_set("supplier vendor source bidder backup unit site plant scenario case day week month minute")
_AKIN = word_set("new_problem start_problem add_item add_supplier cost amount demand offtopic")
_MOST_APART, _LEAST_SHARE = 4, 0.15
# "I need 2 coffees" is no tender.
_LEAST_BOUGHT = 10


def currency_in(text: str) -> str | None:
    """The code of the one currency that the text names. Pounds of something are a weight."""
    said = words(tokenize(text))
    signs = {*SPOKEN_CURRENCIES, "pound", "pounds"}
    codes = {
        currency_code(word)
        for word, after in zip(said, [*said[1:], ""], strict=False)
        if word in signs and after != "of"
    }
    return codes.pop() if len(codes) == 1 else None


def read_typed_list(tokens: Tokens, context: Context, classify: Callable[[Tokens], Scores]) -> list[Frame]:
    """Empty if the message is no such list. Outside a draft, the classifiers must not take it for something else."""
    if not of_kind(tokens, "quantity") and words(tokens[:1]) != ["one"]:
        return _without_figures(tokens, context)
    if context.names.is_draft:
        return _more_of_a_draft(tokens, context)
    if "unit_cost" in context.asked and "supplier" not in context.asked:
        return []  # Only a name is lacking, so the 2 of "Turf Tread 2" is part of it.
    # A later "if" may be that of a price break.
    is_supposed = _NOT_A_FACT & set(words(tokens)) or "if" in words(takewhile(lambda token: not token.quantity, tokens))
    if is_supposed or of_kind(tokens, "customer") or not (found := _whole_list(tokens, context)):
        return []
    frames = (_with_new_items if found.needs.units else _further_quotes)(found, tokens, context)
    quoting = {one["supplier"] for one in found.quotes}
    if any(quoting.isdisjoint(token.names("supplier")) for token in of_kind(tokens, "supplier")):
        return []  # Something else is said of a supplier that quotes nothing.
    firms = {*context.names.suppliers, *(token.text for token in of_kind(tokens, "unknown"))}
    is_sure = (
        found.needs.units
        and found.quotes[1:]
        and all(one["supplier"] in firms or " " in one["supplier"] for one in found.quotes)
    )
    is_opposed = frames and not is_sure and sum(classify(tokens).get(kind, 0) for kind in _AKIN) < _LEAST_SHARE
    return [] if is_opposed else frames


def _more_of_a_draft(tokens: Tokens, context: Context) -> list[Frame]:
    lacking = [item for item in context.names.items if item not in context.names.demanded]
    is_bare = all(token.quantity or token.word in BREAKS | {"one", "each", "of", "."} for token in tokens)
    sizes = [token.quantity.value for token in tokens if token.quantity] or [1.0]
    sizes *= len(lacking) if "each" in words(tokens) else 1
    if is_bare and context.asked.get("missing") == "quantity" and len(sizes) == len(lacking) > 1:
        return [
            {"kind": "start_problem", "item": item, "quantity": size} for item, size in zip(lacking, sizes, strict=True)
        ]
    found = typed_list(tokens, context)
    says_whose = found.needs.units or found.needs.quote_count or any("supplier" in one for one in found.quotes)
    return problem_frames(found, tokens, context) if says_whose and not found.unplaced else []


def as_one_list(reading: Reading, context: Context) -> Reading:
    """Where a clause starts a problem, those beside it are its needs and quotes, and no changes to the old one."""
    if reading.is_empty:
        return _lone_need(context) or reading
    guesses = (reading.clarify.asked or {}).get("meanings", {}).values() if reading.clarify else ()
    heard = [act.kind for act in (*reading.acts, *(reading.clarify.waiting if reading.clarify else ()))]
    heard += [frame["kind"] for frames in guesses for frame in frames]
    if {"start_problem", "new_problem"}.isdisjoint(heard) or {"export", "help"} & set(heard):
        return reading
    found = typed_list(context.message, context)
    is_sure = any(act.kind in ("start_problem", "new_problem") for act in reading.acts)
    is_telling = len(found.needs.units) > 1 or (found.needs.units and found.quotes[1:])
    if not (is_telling or (is_sure and (found.needs.units or goods_named(context.message)))):
        return reading
    clause = Clause(context.message, "new_problem", {}, context)
    frames = new_problem(clause)
    is_whole = all(token.start in clause.used for token in context.message)
    return conclude(Interpretation([frames]), replace(context, message=())) if is_whole else reading


def _lone_need(context: Context) -> Reading | None:
    """ "I need 40 desks", where nothing else was made of it and the problem has no desks."""
    if words(context.message[:2]) not in (["i", "need"], ["we", "need"]):
        return None
    found, known = typed_list(context.message, context), _known_words(context.names)
    are_new = (
        item and words_of(item)[-1] not in known and (size or 0) >= _LEAST_BOUGHT
        for item, size in found.needs.units.items()
    )
    if not found.needs.units or found.unplaced or not all(are_new):
        return None
    return conclude(Interpretation([problem_frames(found, context.message, context)]), replace(context, message=()))


def _whole_list(tokens: Tokens, context: Context) -> TypedList | None:
    """One in which each quote has a price, an item, and a bidder that is known or has a capital."""
    names = context.names
    for items in (names.items, *([item] for item in [_item_awaited(context)] if item)):
        found = read_list(tokens, names, items)
        bidders = {quote.get("supplier", "nobody") for quote in found.quotes} - set(names.suppliers)
        is_named = not any(name.islower() and not name[-1].isdigit() for name in bidders)
        if is_named and not found.unplaced and all({"item", "unit_cost"} <= quote.keys() for quote in found.quotes):
            return found
    return None


def _item_awaited(context: Context) -> str | None:
    is_awaited = context.asked.get("kind") == "add_supplier" and "supplier" not in context.asked
    return context.asked.get("item") if is_awaited else None


def _without_figures(tokens: Tokens, context: Context) -> list[Frame]:
    """ "Everything is in pounds", or "paper, toner and envelopes" in answer to what is needed, or "add gloves too"."""
    is_draft, needs = context.names.is_draft, context.names.figures.get("demand", ())
    if (
        len(needs) == 1
        and says_totals(tokens)
        and "?" not in words(tokens)
        and {"those", "they", "prices"} & set(words(tokens))
    ):
        return [{"kind": "cost", "item": needs[0].item, "factor": 1 / needs[0].size}]
    if is_draft and (currency := currency_in(as_typed(tokens))):
        return [{"kind": "start_problem", "currency": currency}]
    start = max((at + 1 for at, token in enumerate(tokens) if token.concepts & {"demand", "new"}), default=0)
    starts = [start, *(at + 1 for at in range(start, len(tokens)) if tokens[at].word in BREAKS)]
    spans = [span for at in starts if (span := noun_at(tokens, at))]
    rest = [token.word for at, token in enumerate(tokens[start:], start) if not any(at in span for span in spans)]
    goods = [as_typed(tokens[span.start : span.stop]) for span in spans]
    if set(rest) - BREAKS - _ADDING - {".", "as", "please"} or any(token.candidates for token in tokens):
        return []
    if is_draft and (_ADDING & set(words(tokens)) or (not context.names.items and goods[1:])):
        return [{"kind": "start_problem", "item": item} for item in goods]
    # Beside a problem, "add Graz too" may as well be a site or a bidder.
    are_goods = all(item.islower() and item.endswith("s") and not concepts(tokens[start:]) - {"too"} for item in goods)
    is_added = are_goods and start > 0 and len(_ADDING & set(words(tokens))) > 1
    return [{"kind": "add_item", "item": item} for item in goods if is_added]


def _with_new_items(found: TypedList, tokens: Tokens, context: Context) -> list[Frame]:
    """They start a problem, unless the message says that they come on top of this one."""
    units, names = found.needs.units, context.names
    known = _known_words(names)
    bidders = {quote["supplier"] for quote in found.quotes}
    is_restated = len(bidders) > 1 and units.keys() >= set(names.items)
    is_more = any(words_of(item)[0] in ("more", "extra", "fewer") for item in units)
    if is_more or (not is_restated and any(not item or words_of(item)[-1] in known for item in units)):
        return []
    if _ADDING & set(words(tokens)) and not is_restated:
        needs = [{"kind": "add_item", "item": item, "quantity": size} for item, size in units.items()]
        return [*needs, *_offers(found.quotes, tokens, context)] if found.quotes else []
    first = next((at for at, token in enumerate(tokens) if token.quantity), 0)
    verbs = [at for at in range(len(tokens) if found.needs.quote_count else first) if is_needing(tokens, at)]
    has_verb = bool(verbs) and (verbs[0] == 0 or not {"i", "we", "our"}.isdisjoint(words(tokens[: verbs[-1]])))
    is_telling = len(bidders) > 1 or (has_verb and (len(units) > 1 or found.needs.quote_count))
    return problem_frames(found, tokens, context) if is_telling else []


def _further_quotes(found: TypedList, tokens: Tokens, context: Context) -> list[Frame]:
    """Several prices. Figures for bids that the problem has must be called prices, or be sums of money."""
    names, quotes = context.names, found.quotes
    is_new = [quote["item"] not in names.sells.get(quote["supplier"], ()) for quote in quotes]
    # One price alone must be a new bid, and from a firm: "Friday at 3" is none.
    is_firm = "price" in concepts(tokens) or bool(of_kind(tokens, "unknown", "supplier"))
    is_placed = len(names.items) == 1 or _item_awaited(context) or bool(of_kind(tokens, "supplier"))
    is_sole = any(is_new) and is_firm and is_placed
    bids = {(quote["supplier"], quote["item"]) for quote in quotes}
    is_plain = len(bids) == len(quotes) and (quotes[1:] or (quotes and is_sole and len(quotes[0]) == 3))
    are_prices = any(is_new) or "price" in concepts(tokens) or any(token.currency for token in tokens)
    if not is_plain or not are_prices or not all(_is_likely(quote, names) for quote in quotes):
        return []
    unknown = {quote["item"] for quote in quotes} - set(names.items)
    if not unknown:
        return _offers(quotes, tokens, context)
    bidders = {quote["supplier"] for quote in quotes}
    if bidders.isdisjoint(names.suppliers) and unknown == {quote["item"] for quote in quotes}:
        # Nothing in it is of this problem.
        return problem_frames(found, tokens, context) if ":" in words(tokens[:3]) else []
    if len(unknown) > 1 or len(bidders) < 2:
        return []
    question = MissingSlot(f"I don't have {(item := unknown.pop())} yet. How many do you need?")
    return [{"kind": "add_item", "item": item, "then": as_typed(tokens), "quantity": question}]


def _offers(quotes: Sequence[Frame], tokens: Tokens, context: Context) -> list[Frame]:
    """In the problem's own money. A sum that has no rate is asked about later."""
    code = next((t.currency for t in tokens if t.quantity and t.currency and not lacks_a_rate(t, context.names)), "")
    rate = 1 if code == currency_code(context.names.currency) else context.names.rates.get(code, 1)
    frames = []
    for quote in quotes:
        offer = quote | {name: quote[name] * rate for name in ("unit_cost", "fixed_cost") if name in quote}
        if len(offer) == 3 and offer["item"] in context.names.sells.get(offer["supplier"], ()):
            frames.append(
                {"kind": "cost", "supplier": offer["supplier"], "item": offer["item"], "value": offer["unit_cost"]}
            )
        else:
            frames.append({"kind": "add_supplier", **offer})
    return frames


def _is_likely(quote: Frame, names: Names) -> bool:
    """The "Duty" of "Duty: desks 5, chairs 2" is no bidder, and nor is a slip of a supplier's name."""
    prices = [figure.size for figure in names.figures.get("cost", ()) if figure.item == quote["item"]]
    if prices and not min(prices) / _MOST_APART <= quote["unit_cost"] <= max(prices) * _MOST_APART:
        return False
    if quote["supplier"] in names.suppliers:
        return True
    first, *others = with_concepts(tokenize(quote["supplier"]))
    is_a_heading = not others and (
        first.concepts or any(is_usual_for(kind, first.word) for kind in ("charge", "on_hand", "baseline"))
    )
    return not (is_a_heading and first.word[1:]) and not closest(quote["supplier"], names.suppliers)


def _known_words(names: Names) -> set[str]:
    known = (*names.items, *names.suppliers, *names.customers, *_OF_ANY_PROBLEM)
    return {word for name in known for word in words_of(name)}
