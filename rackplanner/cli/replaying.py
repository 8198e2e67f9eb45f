"""The command that walks an order history on a plan."""

from argparse import Namespace
from pathlib import Path

from rackplanner.cli.commands.comparing import plan_and_older
from rackplanner.cli.importing import history_of
from rackplanner.cli.outcome import Outcome
from rackplanner.files.disk import write_file
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import with_products_of
from rackplanner.model.wording import counted, hours_said
from rackplanner.model.work.labour import breakdown
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import kilometres, saving_of


def replay_orders(options: Namespace) -> Outcome:
    plan, old = plan_and_older(options.plan, options)
    if options.output and Path(options.output).suffix.lower() != ".pdf":
        raise PlanError(f"Cannot write a report to {options.output}: the name must end in .pdf.")
    history = history_of(options, with_products_of(plan, old or plan), keeps_lines=True)[1]
    assert history.kept
    saving = saving_of(plan, old, history.kept, options.hourly_cost)
    after, before = saving.after, saving.before
    for name, replay in (options.plan, after), (options.since or options.plan, before):
        if replay and not replay.trips:
            raise PlanError(f"{name} has none of the products that {options.table} orders.")
    unknown = len(history.unknown) + sum(
        bool(p.picks) for p in history.plan.products[len(plan.products) :]
    )
    notes = [
        f"The plan lacks {counted(unknown, 'SKU')} of the orders, whose lines are left out."
        * bool(unknown),
        _unlike(before, after),
        after.uncounted,
        *history.notes,
        *history.account.sentences,
    ]
    notes = [note for note in notes if note]
    lines = [
        saving.headline,
        saving.repayment,
        saving.doubt,
        *_said("Before", before),
        *_said("After" if before else "This plan", after),
    ]
    if options.output:
        from rackplanner.drawing.report.pages import report

        write_file(options.output, report(saving, options.paper).pdf())
    data = {"weeks": history.weeks, "trips": after.trips, **_figures(after), "unknown": unknown}
    data |= {"before": _figures(before)} if before else {}
    wrote = [f"Wrote {options.output}."] * bool(options.output)
    return Outcome(0, [*filter(None, lines), *notes, *wrote], data | {"notes": notes})


def _unlike(before: Replay | None, after: Replay) -> str:
    if before is None or len(before.lines.picks) == len(after.lines.picks):
        return ""
    return (
        f"The plans have different products, so {len(before.lines.picks):,} picks are walked "
        f"before and {len(after.lines.picks):,} after."
    )


def _said(title: str, replay: Replay | None) -> list[str]:
    if replay is None:
        return []
    walk = f"{counted(replay.trips, 'trip')} and {kilometres(replay.metres)} in all"
    hours = replay.hours
    return [f"{title}: {walk}. A week takes {hours_said(hours.total)}: {breakdown(hours)}."]


def _figures(replay: Replay) -> dict[str, object]:
    return {"metres": replay.metres, "labour": replay.hours.total, "hours": replay.hours._asdict()}
