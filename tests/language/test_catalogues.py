"""The source's texts can be translated, are plainly worded, and are in every catalogue."""

import re

import pytest
from babel.messages import Catalog

from rackplanner.language.languages import language_codes
from tests.language.catalogues import faults_of, forms_of, read_catalogue, texts_of_source
from tests.language.source import faults_in, source_files

# Not in the name of a flag, a blank or a key of the plan file.
JARGON = re.compile(
    r"(?<![-{\w\"])(settl|bounds?\b|(in)?feasib|objective|toleranc|milp|solver|heuristic|optimal"
    r"|placement|anchor|violat|iteration)",
    re.IGNORECASE,
)
OWN_WORD = re.compile(r"(?<![-{(\w])[^\W\d]{3,}")  # not a blank or a flag
ADVANCED = "advanced.py"


def test_every_text_of_the_source_can_be_translated():
    assert [
        f"{file.name}:{line}: {fault}"
        for file in source_files()
        for line, fault in faults_in(file.read_text(encoding="utf-8"))
    ] == []


@pytest.mark.parametrize(
    "line",
    [
        'def f(): say("It is full.")',
        'def f(): say(f"shelf {number}")',
        'def f(): say(_(f"{sku} is gone."))',
        'def f(): say(_("It has ") + count)',
        'def f(): say(_("{} is gone.").format(sku))',
        'def f(): say(_("It is full.") * is_full)',
        'def f(): say(f"{count:,}")',
        'TITLE = _("Hours")',
        'def f(title=_("Hours")): ...',
    ],
)
def test_a_text_that_cannot_be_translated_is_found(line):
    assert len(list(faults_in(line))) >= 1


def test_every_catalogue_is_complete_and_its_blanks_match():
    """`python run.py languages` adds new texts to the catalogues."""
    assert {"de", "es", "pl"} <= set(language_codes())
    assert len(texts_of_source()) > 2000
    for code in language_codes()[1:]:
        assert list(faults_of(read_catalogue(code), texts_of_source())) == [], code


def test_no_sentence_is_the_same_in_two_languages():
    """It would have been put in the wrong catalogue, or copied from the English."""
    catalogues = list(map(read_catalogue, language_codes()[1:]))
    alike = []
    for text in texts_of_source():
        if text.id:
            others = (own.get(text.id, text.context).string for own in catalogues)
            forms = [forms_of(words)[0] for words in (text.id, *others)]
            long = [words for words in forms if len(OWN_WORD.findall(words)) >= 3]
            alike += [words for words in set(long) if long.count(words) > 1]
    assert alike == []


@pytest.mark.parametrize(
    ("forms", "fault"),
    [
        (("{n:,} &a", "{n:,} &b", "{n:,} &c"), None),
        (("{n:,} &a", "", "{n:,} &c"), "not translated"),
        (("{n:,} &a", "{n:,} &b"), "needs 3 plural forms"),
        (("{n:,} &a", "{n:,} &b", "{liczba:,} &c"), "its blanks do not match"),
        (("{n:,} &a", "{n} &b", "{n:,} &c"), "its blanks do not match"),
        (("{n:,} &a", "{n:, &b", "{n:,} &c"), "a brace is not closed"),
        (("{n:,} &a", "{n:,} b", "{n:,} &c"), "its menu letter (&) does not match"),
    ],
)
def test_a_faulty_translation_is_found(forms, fault):
    texts, catalogue = Catalog(), Catalog(locale="pl")
    texts.add(("{n:,} &bay", "{n:,} &bays"))
    catalogue.add(("{n:,} &bay", "{n:,} &bays"), forms)
    assert next(faults_of(catalogue, texts), ":").partition(":")[0] == (fault or "")


def test_jargon_is_only_under_advanced():
    assert [
        text.id
        for text in texts_of_source()
        if any(JARGON.search(form) for form in forms_of(text.id))
        and not all(path.endswith(ADVANCED) for path, _line in text.locations)
    ] == []
