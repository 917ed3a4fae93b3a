"""The one question that a file raises, or the few lines that say why it cannot be used."""

from collections.abc import Sequence

from dialogs.asking import questions
from dialogs.reply import Choice, Json, Question
from dialogs.topics.files.memory import Files
from dialogs.topics.files.wording import bulleted
from dialogs.turn import Turn
from dialogs.wording.assumptions import for_chat
from optimizer.errors import ProblemError, SupplyChatError
from optimizer.files.intake import Intake
from optimizer.files.raw import Ambiguity, quoted
from optimizer.files.validation.grouping import group_faults

FORGET = Choice(label="Forget that file", acts=({"kind": "drop_file"},))
_MISREAD = Choice(label="A column was misread", acts=({"kind": "read_as"},), unnumbered=True)
HOW_TO_CORRECT = "Name a heading, and say whether it is the supplier, the item, the site, the quantity or the price."
_MOST_CAUSES = 6
_MOST_OFFERS = 3
_LONGEST_LABEL = 70


def ask_or_refuse(turn: Turn, names: str, error: ProblemError) -> None:
    """A question comes first, since other faults may be no more than its consequences."""
    doubt = next((fault for fault in error.faults if isinstance(fault, Ambiguity)), None)
    if doubt is None:
        causes = [for_chat(str(fault)) for fault in group_faults(error.faults)]
        if len(causes) == 1 and "name them with --column" in error.faults[0].message:
            turn.say(f"I can't use {names} as it is. {causes[0]}")
            _ask(turn, choosing(f"Which column is which? {HOW_TO_CORRECT}", {"option": "column"}, ()))
            return
        raise SupplyChatError(bulleted(f"I can't use {names}:", causes, _MOST_CAUSES) + "\n")
    place = "".join(f", {what} {where}" for what, where in (("row", doubt.row), ("column", doubt.column)) if where)
    turn.say(f"I have to ask before I can use {names}.")
    asked = {"option": doubt.option} | ({} if doubt.prefix is None else {"prefix": doubt.prefix})
    answers = [*((words, doubt.option, value) for words, value in doubt.answers), *doubt.others]
    if doubt.option == "layout":
        turn.remember(turn.recall(Files).model_copy(update={"readings": doubt.others}))
    _ask(turn, choosing(f"In {doubt.file}{place}, {doubt.message}", asked, answers))


def ask_to_take_in(turn: Turn, names: str) -> None:
    _ask(turn, choosing(f"Shall I take in {names}?", {"option": "layout"}, [("yes", "layout", "accept")], FORGET))


def ask_for_need(turn: Turn, intake: Intake) -> None:
    """Quotes for one item need only one more figure, so nothing stands in for it."""
    turn.say(*intake.checks[:1])
    text = f"How many of {quoted(intake.problem.demand[0].item)} do you need?"
    _ask(turn, choosing(text, {"option": "need", "prefix": "="}, ()))


def offers_after(intake: Intake) -> tuple[Choice, ...]:
    """What can be done next about the files: count a charge, or read them another way."""
    direct = [other for other in intake.alternatives if other[1] in ("count", "missing")][:_MOST_OFFERS]
    choices = tuple(_choice(*other).model_copy(update={"unnumbered": True}) for other in direct)
    return (*choices, _MISREAD) if len(intake.alternatives) > len(direct) or intake.headings else choices


def choosing(
    text: str, asked: Json, answers: Sequence[tuple[str, str, str]], no: Choice = _MISREAD, is_open: bool = False
) -> Question:
    """Each answer is words for the manager, an option and its value. `no` is what a no to a reading stands for."""
    choices = [*(_choice(*answer) for answer in answers[:7]), FORGET]
    question = questions.with_choices(text, {"kind": "read_as", **asked}, choices)
    meanings = {"undo": FORGET.acts}
    if asked["option"] == "layout":
        meanings |= {"yes": choices[0].acts, "accept": choices[0].acts, "no": no.acts, "complaint": no.acts}
    elif len(answers) == 1 and not is_open:
        meanings |= {"yes": choices[0].acts, "accept": choices[0].acts, "no": FORGET.acts}
    elif asked["option"] in ("same", "missing"):
        meanings |= {"yes": choices[0].acts, "no": choices[1].acts}
    # A date is too long to type, and no number could be mistaken for it.
    numbered = asked["option"] != "decimal" and "prefix" not in asked
    return question.model_copy(update={"numbered": numbered, "meanings": meanings})


def _ask(turn: Turn, question: Question) -> None:
    turn.shown = turn.context.store.plan(turn.context.name, turn.problem.fingerprint)
    turn.ask(question)


def _choice(words: str, option: str, value: str) -> Choice:
    label = words.replace("“", "").replace("”", "") if words[0] == "“" else words[0].upper() + words[1:]
    shown = label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"
    return Choice(label=shown, acts=({"kind": "read_as", "option": option, "value": value},))
