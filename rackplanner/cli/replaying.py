"""The command that walks an order history on a plan."""

import datetime
from argparse import Namespace
from pathlib import Path

from rackplanner.cli.commands.comparing import plan_and_older
from rackplanner.cli.importing import history_of
from rackplanner.cli.outcome import Outcome
from rackplanner.files.disk import write_file
from rackplanner.language import _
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
    data |= {"before": _figures(before) | _loads(before)} if before else {}
    wrote = [f"Wrote {options.output}."] * bool(options.output)
    return Outcome(
        0, [*filter(None, lines), *notes, *wrote], data | {"notes": notes} | _loads(after)
    )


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
    lines = [f"{title}: {walk}. A week takes {hours_said(hours.total)}: {breakdown(hours)}."]
    if replay.plan.zones:
        rows = [("", [zone.name for zone in replay.plan.zones])]
        rows += [(_("A week"), [f"{load:.2f}" for load in _weekly_loads(replay)])]
        rows += [(day, [f"{load:.2f}" for load in loads]) for day, loads in _days(replay) if day]
        width = 2 + max(len(cell) for _title, cells in rows for cell in cells)
        lines.append(_("Each picker's hours, by zone:"))
        lines += [f"  {name:10}" + "".join(c.rjust(width) for c in cells) for name, cells in rows]
    return lines


def _weekly_loads(replay: Replay) -> list[float]:
    loads: list[float] = (replay.loads_by_day.sum(axis=0) / replay.lines.weeks).tolist()
    return loads


def _days(replay: Replay) -> list[tuple[str | None, list[float]]]:
    """The date and the zones' loads of each day with trips. Orders without dates are one day."""
    first, days = replay.lines.first, sorted(set(replay.trip_days.tolist()))
    return [
        (str(first + datetime.timedelta(day)) if first else None, replay.loads_by_day[day].tolist())
        for day in days
    ]


def _loads(replay: Replay) -> dict[str, object]:
    tours = replay.layout.floor.tours
    zones = [
        {
            "name": zone.name,
            "pickers": zone.pickers,
            "bays": len(tours[zone.name].stops),
            "load": load,
        }
        for zone, load in zip(replay.plan.zones, _weekly_loads(replay), strict=True)
    ]
    days = [{"date": day, "loads": loads} for day, loads in _days(replay)] if zones else []
    return {"zones": zones, "days": days}


def _figures(replay: Replay) -> dict[str, object]:
    return {"metres": replay.metres, "labour": replay.hours.total, "hours": replay.hours._asdict()}
