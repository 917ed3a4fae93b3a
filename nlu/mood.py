"""Tells supposing from stating, and a denied change from a real one."""

import re

from nlu.text.tokens import Tokens, outline, word_set, words

_START = r"(?:^|[.,;:!?\n—-] )(?:(?:ok|okay|so|and|but|now|just|hmm|well|then|please) )*"
_SUPPOSING = re.compile(
    "|".join(
        [
            r"\bwhat (?:- )?ifs?\b|\b(?:what|how) about\b|\bsee what happens\b|\bplay out\b|\bin the event\b",
            r"\b(?:suppose|supposing|imagine|imagining|hypothetical\w*|pretend|simulat\w+|theoretically)\b",
            r"\b(?:what|how|where|who) (?:\S+ ){0,3}?(?:would|'d|happens?)\b(?! you (?:like|mind))",
            r"\b(?:impact|effect|consequences?|implications?|damage) (?:on (?:\S+ ){1,3}?)?(?:of|if|be)\b",
            r"\bis it (?:possible|feasible) (?:that|for)\b|\bis it feasible\b",
            r"\bwould (?:it|the plan|we) (?:still )?(?:be (?:possible|feasible|cheaper|better|worth)|save|help|work)",
            r"\b(?:just to see|to see (?:what|how|if|whether)|out of (?:curiosity|interest)|curious|i wonder)\b",
            r"\b(?:sake of argument|argument 's sake|experiment|stress (?:- )?test|in theory|dry run)\b",
            r"\b(?:a|the|one) (?:scenario|case|world|version) (?:where|in which|with|without)\b",
            r"\b(?:assume|say) for (?:a|the) (?:moment|minute|second|sec)\b|\bwithout (?:committing|saving|keeping)\b",
            r"\b(?:could|can|would) we (?:still |even )?(?:live|cope|survive|manage|get by|do without|get away)\b",
            r"\b(?:what|how) (?:does|do) (?:\S+ ){1,3}?(?:look|change) (?:like )?(?:with|without|at|when)\b",
            _START + r"(?:scenario :|were (?:SUPPLIER|CUSTOMER|ITEM|we)|picture (?:a|this|SUPPLIER|CUSTOMER))",
            _START + r"(?:let 's |lets |let us )?say (?:that |, )?(?!QUANTITY|about|around)\w",
            _START + r"(?:try|test) (?:it |one |a run )?(?:with|without)\b",
        ]
    )
)
_IF = re.compile(
    r"\b(?:if|assuming)\b(?! (?:you|possible|that 's|that is|it 's (?:ok|possible)|needed|necessary|need be|so|not"
    r"|anything|i (?:remember|recall))\b)"
)
_WONDERING = re.compile(r"\?|\b(?:would|'d|were|what|how|show|see)\b|^(?:and )?if [^,]*$")
_BOUNDING = word_set("than above over beyond exceed below under past only until unless more longer if")
_SCOPE_ENDS = word_set(", . ; : ! ? but so and because - — ( has have is are will can offers wants now")


def supposes(tokens: Tokens) -> bool:
    said = outline(tokens)
    return bool(_SUPPOSING.search(said) or (_IF.search(said) and _WONDERING.search(said)))


def denies_figures(tokens: Tokens) -> bool:
    """True for "prices are not going up 10%", false for "they cannot make more than 900"."""
    figures = [index for index, token in enumerate(tokens) if token.quantity]
    return bool(figures) and all(_is_denied(words(tokens[max(0, index - 8) : index])) for index in figures)


def _is_denied(before: list[str]) -> bool:
    for word in reversed(before):
        if word in ("not", "never"):
            return before[-1] != "for"  # "They cannot ship for three weeks" is news.
        if word in _SCOPE_ENDS or word in _BOUNDING:
            return False
    return False
