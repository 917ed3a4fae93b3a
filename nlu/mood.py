"""Tells supposing from stating, and a denied change from a real one."""

import re

from nlu.slots.clause import Clause
from nlu.text.tokens import Tokens, outline, word_set, words

_START = r"(?:^|[.,;:!?\n—-] )(?:(?:ok|okay|so|and|but|now|just|hmm|well|then|please) )*"
_SUPPOSING = re.compile(
    "|".join(
        [
            r"\bwhat (?:- )?ifs?\b|\b(?:suppose|supposing|imagine|imagining|hypothetical\w*|pretend|simulat\w+|theoretically)\b",
            r"\b(?:what|how|where|who) (?:\S+ ){0,3}?(?:would|'d|happens?|changes)\b(?! you (?:like|mind))",
            r"\b(?:what|how) about\b",
            r"\b(?:impact|effect|consequences?|implications?|damage|hit) (?:on (?:\S+ ){1,3}?)?(?:of|if|be)\b",
            r"\bis it (?:possible|feasible) (?:that|for)\b|\bwould it be (?:possible|feasible|cheaper|better|worth)",
            r"\b(?:just to see|to see (?:what|how|if|whether)|out of (?:curiosity|interest)|just curious|i wonder|wondering)\b",
            r"\bfor (?:the sake of argument|argument 's sake)|\bthought experiment|\bstress (?:- )?test|\bin theory\b",
            r"\b(?:a|the|one) (?:scenario|case|world) (?:where|in which|with|without)\b|\bwithout committing\b|\bdry run\b",
            r"\bsee what happens\b|\bplay out\b|\bin the event\b",
            r"\b(?:could|can|would) we (?:still |even )?(?:live|cope|survive|manage|get by|do without|get away)\b",
            _START
            + r"(?:scenario :|were (?:SUPPLIER|CUSTOMER|ITEM|we)|(?:let 's |lets |let us )?say (?:that )?(?!QUANTITY)\w)",
            _START + r"(?:try|test) (?:it |one |a run )?(?:with|without)\b",
        ]
    )
)
_IF = re.compile(
    r"\b(?:if|assuming)\b(?! (?:you|possible|that 's|that is|it 's (?:ok|possible)|needed|necessary|need be|so|not|anything|i (?:remember|recall)))"
)
_WONDERING = re.compile(r"\?|\b(?:would|'d|were|what|how|show|see)\b")
_NEGATORS = word_set("not never")
_BOUNDING = word_set("than above over beyond exceed below under past only until unless more longer")
_CLAUSE_ENDS = word_set(", . ; : ! ? but so and because - — (")


def supposes(tokens: Tokens) -> bool:
    said = outline(tokens)
    return bool(
        _SUPPOSING.search(said)
        or (_IF.search(said) and (_WONDERING.search(said) or (said.startswith(("if ", "and if ")) and "," not in said)))
    )


def denies_change(clause: Clause) -> bool:
    """True for "prices are not going up 10%", false for "they cannot make more than 900"."""
    if clause.family not in ("cost", "demand", "fixed_cost", "capacity", "lead_time", "add_supplier"):
        return False
    taken = [index for index, token in enumerate(clause.tokens) if token.start in clause.used and token.quantity]
    return bool(taken) and all(_is_denied(words(clause.tokens[max(0, index - 8) : index])) for index in taken)


def _is_denied(before: list[str]) -> bool:
    for word in reversed(before):
        if word in _CLAUSE_ENDS or word in _BOUNDING:
            return False
        if word in _NEGATORS:
            return not {"for", "if"} & set(before[-1:])
    return False
