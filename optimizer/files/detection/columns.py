"""Gives the columns of a buyer's table their roles, by their headings and by what they hold."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from statistics import median
from typing import Any

from optimizer.errors import Fault, ProblemError
from optimizer.files.cells.body import Body
from optimizer.files.cells.names import name_key
from optimizer.files.cells.words import bare_words, words
from optimizer.files.detection.cues import counts_units
from optimizer.files.detection.evidence import agreement, is_line_total
from optimizer.files.detection.roles import CODE, DATES, PAST, ROLES, rank
from optimizer.files.raw import Ambiguity, Doubt, Hints, first_few, quoted
from optimizer.notation import currency_named

_MOST_ANSWERS = 7
_MOST_TRIED = 24
_LONGEST_NAME = 60
# Narrow roles choose first, so that "Min order quantity" is no quantity.
_FIRST = ("order", "rate", "round", "price_per", "min_quantity", "max_quantity", "demand", "capacity", "fixed_cost")
_NOT_PAID = set(
    words("list standard budget target estimate estimated average avg gross reference original market benchmark")
)
# Stock times cost is a value too, and so is a pack's size times the price of one.
_NO_COUNT = re.compile(rf"\b({ROLES['quantity'].never}|size|weight|rate)\b")
_SELLING = {"revenue", "profit", "sold", "customer"}
# In a parts list, which has no dates, these are the numbers to order by and not those of orders.
_ORDER_CODE = re.compile(r"bestell.?(nr|nummer)|order.?code", re.IGNORECASE)
_OWN_ROLES = {"source", "plant", "warehouse"}
_FLAGS = {"", "yes", "no", "y", "n", "true", "false"}
_FORMULA = re.compile(r"(.+) ([×*÷/]) (.+)")


@dataclass(frozen=True)
class RoleTable:
    """A table whose columns have roles. `options` are all the columns that could have each role, best first."""

    body: Body
    places: dict[str, int]
    options: dict[str, list[int]] = field(default_factory=dict)
    # Price columns that nothing tells apart.
    tied: tuple[int, ...] = ()
    # The sums that the table itself states, as a row's number and an amount: for a supplier, or "" for all.
    stated: dict[str, list[tuple[int, float]]] = field(default_factory=dict)
    # For a table that was made from one whose figures ran across, how many rows that had.
    rows_present: int | None = None
    # The columns whose role the user has stated.
    hinted: frozenset[int] = frozenset()
    # The roles that the cells gave and no heading did, each with whether the evidence is enough to go on unasked.
    guessed: dict[str, bool] = field(default_factory=dict)
    # Columns beside the bidders' that hold something else than prices.
    unlike: frozenset[int] = frozenset()
    # What to say, and what to ask, if the table is read.
    remarks: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def file(self) -> str:
        return self.body.sheet.file

    def heading(self, role: str) -> str:
        return self.body.headings[self.places[role]] if role in self.places else ""

    def free(self) -> list[int]:
        """The filled columns that have no role."""
        taken = set(self.places.values())
        return [k for k, profile in enumerate(self.body.profiles) if k not in taken and profile.filled]

    def without(self, *roles: str) -> "RoleTable":
        return replace(self, places={role: k for role, k in self.places.items() if role not in roles})

    def placing(self, **places: int) -> "RoleTable":
        """With these roles in these columns, which lose any other role."""
        kept = {role: k for role, k in self.places.items() if k not in places.values()}
        return replace(self, places=kept | places)

    def guessing(self, roles: Iterable[str], is_sure: bool) -> "RoleTable":
        return replace(self, guessed=self.guessed | dict.fromkeys(roles, is_sure))

    def dropping(self, columns: Collection[int]) -> "RoleTable":
        """With these columns emptied, so that the others keep their positions."""
        gone = set(columns)
        rows: list[Sequence[Any]] = [["" if k in gone else c for k, c in enumerate(row)] for row in self.body.rows]
        places = {role: k for role, k in self.places.items() if k not in gone}
        options = {role: [k for k in own if k not in gone] for role, own in self.options.items()}
        return replace(self, body=replace(self.body, rows=rows), places=places, options=options)

    def adding(self, role: str, heading: str, cells: Sequence[Any]) -> "RoleTable":
        """With a new column that has this role."""
        places = self.places | {role: len(self.body.headings)}
        return replace(self, body=self.body.adding(heading, cells), places=places)


def hinted_column(body: Body, heading: str) -> int | None:
    """The column that the user means: by its heading, or as “column 5”."""
    keys = [name_key(known or f"column {k + 1}") for k, known in enumerate(body.headings)]
    keys += [name_key(f"column {k + 1}") for k in range(len(keys))]
    return keys.index(name_key(heading)) % len(body.headings) if heading and name_key(heading) in keys else None


def hinted_bidders(body: Body, hints: Hints) -> list[int]:
    """A column of prices that the user calls a supplier is one bidder's, too."""
    columns = [k for heading in hints.bidder if (k := hinted_column(body, heading)) is not None]
    called = hinted_column(body, hints.column.get("supplier", ""))
    if called is not None and body.profiles[called].numeric > 0.9 and not body.profiles[called].is_whole:
        columns.append(called)
    return sorted(set(columns))


