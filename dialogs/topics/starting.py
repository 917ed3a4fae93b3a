"""A new problem from nothing: a need and some quotes, over as many messages as it takes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import ClassVar

from pydantic import Field

from dialogs.asking import questions
from dialogs.asking.next_question import next_question
from dialogs.charts.choosing import plan_chart
from dialogs.reply import Choice, Json, Question
from dialogs.state import Memory
from dialogs.topics.files.memory import Files, Upload
from dialogs.topics.thread.undoing import note_new_tables
from dialogs.turn import Topics, Turn
from dialogs.wording.assumptions import SAMPLE_NOTE
from dialogs.wording.echo import describe_term
from dialogs.wording.figures import Figures, count_of, exact, listing
from dialogs.wording.summary import plan_summary
from nlu.acts import Act
from nlu.acts.awards import DraftCommand, StartProblem
from nlu.followups.lists import currency_in
from nlu.reading import Names
from optimizer.errors import RefinementError
from optimizer.notation import currency_named
from optimizer.refinements import AddSupplier, Demand
from optimizer.refinements.tender.new_problem import NewProblem, Quoted, Wanted

NO_CURRENCY = "You named no currency, so I write $."
_FINISH, _DROP = ({"kind": "finish_draft"},), ({"kind": "drop_draft"},)
# What may be said while a draft is open. Anything else would be done to the old problem.
_STEERING = ("finish_draft", "drop_draft", "undo_in_draft", "drop_reading", "help", "yes", "no")
# The field of a quote that each kind of change states.
_TERMS = {
    "cost": "unit_cost",
    "min_order": "min_quantity",
    **{term: term for term in ("capacity", "fixed_cost", "lead_time")},
}


class Draft(Memory):
    """What is known so far of a problem that is being typed in."""

    topic: ClassVar[str] = "draft"

    is_open: bool = False
    # Each item's units, where they are known, and units that came before their item.
    needs: dict[str, float | None] = Field(default_factory=dict)
    quantity: float | None = None
    quote_count: int | None = None
    currency: str | None = None
    # A quote may still lack its supplier, its item or its price.
    quotes: tuple[AddSupplier, ...] = ()
    # How it stood before the last message, for "undo".
    earlier: "Draft | None" = None

    @property
    def bidders(self) -> list[str]:
        """In the order of their quotes."""
        return list(dict.fromkeys(quote.supplier for quote in self.quotes if quote.supplier))

    @property
    def unquoted(self) -> list[str]:
        """The items that have no quote yet."""
        return [item for item in self.needs if all(quote.item != item for quote in self.quotes)]


def draft_names(turn: Turn) -> Names | None:
    """The old problem's names and money must not colour how a new one is read. None if no draft is open."""
    if not (draft := turn.recall(Draft)).is_open:
        return None
    items, bidders = tuple(draft.needs), tuple(draft.bidders)
    sells = {name: frozenset(q.item for q in draft.quotes if q.supplier == name and q.item) for name in bidders}
    counted = frozenset(item for item, units in draft.needs.items() if units)
    return Names(bidders, items, (), sells, counted, draft.currency or "", is_draft=True)


def is_barely_begun(turn: Turn) -> bool:
    """Whether the draft has no quote yet, and would replace a problem of the manager's own."""
    return not turn.recall(Draft).quotes and SAMPLE_NOTE not in turn.problem.notes


def settle_currency(turn: Turn, text: str) -> bool:
    """Typed quotes that had no currency take the first that is named. True if the message says no more than that."""
    base = turn.context.base_problem(turn.state.base)
    if NO_CURRENCY not in base.notes or turn.recall(Draft).is_open or not (code := currency_in(text)):
        return False
    notes = tuple(note for note in base.notes if note != NO_CURRENCY)
    base = replace(base, settings=replace(base.settings, currency=currency_named(code) or code), notes=notes)
    if base.fingerprint == turn.state.base:
        return False
    turn.context.store.keep_problem(turn.context.name, base)
    turn.update(base=base.fingerprint)
    turn.shown, is_all = turn.plan, not any(letter.isdigit() for letter in text) and "?" not in text
    turn.say(f"I now take all your prices to be in {code}.", turn.figures.headline(turn.plan) if is_all else "")
    return is_all


def hand_over(turn: Turn) -> dict[str, float]:
    """Closes the draft, and gives the units of its items, which a file that takes its place may lack."""
    needs = turn.recall(Draft).needs
    turn.remember(Draft())
    return {item: units for item, units in needs.items() if units}


