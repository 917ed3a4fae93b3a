"""Applies second thoughts: "119, sorry 129", "not Drivewerk, I mean Amperia", "200, not 220"."""

import re
from dataclasses import replace

from nlu.text.tokens import Token, Tokens, delexicalise, kind_at, word_at, word_set, words

# Marks left in place of a second thought that is a clause of its own.
AMENDS, REPLACES, CANCELS = "<amends>", "<replaces>", "<cancels>"

_MARKERS = {
    tuple(phrase.split()): mark
    for mark, listed in {
        AMENDS: "sorry, actually, oops, whoops, er, erm, err, make that, make it, or rather, rather, wait, hang on, "
        "tell a lie, typo, my bad, my mistake, no, nope, nah, apologies, argh, "
        "oh, hmm, sry, hold on, should be, that should be, "
        "pardon, excuse me, jk, hm, ah, *, hang about, i lie, eh, wrong, rubbish",
        REPLACES: "no wait, wait no, i mean, i meant, meant, correction, no sorry, sorry no, no actually, actually no, "
        "wrong one, on second thought, on second thoughts",
        CANCELS: "scratch that, scrap that, strike that, forget that, forget it, never mind, nevermind, ignore that, "
        "cancel that, just kidding, belay that, no not them",
    }.items()
    for phrase in listed.split(", ")
}
# These open ordinary clauses too, so they count only before a bare replacement.
_FAINT = word_set("no nope nah oh hmm rather make should that hm ah * eh wrong rubbish")
_LEAD_IN = word_set(
    "it that 's is was its to say more like about call let us go with at by just of use the be for take thats put set"
)
_EXCUSES = word_set("too confused mixed muddled mistake misread misspoke mistyped wrong overkill old other tighter")
_PAUSES = word_set(", . .. - — ; : ! ( ) * ?")
_ENDS = word_set(", . .. ; ! ? and but ) — - /") | {"\n"}
_TURNS = word_set("but it its they")
_REACH = 40
_IT_IS = r"(?:it (?:'s|is|was)|its)"
_CLEFT = re.compile(
    rf"\b{_IT_IS} not ((?:[^ ,]+ ){{1,4}}?)(?:that|who|whose|which) ((?:[^ ,]+ ){{1,12}})[,;.-] "
    rf"{_IT_IS} ((?:[^ ,.;]+ ){{1,4}})(?=[,.;!]|$)"
)


def apply_corrections(tokens: Tokens) -> list[Token]:
    tokens = _without_cleft(tokens)
    kept: list[Token] = []
    at = 0
    while at < len(tokens):
        marks, end = _markers(tokens, at) if _has_something_to_correct(kept) else ([], at)
        if marks and word_at(tokens, end) == "to" and word_at(tokens, end - 1) == "on":
            marks = []  # "Hang on to VoltCell."
        if word_at(tokens, at) in ("sorry", "apologies") and words(tokens[at + 1 : at + 3]) == ["for", "the"]:
            marks = []
        if marks and (resumed := _substitute(kept, tokens, end)):
            at = resumed
        elif marks and _is_interjection(tokens, at, end, marks):
            mark = CANCELS if CANCELS in marks else REPLACES if REPLACES in marks else AMENDS
            kept.append(Token("mark", mark, "", tokens[at].start, tokens[at].start))
            at = end
        elif tokens[at].word == "(" and (place := _spelled_out(kept, tokens, at)) is not None:
            kept[place] = tokens[at + 1]
            at += 3
        elif tokens[at].word == "not" and (resumed := _contrast(kept, tokens, at)):
            at = resumed
        else:
            kept.append(tokens[at])
            at += 1
    return kept


def _has_something_to_correct(kept: Tokens) -> bool:
    """The "scrap that" of "no, scrap that" is about the last turn, not about this message."""
    return any(token.kind != "mark" and (token.word,) not in _MARKERS for token in kept[-8:])


