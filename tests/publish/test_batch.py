from tests import oracle
from tests.publish.sites import run, write, write_project


def test_a_bad_project_does_not_stop_the_rest(tmp_path, host, tab):
    write_project(tmp_path / "one/project.yaml")
    write_project(tmp_path / "two/flat.yaml")
    third = write_project(tmp_path / "three/flat.yaml")
    write(third, third.read_text().replace("The flat", "<i>Third</i>"))
    write(tmp_path / "bad.yaml", "titel: x")
    projects = ["one/project.yaml", "bad.yaml", "two/flat.yaml", "three/flat.yaml"]
    status, log = run(tmp_path, "rectreport", "build", *projects, "-o", "out", "--no-lock")
    assert status == 2
    assert "titel" in log and "1 project failed: bad.yaml" in log
    assert not list(tmp_path.rglob("*.lock.json"))
    folders = sorted(path.parent for path in tmp_path.glob("out/*/layout.json"))
    assert len(folders) == 3
    for folder in folders:
        oracle.assert_sound(oracle.read_layout(folder))
    tab.goto(f"{host}/out/")
    assert "bad could not be built" in tab.inner_text("main")
    tab.get_by_role("link", name="<i>Third</i>").click()
    assert tab.inner_text("h1") == "<i>Third</i>"


def test_a_page_of_the_users_own_is_not_replaced(tmp_path):
    write_project(tmp_path / "a.yaml")
    write_project(tmp_path / "b.yaml")
    write(tmp_path / "out/index.html", "mine")
    status, log = run(tmp_path, "rectreport", "build", "a.yaml", "b.yaml", "-o", "out")
    assert (status, (tmp_path / "out/index.html").read_text()) == (2, "mine"), log
