"""The window's language: following the system, and changing it with plans open."""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialogButtonBox, QMenu

from rackplanner.editor.controls.keys import KEYS
from rackplanner.editor.controls.language import language_of, saved_choice, use_language
from rackplanner.editor.state.selection import of_products
from rackplanner.files import settings
from rackplanner.files.plan_file import load
from rackplanner.language import languages
from rackplanner.language.languages import ENGLISH
from tests.editor.user import User
from tests.makers import at, plan, product

CATALOGUE = r"""
msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\n"

msgid "&File"
msgstr "&Datei"

msgid "&Language"
msgstr "&Sprache"

msgid "Don't save"
msgstr "Nicht speichern"
"""


@pytest.fixture
def system(monkeypatch):
    """Sets the system's locale."""
    return lambda name: monkeypatch.setattr(QLocale, "system", lambda: QLocale(name))


@pytest.fixture(autouse=True)
def a_little_german(tmp_path, monkeypatch, system):
    (tmp_path / "de.po").write_text(CATALOGUE, encoding="utf-8")
    monkeypatch.setattr(languages, "CATALOGUES", tmp_path)
    usual = QLocale()
    system("en_GB")
    yield
    use_language(ENGLISH)
    QLocale.setDefault(usual)


def language_menu(window):
    menu = next(menu for menu in window.findChildren(QMenu) if "Language" in menu.title())
    menu.aboutToShow.emit()
    return menu


def choose(window, words):
    next(action for action in language_menu(window).actions() if action.text() == words).trigger()


def rename(document, name):
    document.edit(f"Call it {name}", lambda plan: replace(plan, name=name))


@pytest.mark.parametrize(
    ("locale", "choice", "code", "figure", "dates"),
    [
        ("de_DE", "system", "de", "1.284,5", "de_DE"),
        ("en_US", "system", "en", "1,284.5", "en_US"),
        ("pt_BR", "system", "en", "1.284,5", "en_GB"),
        ("C", "system", "en", "1,284.5", "en_GB"),
        ("de_AT", "de", "de", "1\xa0284,5", "de_AT"),
        ("de_DE", "en", "en", "1,284.5", "en_GB"),
        ("en_US", "de", "de", "1.284,5", "de"),
    ],
)
def test_words_numbers_and_dates_follow_the_system_or_the_choice(
    system, locale, choice, code, figure, dates
):
    system(locale)
    use_language(language := language_of(choice))
    assert (language.code, language.with_marks("1,284.5"), language.locale) == (code, figure, dates)
    assert QLocale().decimalPoint() == language.decimal_mark


def test_the_first_of_the_systems_languages_that_it_speaks_is_taken(monkeypatch):
    monkeypatch.setattr(QLocale, "uiLanguages", lambda self: ["fr-FR", "de-Latn-DE", "en-US"])
    assert language_of("system").code == "de"


@pytest.mark.parametrize("damaged", ["xx", "", 3, ["de"], None])
def test_a_damaged_setting_means_the_systems_language(damaged):
    settings.remember(language=damaged)
    assert saved_choice() == "system"


def test_the_menu_changes_our_words_and_qts_and_can_be_found_again(user, workspace):
    choose(user.window, "Deutsch")
    (window,) = workspace.windows
    menu, actions = language_menu(window), window.controls.actions
    ticks = {action.text(): action.isChecked() for action in menu.actions()}
    assert ticks == {"As the system": False, "English": False, "Deutsch": True}
    assert (saved_choice(), menu.title()) == ("de", "&Sprache (Language)")
    assert window.menuBar().actions()[0].text() == "&Datei"
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert box.buttons()[0].text() == "Abbrechen"
    assert "Strg+I" in actions["import"].toolTip()
    assert actions["import"].shortcut().toString() == "Ctrl+I"
    assert "in English" in actions["manual"].text()

    choose(window, "As the system")
    (window,) = workspace.windows
    assert (saved_choice(), language_menu(window).title()) == ("system", "&Language")
    assert window.controls.actions["import"].toolTip() == "Import (Ctrl+I)"
    assert "in English" not in window.controls.actions["manual"].text()


def test_a_change_of_language_loses_no_work(user, workspace, answers, qtbot, tmp_path):
    old, first = user.document, user.document.plan
    rename(old, "Saved")
    answers.files = [path := tmp_path / "rack.rackplan"]
    user.do("save")
    rename(old, "Unsaved")
    rename(old, "Undone")
    old.undo()
    old.compare_with(first)
    old.select(selection := of_products(old.layout, ["B"]))
    size = user.window.size()

    choose(user.window, "Deutsch")
    (window,) = workspace.windows
    new = window.document
    assert new is not old
    assert window.isVisible()
    assert not answers.asked
    assert (new.plan.name, new.path, new.saved.name) == ("Unsaved", path.resolve(), "Saved")
    assert (new.compared_with, new.selection) == (first, selection)
    assert window.isWindowModified()
    assert window.height() == size.height()
    assert window.controls.actions["undo"].text() == "&Undo Call it Unsaved"
    qtbot.waitUntil(window.recovery.copy.path.exists)
    seen = []
    for command in "redo", "undo", "undo", "undo":
        User(window, qtbot).do(command)
        seen.append((new.plan.name, new.modified))
    assert seen == [("Undone", True), ("Unsaved", True), ("Saved", False), (first.name, True)]
    assert window.saving.save()  # with no question about the disk
    assert load(path) == first


def test_every_window_changes_and_a_new_rack_stays_unsaved(workspace, answers):
    sample, warehouse = workspace.open_sample(), workspace.open_warehouse()
    sample.document.history.resetClean()
    warehouse.document.edit("Rename", lambda own: replace(own, name="Ours"))
    warehouse.document.undo()
    orders = warehouse.document.orders
    choose(sample, "Deutsch")
    assert [window.menuBar().actions()[0].text() for window in workspace.windows] == ["&Datei"] * 2
    assert [window.document.modified for window in workspace.windows] == [True, False]
    assert orders
    assert workspace.windows[1].document.orders is orders
    answers.answers = ["Nicht speichern"]
    workspace.quit()
    assert not workspace.windows


def test_problems_are_worded_afresh(using, workspace):
    user = using(plan([product("A", 20, 99.5)], [at("A", 1)]))
    assert "99.5" in user.document.report.violations[0].message
    choose(user.window, "Deutsch")
    assert "99,5" in workspace.windows[0].document.report.violations[0].message


def test_what_is_being_typed_is_kept(user, workspace):
    user.select(of_products(user.document.layout, ["B"]))
    line = user.window.details.forms["product"].editors["name"]
    line.setFocus()
    user.qtbot.keyClicks(line, "Half")
    choose(user.window, "Deutsch")
    assert workspace.windows[0].document.layout.products["B"].name.endswith("Half")


def test_each_key_belongs_to_a_command_and_qt_knows_it(user):
    assert KEYS.keys() <= user.window.controls.actions.keys()
    typed = [key for keys in KEYS.values() for key in keys if isinstance(key, str)]
    assert [QKeySequence(key).toString() for key in typed] == typed


def test_about_says_who_made_the_translations(user, answers):
    answers.answers = ["OK"]
    user.do("about")
    assert re.search("language model.*not been checked by native speakers", answers.asked[0])
