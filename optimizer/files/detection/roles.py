"""The parts that the columns of a buyer's table can play, and the headings that point to each."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from optimizer.files.cells.words import bare_words

CODE = "id|code|number|key|ref|reference"
_GOODS = "item|product|material|part|article"
_PLANNED = (
    "promised?|scheduled?|due|expected|exp|planned|requested|confirmed|needed|need|required|eta|estimated|est|target"
    "|prevue|prevista"
)
PAST = (
    r"current|last|previous|prev|prior|old|baseline|incumbent|historic|historical|existing|actuel|bisher|today|ly|py"
    r"|(last|prior|previous) (year|yr|season|winter|summer)( s)?|20\d\d|fy ?\d\d"
)
# What buyers count in, beside pieces.
BULK = "tonnes|tons|loads|shipments|pallets|litres|liters|gallons|containers"
DATES = ("ordered", "promised", "delivered")
# Ranks among the patterns of an item.
ITEM_TEXTS, ITEM_CODE, ITEM_CATEGORY = (1, 3), 2, 6


@dataclass(frozen=True)
class Role:
    """`patterns` match a heading's words, best first. A heading with a `never` word is not this column."""

    label: str
    holds: Literal["text", "number", "date"]
    patterns: tuple[str, ...]
    never: str = "$^"