def _spelled_out(kept: Tokens, tokens: Tokens, at: int) -> int | None:
    """Where the "six fifty" of "six fifty a kilo (6.50)" stands. The digits say it better."""
    if kind_at(tokens, at + 1) != "quantity" or word_at(tokens, at + 2) != ")":
        return None
    last = next((index for index in range(len(kept) - 1, max(-1, len(kept) - 4), -1) if kept[index].quantity), None)
    return (
        last if last is not None and not re.search(r"\d", kept[last].text) and _unit(kept[last]) == "number" else None
    )


def _markers(tokens: Tokens, at: int) -> tuple[list[str], int]:
    marks: list[str] = []
    end = at
    while len(marks) < 4:
        phrases = (tuple(word_at(tokens, end + step) for step in range(size)) for size in (3, 2, 1))
        phrase = next((phrase for phrase in phrases if phrase in _MARKERS), None)
        if not phrase:
            break
        marks.append(_MARKERS[phrase])
        end += len(phrase)
        while word_at(tokens, end) in _PAUSES:
            end += 1
    return marks, end


def _is_interjection(tokens: Tokens, at: int, end: int, marks: list[str]) -> bool:
    after_pause = kind_at(tokens, at - 1) in ("mark", "quantity")
    if marks == [AMENDS]:
        return after_pause and tokens[at].word not in _FAINT and end < len(tokens)
    return after_pause or (len(marks) > 1 and marks != [AMENDS] * 2) or tokens[at].word in ("no", "scratch")


def _family(token: Token) -> str:
    if token.where and token.kind == "word":
        return "supplier"  # The "Polish" of "VoltCell is Czech, not Polish".
    return "supplier" if token.kind == "unknown" else "" if token.kind in ("word", "mark") else token.kind


def _substitute(kept: list[Token], tokens: Tokens, at: int) -> int:
    """Puts a bare name or quantity after a marker in place of the last one of its kind. Gives where to resume."""
    if word_at(tokens, at - 1) == "wrong" and word_at(tokens, at + 1) in _PAUSES and kind_at(tokens, at) == "word":
        at += 2  # "Wrong depot, that's Galway."
    at = _past_excuse(tokens, at)
    while word_at(tokens, at) in _LEAD_IN:
        at += 1
    if at >= len(tokens) or not _family(tokens[at]):
        return 0
    new, end = tokens[at], at + 1
    while end < len(tokens) and tokens[end].word not in _ENDS and end - at < 5:
        end += 1
    rest = tokens[at + 1 : end]
    runs_on = (kind_at(kept, len(kept) - 1) == "mark" and _family(kept[-2]) == _family(new)) or _family(
        kept[-1]
    ) == _family(new)
    if runs_on and kept[-1].word == "," and word_at(tokens, at - 1) == "no" and not new.quantity:
        return 0  # "no Amperia, no VoltCell"
    if word_at(tokens, at - 1) in ("no", "oh", "rather") and not new.quantity:
        return 0
    if word_at(tokens, at + 1) == "not" and _family(tokens[min(at + 2, len(tokens) - 1)]) == _family(new):
        rest, end = [], at + 3
    repeats = {token.word for token in kept[-_REACH:]}
    telling = [t for t in rest if t.word not in repeats and (_family(t) or t.concepts - {"each"})]
    if (telling or end - at >= 5 or any(_family(t) == _family(new) for t in rest)) and not (
        runs_on and not _said_enough(kept)
    ):
        return 0
    _drop_denial(kept, new)
    earlier = [i for i in range(max(0, len(kept) - _REACH), len(kept)) if _family(kept[i]) == _family(new)]
    if not earlier:
        return 0
    alike = [i for i in earlier if _unit(kept[i]) == _unit(new)]
    index = (alike if alike and _unit(new) != "number" else earlier)[-1]
    kept[index] = _inherit_unit(new, kept[index])
    while kept[-1].word in _PAUSES:
        kept.pop()
    return at + 1 if telling or end - at >= 5 else end


def _past_excuse(tokens: Tokens, at: int) -> int:
    """Skips the "too strict," of "99%, hm, too strict, 94%"."""
    end = at
    while end < at + 6 and kind_at(tokens, end) == "word":
        end += 1
    is_excuse = word_at(tokens, end) in _PAUSES and any(token.word in _EXCUSES for token in tokens[at:end])
    return end + 1 if is_excuse else at


