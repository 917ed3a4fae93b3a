"""The questions that more than one topic asks."""

from collections.abc import Sequence

from dialogs.reply import Choice, Json, Question
from dialogs.turn import Turn
from nlu.acts import act_from_json
from optimizer.refinements import Refinement

_MOST_CHOICES = 8

YES = Choice(label="Yes", acts=({"kind": "yes"},))
NO = Choice(label="No", acts=({"kind": "no"},))
UNSURE = Choice(label="I don't know")
DROP_READING: Json = {"kind": "drop_reading"}
TYPICAL = Choice(label="Use typical values")

COMPLAINT = Question(
    text="What don't you like about this plan?",
    asked={"kind": "complaint"},
    numbered=True,
    choices=(
        Choice(label="It looks unrealistic", acts=({"kind": "complaint", "about": "unrealistic"},)),
        Choice(label="Too much demand goes unmet", acts=({"kind": "complaint", "about": "unmet"},)),
        Choice(label="The outcome is too uncertain", acts=({"kind": "complaint", "about": "spread"},)),
        Choice(label="The costs are off", acts=({"kind": "complaint", "about": "cost"},)),
        Choice(label="Nothing, I'm satisfied", acts=({"kind": "accept"},)),
    ),
)

KEEP = Question(
    text="Keep this change?",
    asked={"kind": "yes"},
    choices=(Choice(label="Keep it", acts=YES.acts), Choice(label="Discard it", acts=NO.acts)),
)
NOT_KEPT = "I left the what-if out, as you had not kept it."

VARIATION = Question(
    text="How far can demand swing either way? For example, 15%.",
    asked={"kind": "demand_variation"},
    choices=(
        *(Choice(label=f"±{p}%", acts=({"kind": "demand_variation", "fraction": p / 100},)) for p in (10, 20, 30)),
        UNSURE,
    ),
)

CONFIDENCE = Question(
    text="How sure do you need to be of covering demand? At 95%, I guard against the worst 5% of cases.",
    asked={"kind": "confidence"},
    choices=tuple(Choice(label=f"{p}%", acts=({"kind": "confidence", "level": p / 100},)) for p in (80, 90, 95)),
)


def with_choices(text: str, asked: Json, choices: Sequence[Choice], what_if: bool = False) -> Question:
    """A menu is numbered unless its entries are numbers themselves."""
    shown = tuple(choices[:_MOST_CHOICES])
    numbered = bool(shown) and not any(choice.label[:1].isdigit() for choice in shown)
    return Question(text=text, asked=asked, choices=shown, numbered=numbered, what_if=what_if)


def ask_for_supplier_of(item: str) -> Question:
    return Question(
        text=f"Do you know another supplier of {item}? Tell me its name and any terms that you know.",
        asked={"kind": "add_supplier", "item": item},
        choices=(YES, NO, TYPICAL),
    )


def is_complaint_menu(question: Question) -> bool:
    return question.asked == COMPLAINT.asked and question.choices[:1] == COMPLAINT.choices[:1]


def is_confirmation(question: Question) -> bool:
    """Whether it shows a reading that waits for a yes."""
    return question.meanings.get("no") == (DROP_READING,)


def pending_changes(turn: Turn) -> list[Refinement]:
    """Those of a reading that waits for a yes, or else of the what-if that waits to be kept."""
    if turn.answering is not None and is_confirmation(turn.answering):
        return [act for act in map(act_from_json, turn.answering.meanings["yes"]) if isinstance(act, Refinement)]
    return [step.refinement for step in turn.state.supposed.steps] if turn.state.supposed else []


def is_guess(question: Question) -> bool:
    """Whether it asks what an unclear message meant. A new supplier's details are worth coming back to."""
    return is_reading(question) or ("missing" in question.asked and question.asked["kind"] != "add_supplier")


def is_reading(question: Question) -> bool:
    """Whether it offers one or more readings of a message, rather than asking for a detail."""
    return is_confirmation(question) or "meanings" in question.asked


def subject(asked: Json) -> Json:
    """What a question is about, as `State.declined` records it."""
    return {key: asked[key] for key in ("kind", "supplier", "item", "customer") if key in asked}


def declined_items(turn: Turn, kind: str) -> set[str]:
    return {asked["item"] for asked in turn.state.declined if asked["kind"] == kind and "item" in asked}
