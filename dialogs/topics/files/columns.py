"""Corrections such as “Loads/yr is my volume, not a carrier”. They are matched against the last file's own headings."""

import re
from collections.abc import Sequence

from optimizer.files.detection.roles import role_named
from optimizer.files.raw import SHEET_NAME

# In order, since “last year's price” is no price and a “minimum quantity” no quantity.
_ROLE_WORDS = {
    "baseline": r"baseline|last year(['’]?s (price|rate|cost)s?)?|we paid|paid so far"
    r"|pay (now|today)|(current|old|previous) (price|rate|cost)s?",
    "min_quantity": r"moq|minimum( order| quantity)?",
    "capacity": r"capacit(y|ies)|can only",
    "fixed_cost": r"(fixed|set-?up) (cost|fee)s?",
    "total": r"(line )?totals?",
    "lead_time": r"lead times?|delivery times?",
    "quantity": r"quantit(y|ies)|qty|volumes?|demand|usage|how (many|much) (i|we) (need|buy)",
    "unit_cost": r"(unit )?(price|cost|rate)s?",
    "supplier": r"(supplier|vendor|carrier|bidder|reseller|seller|contractor)s?|agenc(y|ies)",
    "site": r"(site|plant|destination|location)s?|ship[- ]to",
    "currency": r"currency",
    "ordered": r"(order )?dates?",
    "item": r"(item|product|material|part|lane|sku)s?",
}
_ANY_ROLE = "|".join(_ROLE_WORDS.values())
_DENIED = re.compile(rf"(\bnot|n['’]t|\bnor) (an? |the |my |our |one of the )?({_ANY_ROLE})\b", re.IGNORECASE)
_LEFT_OUT = re.compile(r"\b(ignore|skip|leave out|(do not|don['’]t) use) (the )?(column )?\0", re.IGNORECASE)
_LINKED = re.compile(
    r"\0( column)? ?(is|are|isn['’]t|=|holds|means|shows|gives)(?!\w)"
    r"|\b(use|take|read|treat) (the )?(column )?\0( column)?( (on|in|of) (\w+ ){1,3}(sheet|tab))? (as|for)\b"
    r"|\b(it|that)(['’]s| is) the \0 column"
    r"|\b(is|are|['’]s) in (the )?(column \0|\0 column)",
    re.IGNORECASE,
)
# “The cost” names a role, and “the cost driver” does not.
_WHOLE_ROLE = re.compile(rf"\b({_ANY_ROLE})(['’]s \w+)? *([.,;!]|$|(for|on|of|per|in|from|and)\b)", re.IGNORECASE)
# A sentence with one of these asks or changes something else.
_OTHER_MATTER = re.compile(r"[\d?%]|\b(if|where|too|must|should|up|down|than|above|below|under|over)\b", re.IGNORECASE)


_SHEET_NAMES = re.compile(
    r"\b(each |every |the )?(work)?(tab|sheet)(s|['’]s|s['’])?( names?| titles?)?(?= (is|are) (an? |the |one )?"
    rf"(different )?({_ROLE_WORDS['supplier']})\b)|\bone (tab|sheet) (per|for each) \w+",
    re.IGNORECASE,
)


