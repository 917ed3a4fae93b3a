"""Reads "stay with the incumbents" where a column names the present supplier of each item or site."""

from nlu.reading import AttributeValues, Names
from nlu.slots.clause import Clause, Frame
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Tokens, of_kind, tokenize
from optimizer.filters import Condition, write_filter


def column_of_incumbents(names: Names) -> AttributeValues | None:
    """The column whose values are the present suppliers."""
    for column in names.attributes:
        heading = tokenize(column.name.replace("_", " "))
        is_of_incumbents = any(find_phrases(heading, table, "incumbent") for table in ("traits", "plain_traits"))
        if is_of_incumbents and column.members and column.members.keys() <= set(names.suppliers):
            return column
    return None


def incumbent_column(tokens: Tokens, names: Names) -> AttributeValues | None:
    """The column, if the clause speaks of the incumbents and of no other name or figure."""
    if not (column := column_of_incumbents(names)):
        return None
    mentions = [token for token in tokens if token.attribute == column.name or token.where == "incumbent=yes"]
    others = of_kind(tokens, "supplier", "item", "customer", "unknown", "quantity")
    return column if mentions and all(token in mentions for token in others) else None


def changes_of(column: AttributeValues) -> list[str | None]:
    """For each incumbent, the filter for its business in other hands."""
    moved = ([Condition(column.name, "=", (name,)), Condition("supplier", "!=", (name,))] for name in column.members)
    return [write_filter(conditions) for conditions in moved]


def stay_with_incumbents(clause: Clause, column: AttributeValues) -> list[Frame]:
    """Each one's business is closed to the others."""
    clause.used |= {token.start for token in clause.tokens}
    return [{"kind": "exclude", "where": where} for where in changes_of(column)]
