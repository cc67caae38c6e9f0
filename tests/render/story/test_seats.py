"""A story on tiles, with a tally."""

from dataclasses import replace

from playwright.sync_api import expect

from rectreport.model.presentation import Colouring, Step, TallyOptions
from rectreport.render.exports.story_film import story_shots
from rectreport.render.scene.scene import build_scene
from rectreport.tiles import tiled
from tests.render import seeing
from tests.render.making import series
from tests.render.story.telling import told

SEATS = {"1990": (9, 4, 3, 6, 1, 2, 5), "2000": (5, 11, 3, 2, 4, 2, 5)}
WINNERS = ("Tory", "Whig", "Whig", "Tory", "Whig", "Whig", "Tory")
STEPS = (
    Step("Land.", "people-1990", True),
    Step("Before.", "people-1990", False),
    Step("After.", "people-2000", False, highlight=("r1",), zoom=("r1",)),
)


def election():
    panels = [replace(panel, tile=1.0) for panel in series(SEATS)]
    colour = Colouring(by="category", categories=WINNERS)
    return tiled(told(STEPS, panels, colour=colour, tally=TallyOptions()))


def test_the_page_moves_from_the_true_map_to_tiles_and_the_tally_follows(visit, built):
    page = visit(built(election()) / "embed/story.html", clock=True)
    tally = page.locator(".rr-stage .rr-current .rr-tally")
    for tory, whig in ((20, 10), (12, 20)):
        page.keyboard.press("ArrowRight")
        page.clock.run_for(2000)
        expect(tally).to_contain_text(f"Tory {tory}")
        expect(tally).to_contain_text(f"Whig {whig}")
    expect(page.locator(".rr-stage .rr-seams")).to_have_css("stroke", "rgb(255, 255, 255)")
    window, chosen = (
        seeing.on_screen(page, f".rr-stage {it}")[0]
        for it in (".rr-map", ".rr-regions .rr-highlight")
    )
    assert (window[:2] - 2 <= chosen[:2]).all() and (chosen[2:] <= window[2:] + 2).all()


def test_the_video_has_tiles_and_the_tally_at_rest_and_on_the_way():
    shots = story_shots(build_scene(election()), None)
    frames = [shot.draw() for k, shot in enumerate(shots) if shot.frames > 1 or k % 12 == 0]
    assert all("Majority" in svg for svg in frames)
    for layer in ("lands", "seams", "moving"):
        assert any(f'id="frame-{layer}"' in svg for svg in frames), layer
