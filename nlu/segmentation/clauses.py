"""Groups the segments of a message into clauses of one act each.

A segment that could be an act by itself is a head. Others (reasons, asides, lists of names) join a head beside them.
"""

from collections.abc import Sequence
from dataclasses import replace

from nlu.intents.ranking import CERTAIN, IDLE, QUESTIONS
from nlu.segmentation.lists import entries_of, with_openings_shared
from nlu.segmentation.offers import with_offers_whole
from nlu.segmentation.references import with_goods_named, with_others_named
from nlu.segmentation.segments import SECOND_THOUGHT, SENTENCE, TOPICS, Segment, cut, merge
from nlu.segmentation.terms import WHOLE_MESSAGES, Ranker, term_of_a_quote, with_terms_whole
from nlu.slots.filters import THEY
from nlu.slots.rules import has_a_worded_count
from nlu.slots.scope import IT
from nlu.text.grammar import DENIALS, PREPOSITIONS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import NAME_KINDS, Tokens, concepts, word_set, words

_LONGEST_LIST = 100
_STANDS_ALONE, _STANDS_WITH_A_NAME = 0.6, 0.4
_VERBS = word_set("is are 's has have will can must should out only")


def clauses(tokens: Tokens, ranker: Ranker) -> list[Segment]:
    segments = entries_of(with_others_named(tokens))
    if len(segments) < 2:
        return _add_rankings(segments, ranker)
    whole = merge(cut(tokens))
    _add_rankings([*segments, whole], ranker)
    if whole.ranking.row.trigger and whole.ranking.probability > _STANDS_ALONE and whole.counted:
        return [whole]  # A request that uses every figure: "aim for 2m, with under 10k at risk".
    is_one_question = whole.ranking.intent == "award_look_up__budget" or _is_one_question(whole, cut(tokens))
    is_a_list = whole.ranking.family in WHOLE_MESSAGES and len(segments) <= _LONGEST_LIST
    if (is_a_list or is_one_question) and whole.ranking.probability > _STANDS_WITH_A_NAME:
        return [whole]
    groups = _group(_with_headless_sentences_whole(segments, ranker))
    found = [merge(group) for group in groups]
    if [clause.tokens for clause in found] == [whole.tokens]:
        found = [whole]
    else:
        _add_rankings([clause for clause, group in zip(found, groups, strict=True) if len(group) > 1], ranker)
    found = [_with_best_ranking(clause, group) for clause, group in zip(found, groups, strict=True)]
    found = with_offers_whole(with_terms_whole(found, ranker), whole.ranking)
    return with_goods_named(with_openings_shared(found))


def _is_one_question(whole: Segment, segments: list[Segment]) -> bool:
    """What follows a question's commas and "and"s belongs to it, unless it has a verb or asks something itself."""
    is_a_question = whole.ranking.family in QUESTIONS and whole.ranking.kin_probability > CERTAIN
    return is_a_question and all(_is_a_phrase(segment) for segment in segments[1:] if segment.tokens)


def _is_a_phrase(segment: Segment) -> bool:
    said = [token for token in segment.tokens if token.word not in ("the", "?")]
    linking = words(said if len(said) <= 3 else said[:1])
    leans = not said or said[0].kind != "word" or bool((PREPOSITIONS | {"by"}) & set(linking))
    is_a_statement = _VERBS & set(words(said)) or (segment.counted and segment.names())
    return segment.strength < SENTENCE and leans and not is_a_statement


def _add_rankings(segments: list[Segment], ranker: Ranker) -> list[Segment]:
    for segment, ranking in zip(
        segments, ranker([segment.tokens for segment in segments]) if segments else (), strict=True
    ):
        segment.ranking = ranking
    return segments


def _with_headless_sentences_whole(segments: list[Segment], ranker: Ranker) -> list[Segment]:
    """A sentence may be an act though none of its segments is."""
    sentences: list[list[Segment]] = []
    for segment in segments:
        if not sentences or segment.strength >= SENTENCE or segment.is_parallel:
            sentences.append([])
        sentences[-1].append(segment)
    if len(sentences) == 1:
        return segments
    headless = {i: merge(parts) for i, parts in enumerate(sentences) if parts[1:] and not any(map(_is_head, parts))}
    _add_rankings(list(headless.values()), ranker)
    return [segment for i, parts in enumerate(sentences) for segment in ([headless[i]] if i in headless else parts)]


