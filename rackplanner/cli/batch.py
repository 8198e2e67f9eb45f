"""`check`, `optimise` and `export` on many plans at once, a process for each core."""

import glob
import json
import os
import queue
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from rackplanner.cli import commands
from rackplanner.cli.commands.comparing import plan_and_older
from rackplanner.cli.console import say
from rackplanner.cli.outcome import Outcome, attempt, written
from rackplanner.files.disk import check_writable, write_file
from rackplanner.files.plan_file import SUFFIX
from rackplanner.language import _, current_language, ngettext, set_language
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.solver.running.processes import Child, Parent, core_count


def is_batch(options: Namespace) -> bool:
    # Windows leaves wildcards to the program.
    options.plans = [
        path
        for word in options.plans
        for path in (not os.path.exists(word) and sorted(glob.glob(word))) or [word]
    ]
    output = options.output or ""
    is_folder = output.endswith(("/", os.sep)) or (
        os.path.isdir(output) and not Path(output).suffix
    )
    return len(options.plans) > 1 or is_folder or (options.command == "check" and bool(output))


def run_many(options: Namespace) -> Outcome:
    if options.command == "export" and options.since:
        raise PlanError(_("--since compares one plan with another, so it takes one PLAN."))
    joins = options.command == "export" and options.output.lower().endswith(".pdf")
    outcomes: dict[int, Outcome] = {}
    for index, outcome in _join(options) if joins else _in_parallel(_jobs(options)):
        outcomes[index] = outcome
        headline = outcome.error or f"{options.plans[index]}: {outcome.lines[0]}"
        say(f"[{len(outcomes)}/{len(options.plans)}] {headline}", sys.stderr)
    ordered = [(path, outcomes[index]) for index, path in enumerate(options.plans)]
    codes = Counter(outcome.code for outcome in outcomes.values())
    summary = {"done": codes[0], "not_valid": codes[1], "failed": codes[2]}
    lines = [o.error or f"{path}: {o.lines[0]}" for path, o in ordered if o.code]
    words = ngettext(
        "{n:,} plan: {done} done, {not_valid} not valid, {failed} failed.",
        "{n:,} plans: {done} done, {not_valid} not valid, {failed} failed.",
        len(ordered),
    )
    lines.append(words.format(n=len(ordered), **summary))
    files = [{"file": path, "exit": outcome.code} | outcome.as_json() for path, outcome in ordered]
    return Outcome(max(codes), lines, summary | {"files": files})


def _jobs(options: Namespace) -> list[Namespace]:
    outputs: list[str | None] = [None] * len(options.plans)
    if options.output:
        folder = Path(options.output)
        ending = {"check": ".json", "optimise": SUFFIX}.get(options.command) or f".{options.format}"
        if (
            folder.suffix.lower() in (SUFFIX, ".svg", ".png", ".xlsx", ".csv")
            and not folder.is_dir()
        ):
            raise PlanError(
                _("With many plans, -o names a folder, not {path}.").format(path=folder)
            )
        names = [Path(path).stem + ending for path in options.plans]
        if clashes := [name for name, n in Counter(map(str.lower, names)).items() if n > 1]:
            words = _("Two plans would both be written to {path}. Rename one of them.")
            raise PlanError(words.format(path=folder / clashes[0]))
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            words = _("Cannot make the folder {path}: {reason}.")
            raise PlanError(words.format(path=folder, reason=error.strerror)) from None
        outputs = [str(folder / name) for name in names]
    return [
        Namespace(
            **vars(options) | {"plan": path, "output": output, "language": current_language()}
        )
        for path, output in zip(options.plans, outputs, strict=True)
    ]


def _in_parallel(jobs: list[Namespace]) -> Iterator[tuple[int, Outcome]]:
    news: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
    waiting = list(enumerate(jobs))[::-1]
    workers: dict[int, Child] = {}
    busy: dict[int, int] = {}

    def hear(slot: int, message: object) -> None:
        news.put((slot, message))

    def employ(slot: int) -> None:
        if slot not in workers:
            workers[slot] = Child(__name__, partial(hear, slot))
        busy[slot], job = waiting.pop()
        workers[slot].send(job)

    try:
        for slot in range(min(len(jobs), core_count())):
            employ(slot)
        while busy:
            slot, outcome = news.get()
            if slot not in busy:
                continue
            index = busy.pop(slot)
            if not isinstance(outcome, Outcome):
                workers.pop(slot).close()
                outcome = Outcome(2, error=f"{jobs[index].plan}: {outcome.reason}.")
            if waiting:
                employ(slot)
            yield index, outcome
    finally:
        for worker in workers.values():
            worker.close()


def serve(parent: Parent) -> None:
    while True:
        job = parent.inbox.get()
        set_language(job.language)
        try:
            parent.send(attempt(partial(_one, job)))
        except Exception as error:
            parent.send(Outcome(2, error=f"{job.plan}: {type(error).__name__}: {error}"))


def _one(job: Namespace) -> Outcome:
    outcome = commands.run(job)
    if job.command == "check" and job.output:
        write_file(job.output, json.dumps(outcome.data, indent=1).encode())
    return outcome


def _join(options: Namespace) -> Iterator[tuple[int, Outcome]]:
    from rackplanner.drawing.paper.printout import printout_of_each

    check_writable(options.output)
    if options.health:
        raise PlanError(_("With many plans, --health needs a folder."))
    if options.aisle:
        raise PlanError(_("--aisle is for one plan, or for a folder with a file for each."))
    if options.moves:
        raise PlanError(_("With many plans, --moves needs a folder, and --format xlsx or csv."))
    if options.locations or options.like:
        raise PlanError(
            _("With many plans, a table for a WMS needs a folder, and --format xlsx or csv.")
        )
    plans: dict[int, tuple[Plan, Plan | None]] = {}
    for index, path in enumerate(options.plans):
        try:
            plans[index] = plan_and_older(path, options)
        except PlanError as error:
            yield index, Outcome(2, error=str(error))
    if plans:
        write_file(
            options.output,
            printout_of_each(list(plans.values()), options.paper, options.bay).pdf(),
        )
    for index in plans:
        yield index, written(options.output, [])
