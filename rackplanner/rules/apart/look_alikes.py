"""Finds the pairs of products that a picker could take for each other."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Literal, NamedTuple, TypeAlias

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from rackplanner.model.layout import Layout
from rackplanner.model.plan import Product, Within, weekly

Likeness: TypeAlias = Literal["same", "colour", "size", "colour-size", "name", "sku", "number"]
_Pair: TypeAlias = tuple[int, int]  # indices of products, the lower first

MOST_PROPOSED = 500
_MOST_FOR_A_PRODUCT = 3  # so that one busy product in twenty colours does not fill the list
_LARGEST_FAMILY = 30  # more variants than this are a numbered series
_NEIGHBOURS = 6  # in sorted order, so many are compared with each text
_SHORTEST_NAME = 6  # shorter words are one character apart by chance
_ALIKE_NAMES = 85  # per cent
_NEARNESS_WEIGHTS: dict[Within | None, int] = {"shelf": 20, "bay": 6, "aisle": 2, None: 1}
_RUNNING_NUMBER_WEIGHT = 0.02
_UNPICKED = 0.01  # picks a week, so that nearness counts without figures too

_COLOURS = (
    "black|white|red|green|blue|yellow|orange|pink|purple|violet|brown|gr[ae]y|silver|gold|beige|"
    "ivory|cream|navy|turquoise|lilac|clear|blk|wht|grn|blu|schwarz|weiss|rot|grün|blau|gelb|grau|"
    "braun|noire?|blanc(?:he|o|a)?|rouge|verte?|bleue?|jaune|gris|negr[oa]|roj[oa]|verde|azul|"
    "zwart|wit|rood|groen|blauw|geel|(?:czarn|biał|czerwon|zielon|żółt|szar)[yae]|niebiesk(?:i|a|ie)"
)
_SIZES = "x*[sl]|m|small|medium|large|mini|big|klein|gross|petite?|grande?|mał[yae]|duż[yae]"
_UNITS = "mm|cm|m|in|ft|ml|cl|l|g|kg|oz|lb|pk|pcs|v|w|x"
_COLOUR = re.compile(rf"\b(?:{_COLOURS})\b")
_SIZE_WORD = re.compile(rf"(?<!')\b(?:{_SIZES})\b")
_MEASURE = re.compile(rf"\d+(?:[.,/]\d+)?(?: ?(?:{_UNITS})(?![^\W\d]))?")
_WORD = re.compile(r"[^\W_]+")
_LETTERED = re.compile(r"(.*\d)[^\W\d]{0,2}")  # 85123A and 85123B are variants of 85123


class LookAlike(NamedTuple):
    first: Product
    second: Product
    likeness: Likeness
    near: Within | None  # how near each other they stand now
    picks: float  # a week, of both


def look_alikes(layout: Layout) -> list[LookAlike]:
    """Pairs that look alike, the riskiest first, without those kept apart or together."""
    products = layout.plan.products
    picks = [float(weekly(product)[0]) for product in products]
    ranked = []
    for (one, other), likeness in _alike_pairs(layout).items():
        near = _nearness(layout, products[one].sku, products[other].sku)
        risk = _NEARNESS_WEIGHTS[near] * (picks[one] + picks[other] + _UNPICKED)
        if likeness == "number":
            risk *= _RUNNING_NUMBER_WEIGHT
        ranked.append((-risk, one, other, likeness, near))
    found: list[LookAlike] = []
    times = Counter[int]()
    for _risk, one, other, likeness, near in sorted(ranked):
        if len(found) == MOST_PROPOSED:
            break
        first, second = products[one], products[other]
        is_new = not _is_settled(layout, first, second)
        if is_new and max(times[one], times[other]) < _MOST_FOR_A_PRODUCT:
            times.update((one, other))
            found.append(LookAlike(first, second, likeness, near, picks[one] + picks[other]))
    return found


def _alike_pairs(layout: Layout) -> dict[_Pair, Likeness]:
    products = layout.plan.products
    names = [" ".join(product.name.casefold().split()) for product in products]
    skus = [product.sku.casefold() for product in products]
    colourless = [_COLOUR.sub("", name) for name in names]
    stems = [_words(_SIZE_WORD.sub("", _MEASURE.sub(" ", name))) for name in colourless]
    sku_stems = [_sku_stem(sku) for sku in skus]
    beside = list(_side_by_side(layout))

    # From the weakest likeness to the strongest, which takes its place.
    pairs: dict[_Pair, Likeness] = dict.fromkeys(_one_character_apart(skus, beside), "number")
    for one, other in _one_character_apart(skus, _sorted_neighbours(skus)):
        are_named_alike = stems[one] != stems[other] and fuzz.ratio(
            stems[one], stems[other], score_cutoff=_ALIKE_NAMES
        )
        if are_named_alike:
            pairs[one, other] = "sku"
    pairs.update(dict.fromkeys(_variants(sku_stems, beside), "sku"))
    for one, other in _one_character_apart(stems, [*beside, *_sorted_neighbours(stems)]):
        is_long = min(len(stems[one]), len(stems[other])) >= _SHORTEST_NAME
        if is_long and OSA.distance(names[one], names[other], score_cutoff=1) == 1:
            pairs[one, other] = "name"
    for one, other in _variants(stems, beside):
        if names[one] == names[other]:
            pairs[one, other] = "same"
        elif _words(colourless[one]) == _words(colourless[other]):
            pairs[one, other] = "colour"
        elif not _is_numbered(names[one], skus[one]):
            is_one_colour = _COLOUR.findall(names[one]) == _COLOUR.findall(names[other])
            pairs[one, other] = "size" if is_one_colour else "colour-size"
    return pairs


def _words(text: str) -> str:
    return " ".join(_WORD.findall(text))


def _sku_stem(sku: str) -> str:
    """The SKU without its colour, its size, or the letters after its last digit."""
    stem = _words(_SIZE_WORD.sub("", _COLOUR.sub("", sku.replace("_", " "))))
    if stem.isdigit() and not sku[0].isdigit():
        return sku  # the S of S-100 is a series, and no size
    lettered = _LETTERED.fullmatch(stem)
    return lettered[1] if lettered else stem


def _is_numbered(name: str, sku: str) -> bool:
    """Whether the name ends in the SKU's own number, as "Product 17" does for P0017."""
    number = name.rpartition(" ")[2].lstrip("0")
    return number.isdigit() and number in (run.lstrip("0") for run in re.findall(r"\d+", sku))


