"""Every command in one table, from which menus, toolbar and the list of keys are made."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, Protocol

from PySide6.QtGui import QAction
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
from rackplanner.editor.commands.saving import SaveCommands
from rackplanner.editor.commands.transfer import TransferCommands
from rackplanner.editor.dialogs.help import show_manual, show_shortcuts
from rackplanner.editor.panels.sheets.sheet import SheetPage
from rackplanner.editor.state.document import Document
from rackplanner.files.disk import PathLike
from rackplanner.files.tables.site.sites import Site
from rackplanner.language import _, current_language
from rackplanner.language.languages import ENGLISH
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


@dataclass(frozen=True)
class Command:
    text: str
    run: Callable[[], object]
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
    language_choice: Callable[[], str]
    choose_language: Callable[[str], object]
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
    saving: SaveCommands
    transfer: TransferCommands

    @property
    def widget(self) -> QMainWindow: ...

    def share_floor(self) -> None: ...

    @property
    def sheet(self) -> SheetPage | None: ...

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
    """The window's commands by name, in the language of the moment."""
    document, workspace, canvas = window.document, window.desk, window.canvas
    layout, output, optimising = window.layout_commands, window.output, window.optimising

    bays, places, shelves = window.bay_commands, window.place_commands, window.shelf_commands

    def go(text: str, step: int, extends: bool = False) -> Command:
        run = partial(bays.go, step, extends)
        return Command(text, run, needs="has_bays", on_rack=True, ends_drag=False)

    floor, in_use = window.floor_commands, window.in_use_commands

    def look(text: str, run: Callable[[], object]) -> Command:
        return Command(text, run, needs="floor", on_rack=True)

    def on_placements(text: str, run: Callable[[], object], icon: str = "") -> Command:
        return Command(text, run, icon, "placements", on_rack=not icon)

    def of_bands(text: str, run: Callable[[], object], needs: _Need = "") -> Command:
        return Command(text, run, needs=needs, only_for=lambda plan: plan.banded_categories)

    def to_next_bay(text: str, step: int) -> Command:
        command = on_placements(text, partial(layout.shift_shelves, 0, step))
        return replace(command, only_for=lambda plan: plan.bays)

    def panel(text: str, name: str) -> Command:
        return Command(text, partial(window.toggle_panel, name))

    def give_need(text: str, need: Need) -> Command:
        return Command(text, partial(layout.set_need, need), needs="products")

    def select(text: str, across: int, up: int) -> Command:
        return Command(text, partial(layout.select_next, across, up), on_rack=True)

    is_english = current_language().code == ENGLISH.code
    manual = _("Your &first rack") if is_english else _("Your &first rack (in English)")

    return {
        "new": Command(_("&New rack…"), workspace.new_rack, icon="new"),
        "site": Command(_("New from a location lis&t…"), window.transfer.new_site),
        "sample_site": Command(_("Open the sample ware&house"), workspace.open_warehouse),
        "open": Command(_("&Open…"), workspace.choose_and_open, icon="open"),
        "sample": Command(_("Open the sample rac&k"), workspace.open_sample),
        "sample_bays": Command(_("Open the sa&mple row of bays"), workspace.open_bays),
        "save": Command(_("&Save"), window.saving.save, icon="save"),
        "save_as": Command(_("Save &as…"), window.saving.save_as),
        "import": Command(_("&Import…"), window.transfer.import_file, icon="import"),
        "template": Command(_("Save a &blank product list…"), window.transfer.save_template),
        "export": Command(_("&Export (PDF, Excel, picture)…"), output.export),
        "wms": Command(_("&Locations, or a file like my WMS's…"), output.export_for_wms),
        "moves": Command(_("&Moves…"), output.export_moves),
        "print": Command(_("&Print…"), output.print_plan, icon="print"),
        "print_bays": Command(_("Print the selected ba&ys…"), output.print_bays, needs="bays"),
        "labels": Command(_("Shelf &labels…"), output.labels),
        "close": Command(_("&Close"), window.widget.close),
        "quit": Command(_("&Quit"), workspace.quit),
        "undo": Command(_("&Undo"), document.undo, icon="undo"),
        "redo": Command(_("&Redo"), document.redo, icon="redo"),
        "cut": Command(_("Cu&t"), window.cut),
        "copy": Command(_("&Copy"), window.copy),
        "paste": Command(_("&Paste"), window.paste),
        "picture": Command(_("Copy as p&icture"), output.copy_picture),
        "all": Command(_("Select &all"), window.select_all),
        "find": Command(_("&Find a product, location or bay"), window.find_product),
        "place": Command(_("Put in its &best place"), layout.place, needs="products"),
        "newcomers": Command(_("Find places for ne&w products"), window.newcomers.find_places),
        "move_to": Command(_("Mo&ve to a location…"), window.type_location, needs="products"),
        "required": give_need(_("Must &have a place"), "required"),
        "optional": give_need(_("&If there is room"), "optional"),
        "reserve": give_need(_("Keep in the &reserve"), "reserve"),
        "more": on_placements(_("&More facings"), partial(layout.add_facings, 1), icon="more"),
        "fewer": on_placements(_("&Fewer facings"), partial(layout.add_facings, -1), icon="fewer"),
        "turn": on_placements(_("&Turn"), layout.turn, icon="turn"),
        "lock": on_placements(_("&Lock or unlock"), layout.lock, icon="lock"),
        "remove": on_placements(_("Take &off the rack"), layout.remove, icon="remove"),
        "left": on_placements(_("Move left"), partial(layout.shift_along, -1)),
        "right": on_placements(_("Move right"), partial(layout.shift_along, 1)),
        "up": on_placements(_("Move up a shelf"), partial(layout.shift_shelves, 1)),
        "down": on_placements(_("Move down a shelf"), partial(layout.shift_shelves, -1)),
        "bay_before": to_next_bay(_("Move to the bay on the left"), -1),
        "bay_after": to_next_bay(_("Move to the bay on the right"), 1),
        "extend_up": on_placements(_("Extend to the shelf above"), partial(layout.extend, 1)),
        "extend_down": on_placements(_("Extend to the shelf below"), partial(layout.extend, -1)),
        "add_face": Command(
            _("Add a pick &face in another bay"),
            layout.add_face,
            needs="placements",
            only_for=lambda plan: len(plan.bays) > 1,
        ),
        "next_left": select(_("Select the next product or shelf to the left"), -1, 0),
        "next_right": select(_("Select the next product or shelf to the right"), 1, 0),
        "next_up": select(_("Select the next product or shelf above"), 0, 1),
        "next_down": select(_("Select the next product or shelf below"), 0, -1),
        "swap": Command(_("S&wap"), lambda: shelves.swap(layout.cut_keys)),
        "edit": Command(_("Edit what is selected"), window.edit_selection, on_rack=True),
        "shelf": Command(_("Select the shelf"), shelves.select_shelves, on_rack=True),
        "beam_up": Command(
            _("Raise the beam"), partial(shelves.raise_beams, 1), needs="shelves", on_rack=True
        ),
        "beam_down": Command(
            _("Lower the beam"), partial(shelves.raise_beams, -1), needs="shelves", on_rack=True
        ),
        "cluster": Command(_("&Keep together (cluster)"), layout.keep_together, needs="products"),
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
            _("&Delete from the plan"), layout.delete_products, needs="products"
        ),
        "add_shelf": Command(_("&Add a shelf above"), layout.add_shelf),
        "delete_shelf": Command(_("&Delete shelf"), layout.delete_shelves, needs="shelves"),
        "divide": Command(_("Di&vide into bins…"), shelves.divide),
        "add_bays": Command(_("Add &bays…"), bays.add),
        "copy_bays": Command(_("Du&plicate bays (empty)"), bays.copy, needs="bays"),
        "rename_bays": Command(_("&Rename bays…"), bays.rename, needs="bays"),
        "bays_left": Command(_("Move bays &left"), partial(bays.move, -1), needs="bays"),
        "bays_right": Command(_("Move bays r&ight"), partial(bays.move, 1), needs="bays"),
        "apply_shelves": Command(
            _("Give bays the &same shelves…"), bays.apply_shelves, needs="bays"
        ),
        "delete_bays": Command(_("&Delete bays"), bays.delete, needs="bays"),
        "cut_rack": Command(_("C&ut into bays…"), bays.cut),
        "lifting": Command(_("Limit &weights for lifting…"), window.lifting_commands.choose),
        "floor": Command(_("Set up a fl&oor of aisles…"), floor.set_up),
        "walking_order": Command(_("Wal&king order…"), floor.choose_order, needs="floor"),
        "opposite": look(_("Turn to the other side of the aisle"), floor.turn_round),
        "previous_aisle": look(_("Go to the aisle on the left"), partial(floor.next_aisle, -1)),
        "next_aisle": look(_("Go to the aisle on the right"), partial(floor.next_aisle, 1)),
        "previous_bay": go(_("Go to the bay on the left"), -1),
        "next_bay": go(_("Go to the bay on the right"), 1),
        "first_bay": go(_("Go to the first bay"), -MAX_BAYS),
        "last_bay": go(_("Go to the last bay"), MAX_BAYS),
        "more_bays_left": go(_("Select the bay on the left too"), -1, True),
        "more_bays_right": go(_("Select the bay on the right too"), 1, True),
        "tidy": Command(_("&Tidy (close the gaps)"), places.tidy),
        "standing": Command(_("This is &how the shelves stand now…"), in_use.note_standing),
        "out_of_use": Command(
            _("Stop kee&ping a work order…"), in_use.take_out_of_use, needs="in_use"
        ),
        "now": Command(
            _("Switch between &Now and Wanted"),
            lambda: document.show_now(not document.shows_now),
            needs="in_use",
        ),
        "notes": Command(_("Notes on the plan…"), window.note_commands.write_for_plan),
        "note": Command(_("&Note…"), window.note_commands.write_for_products, needs="products"),
        "pictures": Command(_("Folder of pictures…"), window.pictures.choose_folder),
        "show_pictures": Command(
            _("Show pictures"), window.pictures.switch, only_for=lambda plan: bool(plan.pictures)
        ),
        "renumber": Command(_("Re&number…"), places.renumber),
        "band_left": of_bands(_("Move band left"), partial(layout.move_band, -1), "category"),
        "band_right": of_bands(_("Move band right"), partial(layout.move_band, 1), "category"),
        "sort": of_bands(_("&Sort into bands"), layout.sort_into_bands),
        "clear": Command(_("&Empty the rack"), layout.clear),
        "compare": Command(_("&Compare with the saved plan"), output.compare_with_saved),
        "compare_file": Command(_("Compare with a &file…"), output.compare_with_file),
        "optimise": Command(_("&Optimise"), optimising.start, icon="optimise"),
        "rebuild": Command(
            _("&Rebuild (keep only locked products)"), partial(optimising.start, mode="rebuild")
        ),
        "reslot": Command(_("Re-slot: change only what &pays…"), optimising.reslot),
        "optimise_bays": Command(
            _("Rebuild the selected &bays"), optimising.rebuild_selected_bays, needs="bays"
        ),
        "size": Command(_("How &many bays do I need?"), optimising.size_rack),
        "limits": Command(_("What &holds the plan back"), optimising.show_limits),
        "zones": Command(
            _("Share the floor amon&g pickers…"),
            window.share_floor,
            only_for=lambda plan: plan.zones or (len(plan.bays) > 1 and has_work(plan)),
        ),
        "health": Command(_("Health of the site"), window.health.show, only_for=has_work),
        "replay": Command(_("Replay or&ders…"), window.proving.replay, needs="work"),
        "trial": Command(_("A &fair trial…"), window.proving.fair_trial, needs="work"),
        "stop": Command(_("&Stop or cancel"), window.escape, icon="stop", ends_drag=False),
        "settings": Command(_("Se&ttings…"), optimising.choose_settings),
        "zoom_in": Command(_("Zoom &in"), partial(canvas.zoom_by, 1.4), icon="zoom_in"),
        "zoom_out": Command(_("Zoom &out"), partial(canvas.zoom_by, 1 / 1.4), icon="zoom_out"),
        "fit": Command(_("&Show all of the rack, or go back"), canvas.fit, icon="fit"),
        "list_panel": panel(_("Show or hide the prod&uct list"), "list"),
        "details_panel": panel(_("Show or hide &Details"), "details"),
        "problems_panel": panel(_("Show or hide &Problems"), "problems"),
        "manual": Command(manual, partial(show_manual, window.widget)),
        "keys": Command(
            _("&Keys and mouse"),
            lambda: show_shortcuts(window.widget, window.widget.findChildren(QAction)),
        ),
        "about": Command(_("&About"), workspace.about),
    }
