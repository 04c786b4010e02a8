"""A project's item tree, function tree and correlation matrix, read from the graph."""

from graphlib import CycleError

from fmea_graph.analysis import correlation, rf_index
from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import Item, Project
from fmea_graph.services.graph.edits import with_uppers
from fmea_graph.services.graph.view import View


class Design:
    def __init__(self, view: View, project: Project) -> None:
        self.view, self.project = view, project
        self.items = {item.id: item for item in view.all(project.id, Item)}
        self.parent = {item.id: item.parent for item in self.items.values()}
        given = {i.id: dict(i.contributes) for i in self.items.values() if i.contributes}
        self.functions = with_uppers(view, {function for row in given.values() for function in row})
        """Those in the matrix, and all above them."""
        self.supports = {function.id: function.supports for function in self.functions.values()}
        try:
            self.depth = correlation.function_depths(self.supports)
        except CycleError as error:
            loop = " -> ".join(str(self.functions[function].name) for function in error.args[1])
            raise InputError(f"The function tree has a loop: {loop}.") from error
        self.levels = correlation.levels(given, self.parent, self.supports)
        self.factor = rf_index.factors(self.levels)
        self.k = rf_index.weights(self.levels, self.parent)

    def name(self, item: int) -> str:
        return self.items[item].name or "(unnamed)"

    def function_name(self, function: int) -> str:
        return self.functions[function].name or "(unnamed)"

    def item_order(self, item: int) -> list[int]:
        """Sorts each item after its parent."""
        return [*reversed(list(correlation.ancestors(item, self.parent))), item]

    def function_order(self, function: int) -> list[int]:
        order = [function]
        while uppers := self.supports[order[0]]:
            order.insert(0, uppers[0])
        return order
