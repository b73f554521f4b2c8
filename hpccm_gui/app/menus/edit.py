"""The Edit menu."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from hpccm_gui.tools.table import TOOLS
from hpccm_gui.window.actions import Key, Keys
from hpccm_gui.window.main_window import MainWindow


def fill(window: MainWindow, menu: QMenu) -> None:
    add, stack = window.commands.add, window.controller.undo_stack
    editing, navigation, drawn = window.editing, window.navigation, window.controller.has_vertices
    add(
        menu,
        "undo",
        "&Undo",
        partial(editing.travel, stack.undo),
        Key.Undo,
        enabled=stack.canUndo,
        icon="undo",
    ).setIconText("Undo")
    redo_keys: list[Keys] = [Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y"]
    add(
        menu,
        "redo",
        "&Redo",
        partial(editing.travel, stack.redo),
        redo_keys,
        enabled=stack.canRedo,
        icon="redo",
    ).setIconText("Redo")
    menu.aboutToShow.connect(partial(_name_steps, window))
    menu.addSeparator()
    add(menu, "cut", "Cu&t", editing.cut, Key.Cut, enabled=window.controller.has_selection)
    add(menu, "copy", "&Copy", editing.copy, Key.Copy, enabled=window.controller.has_selection)
    copy_as = menu.addMenu("Copy &Figure or Result")
    for kind, title in (("image", "&Image"), ("SVG", "&SVG"), ("TikZ", "&TikZ")):
        add(
            copy_as,
            f"copy_{kind}",
            f"Copy as {title}",
            partial(window.exports.copy_figure, kind),
            enabled=drawn,
        )
    add(
        copy_as,
        "copy_result",
        "Copy &Result as JSON",
        window.exports.copy_result,
        enabled=window.controller.has_result,
    )
    add(menu, "paste", "&Paste", editing.paste, Key.Paste)
    add(
        menu,
        "delete",
        "&Delete",
        editing.delete,
        ["Del", "Backspace"],  # the standard key would take Ctrl+D too, on X11
        enabled=window.controller.has_selection,
    )
    menu.addSeparator()
    add(menu, "select_all", "Select &All", navigation.select_all, Key.SelectAll, enabled=drawn)
    select = menu.addMenu("&Select")
    for name, text, run, keys in (
        ("next_vertex", "&Next Vertex", partial(navigation.next_vertex, 1), "N"),
        ("previous_vertex", "&Previous Vertex", partial(navigation.next_vertex, -1), "P"),
        ("also_next", "Next Vertex &Too", partial(navigation.next_vertex, 1, True), "Shift+N"),
        ("also_previous", "Previous Vertex T&oo", partial(navigation.next_vertex, -1, True), "Shift+P"),
        ("next_edge", "Next &Edge at the Vertex", navigation.next_edge, "J"),
        ("find", "&Find Vertex…", navigation.find, "Ctrl+F"),
        ("also_find", "Find and &Add to the Selection…", partial(navigation.find, True), "Ctrl+Shift+F"),
    ):
        add(select, name, text, run, keys, enabled=drawn)
    tools, group = menu.addMenu("T&ool"), QActionGroup(menu)
    for name, tool in TOOLS.items():
        use, is_used = partial(window.use_tool, name), partial(window.is_using, name)
        add(tools, name, tool.title, use, tool.shortcut, checked=is_used, icon=name, group=group)


def _name_steps(window: MainWindow) -> None:
    stack, commands = window.controller.undo_stack, window.commands
    commands["undo"].setText(f"&Undo {stack.undoText().replace('&', '&&')}".strip())
    commands["redo"].setText(f"&Redo {stack.redoText().replace('&', '&&')}".strip())