def roles_stated(text: str, headings: Sequence[str], is_asked: bool = False) -> list[str]:
    """Values of the `column` option. A heading that is only said not to be something is left out of the reading.

    `is_asked` says that a question about the file is open, so that even an everyday word is likely to be a heading.
    """
    if bidders := _bidders_listed(text, headings):
        return bidders
    by_sheet = [f"supplier={SHEET_NAME}"] * bool(_SHEET_NAMES.search(text))
    rest, named = _heading_first(_SHEET_NAMES.sub(". ", text), headings, is_asked), []
    rest = re.sub(r"\.  (is|are) [^.,;]*", "", rest) if by_sheet else rest
    for heading in sorted(headings, key=len, reverse=True):
        pattern = re.compile(rf"[“\"']?(?<!\w){re.escape(heading)}(?!\w)[”\"']?", re.IGNORECASE)
        spots = (f"{rest[: match.start()]}\0{rest[match.end() :]}" for match in pattern.finditer(rest))
        if marked := next((spot for spot in spots if _is_subject(spot, heading, is_asked)), None):
            named.append(heading)
            rest = marked.replace("\0", chr(0xE000 + len(named)))
    rest = re.sub(r" (on|in|of) (\w+ ){1,3}(sheet|tab)\b", "", rest)
    if _OTHER_MATTER.search(rest) or (not is_asked and not named and "name" not in text.lower()):
        return []
    stated = by_sheet
    for k, heading in enumerate(named, 1):
        before, after = rest.split(chr(0xE000 + k))
        own = re.split("[\ue000-\uf8ff]", after)[0] + (f". {before}" if len(named) == 1 else "")
        role = _role_in(_DENIED.sub("", own))
        if role is not None and "column" not in text.lower() and not _WHOLE_ROLE.search(own.strip()):
            return []
        if role is None and not _DENIED.search(own) and not _LEFT_OUT.search(f"{before}\0"):
            return []
        stated.append(f"{role or 'unused'}={heading}")
    return stated


def _bidders_listed(text: str, headings: Sequence[str]) -> list[str]:
    """For “Acme, Borg and Cog are the suppliers”, where each heads a column of prices."""
    firms = _ROLE_WORDS["supplier"]
    listed = re.fullmatch(
        rf"(?:the )?(?:columns )?(?P<first>.+?)(?: columns)? are (?:the |all |my |our )*(?:{firms})\W*"
        rf"|(?:the |my |our )?(?:{firms})(?: are:?|:) (?P<last>.+?)\W*",
        text.strip(),
        re.IGNORECASE,
    )
    names = re.split(r",? and |, ?", listed["first"] or listed["last"]) if listed else []
    # “Acme” also stands for the first of “Acme rate” and “Acme total”.
    own = [next((h for h in headings if f"{h} ".casefold().startswith(f"{n} ".casefold())), "") for n in names]
    return [f"bidder={heading}" for heading in own] if len(own) > 1 and all(own) else []


def _heading_first(text: str, headings: Sequence[str], is_asked: bool) -> str:
    """“The quantity is in Annual kg” becomes “Annual kg column is the quantity”."""
    known = "|".join(map(re.escape, sorted(headings, key=len, reverse=True))) or "$^"
    link = r"( is| are|['’]s| comes? from| should be| ?[=:])" + (
        r"( in| under| from)?" if is_asked else r"( in| under)"
    )
    turned = re.compile(
        rf"(?<![\w/])(?P<role>{_ANY_ROLE})( we need| paid)?{link}"
        rf" ?(the )?(column )?[“\"']?(?P<heading>{known})[”\"']?(?!\w)( column)?",
        re.IGNORECASE,
    )

    def turn_round(said: re.Match[str]) -> str:
        # In “Cost is the price” both words may be headings, and then the first is meant as one.
        is_straight = re.fullmatch(rf"({known}) (is|are) the ({_ANY_ROLE})", said[0], re.IGNORECASE)
        return said[0] if is_straight else f". {said['heading']} column is the {said['role']}"

    return turned.sub(turn_round, text)


def _is_subject(marked: str, heading: str, is_asked: bool) -> bool:
    """“Price is what matters” is about no column, so an everyday heading counts only where it is called one."""
    link = _LINKED.search(marked) or _LEFT_OUT.search(marked)
    is_everyday = not is_asked and heading.isalpha() and role_named(heading) not in (None, "quantity")
    return link is not None and (not is_everyday or bool(re.search(r"column| as$", link[0], re.IGNORECASE)))


def _role_in(text: str) -> str | None:
    """The role that is named first, as in “the quantity for each lane”."""
    places = {role: m.start() for role, said in _ROLE_WORDS.items() if (m := re.search(rf"\b({said})\b", text, re.I))}
    narrow = next((role for role in ("baseline", "capacity") if role in places), None)
    return narrow or min(places, key=places.__getitem__, default=None)