def assign_roles(body: Body, hints: Hints) -> RoleTable:
    """The likeliest role of each column. It asks nothing: what a reading lacks depends on what the table is."""
    for heading in hints.column.values():
        body = _with_formula(body, heading)
    hinted = {role: k for role, text in hints.column.items() if (k := hinted_column(body, text)) is not None}
    bidders = hinted_bidders(body, hints)
    hinted = {role: k for role, k in hinted.items() if k not in bidders}
    unused = {k for heading in hints.unused if (k := hinted_column(body, heading)) is not None} - {*hinted.values()}
    unused |= set(bidders)
    options = {
        role: [k for k in _candidates(body, role) if k not in unused and hints.column.get(role) != ""] for role in ROLES
    }
    if any(bare_words(heading) == ("size",) for heading in body.headings):
        # Beside a size, a volume is that of a bottle.
        options["quantity"] = [k for k in options["quantity"] if bare_words(body.headings[k]) != ("volume",)]
    # SAP heads its mark of deletion just “D”, as others do their fourth supplier.
    options["deleted"] += [k for k, heading in enumerate(body.headings) if heading == "D" and body.profiles[k].is_text]
    options["demand"] = [] if "quantity" in hinted else options["demand"]
    if is_about_selling(body):
        # In a table of sales, a store or a company is no supplier.
        options["supplier"] = [k for k in options["supplier"] if (rank("supplier", body.headings[k]) or 0) < 4]
    places = {role: k for role, k in hinted.items() if role in ROLES}
    linked, rivals = _linked_by_arithmetic(body, options, places)
    if not linked and not options["total"] and places.keys().isdisjoint(("unit_cost", "total")):
        # A bare “Cost” may be that of the line, with the price of one under some other heading.
        bare = [k for k in options["unit_cost"] if len(bare_words(body.headings[k])) == 1]
        linked, rivals = (
            _linked_by_arithmetic(body, options | {"unit_cost": [], "total": bare}, places) if bare else ({}, [])
        )
    places |= linked
    is_settled = "unit_cost" in places
    for role in sorted(ROLES, key=lambda role: role not in _FIRST):
        if role not in places and (free := [k for k in options[role] if k not in places.values()]):
            places[role] = free[0]
    if places.keys().isdisjoint(DATES) and hints.column.get("ordered") != "":
        dated = (k for k, p in enumerate(body.profiles) if p.filled > 0.8 and p.numeric < 0.2 and p.dated > 0.8)
        if (day := next((k for k in dated if k not in places.values()), None)) is not None:
            places["ordered"] = day
    if "currency" not in places and hints.column.get("currency") != "":
        places |= zip(["currency"], (k for k in _currency_columns(body) if k not in places.values()), strict=False)
    if "order" in places and places.keys().isdisjoint(DATES) and _ORDER_CODE.match(body.headings[places["order"]]):
        del places["order"]
    spare_rates = [k for k in options["unit_cost"] if k not in places.values() and words(body.headings[k]) == ("rate",)]
    if spare_rates and "currency" in places:
        places.setdefault("rate", spare_rates[0])
    table = RoleTable(body, places, options, (places["unit_cost"], *rivals) if rivals else ())
    table = replace(table, hinted=frozenset({*hinted.values(), *unused}))
    return table if is_settled or "unit_cost" not in places else _check_price(table)


