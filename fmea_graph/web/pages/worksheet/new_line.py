"""The dialog for a new line."""

from functools import partial

from fmea_graph.model.paths import path_text
from fmea_graph.model.profile import RATINGS
from fmea_graph.services.common.edit import Edit
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form, Then
from fmea_graph.web.parts.finder import Finder, catalog_causes
from fmea_graph.web.parts.scales import Scales, options
from fmea_graph.web.session import PageSession, Record
from fmea_graph.web.words import title


def ask_for_line(session: PageSession, like: Record, scales: Scales, then: Then) -> None:
    """The fields start as those of the line `like`, so that only a new cause is to be typed."""

    def write(values: Record, based_on: int) -> Edit:
        given = {key: value for key, value in values.items() if value not in (None, "")}
        if "item_path" in like and "item" not in form.edited():
            given["item"] = like["item_path"]
        return session.project.add_line(given.pop("mode", ""), based_on=based_on, **given)

    with Form(session, "Add a line", write, verb="Add", then=then, wide=True) as form:
        with blocks.box("fields"):
            item = form.text("item", "Item", path_text(like.get("item_path", ())))
            item.props('placeholder="Car / Brake"')
            for key in ("function", "mode", "effect"):
                form.text(key, title(key), like.get(key))
        cause = form.text("cause", "Cause")
        Finder(session, cause, partial(catalog_causes, session))
        if like:
            item.props(remove="autofocus")
            cause.props("autofocus")
        with blocks.box("fields"):
            for key in ("prevention_control", "detection_control"):
                form.text(key, title(key))
        with blocks.box("fields three"):
            for rating in RATINGS:
                form.choice(rating, title(rating), options(scales[rating])).props("clearable")
        blocks.hint("Leave the severity blank to inherit it from the effect or the level above.")
