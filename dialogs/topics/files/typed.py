"""What is typed about files: a pasted table, and the need that goes with it."""

import re
from dataclasses import replace

from dialogs.reply import Attachment
from dialogs.store import Message
from nlu.reading import Names
from nlu.slots.awards.lists.needs import is_needing, read_needs
from nlu.slots.awards.lists.words import with_codes_whole
from nlu.text.analysis import analyse
from nlu.text.numbers.quantities import with_quantities
from nlu.text.tokens import clean, tokenize
from optimizer.files.formats.pasted import PASTED, split_pasted

_SENTENCE_END = re.compile(r"(?<=[.?!:])\s+")


def with_pasted_table(message: Message) -> Message:
    """The message with any table in its text as a file. Of its other words, those that state the need are used up."""
    pasted = None if message.files or message.acts else split_pasted(message.text)
    if pasted is None:
        return message
    rest = [part for part in _SENTENCE_END.split(pasted[1]) if not part.endswith(":") and not _needs_in(part)]
    files = (Attachment(name=PASTED, content=pasted[0].encode(errors="replace")),)
    return replace(message, files=files, text=" ".join(rest))


def needs_stated(message: Message) -> tuple[tuple[str, str], ...]:
    """Values of the `need` option, from such words as “we need 500 nuts and 200 bolts” beside a pasted table."""
    pasted = None if message.files else split_pasted(message.text)
    sentences = _SENTENCE_END.split(pasted[1]) if pasted else []
    return tuple(("need", f"{item}={units:.12g}") for part in sentences for item, units in _needs_in(part).items())


def figures_in(text: str) -> list[float]:
    """Those in digits: the "one" of "one euro is 1.1" is none."""
    tokens = with_quantities(tokenize(clean(text)))
    return [token.quantity.value for token in tokens if token.quantity and any(map(str.isdigit, token.text))]


def _needs_in(sentence: str) -> dict[str, float]:
    tokens = with_codes_whole(analyse(sentence, Names((), (), ())))
    if not any(is_needing(tokens, at) for at in range(len(tokens))):
        return {}
    return {item: units for item, units in read_needs(tokens, (), is_asked=True).units.items() if units}