ROLES = {
    "supplier": Role(
        "supplier",
        "text",
        (
            "^(buy from )?supplier( name)?$",
            "supplier name|name supplier",
            f"^(buy from )?supplier ({CODE}|account)$|^({CODE}) supplier$",
            "supplier|payee|creditor|contractor|merchant",
            "^(company|organi[sz]ation|firm|firma|empresa|entreprise|societe|shop|store|source|partner|party|entity|carrier"
            "|contact name|particulars"
            "|agency|foundry|mill|haulier|forwarder|reseller|wholesaler|printer|subcontractor)"
            "( name| id)?$|^(sold by|bought from|purchased from|main line name|from|name id)$",
            "^manufacturer( name)?$",
        ),
        "date|term|terms|inco|country|city|state|zip|address|contact|email|phone|rating|score|type|item|part|sku"
        "|status|price|site|qualifications|material|product|rank|total|amount|cost|location|region|invoice|count",
    ),
    "item": Role(
        "item",
        "text",
        (
            f"^({_GOODS}|component|goods|ingredient|medicine|drug)( name| service)?$|^name ({_GOODS})$",
            f"({_GOODS}|line|sku) (name|description)|^(description|short text|texte court|texto breve)$",
            f"sku|mpn|({_GOODS}|stock|catalog|component|assembly) ({CODE})|^({CODE}) ({_GOODS})$"
            "|^ref(erence)?$|^(art )?number$"
            "|^(manf|mfr|mfg|manufacturer) (number|pn)$|^p ?n$"
            "|^(pay|bid|line) item$|^internal reference$|^(lane|task)( id| code| number)?$",
            "description",
            f"({_GOODS}) (ordered|purchased|bought)|^commodity( name)?$|^(service|equipment|parts|materials)$",
            "^(name|code|id|model|title|role|job title|trade|narrative)$",
            f"category|commodity|({_GOODS}) (group|type|class|family)",
        ),
        "date|quantity|price|cost|value|total|amount|supplier name|status|weight|insurance|unit|project|account",
    ),
    "quantity": Role(
        "quantity",
        "number",
        (
            "^quantity$|(order|ordered|po|item|purchased?|product|line) quantity|quantity (order|ordered|purchased)",
            "quantity",
            "^(number )?(units|packs|pieces|cases|count|ordered|stuck|stk|unidades)( ordered| purchased| bought)?$",
            f"^(volume|{BULK})$",
        ),
        "defective|rejected|returned|cancell?ed|open|outstanding|remaining|min|max|price|cost|backorder"
        "|per (unit|pallet)|stock|hand|reserved"
        "|available|conversion|pack|case|box|carton"
        "|default|economic|safety|reorder|break|from|tier|sold|multiple|stocked|inventory|on (\\w+ )?order",
    ),
    "unit_cost": Role(
        "price",
        "number",
        (
            "(negotiated|net|paid|actual|final|invoiced?|agreed|contract|discounted|purchase|quoted?|bid|offered|buy"
            "|supplier|cost|new|revised|landed|delivered) (order |unit )?price|price (paid|net|purchase|quoted)",
            "price|(unit|item|pack|each) cost|cost (per|each|ea|unit)|^each$|^unit (rate|amount|value)"
            "|^value unit|^rate per"
            "|^(flat|linehaul|hourly|daily|bid|quoted|item|basic) rate$",
            "^(standard |purchase |supplier |net )?cost$|^(unit |base )?(bid|quote|offer)$|^rate$|^net$",
        ),
        "total|diff|difference|variance|extended|ext|line|freight|shipping|tax|saving|savings|selling|sales|sale"
        "|retail|msrp|vente|venta|break|score|rank|date|type|change|holding|fixed|duty",
    ),
    "total": Role(
        "line total",
        "number",
        (
            "(line|net|ext) (item |order )?(total|value|amount)|(line|ext) (price|cost)"
            "|^ext$|extension|extended|subtotal",
            "total|amount|value|spend|dollars",
        ),
        "freight|shipping|tax|vat|insurance|discount|quantity|weight|saving|savings|units|unit|demand|volume|duty"
        "|(current|last|previous|prior|ly|py|baseline)( year)?( s)? (spend|total|value)",
    ),
    "ordered": Role(
        "order date",
        "date",
        (
            "(order|ordered|po|purchase|purchased)( .*)? (date|on|at|time)|date (order|ordered|po|purchased?)",
            "^ordered$|created?|creation|placed|issued?|document|confirmation",
            "^date$|invoice|transaction|posting|^(month|period|week)$|quote|quotation|bid|letting|effective|from",
        ),
        f"{_PLANNED}|delivery|delivered|received|receipt",
    ),
    "promised": Role("promised date", "date", ("promised?|confirmed", _PLANNED), "payment|invoice|pay"),
    "delivered": Role(
        "delivery date",
        "date",
        ("delivered|received|receipt|actual|arrival|arrived|gr|grn|reception", "delivery"),
        f"{_PLANNED}|recorded|invoice|payment",
    ),
    "lead_time": Role(
        "lead time",
        "number",
        ("lead time|^(lead|lt|tat|eta)$|^(delivery|transit|turnaround|shipping time)( time)?$|^to deliver(y)?$",),
        "std|deviation|variance",
    ),
    "status": Role(
        "status",
        "text",
        ("^((order|po|line|delivery|document) )?(status|statut|estado|stato)$", "status|^((order|po) )?state$"),
        "payment|supplier|compliance|billing|invoice",
    ),
    "deleted": Role("mark of deletion", "text", ("^(deletion( indicator| flag)?|cancel(led)? flag)$",)),
    "currency": Role("currency", "text", ("^currency( code| id)?$", "currency"), "amount|rate|value|price|cost"),
    "unit": Role(
        "unit of measure",
        "text",
        ("^(uom|um|units?|unit meas(ure)?( lookup)?|order unit|purchase unit|unite|unidad)( code| medida)?$",),
    ),
    "discount": Role("percent of discount", "number", ("^(line )?(discount|disc)$",)),
    "price_per": Role("units that a price is for", "number", ("^(price unit|per|price per|price quantity)$",)),
    "order": Role(
        "order number",
        "text",
        (
            f"^(po|order|purchase order|purchase document|document purchase|document|invoice|purchase)"
            f"( header)?( ({CODE}))?$|^({CODE}) (order|po|invoice)$|^po so number$"
            "|^segment ?1$|^(voucher|bill) number$",
        ),
    ),
    "rate": Role(
        "exchange rate", "number", ("(exchange|fx|conversion|currency) rate|^fx$|(taux|tipo) (change|cambio)",)
    ),
    "min_quantity": Role(
        "minimum order",
        "number",
        (
            "(price|quantity|volume) break|break (point|quantity)|(from|tier) quantity|quantity from|^break$"
            "|ab quantity|staffel|staffelmenge",
            "moq|mindestmenge|mindestbestellmenge|min (order|(\\w+ )?quantity|units|volume|purchase)"
            "|quantity (min|minima|mini)",
        ),
        "value|amount",
    ),
    "max_quantity": Role(
        "most on offer", "number", (f"max (order|quantity|units|volume|{BULK})|quantity max|to quantity",)
    ),
    "demand": Role(
        "demand",
        "number",
        (
            "demand|forecast|(annual|yearly|monthly|estimated|total) (usage|volume|consumption|units|loads)|^usage$"
            "|(quantity|units) (needed|required)|(required|annual) quantity|^(need|needed|required|requirements?)$",
            f"^(volume|units|quantity|{BULK}) (per )?(yr|year|annum|pa|p a)$|(annual|yearly|estimated|total) ({BULK})",
            r"^(annual|yearly) \w+$|^\w+ per (year|annum)$",
        ),
        "date|price|cost|variation|std|error|type|id|max|min|spend|value|amount|fees?|capacity|savings?|revenue|rebate"
        "|turnover|sales|budget|rate|increase|discount|charges?|profit|salary|rent|growth|supply",
    ),
    "baseline": Role(
        "price paid so far",
        "number",
        (f"({PAST}) (unit |paid |purchase )?(price|cost|rate)|(price|rate) ({PAST})|^baseline$",),
    ),
    "capacity": Role("capacity", "number", ("capacity|^supply$|^max supply$",), "cost|price|used|utilization"),
    "fixed_cost": Role(
        "fixed cost", "number", ("(fixed|set up|setup|onboarding|switching) (cost|fee|charge)|fixkosten|^set ?up$",)
    ),
    "site": Role(
        "site",
        "text",
        (
            "^(to|customer|destination|ship to|deliver to|delivery site|market)( name| id)?$",
            "^(site|plant|warehouse|dc|location|facility|store|region|branch|state|city|hospital|school|office|depot"
            "|building)( name| id| code)?$",
        ),
    ),
    "lot": Role(
        "project or lot",
        "text",
        (f"^(project|contract|lot|los|lote|schedule|section|job|proposal|tender|rfq|solicitation)( ({CODE}|name))?$",),
    ),
    "unused": Role("column to leave out", "text", ()),
    "round": Role("round", "number", ("^(bid |quote )?(round|revision|runde|ronda)( number)?$",)),
}
# Such as "Unit £", "$/kg" and "2024 EUR/t", which are prices without saying so.
_MONEY = r"\(?([$€£]|usd|eur|gbp|chf)"
_MONEY_FOR_ONE = re.compile(
    rf"((?P<past>{PAST}) )?((unit|each) ?{_MONEY}|{_MONEY}( each| ?/ ?\w+| per \w+))\)?", re.IGNORECASE
)
# Words that tell how a figure is taxed, and not what it is.
_TAX_TERMS = re.compile(r"\b(excl?|excluding|incl?|including|ex|before|without|sin|con) (tax|vat|gst|iva|mwst)\b")