def _variants(stems: Sequence[str], beside: Iterable[_Pair]) -> Iterator[_Pair]:
    """The pairs that share a stem. Of a long series, only those that stand side by side."""
    families: dict[str, list[int]] = {}
    for index, stem in enumerate(stems):
        families.setdefault(stem, []).append(index)
    for stem, family in families.items():
        if stem and len(family) <= _LARGEST_FAMILY:
            yield from combinations(family, 2)
    yield from ((one, other) for one, other in beside if stems[one] == stems[other] != "")


def _sorted_neighbours(texts: Sequence[str]) -> list[_Pair]:
    """The pairs that are close when sorted from the front or the back, as similar texts are."""
    pairs: list[_Pair] = []
    for keys in texts, [text[::-1] for text in texts]:
        order = sorted((n for n, text in enumerate(texts) if text), key=keys.__getitem__)
        for step in range(1, _NEIGHBOURS + 1):
            pairs += zip(order, order[step:], strict=False)
    return pairs


def _one_character_apart(texts: Sequence[str], pairs: Sequence[_Pair]) -> list[_Pair]:
    """Those pairs in which one character is changed or added, or two are swapped."""
    if not pairs:
        return []
    firsts, seconds = [texts[pair[0]] for pair in pairs], [texts[pair[1]] for pair in pairs]
    distances = process.cpdist(firsts, seconds, scorer=OSA.distance, score_cutoff=1)
    return [(min(pairs[n]), max(pairs[n])) for n in (distances == 1).nonzero()[0]]


def _side_by_side(layout: Layout) -> Iterator[_Pair]:
    """The pairs that are a few places from each other along a shelf."""
    index = {product.sku: n for n, product in enumerate(layout.plan.products)}
    for spot in layout.shelves:
        row = [index[stock.key.sku] for stock in layout.lineup(spot)]
        for position, one in enumerate(row, 1):
            for other in row[position : position + _NEIGHBOURS]:
                yield (one, other) if one < other else (other, one)


def _nearness(layout: Layout, one: str, other: str) -> Within | None:
    ones, others = layout.by_sku.get(one), layout.by_sku.get(other)
    if not (ones and others):
        return None
    bay, other_bay = ones[0].placement.bay, others[0].placement.bay
    if bay == other_bay:
        gap = min(abs(a.placement.shelf - b.placement.shelf) for a in ones for b in others)
        return "shelf" if gap <= 1 else "bay"
    aisle = layout.floor.side_of[bay].aisle
    return "aisle" if aisle and aisle == layout.floor.side_of[other_bay].aisle else None


def _is_settled(layout: Layout, one: Product, other: Product) -> bool:
    """Whether the plan keeps them together, or apart, already."""
    if one.cluster is not None and one.cluster == other.cluster:
        return True
    entries = layout.setting.apart_by_group
    return any(
        e.other(group) in other.groups for group in one.groups for e in entries.get(group, ())
    )
