"""The command line. Exit 0: done and valid. Exit 1: done, but rules are broken. Exit 2: refused."""

import atexit
import gc
import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rackplanner.cli.arguments.language import split_off_language
from rackplanner.cli.arguments.parsing import COMMANDS, parser
from rackplanner.cli.console import prepare_streams, say
from rackplanner.cli.outcome import Outcome, attempt
from rackplanner.language import _, current_language, set_language
from rackplanner.model.errors import PlanError
from rackplanner.solver.running import processes, spare_process

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == [processes.CHILD_FLAG] and words[-1].startswith("rackplanner."):
        processes.main(words[-1])
        return 0
    prepare_streams()
    usual = current_language()
    try:
        outcome = attempt(lambda: _run(words))
    except KeyboardInterrupt:
        return 130
    finally:
        set_language(usual)
    if outcome.error:
        say(f"rackplanner: {outcome.error}", sys.stderr)
    if "--json" in words:
        say(json.dumps(outcome.as_json()), sys.stdout)
    elif outcome.lines:
        say("\n".join(outcome.lines), sys.stdout)
    return outcome.code


def _run(words: list[str]) -> Outcome:
    language, words = split_off_language(words)
    if language:
        set_language(language)
    if not words or not (words[0] in COMMANDS or words[0].startswith("-")):
        from rackplanner.cli.launch import open_editor

        if words and not (os.path.exists(words[0]) or "." in words[0]):
            refusal = _('"{word}" is neither a file nor a command: {commands}.')
            raise PlanError(refusal.format(word=words[0], commands=", ".join(COMMANDS)))
        return open_editor(words, language)
    options = parser().parse_args(words)
    is_one_solve = getattr(options, "method", "") in ("auto", "milp") and len(options.plans) == 1
    if is_one_solve and options.iterations is None:
        spare_process.warm_up()  # it loads while this process does
    try:
        with _collecting_seldom():
            return _run_command(options)
    finally:
        spare_process.dismiss()


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Has Python look for garbage seldom, and not at all as the program ends.

    A large plan is very many objects that stay alive. At the usual pace, going through them again
    and again takes a quarter of a command's time.
    """
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _run_command(options: Namespace) -> Outcome:
    from rackplanner.cli import batch, commands

    if "plans" not in options:
        return commands.run(options)
    if batch.is_batch(options):
        return batch.run_many(options)
    options.plan = options.plans[0]
    return commands.run(options)
