"""Reads a correction of an earlier change ("no, 12%", "make that cap 50%", "at least two, and per item")."""

from dataclasses import replace

from nlu.acts.feedback import feedback_kinds
from nlu.followups.revisions.amending import CUES, amended
from nlu.followups.revisions.earlier import (
    LIMITS,
    Revision,
    earlier_changes,
    names_in,
    replacing,
)
from nlu.reading import Reading
from nlu.slots.clause import Context, Frame
from nlu.text.tokens import NAME_KINDS, Token, Tokens, fold, of_kind, word_at, words
from nlu.text.vocabulary import stem
from nlu.validation.outcome import Interpretation, conclude

# With the end that the limit must have, if any.
_WORDS_FOR_A_LIMIT = {
    **dict.fromkeys(("rule", "share", "split", "supplier", "vendor"), ""),
    **dict.fromkeys(("limit", "cap", "ceiling", "maximum"), "max"),
    **dict.fromkeys(("floor", "minimum"), "min"),
}
# These are there only because the manager stated them, so "the tariff" can mean nothing else.
_TERMS = (*LIMITS, "charge", "discount", "event")


def read_revision(
    tokens: Tokens, context: Context, is_prompted: bool = False, is_denied: bool = False
) -> Revision | None:
    """Only if it accounts for every word. A "no" before them prompts it, and "that's wrong" denies the last change."""
    said = _without_former_figure([token for token in _without_contrast(tokens) if token.kind != "mark"])
    if not said or context.asked.get("missing") or "meanings" in context.asked or _is_another_matter(said):
        return None
    asks = words(tokens[-1:]) == ["?"] and {"can", "could", "you"}.isdisjoint(words(said))
    what_if = asks or bool({"what", "how", "if"} & set(words(said)))
    is_cued = is_prompted or bool(CUES & set(words(said)))
    wants_no_figure = context.asked.get("kind") in (None, "anything", "yes")
    refers = is_prompted or bool({"it", "that", "this"} & set(words(said)))
    for age, change in enumerate(earlier_changes(context)[: 1 if is_denied else None]):
        for old in reversed(change.acts):
            own = _words_for(old, said)
            rest = [token for token in said if token not in own]
            is_pointed_at = _points_at(old, own) and (old["kind"] in _TERMS or {"that", "this"} & set(words(said)))
            is_last = age == 0 and (refers or not own) and (change.is_fresh or not of_kind(rest, *NAME_KINDS))
            # Right after a change, "and 80?" can mean nothing else.
            follows = is_last and change.is_fresh and wants_no_figure and not of_kind(said, *NAME_KINDS)
            if (is_pointed_at or is_last) and (found := amended(old, change, rest, context, is_cued or follows)):
                return _as_further_step(found, context) if what_if else found
    return None


def _without_contrast(tokens: Tokens) -> Tokens:
    """The ", not spend" of "by volume, not spend"."""
    at = next((at for at in range(1, len(tokens)) if words(tokens[at - 1 : at + 1]) == [",", "not"]), len(tokens))
    return (
        tokens[:at]
        if len(tokens) - at <= 4 and all(token.kind in ("word", "mark") for token in tokens[at:])
        else tokens
    )


def _is_another_matter(said: Tokens) -> bool:
    """ "No Amperia" and "no cap" are rules, "go back two" is an undo, and "lower it 5%" is a further step."""
    if said[0].word in ("is", "was") or ({"raise", "lower"} & set(words(said)) and "to" not in words(said)):
        return True
    following = {"no": ("more", "less", "fewer"), "back": ("to",)}
    return any(t.word in following and word_at(said, at + 1) not in following[t.word] for at, t in enumerate(said))


def _points_at(old: Frame, own: Tokens) -> bool:
    """ "The cap" is no floor, and "the supplier limit" is not one on each category."""
    nouns = {token.word for token in own if not token.candidates and "vendor" not in token.concepts}
    ends = {_WORDS_FOR_A_LIMIT.get(noun) for noun in nouns} - {None, ""} if old["kind"] in LIMITS else set()
    is_of_a_count = any("vendor" in token.concepts for token in own)
    return bool(nouns) and ends <= old.keys() and not (is_of_a_count and old.get("each", "supplier") != "supplier")


def revising(revision: Revision, context: Context) -> Reading:
    """A new value replaces the old one by itself. Any other correction needs that one undone."""
    reading = conclude(Interpretation([revision.new]), context)
    old, new = revision.old[0], revision.new[0]
    is_new_value = old.keys() == new.keys() and not old.keys() & {"factor", "add"} and names_in(old) == names_in(new)
    needs_undo = not revision.what_if and not (
        is_new_value and all(old[f] == new[f] for f in old if isinstance(old[f], str))
    )
    return replacing(replace(reading, what_if=revision.what_if), revision.old, needs_undo)


def _without_former_figure(said: Tokens) -> Tokens:
    """The "rather than 40" of "50% rather than 40", and the "from 40%" of "from 40% to 50%"."""
    if len(figures := [at for at, token in enumerate(said) if token.quantity]) == 2:
        for at in figures:
            lead = 2 if word_at(said, at - 2) in ("rather", "instead") else int(word_at(said, at - 1) == "from")
            if lead:
                return [*said[: at - lead], *said[at + 1 :]]
    return said


def _words_for(old: Frame, said: Tokens) -> list[Token]:
    """Those that point at this act: what its kind is called, and its own names."""
    called = " ".join([*feedback_kinds()[old["kind"]].called, str(old.get("name", ""))])
    nouns = {*map(stem, (*fold(called).split(), *(_WORDS_FOR_A_LIMIT if old["kind"] in LIMITS else ())))}
    nouns |= {"budget"} if old.get("criterion") == "cost" else set()
    own = names_in(old)
    return [
        token
        for at, token in enumerate(said)
        if (token.kind == "word" and stem(token.word) in nouns and word_at(said, at - 1) not in ("per", "each"))
        or (token.where and token.where in old.get("where", ""))
        or (not token.where and own & {*token.names(*NAME_KINDS), token.attribute})
    ]


def _as_further_step(found: Revision, context: Context) -> Revision:
    """A what-if leaves a standing change in place, so "what about 12%?" must go on from where that one ended."""
    old, new = found.old[0], found.new[0]
    if context.asked.get("kind") != "yes" and "is_pending" not in context.asked and names_in(old) == names_in(new):
        new = new | ({"factor": new["factor"] / old["factor"]} if old.get("factor") and "factor" in new else {})
        new = new | ({"add": new["add"] - old["add"]} if "add" in old and "add" in new else {})
    return Revision(found.old, [new, *found.new[1:]], what_if=True)
