"""A list that is headed as the Products sheet is, in any language, imports as it stands."""

import pytest

from rackplanner.files.tables.meaning.headers import RATES, header_of
from rackplanner.language import speaking
from rackplanner.language.languages import language_codes, language_for
from rackplanner.model.fields import PRODUCT_FIELDS, without
from tests.makers import plan


@pytest.mark.parametrize("code", language_codes())
def test_each_heading_is_read_as_its_field(code):
    """If not, add it to resources/table_words.json. A list's "group" is a category, as a rule."""
    with speaking(language_for(code)):
        headings = {f.name: f.heading(plan()) for f in without(PRODUCT_FIELDS, "cluster")}
    assert [words for name, words in headings.items() if header_of(words).field != name] == []
    assert [header_of(headings[name]).period.days for name in RATES] == [7, 7]
