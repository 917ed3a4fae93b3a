"""Acts that ask about a plan, or about the conversation's own past."""

from typing import Annotated, Literal

from pydantic import Field

from optimizer.refinements import Name, Statement


class LookUp(Statement):
    """Reads the plan. The names narrow it down.

    flows: "who supplies batteries?", "what does Berlin get?", "how much do we buy from VoltCell?"
    usage: "how full is each supplier?", "does Amperia have room left?"
    shortages: "what is short?", "who goes without?", "is Paris short of anything?"
    """

    kind: Literal["look_up"] = "look_up"
    topic: Literal["flows", "usage", "shortages"] = "flows"
    supplier: Name | None = None
    item: Name | None = None
    to: Name | None = None
    where: Name | None = None


class Inquiry(Statement):
    """A request about the plan as a whole.

    what_matters: "what matters most?", "which numbers is this most sensitive to?", "show me a tornado chart"
    any_failure: "what if any one supplier fails?", "who can we least afford to lose?"
    next_question: "what should I tell you next?", "what else do you need to know?", "ask me something"
    """

    kind: Literal["what_matters", "any_failure", "next_question"]


class Explain(Statement):
    """The reasons for the plan, or for one line of it: "why is this the best?", "why is the film split?".

    `conflict` asks why there is no plan, or why the last change was refused.
    """

    kind: Literal["explain"] = "explain"
    conflict: bool | None = None
    item: Name | None = None
    to: Name | None = None


class NamePlan(Statement):
    """Keeps the plan on show under a name: "call this one lean", "save this plan as Q3 base", "remember this plan"."""

    kind: Literal["name_plan"] = "name_plan"
    name: Name | None = None


class ComparePlans(Statement):
    """Sets two plans side by side: "compare lean with safe", "how does this differ from the first plan?".

    With one name, the other is the current plan. With none, it is set against the plan before the last change:
    "what changed?", "why did the cost go up?". `choose` is sent by a button, and asks which plan is meant.
    """

    kind: Literal["compare_plans"] = "compare_plans"
    first: Name | None = None
    second: Name | None = None
    choose: bool | None = None


class TakeBack(Statement):
    """Takes back one earlier change and keeps the rest.

    By its number in the history: "undo change 2", "take back the first one".
    By what it was about: "forget what I said about VoltCell", "take back the battery price", "lift the cost limit".
    `about` is the kind of the act that made the change, and `to` a customer or a site.
    With `onwards`, all later changes go too: "go back to before the VoltCell change". `about` may then be `file`.
    """

    kind: Literal["take_back"] = "take_back"
    number: Annotated[int, Field(ge=1)] | None = None
    about: Name | None = None
    supplier: Name | None = None
    item: Name | None = None
    to: Name | None = None
    criterion: Name | None = None
    onwards: bool | None = None


class AsWhatIf(Statement):
    """Tries the reading that waits, or the last change, without keeping it: "only as a what-if"."""

    kind: Literal["as_what_if"] = "as_what_if"


class PickSupplier(Statement):
    """Sent by a button only: lists the suppliers that `why` or `why_not` can be asked of."""

    kind: Literal["pick_supplier"] = "pick_supplier"
    used: bool


class SettleConflict(Statement):
    """Sent by a button only: picks a way out of a clash of rules, counting from 1. 0 keeps the last plan."""

    kind: Literal["settle_conflict"] = "settle_conflict"
    way: Annotated[int, Field(ge=0)]


class Shorthand(Statement):
    """What "I don't know" means after a suggestion, "undo" after a change was taken back, and "no" to a reading."""

    kind: Literal["pass_suggestion", "put_back", "drop_reading"]
