"""Acts for the work around an award: look-ups, scenarios, the price of rules, rounds and feedback to bidders."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, SerializeAsAny, field_validator

from optimizer.refinements import Name, Refinement, Statement
from optimizer.refinements.registry import refinement_kinds
from optimizer.refinements.tender.new_problem import Wanted


class AwardLookUp(Statement):
    """Reads the award and the tables behind it. The names and the filter narrow it down.

    spend: "who gets how much?", "spend by plant" (by=to), "how much goes to China?" (where=country=China)
    savings: "what do we save?", "where are the biggest savings?", "savings by category" (by=category)
    single_sourced: "which items are single-sourced?", "where do we depend on one supplier?"
    total: "what is the total CO2?" (attribute=co2), "average defect rate by supplier" (by=supplier)
    lateness: "how late is Brenwick usually?", "who is the least punctual?"
    bids: "who bid what on the pallets?", "who is cheapest for film?", "what did Nordpak quote?"
    terms: "tell me about Nordpak", "what are their payment days?" (attribute=…), "who is in China?" (where=…)
    rules: "which rules are in force?", "what constraints do I have?"
    discounts: "which discounts do we earn?", "do we get Brenwick's rebate?"
    moved: "what moved in this round?", "who lowered their prices?"
    budget: "are we within budget?", "does that fit in 520k?" (amount=520000)
    demand: "how much film do we need?", "which site needs the most?"
    shifts: "who loses business against last year?", "which items change supplier?"
    changes: "what did that do to Nordpak?"
    included: "is freight in that total?"

    Most topics can be measured, grouped, bounded and ranked: "the 3 sites with the most suppliers" is
    measure=suppliers, by=to, order=highest and top=3.
    """

    kind: Literal["award_look_up"] = "award_look_up"
    topic: Literal[
        "spend",
        "savings",
        "single_sourced",
        "total",
        "lateness",
        "bids",
        "terms",
        "rules",
        "discounts",
        "moved",
        "budget",
        "demand",
        "shifts",
        "changes",
        "included",
    ]
    supplier: Name | None = None
    item: Name | None = None
    to: Name | None = None
    where: Name | None = None
    attribute: Name | None = None
    # `supplier`, `item`, `to` or an attribute.
    by: Name | None = None
    amount: Annotated[float, Field(gt=0)] | None = None
    # What is measured, where that is neither the topic's usual figure nor an attribute.
    measure: Literal["units", "price", "premium", "charges", "spread", "suppliers", "items", "sites"] | None = None
    # The measure counts as a share: of all the spend or units, or for a saving of the baseline.
    share: bool | None = None
    # Only the groups whose measure passes this test: "above 30%".
    comparison: Literal["<", "<=", "=", ">=", ">"] | None = None
    bound: float | None = None
    order: Literal["highest", "lowest", "best", "worst"] | None = None
    # The first so many in that order, or the one in this place.
    top: Annotated[int, Field(ge=1)] | None = None
    place: Annotated[int, Field(ge=1)] | None = None
    # Asks for what is not there: the bids that were not made, or that win nothing.
    lacking: bool | None = None
    # Only among the bids that win.
    winners: bool | None = None
    chart: bool | None = None
    # The code of a currency in which the total is wanted as well.
    currency: Name | None = None
    # A plan on show or a kept one, if it is not about the current plan.
    plan: Name | None = None
    # Columns that the question names, and that this look-up has no use for.
    unused: tuple[Name, ...] | None = None
    # Words of the question that name nothing in the problem.
    unknown: tuple[Name, ...] | None = None


class ScenarioSpec(BaseModel):
    """One column of a comparison: the current problem with some changes.

    `name` is the manager's own words for it. With no changes it is a plan kept under that name, or "current".
    `unruled` starts from the problem without its rules, as "cheapest" and "no constraints" do.
    """

    model_config = Statement.model_config

    name: Name
    changes: tuple[SerializeAsAny[Refinement], ...] = ()
    unruled: bool = False

    @field_validator("changes", mode="before")
    @classmethod
    def _by_kind(cls, changes: Any) -> Any:
        kinds = refinement_kinds()
        return [
            kinds[each["kind"]].model_validate(each) if isinstance(each, dict) and each.get("kind") in kinds else each
            for each in changes
        ]


class CompareScenarios(Statement):
    """Solves several scenarios and sets them side by side. It changes nothing.

    "compare cheapest, incumbents only, at most three suppliers and 70/30", "local only versus two suppliers a plant".
    With none, it shows the last comparison and the kept plans: "compare my scenarios", "show them side by side".
    """

    kind: Literal["compare_scenarios"] = "compare_scenarios"
    scenarios: tuple[ScenarioSpec, ...] = ()


class KeepScenario(Statement):
    """Names one of the scenarios on show, by its letter or its words: "call B dual", "keep the 70/30 one as plan 2"."""

    kind: Literal["keep_scenario"] = "keep_scenario"
    scenario: Name
    name: Name | None = None


class PriceRules(Statement):
    """Solves without each rule in turn: "what does each rule cost me?", "which constraint is the most expensive?"."""

    kind: Literal["price_rules"] = "price_rules"
    # Words that the rule in question would have, if one is: "what does the 30% cap cost?".
    about: tuple[Name, ...] | None = None


class BidderFeedback(Statement):
    """A sheet for one bidder, or with no supplier one for each.

    "feedback for Nordpak", "what do I tell the losers?", "what price would Wistula need to win the film?" (item=…).
    `ranks_only` leaves out the gap and the price that would win: "feedback with ranks only", "…without prices".
    """

    kind: Literal["bidder_feedback"] = "bidder_feedback"
    supplier: Name | None = None
    item: Name | None = None
    ranks_only: bool | None = None
    # The manager wants the exact price for their own use, and no sheet.
    exact: bool | None = None


class StartProblem(Statement):
    """The wish for a new problem, with whatever the message says of it. The dialogue asks for the rest.

    "I need 5,000 gloves and have three quotes" (item, quantity, quote_count), or "start a new tender".
    A message that holds the quotes as well is a `new_problem`. While quotes are asked for, `asked` is
    {"kind": "add_supplier", "item": …}, and the answer is one `add_supplier` for each quote.
    """

    kind: Literal["start_problem"] = "start_problem"
    item: Name | None = None
    quantity: Annotated[float, Field(gt=0)] | None = None
    # Where several items are wanted.
    needs: tuple[Wanted, ...] | None = None
    quote_count: Annotated[int, Field(ge=1)] | None = None
    currency: Name | None = None


class DraftCommand(Statement):
    """What "that's all", "cancel" and "undo" mean while a problem is being typed in. Never parsed from text."""

    kind: Literal["finish_draft", "drop_draft", "undo_in_draft"]
