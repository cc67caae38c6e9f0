"""Font files that the theme or the project's style sheet names."""

import io
import logging
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.reading import Place, Reading
from rectreport.model.presentation import Font, Theme

FONT_FILE = re.compile(r".+\.(ttf|otf|woff2?)", re.IGNORECASE)
ELSEWHERE = re.compile(r"[A-Za-z][\w+.-]*:|/")
"""A URL or a path on the server, which the reader's browser fetches for itself."""
WEIGHTS = {"normal": 400, "bold": 700}
VARIABLES = {"--rr-font": "font", "--rr-heading-font": "heading_font"}
SELECTORS = dict.fromkeys((":root", "html", "body", "*", ".rr"), "font")
SELECTORS |= dict.fromkeys(("h1", ".rr-title"), "heading_font")


@dataclass
class Typography:
    """A theme and a style sheet, from which the font files are gathered."""

    theme: Theme
    css: str
    reading: Reading
    fonts: list[Font] = field(default_factory=list)

    def gather_from_theme(self, place: Place) -> None:
        """Each file in a list of fonts gives way to its family's name."""
        for key in VARIABLES.values():
            items = [item.strip() for item in (getattr(self.theme, key) or "").split(",")]
            names = [self._family(item, place / key) for item in items]
            if names != items:
                self._set(key, ", ".join(dict.fromkeys(names)))

    def gather_from_css(self, path: Path) -> None:
        """The rules for local files are taken out, since the report writes its own for them."""
        if "@font-face" not in self.css.lower():
            return
        import tinycss2

        rules = tinycss2.parse_stylesheet(self.css)
        kept = [rule for rule in rules if not self._take_face(rule, path)]
        if len(kept) < len(rules):
            self.css = tinycss2.serialize(rule for rule in kept if rule.type != "error")
        for rule in (rule for rule in kept if rule.type == "qualified-rule"):
            self._adopt(rule)

    def _family(self, item: str, place: Place) -> str:
        if not FONT_FILE.fullmatch(name := item.strip("'\"")):
            return item
        font = _read_font(files.locate(name, place, self.reading))
        if font not in self.fonts:
            self.fonts.append(font)
        return font.family

    def _take_face(self, rule: Any, path: Path) -> bool:
        if rule.type != "at-rule" or rule.lower_at_keyword != "font-face":
            return False
        given = _declarations(rule)
        urls = [url for url in map(_url, given.get("src", ())) if url and not ELSEWHERE.match(url)]
        names = [unquote(re.split("[?#]", url)[0]) for url in urls]
        names = [name for name in names if FONT_FILE.fullmatch(name)]
        if not names or not (family := _family_list(given.get("font-family", ()))):
            return False
        name = next((name for name in names if (path.parent / name).is_file()), names[0])
        here = Place(f"{path}, line {rule.source_line}", steps=("@font-face",))
        beside = replace(self.reading, folder=path.parent)
        font = replace(_read_font(files.locate(name, here, beside)), family=_safe(family[0]))
        if weights := _weights(given.get("font-weight", ())):
            font = replace(font, weights=(weights[0], weights[-1]))
        if style := _family_list(given.get("font-style", ())):
            font = replace(font, italic=style[0].lower() != "normal")
        self.fonts.append(font)
        return True

    def _adopt(self, rule: Any) -> None:
        """A carried font that the style sheet sets for the page is the pictures' font too."""
        selectors = "".join(token.serialize() for token in rule.prelude).split(",")
        keys = [SELECTORS[name] for name in map(str.strip, selectors) if name in SELECTORS]
        for name, value in _declarations(rule).items() if keys else ():
            families = list(map(_safe, _family_list(value)))
            if families and any(font.family == families[0] for font in self.fonts):
                meant = keys if name == "font-family" else [VARIABLES.get(name)]
                for key in filter(None, meant):
                    self._set(key, ", ".join(families))

    def _set(self, key: str, families: str) -> None:
        changes: dict[str, Any] = {key: families}
        self.theme = replace(self.theme, **changes)


def _read_font(path: Path) -> Font:
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    content = files.read_bytes(path)
    try:
        font = TTFont(io.BytesIO(content))
        if not (font.getBestCmap() and font["hmtx"].metrics):
            raise ValueError("it has no characters")
        family = font["name"].getBestFamilyName() or path.stem
        axes = {axis.axisTag: axis for axis in font["fvar"].axes} if "fvar" in font else {}
        weight = font["OS/2"].usWeightClass if "OS/2" in font else WEIGHTS["normal"]
        low, high = (
            (axes["wght"].minValue, axes["wght"].maxValue) if "wght" in axes else [weight] * 2
        )
        return Font(_safe(family), content, (int(low), int(high)), bool(font["head"].macStyle & 2))
    # fontTools lets a damaged file raise nearly anything.
    except Exception as error:
        raise InputError(
            f"{path}: cannot be read as a font ({error}). Give a TTF, OTF, WOFF or WOFF2 file."
        ) from None


def _safe(family: str) -> str:
    return re.sub(r"[^\w .+\-]+", " ", family).strip() or "Font"


def _declarations(rule: Any) -> dict[str, list[Any]]:
    import tinycss2

    found = tinycss2.parse_blocks_contents(rule.content or "")
    return {each.lower_name: each.value for each in found if each.type == "declaration"}


def _url(token: Any) -> str | None:
    if token.type == "function" and token.lower_name == "url":
        return next((each.value for each in token.arguments if each.type == "string"), None)
    return token.value if token.type == "url" else None


def _family_list(tokens: Any) -> list[str]:
    words = (each.value for each in tokens if each.type in ("ident", "string") or each == ",")
    return [name.strip() for name in " ".join(words).split(",") if name.strip()]


def _weights(tokens: Any) -> list[int]:
    return [
        int(each.value) if each.type == "number" else WEIGHTS[each.lower_value]
        for each in tokens
        if each.type == "number" or (each.type == "ident" and each.lower_value in WEIGHTS)
    ]
