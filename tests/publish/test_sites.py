"""Real sites, built by real generators and driven in Chromium."""

import socket
import time

import pytest
from playwright.sync_api import expect

import rectreport
from tests.publish.sites import (
    PROJECT,
    TABLE,
    block,
    run,
    wait_for,
    write,
    write_project,
    write_site,
)
from tests.samples import contents

PAGES = {
    "index.md": f"# Home\n\n[Deeper](a/b/page.md)\n\n{block('morph')}",
    "a/b/page.md": "# Deep\n\n" + "\n".join(map(block, ["morph", "multiples", "size-2020", None])),
}
MATERIAL = {
    "name": "material",
    "font": False,
    "features": ["navigation.instant"],
    "palette": [
        {"scheme": "default", "toggle": {"icon": "material/brightness-7", "name": "Dark"}},
        {"scheme": "slate", "toggle": {"icon": "material/brightness-4", "name": "Light"}},
    ],
}


def assert_plays(tab, figures):
    expect(tab.locator(".rr-live")).to_have_count(figures)
    first = tab.locator(".rr-player").first
    first.get_by_role("button", name="2000").click()
    expect(first.locator(".rr-slider")).to_have_value("0")
    for other in tab.locator(".rr-player").all()[1:]:
        expect(other.locator(".rr-slider")).to_have_value("1")


@pytest.mark.parametrize(
    ("directories", "address"), [(True, "a/b/page/"), (False, "a/b/page.html")]
)
def test_nested_page_under_a_sub_path(tmp_path, host, tab, directories, address):
    write_site(tmp_path, PAGES, use_directory_urls=directories, site_dir="sub/path")
    status, log = run(tmp_path, "mkdocs", "build", "--strict")
    assert status == 0, log
    assert log.count("3 regions, 2 panels") == 1
    tab.goto(f"{host}/sub/path/{address}")
    assert_plays(tab, 4)
    ids = tab.eval_on_selector_all("[id]", "all => all.map(each => each.id)")
    assert len(ids) == len(set(ids))
    links = tab.eval_on_selector_all(".rr a[href*=assets]", "all => all.map(a => a.href)")
    assert len(links) > 5
    assert all(tab.request.get(link).ok for link in links)
    index = (tmp_path / "sub/path/search/search_index.json").read_text()
    assert "Deeper" in index
    assert "querySelector" not in index


def test_material_with_instant_navigation_and_dark_mode(tmp_path, host, tab):
    write_site(tmp_path, PAGES, theme=MATERIAL, site_url=f"{host}/site/")
    status, log = run(tmp_path, "mkdocs", "build", "--strict")
    assert status == 0, log
    tab.goto(f"{host}/site/", wait_until="networkidle")
    assert_plays(tab, 1)
    tab.evaluate("window.sameDocument = true")
    tab.get_by_role("link", name="Deeper").click()
    assert_plays(tab, 4)
    assert tab.evaluate("window.sameDocument")
    figure = tab.locator(".rr").first
    expect(figure).to_have_css("color-scheme", "light")
    tab.get_by_title("Dark").click()
    expect(figure).to_have_css("color-scheme", "dark")


@pytest.mark.parametrize("generator", ["zensical", "mkdocs"])
def test_the_extension_alone(tmp_path, host, tab, generator):
    theme = {"name": "material", "font": False}
    write_site(tmp_path, PAGES, plugins=[], markdown_extensions=["rectreport"], theme=theme)
    status, log = run(tmp_path, generator, "build")
    assert status == 0, log
    tab.goto(f"{host}/site/a/b/page/")
    assert_plays(tab, 4)


@pytest.mark.parametrize(
    ("table", "words"),
    [(TABLE.replace("9", "-9"), "negative"), (TABLE.replace("study", "studio"), "studio")],
)
def test_strict_fails_and_names_the_page(tmp_path, table, words):
    write_site(tmp_path, {"index.md": "# Home", "a/b/page.md": block()})
    write(tmp_path / "docs/flat/rooms.csv", table)
    status, log = run(tmp_path, "mkdocs", "build", "--strict")
    assert status != 0
    assert any("a/b/page.md" in line and words in line for line in log.splitlines()), log
    assert "Traceback" not in log


