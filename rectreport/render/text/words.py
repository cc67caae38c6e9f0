"""Every word that a report says by itself, and the project's replacements."""

import json
import re
from collections.abc import Mapping
from pathlib import Path

from rectreport.common.phrases import suggestion
from rectreport.errors import SettingError, setting
from rectreport.model.project import Project
from rectreport.render.text.escaping import one_line
from rectreport.render.text.language import Language

TRANSLATIONS = Path(__file__).with_name("translations")
SLOT = re.compile(r"\{(\w+)\}")
ENGLISH = {
    "untitled": "Cartogram",
    "byline": "By {byline}",
    "source": "Source: {source}",
    "total": "Total: {value}",
    "overall": "Overall: {value}",
    "net": "Net: {value}",
    "gains": "Gains",
    "losses": "Losses",
    "labelled": "Labels: {what}",
    "also": "The totals include figures that are not on the map: {names}.",
    "lead": "Lead, in percentage points",
    "won_by": "{name}, by {lead} points",
    "choose_colour": "Colour by",
    "palette": "Colours: {credit}.",
    "boundaries": "Boundaries: {credit}.",
    "without": "without {names}",
    "and_more": "{names} and {count} more",
    "lacking": "* Some places have no figure here, and are not counted.",
    "specks": "Places too small to see are not drawn.",
    "area_key": "= {value}",
    "perimeter_key": "outline = {value}",
    "rounded_key": "= {value}, rounded to whole tiles",
    "no_tile": "Too small for a tile: {names}",
    "tiles": "Tiles",
    "how_tiles": "Each tile is worth what the key says; the shape of a place means nothing.",
    "how_tile_parts": "The tiles of each place are shared out among its parts.",
    "how_notched": "The area of each place is proportional to its value; its shape lets "
    "it touch its true neighbours.",
    "how_notched_same": "Each place has the same neighbours in every panel, so only the "
    "sizes change.",
    "how_notched_parts": "Each place is divided in proportion to its parts.",
    "notched_size_error": "No place is further than {error} from its exact size.",
    "fidelity_tiles": "{kept} of {borders} pairs of neighbours meet, at an edge "
    "or a corner, in every panel.",
    "picture": "Cartogram of {title}. The largest is {name}, with {value}.",
    "zero": "Zero",
    "missing": "No data",
    "not_to_scale": "{label} (not to scale)",
    "no_colour": "Not available",
    "no_previous": "No earlier figure",
    "change": "Change since {time}",
    "change_each": "Change from each time to the next: {times}",
    "no_change": "No change",
    "changed": "Changed since the previous panel",
    "remainder": "Other",
    "paler": "Paler: did not come first",
    "majority": "Majority: {count}",
    "undecided": "Undecided",
    "tie": "Tie",
    "coloured_by": "Colour: {what}",
    "largest_part": "the largest part",
    "picture_equal": "Cartogram of {title}. All {count} places have the same size.",
    "colour": "Colour",
    "group": "Group",
    "ratio": "{of} ÷ {to}",
    "share": "{share} of the total",
    "rank": "rank {rank} of {count}",
    "play": "Play",
    "pause": "Pause",
    "position": "Position in the animation",
    "jump": "Go to panel",
    "between": "Between {from} and {to}",
    "copy_link": "Copy link",
    "copied": "Copied",
    "find": "Find by name",
    "not_found": "No match",
    "everything": "Total",
    "true_map": "The true map",
    "true_picture": "The true map, in the colours of {title}.",
    "zoom_in": "Zoom in",
    "zoom_out": "Zoom out",
    "zoom_reset": "Show the whole map",
    "zoomed": "This is only a part of the map.",
    "keys": "Arrow keys move between neighbours, Page Up and Page Down by rank.",
    "multiples": "Side by side",
    "morph": "Animation",
    "shared_scale": "All panels are drawn to one scale, so their sizes can be compared.",
    "series_scale": "Panels of the same measure are drawn to one scale.",
    "free_scale": "Each panel has its own scale: compare shares, not sizes.",
    "story": "Story",
    "read_story": "Read the story",
    "step": "Step {step} of {count}",
    "back": "Back",
    "next": "Next",
    "picked": "Highlighted: {names}.",
    "close_up": "Close-up of {names}.",
    "table": "The numbers",
    "table_hint": "{count} rows. Select a heading to sort by it.",
    "name": "Name",
    "how": "How to read this",
    "how_area": "The area of each rectangle is proportional to its value; its shape means nothing.",
    "how_perimeter": "Where the key shows an outline, the value is the length of the outline.",
    "how_true_map": "The true map, and the shapes on the way from it, are not sized by the values.",
    "how_same": "Each rectangle keeps its place in every panel, so only the sizes change.",
    "how_gaps": "Blank space stands for sea or a gap and has no value.",
    "how_colour": "Colours only tell neighbours apart.",
    "how_parts": "Each rectangle is divided in proportion to its parts.",
    "how_zoom": "To zoom in, pinch, double-click or use the buttons. Then drag to move.",
    "how_blank": "A value that is zero or missing keeps a small placeholder.",
    "how_insets": "Moved from their true place: {names}.",
    "fidelity": "How faithful is the layout?",
    "fidelity_map": "{kept} of {borders} true borders are kept in every panel.",
    "fidelity_graph": "{kept} of {borders} links are drawn as a shared side in every panel.",
    "size_error": "No rectangle is further than {error} from its exact size.",
    "guaranteed": "Kept for any data",
    "holding": "Kept for this data",
    "lost": "Lost",
    "false_contacts": "Touching here, but not neighbours",
    "reuse": "Download and embed",
    "download_data": "Data (CSV)",
    "download_multiples": "Picture (SVG)",
    "download_morph": "Animation (SVG)",
    "download_panels": "Single panels (SVG)",
    "embed": "Embed a figure",
    "embed_code": "Code to paste into your page",
    "copy_code": "Copy code",
    "preview": "Preview",
    "updated": "Updated {time}",
    "final": "Final figures, from {time}",
    "stale": "Not updating: these figures are from {time} and may be out of date",
    "outdated": "The map has changed: these figures are from {time} and are out of date",
    "reload": "Reload",
    "awaited": "No result yet",
    "how_awaited": "A place with no result yet keeps its size, and is grey.",
    "what_if": "What if?",
    "published": "Published figures",
    "yours": "A reader’s own numbers, not the published figures",
    "change_winners": "Select a place on the map to change its winner.",
    "change_sizes": "Choose a place and type your own number.",
    "place": "Place",
    "number": "Number",
    "winner": "Winner",
    "reset": "Reset",
    "paste": "Paste from a spreadsheet",
    "paste_hint": "Two columns: a name, then a number such as {example}. Nothing "
    "leaves your browser.",
    "size_limit": "The largest number must be above zero, and at most {ratio} times "
    "the smallest one above zero.",
    "unknown_names": "Not recognised: {names}",
    "bad_numbers": "Not a number of zero or more: {names}",
    "repeated": "Given more than once, so not used: {names}",
    "too_long": "That is too long. The limit is {count} characters.",
    "broken": "With these numbers, these neighbours no longer touch: {names}",
    "download_png": "Picture (PNG)",
    "png_blocked": "This site or browser has blocked the PNG. Try the SVG picture.",
    "maybe_blocked": "If no file was saved, this site blocks downloads.",
}
WHILE_LIVE = {"missing": "awaited", "no_colour": "awaited"}
"""In a live report, a blank is a result still to come."""


