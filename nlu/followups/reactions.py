"""Parts a message from the words around it that only react to the last reply: "No.", "Yes, and", "That's wrong"."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby, takewhile

from nlu.acts.explaining import TakeBack
from nlu.acts.steering import Command
from nlu.classifiers.labels import Scores
from nlu.followups.phrases import plain_answer
from nlu.followups.revisions.earlier import last_change_about, replaced_by, replacing
from nlu.reading import Clarification, Reading
from nlu.slots.clause import Context
from nlu.text.tokens import Tokens, clean, concepts, tokenize, word_set, words
from nlu.text.vocabulary import POLITE, with_concepts
from optimizer.refinements import Refinement

_DENIAL = re.compile(
    r"\b(wrong|incorrect|backwards|mistake|misread|misunderstood|opposite|other way|not (right|correct|what i)"
    r"|never (said|asked)|not (say|mean|ask))\b"
)
# "I misread the Acme quote" owns up to a slip, and denies nothing that was done.
_NAMED_DENIAL = re.compile(rf"oops not |i (never (said|asked)|did not (say|mean|ask))\b|you .*{_DENIAL.pattern}")
_RESTATING = re.compile(
    r"((no|nah|sorry|oops) )*(i (said|meant?|asked for)|meant|correction)\b|(no|nah) (sorry|wait|actually)\b"
)
# An "ok" before the next request is no consent to a what-if.
_HESITATIONS = POLITE | word_set(
    "sorry oops whoops wait actually hang hold on hm ok okay right fine so good great interesting makes sense"
)
_PAUSES = word_set(", . .. ! ; : - — and but") | {"\n"}
_REMARKS = word_set("yes no as_what_if offtopic complaint unsure no_change")
_KEEPING = (["keep", "it"], ["keep", "that"])
_LONGEST, _SURE, _LIKELY = 9, 0.85, 0.6
_UNDO = Command(kind="undo")
_TAKE_IT_BACK = "Shall I take back the last change? Or tell me what it should have been."


@dataclass(frozen=True)
class Reaction:
    """`stances` holds `yes`, `no`, `declines`, `undo`, `denies` (it was misread), `restates` and `hesitates`."""

    stances: frozenset[str]
    rest: str
    # The words between the two, such as "but".
    joint: frozenset[str] = frozenset()
    # The names in a denial: "I never said drop Acme".
    about: frozenset[str] = frozenset()

    @property
    def is_denial(self) -> bool:
        return bool(self.stances & {"denies", "undo"})

    @property
    def answer(self) -> str:
        """What it comes to if the last reply asked for a yes."""
        return (
            "no" if self.stances & {"no", "declines", "undo", "denies", "restates"} else "yes" * ("yes" in self.stances)
        )


def split_reaction(text: str, analysed: Tokens, classify: Callable[[Tokens], Scores]) -> Reaction | None:
    """None if the message opens on its subject. A closing "scrap that" counts only after an opening reaction."""
    text = clean(text)
    tokens = tokenize(text)
    anchors = {token.start for token in (*analysed, *tokens) if token.kind not in ("word", "mark")}
    inside = {at for token in analysed for at in range(token.start + 1, token.end)}  # The hyphen of "on-time".
    runs = groupby(tokens, lambda token: token.word in _PAUSES and token.start not in inside)
    pieces = [list(run) for is_pause, run in runs if not is_pause]

    def stance(piece: Tokens) -> str:
        if len(piece) > _LONGEST or "?" in words(piece):
            return ""
        if anchors & {token.start for token in piece}:  # "Acme's price is wrong" is about the tables.
            return "denies" * bool(_NAMED_DENIAL.match(" ".join(words(piece))))
        return _stance(piece) or (_likeliest(classify(with_concepts(piece))) if len(pieces) + len(found) > 1 else "")

    found: list[str] = []
    # "They agreed. Keep it.": the words before the answer give its reason.
    plain = takewhile(lambda piece: not anchors & {t.start for t in piece} and "if" not in words(piece), pieces)
    pieces = pieces[next((at for at, piece in enumerate(plain) if words(piece) in _KEEPING), 0) :]
    while pieces and (said := stance(pieces[0])):
        found.append(said)
        pieces.pop(0)
    if found and pieces[1:] and _is_a_reason(pieces[0], tokens, anchors, classify):
        pieces.pop(0)
    if pieces and (lead := _RESTATING.match(" ".join(words(pieces[0])))):
        found.append("restates")
        pieces = [piece for piece in (pieces[0][len(lead[0].split()) :], *pieces[1:]) if piece]
    if words(tokens[-2:]).count("instead") and pieces:
        found.append("restates")
    end = len(text)
    if {"no", "denies", "restates"} & set(found) and pieces[1:] and stance(pieces[-1]) == "undo":
        found.append("undo")
        end = pieces[-2][-1].end
    # A plain "undo" holds however long ago the change was made, and the classifiers read it well.
    if not found or (set(found) == {"undo"} and (not pieces or tokens[0].word not in ("forget", "scrap", "scratch"))):
        return None
    start = pieces[0][0].start if pieces else end
    joint = frozenset(token.word for token in tokens if token.start < start) & _PAUSES
    about = frozenset(name for t in analysed if t.start < start and not t.where for _, name in t.candidates)
    return Reaction(frozenset(found), text[start:end], joint, about)


def in_place_of_last(rest: Reading, reaction: Reaction, context: Context) -> Reading:
    """A whole sentence after "that's wrong" or "I meant" replaces the last change, unless it says that it adds."""
    is_denied = reaction.is_denial
    if rest.what_if or {"also", "too", "well"} & set(words(tokenize(reaction.rest))):
        return rest
    if any(isinstance(act, Refinement) for act in rest.acts):
        new = [] if "undo" in reaction.stances and not reaction.about else [act.as_json() for act in rest.acts]
        return replacing(rest, replaced_by(new, context, is_denied, reaction.about))
    goes_back = any(act.kind in ("undo", "take_back", "as_what_if") for act in rest.acts)
    is_withdrawn = "undo" in reaction.stances or (rest.clarify is not None and bool(rest.clarify.asked))
    undoes = is_withdrawn and not goes_back and replaced_by((), context, is_denied)
    return replace(rest, acts=(_UNDO, *rest.acts)) if undoes else rest


def read_objection(reaction: Reaction, context: Context) -> Reading | None:
    """What a reaction comes to when the rest of the message gives no act."""
    is_denied, is_asked = reaction.is_denial, context.asked.get("kind") == "yes"
    # A question after the answer is no condition on it.
    unanswered = ("I didn't understand the question after that.",) * reaction.rest.endswith("?")
    if (is_asked and reaction.answer == "no") or ("meanings" in context.asked and is_denied):
        return Reading((Command(kind="no"),), notes=unanswered)
    if is_asked and reaction.answer == "yes" and unanswered and "." in reaction.joint:
        return Reading((Command(kind="yes"),), notes=unanswered)
    if not is_denied:
        return None
    if reaction.about:
        number = last_change_about(reaction.about, context)
        return Reading((TakeBack(number=number),)) if number else None
    if "undo" in reaction.stances and (replaced_by((), context, is_denied=True) or not reaction.rest):
        note = f"I made no change for “{reaction.rest}”. If you want one, say the whole rule or figure again."
        return Reading((_UNDO,), notes=(note,) * bool(reaction.rest))
    if replaced_by((), context, is_denied=True):
        return Reading(clarify=Clarification(_TAKE_IT_BACK, {"kind": "yes"}, waiting=(_UNDO,)))
    return None


def _is_a_reason(piece: Tokens, tokens: Tokens, anchors: set[int], classify: Callable[[Tokens], Scores]) -> bool:
    """The "just curious." of "No, just curious. Acme is up 5%", which must not colour the next sentence."""
    after = next((token.word for token in tokens if token.start > piece[-1].start), "")
    if after not in (".", "!") or anchors & {token.start for token in piece}:
        return False
    scores = classify(with_concepts(piece))
    return sum(score for intent, score in scores.items() if intent.partition("__")[0] in _REMARKS) >= _LIKELY


def _stance(piece: Tokens) -> str:
    said = words(piece)
    if set(said) <= _HESITATIONS:
        return "hesitates"
    is_undo = "undo" in concepts(with_concepts(piece)) and {*said[1:]} <= {"it", "that", "back"}
    if is_undo or said in (["forget", "that"], ["scratch", "that"]) or (said[0] == "put" and said[2:] == ["back"]):
        return "undo"
    text = " ".join(said)
    if said[0] in ("i", "my") and _DENIAL.search(text):
        return "denies" if _NAMED_DENIAL.match(text) else "hesitates"
    # "Wrong price in the file" and "nothing wrong with that" say nothing against the last reply.
    is_about_the_reply = said[0] in ("that", "this", "you") or _DENIAL.fullmatch(text) or "way" in said
    return plain_answer(text) or "denies" * bool(is_about_the_reply and _DENIAL.search(text))


def _likeliest(scores: Scores) -> str:
    """A no in other words, such as "not yet", answers a question but corrects nothing."""
    stances = {"yes": "yes", "no": "declines", "undo": "undo"}
    return next((stance for intent, stance in stances.items() if scores.get(intent, 0) >= _SURE), "")
