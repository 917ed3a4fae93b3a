"""Reads a message that opens on an answer in two parts, so that neither is lost."""

from collections.abc import Callable
from dataclasses import replace
from itertools import dropwhile

from nlu.acts import act_from_json
from nlu.acts.feedback import NAME_FIELDS
from nlu.followups.answers import wanted_field
from nlu.followups.reactions import Reaction, in_place_of_last, read_objection
from nlu.followups.revisions.reading import read_revision, revising
from nlu.followups.short import read_followup, read_phrase
from nlu.reading import Clarification, Reading
from nlu.slots.clause import Context, Frame
from nlu.text.analysis import analyse
from nlu.text.tokens import Tokens, as_typed, clean, tokenize, word_set, words

# Reads a part as it would a whole message.
ReadAlone = Callable[[str, Tokens, Context], Reading]

_CONDITIONS = word_set("if provided providing unless once when assuming as subject")
_HAS_A_CONDITION = (
    "That yes has a condition, so nothing has changed. Give me a plain yes or no first, and then the rest."
)
_COMMANDS = ("take_back", "start_problem", "export", "show", "help")


def after_reaction(reaction: Reaction, context: Context, read: ReadAlone) -> Reading | None:
    """None if the message is better read as a whole."""
    wants_a_yes = context.asked.get("kind") in ("yes", "read_as")
    inner = replace(context, asked={"kind": "anything", "is_pending": True}) if wants_a_yes else context
    rest = _read_rest(reaction.rest, inner, read, reaction) if reaction.rest else None
    if rest is None:
        return read_objection(reaction, context)
    if not wants_a_yes:
        corrects = reaction.stances & {"no", "denies", "restates", "undo"} and not wanted_field(context.asked)
        return in_place_of_last(rest, reaction, context) if corrects and not rest.revises else rest
    if reaction.answer == "yes" and "but" in reaction.joint and reaction.rest.endswith("?") and not rest.revises:
        return rest  # "Sure, but who gets the film?" has not decided yet.
    is_hedged = "but" in reaction.joint and (rest.clarify or rest.cannot)
    if reaction.answer == "yes" and (is_hedged or reaction.rest.split()[0].lower() in _CONDITIONS):
        return Reading(clarify=Clarification(_HAS_A_CONDITION))
    return replace(rest, acts=(act_from_json({"kind": reaction.answer}), *rest.acts)) if reaction.answer else rest


def after_answer(text: str, tokens: Tokens, context: Context, read: ReadAlone) -> Reading | None:
    """A figure or a name for the open question, and then something else: "£32, and EduFit is £36"."""
    cut = next((at for at, token in enumerate(tokens) if token.word in (",", ".", ";")), 0)
    more = list(dropwhile(lambda token: token.word in ("and", "but"), tokens[cut + 1 :]))
    own = {context.asked.get(field) for field in NAME_FIELDS}
    names_another = any(not own & {name for _, name in token.candidates} for token in more if token.candidates)
    is_new_sentence = bool(more) and tokens[cut].word != "," and context.asked.get("kind") != "add_supplier"
    if not cut or not wanted_field(context.asked) or not (names_another or is_new_sentence):
        return None
    first = read_phrase(as_typed(tokens[:cut]), context) or read_followup(tokens[:cut], context)
    if first is None or not first.acts or first.clarify:
        return None
    last = first.acts[-1].as_json()
    subject: Frame = {field: last[field] for field in ("kind", "item") if field in last and last["kind"] == "cost"}
    inner = replace(context, asked=subject, recent=[*context.recent, last])
    if (rest := _read_rest(clean(text)[more[0].start :], inner, read)) is None or rest.what_if:
        return None
    # "15%, but only for Berlin" is one answer.
    acts = (
        act for act in (*first.acts, *rest.acts) if not rest.revises or (act not in rest.revises and act.kind != "undo")
    )
    return replace(rest, acts=tuple(acts), revises=())


def after_revision(text: str, tokens: Tokens, context: Context, read: ReadAlone) -> Reading | None:
    """A correction, and then something else: "make it 45 and drop Acme"."""
    figure = next((at for at, token in enumerate(tokens) if token.quantity), len(tokens))
    cut = next((at for at in range(figure, len(tokens)) if tokens[at].word in (",", ".", ";", "and")), 0)
    more = list(dropwhile(lambda token: token.word in ("and", "also"), tokens[cut + 1 :]))
    is_cued = "make" in words(tokens[:cut]) or "change" in words(tokens[:cut])
    if not (more and is_cued and (revision := read_revision(tokens[:cut], context))):
        return None
    first, inner = revising(revision, context), replace(context, asked={}, recent=[*context.recent, *revision.new])
    rest = _read_rest(clean(text)[more[0].start :], inner, read)
    if rest is None or rest.revises or rest.what_if != first.what_if or first.clarify:
        return None
    return replace(rest, acts=first.acts + rest.acts, revises=first.revises)


def closing_command(text: str, context: Context) -> Reading | None:
    """The "start over" or "never mind" that ends a message of which nothing else was understood."""
    tokens = tokenize(clean(text))
    start = max((at for at in range(1, len(tokens)) if tokens[at - 1].word in (".", "?", "!", ",")), default=0)
    reading = read_phrase(as_typed(tokens[start:]), replace(context, asked={})) if start else None
    commands = (*_COMMANDS, *["no"] * (bool(context.asked) and len(tokens) - start > 1 and words(tokens[-1:]) != ["?"]))
    return reading if reading and reading.acts and reading.acts[0].kind in commands else None


def _read_rest(text: str, context: Context, read: ReadAlone, reaction: Reaction | None = None) -> Reading | None:
    """None if it only gives a reason, or means nothing by itself."""
    tokens = analyse(text, context.names)
    revision = read_revision(tokens, context, bool(reaction), bool(reaction and reaction.is_denial))
    if revision and (not reaction or not reaction.about or revision.is_about(reaction.about)):
        return revising(revision, context)
    reading = read_phrase(text, context) or after_revision(text, tokens, context, read) or read(text, tokens, context)
    reading = replace(reading, acts=tuple(act for act in reading.acts if act.kind not in ("yes", "no", "complaint")))
    return None if reading.is_empty or reading.unsure else reading
