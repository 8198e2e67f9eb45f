"""The languages that Rackplanner has catalogues for, and how each writes numbers and dates.

Babel is imported only where it is needed, so that a command in English starts no slower for it.
"""

import io
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path
from typing import NamedTuple

CATALOGUES = Path(__file__).parent / "catalogues"


class Language(NamedTuple):
    """The words, and the way of writing numbers and dates, that go together for one reader."""

    code: str = "en"
    catalogue: Path | None = None  # a .po file; English needs none
    locale: str = "en_GB"  # whose dates it writes
    decimal_mark: str = "."
    thousands_mark: str = ","

    @property
    def texts(self) -> NullTranslations:
        return _read_catalogue(self.catalogue)

    @property
    def own_name(self) -> str:
        """What its speakers call it, such as Deutsch."""
        from babel import Locale

        return str(Locale.parse(self.code).display_name).capitalize()

    @property
    def has_english_marks(self) -> bool:
        return self.decimal_mark == "." and self.thousands_mark == ","

    def with_marks(self, figure: str) -> str:
        """Rewrites a figure such as 1,284.5 with this language's marks."""
        if self.has_english_marks:
            return figure
        return figure.translate({ord("."): self.decimal_mark, ord(","): self.thousands_mark})


ENGLISH = Language()


def language_codes() -> list[str]:
    """English, and then each language that has a catalogue."""
    return [ENGLISH.code, *sorted(path.stem for path in CATALOGUES.glob("*.po"))]


def language_for(code: str) -> Language | None:
    """The language of a code such as de, es_MX or pl-PL; None if it has no catalogue."""
    words, _separator, region = code.strip().replace("-", "_").partition("_")
    words = words.lower()
    if words not in language_codes():
        return None
    if words == ENGLISH.code and not region:
        return ENGLISH

    from babel import localedata, numbers

    locale = f"{words}_{region.upper()}"
    if not localedata.exists(locale):
        locale = words
    return Language(
        code=words,
        catalogue=None if words == ENGLISH.code else CATALOGUES / f"{words}.po",
        locale=locale,
        decimal_mark=numbers.get_decimal_symbol(locale),
        thousands_mark=numbers.get_group_symbol(locale),
    )


@cache
def _read_catalogue(path: Path | None) -> NullTranslations:
    """Compiles a .po file in memory, so that no second file can fall out of step with it."""
    if path is None:
        return NullTranslations()

    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    write_mo(compiled, read_po(io.BytesIO(path.read_bytes())))
    compiled.seek(0)
    return GNUTranslations(compiled)
