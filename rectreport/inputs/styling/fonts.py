"""Font files that the theme or the project's style sheet names."""

import io
import logging
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.remedies import advice, message_of
from rectreport.model.presentation import Font, Theme

FONT_FILE = re.compile(r".+\.(ttf|otf|woff2?)", re.IGNORECASE)
ELSEWHERE = re.compile(r"[A-Za-z][\w+.-]*:|/")
"""A URL or a path on the server, which the reader's browser fetches for itself."""
FONT_RULE = re.compile("@font-face|@import", re.IGNORECASE)
GROUPING_RULES = ("layer", "supports", "media")
KEYWORDS = ("inherit", "initial", "unset", "revert")
ANY_SCREEN = re.compile(r"(only )?(all|screen)(,.*)?|.*, ?(all|screen)")
VARIABLES = {"--rr-font": "font", "--rr-heading-font": "heading_font"}
SELECTORS = dict.fromkeys((":root", "html", "body", "*", ".rr"), "font")
SELECTORS |= dict.fromkeys(("h1", ".rr-title"), "heading_font")

Tokens = Sequence[Any]

WEIGHTS = {"normal": 400, "bold": 700}
NAMED_SIZE = re.compile(r"(x+-)?(small|large)|medium|smaller|larger")
ANGLES = ("deg", "grad", "rad", "turn")
MOST_SUBSTITUTIONS = 8