def is_about_selling(body: Body) -> bool:
    is_called_so = words(body.sheet.name)[:1] == ("sales",)
    return is_called_so or any(_SELLING.intersection(bare_words(heading)) for heading in body.headings)


def ask_for_column(
    table: RoleTable, role: str, *others: tuple[str, str], are_others_likelier: bool = False
) -> ProblemError:
    """A question with the columns that could have the role, or a refusal if none could."""
    body, label = table.body, ROLES[role].label
    fitting = list(table.tied) if role == "unit_cost" and table.tied else sensible_columns(table, role)
    if not fitting and not others:
        headings = first_few([quoted(heading) for heading in body.headings if heading], 6)
        return ProblemError([Fault(table.file, f"no column gives the {label}. Its headings are {headings}.")])
    names = {k: body.headings[k] or f"column {k + 1}" for k in fitting[: _MOST_ANSWERS - len(others)]}
    answers = [(f"{quoted(name)} ({body.examples(k)})", f"{role}={name}") for k, name in names.items()]
    question = f"which column holds the {label}?"
    choices = (*others, *answers) if are_others_likelier else (*answers, *others)
    return ProblemError([Ambiguity(table.file, question, None, None, "column", choices)])


def sensible_columns(table: RoleTable, role: str) -> list[int]:
    """The free columns whose cells suit the role, likeliest first."""
    body, profiles = table.body, table.body.profiles
    if ROLES[role].holds == "number":
        unsuited = re.compile(
            rf"\b({CODE}|year|zip|phone|days|terms|rank|line|tax|vat|type|group|status|category|class|rating|score)\b"
        )
        numeric = (k for k in table.free() if profiles[k].numeric > 0.8 and any(body.sample.figures(k)))
        suited = [k for k in numeric if not unsuited.search(" ".join(bare_words(body.headings[k])))]
        return sorted(suited, key=lambda k: profiles[k].is_whole == (role == "unit_cost"))
    unsuited = re.compile(r"\b(comments?|notes?|remarks?|url|link|email|phone|address|type|uom|unit|terms|date)\b")
    texts = [k for k in table.free() if profiles[k].is_text and profiles[k].filled > 0.5]
    texts = [k for k in texts if not {name.casefold() for name in body.sample.names(k)} <= _FLAGS]
    texts = [k for k in texts if not unsuited.search(" ".join(bare_words(body.headings[k])))]
    if role == "supplier":
        names = (k for k in texts if k not in table.options.get("item", ()) and profiles[k].distinct > 1)
        short = [k for k in names if median(map(len, set(body.sample.names(k)))) < _LONGEST_NAME]
        return sorted(short, key=lambda k: profiles[k].distinct > 0.9 * len(body.sample.rows))
    varied = (k for k in texts if profiles[k].distinct > 2 or len(body.rows) < 50)
    most = max((profiles[k].distinct for k in texts), default=0)
    # Of a code and a description that both tell the rows apart, the description reads better.
    return sorted(varied, key=lambda k: (-min(profiles[k].distinct, 0.9 * most), -len(body.examples(k))))


def _currency_columns(body: Body) -> list[int]:
    """Those that hold codes or signs of currencies, whatever heads them."""
    few = (k for k, profile in enumerate(body.profiles) if profile.distinct < 20 and profile.filled > 0.5)
    named = {k: [name for name in set(body.sample.names(k)) if name] for k in few}
    short = {k: names for k, names in named.items() if all(len(name) < 5 and name == name.upper() for name in names)}
    return [k for k, names in short.items() if sum(map(bool, map(currency_named, names))) > 0.6 * len(names)]