def _said_enough(kept: Tokens) -> bool:
    """False for "VoltCell, sorry, Amperia raised prices", where the sentence goes on after the slip."""
    return sum(token.kind != "mark" for token in kept[-6:]) > 1


def _unit(token: Token) -> str:
    return token.quantity.unit if token.quantity else ""


def _inherit_unit(new: Token, old: Token) -> Token:
    """In "10%, no wait, 14" the 14 is a percentage too."""
    if not new.quantity or not old.quantity:
        return new
    quantity = replace(new.quantity, sign=new.quantity.sign or old.quantity.sign)
    if quantity.unit == "number" and quantity.scale == 1:
        scaled = quantity.value * old.quantity.scale
        has_unit = old.quantity.unit == "days" or (old.quantity.unit == "percent" and quantity.value >= 1)
        if has_unit or 0.1 <= scaled / (old.quantity.value or 1) <= 10:
            quantity = replace(quantity, value=scaled, unit=old.quantity.unit)
    return replace(new, quantity=quantity)


def _drop_denial(kept: list[Token], new: Token) -> None:
    """Removes the "not Drivewerk" before "I mean Amperia", when Drivewerk was named before it."""
    last = len(kept) - 1
    while last >= 0 and kept[last].word in _PAUSES:
        last -= 1
    denies = last > 1 and kept[last - 1].word == "not" and _family(kept[last]) == _family(new)
    if denies and any(_same(token, kept[last]) for token in kept[-_REACH : last - 1]):
        del kept[last - 1 :]


def _same(one: Token, other: Token) -> bool:
    return (one.candidates, one.quantity) == (other.candidates, other.quantity) and one.kind == other.kind


def _contrast(kept: list[Token], tokens: Tokens, at: int) -> int:
    """Leaves out the denied half of "200, not 220" and of "not 220 but 200"."""
    denied = at + 1 + (word_at(tokens, at + 1) in ("by", "to", "for", "at", "per") or _moves(kept, tokens, at))
    if denied >= len(tokens) or not _family(tokens[denied]):
        return 0
    family = _family(tokens[denied])
    other = denied + 1
    links = _TURNS | {",", "-", "'s", "is", "'re", "are", *words(tokens[at + 1 : denied])}
    while word_at(tokens, other) in links and other < denied + 6:
        other += 1
    recent = [token for token in kept[-6:] if _family(token) == family]
    if other > denied + 1 and other < len(tokens) and _family(tokens[other]) == family:
        if any(_same(token, tokens[denied]) for token in kept[-_REACH:]):
            return _substitute(kept, tokens, other)
        if not recent and (family == "quantity" or _TURNS & set(words(tokens[denied:other]))):
            kept.extend(tokens[at + 1 : denied])
            return other
    asks_why = any(re.fullmatch("why|y|come", token.word) for token in kept[-8:])
    if recent and tokens[at].text and not asks_why and word_at(kept, len(kept) - 1) not in ("and", "but", "is", "'s"):
        while kept[-1].word in _PAUSES:
            kept.pop()
        return denied + 1
    return 0


def _moves(kept: Tokens, tokens: Tokens, at: int) -> bool:
    """True of "is in Bulgaria now, not in Turkey"."""
    return word_at(tokens, at + 1) == "in" and any(token.where and token.kind == "word" for token in kept[-4:])


def _without_cleft(tokens: Tokens) -> Tokens:
    """Turns "it's not A that raised prices 6%, it's B" into "B raised prices 6%"."""
    said = delexicalise(tokens) + " "
    cleft = _CLEFT.search(said)
    if not cleft or said.count(" ") != len(tokens):
        return tokens
    whole, denied, body, meant = (slice(*(said.count(" ", 0, end) for end in cleft.span(group))) for group in range(4))
    if not any(token.quantity for token in tokens[body]):
        return tokens
    replaced = {_family(token) for token in tokens[meant]}
    still_meant = [token for token in tokens[denied] if _family(token) not in {"", *replaced}]
    return [*tokens[: whole.start], *still_meant, *tokens[meant], *tokens[body], *tokens[whole.stop :]]
