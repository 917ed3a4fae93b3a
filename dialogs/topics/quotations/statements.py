"""Reads what a quotation states, sentence by sentence, as its sender's own terms."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from dialogs.store import Quotation
from dialogs.topics.quotations import price_lists, sentences
from dialogs.topics.quotations.emails import Letter, letter_of
from dialogs.topics.quotations.newcomers import first_offer_in, with_newcomer, with_offers_whole
from dialogs.topics.quotations.price_lists import ListedPrice
from dialogs.topics.quotations.senders import address_of, company_of, known_sender
from nlu.reading import Names, Reader, Reading
from optimizer.files.cells.numbers import currency_stated
from optimizer.notation import currency_code
from optimizer.refinements import AddSupplier, Cost, Discount, PriceBreak, Refinement

_MOST_LINES, _MOST_PARSED, _LONGEST_SENTENCE = 100, 30, 500
_WHOSE = "I can't tell whose terms these are. Send it again with “from” and the supplier's name."
_ABOUT_EVERYTHING = re.compile(r"\b(all|every\w*|across|entire|whole|general)\b", re.IGNORECASE)
_SELLING = re.compile(r"\b(quot\w+|offer\w*|bid|price list|rfq|supply)\b", re.IGNORECASE)


@dataclass
class Statements:
    """The changes that one quotation states, the sentences that state them, and those that were left."""

    source: str
    refinements: list[Refinement] = field(default_factory=list)
    used: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def take(self, refinements: Sequence[Refinement], sentence: str, notes: Sequence[str] = ()) -> None:
        """Adds changes with the sentence that they come from."""
        self.refinements += [refinement for refinement in refinements if refinement not in self.refinements]
        self.used.append(sentence)
        self.notes += notes
        if date := sentences.start_date_in(sentence):
            self.notes.append(f"It says “{date}”. The plan has no dates, so that holds throughout.")
        if condition := sentences.condition_in(sentence):
            self.notes += [] if sentences.is_about_volume(condition) else [f"It holds only “{condition}”."]


def statements_in(quotation: Quotation, note: str, reader: Reader, names: Names) -> Statements:
    """`note` is what came with the quotation, which may say whose it is."""
    letter = letter_of(quotation)
    supplier = known_sender(letter, note, names)
    if supplier is None and (company := company_of(letter, note)) and _is_a_sellers(letter):
        found = _LetterReader(letter, company, reader, with_newcomer(names, company)).read()
        if any(isinstance(each, AddSupplier) and each.unit_cost for each in found.refinements):
            return found
    return _LetterReader(letter, supplier, reader, names).read()


def _is_a_sellers(letter: Letter) -> bool:
    """A colleague also writes from a company that is no supplier."""
    return bool(_SELLING.search(f"{letter.subject} {letter.body}")) or sentences.is_in_first_person(letter.body)


class _LetterReader:
    """A supplier's words can change only its own terms. Without a `supplier`, each sentence must say whose they are."""

    def __init__(self, letter: Letter, supplier: str | None, reader: Reader, names: Names) -> None:
        self._letter, self._supplier, self._reader, self._names = letter, supplier, reader, names
        self._is_formal = bool(supplier or letter.signature or "@" in letter.sender)
        self._found = Statements(_source(letter, supplier))
        self._prices: list[ListedPrice] = []
        # The items that a sentence which names none is about, and the heading of the table that is being read.
        self._topic, self._heading = price_lists.items_in(letter.subject, names), ""
        self._follows_a_list, self._parsed = False, 0

    def read(self) -> Statements:
        found, said = self._found, sentences.sentences_of(self._letter.body)
        for sentence in said[:_MOST_LINES]:
            if len(sentence) <= _LONGEST_SENTENCE:
                self._read(sentence)
        if self._supplier:
            listed = price_lists.refinements_of(self._prices, self._supplier, self._names)
            found.refinements = with_offers_whole([*listed, *found.refinements], self._supplier, self._names)
        left = (each for each in said[:_MOST_LINES] if each not in found.used and self._may_matter(each))
        found.unused = [*left, *filter(sentences.may_state_a_term, said[_MOST_LINES:])]
        if said[_MOST_LINES:]:
            found.notes.append(f"I read only its first {_MOST_LINES} lines. Send a longer price list as a file.")
        return found

    def _may_matter(self, sentence: str) -> bool:
        """The digits of an item's code are no figure."""
        bare = re.sub(
            "|".join(map(re.escape, price_lists.items_in(sentence[:_LONGEST_SENTENCE], self._names))), "", sentence
        )
        return sentences.may_state_a_term(bare) and not price_lists.is_heading(sentence)

    def _read(self, sentence: str) -> None:
        if price_lists.is_heading(sentence):
            self._heading = sentence
            return
        named = price_lists.items_in(sentence, self._names)
        listed = price_lists.price_in_row(sentence, self._heading, self._topic, self._names)
        listed = listed or price_lists.price_in_line(
            sentence, self._topic[-1:] if self._follows_a_list else self._topic, self._names
        )
        if named:
            # What follows a list of prices, such as a lead time, is about all of it.
            self._topic = list(dict.fromkeys([*self._topic, *named])) if listed and self._follows_a_list else named
            self._follows_a_list = listed is not None
        if listed:
            self._take_listed(listed, sentence)
        elif not self._is_formal:
            self._take_parsed(sentence, sentence, ())  # a colleague's words in a chat need no trimming
        elif self._may_matter(sentence):
            terms = sentences.terms_in(sentence)
            if terms and not (self._supplier and sentences.is_commentary(terms, bool(named))):
                self._take_parsed(terms, sentence, () if named else self._topic)

    def _take_listed(self, listed: ListedPrice, sentence: str) -> None:
        if self._supplier is None:
            self._found.notes.append(_WHOSE)
        elif rate := self._rate(listed.currency):
            self._prices.append(replace(listed, price=round(listed.price * rate, 10)))
            self._found.take((), sentence, [f"I took {listed.currency} at the rate of {rate:g}."] if rate != 1 else ())

    def _rate(self, currency: str) -> float | None:
        code = currency_code(currency or self._names.currency)
        rate = 1.0 if code == currency_code(self._names.currency) else self._names.rates.get(code)
        if rate is None:
            self._found.notes.append(f"I have no exchange rate for {code}. Tell me one, then send this again.")
        return rate

    def _take_parsed(self, terms: str, sentence: str, topic: Sequence[str]) -> None:
        if self._parsed >= _MOST_PARSED or not self._rate(currency_stated(terms)):
            return
        self._parsed += 1
        supplier = self._supplier
        reading = self._parse(terms, topic)
        # A reading that would wait for a yes counts too, since a proposal waits for one anyway.
        waiting = reading.clarify.waiting if reading.clarify else ()
        heard = (*reading.acts, *waiting, *first_offer_in(reading, self._names))
        stated = [act for act in heard if isinstance(act, Refinement)]
        owners = {getattr(refinement, "supplier", "") for refinement in stated}
        if supplier is None and None in owners and sentences.is_in_first_person(terms):
            self._found.notes.append(_WHOSE)
            return
        if not stated or (supplier and owners != {supplier}) or not _keeps_its_condition(stated, sentence):
            return
        is_general = not supplier or _ABOUT_EVERYTHING.search(terms) or set(topic) == self._names.sells[supplier]
        narrowed = [each for refinement in stated for each in _about(refinement, () if is_general else topic)]
        # Where the parser has doubts, only the size of a price speaks for it.
        support = "" if reading.clarify else terms
        if all(self._is_plausible(each, support) for each in narrowed):
            doubts = [f"I am not sure that I read all of “{sentence}”. Please check it."] if reading.clarify else []
            self._found.take(narrowed, sentence, [*reading.notes, *doubts])

    def _parse(self, terms: str, topic: Sequence[str]) -> Reading:
        text = sentences.in_third_person(terms, self._supplier) if self._supplier else terms
        reading = self._reader.read(text, self._names)
        if reading.clarify and not (reading.acts or reading.clarify.waiting) and self._supplier and len(topic) == 1:
            # The item's name often settles what a figure is.
            return self._reader.read(f"{text.rstrip('.')} for {topic[0]}", self._names)
        return reading

    def _is_plausible(self, stated: Refinement, terms: str) -> bool:
        if isinstance(stated, Cost) and stated.value and stated.item:
            return price_lists.is_a_price(stated.value, stated.item, terms, self._names)
        return True