@dataclass
class Typography:
    """A theme and a style sheet, from which the font files are gathered."""

    theme: Theme
    css: str
    reading: Reading
    fonts: list[Font] = field(default_factory=list)
    imports: list[str] = field(default_factory=list)
    remote_faces: list[str] = field(default_factory=list)
    _spellings: dict[str, str] = field(default_factory=dict)
    """Each declared family by its name in lower case: CSS ignores case, but resvg does not."""
    _settings: list[tuple[list[str], dict[str, Any]]] = field(default_factory=list)
    """For each rule about the page or its title, the theme's keys and the declarations."""
    _imported: set[Path] = field(default_factory=set)

    @property
    def css_head(self) -> str:
        """The rules that a browser heeds only at the top of a page's style sheet."""
        return "\n".join(self.imports + self.remote_faces)

    def gather_from_theme(self, place: Place) -> None:
        """Each file in a list of fonts gives way to its family's name."""
        for key in VARIABLES.values():
            items = [item.strip() for item in (getattr(self.theme, key) or "").split(",")]
            names = [self._family(item, place / key) for item in items]
            if names != items:
                self._set(key, ", ".join(dict.fromkeys(names)))

    def gather_from_css(self, path: Path) -> None:
        """The rules for local files are taken out, since the report writes its own for them."""
        from_theme = len(self.fonts)
        if FONT_RULE.search(self.css) or (self.fonts and "font" in self.css.lower()):
            self._imported.add(path.resolve())
            self.css = self._sifted(self.css, path, applies=True)
            self._adopt()
        used = set()
        for key in VARIABLES.values():
            given = (getattr(self.theme, key) or "").split(",")
            names = [self._spelt(name) or name.strip() for name in given]
            if any(map(self._spelt, given)):
                self._set(key, ", ".join(names))
            used.update(names)
        if (declared := self.fonts[from_theme:]) and not any(
            it.family in used for it in self.fonts
        ):
            self.reading.notes.append(
                f"{path}: the pictures use none of its fonts. To set them in one, add "
                + advice("{theme} to the project.", theme={"font": declared[0].family})
            )

    def _family(self, item: str, place: Place) -> str:
        if not FONT_FILE.fullmatch(name := item.strip("'\"")):
            return item
        return self._carry(_read_font(files.locate(name, place, self.reading)))

    def _carry(self, font: Font) -> str:
        font = replace(font, family=self._declare(font.family))
        if font not in self.fonts:
            self.fonts.append(font)
        return font.family

    def _declare(self, family: str) -> str:
        return self._spellings.setdefault(_safe(family).casefold(), _safe(family))

    def _spelt(self, family: str) -> str | None:
        """As it was declared, if it was."""
        return self._spellings.get(_safe(family).casefold()) if family.strip() else None

    def _sifted(self, css: Any, path: Path, applies: bool, depth: int = 0) -> str:
        """A sheet or a block without its font rules. `applies` is false under a condition."""
        import tinycss2

        limits.enforce(depth, limits.CSS_DEPTH, "levels of nesting", path, "Flatten it.")
        kept = []
        for rule in tinycss2.parse_stylesheet(css):
            keyword = rule.lower_at_keyword if rule.type == "at-rule" else None
            if keyword == "font-face" and self._take_face(rule, path):
                continue
            if keyword == "import":
                kept.append(self._import(rule, path, applies, depth))
            elif keyword in GROUPING_RULES and rule.content:
                condition = tinycss2.serialize(rule.prelude)
                holds = applies and (keyword != "media" or _is_any_screen(condition))
                inside = self._sifted(rule.content, path, holds, depth + 1)
                kept.append(f"@{keyword}{condition}{{{inside}}}")
            elif rule.type != "error":
                kept.append(rule.serialize())
            if rule.type == "qualified-rule" and applies and (keys := _theme_keys(rule)):
                self._settings.append((keys, _declarations(rule)))
        return "".join(kept)

    def _import(self, rule: Any, path: Path, applies: bool, depth: int) -> str:
        """What stands in its place: a local file's own rules, since the report has no such file."""
        target, *rest = _significant(rule.prelude) or [rule]
        url = target.value if target.type == "string" else _url_of(target)
        if not url or ELSEWHERE.match(url):
            self.imports.append(rule.serialize())
            return ""
        try:
            file = self._locate(_file_name(url), rule, path)
        except InputError as error:
            self.reading.warnings.append(message_of(error))
            return ""
        if file.resolve() in self._imported:
            return ""
        self._imported.add(file.resolve())
        css = files.decode(files.read_bytes(file, limits.PROJECT_BYTES), file, self.reading)
        words = (each.serialize() for each in rest)
        media = " ".join(it for it in words if not it.lower().startswith(("layer", "supports")))
        inside = self._sifted(css, file, applies and _is_any_screen(media or "all"), depth + 1)
        return f"@media {media}{{{inside}}}" if media else inside

    def _locate(self, name: str, rule: Any, path: Path) -> Path:
        here = Place(f"{path}, line {rule.source_line}", steps=(f"@{rule.lower_at_keyword}",))
        return files.locate(name, here, replace(self.reading, folder=path.parent))

    def _take_face(self, rule: Any, path: Path) -> bool:
        given = _declarations(rule)
        if not (family := _family_list(given.get("font-family", ()))):
            return False
        urls = list(filter(None, map(_url_of, given.get("src", ()))))
        local = [_file_name(url) for url in urls if not ELSEWHERE.match(url)]
        if not (names := list(filter(FONT_FILE.fullmatch, local))):
            if local and len(local) == len(urls):
                self.reading.warnings.append(
                    f"{path}, line {rule.source_line}: @font-face: {local[0]} cannot be put in the "
                    "report. Give a file whose name ends in .ttf, .otf, .woff or .woff2."
                )
            self._declare(family[0])
            self.remote_faces.append(rule.serialize())
            return True
        name = next((name for name in names if (path.parent / name).is_file()), names[0])
        font = _read_font(self._locate(name, rule, path))
        ranges = _ranges_of(given.get("unicode-range", ()))
        font = replace(font, family=family[0], ranges=ranges)
        if weights := _weights_of(given.get("font-weight", ())):
            font = replace(font, weights=(weights[0], weights[-1]))
        if style := _family_list(given.get("font-style", ())):
            font = replace(font, italic=style[0].lower() != "normal")
        self._carry(font)
        return True

    def _adopt(self) -> None:
        """A declared font that the style sheet sets for the page is the pictures' font too."""
        variables = {name: value for _, given in self._settings for name, value in given.items()}
        for keys, given in self._settings:
            for name, value in given.items():
                read = _families_in_shorthand if name == "font" else _family_list
                families = read(_substituted(value, variables))
                # What a remote sheet declares cannot be known.
                is_font = families and families[0].lower() not in KEYWORDS
                if is_font and (self.imports or self._spelt(families[0])):
                    meant = keys if name in ("font", "font-family") else [VARIABLES.get(name)]
                    for key in filter(None, meant):
                        self._set(key, ", ".join(map(_safe, families)))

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


