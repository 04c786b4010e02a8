"""A project's rating scales, with what each figure means."""

from fmea_graph.model.profile import RATINGS
from fmea_graph.web.session import PageSession

Scales = dict[str, list[tuple[int, str]]]


def read_scales(session: PageSession) -> Scales:
    """Each from the highest figure down."""
    profile, scales = session.project.profile(), {}
    for rating in RATINGS:
        low, _, high = str(profile[rating]["scale"]).partition("-")
        texts = profile[rating].get("descriptions", {})
        figures = range(int(high or low), int(low) - 1, -1)
        scales[rating] = [(figure, texts.get(str(figure), "")) for figure in figures]
    return scales


def options(scale: list[tuple[int, str]]) -> dict[int, str]:
    return {figure: f"{figure} · {text}" if text else str(figure) for figure, text in scale}
