"""Groups the pieces of a message into clauses of one act each.

A piece that could be an act by itself is a head. The others (reasons, asides, lists of names) join a head beside them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from nlu.offer_clauses import with_offers_whole
from nlu.pieces import SECOND_THOUGHT, SENTENCE, TOPICS, Piece, cut, merged
from nlu.slots.scope import IT, THEY
from nlu.text.tokens import NAME_KINDS, Tokens, concepts, word_set, words
from nlu.verdicts import CERTAIN, IDLE, Verdict

Judge = Callable[[Sequence[Tokens]], list[Verdict]]

_STANDS_ALONE, _STANDS_WITH_A_NAME = 0.6, 0.4
_WHOLE_PLAN = word_set("total overall altogether")


def clauses(tokens: Tokens, judge: Judge) -> list[Piece]:
    pieces = cut(tokens)
    if len(pieces) < 2:
        return _judged(pieces, judge)
    whole = merged(pieces)
    _judged([*pieces, whole], judge)
    groups = _grouped(_with_headless_sentences_whole(pieces, judge))
    found = [whole] if len(groups) == 1 else [merged(group) for group in groups]
    if len(groups) > 1:
        _judged([clause for clause, group in zip(found, groups, strict=True) if len(group) > 1], judge)
    found = [_with_best_verdict(clause, group) for clause, group in zip(found, groups, strict=True)]
    return with_offers_whole(found, whole.verdict)


def _judged(pieces: list[Piece], judge: Judge) -> list[Piece]:
    for piece, verdict in zip(pieces, judge([piece.tokens for piece in pieces]) if pieces else (), strict=True):
        piece.verdict = verdict
    return pieces


def _with_headless_sentences_whole(pieces: list[Piece], judge: Judge) -> list[Piece]:
    """A sentence may be an act though none of its pieces is."""
    sentences: list[list[Piece]] = []
    for piece in pieces:
        if not sentences or piece.strength >= SENTENCE:
            sentences.append([])
        sentences[-1].append(piece)
    if len(sentences) == 1:
        return pieces
    headless = {i: merged(parts) for i, parts in enumerate(sentences) if parts[1:] and not any(map(_is_head, parts))}
    _judged(list(headless.values()), judge)
    return [piece for i, parts in enumerate(sentences) for piece in ([headless[i]] if i in headless else parts)]


def _is_head(piece: Piece) -> bool:
    verdict, row = piece.verdict, piece.verdict.row
    if not piece.tokens:
        return False
    if verdict.family == "no_change":
        return verdict.probability > 0.5
    if piece.counted:
        has_subject = piece.names() or concepts(piece.tokens) & TOPICS
        if row.numeric or (has_subject and verdict.share("offtopic") < 0.5):
            return True
    if _only_sets_the_scene(piece):
        return False
    if verdict.family in ("yes", "no") and verdict.probability < 0.8:
        return False
    if _lacks_only_its_figure(piece):
        return True
    # A supplier named after "and" is seldom part of an aside.
    is_own = piece.names("supplier") and piece.strength >= 2 and piece.tokens[-1].word != "not"
    enough = _STANDS_WITH_A_NAME if is_own else _STANDS_ALONE
    if verdict.kin_probability < enough or verdict.family in ("offtopic", "unsure", "amount"):
        return False
    if (
        "would" in words(piece.tokens)
        and "?" in words(piece.tokens)
        and not piece.names()
        and "you" not in words(piece.tokens)
    ):
        return False  # The tail of a what-if: "how much would we save?"
    cued = not row.cue or row.cue in concepts(piece.tokens) or (row.needs_supplier and "not" in words(piece.tokens))
    # "…and the risks" and "VoltCell is in" need no verb of their own.
    cued = cued or (verdict.family == "show" and words(piece.joint) == ["and"]) or piece.tokens[-1].word == "in"
    if not cued and (verdict.probability < CERTAIN or len(piece.tokens) < 3 - row.needs_supplier):
        return False
    has_words = any(token.kind == "word" for token in piece.tokens)
    if row.numeric:
        says_something = concepts(piece.tokens) or len(piece.tokens) > 3  # Not "For Leeds, …".
        return has_words and (bool(piece.names() and says_something) or verdict.family in ("add_supplier", "limit"))
    if row.needs_supplier:
        return has_words and bool(piece.names("supplier", "stranger") or (THEY | IT) & set(words(piece.tokens)))
    return verdict.family != "complaint" or not piece.names("supplier")


def _only_sets_the_scene(piece: Piece) -> bool:
    """True of "For frames going to Leeds, …"."""
    opens = piece.tokens[0].word in ("for", "on", "regarding", "concerning") and bool(piece.names("customer", "item"))
    return (
        opens and not piece.counted and not piece.names("supplier", "stranger") and not concepts(piece.tokens) & TOPICS
    )


def _lacks_only_its_figure(piece: Piece) -> bool:
    """True of "…and Paris's demand has shifted"."""
    verdict, subjects = piece.verdict, concepts(piece.tokens) & {"demand", *TOPICS} - {"reliable"}
    named = piece.names("supplier", "customer") or (piece.strength >= SENTENCE and piece.names("item"))
    is_clause = piece.strength >= 2 and len(piece.tokens) > 3 and bool(subjects and named)
    return is_clause and verdict.row.numeric and verdict.probability > 0.35


def _differ(first: Piece, second: Piece, kinds: Sequence[str] = (*NAME_KINDS, "stranger")) -> bool:
    return any(first.names(kind) and second.names(kind) - first.names(kind) for kind in kinds)


def _are_separate(first: Piece, second: Piece) -> bool:
    one, other = first.verdict, second.verdict
    if one.family == "priority" and not second.counted and any(token.criterion for token in second.tokens):
        clear = other.row.cue in concepts(second.tokens) or (other.row.cue and other.probability >= CERTAIN)
        return other.family not in ("priority", "no_change") and bool(clear)
    if one.family == "no_change" and first.names("stranger") and not second.names("supplier", "customer"):
        return not other.row.numeric and other.family != "no_change"  # The terms of an offer that was turned down.
    if one.family == "no_change" and other.family == "priority":
        return not any(token.criterion for token in first.tokens)
    if one.family == "no_change":
        if other.family in ("yes", "no") or {"still", "stays", "stands", "remains"} & set(words(second.tokens[-3:])):
            return _differ(first, second)  # "Don't undo that, it was right", and "no change, 5.60 still holds".
        # What follows a denial is part of it ("no change, ignore the rumour") unless it is a clear act.
        return other.family != "no_change" and (second.counted or other.probability > 0.7 or _differ(first, second))
    if other.family == "no_change":
        return first.counted or _differ(first, second) or (one.probability >= CERTAIN and not one.row.numeric)
    if first.counted and second.counted:
        return _are_separate_figures(first, second)
    if one.intent == other.intent or one.family == other.family == "prefer":
        return _differ(first, second)
    return not _is_reason_for(first, second, comes_first=True) and not _is_reason_for(second, first, comes_first=False)


def _are_separate_figures(first: Piece, second: Piece) -> bool:
    """False for "it was 900, now 1,200" and for "31 at best, 44 at worst"."""
    one, other = first.verdict, second.verdict
    new_names = bool(second.names() - first.names())
    topics = [concepts(piece.tokens) & TOPICS for piece in (first, second)]
    if _are_ends_of_a_range(first, second):
        return False
    if one.family == "limit" and first.names("item") and _WHOLE_PLAN & set(words(second.tokens)):
        return True
    if one.family == "amount":
        return bool(first.names()) and (new_names or bool(topics[1] - topics[0]))
    if other.family == "amount" or other.probability < 0.5:
        return new_names or bool(topics[1] - topics[0])
    return one.intent != other.intent or new_names


def _are_ends_of_a_range(first: Piece, second: Piece) -> bool:
    """True of "Leeds takes no fewer than 70 and no more than 95 crates"."""
    bounds = [concepts(piece.tokens) & {"at_least", "at_most"} for piece in (first, second)]
    opposed = bounds in ([{"at_least"}, {"at_most"}], [{"at_most"}, {"at_least"}])
    return (
        opposed
        and first.verdict.family in ("demand", "cost")
        and not _differ(first, second)
        and second.verdict.family in (first.verdict.family, "amount")
    )


def _is_reason_for(reason: Piece, act: Piece, comes_first: bool) -> bool:
    """In "VoltCell had a fire, so capacity is halved" the first half is no act, whatever it looks like alone."""
    family, certain = reason.verdict.family, reason.verdict.probability >= CERTAIN
    other = act.verdict.family
    if reason.counted and (reason.verdict.row.numeric or reason.names()):
        return False
    asks_why = any(
        "why" in concepts(piece.tokens) and piece.verdict.family.startswith("why") for piece in (reason, act)
    )
    if asks_why and family.startswith("why") != other.startswith("why") and reason.verdict.row.needs_supplier:
        return not family.startswith("why") and reason.verdict.row.cue not in concepts(reason.tokens)
    if family in ("yes", "no"):
        return (other != "no_change" and not (comes_first and certain and reason.verdict.expected)) or other in _ANSWERS
    if family == "complaint":
        stands_alone = certain and (act.counted or other == "priority")
        stands_alone = stands_alone and "because" not in words(reason.joint)
        return act.verdict.row.changes and other not in ("undo", "accept") and not stands_alone
    if comes_first and act.counted and "so" in words(act.joint) and not reason.verdict.row.changes:
        return True  # "We have been shortlisted, so demand is up 20%."
    if _differ(reason, act, NAME_KINDS):
        return False
    if (
        family == "exclude"
        and act.counted
        and (other == "reliability" or "chance" in concepts(act.tokens) or _has_odds(act))
    ):
        return True  # What may befall a supplier, beside the odds of it.
    if family in ("add_supplier", "limit"):
        return other in ("amount", "require") or not certain
    if reason.verdict.row.numeric:
        shares_subject = not act.names() or not reason.names() - act.names()
        return (
            shares_subject
            and (comes_first or not certain or (other == "amount" and not act.names()))
            and (act.verdict.row.changes or act.counted or act.verdict.row.needs_supplier)
        )
    if reason.verdict.row.needs_supplier and (act.verdict.row.needs_supplier or other in ("amount", "cost")):
        if act.counted and reason.verdict.row.cue and reason.verdict.row.cue not in concepts(reason.tokens):
            return "not" not in words(reason.tokens)
        if act.counted or family.startswith("why") != other.startswith("why"):
            return reason.verdict.probability < (CERTAIN if comes_first else 0.7)
        return act.verdict.row.needs_supplier or act.strength < SENTENCE
    if family == "show" and other in ("frontier", "shortlist", "compare"):
        return bool({"it", "that", "them"} & set(words(reason.tokens)))  # "Graph it."
    if family == "undo":
        return "undo" not in concepts(reason.tokens) and not (certain and "and" in words(act.joint))
    return family == "accept" and (
        other == "prefer" or (act.verdict.row.changes and "plan" not in concepts(reason.tokens))
    )


def _has_odds(piece: Piece) -> bool:
    return any(token.quantity and token.quantity.unit == "odds" for token in piece.tokens)


_ANSWERS = ("yes", "no", "prefer", "accept", "add_supplier", "complaint")


def _grouped(pieces: list[Piece]) -> list[list[Piece]]:
    cuts, last = [0], 0
    head: Piece | None = None
    for index, piece in enumerate(pieces):
        if piece.strength == SECOND_THOUGHT and index:
            cuts.append(index)
            head = None
        if not _is_head(piece):
            continue
        # Names that lead up to a head are its own: "Berlin, 200 more".
        start = _best_cut(pieces, last, index) if head else cuts[-1]
        candidate = replace(merged(pieces[start : index + 1]), verdict=piece.verdict)
        if head and not _are_separate(head, candidate):
            takes_over = (piece.counted and not head.counted) or head.verdict.family in (*IDLE, "complaint")
            verdict = piece.verdict if takes_over and piece.verdict.family != "amount" else head.verdict
            candidate = Piece([*head.tokens[-60:], *candidate.tokens], [], verdict)
        elif head:
            cuts.append(start)
        head, last = candidate, index
    return [pieces[start:end] for start, end in zip(cuts, [*cuts[1:], len(pieces)], strict=True)]


def _best_cut(pieces: list[Piece], left: int, right: int) -> int:
    """The strongest break between two heads that keeps lists of names whole and gives a bare head its subject."""

    def merit(index: int) -> tuple[float, int]:
        before, piece = pieces[index - 1], pieces[index]
        listed = before.tokens[-1].kind == piece.tokens[0].kind and piece.tokens[0].kind in NAME_KINDS
        bare = any(all(token.kind in NAME_KINDS for token in side.tokens) for side in (before, piece))
        introduces = piece.names(*NAME_KINDS, "stranger") and not pieces[right].names("supplier", "customer")
        return piece.strength - 2.5 * (listed and bare) + 1.5 * bool(introduces and index < right), index

    return max(range(left + 1, right + 1), key=merit)


def _with_best_verdict(clause: Piece, pieces: list[Piece]) -> Piece:
    """Chatter around a clear request can drown it, so a sure head outvotes a less sure whole."""
    heads = [piece for piece in pieces if _is_head(piece) and piece.verdict.family not in IDLE]
    overall = clause.verdict
    if overall.family == "add_supplier" and pieces[0].verdict.family == "no_change" and pieces[0].names("stranger"):
        clause.verdict = pieces[0].verdict  # An offer that was turned down, however much of it is quoted.
    elif overall.family == "offtopic" and (answers := [head for head in heads if head.verdict.expected]):
        clause.verdict = answers[-1].verdict
    elif heads and overall.family != "add_supplier" and overall.probability < CERTAIN:
        best = max(heads, key=lambda piece: (piece.counted, piece.verdict.probability)).verdict
        if best.probability > (_STANDS_ALONE if overall.family == "offtopic" else max(0.7, overall.probability)):
            clause.verdict = best
    return clause