def _file_name(url: str) -> str:
    return unquote(re.split("[?#]", url)[0])


def _is_any_screen(media: str) -> bool:
    return bool(ANY_SCREEN.fullmatch(" ".join(media.lower().split())))


def _theme_keys(rule: Any) -> list[str]:
    """Which of the theme's fonts a rule is about, if it selects the whole page or its title."""
    selectors = "".join(token.serialize() for token in rule.prelude if token.type != "comment")
    paths = (selector.replace(">", " ").split() for selector in selectors.lower().split(","))
    return [SELECTORS[path[-1]] for path in paths if path and SELECTORS.keys() >= set(path)]


def _declarations(rule: Any) -> dict[str, list[Any]]:
    """In the order that they take effect, and without white space or comments."""
    import tinycss2

    found: dict[str, list[Any]] = {}
    for each in tinycss2.parse_blocks_contents(rule.content or ""):
        if each.type == "declaration":
            name = each.name if each.name.startswith("--") else each.lower_name
            found.pop(name, None)
            found[name] = _significant(each.value)
    return found


def _significant(tokens: Iterable[Any]) -> list[Any]:
    return [each for each in tokens if each.type not in ("whitespace", "comment")]


def _url_of(token: Any) -> str | None:
    if token.type == "function" and token.lower_name == "url":
        return next((each.value for each in token.arguments if each.type == "string"), None)
    return token.value if token.type == "url" else None


def _family_list(tokens: Tokens) -> list[str]:
    words = (each.value for each in tokens if each.type in ("ident", "string") or each == ",")
    return [name.strip() for name in " ".join(words).split(",") if name.strip()]


def _families_in_shorthand(tokens: Tokens) -> list[str]:
    """They follow the size and the line height, as in `font: bold 16px/1.4 Karla, serif`."""
    for at, token in enumerate(tokens):
        if (
            token.type in ("percentage", "function")
            or (token.type == "dimension" and token.lower_unit not in ANGLES)
            or (token.type == "ident" and NAMED_SIZE.fullmatch(token.lower_value))
        ):
            rest = tokens[at + 1 :]
            return _family_list(rest[2:] if rest and rest[0] == "/" else rest)
    return []


def _substituted(tokens: Tokens, variables: Mapping[str, Tokens]) -> Tokens:
    """With each `var()` replaced by its value or its fallback, where one is known."""

    def value(token: Any) -> Tokens:
        if token.type != "function" or token.lower_name != "var":
            return [token]
        name, *rest = _significant(token.arguments) or [None]
        return variables.get(getattr(name, "value", "")) or rest[1:] or [token]

    for _ in range(MOST_SUBSTITUTIONS):
        # Variables that name each other would otherwise multiply without end.
        tokens = [each for token in tokens for each in value(token)][:200]
    return tokens


def _weights_of(tokens: Tokens) -> list[int]:
    return [
        int(each.value) if each.type == "number" else WEIGHTS[each.lower_value]
        for each in tokens
        if each.type == "number" or (each.type == "ident" and each.lower_value in WEIGHTS)
    ]


def _ranges_of(tokens: Tokens) -> tuple[tuple[int, int], ...]:
    return tuple((each.start, each.end) for each in tokens if each.type == "unicode-range")
