"""Ticks off or drops one job, as one undo step, and says how far the work is."""

from rackplanner.editor.state.document import Document
from rackplanner.language import _, ngettext
from rackplanner.model.plan import Plan
from rackplanner.model.wording import duration, rounded, sentences
from rackplanner.model.work.labour import has_work
from rackplanner.rules.reslotting.jobs import Job
from rackplanner.rules.reslotting.pending import hours_to_come, progress_of, with_done, with_dropped

_LEAST_HOURS = 0.005  # less would be shown as 0


def _hours(hours: float) -> str:
    return rounded(hours, 1 if abs(hours) >= 1 else 2)


def progress_said(document: Document) -> str:
    """Says how many jobs are done, and the hours gained.

    It counts the jobs that are listed, since working them out again can take seconds.
    """
    plan, done = document.plan, document.plan.jobs_done
    jobs, gained = done + len(document.jobs), float(plan.hours_gained)
    hours = gained + hours_to_come(plan)
    if has_work(plan) and hours >= _LEAST_HOURS:
        words = ngettext(
            "{done:,} of {jobs:,} job done\n{gained} of {hours} hours a week gained",
            "{done:,} of {jobs:,} jobs done\n{gained} of {hours} hours a week gained",
            jobs,
        )
    else:
        words = ngettext("{done:,} of {jobs:,} job done", "{done:,} of {jobs:,} jobs done", jobs)
    return words.format(done=done, jobs=jobs, gained=_hours(gained), hours=_hours(hours))


def tick_off(document: Document, job: Job) -> bool:
    before = document.plan
    if not document.edit(_("Tick “{job}”").format(job=job.title), lambda p: with_done(p, [job])):
        return False
    if document.is_pending:
        document.announced.emit(_("Done: {job}.").format(job=job.title))
    else:
        document.announced.emit(
            _finish_said(before.jobs_done + 1, before, progress_of(before).hours)
        )
    return True


def drop(document: Document, job: Job) -> bool:
    before = document.plan
    if not document.edit(_("Drop “{job}”").format(job=job.title), lambda p: with_dropped(p, [job])):
        return False
    if before.jobs_done and not document.is_pending:
        document.announced.emit(_finish_said(before.jobs_done, before, float(before.hours_gained)))
    else:
        words = _("Dropped: {job}. Its products stay where they stand.")
        document.announced.emit(sentences(words.format(job=job.title), _rest_said(document)))
    return True


def _rest_said(document: Document) -> str:
    """What the remaining jobs save. With zones, that can fall by more than one job's saving."""
    if not (document.is_pending and document.plan.zones and has_work(document.plan)):
        return ""
    if (hours := hours_to_come(document.plan)) < _LEAST_HOURS:
        return _("The other jobs now save nothing, so re-slot again (Ctrl+F5).")
    return _("The other jobs now save {time} a week.").format(time=duration(hours))


def _finish_said(jobs: int, plan: Plan, gained: float) -> str:
    if has_work(plan) and gained >= _LEAST_HOURS:
        words = ngettext(
            "The work order is finished: {n:,} job done, {hours} hours a week gained.",
            "The work order is finished: {n:,} jobs done, {hours} hours a week gained.",
            jobs,
        )
    else:
        words = ngettext(
            "The work order is finished: {n:,} job done.",
            "The work order is finished: {n:,} jobs done.",
            jobs,
        )
    return words.format(n=jobs, hours=_hours(gained))