@lru_cache(maxsize=65536)
def rank(name: str, heading: str) -> int | None:
    """Which of the role's patterns the heading first matches."""
    role, text = ROLES[name], _TAX_TERMS.sub("", " ".join(bare_words(heading))).strip()
    # Odoo puts the name of the lines' table before each of its columns.
    text = re.sub(r"^order lines? (?=\w)(?!(number|id)$)", "", text)
    if money := _MONEY_FOR_ONE.fullmatch(heading):
        text = f"{money['past'] or ''} price".lower().strip()
    if len(heading) > 60 or re.search(rf"\b(?:{role.never})\b", text):
        return None
    if name == "discount" and not re.search("%|pct|percent", heading.lower()):
        return None
    # "Price unit" alone is the lot that a price is for, but "prix unitaire" and Odoo's price_unit have the same words.
    if text == "price unit" and (name == "unit_cost") != bool(re.search("unita|/|price_unit", heading.lower())):
        return None
    return next((k for k, pattern in enumerate(role.patterns) if re.search(rf"\b(?:{pattern})\b", text)), None)


def role_named(heading: str) -> str | None:
    """The first role that a heading could have, whatever its cells hold."""
    return next((name for name in ROLES if rank(name, heading) is not None), None)


def is_name_heading(heading: str) -> bool:
    """Whether it heads the names in a list of suppliers or items, without saying which."""
    return bare_words(heading) in (("name",), ("name1",), ("name", "1"), ("company", "name"), ("description",))
