"""A project's name, kind, rating profile and header."""

import asyncio

from nicegui import ui

from fmea_graph.model.nodes import HEADER_FIELDS
from fmea_graph.services.common.edit import Edit
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form
from fmea_graph.web.parts.files import file_button
from fmea_graph.web.session import PageSession, Record
from fmea_graph.web.words import title

KINDS = {
    **{
        kind: f"{kind.title()} FMEA"
        for kind in ("design", "process", "system", "service", "software")
    },
    "catalog": "Catalogue",
}
USUAL = "design"
"""The kind, and the profile, that a project has unless it is given another."""


def profile_options(session: PageSession) -> dict[str, str]:
    return {p["name"]: f"{p['name']}: {p['description']}" for p in session.kb.profiles().records()}


def follow_kind(kind: ui.select, profile: ui.select) -> None:
    """Proposes the process scales for a process FMEA, unless others were chosen."""

    def propose() -> None:
        if profile.value in (USUAL, "process"):
            profile.value = "process" if kind.value == "process" else USUAL

    kind.on_value_change(propose)


async def ask_for_project(session: PageSession) -> None:
    def write(values: Record, _: int) -> Edit:
        added = session.kb.add_project(values["name"], kind=values["kind"])
        if values["profile"] != USUAL:
            session.kb.set_profile(values["profile"], values["name"])
        return added

    async def enter(_: object) -> None:
        session.go("/worksheet", project=form.values()["name"])

    profiles = await asyncio.to_thread(profile_options, session)
    with Form(session, "New project", write, verb="Create", then=enter) as form:
        form.text("name", "Name")
        kind = form.choice("kind", "Kind", KINDS, USUAL)
        follow_kind(kind, form.choice("profile", "Rating scales", profiles, USUAL))


async def edit_project(session: PageSession, project: Record) -> None:
    def write(_: Record, based_on: int) -> Edit | None:
        edited, result = form.edited(), None
        if profile := edited.pop("profile", None):
            result = session.kb.set_profile(profile, project["name"], based_on=based_on)
        if not edited:
            return result
        own = {key: edited.pop(key, None) for key in ("name", "kind")}
        header = {key.removeprefix("header."): text for key, text in edited.items()}
        return session.kb.project(project["name"]).set_project(
            **own, header=header, based_on=based_on
        )

    profiles = await asyncio.to_thread(profile_options, session)
    profiles.setdefault(project["profile"], project["profile"])
    with Form(session, "Header and settings", write, wide=True) as form, blocks.box("fields three"):
        form.text("name", "Name", project["name"])
        form.choice("kind", "Kind", KINDS, project["kind"])
        form.choice("profile", "Rating scales", profiles, project["profile"])
        for field in dict.fromkeys([*HEADER_FIELDS, *project["header"]]):
            label = title(field) if field in HEADER_FIELDS else field
            form.text(f"header.{field}", label, project["header"].get(field))
        file_button(
            session,
            "Own scales from a file",
            lambda files: session.kb.set_profile(files[0], project["name"]),
        )
