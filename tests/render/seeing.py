"""Measuring what the browser has really drawn."""

import re

import numpy as np

BOXES = """selector => [...document.querySelectorAll(selector)].map(element => {
    const { x, y, width, height } = element.getBBox();
    return [x, y, x + width, y + height];
})"""

# For each picture: its rectangles, and each visible label with its size, as they are on screen.
LABELS = """([pictures, shapes, texts]) => [...document.querySelectorAll(pictures)].map(picture => {
    const edges = element => {
        const { x, y, width, height } = element.getBBox(), matrix = element.getScreenCTM();
        const [a, b] = [[x, y], [x + width, y + height]]
            .map(point => new DOMPoint(...point).matrixTransform(matrix));
        return [Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y)];
    };
    const shown = text => text.getBoundingClientRect().width > 0;
    return {
        boxes: [...picture.querySelectorAll(shapes)].map(edges),
        labels: [...picture.querySelectorAll(texts)].filter(shown).map(text => ({
            text: text.textContent,
            box: edges(text),
            size: parseFloat(getComputedStyle(text).fontSize)
                * Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b),
        })),
    };
}).filter(picture => picture.boxes.some(box => box[2] > box[0]))"""
SEEK = """time => {
    document.documentElement.pauseAnimations();
    document.documentElement.setCurrentTime(time);
}"""
WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
IN_PAGE = [".rr-map", ".rr-regions rect", ".rr-labels text"]
IN_FILE = ["[id$=map]", "[id$=regions] > *", "[id$=labels] text"]


def boxes(page, selector=".rr-player .rr-regions rect"):
    return np.array(page.evaluate(BOXES, selector))


def areas(drawn):
    return (drawn[:, 2:] - drawn[:, :2]).prod(axis=1)


def share_of_the_way(drawn, start, end):
    """The share whose blend of two panels' areas is nearest, and the worst error from it."""
    low, high = 0.0, 1.0
    for _ in range(5):
        shares = np.linspace(low, high, 101)
        blends = np.outer(1 - shares, areas(start)) + np.outer(shares, areas(end))
        errors = np.abs(areas(drawn) / blends - 1).max(axis=1)
        best = int(errors.argmin())
        low, high = shares[max(best - 1, 0)], shares[min(best + 1, 100)]
    return shares[best], errors[best]


def assert_same_walls(drawn, reference):
    """Nothing overlaps, and sides that lie on one line in a panel still do, so no gap opens."""
    overlap = np.minimum(drawn[:, None, 2:], drawn[:, 2:])
    overlap -= np.maximum(drawn[:, None, :2], drawn[:, :2])
    np.fill_diagonal(overlap[..., 0], 0)
    assert not (overlap > 1e-3).all(axis=2).any()
    for axis in (0, 1):
        before, now = reference[:, axis::2].ravel(), drawn[:, axis::2].ravel()
        together = np.abs(before[:, None] - before) < 2e-4
        assert np.abs(now[:, None] - now)[together].max() < 1e-3


def checked_labels(page, selectors=IN_PAGE):
    """Every label's text, once each is found legible and alone inside a rectangle."""
    found = []
    for picture in page.evaluate(LABELS, selectors):
        rects, homes = np.array(picture["boxes"]), []
        for label in picture["labels"]:
            box = np.array(label["box"])
            inside = (rects[:, :2] <= box[:2] + 0.5) & (box[2:] - 0.5 <= rects[:, 2:])
            assert inside.all(axis=1).sum() == 1, label
            assert label["size"] >= 8.95, label
            homes.append(int(inside.all(axis=1).argmax()))
            found.append(label["text"])
        assert len(set(homes)) == len(homes)
    return found


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def path_boxes(path):
    """The rectangles of a path that holds nothing else."""
    return np.array(re.findall(r"M(\S+) (\S+?)H(\S+?)V(\S+?)H\S+?Z", path), dtype=float)


def path_lines(path):
    """The two ends of each level or upright line."""
    lines = []
    for x, y, way, to in re.findall(r"M([-\d.]+) ([-\d.]+)([hvHV])([-\d.]+)", path):
        end, axis = [float(x), float(y)], "hv".index(way.lower())
        end[axis] = float(to) + end[axis] * way.islower()
        lines.append([float(x), float(y), *end])
    return np.array(lines)


def overlapping(first, second, by=0.0):
    """For each box of the first and each of the second, whether they share more than `by`."""
    first, second = np.reshape(first, (-1, 1, 4)), np.reshape(second, (-1, 4))
    shared = np.minimum(first[..., 2:], second[:, 2:]) - np.maximum(first[..., :2], second[:, :2])
    return (shared > by).all(axis=2)


def on_screen(page, selector):
    boxes = page.locator(selector).evaluate_all(
        """all => all.map(each => each.getBoundingClientRect())
            .filter(box => box.width || box.height)
            .map(box => [box.left, box.top, box.right, box.bottom])"""
    )
    return np.reshape(boxes, (-1, 4))


def scrub(page, position):
    """Drags the slider there, and keeps hold of it."""
    page.locator(".rr-slider").evaluate(
        """(slider, position) => {
            slider.value = position;
            slider.dispatchEvent(new Event("input"));
        }""",
        position,
    )


def address(page):
    """Playwright's own `page.url` hears of a change only some time after the page has made it."""
    return page.evaluate("location.href")
