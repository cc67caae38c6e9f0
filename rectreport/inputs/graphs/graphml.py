"""GraphML, as NetworkX, Gephi and yEd write it."""

from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.graphs.network import Network
from rectreport.inputs.reading import Reading


def read_graphml(data: bytes, source: str, reading: Reading) -> Network:
    if b"<!ENTITY" in data.replace(b"\0", b""):
        raise InputError(f"{source}: XML entities are not read. Remove the DOCTYPE.")
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"{source}: not valid GraphML: {error}.") from None
    # Gephi gives a key for edges the same id as one for nodes.
    keys = sorted(root.iterfind("{*}key"), key=lambda key: key.get("for", "all") in ("node", "all"))
    by_id = {key.get("id"): key for key in keys}
    defaults = {
        _name(key): _value(default.text, key)
        for key in keys
        if key.get("for", "all") in ("node", "all")
        if (default := key.find("{*}default")) is not None and (default.text or "").strip()
    }
    network = Network(source)
    for node in root.iterfind(".//{*}node[@id]"):
        attributes = dict(defaults)
        for datum in node.iterfind("{*}data"):
            key = by_id.get(datum.get("key"), datum)
            if label := _drawn_label(datum):
                attributes["label"] = attributes.get("label") or label
            elif not len(datum):
                attributes[_name(key)] = _value(datum.text, key)
        network.declare(node.attrib["id"], attributes, reading)
    edges = [(it.get("source", ""), it.get("target", "")) for it in root.iterfind(".//{*}edge")]
    undeclared = dict.fromkeys(end for edge in edges for end in edge if end not in network.nodes)
    if undeclared and network.nodes:
        reading.warnings.append(
            f"{source}: edges lead to {listing(map(quoted, undeclared))}, but no node has that id. "
            "Each is drawn as a region. Add the node, or remove its edges."
        )
    for edge in edges:
        network.link(*edge)
    return network


def _name(key: ElementTree.Element) -> str:
    return key.get("attr.name") or key.get("id") or key.get("key") or ""


def _value(text: str | None, key: ElementTree.Element) -> Any:
    if key.get("attr.type") in ("float", "double"):
        with suppress(ValueError):
            return float(text or "")
    return text


def _drawn_label(datum: ElementTree.Element) -> str:
    """yEd keeps a node's label among its graphics."""
    labels = (*datum.iterfind(".//{*}NodeLabel"), *datum.iterfind(".//{*}Label.Text"))
    texts = (*(it.text for it in labels), *(it.get("Text") for it in datum.iterfind(".//{*}Label")))
    return next((" ".join(text.split()) for text in texts if text and text.strip()), "")
