"""Texts for users pass through here, as whole sentences with named blanks, to be translated.

    _("{sku} has no place.").format(sku=sku)
    ngettext("{n:,} product has no place.", "{n:,} products have no place.", n).format(n=n)

A number that fills a blank is written as the language writes numbers. The language can change
while the program runs, so nothing is translated on import: see `N_`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import Any

from rackplanner.language.languages import ENGLISH, Language

_of_program = ENGLISH
_of_block: ContextVar[Language | None] = ContextVar("language", default=None)


def current_language() -> Language:
    """The language of the `speaking` block that this thread is in, or else the program's."""
    return _of_block.get() or _of_program


def set_language(language: Language) -> None:
    """Sets the language of the whole program, in all its threads."""
    global _of_program
    _of_program = language


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Has this thread alone use another language within the block, as for paper."""
    token = _of_block.set(language)
    try:
        yield
    finally:
        _of_block.reset(token)


def _(text: str) -> str:
    """The text in the user's language."""
    if not text:
        return text  # gettext would give the catalogue's header
    return _with_blanks(current_language().texts.gettext(text))


def ngettext(singular: str, plural: str, count: int) -> str:
    """The form of a text that suits `count`, in the user's language."""
    return _with_blanks(current_language().texts.ngettext(singular, plural, count))


def pgettext(context: str, text: str) -> str:
    """As `_`, for a word with several meanings in English. `context` says which is meant."""
    return _with_blanks(current_language().texts.pgettext(context, text))


def N_(text: str) -> str:
    """Marks a text for translation and leaves it in English. Pass it to `_` where it is shown."""
    return text


def _with_blanks(text: str) -> str:
    if "{" in text and not current_language().has_english_marks:
        return _Text(text)
    return text


class _Text(str):
    """A translated text, whose `format` writes numbers with the language's marks."""

    def format(self, *unnamed: Any, **blanks: Any) -> str:
        for name, value in blanks.items():
            if isinstance(value, int | float | Decimal):
                blanks[name] = _Number(value)
        return str.format(self, *unnamed, **blanks)


class _Number:
    def __init__(self, value: float | Decimal) -> None:
        self._value = value

    def __format__(self, spec: str) -> str:
        return current_language().with_marks(format(self._value, spec))
