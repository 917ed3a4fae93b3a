"""Cuts a message into clauses of one act each.

It is first cut at every comma and conjunction. A piece that could be an act by itself is a head, and the other
pieces (reasons, asides, lists of names) join a head beside them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from nlu.slots.amounts import word_before
from nlu.text.corrections import AMENDS, CANCELS, REPLACES
from nlu.text.tokens import NAME_KINDS, Token, Tokens, concepts, kind_at, of_kind, word_at, words
from nlu.verdicts import Verdict

Judge = Callable[[Sequence[Tokens]], list[Verdict]]

_HARD, _SENTENCE = 5, 4
_STRENGTHS = {
    **dict.fromkeys((AMENDS, REPLACES, CANCELS), _HARD),
    **dict.fromkeys((".", "!", "?", "\n", ";"), _SENTENCE),
    **dict.fromkeys(("but", "then", "also", "while", "whereas", "meanwhile"), 3),
    **dict.fromkeys(("and", "&", "plus", "+", "so", "..", "—", "-", "/", "|"), 2),
    **dict.fromkeys((",", ":"), 1),
}
_TOPICS = {"price", "fee", "capacity", "lead", "confidence", "reliable"}
_TERMS = (
    "cost",
    "capacity",
    "fixed_cost",
    "lead_time",
    "amount",
    "add_supplier",
    "limit",
    "demand",
    "offtopic",
    "no_change",
    "no",
    "yes",
)
_STANDS_ALONE = 0.6


@dataclass
class Piece:
    tokens: list[Token]
    # The words and marks between this piece and the one before.
    joint: list[Token]
    verdict: Verdict = Verdict((("offtopic", 1.0),))

    @property
    def strength(self) -> int:
        return max((_STRENGTHS[token.word] for token in self.joint), default=0)

    def names(self, *kinds: str) -> set[str]:
        return {str(token.candidates or token.word) for token in of_kind(self.tokens, *kinds)}

    @property
    def counted(self) -> bool:
        return bool(of_kind(self.tokens, "quantity"))


def clauses(tokens: Tokens, judge: Judge) -> list[Piece]:
    pieces = _pieces(tokens)
    if len(pieces) < 2:
        return _judged([_merged(pieces)], judge) if pieces else []
    whole = _merged(pieces)
    _judged([*pieces, whole], judge)
    groups = _grouped(pieces)
    if len(groups) == 1:
        return [_with_best_verdict(whole, pieces)]
    merged = [group[0] if len(group) == 1 else _merged(group) for group in groups]
    _judged([piece for piece, group in zip(merged, groups, strict=True) if len(group) > 1], judge)
    merged = [_with_best_verdict(piece, group) for piece, group in zip(merged, groups, strict=True)]
    return _with_offers_whole(merged, whole.verdict)


def _judged(pieces: list[Piece], judge: Judge) -> list[Piece]:
    for piece, verdict in zip(pieces, judge([piece.tokens for piece in pieces]) if pieces else (), strict=True):
        piece.verdict = verdict
    return pieces


def _merged(pieces: Sequence[Piece]) -> Piece:
    tokens = [*pieces[0].tokens, *(token for piece in pieces[1:] for token in (*piece.joint, *piece.tokens))]
    return Piece(tokens, pieces[0].joint)


def _pieces(tokens: Tokens) -> list[Piece]:
    pieces = [Piece([], [])]
    for index, token in enumerate(tokens):
        current = pieces[-1]
        if _is_joint(tokens, index):
            if token.word == "?" and current.tokens:
                current.tokens.append(token)
            if current.tokens:
                pieces.append(Piece([], [token]))
            else:
                current.joint.append(token)
        elif current.tokens and _runs_on(tokens, index, current.tokens):
            pieces.append(Piece([token], []))
        else:
            current.tokens.append(token)
    return [piece for piece in pieces if piece.tokens or CANCELS in words(piece.joint)]


def _is_joint(tokens: Tokens, index: int) -> bool:
    token = tokens[index]
    if token.word not in _STRENGTHS or token.kind not in ("word", "mark"):
        return False
    before, after = kind_at(tokens, index - 1), kind_at(tokens, index + 1)
    if (
        token.word in ("-", "/", ".")
        and before
        and after
        and tokens[index - 1].end == token.start == tokens[index + 1].start - 1
    ):
        return token.word == "." and len(tokens[index - 1].word) > 2
    if before == after == "quantity":
        return token.word not in ("-", "..") and word_before(tokens, index - 1) != "between"
    if token.word == "but":  # "nobody but VoltCell"
        return not {
            "nobody",
            "anyone",
            "anybody",
            "one",
            "nothing",
            "nowhere",
            "anywhere",
            "everyone",
            "any",
            "no",
        } & set(words(tokens[max(0, index - 2) : index]))
    if token.word == "also":
        return before in ("mark", "") or word_at(tokens, index - 1) == "and"
    if token.word == "so":
        return word_at(tokens, index + 1) not in ("far", "much", "many") and word_at(tokens, index - 1) not in (
            "or",
            "is",
            "not",
            "be",
        )
    if token.word == "and":
        pair = {word_at(tokens, index - 1), word_at(tokens, index + 1)}
        listed = (
            before == after and before in NAME_KINDS and not any(t.quantity for t in tokens[max(0, index - 4) : index])
        )
        listed = listed and (word_at(tokens, index - 2) in ("both", "between") or index < 2)
        return (
            pair not in ({"up", "down"}, {"a", "b"}, {"rise", "fall"})
            and not listed
            and "between" not in words(tokens[max(0, index - 4) : index])
        )
    return True


def _runs_on(tokens: Tokens, index: int, so_far: Tokens) -> bool:
    """Finds the missing comma in "price 200 capacity 900"."""
    if not tokens[index - 1].quantity or not (
        tokens[index].concepts & _TOPICS or tokens[index].kind in ("supplier", "customer")
    ):
        return False
    if tokens[index].concepts and not concepts(so_far[-6:]) & _TOPICS:
        return False
    ahead = tokens[index + 1 : index + 5]
    figure = next((i for i, token in enumerate(ahead) if token.quantity), None)
    return figure is not None and not any(
        token.word in _STRENGTHS or token.word in ("from", "(", "was", "not") for token in ahead[:figure]
    )


def _is_head(piece: Piece) -> bool:
    verdict, row = piece.verdict, piece.verdict.row
    if verdict.family == "no_change":
        return verdict.probability > 0.5 and bool(piece.counted or piece.names(*NAME_KINDS))
    if row.numeric and piece.counted:
        return True
    if (
        piece.counted
        and verdict.share("offtopic") < 0.5
        and (piece.names(*NAME_KINDS) or concepts(piece.tokens) & _TOPICS)
    ):
        return True
    if verdict.probability < _STANDS_ALONE or verdict.family in ("offtopic", "unsure", "amount"):
        return False
    if verdict.family == "add_supplier":
        return True
    if row.numeric:
        return (bool(piece.names(*NAME_KINDS)) and len(piece.tokens) > 2) or verdict.intent == "limit__suppliers"
    if row.needs_supplier:
        return any(token.kind == "word" for token in piece.tokens) and (
            bool(piece.names("supplier", "stranger"))
            or (verdict.probability > 0.8 and bool({"them", "they", "it"} & set(words(piece.tokens))))
        )
    return verdict.family != "complaint" or not piece.names("supplier")


def _are_separate(first: Piece, second: Piece) -> bool:
    one, other = first.verdict, second.verdict
    kinds = (*NAME_KINDS, "stranger")
    new_names = any(second.names(kind) - first.names(kind) and first.names(kind) for kind in kinds)
    if "no_change" in (one.family, other.family):
        return (
            new_names or (one.family != other.family and (second.counted or not first.counted or other.probability > 0.8))
        )
    if first.counted and second.counted:
        if other.family == "amount" or one.family == "amount":
            return (
                (bool(second.names(*NAME_KINDS) - first.names(*NAME_KINDS))
                and bool(first.names(*NAME_KINDS) or one.family != "amount"))
                or (
                    one.family == "amount"
                    and bool(first.names(*NAME_KINDS))
                    and bool(concepts(second.tokens) & _TOPICS)
                    and other.family != "amount"
                )
            )
        return one.intent != other.intent or bool(second.names(*NAME_KINDS) - first.names(*NAME_KINDS))
    if one.intent == other.intent:
        return new_names or (one.family == "priority" and second.strength >= _SENTENCE and False)
    if one.family == other.family == "prefer":
        return False
    for reason, act in ((first, second), (second, first)):
        if _is_reason_for(reason, act, reason is first):
            return False
    return True


def _is_reason_for(reason: Piece, act: Piece, comes_first: bool) -> bool:
    """ "VoltCell had a fire, so capacity is halved" is one act, whatever its first half looks like alone."""
    family, sure = reason.verdict.family, reason.verdict.probability
    if reason.counted:
        return False
    if family in ("yes", "no"):
        return (
            act.verdict.family in ("yes", "no", "prefer", "accept", "add_supplier", "complaint")
            or not comes_first
            or sure < 0.9
        )
    if family == "complaint":
        return (
            act.verdict.family != "complaint"
            and act.verdict.row.changes
            and act.verdict.family not in ("undo", "accept")
            and (sure < 0.9 or act.verdict.family in ("prefer", "priority"))
        )
    own_subject = any(
        reason.names(kind) and act.names(kind) and reason.names(kind) != act.names(kind) for kind in NAME_KINDS
    )
    if own_subject:
        return False
    if reason.verdict.row.numeric:
        if family == "add_supplier" or reason.verdict.intent == "limit__suppliers":
            return act.verdict.family in ("amount", "require") or (family == "add_supplier" and sure < 0.8)
        shares = not act.names(*NAME_KINDS) or not reason.names(*NAME_KINDS) - act.names(*NAME_KINDS)
        return shares and (comes_first or sure < 0.9) and (act.verdict.row.changes or act.counted)
    if reason.verdict.row.needs_supplier and (
        act.verdict.row.needs_supplier or act.verdict.family in ("amount", "cost")
    ):
        asks = family.startswith("why") != act.verdict.family.startswith("why")
        return sure < 0.9 if act.counted or asks else True
    return False


def _grouped(pieces: list[Piece]) -> list[list[Piece]]:
    cuts, head = [0], None
    last = 0
    for index, piece in enumerate(pieces):
        if piece.strength == _HARD and index:
            cuts.append(index)
            head = None
        if not _is_head(piece):
            continue
        if head and not _are_separate(head, piece):
            lead = (
                piece
                if (piece.counted and not head.counted) or head.verdict.family in ("yes", "no", "complaint")
                else head
            )
            head = Piece(
                [*head.tokens[-60:], *piece.tokens],
                [],
                lead.verdict if lead.verdict.family != "amount" else head.verdict,
            )
        else:
            if head:
                cuts.append(_best_cut(pieces, last, index))
            # Names in the pieces that lead up to a head are its own: "Berlin, 200 more".
            head = Piece([token for one in pieces[cuts[-1] : index + 1] for token in one.tokens], [], piece.verdict)
        last = index
    return [pieces[start:end] for start, end in zip(cuts, [*cuts[1:], len(pieces)], strict=True)]


def _best_cut(pieces: list[Piece], left: int, right: int) -> int:
    """The strongest break between two heads, keeping lists of names whole and giving a bare head its subject."""

    def merit(index: int) -> tuple[float, int]:
        before, piece = pieces[index - 1], pieces[index]
        listed = before.tokens[-1].kind == piece.tokens[0].kind and piece.tokens[0].kind in NAME_KINDS
        bare = all(token.kind in NAME_KINDS for token in piece.tokens) or all(
            t.kind in NAME_KINDS for t in before.tokens
        )
        introduces = (
            index < right and piece.names(*NAME_KINDS, "stranger") and not pieces[right].names("supplier", "customer")
        )
        strength = piece.strength if piece.strength >= _SENTENCE or words(piece.joint) != [":"] else 0
        return strength - 2.5 * (listed and bare) + 1.5 * bool(introduces), index

    return max(range(left + 1, right + 1), key=merit)


def _with_best_verdict(whole: Piece, pieces: list[Piece]) -> Piece:
    """Chatter around a clear request can drown it, so a sure head outvotes an unsure whole."""
    heads = [
        piece
        for piece in pieces
        if piece.tokens and _is_head(piece) and piece.verdict.family not in ("amount", "no_change", "yes", "no")
    ]
    if heads and whole.verdict.family != "add_supplier" and whole.verdict.probability < 0.8:
        best = max(heads, key=lambda piece: (piece.counted, piece.verdict.probability)).verdict
        if best.probability > max(0.75, whole.verdict.probability):
            whole.verdict = best
    return whole


def _with_offers_whole(found: list[Piece], overall: Verdict) -> list[Piece]:
    """The terms of a new supplier's offer belong to it, though each could be a change by itself."""
    if overall.family == "add_supplier" and all(piece.verdict.family != "add_supplier" for piece in found):
        opening = next(
            (piece for piece in found if not piece.names("supplier") and piece.verdict.family in _TERMS), None
        )
        if opening and overall.probability > 0.5:
            opening.verdict = overall
    kept: list[Piece] = []
    for piece in found:
        offers = [one for one in (*kept[-1:], piece) if one.verdict.family == "add_supplier"]
        if kept and offers and piece.strength < _HARD and _same_offer(kept[-1], piece):
            kept[-1] = _merged([kept[-1], piece])
            kept[-1].verdict = offers[0].verdict
        else:
            kept.append(piece)
    return kept


def _same_offer(first: Piece, second: Piece) -> bool:
    for piece, other in ((first, second), (second, first)):
        if piece.verdict.family != "add_supplier":
            rival = piece.names("supplier") - other.names("supplier") or piece.names("customer")
            whole_plan = (
                piece.verdict.family == "limit"
                and piece.verdict.probability > 0.9
                and piece.verdict.intent != "limit__lead_time"
            )
            if piece.verdict.family not in _TERMS or rival or whole_plan:
                return False
    both_offers = first.verdict.family == second.verdict.family
    kinds = ("item", "stranger") if both_offers else ("item",)
    return not any(
        first.names(kind) and second.names(kind) and not first.names(kind) & second.names(kind) for kind in kinds
    )
