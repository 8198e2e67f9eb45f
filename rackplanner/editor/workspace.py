"""All open windows: starting, opening and recovering plans."""

import datetime
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from rackplanner.editor.commands.saving import digest
from rackplanner.editor.commands.table import Desk
from rackplanner.editor.controls.language import SYSTEM, language_of, use_language
from rackplanner.editor.dialogs.new_rack import NewRackDialog
from rackplanner.editor.state.recovery import orphans
from rackplanner.editor.widgets import prompts
from rackplanner.editor.window import Window
from rackplanner.files import settings
from rackplanner.files.disk import PathLike, read_file
from rackplanner.files.folders import shipped, user_folder
from rackplanner.files.plan_file import decode, load
from rackplanner.files.sample_rack import sample_rack
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.orders.history import Span, read_history
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.site.sites import Site
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.language import _, current_language
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import moment_said, sentences, shortened
from rackplanner.version import VERSION


def _holds_no_work(window: Window) -> bool:
    """Whether it has no file, and has had no edit."""
    document = window.document
    return document.path is None and not document.modified and not document.history.count()


class Workspace:
    def __init__(self, language_choice: str = SYSTEM) -> None:
        self.language_choice = language_choice
        self.windows: list[Window] = []
        # For each window that shows a sample, what opened it.
        self._sample_openers: dict[Window, Callable[[Window], Window]] = {}
        sys.setswitchinterval(0.001)  # work in the background hands back to the window sooner

    def _desk_for(self, window: Window) -> Desk:
        return Desk(
            new_rack=partial(self.new_rack, window),
            open=partial(self.open, asker=window),
            choose_and_open=partial(self.choose_and_open, window),
            open_sample=partial(self.open_sample, window),
            open_bays=partial(self.open_bays, window),
            open_warehouse=partial(self.open_warehouse, window),
            show_site=partial(self.show_site, window),
            about=partial(self.about, window),
            language_choice=lambda: self.language_choice,
            choose_language=partial(self.choose_language, asker=window),
            quit=self.quit,
            windows=lambda: self.windows,
            closed=partial(self._forget, window),
        )

    def _forget(self, window: Window) -> None:
        self.windows.remove(window)
        self._sample_openers.pop(window, None)

    def start(self, paths: Sequence[str]) -> None:
        """Opens those files; with none given, the last one used, or else the sample."""
        problems = []
        for path in paths or [p for p in settings.recent_files()[:1] if Path(p).is_file()]:
            try:
                self.open(path)
            except PlanError as error:
                problems.append(str(error))
        if not self.windows:
            self.open_sample()
        if problems:
            self.windows[-1].document.refused.emit(" ".join(problems))

    def show(
        self,
        plan: Plan,
        asker: Window | None = None,
        path: Path | None = None,
        on_disk: bytes | None = None,
    ) -> Window:
        """Shows the plan in a new window, unless the asker holds nothing worth keeping."""
        if asker and asker.document.path is None:
            asker.document.interrupted.emit()
        if asker and _holds_no_work(asker):
            window = asker
            self._sample_openers.pop(window, None)
        else:
            window = Window(self._desk_for, plan)
            if self.windows:
                window.move(self.windows[-1].x() + 24, self.windows[-1].y() + 24)
            self.windows.append(window)
        window.document.reset(plan, path, on_disk)
        window.banner.hide()
        window.canvas.set_zoom(None)
        window.show()
        return window

    def open(self, path: PathLike, asker: Window | None = None) -> Window:
        data, resolved = read_file(path), Path(path).resolve()
        plan = decode(data, str(path))
        settings.add_recent_file(str(resolved))
        for window in (w for w in self.windows if w.document.path == resolved):
            if window.document.on_disk != digest(data) and not window.document.modified:
                window.document.reset(plan, resolved, digest(data))
            window.bring_forward()
            return window
        return self.show(plan, asker, resolved, digest(data))

    def choose_and_open(self, asker: Window) -> None:
        if path := prompts.file_to_open(asker, _("Open a plan"), _(prompts.PLANS)):
            self.open(path, asker)

    def open_sample(self, asker: Window | None = None) -> Window:
        window = self.show(sample_rack(), asker)
        self._sample_openers[window] = self.open_sample
        actions = window.controls.actions
        window.banner.say(
            _(
                "This is a sample. Drag products from the list onto the shelves, then press "
                "Optimise."
            ),
            {
                _("Sample warehouse"): actions["sample_site"].trigger,
                _("New rack…"): actions["new"].trigger,
                _("New from a location list…"): actions["site"].trigger,
                _("Help"): actions["manual"].trigger,
            },
        )
        return window

    def open_bays(self, asker: Window | None = None) -> Window:
        window = self.show(load(shipped("resources") / "sample-bays.rackplan"), asker)
        self._sample_openers[window] = self.open_bays
        actions = window.controls.actions
        window.banner.say(
            _("This is a sample row of bays. Its demand has moved since it was stocked."),
            {
                _("Rebuild it"): actions["rebuild"].trigger,
                _("Change what pays…"): actions["reslot"].trigger,
            },
        )
        return window

    def open_warehouse(self, asker: Window | None = None) -> Window:
        """Opens the sample warehouse, with its orders at hand for Replay and a fair trial."""
        plan = load(shipped("resources") / "sample-warehouse.rackplan")
        source = LongTable(shipped("resources") / "sample-orders.csv")
        orders = read_history(source, find_table(ORDERS, source.sheets, plan), plan, Span()).kept
        window = self.show(plan, asker)
        self._sample_openers[window] = self.open_warehouse
        window.document.keep_orders(orders)
        actions = window.controls.actions
        window.banner.say(
            _(
                "This is a sample warehouse. Its busy products are scattered, so pickers walk far, "
                "and its three zones are uneven, so they wait."
            ),
            {
                _("Show the zones"): actions["zones"].trigger,
                _("Change what pays…"): actions["reslot"].trigger,
                _("Replay its orders"): actions["replay"].trigger,
            },
        )
        return window

    def show_site(self, asker: Window, site: Site) -> None:
        window, is_sample = self.show(site.plan, asker), site.path.parent == shipped("resources")
        window.document.history.resetClean()
        orders = site.path if site.listing.table.is_of_orders and site.path.is_file() else None
        orders = site.path.with_name("sample-orders.csv") if is_sample else orders
        bring = partial(window.controls.run, partial(window.transfer.import_file, orders))
        window.banner.say(
            sentences(site.headline, _("Next, its orders say how busy each product is.")),
            {_("Import its orders…") if orders else _("Import orders…"): bring},
        )

    def new_rack(self, asker: Window) -> None:
        dialog = NewRackDialog(asker)
        if prompts.run_dialog(dialog):
            self.show(dialog.plan, asker).document.history.resetClean()
        elif dialog.wants_list:
            asker.transfer.new_site()

    def offer_recovery(self) -> None:
        for copy in list(orphans()):
            asker = self.windows[-1]
            try:
                plan = load(copy.path)
            except PlanError as error:
                copy.set_aside()
                asker.document.refused.emit(sentences(_("A recovery copy is damaged."), str(error)))
                continue
            path, on_disk = copy.origin()
            when = datetime.datetime.fromtimestamp(copy.path.stat().st_mtime)
            question = _("Unsaved work on a new rack was found.")
            if name := path.name if path else shortened(plan.name):
                question = _("Unsaved work on {name} was found.").format(name=name)
            details = _("It is from {moment}. Products with a place: {count:,}.").format(
                moment=moment_said(when), count=len({at.sku for at in plan.placements})
            )
            recover, discard = _("Recover it"), _("Discard it")
            answer = prompts.ask(asker, question, details, recover, discard, _("Ask me next time"))
            if answer == recover:
                untouched = [
                    w
                    for w in self.windows
                    if path and w.document.path == path and not w.document.modified
                ]
                window = untouched[0] if untouched else self.show(plan, asker)
                before = window.document.saved
                window.document.reset(plan, path, on_disk)
                window.document.saved = before
                window.document.history.resetClean()
                window.recovery.adopt(copy)
                window.bring_forward()
            elif answer == discard:
                copy.discard()
            else:
                copy.lock.unlock()

    def choose_language(self, choice: str, asker: Window) -> None:
        """Saves the choice, and makes each open window again in that language."""
        self.language_choice = choice
        settings.remember(language=choice)
        if (language := language_of(choice)) == current_language():
            return
        for window in self.windows:
            window.setFocus()  # takes in what is being typed
            window.document.interrupted.emit()
        use_language(language)
        position = self.windows.index(asker)
        for old in list(self.windows):
            open_again = self._sample_openers.get(old) if _holds_no_work(old) else None
            self.windows.append(new := Window(self._desk_for, old.document.committed))
            new.take_over_from(old)
            if open_again:  # for its names and its welcome
                open_again(new)
        self.windows[position].bring_forward()

    def about(self, asker: Window) -> None:
        lines = [
            _("MIT licence. It uses Qt under the LGPL, and never uses the network."),
            _("The model is from Czerniachowska, Wichniarek and Żywicki (2023)."),
            _(
                "The translations were made by a language model, and have not been checked by "
                "native speakers."
            ),
            "",
            _("Settings, recovery copies and the log are in {folder}").format(folder=user_folder()),
        ]
        title = f"Rackplanner {VERSION}"  # untranslated: the program's name
        prompts.ask(asker, title, "\n".join(lines), _("OK"))

    def quit(self) -> None:
        for window in list(self.windows):
            if not window.close():
                return
