import numpy as np
import pytest
import shapely

from rectreport.model.presentation import Annotation, Grouping
from rectreport.render.scene.scene import build_scene
from tests.render import seeing
from tests.render.making import cartogram, rough, single

# A mainland with a tiny region in it, and beyond the sea an islet.
ISLET = {
    "names": ["Main", "Town", "Islet"],
    "boxes": [(0, 0, 4, 3), (4, 0, 5, 1), (6, 0, 7, 1), (4, 1, 5, 3), (5, 0, 6, 3), (6, 1, 7, 3)],
    "panels": [single("people", (1e6, 2, 2))],
}


@pytest.mark.parametrize("seed", range(3))
def test_outlines_are_the_boundaries_of_each_groups_union(seed):
    names = [*np.random.default_rng(seed).choice(list("abc"), 28), None, None]
    scene = build_scene(rough(30, 3, 20, seed, groups=Grouping(tuple(names))))
    for view in scene.views:
        lines = seeing.path_lines(view.shapes.group_path(np.zeros(30, bool), 1, 1))
        drawn = shapely.multilinestrings(lines.reshape(-1, 2, 2))
        lands = [
            shapely.union_all(shapely.box(*view.rooms[np.equal(names, name)].T), grid_size=1e-6)
            for name in "abc"
        ]
        wanted = shapely.union_all(shapely.boundary(lands), grid_size=1e-6)
        assert drawn.length == pytest.approx(wanted.length, rel=1e-3)
        assert wanted.buffer(0.2).contains(drawn)


def test_a_speck_at_sea_is_hidden_but_can_be_found_and_one_on_land_is_drawn(visit, built):
    folder = built(cartogram(**ISLET))
    hidden = visit(folder / "multiples.svg").locator("[visibility=hidden]")
    assert hidden.get_attribute("id").endswith("Islet")
    assert "too small to see" in (folder / "multiples.svg").read_text("utf-8")
    page = visit(folder / "index.html")
    assert page.locator(".rr-speck").count() == 1
    page.get_by_label("Find by name").fill("islet")
    ring, islet = seeing.on_screen(page, ".rr-ring rect")[0], seeing.on_screen(page, ".rr-speck")
    assert seeing.overlapping(ring, islet).all() and (ring[2:] - ring[:2] > 6.9).all()


@pytest.mark.parametrize("why", [{"highlight": ("r2",)}, {"annotations": (Annotation("r2", "!"),)}])
def test_a_speck_that_the_story_is_about_is_drawn(why):
    assert not build_scene(cartogram(**ISLET, **why)).views[0].specks(1).any()


@pytest.mark.parametrize(("elsewhere", "hidden"), [(2, True), (4e5, False), (None, False)])
def test_a_placeholder_at_sea_is_hidden_only_if_its_region_is_a_speck(elsewhere, hidden):
    panels = [single("people", (1e6, 2, elsewhere)), single("output", (1e6, 2, None))]
    view = build_scene(cartogram(**ISLET | {"panels": panels})).views[1]
    assert (view.rooms[2, 2:] - view.rooms[2, :2]).min() > 4
    assert view.specks(1).tolist() == [False, False, hidden]
