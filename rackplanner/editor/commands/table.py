"""Every command in one table, from which menus, toolbar and the list of keys are made."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, Protocol

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow

from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.commands.health.reporting import HealthCommands
from rackplanner.editor.commands.layout import LayoutCommands
from rackplanner.editor.commands.newcomers.finding import NewcomerCommands
from rackplanner.editor.commands.optimising import Optimising
from rackplanner.editor.commands.output import Output
from rackplanner.editor.commands.proving import Proving
from rackplanner.editor.commands.rack.apart import ApartCommands
from rackplanner.editor.commands.rack.bays import BayCommands
from rackplanner.editor.commands.rack.floor import FloorCommands
from rackplanner.editor.commands.rack.in_use import InUseCommands
from rackplanner.editor.commands.rack.lifting import LiftingCommands
from rackplanner.editor.commands.rack.notes import NoteCommands
from rackplanner.editor.commands.rack.overstock import OverstockCommands
from rackplanner.editor.commands.rack.pictures import PictureCommands
from rackplanner.editor.commands.rack.places import PlaceCommands
from rackplanner.editor.commands.rack.shelves import ShelfCommands
from rackplanner.editor.commands.saving import Saving
from rackplanner.editor.commands.transfer import Transfer
from rackplanner.editor.dialogs.help import show_manual, show_shortcuts
from rackplanner.editor.panels.sheets.sheet import Sheet
from rackplanner.editor.state.document import Document
from rackplanner.files.disk import PathLike
from rackplanner.files.tables.site.sites import Site
from rackplanner.language import _
from rackplanner.model.editing.stocking_edits import Need
from rackplanner.model.errors import MAX_BAYS
from rackplanner.model.plan import Plan
from rackplanner.model.work.labour import has_work

_Need = Literal[
    "",
    "placements",
    "products",
    "shelves",
    "category",
    "bays",
    "has_bays",
    "floor",
    "work",
    "in_use",
    "overstock",
]
_Key = QKeySequence.StandardKey


@dataclass(frozen=True)
class Command:
    text: str
    run: Callable[[], object]
    keys: tuple[str | _Key, ...] = ()
    icon: str = ""
    needs: _Need = ""
    on_rack: bool = False  # its keys work only while the rack has the focus
    ends_drag: bool = True  # since a drag shows a draft, and commands are about the plan
    only_for: Callable[[Plan], object] = lambda plan: True  # it is hidden in other plans


@dataclass(frozen=True)
class Desk:
    """What a window may ask of the workspace that holds it."""

    new_rack: Callable[[], object]
    open: Callable[[PathLike], object]
    choose_and_open: Callable[[], object]
    open_sample: Callable[[], object]
    open_bays: Callable[[], object]
    open_warehouse: Callable[[], object]
    show_site: Callable[[Site], object]
    about: Callable[[], object]
    quit: Callable[[], object]
    windows: Callable[[], Sequence["Parts"]]
    closed: Callable[[], object]


class Parts(Protocol):
    """What the commands act on: a window."""

    desk: Desk
    document: Document
    canvas: Canvas
    layout_commands: LayoutCommands
    bay_commands: BayCommands
    floor_commands: FloorCommands
    lifting_commands: LiftingCommands
    shelf_commands: ShelfCommands
    place_commands: PlaceCommands
    apart_commands: ApartCommands
    in_use_commands: InUseCommands
    note_commands: NoteCommands
    overstock_commands: OverstockCommands
    newcomers: NewcomerCommands
    pictures: PictureCommands
    output: Output
    optimising: Optimising
    proving: Proving
    health: HealthCommands
    saving: Saving
    transfer: Transfer

    @property
    def widget(self) -> QMainWindow: ...

    def share_floor(self) -> None: ...

    @property
    def sheet(self) -> Sheet | None: ...

    def cut(self) -> None: ...
    def edit_selection(self) -> None: ...
    def type_location(self) -> None: ...
    def toggle_panel(self, name: str) -> None: ...
    def copy(self) -> None: ...
    def paste(self) -> None: ...
    def select_all(self) -> None: ...
    def find_product(self) -> None: ...
    def escape(self) -> None: ...
    def bring_forward(self) -> None: ...


def commands_of(window: Parts) -> dict[str, Command]:
    document, workspace, canvas = window.document, window.desk, window.canvas
    layout, output, optimising = window.layout_commands, window.output, window.optimising

    bays, places, shelves = window.bay_commands, window.place_commands, window.shelf_commands

    def go(text: str, key: str, step: int, extends: bool = False) -> Command:
        run = partial(bays.go, step, extends)
        return Command(text, run, (key,), needs="has_bays", on_rack=True, ends_drag=False)

    floor, in_use = window.floor_commands, window.in_use_commands

    def look(text: str, key: str, run: Callable[[], object]) -> Command:
        return Command(text, run, (key,), needs="floor", on_rack=True)

    def on_placements(text: str, run: Callable[[], object], *keys: str, icon: str = "") -> Command:
        return Command(text, run, keys, icon, "placements", on_rack=not icon)

    def of_bands(text: str, run: Callable[[], object], needs: _Need = "") -> Command:
        return Command(text, run, needs=needs, only_for=lambda plan: plan.banded_categories)

    def to_next_bay(text: str, step: int, key: str) -> Command:
        command = on_placements(text, partial(layout.shift_shelves, 0, step), key)
        return replace(command, only_for=lambda plan: plan.bays)

    def panel(text: str, name: str, key: str) -> Command:
        return Command(text, partial(window.toggle_panel, name), (key,))

    def give_need(text: str, need: Need) -> Command:
        return Command(text, partial(layout.set_need, need), needs="products")

    def select(way: str, key: str, across: int, up: int) -> Command:
        run = partial(layout.select_next, across, up)
        return Command(
            f"Select the next product or shelf {way}", run, (f"Ctrl+{key}",), on_rack=True
        )

    return {
        "new": Command("&New rack…", workspace.new_rack, (_Key.New,), "new"),
        "site": Command("New from a location lis&t…", window.transfer.new_site, ("Ctrl+Shift+N",)),
        "sample_site": Command(_("Open the sample ware&house"), workspace.open_warehouse),
        "open": Command("&Open…", workspace.choose_and_open, (_Key.Open,), "open"),
        "sample": Command("Open the sample rac&k", workspace.open_sample),
        "sample_bays": Command(_("Open the sa&mple row of bays"), workspace.open_bays),
        "save": Command("&Save", window.saving.save, (_Key.Save,), "save"),
        "save_as": Command("Save &as…", window.saving.save_as, ("Ctrl+Shift+S",)),
        "import": Command(
            _("&Import…"),
            window.transfer.import_file,
            ("Ctrl+I",),
            "import",
        ),
        "template": Command("Save a &blank product list…", window.transfer.save_template),
        "export": Command("&Export (PDF, Excel, picture)…", output.export, ("Ctrl+E",)),
        "wms": Command(_("&Locations, or a file like my WMS's…"), output.export_for_wms),
        "moves": Command(_("&Moves…"), output.export_moves),
        "print": Command("&Print…", output.print_plan, (_Key.Print,), "print"),
        "print_bays": Command(
            "Print the selected ba&ys…", output.print_bays, ("Ctrl+Shift+P",), needs="bays"
        ),
        "labels": Command("Shelf &labels…", output.labels, ("Ctrl+L",)),
        "close": Command("&Close", window.widget.close, ("Ctrl+W",)),
        "quit": Command("&Quit", workspace.quit, ("Ctrl+Q",)),
        "undo": Command("&Undo", document.undo, (_Key.Undo,), "undo"),
        "redo": Command("&Redo", document.redo, (_Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z"), "redo"),
        "cut": Command("Cu&t", window.cut, (_Key.Cut,)),
        "copy": Command("&Copy", window.copy, (_Key.Copy,)),
        "paste": Command("&Paste", window.paste, (_Key.Paste,)),
        "picture": Command("Copy as p&icture", output.copy_picture, ("Ctrl+Shift+C",)),
        "all": Command("Select &all", window.select_all, (_Key.SelectAll,)),
        "find": Command("&Find a product, location or bay", window.find_product, (_Key.Find,)),
        "place": Command("Put in its &best place", layout.place, ("Ctrl+B",), needs="products"),
        "newcomers": Command(_("Find places for ne&w products"), window.newcomers.find_places),
        "move_to": Command(
            _("Mo&ve to a location…"), window.type_location, ("Ctrl+M",), needs="products"
        ),
        "required": give_need(_("Must &have a place"), "required"),
        "optional": give_need(_("&If there is room"), "optional"),
        "reserve": give_need(_("Keep in the &reserve"), "reserve"),
        "more": on_placements(
            "&More facings", partial(layout.add_facings, 1), "+", "=", icon="more"
        ),
        "fewer": on_placements(
            "&Fewer facings", partial(layout.add_facings, -1), "-", icon="fewer"
        ),
        "turn": on_placements("&Turn", layout.turn, "R", icon="turn"),
        "lock": on_placements("&Lock or unlock", layout.lock, "L", icon="lock"),
        "remove": on_placements(
            "Take &off the rack", layout.remove, "Del", "Backspace", icon="remove"
        ),
        "left": on_placements("Move left", partial(layout.shift_along, -1), "Left"),
        "right": on_placements("Move right", partial(layout.shift_along, 1), "Right"),
        "up": on_placements("Move up a shelf", partial(layout.shift_shelves, 1), "Up"),
        "down": on_placements("Move down a shelf", partial(layout.shift_shelves, -1), "Down"),
        "bay_before": to_next_bay("Move to the bay on the left", -1, "Shift+Left"),
        "bay_after": to_next_bay("Move to the bay on the right", 1, "Shift+Right"),
        "extend_up": on_placements(
            "Extend to the shelf above", partial(layout.extend, 1), "Shift+Up"
        ),
        "extend_down": on_placements(
            "Extend to the shelf below", partial(layout.extend, -1), "Shift+Down"
        ),
        "add_face": Command(
            _("Add a &face in another bay"),
            layout.add_face,
            needs="placements",
            only_for=lambda plan: len(plan.bays) > 1,
        ),
        "next_left": select("to the left", "Left", -1, 0),
        "next_right": select("to the right", "Right", 1, 0),
        "next_up": select("above", "Up", 0, 1),
        "next_down": select("below", "Down", 0, -1),
        "swap": Command("S&wap", lambda: shelves.swap(layout.cut_keys), ("X",)),
        "edit": Command("Edit what is selected", window.edit_selection, ("F2",), on_rack=True),
        "shelf": Command("Select the shelf", shelves.select_shelves, ("S",), on_rack=True),
        "beam_up": Command(
            "Raise the beam",
            partial(shelves.raise_beams, 1),
            ("Alt+Up",),
            needs="shelves",
            on_rack=True,
        ),
        "beam_down": Command(
            "Lower the beam",
            partial(shelves.raise_beams, -1),
            ("Alt+Down",),
            needs="shelves",
            on_rack=True,
        ),
        "cluster": Command(
            "&Keep together (cluster)", layout.keep_together, ("Ctrl+G",), needs="products"
        ),
        "apart": Command(_("Keep &apart…"), window.apart_commands.keep_apart),
        "kept_apart": Command(
            _("&What is kept apart…"),
            window.apart_commands.show_kept_apart,
            only_for=lambda plan: plan.apart,
        ),
        "look_alikes": Command(_("Fi&nd look-alikes…"), window.apart_commands.find_look_alikes),
        "next_overstock": Command(
            _("&Go to its next overstock"),
            window.overstock_commands.go_to_next,
            needs="products",
            only_for=lambda plan: plan.overstock,
        ),
        "pick_face": Command(
            _("Make this the &pick face"),
            window.overstock_commands.make_pick_face,
            needs="overstock",
            only_for=lambda plan: plan.overstock,
        ),
        "clear_overstock": Command(
            _("&Clear this overstock"),
            window.overstock_commands.clear,
            needs="overstock",
            only_for=lambda plan: plan.overstock,
        ),
        "delete_product": Command(
            "&Delete from the plan", layout.delete_products, needs="products"
        ),
        "add_shelf": Command("&Add a shelf above", layout.add_shelf),
        "delete_shelf": Command("&Delete shelf", layout.delete_shelves, needs="shelves"),
        "divide": Command("Di&vide into bins…", shelves.divide),
        "add_bays": Command("Add &bays…", bays.add),
        "copy_bays": Command("Du&plicate bays (empty)", bays.copy, needs="bays"),
        "rename_bays": Command("&Rename bays…", bays.rename, needs="bays"),
        "bays_left": Command("Move bays &left", partial(bays.move, -1), needs="bays"),
        "bays_right": Command("Move bays r&ight", partial(bays.move, 1), needs="bays"),
        "apply_shelves": Command("Give bays the &same shelves…", bays.apply_shelves, needs="bays"),
        "delete_bays": Command("&Delete bays", bays.delete, needs="bays"),
        "cut_rack": Command("C&ut into bays…", bays.cut),
        "lifting": Command("Limit &weights for lifting…", window.lifting_commands.choose),
        "floor": Command("Set up a fl&oor of aisles…", floor.set_up),
        "walking_order": Command("Wal&king order…", floor.choose_order, needs="floor"),
        "opposite": look("Turn to the other side of the aisle", "O", floor.turn_round),
        "previous_aisle": look(
            "Go to the aisle on the left", "Ctrl+PgUp", partial(floor.next_aisle, -1)
        ),
        "next_aisle": look(
            "Go to the aisle on the right", "Ctrl+PgDown", partial(floor.next_aisle, 1)
        ),
        "previous_bay": go("Go to the bay on the left", "PgUp", -1),
        "next_bay": go("Go to the bay on the right", "PgDown", 1),
        "first_bay": go("Go to the first bay", "Home", -MAX_BAYS),
        "last_bay": go("Go to the last bay", "End", MAX_BAYS),
        "more_bays_left": go("Select the bay on the left too", "Shift+PgUp", -1, True),
        "more_bays_right": go("Select the bay on the right too", "Shift+PgDown", 1, True),
        "tidy": Command("&Tidy (close the gaps)", places.tidy, ("Ctrl+T",)),
        "standing": Command(_("This is &how the shelves stand now…"), in_use.note_standing),
        "out_of_use": Command(
            _("Stop kee&ping a work order…"), in_use.take_out_of_use, needs="in_use"
        ),
        "now": Command(
            _("Switch between &Now and Wanted"),
            lambda: document.show_now(not document.shows_now),
            ("F9",),
            needs="in_use",
        ),
        "notes": Command(_("Notes on the plan…"), window.note_commands.write_for_plan),
        "note": Command(
            _("&Note…"), window.note_commands.write_for_products, ("Shift+F2",), needs="products"
        ),
        "pictures": Command(_("Folder of pictures…"), window.pictures.choose_folder),
        "show_pictures": Command(
            _("Show pictures"), window.pictures.switch, only_for=lambda plan: bool(plan.pictures)
        ),
        "renumber": Command("Re&number…", places.renumber),
        "band_left": of_bands("Move band left", partial(layout.move_band, -1), "category"),
        "band_right": of_bands("Move band right", partial(layout.move_band, 1), "category"),
        "sort": of_bands("&Sort into bands", layout.sort_into_bands),
        "clear": Command("&Empty the rack", layout.clear),
        "compare": Command("&Compare with the saved plan", output.compare_with_saved, ("Ctrl+D",)),
        "compare_file": Command("Compare with a &file…", output.compare_with_file),
        "optimise": Command("&Optimise", optimising.start, ("F5",), "optimise"),
        "rebuild": Command(
            "&Rebuild (keep only locked products)",
            partial(optimising.start, mode="rebuild"),
            ("Shift+F5",),
        ),
        "reslot": Command("Re-slot: change only what &pays…", optimising.reslot, ("Ctrl+F5",)),
        "optimise_bays": Command(
            "Rebuild the selected &bays",
            optimising.rebuild_selected_bays,
            ("Ctrl+Shift+F5",),
            needs="bays",
        ),
        "size": Command(_("How &many bays do I need?"), optimising.size_rack),
        "limits": Command("What &holds the plan back", optimising.show_limits, ("F6",)),
        "zones": Command(
            _("Share the floor amon&g pickers…"),
            window.share_floor,
            only_for=lambda plan: plan.zones or (len(plan.bays) > 1 and has_work(plan)),
        ),
        "health": Command(_("Health of the site"), window.health.show, only_for=has_work),
        "replay": Command("Replay or&ders…", window.proving.replay, ("F7",), needs="work"),
        "trial": Command("A &fair trial…", window.proving.fair_trial, ("F8",), needs="work"),
        "stop": Command("&Stop or cancel", window.escape, ("Esc",), "stop", ends_drag=False),
        "settings": Command("Se&ttings…", optimising.choose_settings),
        "zoom_in": Command(
            "Zoom &in", partial(canvas.zoom_by, 1.4), ("Ctrl++", "Ctrl+="), "zoom_in"
        ),
        "zoom_out": Command("Zoom &out", partial(canvas.zoom_by, 1 / 1.4), ("Ctrl+-",), "zoom_out"),
        "fit": Command("&Show all of the rack, or go back", canvas.fit, ("Ctrl+0",), "fit"),
        "list_panel": panel(_("Show or hide the product &list"), "list", "Ctrl+1"),
        "details_panel": panel(_("Show or hide &Details"), "details", "Ctrl+2"),
        "problems_panel": panel(_("Show or hide &Problems"), "problems", "Ctrl+3"),
        "manual": Command("Your &first rack", partial(show_manual, window.widget), ("F1",)),
        "keys": Command(
            "&Keys and mouse",
            lambda: show_shortcuts(window.widget, window.widget.findChildren(QAction)),
            ("Ctrl+/",),
        ),
        "about": Command("&About", workspace.about),
    }
