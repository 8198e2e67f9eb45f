from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest

from rackplanner.language import _, current_language, set_language, speaking
from rackplanner.language.languages import ENGLISH, language_for
from rackplanner.model.wording import amount, day_said, plain, rounded


@pytest.mark.parametrize(
    ("code", "figure", "day"),
    [
        ("en", "21,284.5", "3 March 2026"),
        ("en_US", "21,284.5", "March 3, 2026"),
        ("de", "21.284,5", "3. März 2026"),
        ("DE-ch", "21'284.5", "3. März 2026"),
        ("pl", "21\xa0284,5", "3 marca 2026"),
        ("es", "21.284,5", "3 de marzo de 2026"),
        ("es_MX", "21,284.5", "3 de marzo de 2026"),
        ("es_nowhere", "21.284,5", "3 de marzo de 2026"),
    ],
)
def test_numbers_and_dates_follow_the_locale(code, figure, day):
    with speaking(language_for(code)):
        assert rounded(21284.5).replace("’", "'") == figure
        assert day_said(date(2026, 3, 3)) == day
        assert plain(Decimal("21284.50")) == "21284.5"


def test_a_number_in_a_blank_is_rewritten_and_a_users_text_is_not():
    with speaking(language_for("de")):
        filled = _("{n:,}; {share:.1f}; {row}; {sku}").format(
            n=2000, share=0.5, row=1200, sku="1.5"
        )
        assert filled == "2.000; 0,5; 1200; 1.5"
        assert amount(Decimal("1200.25"), "cm") == "1200,25 cm"


@pytest.mark.parametrize("code", ["", "fr", "../de", "deutsch"])
def test_a_language_without_a_catalogue_is_unknown(code):
    assert language_for(code) is None


def test_speaking_holds_for_its_own_thread_alone():
    set_language(language_for("pl"))
    with speaking(ENGLISH), ThreadPoolExecutor(1) as other:
        assert current_language().code == "en"
        assert other.submit(current_language).result().code == "pl"
    assert current_language().code == "pl"
