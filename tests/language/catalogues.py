"""Brings each catalogue into step with the source, and lists what is left to translate.

python run.py languages        all catalogues
python run.py languages fr     also starts one for French
"""

import io
import re
import sys
from functools import cache
from string import Formatter

from babel import Locale, UnknownLocaleError
from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import read_po, write_po

from rackplanner.language.languages import CATALOGUES, language_codes
from tests.language.source import ROOT, source_files

_KEYWORDS = {"_": None, "N_": None, "ngettext": (1, 2), "pgettext": ((1, "c"), 2)}
_BLANK_OF_ARGPARSE = re.compile(r"%(?:\(\w+\))?[sr]\b")
_MENU_LETTER = re.compile(r"&[^\s&]")
_HEADING = "# Rackplanner's texts. docs/translating.md says how to work on them."


@cache
def texts_of_source():
    """Every text that the source marks for translation, as a catalogue with no translations."""
    texts = Catalog()
    for path in source_files():
        source = path.read_bytes()
        if b"rackplanner.language import" not in source:
            continue
        found = extract("python", io.BytesIO(source), _KEYWORDS, ["Translators:"])
        place = path.relative_to(ROOT / "rackplanner").as_posix(), None
        for _line, text, comments, context in found:
            texts.add(text, locations=[place], auto_comments=comments, context=context)
    return texts


def read_catalogue(code):
    return read_po(io.BytesIO((CATALOGUES / f"{code}.po").read_bytes()), abort_invalid=True)


def forms_of(text):
    return list(text) if isinstance(text, list | tuple) else [text]


def blanks_of(text):
    """Each blank with its format, such as {n:,}, in any order."""
    named = {
        f"{{{name}:{spec}}}" for _, name, spec, _ in Formatter().parse(text) if name is not None
    }
    return named | set(_BLANK_OF_ARGPARSE.findall(text))


def faults_of(catalogue, texts):
    """What is missing from a catalogue or wrong in it, a line for each text."""
    for text in texts:
        if text.id and (fault := _fault_of(catalogue.get(text.id, text.context), text, catalogue)):
            yield f"{fault}: {forms_of(text.id)[0]!r}"
    for message in catalogue:
        if message.id and not texts.get(message.id, message.context):
            yield f"no longer in the source: {forms_of(message.id)[0]!r}"


def _fault_of(message, text, catalogue):
    english = forms_of(text.id)
    if not message or forms_of(message.id) != english or not all(forms_of(message.string)):
        return "not translated"
    if message.fuzzy:
        return "marked as fuzzy"
    forms = forms_of(message.string)
    if text.pluralizable and len(forms) != catalogue.num_plurals:
        return f"needs {catalogue.num_plurals} plural forms"
    for form in forms:
        try:
            if blanks_of(form) not in map(blanks_of, english):
                return "its blanks do not match"
        except ValueError:
            return "a brace is not closed"
        if len(_MENU_LETTER.findall(form)) != len(_MENU_LETTER.findall(english[0])):
            return "its menu letter (&) does not match"
    return ""


def update(code):
    """Adds new texts to a catalogue, which may be new itself, and drops those that are gone."""
    path = CATALOGUES / f"{code}.po"
    catalogue = read_catalogue(code) if path.exists() else Catalog(locale=code, fuzzy=False)
    catalogue.update(texts_of_source(), no_fuzzy_matching=True, update_creation_date=False)
    write_catalogue(catalogue)
    return catalogue


def write_catalogue(catalogue):
    """Writes it with no dates or line numbers, so that it changes only when a text does."""
    for message in catalogue:
        message.flags &= {"fuzzy"}
    written = io.BytesIO()
    write_po(written, catalogue, 100, omit_header=True, ignore_obsolete=True)
    header = (
        f'{_HEADING}\nmsgid ""\nmsgstr ""\n"Language: {catalogue.locale}\\n"\n'
        f'"Plural-Forms: {catalogue.plural_forms}\\n"\n'
        '"Content-Type: text/plain; charset=utf-8\\n"\n\n'
    )
    path = CATALOGUES / f"{catalogue.locale}.po"
    path.write_bytes(header.encode() + written.getvalue().rstrip() + b"\n")


def main(new_codes):
    for code in new_codes:
        try:
            if Locale.parse(code).language != code or code == "en":
                raise ValueError
        except (ValueError, UnknownLocaleError):
            sys.exit(f'"{code}" is not the code of a language to translate into, such as fr or cs.')
    for code in dict.fromkeys([*language_codes()[1:], *new_codes]):
        faults = list(faults_of(update(code), texts_of_source()))
        print(f"{CATALOGUES / code}.po: {len(faults)} to do", *faults[:10], sep="\n  ")


if __name__ == "__main__":
    main(sys.argv[1:])