def take_in(turn: Turn, acts: Sequence[Act]) -> list[Act]:
    """Deals with the acts that start or fill a new problem, and returns the others."""
    draft = turn.recall(Draft)
    if draft.quotes:
        acts = [part for act in acts for part in (_in_parts(act) if isinstance(act, NewProblem) else [act])]
    if whole := [act for act in acts if isinstance(act, NewProblem)]:
        _begin(turn, whole[-1])
        return [act for act in acts if not isinstance(act, NewProblem | StartProblem)]
    if not draft.is_open and not any(isinstance(act, StartProblem) for act in acts):
        return list(acts)
    own = [mine for act in acts if (mine := _as_drafted(act))]
    others = [_steering(act, draft) for act in acts if not _as_drafted(act) and not (own and act.kind in ("yes", "no"))]
    if own:
        earlier = draft.model_copy(update={"earlier": None}) if draft.is_open else None
        draft = reduce(_with, own, draft).model_copy(update={"is_open": True, "earlier": earlier})
        turn.remember(draft)
    if any(act.kind not in _STEERING for act in others):
        return _plan_for(turn, draft, others)
    if own and not any(isinstance(act, DraftCommand) for act in others):
        # Several bidders in one message are likely to be all of them.
        named = {act.supplier for act in own if isinstance(act, AddSupplier)}
        _go_on(turn, draft, len(draft.bidders) >= draft.quote_count if draft.quote_count else len(named) > 1)
    return others


def carry_on(turn: Turn) -> None:
    """An open draft asks its question again, unless the parser has one."""
    question, draft = turn.state.question, turn.recall(Draft)
    if draft.is_open and (question is None or questions.is_complaint_menu(question)):
        turn.ask(_next_question(draft))


def _as_drafted(act: Act) -> StartProblem | AddSupplier | Demand | None:
    """The act as a need or a quote, if it plainly states one."""
    if isinstance(act, StartProblem | AddSupplier) or (isinstance(act, Demand) and act.value is not None):
        return act
    stated = act.as_json()
    if act.kind == "add_item":
        return StartProblem(item=stated["item"], quantity=stated.get("quantity"))
    figure = stated.get("quantity" if act.kind == "min_order" else "value")
    if act.kind not in _TERMS or figure is None or "supplier" not in stated:
        return None
    return AddSupplier(supplier=stated["supplier"], item=stated.get("item"), **{_TERMS[act.kind]: figure})


def _steering(act: Act, draft: Draft) -> Act:
    if act.kind == "undo" and draft.earlier is not None:
        return DraftCommand(kind="undo_in_draft")
    return DraftCommand(kind="drop_draft") if act.kind in ("undo", "take_back") else act


def _plan_for(turn: Turn, draft: Draft, acts: Sequence[Act]) -> list[Act]:
    """A rule or a question needs a plan, so the quotes so far must do. Later ones join that plan."""
    if _for_a_detail(draft) is None and not draft.unquoted:
        supposing = turn.what_if
        _plan(turn, draft)
        turn.what_if = supposing
        return list(acts)
    turn.say("That has to wait until I have enough for a plan. To give this problem up, say “cancel”.")
    return [act for act in acts if act.kind in _STEERING]


def _in_parts(stated: NewProblem) -> list[Act]:
    """As additions to a draft, whose quotes so far must not be lost."""
    only = stated.needs[0].item if len(stated.needs) == 1 else None
    quotes = (
        AddSupplier(
            **each.model_dump(exclude={"max_quantity", "item"}), item=each.item or only, capacity=each.max_quantity
        )
        for each in stated.quotes
    )
    return [StartProblem(needs=stated.needs, currency=stated.currency), *quotes]


def _with(draft: Draft, act: StartProblem | AddSupplier | Demand) -> Draft:
    if isinstance(act, Demand):
        return _needing(draft, act.item, act.value)
    if isinstance(act, StartProblem):
        if act.needs:  # A list spells out a heading, such as “workwear”, that had no units.
            kept = {item: units for item, units in draft.needs.items() if units or item not in draft.unquoted}
            draft = draft.model_copy(update={"needs": kept})
        for need in act.needs or ():
            draft = _needing(draft, need.item, need.quantity)
        stated = act.model_dump(include={"quote_count", "currency"}, exclude_none=True)
        return _needing(draft, act.item, act.quantity).model_copy(update=stated)
    if act.item is not None and act.item not in draft.needs:
        draft = _needing(draft, act.item, None)
    elif act.item is None and len(draft.needs) == 1:
        act = act.model_copy(update={"item": next(iter(draft.needs))})
    quotes = list(draft.quotes)
    same = next((k for k, quote in enumerate(quotes) if _continues(quote, act)), None)
    if same is None:
        quotes.append(act)
    else:
        quotes[same] = quotes[same].model_copy(update=act.model_dump(exclude_none=True))
    return draft.model_copy(update={"quotes": tuple(quotes)})


