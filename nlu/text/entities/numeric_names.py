"""Tells a name that looks like a figure, such as 3M or 7, from the figure, by where it stands."""

from nlu.text.numbers.units import CURRENCIES, DAYS, SCALES
from nlu.text.tokens import Tokens, as_typed, kind_at, word_at, word_set

_BEFORE_A_NAME = word_set("and or & not from with for no")
_VERBS_OF_A_SUPPLIER = word_set("can could offers offered quoted quotes sells supplies makes")
_COUNTED = frozenset({"%", "percent", "more", "fewer", "less", "units", "each", *CURRENCIES, *DAYS, *SCALES})


def is_used_as_a_name(tokens: Tokens, at: int, end: int, kind: str, name: str) -> bool:
    """One of the problem's names comes first, unless it has a unit or stands where an amount does."""
    before, after = word_at(tokens, at - 1), word_at(tokens, end)
    if before in (kind, "vendor", "#") or after == "'s" or after in _VERBS_OF_A_SUPPLIER:
        return True
    around = tokens[at - 1].concepts if at else frozenset()
    if before in CURRENCIES or around & {"at_most", "at_least", "beyond"}:
        return False
    typed = as_typed(tokens[at:end])
    if not typed.isdigit() and name.casefold().startswith(f"{typed.casefold()} "):  # The 3c of 3C Medical, or 3 cents.
        return not around & {"up", "down"} and before not in ("by", "add") and after not in ("a", "per", "each", "off")
    if not name.isdigit() and typed == name:
        return before not in ("to", "of", "at", "by", "is") or len(tokens) > end + 1
    counts = after in _COUNTED or (end < len(tokens) and "vendor" in tokens[end].concepts and after.endswith("s"))
    in_range = after in ("to", "-", "in", "out", "/") and kind_at(tokens, end + 1) == "digits"
    opens = at == 0 or before in (",", ".", ";", "\n", "if") or before in _BEFORE_A_NAME
    is_object = bool(around & {"remove", "keep", "why", "only"})
    is_alone = all(token.kind != "word" for token in tokens[end:]) and at == 0
    return (opens or is_object) and not counts and not in_range and not is_alone and not _ends_a_range(tokens, at)


def _ends_a_range(tokens: Tokens, at: int) -> bool:
    return word_at(tokens, at - 3) == "between"


def coded_name_end(tokens: Tokens, at: int) -> int:
    """The end of a newcomer's name that opens with digits, as in "3T can supply" and "from 2K Drives". Or else 0."""
    if tokens[at].kind != "digits" or kind_at(tokens, at + 1) != "word" or tokens[at].end != tokens[at + 1].start:
        return 0
    if not tokens[at + 1].text.isupper() or tokens[at + 1].word in CURRENCIES:
        return 0
    before, after = word_at(tokens, at - 1), word_at(tokens, at + 2)
    if (
        before in ("from", "add", "called", "")
        and kind_at(tokens, at + 2) == "word"
        and tokens[at + 2].text.istitle()
        and not tokens[at + 2].concepts
    ):
        return at + 3
    introduced = before in ("supplier", "vendor", "called", "named") or (before, after) == ("add", "as")
    return at + 2 if introduced or after in _VERBS_OF_A_SUPPLIER else 0
