"""Files that cannot be written, and paths near the limits."""

import os
import sys
from pathlib import Path

import pytest

from rackplanner import PlanError
from rackplanner.cli import main
from rackplanner.files import disk


def refuse(monkeypatch, is_refused):
    """As an access list does, which binds root too and shows in no permission bit."""

    def guarded(path, mode):
        if mode != "rb" and is_refused(Path(path)):
            raise PermissionError(13, "Access is denied")
        return open(path, mode)

    monkeypatch.setattr(disk, "open", guarded, raising=False)
    monkeypatch.setattr("time.sleep", lambda _: None)


@pytest.mark.parametrize(
    "words",
    [
        "import t.csv --into p -o shut/a.rackplan",
        "orders t.csv --into p -o shut/a.rackplan",
        "orders t.csv --into p -o a.rackplan --unknown shut/a.csv",
        "site t.csv -o shut/a.rackplan",
        "replay p t.csv -o shut/a.pdf",
        "export p -o shut/a.pdf",
        "export p q -o shut/a.pdf",
        "labels p -o shut/a.pdf",
        "optimise p --iterations 1 -o shut/a.rackplan",
        "size p -o shut/a.rackplan",
    ],
)
def test_the_folder_is_tried_before_anything_is_read(tmp_path, monkeypatch, capsys, words):
    monkeypatch.chdir(tmp_path)
    Path("shut").mkdir()
    refuse(monkeypatch, lambda path: path.parent.name == "shut")
    assert main(words.split()) == 2
    assert "may not write in its folder" in capsys.readouterr().err
    assert list(Path().rglob("*")) == [Path("shut")]


def test_a_batch_tries_each_file_before_its_work(tmp_path, capsys):
    for name in "p.json", "q.json":
        (tmp_path / name).mkdir()
    assert main(["check", "p", "q", "-o", str(tmp_path)]) == 2
    assert capsys.readouterr().out.count("it is a folder") == 2


def test_a_file_is_tried_and_left_as_it_was(tmp_path, monkeypatch):
    (path := tmp_path / "a.csv").write_text("old")
    before = path.stat().st_mtime_ns
    disk.check_writable(path)
    refuse(monkeypatch, lambda own: own.name == path.name)
    with pytest.raises(PlanError, match="it is read-only"):
        disk.check_writable(path)
    assert [(own.read_text(), own.stat().st_mtime_ns) for own in tmp_path.iterdir()] == [
        ("old", before)
    ]


@pytest.mark.parametrize("name", ["a", "a.csv", "aisle 1.rackplan"])
def test_a_path_at_the_limit_of_windows_is_written(tmp_path, monkeypatch, name):
    (folder := tmp_path / ("x" * (257 - len(str(tmp_path)) - len(name)))).mkdir()
    refuse(monkeypatch, lambda path: len(str(path)) > 259)
    disk.write_file(folder / name, b"new")
    assert (len(str(folder / name)), os.listdir(folder)) == (259, [name])


@pytest.mark.skipif(sys.platform == "win32", reason="the whole path would be too long")
@pytest.mark.parametrize("name", ["a" * 255, "📦" * 63])
def test_the_longest_name_is_written(tmp_path, name):
    disk.write_file(tmp_path / name, b"new")
    assert os.listdir(tmp_path) == [name]