def _with_formula(body: Body, text: str) -> Body:
    """A hint may name the product or the quotient of two columns."""
    formula = _FORMULA.fullmatch(text)
    if formula is None or hinted_column(body, text) is not None:
        return body
    first, second = hinted_column(body, formula[1]), hinted_column(body, formula[3])
    if first is None or second is None:
        return body
    pairs = zip(body.figures(first), body.figures(second), strict=True)
    return body.adding(text, [(a * b if formula[2] in "×*" else a / b) if a and b else "" for a, b in pairs])


def _candidates(body: Body, role: str) -> list[int]:
    """Best first: well filled, then by pattern, then with the fewest other words."""
    ranks = {k: place for k, heading in enumerate(body.headings) if (place := rank(role, heading)) is not None}
    fitting = [k for k in ranks if _suits(body, k, role)]
    filled = {k: _share_given(body, k) if ROLES[role].holds == "number" else body.profiles[k].filled for k in fitting}
    fullest = max(filled.values(), default=0.0)

    def order(k: int) -> tuple[bool, bool, int, int]:
        heading, words = body.headings[k], bare_words(body.headings[k])
        unpaid = role == "unit_cost" and (rank("baseline", heading) is not None or not _NOT_PAID.isdisjoint(words))
        unpaid |= role == "unit_cost" and _is_taxed(heading)
        theirs = role == "item" and not {"supplier", "manufacturer", "mfr"}.isdisjoint(words)
        theirs |= role == "supplier" and bool(re.search(rf"\b({PAST})\b", " ".join(words)))
        return (
            filled[k] < fullest * (0.9 if role in ("ordered", "promised") else 0.5),
            unpaid or theirs,
            ranks[k],
            len(words),
        )

    return sorted(fitting, key=order)


def _is_taxed(heading: str) -> bool:
    return bool(re.search(r"\b((in[ck]l?|including|with|con) (tax|vat|gst|iva|mwst)|ttc)\b", " ".join(words(heading))))


def _share_given(body: Body, position: int) -> float:
    """Systems write 0 for a figure that they do not have."""
    return sum(map(bool, body.sample.figures(position))) / max(len(body.sample.rows), 1)


def _suits(body: Body, position: int, role: str) -> bool:
    profile, holds, words = body.profiles[position], ROLES[role].holds, bare_words(body.headings[position])
    # The format has a `role` column of its own.
    if not profile.filled or (words == ("role",) and not _OWN_ROLES.isdisjoint(body.sample.names(position))):
        return False
    if (
        holds == "date"
        and profile.numeric > 0.9
        and not {"date", "on", "by", "at"} & set(words)
        and counts_units(body.headings[position])
    ):
        return False  # “Metres required” holds no serial numbers of days
    # Exports put remarks such as "not captured" in the place of many dates and figures.
    if holds != "text":
        is_empty = holds == "number" and role in ("quantity", "total") and set(body.sample.figures(position)) == {0}
        return (profile.numeric if holds == "number" else profile.dated) >= 0.2 + 0.4 * (
            role == "total"
        ) and not is_empty
    if profile.numeric < 0.9 or role in ("order", "lot", "status", "deleted"):
        return True
    # Figures under "Supplier A" are its prices, but those under "Supplier no." are names.
    is_code = words[:1] != ("service",) and len(words) == 1
    is_code |= bool(re.search(rf"\b({CODE}|account|sku|pay|line|bid item)\b", " ".join(words)))
    return role in ("supplier", "item", "site") and is_code and (profile.is_whole or role == "item")


