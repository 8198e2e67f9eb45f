"""Paper can be in another language than the window, and neither gets the other's words."""

from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtTest import QTest

from rackplanner import PlanError, check
from rackplanner.drawing.export import export_plan
from rackplanner.drawing.paper.labels import shelf_labels
from rackplanner.editor.commands.health.reporting import HealthCommands
from rackplanner.editor.dialogs.paper import language_choice
from rackplanner.editor.dialogs.paper.language_choice import paper_language
from rackplanner.files import settings
from rackplanner.language import speaking
from rackplanner.language.languages import ENGLISH, Language, language_for
from tests.drawing.test_printout import pages_of
from tests.drawing.test_zone_packs import texts
from tests.editor.user import LEFT
from tests.makers import at, plan, product

WORDS = {
    "Rack plan {name}": "Regalplan {name}",
    "{depth} deep": "{depth} tief",  # chosen only when its page is painted
    "turned": "gedreht",
    "As it stands now": "Wie es jetzt steht",
    "There are no labels: nothing is placed.": "Es gibt keine Etiketten.",
    "Only a PDF can be limited to some bays.": "Das geht nur mit einem PDF.",
}


@pytest.fixture
def german(tmp_path, monkeypatch):
    """It stands in for the real German, whose words may change."""
    catalogue = tmp_path / "de.po"
    catalogue.write_text("".join(f'msgid "{a}"\nmsgstr "{b}"\n\n' for a, b in WORDS.items()))
    own = Language("de", catalogue, "de", decimal_mark=",", thousands_mark=".")
    monkeypatch.setattr(
        language_choice, "language_for", lambda code: own if code == "de" else language_for(code)
    )
    return own


def turned():
    return plan([product("A", can_turn=True, picks=5)], [at("A", orientation="side")])


def saved_from_dialog(user, answers, command, path):
    def choose_german(dialog):
        assert dialog.language.currentText() == "Same as the window"
        dialog.language.setCurrentIndex(dialog.language.findText("Deutsch"))
        QTest.mouseClick(dialog.destination.save_button, LEFT)

    answers.dialogs, answers.files = [choose_german], [path]
    user.do(command)
    return " ".join(pages_of(path))


def test_the_choice_in_print_also_holds_for_exports_and_reports(using, answers, german, tmp_path):
    user = using(turned())
    printed = saved_from_dialog(user, answers, "print", tmp_path / "plan.pdf")
    assert "Regalplan" in printed
    assert "40 tief" in printed
    assert user.message.startswith("Saved")
    assert settings.recall("paper_language", "") == "de"
    answers.files = [tmp_path / "plan.svg", tmp_path / "health.pdf"]
    user.do("export")
    assert "gedreht" in (tmp_path / "plan.svg").read_text(encoding="utf-8")
    HealthCommands(user.window, user.document, lambda panel, title: None).save()
    assert "Wie es jetzt steht" in pages_of(tmp_path / "health.pdf")[0]


def test_labels_are_in_the_chosen_language(using, answers, german, tmp_path):
    user = using(turned())
    answers.answers = ["Not now"]  # to putting the plan in use
    assert "gedreht" in saved_from_dialog(user, answers, "labels", tmp_path / "labels.pdf")


def test_warnings_and_errors_stay_in_the_windows_language(qapp, german, tmp_path):
    booklet, warnings = shelf_labels(plan(), language=german)
    assert texts(booklet) == ["Es gibt keine Etiketten."]
    assert (booklet.is_empty, warnings) == (True, ["There are no labels: nothing is placed."])
    with pytest.raises(PlanError, match="Only a PDF"):
        export_plan(plan(), tmp_path / "plan.svg", bays=["A"], language=german)


@pytest.mark.parametrize("is_paper_first", [False, True])
def test_a_remembered_problem_stays_in_its_own_language(qapp, german, tmp_path, is_paper_first):
    overfull = plan([product("A", Decimal("102.5"))], [at("A")])

    def on_paper():
        export_plan(overfull, tmp_path / "plan.pdf", language=german)
        return " ".join(pages_of(tmp_path / "plan.pdf"))

    def in_window(own):
        return " ".join(problem.message for problem in check(own).violations)

    if is_paper_first:
        on_paper()
    for own in overfull, replace(overfull, notes="An edit inherits what is remembered."):
        assert "2.5 cm" in in_window(own)
    printed = on_paper()
    assert "2,5 cm" in printed
    assert "2.5 cm" not in printed


@pytest.mark.parametrize("chosen", ["", "en", "fr", 7])
def test_paper_is_as_the_window_unless_another_known_language_is_chosen(chosen):
    settings.remember(paper_language=chosen)
    with speaking(american := language_for("en_US")):
        assert paper_language() == american


def test_paper_can_be_english_beside_a_german_window(german):
    settings.remember(paper_language="en")
    with speaking(german):
        assert paper_language() == ENGLISH
