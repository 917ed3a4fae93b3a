"""Reads the training messages, from data/messages, in Rasa's YAML format, and from each kind of feedback's file."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from nlu.acts.feedback import feedback_kinds
from optimizer.locations import bundled_data

NAME_LABELS = ("supplier", "item", "customer", "new_supplier")
# A group of suppliers, a group of items, and an attribute's name.
ATTRIBUTE_LABELS = ("group", "category", "attribute")
_ENTITY = re.compile(r"\[([^\[\]]+)\]\((\w+)\)")


@dataclass(frozen=True)
class Example:
    intent: str
    annotated: str

    def text_and_spans(self) -> tuple[str, list[tuple[int, int, str]]]:
        """The message as typed, and the start, end and label of each entity in it."""
        text, spans, position = "", [], 0
        for match in _ENTITY.finditer(self.annotated):
            text += self.annotated[position : match.start()]
            spans.append((len(text), len(text) + len(match[1]), match[2]))
            text += match[1]
            position = match.end()
        return text + self.annotated[position:], spans

    def without_names(self) -> str:
        labels = (*NAME_LABELS, *ATTRIBUTE_LABELS)
        return _ENTITY.sub(lambda match: "" if match[2] in labels else match[1], self.annotated)

    def without_labelled(self) -> str:
        return _ENTITY.sub("", self.annotated)


def message_files() -> list[Path]:
    return sorted((bundled_data() / "messages").glob("*.yml"))


@cache
def wrappers() -> tuple[tuple[str, str], ...]:
    """Words that may stand before and after any change, annotated like the examples."""
    lines = (bundled_data() / "messages" / "wrappers.txt").read_text(encoding="utf-8").splitlines()
    return tuple(line.partition("…")[::2] for line in lines if line and not line.startswith("#"))


@cache
def whole_messages() -> tuple[tuple[Example, ...], ...]:
    """Messages that are cut into acts and remarks. A remark has no intent."""
    paths = sorted((bundled_data() / "messages" / "parts").glob("*.txt"))
    lines = (line for path in paths for line in path.read_text(encoding="utf-8").splitlines())
    return tuple(tuple(map(_part, line.split(" | "))) for line in lines if line and not line.startswith("#"))


def _part(written: str) -> Example:
    intent, _, text = written.rpartition("} ")
    return Example(intent.removeprefix("{"), text)


@cache
def examples() -> tuple[Example, ...]:
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    of_kinds = (
        Example(kind, annotated) for kind, feedback in feedback_kinds().items() for annotated in feedback.examples
    )
    general = (
        Example(block["intent"], line.removeprefix("- ").strip())
        for path in message_files()
        for block in yaml.load(path.read_text(encoding="utf-8"), loader)["nlu"]
        for line in block["examples"].splitlines()
        if line.startswith("- ")
    )
    return (*general, *of_kinds)
