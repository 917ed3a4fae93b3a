"""Splits a heading or a cell into words, in one spelling for each meaning."""

import re
import unicodedata
from functools import lru_cache

from rapidfuzz import fuzz

_SAME_WORDS = {
    "supplier": "suppliers vendor vendors vend seller provider lieferant kreditor fournisseur proveedor fornitore"
    " fornecedor leverancier lifnr bidder bidders tenderer distributor lieferanten bieter anbieter handler"
    " fournisseurs soumissionnaire proveedores licitador licitante oferente postor",
    "item": "items artikel articulo articulos articolo artigo insumo",
    "product": "products produkt produkte produit produits producto productos prodotto produto",
    "quantity": "qty qnty qtt qtty quant quantities menge anzahl bestellmenge stuckzahl quantite quantites qte cantidad"
    " cant ctd quantita quantidade qtd qtde aantal",
    "price": "prices preis preise prix precio precios prezzo preco prijs tarif",
    "unit price": "einzelpreis stuckpreis einheitspreis ep pu",
    "net price": "nettopreis netpr",
    "purchase price": "einkaufspreis ek",
    "purchase": "purchasing purch achat achats compra compras einkauf",
    "net": "netto neto nette",
    "paid": "pago pagado pagato paye bezahlt",
    "type": "tipo typ",
    "component": "bauteil composant componente",
    "comment": "kommentar bemerkung commentaire commentaires comentario comentarios observaciones",
    "service": "servicio leistung prestation",
    "brand": "marke marque marca",
    "list": "listen lista",
    "sales": "verkauf vk",
    "stock": "lager bestand",
    "pack": "verpackung packung",
    "gross": "brutto brut bruto",
    "value": "wert valeur valor",
    "name": "nom nombre nome",
    "code": "codigo cod codice cd",
    "reference": "referencia referenz",
    "category": "kategorie warengruppe categorie categoria famille familia matkl",
    "demand": "bedarf besoin besoins demanda prevision previsions pronostico prognose",
    "annual demand": "jahresbedarf jahresmenge eau",
    "capacity": "kapazitat capacite capacidad",
    "plant": "werk werks usine planta centro standort",
    "freight": "fracht frachtkosten fret flete",
    "duty": "zoll douane arancel",
    "discount": "rabatt remise descuento dto desconto sconto korting",
    "document": "doc beleg documento",
    "order number": "ebeln einkaufsbeleg bestellnummer bestellnr ponum",
    "line number": "ebelp",
    "uom": "meins oun und unid einheit mengeneinheit bestellmengeneinheit udm",
    "per": "peinh preiseinheit pro par por",
    "exchange rate": "wkurs wechselkurs umrechnungskurs",
    "deletion": "loekz loschkennzeichen",
    "created date": "aedat erdat",
    "unit": "unitaire unitario",
    "cost": "costs kosten cout costo coste",
    "supplier name": "lieferantenname",
    "supplier number": "lieferantennummer lieferantennr",
    "customer": "customers client kunde cliente",
    "origin": "orig",
    "destination": "dest",
    "date": "dt datum fecha",
    "min": "minimum mindest minm",
    "max": "maximum",
    "number": "no nr num nbr nummer",
    "description": "desc descr bezeichnung beschreibung designation descripcion descrizione kurztext libelle concepto"
    " artikelbezeichnung benennung descricao txz01 maktx",
    "currency": "curr ccy crcy moeda wahrung waehrung devise moneda valuta waers",
    "order": "bestell commande pedido ordine bestellung",
    "delivery": "deliv livraison entrega consegna",
    "amount": "amt betrag montant importe importo",
    "order date": "bestelldatum bedat belegdatum besteldatum orderdatum",
    "delivery date": "lieferdatum wareneingang leverdatum",
    "promised date": "liefertermin wunschtermin eindt",
    "total amount": "gesamtpreis gesamtbetrag gesamtwert gesamt summe gp",
    "net value": "nettowert nettobestellwert netwr",
    "item number": "artikelnummer artikelnr materialnummer matnr",
    "lead time": "lieferzeit leadtime delai delais plazo",
    "": "de du del di la of the in template tmpl",
}
_WORD_FOR = {word: meant.split() for meant, spellings in _SAME_WORDS.items() for word in spellings.split()}
_OFTEN_MISSPELT = ("supplier", "quantity", "description", "currency")
# Databases run words together, as in "vendorname".
_JOINABLE = (
    "supplier|vendor|vend|item|product|part|purchase|purch|order|po|unit|line|due|delivery|receipt|received|promised?|total|net"
    "|name|id|code|number|num|no|description|desc|quantity|qty|price|cost|date|status|amount|account|currency"
)
_JOINED = re.compile(rf"\b({_JOINABLE})({_JOINABLE})({_JOINABLE})?\b")
# German does so too, as in "Listenpreis".
_COMPOUND = re.compile(r"(\w{3,}?)s?(preis|menge|datum|nummer|kosten|bezeichnung)")
# Abbreviations and phrases that mean nothing word by word.
_PHRASES = {
    r"q\W(ta|te|ty)": "quantity",
    r"p\W{1,2}(u|unit|unitario)|(v|vr|vlr|vl)\W{1,2}unit\w*": "unit price",
    r"cantidad base|base de (prix|precio)|quantite de base|price base|^priceunit$": "price per",
    r"unite d\Wachat|unidad (de )?medida( pedido)?|u\Wm": "uom",
}
_PHRASE = re.compile("|".join(rf"\b(?P<p{k}>{phrase})\b" for k, phrase in enumerate(_PHRASES)))
# Words that give a column's unit, not its meaning.
_UNIT_WORDS = {"usd", "eur", "gbp", "chf", "day", "days", "week", "weeks", "wks", "months", "pct", "percent", "pcs"}


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words without accents, in one spelling: "VendorQty" gives supplier, quantity."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][A-Za-z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text[:200].replace("#", " no "))
    plain = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    plain = _PHRASE.sub(lambda match: list(_PHRASES.values())[int(str(match.lastgroup)[1:])], plain)
    plain = _JOINED.sub(r"\1 \2 \3", plain)
    return tuple(meant for word in re.findall(r"[^\W_]+", plain) for meant in _meant_by(word))


def _meant_by(word: str) -> list[str]:
    if len(word) > 6 and word not in _WORD_FOR:
        word = next((meant for meant in _OFTEN_MISSPELT if fuzz.ratio(word, meant) > 90), word)
    compound = None if word in _WORD_FOR else _COMPOUND.fullmatch(word)
    return [meant for part in (compound.groups() if compound else (word,)) for meant in _WORD_FOR.get(part, [part])]


def bare_words(heading: str) -> tuple[str, ...]:
    """A heading's words without its unit. Reporting tools write “sum(Quantity)”."""
    heading = re.sub(r"^sum ?\((.*)\)$", r"\1", heading, flags=re.IGNORECASE)
    return tuple(word for word in words(re.sub(r"\(.*?\)|\[.*?\]", " ", heading[:200])) if word not in _UNIT_WORDS)
