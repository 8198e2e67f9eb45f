"""The jobs of a work order, as a table to tick off."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from rackplanner.drawing.paper.flow import Column, Flow, Table
from rackplanner.model.plan import Key
from rackplanner.rules.reslotting.work_order import Entry


def list_work(flow: Flow, order: Sequence[Entry], numbers: Mapping[Key, int]) -> None:
    """`numbers` are those of the picture, if there is just one."""
    rows: list[tuple[str, ...]] = []
    firsts = set()
    for count, (job, entries) in enumerate(groupby(order, lambda entry: entry.job), 1):
        firsts.add(len(rows))
        for index, (_, step) in enumerate(entries):
            row = (
                str(count) * (not index),
                str(len(rows) + 1),
                step.message,
                ", ".join(str(numbers[key]) for key in step.put if key in numbers),
                job.gain if job and not index else "",
            )
            rows.append(row)
    columns = (
        Column("Job", 1, True),
        Column("Step", 1),
        Column("What to do", stretches=True),
        Column("No.", 1),
        Column("The job"),
    )
    note = "In walking order. Do each job from the top down, and finish it before the next."
    flow.tables(columns, [Table("Changes", note, rows, firsts)])
