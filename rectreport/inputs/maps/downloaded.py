"""What a file from `rectreport download` says of itself and its regions, beyond plain GeoJSON."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rectreport.inputs.cells import text_of
from rectreport.inputs.region_names import Edition, KnownRegion


@dataclass(frozen=True)
class Downloaded:
    edition: Edition
    credit: str
    words: tuple[str, ...]

    @classmethod
    def of(cls, document: Mapping[str, Any]) -> "Downloaded | None":
        if not {"download", "credit"} <= document.keys():
            return None
        name, year, credit = (text_of(document.get(it)) for it in ("download", "year", "credit"))
        words = document["words"] if isinstance(document.get("words"), list) else ()
        edition = Edition(name, year)
        if name.startswith("us-congress-"):
            from rectreport.inputs.atlas.divisions import seat_ids

            edition = replace(edition, ids_for=seat_ids)
        return cls(edition, " ".join(credit.split()), tuple(map(text_of, words)))

    def known(self, entries: Sequence[KnownRegion]) -> list[KnownRegion]:
        """With the keys that the file lists for them, in place of those that were guessed."""
        return list(map(self._known, entries))

    def _known(self, entry: KnownRegion) -> KnownRegion:
        short, parent, aliases = (
            text_of(entry.properties.get(it)) for it in ("short", "parent", "aliases")
        )
        names = [it for it in aliases.split("|") if it]
        placed = [f"{it}, {parent}" for it in (entry.name, *names) if parent and self.words]
        return replace(
            entry,
            short=short or None,
            aliases=(*names, *placed),
            words=self.words,
            # The UN's code BD10 is not ISO's BD-10.
            is_id_exact=entry.id[2:3] == "-" and entry.id[-1].isdigit(),
            edition=self.edition,
        )
