"""Builds a window's actions, menus and toolbar from the table of commands."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QColor, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QToolBar, QToolButton

from rackplanner.drawing.style.colouring import SCHEMES
from rackplanner.editor.commands.table import Command, Parts, commands_of
from rackplanner.editor.controls.keys import shortcuts_of
from rackplanner.editor.controls.language import language_choices, language_menu_title
from rackplanner.editor.controls.menus import (
    CONTEXT_MENUS,
    MENUS,
    OPTIMISE_MENU,
    SUBMENUS,
    TITLES,
    TOOLBAR,
)
from rackplanner.editor.panels.hours.panel import GOALS, set_goal
from rackplanner.editor.widgets.basics import literal, tooltip
from rackplanner.editor.widgets.forms import NoteBox
from rackplanner.editor.widgets.look import apply_look, icon
from rackplanner.files import settings
from rackplanner.language import _, pgettext
from rackplanner.model.errors import PlanError
from rackplanner.model.work.labour import has_work

_BEST_KNOWN = ("new", "open", "save", "undo", "redo")
_NEEDS_OF_THE_PLAN = ("has_bays", "floor", "work", "in_use")  # a command that lacks one is hidden
_ICON_ONLY = ("zoom_in", "zoom_out", "fit")


def _plain(command: Command) -> str:
    """The command's text without the marks that only a menu needs."""
    return command.text.replace("&", "").rstrip("…")


