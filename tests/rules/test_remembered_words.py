"""What a layout remembers comes in the reader's language, as paper may differ from the window."""

from dataclasses import replace

import pytest

from rackplanner.language import speaking
from rackplanner.language.languages import Language
from rackplanner.model.layout import layout_of
from rackplanner.rules.left_out import reason_left_out
from rackplanner.rules.reslotting.pending import pending_jobs
from rackplanner.rules.validator import check
from tests.makers import at, plan, product, shelf

TEXTS = {
    "{product} is not placed yet.": "{product} fehlt.",
    "{product} is {height} tall; {shelf} has {limit}.": "{product}: {height} > {limit} ({shelf})",
    "There is room for {product}.": "{product} hat Platz.",
    "add {products}": "{products} einlagern",
}


@pytest.fixture
def german(tmp_path):
    catalogue = tmp_path / "de.po"
    entries = (f'msgid "{text}"\nmsgstr "{said}"\n\n' for text, said in TEXTS.items())
    catalogue.write_text("".join(entries), encoding="utf-8")
    return Language("de", catalogue, "de", ",", ".")


def test_problems_reasons_and_jobs_follow_the_language(german):
    own = plan([product("a", height=45), product("b")], [at("a")], [shelf(height=40)])
    own = replace(own, standing=())

    def words():
        problems = [violation.message for violation in check(own).violations]
        reason = reason_left_out(layout_of(own), "b")
        return [*problems, reason.message, pending_jobs(own)[0].title]

    english = [
        "a is 45 cm tall; shelf 1 has 40 cm.",
        "b is not placed yet.",
        "There is room for b.",
        "Add a",
    ]
    assert words() == english
    with speaking(german):
        assert words() == ["a: 45 cm > 40 cm (shelf 1)", "b fehlt.", "b hat Platz.", "a einlagern"]
    assert words() == english
