"""What a new user meets first, and Qt's own dialogs, in each real language."""

import pytest
from PySide6.QtWidgets import QFileDialog, QLabel

from rackplanner import check, load
from rackplanner.files.sample_rack import NAMES, sample_rack
from rackplanner.language import speaking
from rackplanner.language.languages import language_codes, language_for
from tests.makers import SAMPLE


def test_every_name_of_the_sample_rack_is_offered_for_translation():
    own = load(SAMPLE)
    names = {part.name for part in (*own.tags, *own.categories, *own.products)}
    assert set(NAMES) == names | {product.cluster for product in own.products} - {None}
    assert sample_rack() == own


@pytest.mark.parametrize("code", language_codes()[1:])
def test_the_sample_rack_is_the_same_but_for_its_names(code):
    with speaking(language_for(code)):
        own = sample_rack()
    english, report = check(load(SAMPLE)), check(own)
    assert (report.value, report.labour) == (english.value, english.labour)
    assert [v.skus for v in report.violations] == [v.skus for v in english.violations]
    assert set(NAMES).isdisjoint(part.name for part in (*own.tags, *own.products))


def test_an_untouched_sample_is_opened_again_in_a_new_language(speak, workspace):
    workspace.choose_language("de", workspace.open_sample())
    (window,) = workspace.windows
    assert "Augenhöhe" in {tag.name for tag in window.document.plan.tags}
    assert "Beispiel" in window.banner.words.text()
    assert not window.document.modified


@pytest.mark.parametrize("code", language_codes()[1:])
def test_qts_dialog_for_files_has_no_english_label(code, speak, qtbot):
    def labels():
        qtbot.addWidget(dialog := QFileDialog(options=QFileDialog.Option.DontUseNativeDialog))
        return {label.text() for label in dialog.findChildren(QLabel)} - {""}

    english = labels()
    speak(language_for(code))
    assert len(english) >= 3
    assert english.isdisjoint(labels())
