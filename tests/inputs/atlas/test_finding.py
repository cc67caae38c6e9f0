import pytest

from rectreport import InputError
from rectreport.cli import main
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.finding import map_named


@pytest.mark.parametrize(
    ("word", "name"),
    [
        ("France_Regions", "france-regions"),
        ("Deutschland", "germany"),
        ("czech republic", "czechia"),
        ("United Kingdom", "uk"),
        ("philippines", "philippines-regions"),
    ],
)
def test_a_map_answers_to_its_countrys_names(word, name):
    assert map_named(word, "map").name == name


@pytest.mark.parametrize(
    ("word", "hint"),
    [("germny", "Did you mean 'germany'"), ("Kenya", "47 counties"), ("", "rectreport maps")],
)
def test_an_unknown_map_is_explained(word, hint):
    with pytest.raises(InputError, match=hint):
        map_named(word, "map")


def test_the_command_lists_every_map(capsys):
    assert main(["maps"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == [*builtin_maps()]


@pytest.mark.parametrize(
    ("word", "first", "said"),
    [
        ("germany", "germany", "Source: Natural Earth"),
        ("Bayern", "germany", "Bavaria (DE-BY)"),
        ("Ohio", "us-states", "`within: Ohio`"),
        ("Kenya", "world", "Left out: Kenya"),
        ("cantons", "switzerland", "26 cantons"),
    ],
)
def test_the_command_searches(word, first, said, capsys):
    assert main(["maps", word]) == 0
    out = capsys.readouterr().out
    assert out.split()[0] == first and said in out


def test_finding_nothing_is_an_error():
    assert main(["maps", "Atlantis"]) == 2