def _needing(draft: Draft, item: str | None, units: float | None) -> Draft:
    """Units with no item are those of the item that lacks them, or of the only one."""
    lacking = [name for name, known in draft.needs.items() if known is None or len(draft.needs) == 1]
    if (item := item or next(iter(lacking), None)) is None:
        return draft.model_copy(update={"quantity": units or draft.quantity})
    quotes = draft.quotes if draft.needs else tuple(each.model_copy(update={"item": item}) for each in draft.quotes)
    needs = draft.needs | {item: units or draft.needs.get(item) or draft.quantity}
    return draft.model_copy(update={"needs": needs, "quantity": None, "quotes": quotes})


def _continues(quote: AddSupplier, later: AddSupplier) -> bool:
    """A second price from one supplier is a correction, unless it holds from another quantity."""
    if None not in (quote.item, later.item) and quote.item != later.item:
        return False
    if quote.supplier is None or later.supplier is None:
        return (quote.supplier is None and later.unit_cost in (None, quote.unit_cost)) or quote.unit_cost is None
    is_priced = None not in (later.unit_cost, quote.unit_cost)
    is_other = later.min_quantity not in (None, quote.min_quantity) or (later.item is None and quote.item is not None)
    return quote.supplier.casefold() == later.supplier.casefold() and not (is_priced and is_other)


def _go_on(turn: Turn, draft: Draft, has_all_bidders: bool) -> None:
    """Plans if nothing is missing, or else says how things stand and asks."""
    if has_all_bidders and not draft.unquoted and _for_a_detail(draft) is None:
        _plan(turn, draft)
        return
    if draft.needs and all(draft.needs.values()) and (draft.earlier is None or draft.earlier.needs != draft.needs):
        turn.say(f"You need {listing([f'{exact(units or 0)} × {item}' for item, units in draft.needs.items()], 20)}.")
    if draft.bidders:
        count = f"{len(draft.bidders)} of your {draft.quote_count} quotes:" if draft.quote_count else "quotes from"
        lines = [f"• {name}: {_offer_of(name, draft)}" for name in draft.bidders]
        turn.say("\n".join([f"I have {count} {listing(draft.bidders)}.", *lines]))
    turn.ask(_next_question(draft))


def _offer_of(bidder: str, draft: Draft) -> str:
    """Every figure, so that a misreading shows."""
    figures, said = Figures(currency_named(draft.currency or "") or draft.currency or "$"), []
    for quote in (quote for quote in draft.quotes if quote.supplier == bidder):
        price = "no price yet" if quote.unit_cost is None else figures.price(quote.unit_cost)
        terms = quote.model_dump(include={*_TERMS.values()} - {"unit_cost"}, exclude_none=True)
        more = listing([describe_term(term, value, figures) for term, value in terms.items()])
        said.append(f"{quote.item or ''} {price}{f' ({more})' if more else ''}".strip())
    return ", ".join(said)


def _plan(turn: Turn, draft: Draft) -> None:
    needs = (
        Wanted(item=item, quantity=units or 0) for item, units in draft.needs.items() if item not in draft.unquoted
    )
    _begin(turn, NewProblem(needs=tuple(needs), quotes=tuple(map(_quoted, draft.quotes)), currency=draft.currency))
    turn.say(f"I left out {listing(draft.unquoted)}, which nobody quoted for." if draft.unquoted else "")


def _quoted(quote: AddSupplier) -> Quoted:
    terms = quote.model_dump(include=set(Quoted.model_fields), exclude_none=True)
    return Quoted(**terms, max_quantity=quote.capacity)


def _next_question(draft: Draft) -> Question:
    if (question := _for_a_detail(draft)) is not None:
        return question
    wanted = f"Who quoted for {listing(draft.unquoted, 4)}?" if draft.unquoted else "What is the next quote?"
    return _question(f"{wanted} Or say “that's all”.", _quoting(draft), Choice(label="That's all", acts=_FINISH))