def _is_head(segment: Segment) -> bool:
    ranking, row = segment.ranking, segment.ranking.row
    if not segment.tokens:
        return False
    if ranking.family == "no_change":
        return ranking.probability > 0.5
    if segment.counted:
        has_subject = segment.names() or concepts(segment.tokens) & {*TOPICS, "attribute"}
        if row.numeric or (has_subject and ranking.share("offtopic") < 0.5):
            return True
    if (
        _only_sets_the_scene(segment)
        or _only_denies(segment)
        or (row.trigger and (len(segment.tokens) < 3 or ranking.probability < 0.8))
    ):
        return False
    if ranking.family in ("yes", "no") and ranking.probability < 0.8:
        return False
    if _lacks_only_its_figure(segment):
        return True
    # A supplier named after "and" is seldom part of an aside.
    is_own = (
        (segment.names("supplier") or ("their" in words(segment.tokens) and segment.names("item")))
        and segment.strength >= 2
        and segment.tokens[-1].word != "not"
    )
    enough = _STANDS_WITH_A_NAME if is_own else _STANDS_ALONE
    if ranking.kin_probability < enough or ranking.family in ("offtopic", "unsure", "amount"):
        return False
    if (
        "would" in words(segment.tokens)
        and "?" in words(segment.tokens)
        and not segment.names()
        and "you" not in words(segment.tokens)
    ):
        return False  # The tail of a what-if: "how much would we save?"
    cued = (
        not row.cue
        or row.cue in concepts(segment.tokens)
        or (row.needs_supplier and DENIALS & set(words(segment.tokens)))
    )
    # "…and the risks" and "VoltCell is in" need no verb of their own.
    cued = cued or (ranking.family == "show" and words(segment.joint) == ["and"]) or segment.tokens[-1].word == "in"
    if not cued and (ranking.probability < CERTAIN or len(segment.tokens) < 3 - row.needs_supplier):
        return False
    has_words = any(token.kind == "word" for token in segment.tokens)
    if row.numeric:
        says_something = concepts(segment.tokens) or len(segment.tokens) > 3  # Not "For Leeds, …".
        return has_words and (bool(segment.names() and says_something) or ranking.family in ("add_supplier", "limit"))
    if row.needs_supplier:
        return has_words and bool(segment.names("supplier", "unknown") or (THEY | IT) & set(words(segment.tokens)))
    return ranking.family != "complaint" or not segment.names("supplier")


def _only_denies(segment: Segment) -> bool:
    """True of "…and Amperia didn't"."""
    rest = [token.word for token in segment.tokens if token.kind != "supplier"]
    return rest[1:] == ["not"] and rest[0] in ("do", "does", "did", "has", "have") and bool(segment.names("supplier"))


def _only_sets_the_scene(segment: Segment) -> bool:
    """True of "For frames going to Leeds, …"."""
    opens = segment.tokens[0].word in ("for", "on", "regarding", "concerning") and bool(
        segment.names("customer", "item")
    )
    return (
        opens
        and not segment.counted
        and not segment.names("supplier", "unknown")
        and not concepts(segment.tokens) & TOPICS
    )


def _lacks_only_its_figure(segment: Segment) -> bool:
    """True of "…and Paris's demand has shifted"."""
    ranking, subjects = segment.ranking, concepts(segment.tokens) & {"demand", *TOPICS} - {"reliable"}
    named = segment.names("supplier", "customer") or (segment.strength >= SENTENCE and segment.names("item"))
    is_clause = segment.strength >= 2 and len(segment.tokens) > 3 and bool(subjects and named)
    return is_clause and ranking.row.numeric and ranking.probability > 0.35


def _differ(first: Segment, second: Segment, kinds: Sequence[str] = (*NAME_KINDS, "unknown")) -> bool:
    return any(first.names(kind) and second.names(kind) - first.names(kind) for kind in kinds)


def _are_separate(first: Segment, second: Segment) -> bool:
    one, other = first.ranking, second.ranking
    if _are_one_list(first, second):
        return False
    if one.family == "priority" and not second.counted and any(token.criterion for token in second.tokens):
        clear = other.row.cue in concepts(second.tokens) or (other.row.cue and other.probability >= CERTAIN)
        return other.family not in ("priority", "no_change") and bool(clear)
    if one.family == "no_change" and first.names("unknown") and not second.names("supplier", "customer"):
        return not other.row.numeric and other.family != "no_change"  # The terms of an offer that was turned down.
    if one.family == "no_change" and other.family == "priority":
        return not any(token.criterion for token in first.tokens)
    if one.family == "no_change":
        if other.family in ("yes", "no") or {"still", "stays", "stands", "remains"} & set(words(second.tokens[-3:])):
            return _differ(first, second)  # "Don't undo that, it was right", and "no change, 5.60 still holds".
        # What follows a denial is part of it ("no change, ignore the rumour") unless it is a clear act.
        return other.family != "no_change" and (second.counted or other.probability > 0.7 or _differ(first, second))
    if other.family == "no_change":
        return first.counted or _differ(first, second) or (one.probability >= CERTAIN and not one.row.numeric)
    if first.counted and second.counted:
        return _are_separate_figures(first, second)
    if one.intent == other.intent or one.family == other.family == "prefer":
        return _differ(first, second) or _are_two_counts(first, second)
    return not _is_reason_for(first, second, comes_first=True) and not _is_reason_for(second, first, comes_first=False)


