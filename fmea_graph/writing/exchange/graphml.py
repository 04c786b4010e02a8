"""GraphML, for yEd, Gephi, Cytoscape and NetworkX."""

from collections.abc import Iterable, Mapping
from typing import TextIO

from fmea_graph.writing.exchange.markup import escaped

Data = Mapping[str, str | float | bool | None]

NODE_KEYS = {
    **dict.fromkeys(("type", "label", "project", "roles", "item", "function"), "string"),
    **dict.fromkeys(("mode", "effect", "cause", "prevention_control"), "string"),
    **dict.fromkeys(("detection_control", "ap", "owner", "due", "status"), "string"),
    **dict.fromkeys(("severity", "stated_severity", "occurrence", "detection"), "int"),
    "rpn": "double",
}
EDGE_KEYS = {"type": "string", "name": "string", "strength": "double"}


def write_graphml(
    stream: TextIO, nodes: Iterable[tuple[str, Data]], edges: Iterable[tuple[str, str, Data]]
) -> None:
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    for owner, keys in (("node", NODE_KEYS), ("edge", EDGE_KEYS)):
        for name, kind in keys.items():
            about = f'for="{owner}" attr.name="{name}" attr.type="{kind}"'
            stream.write(f'<key id="{owner}_{name}" {about}/>\n')
    stream.write('<graph edgedefault="directed">\n')
    for node_id, data in nodes:
        stream.write(f'<node id="{node_id}">{_data("node", data)}</node>\n')
    for start, end, data in edges:
        stream.write(f'<edge source="{start}" target="{end}">{_data("edge", data)}</edge>\n')
    stream.write("</graph>\n</graphml>\n")


def _data(owner: str, data: Data) -> str:
    return "".join(
        f'<data key="{owner}_{name}">{escaped(str(value))}</data>'
        for name, value in data.items()
        if value is not None
    )
