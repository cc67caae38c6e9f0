"""The only module that knows svgwrite, which lets NaN and control characters through."""

from collections.abc import Iterable
from typing import Any

from svgwrite.base import BaseElement
from svgwrite.params import Parameter

from rectreport.common.paths import number
from rectreport.render.text.escaping import legal

UNCHECKED = Parameter(debug=False)
"""svgwrite's validator refuses `role`, `aria-*` and `data-*`."""


class Element(BaseElement):
    """Any SVG element. In an attribute's name, `_` stands for `-`, and a last one is dropped."""

    def __init__(
        self, tag: str, children: Iterable["Element"] = (), text: str = "", **attributes: Any
    ) -> None:
        self.elementname, self.text = tag, text
        self._parameter = UNCHECKED
        self.elements = list(children)
        self.attribs = {
            name.rstrip("_").replace("_", "-"): value
            for name, value in attributes.items()
            if value is not None
        }

    def value_to_string(self, value: Any) -> str:
        return legal(value) if isinstance(value, str) else number(value)

    def get_xml(self) -> Any:
        xml = super().get_xml()
        if self.text:
            xml.text = legal(self.text)
        return xml


def document(
    width: float,
    height: float,
    children: Iterable[Element],
    printed: tuple[float, str] | None = None,
    **attributes: Any,
) -> str:
    """`printed` is its width on paper, and that width's unit."""
    length, unit = printed or (width, "")
    root = Element(
        "svg",
        children,
        xmlns="http://www.w3.org/2000/svg",
        width=number(length, 6 if unit else 2) + unit,
        height=number(height * length / width, 4 if unit else 2) + unit,
        viewBox=f"0 0 {number(width)} {number(height)}",
        **attributes,
    )
    return f'<?xml version="1.0" encoding="utf-8"?>\n{root.tostring()}\n'
