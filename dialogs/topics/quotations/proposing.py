"""Shows what a quotation would change, with its source, and waits to be told to keep it."""

import re
from collections.abc import Sequence

from dialogs.names import names_of
from dialogs.store import Message
from dialogs.topics import changes
from dialogs.topics.quotations.sentences import cells_of
from dialogs.topics.quotations.statements import Statements, statements_in
from dialogs.turn import Turn
from dialogs.wording.figures import listing
from nlu.reading import Names, Reader

_INTRODUCTION = re.compile(r"[^.,;!?]{0,40}\bfrom [^,;!?]{1,60}:")
_OBJECTION = re.compile(
    r"^\W*no\b|\b(nope|disagree|wrong|incorrect|ignore|reject|outdated|don['’]?t|do not|not (true|right|correct|so))\b",
    re.IGNORECASE,
)
# What a covering note such as "please apply this" or "what do you think?" is read as.
_COVERING_KINDS = {"yes", "accept", "help"}
_MOST_QUOTED, _LONGEST_QUOTED = 4, 200


def find_proposal(message: Message, reader: Reader, names: Names) -> list[Statements] | None:
    """What each quotation states, or None if the writer's own words are what is to be answered."""
    if not message.quotations or _OBJECTION.search(message.text):
        return None
    # Words such as "got this from Acme:" only introduce it.
    own = "" if _INTRODUCTION.fullmatch(message.text.strip()) else message.text.strip()
    if own and {act.kind for act in reader.read(own, names, None, ()).acts} - _COVERING_KINDS:
        return None
    return [statements_in(quotation, message.text, reader, names) for quotation in message.quotations]


def respond(turn: Turn, reader: Reader, message: Message) -> bool:
    """Deals with a message's quotations. Returns whether that is the whole answer."""
    if not message.quotations or (message.text.strip() and _quotes_last_reply(turn, message)):
        return False
    found = find_proposal(message, reader, names_of(turn.problem))
    if found and any(each.refinements for each in found):
        _propose(turn, [each for each in found if each.refinements])
        _say_what_was_left(turn, found)
        return True
    if message.files:
        return False
    if found is None or (message.text.strip() and not any(each.unused for each in found)):
        turn.aside("I took the quoted text as context only. Send it alone to see what it would change.")
        return False
    turn.say(f"I found no change that I can make in {listing([each.source for each in found])}, so the plan stands.")
    _say_what_was_left(turn, found)
    return True


def _propose(turn: Turn, found: Sequence[Statements]) -> None:
    refinements = [refinement for each in found for refinement in each.refinements]
    turn.understood, turn.what_if = [refinement.as_json() for refinement in refinements], True
    turn.update(recent=tuple(turn.understood))
    for each in found:
        turn.say(f"From {each.source}: {_quoted(each.used)}")
    changes.refine(turn, refinements)
    if (supposed := turn.state.supposed) and supposed.turn == turn.number:
        turn.update(supposed=supposed.model_copy(update={"source": listing([each.source for each in found])}))


def _say_what_was_left(turn: Turn, found: Sequence[Statements]) -> None:
    for note in dict.fromkeys(note for each in found for note in each.notes):
        turn.aside(note)
    if unused := [sentence for each in found for sentence in each.unused]:
        turn.aside(f"I did not use: {_quoted(unused)}")


def _quoted(sentences: Sequence[str]) -> str:
    lines = (" · ".join(filter(None, cells_of(sentence))) for sentence in sentences[:_MOST_QUOTED])
    shown = (text if len(text) <= _LONGEST_QUOTED else f"{text[:_LONGEST_QUOTED]}…" for text in lines)
    more = f" and {len(sentences) - _MOST_QUOTED} more." if len(sentences) > _MOST_QUOTED else ""
    return " ".join(f"“{text}”" for text in shown) + more


def _quotes_last_reply(turn: Turn, message: Message) -> bool:
    """Then the quotation only shows what is being answered."""
    last = turn.context.store.reply(turn.context.name, turn.number - 1)
    said = " ".join(last.as_text().split()) if last else ""
    return all(" ".join(quotation.text.split()) in said for quotation in message.quotations)