class Words:
    def __init__(self, project: Project, language: Language) -> None:
        given = project.presentation.words
        for key, text in given.items():
            with setting(project, f"words.{key}"):
                _check(key, text)
        known = translation(language)
        own = {key: one_line(text) for key, text in given.items()}
        table = ENGLISH | known | own
        if project.presentation.live:
            table |= {key: table[other] for key, other in WHILE_LIVE.items() if key not in own}
        self.table: Mapping[str, str] = table
        self.in_english = language.locale.language != "en" and ENGLISH.keys() != {*known, *given}
        """Whether some phrases are left in English for want of a translation."""

    def __call__(self, key: str, /, **slots: object) -> str:
        return SLOT.sub(lambda match: str(slots[match[1]]), self.table[key])


def translated_languages() -> list[str]:
    return sorted(path.stem for path in TRANSLATIONS.glob("*.json"))


def translation(language: Language) -> dict[str, str]:
    locale = language.locale
    path = TRANSLATIONS / f"{locale.language}.json"
    # The Chinese is in simplified characters.
    if locale.script == "Hant" or not path.is_file():
        return {}
    return dict(json.loads(path.read_bytes()))


def _check(key: str, text: str) -> None:
    if key not in ENGLISH:
        raise SettingError(f"the report has no such phrase. {suggestion(key, ENGLISH)}")
    for slot in SLOT.findall(text):
        if slot not in SLOT.findall(ENGLISH[key]):
            raise SettingError(
                f"{{{slot}}} cannot be filled in here. The English is: {ENGLISH[key]}"
            )