class Controls:
    def __init__(self, window: Parts) -> None:
        self._window, self._commands = window, commands_of(window)
        self.actions = {
            name: self._action(name, command) for name, command in self._commands.items()
        }

    def _action(self, name: str, command: Command) -> QAction:
        window = self._window
        action = QAction(command.text, window.widget)
        action.setData(_plain(command))
        action.setShortcuts(shortcuts_of(name))
        action.setIconText(pgettext("new rack", "New") if name == "new" else _plain(command))
        key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{_plain(command)} ({key})" if key else _plain(command))
        if command.ends_drag:
            action.triggered.connect(window.canvas.cancel)
        action.triggered.connect(lambda: self.run(command.run))
        if command.on_rack:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        (window.canvas if command.on_rack else window.widget).addAction(action)
        return action

    def run(self, command: Callable[[], object]) -> None:
        typing = QApplication.focusWidget()
        if isinstance(typing, QLineEdit | NoteBox) and typing.isModified():
            typing.clearFocus()  # what is being typed belongs to the plan first
        try:
            command()
        except PlanError as error:
            self._window.document.refused.emit(str(error))

    def build(self) -> None:
        window = self._window
        self._chosen: dict[str, QActionGroup] = {}
        schemes = {name: _(words) for name, words in SCHEMES.items()}
        looks = {
            "system": pgettext("appearance", "System"),
            "light": pgettext("appearance", "Light"),
            "dark": pgettext("appearance", "Dark"),
        }
        self._submenus = {
            "RECENT": QMenu(_("Open &recent"), window.widget),
            "GOAL": self._goals(),
            "COLOUR": self._choices(_("&Colour by"), "colour", schemes, self._colour),
            "APPEARANCE": self._choices(_("&Appearance"), "appearance", looks, apply_look),
            "LANGUAGE": QMenu(language_menu_title(), window.widget),
        }
        for name, names in SUBMENUS.items():
            self._submenus[name] = self._fill(QMenu(_(TITLES[name]), window.widget), names)
        self._submenus["RECENT"].aboutToShow.connect(self._list_recent)
        self._submenus["LANGUAGE"].aboutToShow.connect(self._list_languages)
        self._menus = {name: window.widget.menuBar().addMenu(_(TITLES[name])) for name in MENUS}
        for name, names in MENUS.items():
            self._fill(self._menus[name], names)
        self._menus["WINDOW"].aboutToShow.connect(self._list_windows)
        self._build_toolbar()
        self._colour()
        self.draw_icons()

    def _goals(self) -> QMenu:
        menu, document = QMenu(_("&Aim for"), self._window.widget), self._window.document
        group = QActionGroup(menu)
        for objective, words in GOALS.items():
            aim = partial(set_goal, document, objective)
            action = group.addAction(menu.addAction(_(words), aim))
            action.setCheckable(True)

        def tick() -> None:
            group.actions()[list(GOALS).index(document.plan.objective)].setChecked(True)

        menu.aboutToShow.connect(tick)
        return menu

    def _colour(self) -> None:
        self._window.canvas.colour_by(self._chosen["colour"].checkedAction().data())

    def _choices(
        self, title: str, setting: str, options: Mapping[str, str], then: Callable[[], None]
    ) -> QMenu:
        menu = QMenu(title, self._window.widget)
        group = self._chosen[setting] = QActionGroup(menu)
        current = settings.recall_one_of(setting, tuple(options))
        for value, words in options.items():
            action = group.addAction(menu.addAction(words))
            action.setData(value)
            action.setCheckable(True)
            action.setChecked(value == current)

        def chosen(action: QAction) -> None:
            settings.remember(**{setting: action.data()})
            then()

        group.triggered.connect(chosen)
        return menu

    def _fill(self, menu: QMenu, names: str) -> QMenu:
        for name in names.split():
            if name == "|":
                menu.addSeparator()
            elif name.isupper():
                menu.addMenu(self._submenus[name])
            else:
                menu.addAction(self.actions[name])
        return menu

    def _build_toolbar(self) -> None:
        bar = QToolBar(_("Toolbar"), self._window.widget, movable=False, iconSize=QSize(20, 20))
        self.toolbar, self._tools = bar, dict[str, QToolButton]()
        bar.setObjectName("toolbar")
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.toggleViewAction().setVisible(False)
        self._window.widget.addToolBar(bar)
        for name in TOOLBAR.split():
            if name == "|":
                bar.addSeparator()
                continue
            action = self._submenus[name].menuAction() if name.isupper() else self.actions[name]
            bar.addAction(action)
            tool = bar.widgetForAction(action)
            assert isinstance(tool, QToolButton)
            self._tools[name] = tool
            tool.setObjectName(name)
            tool.setAccessibleName(action.iconText())
            if name in _ICON_ONLY:
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            elif name == "COLOUR":
                tool.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            elif name == "optimise":
                bar.addWidget(self._optimise_arrow())

    def _optimise_arrow(self) -> QToolButton:
        """Makes the button beside Optimise that opens its menu.

        The style would draw a menu's own arrow in a colour that we cannot set.
        """
        arrow = self._tools["arrow"] = QToolButton()
        arrow.setObjectName("arrow")
        arrow.setToolTip(_("More ways to optimise"))
        arrow.setAccessibleName(arrow.toolTip())
        arrow.setMenu(self._fill(QMenu(arrow), OPTIMISE_MENU))
        arrow.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return arrow

    def fit_toolbar(self, width: int) -> None:
        """Takes the words off the best-known buttons in a narrow window, so that none drops off."""
        styles = Qt.ToolButtonStyle
        for style in styles.ToolButtonTextBesideIcon, styles.ToolButtonIconOnly:
            for name in _BEST_KNOWN:
                self._tools[name].setToolButtonStyle(style)
            if self.toolbar.sizeHint().width() <= width:
                return

    def draw_icons(self) -> None:
        self._tools["arrow"].setIcon(icon("down", QColor("white")))
        for name, command in self._commands.items():
            if command.icon:
                self.actions[name].setIcon(
                    icon(command.icon, QColor("white") if name == "optimise" else None)
                )
        self.actions["optimise"].setIconVisibleInMenu(False)
        self._submenus["COLOUR"].setIcon(icon("colour"))

    def _list_recent(self) -> None:
        menu, window = self._submenus["RECENT"], self._window
        menu.clear()
        for path in settings.recent_files():
            menu.addAction(literal(path), partial(self.run, partial(window.desk.open, path)))
        if menu.isEmpty():
            menu.addAction(_("None yet")).setEnabled(False)

    def _list_languages(self) -> None:
        """Fills the menu as it opens, since the languages' names take a moment to load."""
        menu, desk = self._submenus["LANGUAGE"], self._window.desk
        menu.clear()
        for choice, words in language_choices().items():
            action = menu.addAction(words, partial(self.run, partial(desk.choose_language, choice)))
            action.setCheckable(True)
            action.setChecked(choice == desk.language_choice())

    def _list_windows(self) -> None:
        menu = self._menus["WINDOW"]
        menu.clear()
        for window in self._window.desk.windows():
            action = menu.addAction(literal(window.document.title), window.bring_forward)
            action.setCheckable(True)
            action.setChecked(window is self._window)

    def _available(self) -> dict[str, bool]:
        selection = self._window.document.selection
        return {
            "overstock": selection.overstock is not None,
            "placements": bool(selection.keys) and self._window.sheet is None,
            "products": bool(selection.skus),
            "shelves": bool(selection.shelves),
            "category": selection.category is not None,
            "bays": bool(selection.touched_bays),
            "": True,
            "has_bays": bool(self._window.document.plan.bays),
            "floor": bool(self._window.document.plan.aisles),
            "work": has_work(self._window.document.plan),
            "in_use": self._window.document.plan.standing is not None,
        }

    def update(self) -> None:
        available, history = self._available(), self._window.document.history
        plan = self._window.document.plan
        is_running = self._window.optimising.optimiser.running
        steps = {"undo": history.canUndo() or is_running, "redo": history.canRedo()}
        for name, command in self._commands.items():
            self.actions[name].setEnabled(steps.get(name, available[command.needs]))
            of_plan = "has_bays" if command.needs == "bays" else command.needs
            suits_plan = of_plan not in _NEEDS_OF_THE_PLAN or available[of_plan]
            self.actions[name].setVisible(suits_plan and bool(command.only_for(plan)))
        for menu in (self._submenus[name] for name in SUBMENUS):
            commands = (action for action in menu.actions() if not action.isSeparator())
            menu.menuAction().setVisible(any(action.isVisible() for action in commands))
        # Translators: the blank names an edit, such as "Add shelf".
        self._name_edit("undo", _("&Undo {edit}"), history.undoText())
        # Translators: the blank names an edit, such as "Add shelf".
        self._name_edit("redo", _("&Redo {edit}"), history.redoText())

    def _name_edit(self, name: str, words: str, edit: str) -> None:
        """Has Undo or Redo say which edit it is about, if there is one."""
        words = words if edit else self._commands[name].text
        self.actions[name].setText(words.format(edit=literal(edit)))
        self.actions[name].setToolTip(tooltip(words.replace("&", "").format(edit=edit)))

    def show_context_menu(self, where: QPoint, in_list: bool = False) -> None:
        kind = "products" if in_list else next(k for k, has in self._available().items() if has)
        menu = self._fill(QMenu(self._window.widget), CONTEXT_MENUS[kind])
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(where)
