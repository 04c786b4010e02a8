"""Picks the chart that suits the result of a method."""

from matplotlib.figure import Figure

from fmea_graph.model.assessments import Coupling, Dematel, DesignMatrix, Fixes, Ranking, RiskMatrix
from fmea_graph.model.errors import InputError
from fmea_graph.model.table import Table
from fmea_graph.writing.charts.comparison import comparison_chart
from fmea_graph.writing.charts.dematel import dematel_chart
from fmea_graph.writing.charts.design import coupling_chart, design_chart
from fmea_graph.writing.charts.fixes import fixes_chart
from fmea_graph.writing.charts.matrix import matrix_chart
from fmea_graph.writing.charts.ranking import ranking_chart
from fmea_graph.writing.charts.sensitivity import sensitivity_chart


def figure_of(result: object) -> Figure:
    match result:
        case Ranking(figure="k_s") if "k_s_before" not in result.columns:
            return sensitivity_chart(result)
        case Ranking():
            return ranking_chart(result)
        case Table() if "firmness" in result.columns:
            return comparison_chart(result)
        case RiskMatrix():
            return matrix_chart(result)
        case Dematel():
            return dematel_chart(result)
        case DesignMatrix():
            return design_chart(result)
        case Coupling():
            return coupling_chart(result)
        case Fixes():
            return fixes_chart(result)
    raise InputError(
        "There is no chart for this. Draw a result of rank, compare, matrix, criticality_matrix, "
        "fixes, dematel, design_matrix or design_coupling."
    )
