"""The jobs of a work order, as a table to tick off."""

from collections.abc import Mapping

from rackplanner.drawing.paper.flow import Column, Flow, Table
from rackplanner.model.plan import Key, key_of
from rackplanner.model.work.changes import Change
from rackplanner.rules.reslotting.work_order import WorkOrder


def list_work(flow: Flow, order: WorkOrder, numbers: Mapping[Key, int]) -> None:
    """`numbers` are those of the picture, if there is just one."""
    rows: list[tuple[str, ...]] = []
    firsts = set()
    for count, (job, steps) in enumerate(order.jobs, 1):
        firsts.add(len(rows))
        for index, step in enumerate(steps):
            keys = [key_of(at) for at, _ in step.put] if isinstance(step, Change) else []
            row = (
                str(count) * (not index),
                str(len(rows) + 1),
                step.message if isinstance(step, Change) else step,
                ", ".join(str(numbers[key]) for key in keys if key in numbers),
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
