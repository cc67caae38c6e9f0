"""Node-link JSON, as NetworkX and D3 write it."""

from typing import Any

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.graphs.network import Network
from rectreport.inputs.reading import Reading
from rectreport.inputs.tables.grid import text_of


def read_node_link(document: dict[str, Any], source: str, reading: Reading) -> Network:
    network, ids = Network(source), []
    try:
        for k, node in enumerate(document["nodes"]):
            attributes = node if isinstance(node, dict) else {"id": node}
            ids.append(text_of(attributes.get("id", attributes.get("name", k))))
            network.declare(ids[-1], attributes, reading)
        links = document["links"] if "links" in document else document["edges"]
        ends = [(_end(link["source"]), _end(link["target"])) for link in links]
    except (KeyError, TypeError):
        raise InputError(
            f"{source}: expected `nodes` with ids, and `links` or `edges` whose `source` and "
            "`target` are among those ids."
        ) from None
    used = {text_of(end): end for pair in ends for end in pair}
    unknown = [text for text in used if text not in network.nodes]
    # Older D3 files refer to nodes by their place in the list. Then few ends are ids, if any.
    are_places = all(type(end) is int for end in used.values()) and 2 * len(unknown) > len(used)
    if are_places:
        unknown = [text for text, end in used.items() if not 0 <= end < len(ids)]
    if unknown:
        number = next(k for k, pair in enumerate(ends, 1) if unknown[0] in map(text_of, pair))
        raise InputError(
            f"{source}, link {number}: there is no node {listing(map(quoted, unknown))}. "
            "Add the node, or remove its links."
        )
    if are_places:
        reading.guesses.append(f"{source}: links refer to nodes by their place in the list.")
    for pair in ends:
        network.link(*(ids[end] if are_places else text_of(end) for end in pair))
    return network


def _end(given: Any) -> Any:
    """A D3 simulation replaces each end by its whole node."""
    if isinstance(given, dict):
        return given.get("id", given.get("name", given.get("index")))
    return given
