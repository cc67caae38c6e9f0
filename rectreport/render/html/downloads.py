"""What a page offers to download and to embed."""

import zlib
from base64 import b64encode
from collections.abc import Callable
from urllib.parse import quote

from rectreport.render.datafiles import data_csv
from rectreport.render.scene.scene import Scene

MOST_CARRIED = 60_000
"""Bytes of downloads that a page carries inside itself, though it could link to the files."""
LARGEST_ALONE = 100_000
"""Bytes of a picture that a fragment carries when there is no file to link to."""

Link = dict[str, str]


class Links:
    """`folder` is where the report's files lie, from the page; None if they lie nowhere."""

    def __init__(self, scene: Scene, multiples: Callable[[], str]) -> None:
        self._scene, self._words, self._multiples = scene, scene.style.words, multiples

    def for_report(self, folder: str | None) -> list[Link]:
        """The data and the picture still download when the page is sent by itself."""
        data = _link(self._words("download_data"), folder, "data.csv")
        picture = _link(self._words("download_multiples"), folder, "multiples.svg")
        room = LARGEST_ALONE if folder is None else MOST_CARRIED
        if folder is not None and self._scene.project.presentation.live:
            room = 0  # a copy in the page would not follow the figures
        csv = data_csv(self._scene.project)
        if folder is None:
            data["url"] = "data:text/csv;base64," + b64encode(csv).decode()
        carried = [(data, csv), (picture, self._multiples().encode())][folder is None :]
        # Where readers choose the colours, the link to the picture follows their choice.
        for link, content in carried[: 1 if self._scene.others and folder is not None else 2]:
            if len(packed := _packed(content)) <= room:
                link["packed"], room = packed, room - len(packed)
        links = [data, picture] if folder is not None or picture["packed"] else [data]
        if folder is not None and self._scene.plays:
            links.append(_link(self._words("download_morph"), folder, "morph.svg"))
        return links

    def for_figure(self, folder: str | None, path: str) -> list[Link]:
        if folder is None:
            return []
        word = "download_morph" if path == "morph.svg" else "download_multiples"
        data = _link(self._words("download_data"), folder, "data.csv")
        return [data, _link(self._words(word), folder, path)]

    def panel_files(self, folder: str | None) -> list[Link]:
        if folder is None or len(self._scene.views) == 1:
            return []
        return [_link(view.title, folder, view.path("svg")) for view in self._scene.views]

    def url(self, folder: str | None, path: str) -> str:
        return "" if folder is None else _link("", folder, path)["url"]

    def story(self, folder: str | None) -> str:
        told = folder is not None and self._scene.project.presentation.story
        return self.url(folder, "story.html") if told else ""

    def what_if(self, folder: str | None) -> str:
        offered = folder is not None and self._scene.project.presentation.what_if
        return self.url(folder, "embed/what-if.html") if offered else ""

    def embeds(self, folder: str | None) -> list[Link]:
        if folder is None:
            return []
        scene = self._scene
        pages = [(view.title, "embed/" + view.path("html")) for view in scene.views]
        wholes = ["morph"] * scene.plays + ["multiples"] * (len(pages) > 1)
        pages[:0] = [(self._words(view), f"embed/{view}.html") for view in wholes]
        if scene.project.presentation.story:
            pages.insert(0, (self._words("story"), "embed/story.html"))
        if scene.project.presentation.what_if:
            pages.append((self._words("what_if"), "embed/what-if.html"))
        return [
            _link(label, folder, path) | {"title": ": ".join(dict.fromkeys((scene.title, label)))}
            for label, path in pages
        ]


def _packed(content: bytes) -> str:
    """These files are mostly digits, which suit short blocks and no short matches."""
    packer = zlib.compressobj(9, memLevel=6, strategy=zlib.Z_FILTERED)
    return b64encode(packer.compress(content) + packer.flush()).decode()


def _link(label: str, folder: str | None, path: str) -> Link:
    url = "#" if folder is None else (folder.rstrip("/") + "/" if folder else "") + quote(path)
    return {"label": label, "url": url, "name": path.rpartition("/")[2], "packed": ""}