def test_locked_fails_instead_of_searching(tmp_path):
    write_site(tmp_path, PAGES, plugins=[{"rectreport": {"locked": True}}])
    status, log = run(tmp_path, "mkdocs", "build")
    assert status != 0
    assert "index.md" in log and "project.lock.json does not exist" in log
    assert "Traceback" not in log
    assert not (tmp_path / "docs/flat/project.lock.json").exists()


def test_serve_follows_data_outside_the_docs_and_then_rests(tmp_path, background, tab):
    write_site(tmp_path, {"index.md": block()})
    write_project(tmp_path / "docs/flat/project.yaml", "../../data/rooms.csv")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    log = background("mkdocs", "serve", "--livereload", "-a", address)
    wait_for(log, "Serving on")
    tab.goto(f"http://{address}/")
    write(tmp_path / "data/rooms.csv", TABLE.replace("15", "4321"))
    expect(tab.locator(".rr-table")).to_contain_text("4,321", timeout=60_000)
    time.sleep(2)
    assert log.read_text().count("Building documentation") == 2


def test_a_figure_that_is_held_back_takes_its_files_with_it(tmp_path):
    def held(name):
        return f"<!--\n{block(project=f'{name}/project.yaml')}-->\n\n"

    for name in ("secret", "linked"):
        project = write_project(tmp_path / f"docs/{name}/project.yaml")
        write(
            project.parent / "rooms.csv", TABLE.replace("15", "4321" if name == "secret" else "5")
        )
        rectreport.build(project)
    write(tmp_path / "docs/secret/project.lock.previous-1.json", "4321")
    write(tmp_path / "docs/secret/photo.txt", "not the project's")
    write(tmp_path / "docs/same/project.yaml", PROJECT.format(table="../flat/rooms.csv"))
    links = "[Data](../linked/rooms.csv)\n\n<!-- <a href='../../secret/rooms.csv'>Soon</a> -->"
    pages = {"index.md": held("secret") + held("linked") + held("same") + block(), "a/b.md": links}
    write_site(tmp_path, pages)
    status, log = run(tmp_path, "mkdocs", "build", "--strict")
    assert status == 0, log
    site = contents(tmp_path / "site")
    assert [name for name in site if name.startswith(("secret/", "linked/", "same/"))] == [
        "linked/rooms.csv",
        "secret/photo.txt",
    ]
    assert "flat/rooms.csv" in site and "because a/b.md links to it" in log
    assert not [name for name, it in site.items() if b"4,321" in it or b"12,4321" in it]


def test_a_figure_is_held_back_on_a_draft_or_in_any_kind_of_comment(tmp_path):
    names = ("draft", "excluded", "lines", "unclosed")
    for name in names:
        project = write_project(tmp_path / f"docs/{name}/project.yaml")
        rectreport.build(project, project.parent / "square")
    faulty = tmp_path / "docs/draft/project.yaml"
    faulty.write_text("description: Votes: the result\n" + faulty.read_text())
    pages = {f"{it}.md": block(project=f"{it}/project.yaml") for it in names}
    pages["lines.md"] = "".join(f"<!-- {it} -->\n" for it in pages["lines.md"].splitlines())
    pages["unclosed.md"] = "<!--\n" + pages["unclosed.md"]
    write_site(tmp_path, pages | {"index.md": block()})
    with (tmp_path / "mkdocs.yml").open("a") as settings:
        settings.write("\ndraft_docs: draft.md\nexclude_docs: excluded.md\n")
    status, log = run(tmp_path, "mkdocs", "build")
    assert status == 0 and "unclosed.md: the figure of project.yaml is held back" in log, log
    site = contents(tmp_path / "site")
    pages_built = ["lines/index.html", "unclosed/index.html"]
    assert [it for it in site if it.startswith(names)] == pages_built
    assert b"data-rectreport" not in site["unclosed/index.html"]
    assert run(tmp_path, "mkdocs", "build", "--dirty")[0] == 0
    assert [it for it in contents(tmp_path / "site") if it.startswith(names)] == pages_built
