"""Finds ratings and links that do not fit the scales of a project. Ratings are never converted."""

from collections.abc import Collection, Iterable, Iterator

from fmea_graph.model import ids
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line, Node, Project
from fmea_graph.model.profile import RATINGS, Profile
from fmea_graph.services.graph.draft import Draft


def same_scales(one: Profile, other: Profile) -> bool:
    return all(one.limits(rating) == other.limits(rating) for rating in RATINGS)


def rated_nodes(draft: Draft, project: int) -> list[Node]:
    return [*draft.all(project, Line), *draft.all(project, Failure)]


def off_scale(nodes: Iterable[Node], profile: Profile) -> Iterator[str]:
    """Each rating of these lines and failures that the profile's scales do not have."""
    names = [f"{prefix}{rating}" for prefix in ("", "revised_") for rating in RATINGS]
    allowed = {name: {None, *profile.values(name)} for name in names}
    for node in nodes:
        if isinstance(node, Failure) and node.rating not in allowed["severity"]:
            yield f"'{node.name}' severity {node.rating}"
        if not isinstance(node, Line):
            continue
        held = [(name, getattr(node.said, name)) for name in names]
        severities = [node.rating, node.default_severity, *dict(node.said.other_effects).values()]
        if ids.project_of(node.severity_from or node.id) != node.project:
            severities.append(node.severity)
        for name, value in held + [("severity", value) for value in severities]:
            if value not in allowed[name]:
                yield f"{node.label} {name.replace('_', ' ')} {value}"


def put_off_scale(draft: Draft) -> Iterator[tuple[Project, str]]:
    """The ratings off the scales, among all that the derived draft changes."""
    changed: dict[int, list[Node]] = {}
    for _, node in draft.differences(Node):
        if node:
            changed.setdefault(node.project, []).append(node)
    for project in draft.many(changed, Project).values():
        was = draft.stored.find(project.id, Project)
        rescaled = was and not same_scales(was.profile, project.profile)
        nodes = rated_nodes(draft, project.id) if rescaled else changed[project.id]
        yield from ((project, stray) for stray in off_scale(nodes, project.profile))


def linked_on_other_scales(
    draft: Draft, project: Project, nodes: Collection[Node]
) -> list[Project]:
    """The projects above or below the nodes whose severity runs over another range."""
    lines = [node for node in nodes if isinstance(node, Line)]
    ends = [other for line in lines for other in (*line.linked_effects, *line.feeds)]
    ends += [node.id for node in draft.linking_to([Link.BY_HAND], [n.id for n in nodes], Node)]
    others = draft.many(sorted(ids.projects_of(ends)), Project).values()
    return [p for p in others if p.profile.limits("severity") != project.profile.limits("severity")]
