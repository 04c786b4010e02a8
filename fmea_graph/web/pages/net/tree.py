"""The structure tree: items, their functions, and how those fail."""

from collections.abc import Awaitable, Callable
from functools import partial

from nicegui import events, ui

from fmea_graph.model.paths import path_text
from fmea_graph.services.common.edit import Edit
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form, confirm
from fmea_graph.web.session import PageSession, Record

_OPEN_UP_TO = 40


class Tree:
    def __init__(self, session: PageSession, on_mode: Callable[[str], Awaitable[None]]) -> None:
        self._session, self._on_mode = session, on_mode
        self._items: dict[str, str] = {}
        self._names: dict[str, str] = {}
        self._expanded: list[str] | None = None
        self._chosen: str | None = None
        with blocks.box("bar"):
            blocks.heading("Structure", 3).classes("grow")
            with blocks.quiet_button("Edit", "edit", None):
                menu = ui.menu()
                menu.on("before-show", lambda: self._list_edits(menu))
        self.panel = blocks.Panel(lambda: session.project.structure().records(), self._draw, "tree")

    def _draw(self, items: list[Record]) -> None:
        self._items = {i["id"]: path_text(i["path"]) for i in items if i["path"]}
        self._names = {}
        under: dict[str | None, list[Record]] = {None: []}
        for item in items:
            children = under[item["id"]] = [n for f in item["functions"] for n in self._function(f)]
            siblings = under[item["parent_id"]]
            if item["name"] is None:
                siblings.extend(children)
                under[item["id"]] = siblings
            else:
                siblings.append(self._node(item, "widgets", children))
        if not under[None]:
            blocks.hint("No items yet. “Edit” adds the first.")
            return
        tree = ui.tree(under[None], on_select=self._select, on_expand=self._remember)
        small = len(self._names) <= _OPEN_UP_TO
        tree.props("dense no-transition selected-color=primary")
        tree.props["expanded"] = self._expanded or (list(self._names) if small else [])

    def _function(self, function: Record) -> list[Record]:
        modes = [self._node(mode, "bolt", []) for mode in function["modes"]]
        return modes if function["name"] is None else [self._node(function, "settings", modes)]

    def _node(self, entry: Record, icon: str, children: list[Record]) -> Record:
        self._names[entry["id"]] = entry["name"]
        return {"id": entry["id"], "label": entry["name"], "icon": icon, "children": children}

    def _remember(self, event: events.ValueChangeEventArguments[list[str]]) -> None:
        self._expanded = list(event.value)

    async def _select(self, event: events.ValueChangeEventArguments[str | None]) -> None:
        self._chosen = chosen = event.value
        if chosen and chosen.startswith("failure-"):
            await self._session.handler(self._on_mode, chosen)()
        elif chosen and isinstance(event.sender, ui.tree):
            self._expanded = [*(self._expanded or event.sender.props["expanded"]), chosen]
            event.sender.props["expanded"] = self._expanded

    def _list_edits(self, menu: ui.menu) -> None:
        chosen = self._chosen if self._chosen in self._names else None
        with menu.clear():
            ui.menu_item("Add an item", self._add_item)
            if self._items:
                ui.menu_item("Add a function", self._add_function)
                ui.menu_item("Add an interface", self._add_interface)
            if chosen:
                name = self._names[chosen]
                ui.separator()
                ui.menu_item(f"Rename “{name}”", lambda: rename(self._session, chosen, name))
                edit = partial(self._session.project.remove, chosen)
                remove = self._session.handler(
                    confirm, self._session, f"Remove “{name}”?", "Remove", edit
                )
                ui.menu_item(f"Remove “{name}”", remove)

    def _add_item(self) -> None:
        def write(values: Record, based_on: int) -> Edit:
            return self._session.project.add_item(**values, based_on=based_on)

        with Form(self._session, "Add an item", write, verb="Add") as form:
            form.text("name", "Name")
            self._item_choice(form, "parent", "Part of").props("clearable")

    def _add_function(self) -> None:
        def write(values: Record, based_on: int) -> Edit:
            item = values["item"] or ""
            return self._session.project.add_function(item, values["name"], based_on=based_on)

        with Form(self._session, "Add a function", write, verb="Add") as form:
            form.text("name", "Function")
            self._item_choice(form, "item", "Of the item")

    def _add_interface(self) -> None:
        def write(values: Record, based_on: int) -> Edit:
            ends = (values["item"] or "", values["to"] or "")
            return self._session.project.add_interface(
                *ends, values["name"] or None, based_on=based_on
            )

        with Form(self._session, "Add an interface", write, verb="Add") as form:
            form.text("name", "What is exchanged")
            self._item_choice(form, "item", "From")
            form.choice("to", "To", self._items)

    def _item_choice(self, form: Form, key: str, label: str) -> ui.select:
        return form.choice(key, label, self._items, self._chosen)


def rename(session: PageSession, node: str, name: str) -> None:
    """An item, a function or a failure, on every line that names it."""
    project = session.project

    def write(values: Record, based_on: int) -> Edit:
        if node.startswith("item-"):
            return project.set_item(node, name=values["name"], based_on=based_on)
        if node.startswith("function-"):
            return project.set_function(node, name=values["name"], based_on=based_on)
        return project.set(node, name=values["name"], based_on=based_on)

    with Form(session, "Rename it on every line", write, verb="Rename") as form:
        form.text("name", "Name", name)
