import random
from datetime import date
from decimal import Decimal
from typing import get_args

import pytest
from babel.localedata import locale_identifiers

from rackplanner.language import speaking
from rackplanner.language.languages import language_codes, language_for
from rackplanner.model import fields
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.fields.field import LISTS, NUMERIC, Field, Kind
from rackplanner.model.typed import for_file, parse, parse_day, show, show_day

WIDTH = fields.PRODUCT_FIELDS["width"]
CAN_TURN = fields.PRODUCT_FIELDS["can_turn"]
CROSSINGS = fields.PLAN_FIELDS["crossings"]
SIDE = fields.BAY_FIELDS["side"]
LOCALES = ["en", "de", "pl", "es", "de_CH"]
CATALOGUE = """
msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\\n"

msgid "yes"
msgstr "ja"

msgid "no"
msgstr "nein"

msgctxt "side of an aisle"
msgid "left"
msgstr "links"
"""


def random_value(chance, kind):
    if kind in LISTS or kind == "names":
        members = [random_value(chance, LISTS.get(kind, "text")) for _ in range(4)]
        return tuple(dict.fromkeys(members))[: chance.randint(1, 4)]
    if kind in NUMERIC:
        digits = chance.randint(-(10 ** chance.randint(0, 9)), 10 ** chance.randint(0, 9))
        return digits if kind == "count" else Decimal(digits).scaleb(-chance.randint(0, 4))
    texts = ["A-01", "1.250", "eye level", "Größe; alt", "no"]
    return chance.choice({"flag": [True, False], "choice": SIDE.choices, "text": texts}[kind])


@pytest.mark.parametrize("code", LOCALES)
def test_what_is_shown_is_read_back(code):
    chance = random.Random(39)
    with speaking(language_for(code)):
        for kind in get_args(Kind):
            field = Field("side", kind, "Any", choices=SIDE.choices, least=-MAX_NUMBER)
            for _ in range(100):
                value = random_value(chance, kind)
                assert parse(field, show(value)) == value


@pytest.mark.parametrize("code", LOCALES)
def test_the_name_of_every_choice_is_read_back(code):
    tables = [table for table in vars(fields).values() if isinstance(table, dict)]
    choosing = [f for t in tables for f in t.values() if isinstance(f, Field) and f.choices]
    assert len(choosing) >= 7
    with speaking(language_for(code)):
        for field in choosing:
            assert tuple(parse(field, field.choice_name(v)) for v in field.choices) == field.choices


@pytest.mark.parametrize(
    ("codes", "meanings"),
    [
        (LOCALES, {"12,5": "12.5", "12.5 cm": "12.5", "0,250": "0.25", "1250.500": "1250.5"}),
        (LOCALES, {"1 250": "1250", "1\xa0250,5": "1250.5", "1’250.5": "1250.5", ",5": "0.5"}),
        (["de", "pl", "es"], {"1,250": "1.25", "1.250,5": "1250.5", "1.250.000": "1250000"}),
        (["en", "de_CH"], {"1.250": "1.25", "1,250.5": "1250.5", "1,250,000": "1250000"}),
    ],
)
def test_numbers_are_read_with_any_marks_that_cannot_be_misread(codes, meanings):
    for code in codes:
        with speaking(language_for(code)):
            for text, meant in meanings.items():
                assert parse(WIDTH, text, "cm") == Decimal(meant)


@pytest.mark.parametrize(("code", "text"), [("en", "1,250"), ("de", "1.250"), ("pl", "1 250")])
def test_a_whole_number_may_have_a_thousands_mark(code, text):
    with speaking(language_for(code)):
        assert parse(fields.PRODUCT_FIELDS["supply"], text) == 1250


@pytest.mark.parametrize(
    ("code", "field", "text", "parts"),
    [
        ("en", WIDTH, "1,250", ['Width: "1,250" can be read two ways. Type 1250 or 1.25.']),
        ("de_CH", WIDTH, "1,250", ["1250", "1.25"]),
        ("de", WIDTH, "1.250", ["1250", "1,25"]),
        ("pl", WIDTH, "1.250", ["1250", "1,25"]),
        ("de", WIDTH, "1,250,000", ["12,5"]),
        ("en", WIDTH, "1.250,5", ["12.5"]),
        ("en", WIDTH, "1,250,5", ["12.5"]),
        ("en", WIDTH, "12 5", ["12.5"]),
        ("en", CROSSINGS, "600, 1,250", ["Type 1250 or 1; 250."]),
        ("en", CROSSINGS, "12 24", ["semicolons"]),
        ("de", CROSSINGS, "1,2,3", ["12,5"]),
    ],
)
def test_a_number_that_could_be_misread_is_refused(code, field, text, parts):
    with speaking(language_for(code)), pytest.raises(PlanError) as refusal:
        parse(field, text)
    assert all(part in str(refusal.value) for part in parts)


@pytest.mark.parametrize(
    ("code", "shown"), [("en", "12.5, 30"), ("de_CH", "12.5, 30"), ("es", "12,5; 30")]
)
def test_lists_take_semicolons_in_every_language(code, shown):
    value = (Decimal("12.5"), Decimal(30))
    with speaking(language_for(code)):
        assert (show(value), for_file(value)) == (shown, "12.5, 30")
        for text in "12,5; 30", "12.5;30;", "12.5, 30":
            assert parse(CROSSINGS, text) == value
        assert parse(fields.PLACEMENT_FIELDS["bins"], "1,2; 3") == (1, 2, 3)


def test_words_are_taken_in_english_and_in_the_language(tmp_path):
    (catalogue := tmp_path / "de.po").write_text(CATALOGUE, encoding="utf-8")
    with speaking(language_for("de")._replace(catalogue=catalogue)):
        assert (show(True), for_file(True), SIDE.choice_name("left")) == ("ja", "yes", "links")
        answers = [parse(CAN_TURN, text) for text in ("Ja", "yes", "nein", "no")]
        assert answers == [True, True, False, False]
        assert parse(SIDE, "Links") == parse(SIDE, "left") == "left"
        with pytest.raises(PlanError, match='links or right, not "oben"'):
            parse(SIDE, "oben")


def test_a_date_is_read_back_in_every_region():
    day, spoken = date(2026, 3, 4), language_codes()
    regions = [name for name in locale_identifiers() if name.partition("_")[0] in spoken]
    assert len(regions) > 100
    for language in filter(None, map(language_for, regions)):
        with speaking(language):
            assert parse_day(show_day(day)) == day, language.locale