def _linked_by_arithmetic(
    body: Body, options: dict[str, list[int]], hinted: dict[str, int]
) -> tuple[dict[str, int], list[int]]:
    """The quantity, price and total that multiply out, and any other price that does so with a total of its own.

    That finds a pack's price, and columns of unknown name.
    """
    roles = ("quantity", "unit_cost", "total")
    named = {role: [hinted[role]] if role in hinted else options[role][:6] for role in roles}
    named["quantity"] = named["quantity"] or options["demand"][:2]
    claimed = {k for role, columns in options.items() if role not in ("unit_cost", "item") for k in columns}
    spare = [k for k, p in enumerate(body.profiles) if p.numeric > 0.8 and k not in claimed][:_MOST_TRIED]
    tried = {role: named[role] or spare for role in roles}
    if not named["quantity"]:
        counts = [k for k in spare if not _NO_COUNT.search(" ".join(bare_words(body.headings[k])))]
        if any(re.search(r"(/|per )(kg|t|lb|ton)", heading, re.IGNORECASE) for heading in body.headings):
            counts += [k for k in spare if "weight" in bare_words(body.headings[k])]
        tried["quantity"] = sorted(counts, key=lambda k: not body.profiles[k].is_whole)
    if not named["quantity"] and not named["total"]:
        # With nothing but the figures to go by, only whole numbers are a quantity, and only others a price.
        tried["quantity"] = [k for k in tried["quantity"] if body.profiles[k].is_whole][:4]
        tried["unit_cost"] = named["unit_cost"] or [k for k in spare if not body.profiles[k].is_whole][:4]
    few = body.sample.keeping(range(0, len(body.sample.rows), 1 + len(body.sample.rows) // 60))
    shares = {trio: agreement(few, *trio) for trio in product(*tried.values()) if len(set(trio)) == 3}

    def is_proof(trio: tuple[int, ...]) -> bool:
        if all(named.values()):
            return shares[trio] > 0.5
        telling = sum(
            all(value not in (None, 0, 1) for value in row) for row in zip(*map(few.figures, trio), strict=True)
        )
        return shares[trio] >= 0.8 and telling >= min(2, len(few.rows))

    proven = [trio for trio in shares if is_proof(trio)]
    best = max((shares[trio] for trio in proven), default=0.0)
    chosen, *others = [trio for trio in proven if shares[trio] >= 0.95 * best] or [()]
    pairs = zip(roles, chosen, strict=False)
    rivals = (k for units, k, _ in others if units == chosen[0] and _is_twin(body, chosen[1], k))
    return {role: k for role, k in pairs if role not in hinted and k not in hinted.values()}, [*dict.fromkeys(rivals)]


def _is_twin(body: Body, price: int, other: int) -> bool:
    """Whether another column is as likely a price, and differs by more than a rate of tax or exchange."""
    own, theirs = body.headings[price], body.headings[other]
    if not _NOT_PAID.isdisjoint(bare_words(theirs)) or rank("unit_cost", own) != rank("unit_cost", theirs):
        return False
    ratios = {round(a / b, 2) for a, b in zip(*map(body.sample.figures, (price, other)), strict=True) if a and b}
    return rank("unit_cost", own) is not None and len(ratios) > 3


def _check_price(table: RoleTable) -> RoleTable:
    """With no total to prove the price: it may be a total itself, or have a rival that is as likely."""
    body, places, price = table.body, table.places, table.places["unit_cost"]
    words = bare_words(body.headings[price])
    countable = len(words) == 1 and {"item", "quantity"} <= places.keys() and "total" not in places
    if countable and is_line_total(body, places["item"], places["quantity"], price):
        return table.placing(total=price)
    own = rank("unit_cost", body.headings[price])

    def is_rival(k: int) -> bool:
        theirs = bare_words(body.headings[k])
        if (
            k in places.values()
            or not _NOT_PAID.isdisjoint(theirs)
            or _is_taxed(body.headings[k])
            or (k in table.options["baseline"] and price not in table.options["baseline"])
            or body.sample.column(k) == body.sample.column(price)
            or _share_given(body, k) < _share_given(body, price) / 2
        ):
            return False
        # Beside a cost, a bare price is often what the goods are sold for.
        return rank("unit_cost", body.headings[k]) == own or (own != 0 and ("cost" in theirs) != ("cost" in words))

    rivals = [k for k in table.options["unit_cost"] if is_rival(k)]
    return replace(table, tied=(price, *rivals) if rivals else ())
