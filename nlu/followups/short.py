"""The readings that need no classifier: a set phrase, a correction, a repeat or a bare answer."""

from dataclasses import replace

from nlu.followups.answers import bare_answer, repeat_last_act, without_former_figure
from nlu.followups.phrases import UNSURE, set_phrase
from nlu.followups.revisions.reading import read_revision, revising
from nlu.intents.requests import bare_method_answer
from nlu.reading import Reading
from nlu.slots.clause import Context
from nlu.text.tokens import Tokens
from nlu.validation.outcome import Interpretation, conclude


def read_phrase(text: str, context: Context) -> Reading | None:
    if (frames := set_phrase(text, context)) is None:
        return None
    return Reading(unsure=True) if frames == [UNSURE] else conclude(Interpretation([frames]), context)


def read_followup(tokens: Tokens, context: Context) -> Reading | None:
    if revision := read_revision(tokens, context):
        return revising(revision, context)
    if frames := repeat_last_act(tokens, context):
        return conclude(Interpretation([frames], used={t.start for t in tokens}), replace(context, message=tokens))
    answer = without_former_figure(tokens, context)
    if bare := bare_answer(answer, context) or bare_method_answer(tokens, context):
        taken = bare[1] | {token.start for token in answer if not token.quantity}
        return conclude(Interpretation([bare[0]], used=taken), replace(context, message=answer))
    return None
