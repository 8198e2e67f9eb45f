"""Made-up languages with no English letters, so that any English on show was left out.

"Add a shelf" becomes "Áđđë áë šĥéĺƒëë". The letters are about as wide as those they stand for.
"""

import atexit
import re
import shutil
import tempfile
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from string import ascii_letters

from babel.messages.pofile import escape

from rackplanner.drawing.style.text import width_of
from rackplanner.language.languages import Language, language_codes, language_for
from tests.language.catalogues import forms_of, texts_of_source

LETTERS = "áƀçđéƒğĥíĵķĺṃñóρǫŕšţúνŵχýžÁΒÇĐÉҒĞĤÍĴĶĹṂÑÓΡǪŔŠŢÚѴŴΧÝŽ"
FILLER = "ë"
UNITS = "Rackplanner mm cm km in ft kg lb oz"  # and our name: the same in every language
_DISGUISE = str.maketrans(ascii_letters, LETTERS)
_UNDISGUISE = str.maketrans(LETTERS, ascii_letters, FILLER)
# Blanks, flags, markup and patterns of file names, which a translator leaves as they are.
_KEPT = re.compile(r"(\{[^{}]*\}|%(?:\(\w+\))?[sr]\b|(?<![\w-])--?[a-z][\w-]*|</?\w+>|\*\.\w+)")
_WORD = re.compile(r"[^\W\d_]+(?:&[^\W\d_]+)?")
_ENGLISH_WORD = re.compile(r"[A-Za-z]{2,}")
_FLAG = re.compile(r"(?<![\w-])--?[a-z][\w-]*")


def disguised(text, growth=0):
    """The text in our letters. Its words grow, so that it is longer by that share."""
    parts = _KEPT.split(text)
    letters = sum(len(word) for part in parts[::2] for word in _WORD.findall(part))
    wanted = growth * sum(map(len, parts[::2]))
    passed = added = 0

    def grown(word):
        nonlocal passed, added
        passed += len(word[0])
        more = -int(-wanted * passed // letters) - added
        added += more
        return word[0].translate(_DISGUISE) + FILLER * more

    parts[::2] = [_WORD.sub(grown, part) for part in parts[::2]]
    return "".join(parts)


def readable(text):
    """A disguised text in plain letters again, for the report of a failure."""
    return text.translate(_UNDISGUISE)


def has_our_words(text):
    """Whether any of it is from the catalogue, and not all from the user."""
    return readable(text) != text


@cache
def pseudo_language():
    """English in disguise, and a third longer."""
    return _language_of(lambda text, form: disguised(forms_of(text.id)[form], 1 / 3))


@cache
def widest_language():
    """The widest of the real translations of each text, in disguise: one run tries them all."""
    catalogues = [language_for(code).texts for code in language_codes()]

    def translations(text, form):
        if text.pluralizable:
            counts = (2, 5) if form else (1,)
            return [own.ngettext(*text.id, count) for own in catalogues for count in counts]
        if text.context:
            return [own.pgettext(text.context, text.id) for own in catalogues]
        return [own.gettext(text.id) for own in catalogues]

    return _language_of(
        lambda text, form: disguised(max(translations(text, form), key=lambda t: width_of(t, 13)))
    )


def _language_of(translate):
    """Makes a catalogue of the source's texts.

    It passes for Russian, which has a decimal comma, and no English letter in its dates or in Qt.
    """
    lines = ['msgid ""', 'msgstr "Content-Type: text/plain; charset=utf-8\\n"']
    for text in texts_of_source():
        if text.context:
            lines.append(_entry("msgctxt", text.context))
        if text.pluralizable:
            lines += map(_entry, ("msgid", "msgid_plural"), text.id)
            lines += [_entry(f"msgstr[{form}]", translate(text, form)) for form in (0, 1)]
        elif text.id:
            lines += [_entry("msgid", text.id), _entry("msgstr", translate(text, 0))]
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    (folder / "ru.po").write_text("\n".join(lines), encoding="utf-8")
    return Language("ru", folder / "ru.po", "ru", decimal_mark=",", thousands_mark="\xa0")


def _entry(keyword, text):
    return f"{keyword} {escape(text)}"


def words_in(*data):
    """The English words of a user's own: those in plans, in paths and in plain texts."""
    texts, waiting = set(), list(data)
    while waiting:
        part = waiting.pop()
        if isinstance(part, str | Path):
            texts.add(str(part))
        elif isinstance(part, tuple | list | frozenset):
            waiting += part
        elif is_dataclass(part):
            waiting += [getattr(part, own.name) for own in fields(part) if own.name not in _CHOICES]
    return set(_ENGLISH_WORD.findall(" ".join(texts)))


# Fields that hold one of our own keywords, which must be translated where it is shown.
_CHOICES = {"orientation", "objective", "kind", "side", "within", "route", "routing"}


def left_out(texts, allowed):
    """The texts that have English words other than flags and those allowed, with those words."""
    found = {}
    for text in texts:
        words = set(_ENGLISH_WORD.findall(_FLAG.sub("", text))) - allowed
        for stump in re.findall(r"([A-Za-z]+)…", text):  # a name that was cut short
            if any(word.startswith(stump) for word in allowed):
                words.discard(stump)
        if words:
            found[readable(text)] = sorted(words)
    return found
