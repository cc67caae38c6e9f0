"""Messages name the true cause when a file's text is not what it seems."""

import pytest

TABLE = "graph: {edges: [[A, B]]}\ndatasets: [{id: d, file: t.csv, value: %s, %s}]"
WORDS = {
    "cp949": ["인구", "충청", "청주", "천안 똠"],
    "cp932": ["人口", "北海道", "青森県", "さいたま市①"],
    "cp1251": ["население", "город", "Москва", "Тверь"],
}


def table_in(page):
    return "id,{},{}\nA,1,{}\nB,2,{}\n".format(*WORDS[page]).encode(page)


@pytest.mark.parametrize("page", WORDS)
def test_a_code_page_of_another_script_is_recognised(load, page):
    project = load(TABLE % (WORDS[page][0], ""), t_csv=table_in(page))
    assert project.panels[0].values == (1, 2)
    assert f"read as {page}" in " ".join(project.notes + project.warnings)


@pytest.mark.parametrize(("page", "given"), [("cp949", "euc-kr"), ("cp932", "shift_jis")])
def test_an_encoding_covers_what_windows_adds_to_it(load, refusal, page, given):
    name, table = WORDS[page][0], table_in(page)
    assert load(TABLE % (name, f"encoding: {given}"), t_csv=table).panels[0].values == (1, 2)
    assert f"`encoding: {page}`" in refusal(TABLE % (name, "encoding: utf-8"), t_csv=table)


YAML = "title: x\ngraph:\n{}edges: [[A, B]]\ndatasets:\n-{}id: d\n  values:{}{{A: 1, B: 2}}\n"


@pytest.mark.parametrize(("space", "name"), [("\u00a0", "no-break"), ("\u3000", "ideographic")])
@pytest.mark.parametrize(("place", "line"), [(0, 3), (1, 5), (2, 6)])
def test_a_false_space_in_a_project_is_named(refusal, space, name, place, line):
    spaces = [space if k == place else " " for k in range(3)]
    assert f"line {line}: the {name} space" in refusal(YAML.format(*spaces))


def test_no_break_spaces_in_prose_stay(load):
    prose = "source: Source\u00a0:\u00a0INSEE\nnotes: |\n  \u00a0Note:\u00a0a\n"
    assert load(prose + YAML.format(*"   ")).presentation.source == "Source\u00a0:\u00a0INSEE"