def _are_one_list(first: Segment, second: Segment) -> bool:
    """True of "only A, B and C may supply it", of "from A and B only", and inside "(tape, film, labels)"."""
    if words(first.tokens).count("(") > words(first.tokens).count(")") and first.tokens[-1].kind in NAME_KINDS:
        return first.tokens[-1].kind == second.tokens[0].kind
    if (
        not first.tokens[-1].kind == second.tokens[0].kind == "supplier"
        or second.strength >= SENTENCE
        or second.counted
    ):
        return False
    opens = words(first.tokens[:-1]) == ["only"]
    return opens or (
        "and" in words(second.joint) and [t.word for t in second.tokens[1:] if t.kind != "mark"] == ["only"]
    )


def _are_two_counts(first: Segment, second: Segment) -> bool:
    """True of "single source each item, but at most three suppliers overall"."""
    is_worded = [has_a_worded_count(segment.tokens) for segment in (first, second)]
    is_of_the_whole = any(find_phrases(segment.tokens, "marks", "jointly") for segment in (first, second))
    return any(is_worded) and (first.counted or second.counted) and is_of_the_whole


def _are_separate_figures(first: Segment, second: Segment) -> bool:
    """False for "it was 900, now 1,200" and for "31 at best, 44 at worst"."""
    one, other = first.ranking, second.ranking
    new_names = bool(second.names() - first.names())
    topics = [
        concepts(one.tokens) & TOPICS | {t.attribute for t in one.tokens if t.attribute} for one in (first, second)
    ]
    is_a_further_term = term_of_a_quote(second) or "levy" in concepts(second.tokens) - concepts(first.tokens)
    if one.family == "cost" and first.names("supplier") and is_a_further_term:
        return True
    columns = [{token.attribute for token in one.tokens} - {""} for one in (first, second)]
    if all(columns) and columns[0] != columns[1]:
        return True
    if _are_ends_of_a_range(first, second):
        return False
    subjects = [concepts(segment.tokens) & {"anyone", "spread_over", "attribute"} for segment in (first, second)]
    if subjects[1] - subjects[0] and {one.family, other.family} <= {"limit", "award_limit"}:
        return True  # "Lenz at most 30% and nobody above 40%."
    is_of_some = first.names("item", "customer") or subjects[0]
    if one.family in ("limit", "award_limit") and is_of_some and find_phrases(second.tokens, "marks", "jointly"):
        return True
    if one.family == "amount":
        return bool(first.names()) and (new_names or bool(topics[1] - topics[0]))
    if other.family == "amount" or other.probability < 0.5:
        return new_names or bool(topics[1] - topics[0])
    return one.intent != other.intent or new_names


def _are_ends_of_a_range(first: Segment, second: Segment) -> bool:
    """True of "Leeds takes no fewer than 70 and no more than 95 crates"."""
    bounds = [concepts(segment.tokens) & {"at_least", "at_most"} for segment in (first, second)]
    opposed = bounds in ([{"at_least"}, {"at_most"}], [{"at_most"}, {"at_least"}])
    return (
        opposed
        and first.ranking.share("demand", "cost") > _STANDS_WITH_A_NAME
        and not _differ(first, second)
        and not second.names("supplier")
        and not concepts(second.tokens) & {"vendor", "anyone", "lead"}
    )


