"""The words that tables use, in six languages. They are data: resources/table_words.json."""

import json
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from rackplanner.files.folders import shipped

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+")


@cache
def words() -> Any:
    return json.loads((shipped("resources") / "table_words.json").read_bytes())


@lru_cache(4096)
def folded(text: str) -> str:
    """Lower case, with no accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def tokens(text: str) -> list[str]:
    return _WORD.findall(folded(_CAMEL.sub(" ", text)))


@cache
def meanings(section: str) -> dict[str, str]:
    """From each spelling to what it stands for."""
    return {
        spelling: name for name, spellings in words()[section].items() for spelling in spellings
    }


@cache
def word_set(section: str) -> frozenset[str]:
    return frozenset(words()[section])


def plain_tokens(text: str) -> list[str]:
    """With one spelling for each of the words that are often cut short."""
    return [meanings("synonyms").get(word, word) for word in tokens(text)]


@cache
def stems(section: str, name: str) -> re.Pattern[str]:
    """Finds the words that begin with one of a list's stems. One that ends in $ is a whole word."""
    starts = (stem.replace("$", r"\b") for stem in words()[section][name])
    return re.compile(rf"\b(?:{'|'.join(starts)})\w*")


def has_stem(section: str, name: str, parts: list[str]) -> bool:
    return bool(stems(section, name).search(" ".join(parts)))
