"""Lists the analyses."""

from fmea_graph.web.pages.analyses import design, influence, matrices, rankings
from fmea_graph.web.parts.views import View, show_views
from fmea_graph.web.session import PageSession

_VIEWS = {
    "ranking": View("Ranking", rankings.show_ranking),
    "matrix": View("Risk matrix", matrices.show_risk_matrix),
    "criticality": View("Criticality", matrices.show_criticality),
    "sensitivity": View("Sensitivity", rankings.show_sensitivity),
    "compare": View("Methods compared", rankings.show_comparison),
    "dematel": View("DEMATEL", influence.show),
    "design": View("Correlation and RF", design.show),
    "fixes": View("Best fixes", rankings.show_fixes),
}


async def show(session: PageSession) -> None:
    await show_views(session, "/analyses", _VIEWS, "ranking")