def _keeps_its_condition(stated: Sequence[Refinement], sentence: str) -> bool:
    """A price that depends on the size of the award must not be taken as a plain one, nor a plain one as a bundle."""
    if not sentences.is_about_volume(sentences.condition_in(sentence)):
        return not any(isinstance(each, Discount) and each.threshold is None for each in stated)
    return any(isinstance(refinement, Discount | PriceBreak) for refinement in stated)


def _about(refinement: Refinement, topic: Sequence[str]) -> list[Refinement]:
    """For each item of the topic, unless it has a scope of its own or is a price that suits only one."""
    said = refinement.as_json()
    is_one_price = bool({"value", "low"} & said.keys() and isinstance(refinement, Cost | PriceBreak))
    is_open = "item" in type(refinement).model_fields and not {"item", "where"} & said.keys()
    if not (topic and is_open) or refinement.kind == "exclude" or ((is_one_price or "unit_cost" in said) and topic[1:]):
        return [refinement]
    return [refinement.model_copy(update={"item": item}) for item in topic]


def _source(letter: Letter, supplier: str | None) -> str:
    """It keeps the address, so that a reader can see whether the supplier was rightly told from it."""
    address = f" ({address_of(letter)})" if address_of(letter) else ""
    sender = " ".join((supplier + address if supplier else letter.sender).split())[:120]
    kind = "e-mail" if "@" in letter.sender or letter.subject or letter.signature else "message"
    kind = "quote" if letter.is_a_form else kind
    subject = f" “{' '.join(letter.subject.split())[:80]}”" if letter.subject else ""
    return f"the {kind}{subject} from {sender}" if sender else f"the quoted {kind}{subject}"
