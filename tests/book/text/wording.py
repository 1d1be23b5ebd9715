"""Whether a sentence says what a phrase says, though perhaps in other words.

It must have the phrase's numbers and algorithms in their order, each word that decides a claim
(or another of that sense), and most of the phrase as a whole. This is a rule of thumb, which lets
a writer polish a sentence. It does not understand English.
"""

import functools
import itertools
import re
from collections import Counter
from typing import NamedTuple

import snowballstemmer

PERCENT = r"\s?(?:\\?%|per ?cent\b)"
NUMBER = rf"(?<![\w.])[-+−]?\.?\d+(?:[.,]\d+)*(?:{PERCENT})?"
WORD = r"[^\W\d]\w*(?:(?:\.|[-'](?=\D))\w+)*"  # also HSA-EA's, gc.solve and DSJC1000.5
FILLERS = """a an the and or but so yet then also too still even that this these those there here
which it its they them their of in on at to for from by with as than is are was were be been has
have had do does did we our us about"""
ALGORITHMS = "tabucol bp-walk flat-beliefs flat-classes auto"  # and any word like HEA or ModDSat
# The words that decide a claim. Those between two commas may stand for each other.
SENSES = """not no never none nothing neither nor cannot without, hardly barely scarcely,
all every each always, most mostly, some, few, only alone just, nearly almost,
best first strongest, worst last weakest, highest largest, lowest smallest fewest least,
better beats beaten ahead leads wins stronger outdoes, worse behind trails loses weaker,
more higher larger above exceeds, less fewer lower smaller below under,
faster quicker, slower, harder hardest, easier easiest, cheap cheaper cheapest, dear dearer,
before earlier early, after later late, short shorter, long longer, dense denser, sparse sparser,
level ties tied equal same alike, succeeds success successful, fails failure, helps, hurts,
deep deeper, shallow shallower, narrow narrower narrowest, wide wider widest, agrees, disagrees,
rises grows climbs increases, falls drops sinks decreases,
uniform, equi-partite, flat, half, third, twice double, two, three, four, five, six, seven,
eight, nine, ten, twenty, thirty, hundred, thousand, million"""

_stem = functools.cache(snowballstemmer.stemmer("english").stemWord)
_SENSE_OF = {_stem(word): same.split()[0] for same in SENSES.split(",") for word in same.split()}


class Term(NamedTuple):
    """A number or a word, and where it stands in its text."""

    kind: str  # number, algorithm, sense or word
    value: str
    start: int
    end: int

    @property
    def is_decimal(self):
        """A decimal or a percentage."""
        return self.kind == "number" and not self.value.lstrip("+-").isdigit()


def terms_of(text):
    terms = []
    for found in re.finditer(f"(?P<number>{NUMBER})|{WORD}", text):
        word = found[0].removesuffix("'s")
        stem = "not" if word.endswith("n't") else _stem(word.lower())
        if found["number"]:
            kind, value = "number", re.sub(PERCENT, "%", word).replace(",", "").replace("−", "-")
        elif word.lower() in ALGORITHMS.split() or re.search(".[A-Z]", word):
            kind, value = "algorithm", word.lower()
        elif stem in _SENSE_OF:
            kind, value = "sense", _SENSE_OF[stem]
        elif word.lower() not in FILLERS.split():
            kind, value = "word", stem
        else:
            continue
        terms.append(Term(kind, value, *found.span()))
    return terms


def lacking(phrase, passage):
    """How many of a phrase's terms a passage lacks."""
    return (_counts(phrase) - _counts(passage)).total()


def nearness(phrase, passage):
    """For finding the sentence that a phrase was meant for, whose numbers may be wrong."""
    return (_forms(phrase) & _forms(passage)).total() - lacking(phrase, passage)


def matches(phrase, passages):
    """For each passage that says the phrase, the numbers in it that are the phrase's."""
    if not any(term.is_decimal for term in phrase):
        # Whole numbers recur, so only the words can tell which sentence is meant.
        words = [term for term in phrase if term.kind != "number"]
        fewest = min((lacking(words, passage) for passage in passages), default=0)
        passages = [passage for passage in passages if lacking(words, passage) == fewest]
    found = (_match(phrase, passage) for passage in passages)
    return [numbers for numbers in found if numbers is not None]


def _match(phrase, passage):
    size = len(phrase) + sum(term.is_decimal for term in phrase)  # a decimal counts double
    if lacking(phrase, passage) >= size / 2:
        return None
    shared = _counts(phrase) & _counts(passage)
    if not _counts(term for term in phrase if term.kind != "word") <= shared:
        return None
    # A number of the same form among the phrase's words could be the one that they speak of.
    forms = _forms(phrase)
    places = [place for place, term in enumerate(passage) if term.value in shared]
    for first, last in itertools.combinations_with_replacement(places, 2):
        stretch = passage[first : last + 1]
        numbers = [term for term in stretch if term.kind == "number" and _form(term) in forms]
        algorithms = iter(_values(stretch, "algorithm"))
        if (
            shared <= _counts(stretch)
            and _values(numbers, "number") == _values(phrase, "number")
            and all(name in algorithms for name in _values(phrase, "algorithm"))
            and _counts(stretch)["not"] == _counts(phrase)["not"]
        ):
            return numbers
    return None


def _counts(terms):
    return Counter(term.value for term in terms)


def _values(terms, kind):
    return [term.value for term in terms if term.kind == kind]


def _forms(terms):
    return Counter(_form(term) for term in terms if term.kind == "number")


def _form(number):
    return len(number.value.partition(".")[2]), number.value.endswith("%")
