"""The figures that a project's own texts ask for in braces."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from rectreport.errors import SettingError, setting
from rectreport.model.figures import figures_of
from rectreport.model.formula import OF_A_REGION, OF_THE_MAP, slot_tree, slots_in
from rectreport.model.geography import Region
from rectreport.model.presentation import Annotation
from rectreport.model.project import Project
from rectreport.render.scene.legend import Shading
from rectreport.render.scene.measures import Measure, measure_of, ranks_of
from rectreport.render.text.escaping import legal, markdown_html, one_line
from rectreport.render.text.language import Language
from rectreport.render.text.numerals import Numerals
from rectreport.render.text.words import Words

TOKEN = re.compile("<[^>]*>|\ue000([0-9]+)\ue001")
"""A tag, or what stands for a figure while Markdown is read."""


class Slot(NamedTuple):
    text: str
    """As it was typed, with its braces."""
    word: str
    """Such as `name`, or empty for a figure."""
    measure: Measure | None


def name_of(region: Region) -> str:
    return one_line(region.name) or one_line(region.id)


class Quoter:
    def __init__(
        self,
        project: Project,
        numerals: Mapping[str, Numerals],
        language: Language,
        words: Words,
        shading: Shading | None,
    ) -> None:
        self._project, self._numerals, self._shading = project, numerals, shading
        self._language, self._words = language, words
        self._measures: dict[object, Measure] = {}
        look = project.presentation
        self._won = max(look.colourings, key=lambda it: (bool(it.leads), it.by == "category"))
        needs = {"group": look.groups, "winner": look.has_categories, "lead": self._won.leads}
        self._unknown = {word for word, its in needs.items() if not its}

    def measure(self, name: str, pattern: str | None = None) -> Measure | None:
        """None if it is no formula of the project's datasets."""
        project, key = self._project, (name, pattern)
        if key not in self._measures and (tree := slot_tree(name, figures_of(project))):
            self._measures[key] = measure_of(project, tree, pattern, self._numerals, self._language)
        return self._measures.get(key)

    @property
    def labelled(self) -> Measure | None:
        """The figure that labels give, if that is not the size."""
        value = self._project.presentation.label_value
        if value == "colour":
            return self._shading.measure if self._shading else None
        return None if value in (None, "none") else self.measure(str(value))

    def pieces(self, text: str, place: int, words: Collection[str]) -> Iterator[str | Slot]:
        """Plain text and slots in turn. A dataset comes before any word but `name` and `time`."""
        start = 0
        for found in slots_in(text):
            name, pattern = found[1].strip(), found[2]
            is_word = name in words and (
                name in ("name", "time") or name not in figures_of(self._project)
            )
            is_word = is_word and name not in self._unknown
            if name == "value" and is_word:
                name, is_word = self._project.panels[place].id, False
            if (measure := None if is_word else self.measure(name, pattern)) or is_word:
                yield text[start : found.start()]
                yield Slot(found[0], name * is_word, measure)
                start = found.end()
        yield text[start:]

    def of_regions(self, text: str, place: int) -> list[str]:
        columns = [self.column(it, place) for it in self.pieces(legal(text), place, OF_A_REGION)]
        return ["".join(pieces).strip() for pieces in zip(*columns, strict=True)]

    def column(self, piece: str | Slot, place: int) -> Sequence[str]:
        """What it says of each region."""
        project, missing = self._project, self._words("missing")
        regions, look = project.geography.regions, project.presentation
        if isinstance(piece, str) or piece.word == "time":
            return [self._of_several(piece, place)] * len(regions)
        if piece.measure:
            return [it or missing for it in piece.measure.texts(place)]
        if piece.word == "name":
            return list(map(name_of, regions))
        if piece.word == "rank":
            row = self.labelled.row(place) if self.labelled else project.panels[place].figures
            return [self._language.digits(it) if it else "–" for it in ranks_of(row)]
        won = self._won
        if piece.word == "lead":
            leads = won.leads[place]
            return [
                missing if it is None else self._language.digits(100 * it, 1, 1) for it in leads
            ]
        names = won.category_rows[place] if won.category_rows else won.categories
        names = (look.groups.names if look.groups else ()) if piece.word == "group" else names
        shown = (it and one_line(look.category_names.get(it, it)) for it in names)
        return [it or "–" for it in shown]

    def of_note(self, note: Annotation, place: int, name: str, members: Sequence[int]) -> str:
        if note.region is not None:
            pieces = self.pieces(note.text, place, OF_A_REGION)
            texts = (
                it if isinstance(it, str) else self.column(it, place)[members[0]] for it in pieces
            )
            return one_line("".join(texts))
        pieces = self.pieces(note.text, place, (*OF_THE_MAP, *["name"] * bool(members)))
        return one_line(
            "".join(self._of_several(it, place, name, members or None) for it in pieces)
        )

    def plain(self, text: str, place: int) -> str:
        """With the whole map's figures."""
        return "".join(self._of_several(it, place) for it in self.pieces(text, place, OF_THE_MAP))

    def html(
        self,
        text: str,
        place: int,
        convert: Callable[[str], Markup] = markdown_html,
        mark: str | None = None,
    ) -> Markup:
        """With a `mark`, each figure is an element that has it as its first attribute."""
        pieces = list(self.pieces(text, place, OF_THE_MAP))
        if len(pieces) == 1:
            return convert(text)

        def filled(found: re.Match[str]) -> str:
            slot = pieces[int(found[1]) % len(pieces)] if found[1] else found[0]
            if isinstance(slot, str):
                return found[0]
            said = escape(self._of_several(slot, place))
            if mark is None:
                return said
            return f'<span{mark} data-slot="{escape(legal(slot.text))}">{said}</span>'

        tokens = (it if isinstance(it, str) else f"\ue000{k}\ue001" for k, it in enumerate(pieces))
        return Markup(TOKEN.sub(filled, convert("".join(tokens))))

    def check(self) -> None:
        """Raises InputError for a format that is none, or for the total of a rate."""
        look = self._project.presentation
        for name in (it[1].strip() for it in slots_in(look.tooltip)):
            if name in self._unknown and name not in figures_of(self._project):
                with setting(self._project, "tooltip"):
                    wanted = "`groups`" if name == "group" else "a `colour` by `winner`"
                    raise SettingError(f"{{{name}}} needs {wanted}. Add that, or remove it.")
        texts = [(it, getattr(look, it)) for it in ("title", "description", "notes", "source")]
        notes = [*look.annotations, *(it for step in look.story for it in step.annotations)]
        texts += [("story", step.text) for step in look.story]
        texts += [("annotations", it.text) for it in notes if it.region is None]
        own = [("tooltip", look.tooltip), *(("annotations", it.text) for it in notes if it.region)]
        for key, text, is_whole in [(*it, True) for it in texts] + [(*it, False) for it in own]:
            with setting(self._project, key):
                for slot in self.pieces(text, look.open, OF_A_REGION):
                    measure = isinstance(slot, Slot) and slot.measure
                    if is_whole and measure and not measure.has_whole(look.open):
                        raise SettingError(
                            f"{slot[0]} needs the total of a rate from a table, which has none. "
                            "Work that rate out with a `formula`. Or if this figure is an amount, "
                            "give its dataset `adds_up: true`."
                        )

    def _of_several(
        self, piece: str | Slot, place: int, name: str = "", members: Sequence[int] | None = None
    ) -> str:
        if isinstance(piece, str):
            return piece
        if piece.measure is None:
            step = self._project.panels[place].step
            return name if piece.word == "name" else one_line(step) if step else piece.text
        whole = piece.measure.whole(place, members)
        return self._words("missing") if whole is None else piece.measure.numerals.total(whole)