def _is_reason_for(reason: Segment, act: Segment, comes_first: bool) -> bool:
    """In "VoltCell had a fire, so capacity is halved" the first half is no act, whatever it looks like alone."""
    family, certain = reason.ranking.family, reason.ranking.probability >= CERTAIN
    other = act.ranking.family
    if reason.counted and (reason.ranking.row.numeric or reason.names()):
        return False
    asks_why = any(
        "why" in concepts(segment.tokens) and segment.ranking.family.startswith("why") for segment in (reason, act)
    )
    if asks_why and family.startswith("why") != other.startswith("why") and reason.ranking.row.needs_supplier:
        return not family.startswith("why") and reason.ranking.row.cue not in concepts(reason.tokens)
    if family in ("yes", "no"):
        return (other != "no_change" and not (comes_first and certain and reason.ranking.expected)) or other in _ANSWERS
    if family == "complaint":
        stands_alone = certain and (act.counted or other == "priority")
        stands_alone = stands_alone and "because" not in words(reason.joint)
        return act.ranking.row.changes and other not in ("undo", "accept") and not stands_alone
    if comes_first and act.counted and "so" in words(act.joint) and not reason.ranking.row.changes:
        return True  # "We have been shortlisted, so demand is up 20%."
    if _differ(reason, act, NAME_KINDS):
        return False
    if (
        family == "exclude"
        and act.counted
        and (other == "reliability" or "chance" in concepts(act.tokens) or _has_odds(act))
    ):
        return True  # What may befall a supplier, beside the odds of it.
    if family in ("add_supplier", "limit"):
        return other in ("amount", "require") or not certain
    if reason.ranking.row.numeric:
        shares_subject = not act.names() or not reason.names() - act.names()
        return (
            shares_subject
            and (comes_first or not certain or (other == "amount" and not act.names()))
            and (act.ranking.row.changes or act.counted or act.ranking.row.needs_supplier)
        )
    if reason.ranking.row.needs_supplier and (act.ranking.row.needs_supplier or other in ("amount", "cost")):
        if act.counted and reason.ranking.row.cue and reason.ranking.row.cue not in concepts(reason.tokens):
            return "not" not in words(reason.tokens)
        if act.counted or family.startswith("why") != other.startswith("why"):
            return reason.ranking.probability < (CERTAIN if comes_first else 0.7)
        return act.ranking.row.needs_supplier or act.strength < SENTENCE
    if family == "show" and other in ("frontier", "shortlist", "compare"):
        return bool({"it", "that", "them"} & set(words(reason.tokens)))  # "Graph it."
    if family == "undo":
        return "undo" not in concepts(reason.tokens) and not (certain and "and" in words(act.joint))
    return family == "accept" and (
        other == "prefer" or (act.ranking.row.changes and "plan" not in concepts(reason.tokens))
    )


def _has_odds(segment: Segment) -> bool:
    return any(token.quantity and token.quantity.unit == "odds" for token in segment.tokens)


_ANSWERS = ("yes", "no", "prefer", "accept", "add_supplier", "complaint")


def _group(segments: list[Segment]) -> list[list[Segment]]:
    cuts, last = [0], 0
    head: Segment | None = None
    for index, segment in enumerate(segments):
        if index and (segment.strength == SECOND_THOUGHT or segment.is_parallel):
            cuts.append(index)
            head = None
        if not _is_head(segment):
            continue
        # Names that lead up to a head are its own: "Berlin, 200 more".
        start = _best_cut(segments, last, index) if head else cuts[-1]
        candidate = replace(merge(segments[start : index + 1]), ranking=segment.ranking)
        if head and not _are_separate(head, candidate):
            takes_over = (segment.counted and not head.counted) or head.ranking.family in (*IDLE, "complaint")
            ranking = segment.ranking if takes_over and segment.ranking.family != "amount" else head.ranking
            candidate = Segment([*head.tokens[-60:], *candidate.tokens], [], ranking)
        elif head:
            cuts.append(start)
        head, last = candidate, index
    return [segments[start:end] for start, end in zip(cuts, [*cuts[1:], len(segments)], strict=True)]


def _best_cut(segments: list[Segment], left: int, right: int) -> int:
    """The strongest break between two heads that keeps lists of names whole and gives a bare head its subject."""

    def merit(index: int) -> tuple[float, int]:
        before, segment = segments[index - 1], segments[index]
        listed = before.tokens[-1].kind == segment.tokens[0].kind and segment.tokens[0].kind in NAME_KINDS
        bare = any(all(token.kind in NAME_KINDS for token in side.tokens) for side in (before, segment))
        introduces = segment.names(*NAME_KINDS, "unknown") and not segments[right].names("supplier", "customer")
        return segment.strength - 2.5 * (listed and bare) + 1.5 * bool(introduces and index < right), index

    return max(range(left + 1, right + 1), key=merit)


def _with_best_ranking(clause: Segment, segments: list[Segment]) -> Segment:
    """Chatter around a clear request can drown it, so a sure head outvotes a less sure whole."""
    heads = [segment for segment in segments if _is_head(segment) and segment.ranking.family not in IDLE]
    overall = clause.ranking
    if overall.family == "add_supplier" and segments[0].ranking.family == "no_change" and segments[0].names("unknown"):
        clause.ranking = segments[0].ranking  # An offer that was turned down, however much of it is quoted.
    elif overall.family == "offtopic" and (answers := [head for head in heads if head.ranking.expected]):
        clause.ranking = answers[-1].ranking
    elif heads and overall.family != "add_supplier" and overall.probability < CERTAIN:
        best = max(heads, key=lambda segment: (segment.counted, segment.ranking.probability)).ranking
        if best.probability > (_STANDS_ALONE if overall.family == "offtopic" else max(0.7, overall.probability)):
            clause.ranking = best
    return clause
