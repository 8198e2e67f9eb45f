import logging
import os
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from rackplanner import load, save
from rackplanner.editor.application import ErrorGuard, log_file, start_log
from rackplanner.editor.state.recovery import Copy, orphans
from rackplanner.files import settings
from rackplanner.files.folders import user_folder
from rackplanner.files.plan_file import encode
from tests.editor.user import PATIENCE_MS, User
from tests.makers import ROOT, filled, rack


@pytest.fixture
def path(tmp_path):
    save(filled(), tmp_path / "rack.rackplan")
    return (tmp_path / "rack.rackplan").resolve()


@pytest.fixture
def edited(workspace, qtbot, path):
    user = User(workspace.open(path), qtbot)
    user.fill("rack", "name", "Mine")
    return user


def test_closing_with_unsaved_changes_asks(edited, answers, path):
    answers.answers = ["Cancel", "Save"]
    assert not edited.window.close()
    assert edited.window.close()
    assert load(path).name == "Mine"
    assert not list(user_folder().glob("recovery/*"))


def test_a_colleagues_work_is_not_overwritten(edited, answers, path, tmp_path):
    save(replace(filled(), name="Theirs"), path)
    answers.answers, answers.files = ["Cancel", "Save a copy…"], [tmp_path / "copy.rackplan"]
    edited.press("Ctrl+S")
    assert edited.document.modified
    edited.press("Ctrl+S")
    assert "changed on disk" in answers.asked[0]
    assert (load(path).name, load(tmp_path / "copy.rackplan").name) == ("Theirs", "Mine")


def test_a_failed_save_says_why_and_keeps_the_plan_open(edited, answers, tmp_path):
    answers.answers, answers.files = ["Save", "Cancel"], [tmp_path / "gone" / "a.rackplan"]
    edited.document.path = None
    assert not edited.window.close()
    assert "folder does not exist" in answers.asked[1]
    assert edited.document.modified


def test_a_living_windows_copy_is_not_offered_and_saving_removes_it(edited, user):
    user.fill("rack", "name", "Untitled too")
    copies = [own.window.recovery.copy.path for own in (edited, user)]
    edited.wait(lambda: all(map(Path.exists, copies)))
    assert [load(own).name for own in copies] == ["Mine", "Untitled too"]
    assert list(orphans()) == []
    edited.do("save")
    edited.wait(lambda: not copies[0].exists())


def test_the_next_start_offers_the_work_back(workspace, answers, path):
    copy = Copy("crashed")
    copy.write(encode(replace(filled(), name="Lost")), path, b"an older digest")
    copy.lock.unlock()
    workspace.start([str(path)])
    answers.answers = ["Ask me next time", "Recover it", "Cancel"]
    workspace.offer_recovery()
    workspace.offer_recovery()
    (window,) = workspace.windows
    assert (window.document.plan.name, window.document.path, window.document.modified) == (
        "Lost",
        path,
        True,
    )
    assert not window.saving.save()
    assert "changed on disk" in answers.asked[-1]


def test_the_first_start_opens_the_sample_and_later_ones_the_last_file(workspace, path):
    settings.remember(window="nonsense", across=[])
    workspace.start([])
    assert (
        workspace.windows[0].document.path,
        len(workspace.windows[0].document.plan.products),
    ) == (None, 35)
    workspace.open(path, workspace.windows[0]).close()
    workspace.start([])
    assert [window.document.path for window in workspace.windows] == [path]


def test_a_bad_file_at_the_start_is_explained(workspace, tmp_path):
    workspace.start([str(tmp_path / "none.rackplan")])
    assert "no such file" in workspace.windows[0].banner.words.text()


def test_an_unexpected_error_is_logged_and_told_calmly(edited, workspace, answers):
    handler, answers.answers = start_log(), ["Carry on"]
    ErrorGuard(workspace)(KeyError, KeyError("oops"), None)
    edited.wait(lambda: answers.asked)
    logging.getLogger("rackplanner").removeHandler(handler)
    handler.close()
    assert str(log_file()) in answers.asked[0]
    assert "KeyError: 'oops'" in log_file().read_text()
    assert edited.document.plan.name == "Mine"


def _alive_in(group):
    lines = subprocess.run(
        ["ps", "-A", "-o", "pgid=,stat=,args="], capture_output=True, text=True
    ).stdout
    return [
        line
        for line in lines.splitlines()
        if line.split()[0] == str(group) and "Z" not in line.split()[1]
    ]


@pytest.mark.skipif(os.name == "nt", reason="uses process groups")
@pytest.mark.parametrize("seed", range(int(os.environ.get("RACKPLANNER_KILLS", "4"))))
def test_killed_at_any_moment_it_loses_nothing(seed, tmp_path, compiled, qtbot):
    """The victim names the rack after each edit's number, and prints what it has done with it."""
    path, log = tmp_path / "rack.rackplan", tmp_path / "log"
    save(replace(rack("large-120"), name="0"), path)
    with open(log, "w") as out:
        words = [sys.executable, "-m", "tests.editor.victim", path, str(seed)]
        victim = subprocess.Popen(words, cwd=ROOT, stdout=out, start_new_session=True)

    def numbers(*kinds):
        events = (line.split() for line in log.read_text().split("\n")[:-1])
        return [int(number) for kind, number in events if kind in kinds]

    def has_done_enough():
        """It never pauses, so steady editing must not put the recovery copy off."""
        edits = random.Random(seed).randint(5, 25)
        return len(numbers("edited")) >= edits and bool(numbers("saved", "copied"))

    try:
        qtbot.waitUntil(lambda: has_done_enough() or bool(victim.poll()), timeout=PATIENCE_MS)
        assert victim.poll() is None
    finally:
        victim.kill()
        victim.wait()
    on_disk = int(load(path).name)
    assert on_disk in (max(numbers("saved"), default=0), numbers("edited")[-1])
    copies = list(orphans())
    newest = max([on_disk, *(int(load(copy.path).name) for copy in copies)])
    assert newest >= max(numbers("saved", "copied"))
    for copy in copies:
        copy.discard()
    qtbot.waitUntil(lambda: not _alive_in(victim.pid), timeout=PATIENCE_MS)
