import pytest

from rackplanner.editor.controls.language import use_language
from rackplanner.language.languages import ENGLISH
from tests.editor.conftest import answers, using, workspace  # noqa: F401
from tests.language.looking import Findings


@pytest.fixture
def findings(monkeypatch):
    return Findings(monkeypatch)


@pytest.fixture
def speak(workspace):  # noqa: F811
    """Sets the language of the windows that the test opens after it."""
    yield use_language
    use_language(ENGLISH)