def _for_a_detail(draft: Draft) -> Question | None:
    """For the first thing without which there can be no plan."""
    if not draft.needs:
        text = "What do you need, and how many? Or send or paste a table of the quotes."
        return _question(text, {"kind": "start_problem", "missing": "item"})
    if item := next((item for item, units in draft.needs.items() if units is None), None):
        asked = {"kind": "start_problem", "item": item, "missing": "quantity"}
        text = f"How many {item} do you need?" if item.endswith("s") else f"What quantity of {item} do you need?"
        if len(draft.needs) == 1 and not draft.quotes and not item.endswith("s"):  # It may be a heading.
            text += " Or list the items, as in “600 jackets, 400 boots”."
        return _question(text, asked)
    if not draft.quotes:
        first, *others = draft.needs
        example = f"Acme: {first} 4.20, {others[0]} 9" if others else "Acme 0.42"
        text = f"Who quoted, and at what price? Type them, as in “{example}”, or paste the rows."
        return _question(text, _quoting(draft))
    quote = next((each for each in draft.quotes if not _is_whole(each)), None)
    if quote is None:
        return None
    asked = _quoting(draft) | quote.as_json()
    if quote.supplier is None:
        which = "that" if quote.unit_cost is None else f"the one at {exact(quote.unit_cost)}"
        return _question(f"Whose quote is {which}?", asked)
    if quote.unit_cost is None:
        return _question(f"What does {quote.supplier} charge per unit?", asked | {"missing": "unit_cost"})
    choices = (Choice(label=name, acts=(quote.as_json() | {"item": name},)) for name in draft.needs)
    text = f"Which item is {quote.supplier}'s {exact(quote.unit_cost)} for?"
    return _question(text, asked | {"missing": "item"}, *choices)


def _quoting(draft: Draft) -> Json:
    only = {"item": next(iter(draft.needs))} if len(draft.needs) == 1 else {}
    return {"kind": "add_supplier", **only, "missing": "supplier"}


def _question(text: str, asked: Json, *choices: Choice) -> Question:
    meanings = {"no": _FINISH, "accept": _FINISH, "unsure": _FINISH}
    return Question(text=text, asked=asked, choices=(*choices, Choice(label="Cancel", acts=_DROP)), meanings=meanings)


def _finish(turn: Turn, act: DraftCommand) -> None:
    """Plans with the quotes that are whole. With no quote at all, there is nothing to go on with."""
    draft = turn.recall(Draft)
    whole = draft.model_copy(update={"quotes": tuple(filter(_is_whole, draft.quotes))})
    if not draft.quotes:
        _drop(turn, act)
    elif _for_a_detail(whole) is not None:
        turn.say("I can't plan yet. To give this problem up, say “cancel”.")
    else:
        _plan(turn, whole)
        if lacking := len(draft.quotes) - len(whole.quotes):
            turn.say(f"I left out {count_of(lacking, 'quote')} that lacked a name, an item or a price.")


def _is_whole(quote: AddSupplier) -> bool:
    return None not in (quote.supplier, quote.item, quote.unit_cost)


def _drop(turn: Turn, _: DraftCommand) -> None:
    turn.remember(Draft())
    turn.shown = turn.plan
    turn.say("I dropped the new problem, so the earlier one stands.", turn.figures.headline(turn.plan))
    turn.ask(next_question(turn))


def _undo(turn: Turn, _: DraftCommand) -> None:
    draft = turn.recall(Draft).earlier or Draft()
    turn.remember(draft)
    turn.say("I took back your last message.")
    _go_on(turn, draft, has_all_bidders=False)


def _begin(turn: Turn, stated: NewProblem) -> None:
    """Replaces the tables as a file would, so that nothing of the old problem shows, and undo brings it back."""
    try:
        problem = stated.problem()
    except RefinementError as error:
        raise RefinementError(f"I can't start from that. {error}") from None
    wanted = listing([f"{exact(need.quantity)} × {need.item}" for need in problem.demand], 4)
    echo = f"I started afresh: {wanted}, with {count_of(len(problem.supplier), 'bidder')}."
    problem = replace(problem, notes=() if stated.currency else (NO_CURRENCY,))
    turn.say(echo, questions.NOT_KEPT if turn.state.supposed else "")
    turn.context.store.keep_problem(turn.context.name, problem)
    before = turn.state
    turn.update(base=problem.fingerprint, changes=(), supposed=None, recent=(), declined=(), offered=(), offered_for="")
    note_new_tables(turn, before)
    turn.what_if = False
    turn.remember(Draft())
    turn.remember(Files(uploads=(Upload(turn=turn.number, author=turn.author, echo=echo),)))
    turn.shown = plan = turn.plan
    turn.add(*plan_summary(problem, plan, "Here is a plan", with_awards=True))
    if plan.status != "infeasible":
        quotes = Draft(
            currency=stated.currency, quotes=tuple(act for act in _in_parts(stated) if isinstance(act, AddSupplier))
        )
        lines = [f"• {name}: {_offer_of(name, quotes)}" for name in quotes.bidders]
        turn.aside("\n".join([" ".join([*problem.notes, "The prices for each unit, as I read them:"]), *lines]))
        turn.add(plan_chart(problem, plan, turn.figures))
    turn.ask(next_question(turn))


TOPICS: Topics = {"finish_draft": _finish, "drop_draft": _drop, "undo_in_draft": _undo}
