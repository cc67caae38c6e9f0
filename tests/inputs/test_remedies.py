"""Each front end words a remedy in its own way, and following it works there."""

import ast
import pickle
import re
import shlex
from dataclasses import fields
from pathlib import Path

import pandas as pd
import pytest

from rectreport import InputError, inputs
from rectreport.cli import main
from rectreport.inputs import frame_project, load_project
from rectreport.inputs.remedies import Remedy, advice, message_of
from rectreport.inputs.settings.keys import ColourKeys, DatasetKeys, MapKeys, ProjectKeys

STATES = ["Oregon", "Idaho", "Nevada", "Utah", "Texas", "Ohio", "Maine", "Iowa"]
PEOPLE = [42, 19, 31, 33, 291, 118, 14, 32]
OREGON = "41"
AWKWARD = "--where a=b, `decimal: point` {map} it's"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def frame(people=PEOPLE, **columns):
    return pd.DataFrame({"state": STATES, "people": people, **columns})


def by_kind():
    """Too many kinds for a dataset each, and the first looks like flags and keys."""
    kinds = [AWKWARD, *"bcdefgh"]
    return pd.concat(frame([n - k for n in PEOPLE], kind=kind) for k, kind in enumerate(kinds))


def read(data, **arguments):
    return frame_project(data, arguments, "plot")


def refusal_of(action, *given, **named):
    with pytest.raises(InputError) as caught:
        action(*given, **named)
    return str(caught.value)


def project_with(keys=""):
    dataset = f"{{id: v, file: t.csv, value: people, {keys}}}"
    Path("p.yaml").write_text(f"{{map: us-states, missing: drop, datasets: [{dataset}]}}")
    return load_project("p.yaml")


def oregon(project):
    return project.panels[0].values[project.geography.index[OREGON]]


def as_arguments(text):
    call = ast.parse(f"plot({text})", mode="eval").body
    return {it.arg: ast.literal_eval(it.value) for it in call.keywords}


def test_plot_heeds_the_missing_marks_that_it_advises():
    data = frame(["secret", *map(str, PEOPLE[1:])])
    assert "list it in `missing_marks`" in refusal_of(read, data)
    assert oregon(read(data, missing_marks=["secret"])) is None


def test_the_callers_marks_are_added_to_those_that_are_found():
    project = read(frame(["secret", "<5", *map(str, PEOPLE[2:])]), missing_marks=["secret"])
    assert sorted(filter(None, project.panels[0].values)) == sorted(PEOPLE[2:])


def test_init_says_where_a_key_with_no_flag_goes(capsys):
    frame(["secret", *PEOPLE[1:]]).to_csv("t.csv", index=False)
    assert main(["init", "t.csv"]) == 2
    said = capsys.readouterr().err
    assert "set --decimal" in said and "no flag for `missing_marks`: that takes a project" in said
    assert "no flag" not in refusal_of(project_with)
    assert project_with("missing_marks: [secret]").geography.index.keys() >= {"16", "49"}


def test_rows_are_picked_as_plot_advises():
    said = refusal_of(read, by_kind())
    assert f"kind: {AWKWARD}, b" in said
    pick, add = re.search(r"Pick rows with (.*), or, .* add them with (.*)\.", said).groups()
    assert oregon(read(by_kind(), **as_arguments(pick))) == 42
    assert oregon(read(by_kind(), **as_arguments(add))) == sum(range(35, 43))


def test_rows_are_picked_as_init_advises(capsys):
    by_kind().to_csv("t.csv", index=False)
    assert main(["init", "t.csv"]) == 2
    said = capsys.readouterr().err
    assert f"kind: {AWKWARD}, b" in said
    pick, add = re.search(r"Pick rows with (.*), or, .* add them with (.*)\.", said).groups()
    for flags, expected in ((pick, 42), (add, sum(range(35, 43)))):
        assert main(["init", "t.csv", *shlex.split(flags)]) == 0
        assert oregon(load_project("project.yaml")) == expected
        Path("project.yaml").unlink()


def test_rows_are_picked_as_a_project_advises():
    by_kind().to_csv("t.csv", index=False)
    pick = re.search(r"Pick rows with `(.*)`, or, if", refusal_of(project_with))[1]
    assert oregon(project_with(pick)) == 42


def test_a_decimal_mark_is_settled_in_each_front_end(capsys):
    data, second = frame([f"{n},500" for n in PEOPLE]), r"first or (.*) for the second"
    assert any("(set `decimal`)" in note for note in read(data).notes)
    settled = read(data, decimal="comma")
    assert oregon(settled) == 42.5 and not any("`decimal`" in note for note in settled.notes)
    data.to_csv("t.csv", index=False, sep="\t")
    key = re.search(second, refusal_of(project_with))[1]
    assert oregon(project_with(key.strip("`"))) == 42.5
    assert main(["init", "t.csv"]) == 2
    flag = re.search(second, capsys.readouterr().err)[1]
    assert main(["init", "t.csv", *flag.split()]) == 0
    assert oregon(load_project("project.yaml")) == 42.5


def test_a_map_of_whole_groups_is_chosen_as_plot_advises():
    south = ["Hainaut", "Liège", "Namur", "Luxembourg", "Walloon Brabant", "Brussels"]
    data = pd.DataFrame({"region": ["Flanders", *south], "people": [67, 13, 11, 5, 3, 4, 12]})
    argument = re.search(r"(map=\{.*\}): ", refusal_of(read, data))[1]
    project = read(data, **as_arguments(argument))
    assert project.panels[0].values[project.geography.index["Flanders"]] == 67


def test_a_warning_says_which_argument_holds_its_remedy():
    data, told = frame(side=["", *"abababa"]), {"value": "people", "missing": "drop"}
    [warning] = read(data, colour="side", **told).warnings
    assert 'colour={..., "missing_marks": [""]}' in warning
    assert not read(data, colour={"column": "side", "missing_marks": [""]}, **told).warnings


def test_a_note_is_worded_for_plot():
    data = pd.DataFrame({"country": ["France", "Spain", "Italy"], "people": [68, 48, 59]})
    [note] = [it for it in read(data, map="europe").notes if "Left off" in it]
    argument = re.search(r"\. (\S+) keeps them", note)[1]
    assert len(read(data, map="europe", **as_arguments(argument)).geography.regions) > 3


def test_an_error_keeps_its_remedies_when_pickled():
    error = InputError(f"{AWKWARD}. " + advice("Set {decimal:comma}."))
    copy = pickle.loads(pickle.dumps(error))
    assert str(copy) == f"{AWKWARD}. Set `decimal: comma`."
    assert message_of(copy).remedies == [Remedy({"decimal": "comma"})]
    assert message_of(InputError("text")) == "text"


def test_every_remedy_in_the_source_is_a_key():
    kinds = (ColourKeys, DatasetKeys, MapKeys, ProjectKeys)
    named = set()
    for path in Path(inputs.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            name = ast.unparse(call.func) if isinstance(call, ast.Call) else ""
            if name == "advice":  # only a literal is sure to hold none of the user's text
                named |= advice(ast.literal_eval(call.args[0])).keys
            elif name in ("guessed", "reading.guess") and isinstance(call.args[1], ast.Constant):
                named.add(call.args[1].value)
    assert "where" in named and named <= {key.name for kind in kinds for key in fields(kind)}
