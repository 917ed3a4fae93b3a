"""The reply to a message that was not understood: what was recognised, and sentences that would work."""

from dialogs.topics.files.asking import HOW_TO_CORRECT
from dialogs.turn import Turn
from dialogs.wording.figures import listing
from nlu.followups.phrases import is_thanks
from nlu.reading import Names
from nlu.text.analysis import analyse
from nlu.text.tokens import Token, Tokens, of_kind, words

_MOST_NAMED, _MOST_EXAMPLES = 4, 2
# By what the message has to hold, the most telling first.
EXAMPLES = (
    ("{supplier}'s prices are up {percent}", "supplier percent"),
    ("{supplier} gets at most {percent} of the spend", "supplier percent"),
    ("{supplier}'s price for {item} is {money}", "supplier item money"),
    ("{supplier} has a fixed fee of {money}", "supplier money"),
    ("{supplier} can supply at most {number} units", "supplier number"),
    ("the price of {item} is up {percent}", "item percent"),
    ("we need {number} of {item}", "item number"),
    ("give all of {item} to {supplier}", "supplier item"),
    ("what does {supplier} get?", "supplier"),
    ("what if we dropped {supplier}?", "supplier"),
    ("who bid what on {item}?", "item"),
    ("at least two suppliers for {item}", "item"),
    ("what does {customer} get?", "customer"),
    ("nobody above {percent} of spend", "percent"),
    ("all prices are up {percent}", "percent"),
    ("who gets what?", ""),
    ("what if we dropped {anyone}?", ""),
)


def say_what_would_work(turn: Turn, text: str, names: Names) -> None:
    """The open question, if one waits for an answer, is put again after this."""
    if is_thanks(text):
        turn.say("Glad to help. Nothing has changed.")
        return
    tokens = analyse(text, names)
    known = [f"“{name}”" for name in dict.fromkeys(token.text for token in tokens if token.candidates)]
    turn.outcome = "not_understood"
    if turn.answering is not None and turn.answering.asked.get("kind") == "read_as":
        is_about_columns = turn.answering.asked.get("option") in ("column", "layout")
        turn.say("I didn't catch that, so nothing has changed.", HOW_TO_CORRECT * is_about_columns)
        return
    failure = "I can't answer that" if text.rstrip().endswith("?") else "not what you want done"
    turn.say(
        f"I recognised {listing(known, _MOST_NAMED)}, but {failure}, so nothing has changed."
        if known
        else "I didn't catch that, so nothing has changed.",
        f"You could say {' or '.join(f'“{one}”' for one in examples_for(tokens, names))}.",
        "" if names.is_draft else "Say “help” for more.",
    )


def examples_for(tokens: Tokens, names: Names) -> list[str]:
    """In the message's own names and figures."""
    if names.is_draft:
        prices = ", ".join(f"{item} {price}" for item, price in zip(names.items, ("4.20", "9"), strict=False))
        return [f"{(*names.suppliers, 'Acme')[0]}: {prices}" if prices else "I need 600 jackets and 400 boots"]
    found: dict[str, str] = {token.quantity.unit: token.text for token in tokens if token.quantity}
    found |= {token.kind: name for token in of_kind(tokens, "supplier", "item", "customer") if (name := _name(token))}
    asks = "?" in words(tokens)
    fitting = [text for text, needs in EXAMPLES if set(needs.split()) <= found.keys() and (not asks or "?" in text)]
    return [text.format(anyone=names.suppliers[0], **found) for text in fitting[:_MOST_EXAMPLES]]


def _name(token: Token) -> str:
    return next(iter(token.names(token.kind)), "")
