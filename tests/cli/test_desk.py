"""What a real desk does to a program: locked files, closed pipes, odd paths and old consoles."""

import json
import os
import subprocess
import sys
import time

import pytest

from rackplanner import PlanError, load, save
from rackplanner.files import disk
from tests.makers import PROGRAM, SAMPLE, at, command, filled, plan, product


@pytest.fixture
def lock(monkeypatch):
    """On Windows a real lock, and elsewhere its effect. It lasts for so many pauses."""
    real = os.replace

    def lock(path, pauses):
        holder, slept = open(path, "rb"), []  # noqa: SIM115

        def replace(source, target):
            if sys.platform != "win32" and not holder.closed:
                raise PermissionError(13, "Access is denied")
            real(source, target)

        def sleep(seconds):
            slept.append(seconds)
            if len(slept) >= pauses:
                holder.close()

        monkeypatch.setattr(disk.os, "replace", replace)
        monkeypatch.setattr(time, "sleep", sleep)
        return holder

    return lock


def test_a_save_waits_out_a_brief_lock(tmp_path, lock):
    save(plan(), path := tmp_path / "a.rackplan")
    with lock(path, 3) as holder:
        save(plan([product("A")]), path)
        assert holder.closed
    assert load(path).products[0].sku == "A"


def test_a_file_that_stays_locked_is_named_and_nothing_is_lost(tmp_path, lock):
    (path := tmp_path / "plan.csv").write_text("old")
    with lock(path, 99), pytest.raises(PlanError, match=r"plan\.csv.*open in another program"):
        disk.write_file(path, b"new")
    assert [own.read_text() for own in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("words", [[SAMPLE], [SAMPLE, "--json"], [SAMPLE, SAMPLE]])
def test_a_closed_pipe_changes_no_exit_code(words):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*PROGRAM, "check", *words], stdout=writer, stderr=writer)
    os.close(writer)
    told = command("check", *words)
    assert (done.returncode, told.returncode) == (1, 1)


def test_paths_with_brackets_spaces_and_other_alphabets(tmp_path):
    (folder := tmp_path / "Склад [2] (Ω)").mkdir()
    save(filled(), path := folder / "półka [a].rackplan")
    for words in (
        ["optimise", path, "--iterations", 999, "--time-limit", 600, "-o", path],
        ["optimise", path, "--method", "milp", "--iterations", 1, "--time-limit", 600, "-o", path],
        ["export", path, "-o", folder / "图.pdf"],
    ):
        done = command(*words, "--json")
        assert (done.returncode, "stopped early" in done.stdout) == (0, False)
    assert sorted(own.name for own in folder.iterdir()) == ["półka [a].rackplan", "图.pdf"]


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1252"])
def test_a_console_that_is_not_utf_8(tmp_path, encoding):
    save(plan([product("Żarówka Я", depth=90)], [at("Żarówka Я")]), path := tmp_path / "a.rackplan")
    options = {"env": os.environ | {"PYTHONIOENCODING": encoding}, "encoding": encoding}
    assert "Zar" in command("check", path, **options).stdout
    answer = json.loads(command("check", path, "--json", **options).stdout)
    assert answer["violations"][0]["skus"] == ["Żarówka Я"]


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path):
    (tmp_path / "file").write_text("")
    words = "optimise", SAMPLE, "-o", tmp_path / "a.rackplan", "--iterations", 9999, "--json"
    blocked = os.environ | {"RACKPLANNER_CACHE": str(tmp_path / "file" / "cache")}
    answers = [
        json.loads(command(*words, "--time-limit", 600, env=env).stdout) for env in (blocked, None)
    ]
    assert (answers[0]["value"], answers[0]["notes"]) == (answers[1]["value"], [])


@pytest.mark.parametrize(
    ("library", "method", "solver"),
    [("highspy", "milp", "exact method"), ("llvmlite", "auto", "search")],
)
def test_a_missing_solver_is_reported(tmp_path, library, method, solver):
    (tmp_path / f"{library}.py").write_text(f"raise ImportError('no {library} here')")
    if sys.flags.ignore_environment:
        pytest.skip("this Python ignores PYTHONPATH, so a library cannot be hidden from it")
    words = (
        "optimise",
        SAMPLE,
        "-o",
        tmp_path / "a.rackplan",
        "--method",
        method,
        "--iterations",
        99,
        "--time-limit",
        600,
    )
    said = command(*words, env=os.environ | {"PYTHONPATH": str(tmp_path)}).stdout
    assert f"The {solver} stopped early (ImportError: no {library} here)" in said
