"""Regions across the top: inside longer headings, and in several blocks."""

import pytest

from rectreport import InputError

BLOCKS = (
    "sex,Men\nyear,Germany,France,Belgium\n2019,1,2,3\n2020,4,5,6\n\n"
    "sex,Women\nyear,Belgium,Germany,France\n2019,30,10,20\n2020,60,40,50\n"
)


def test_each_block_has_its_own_header_and_caption(read):
    assert read(BLOCKS, "where: {sex: Women}")[1] == [(10, 20, 30), (40, 50, 60)]
    assert read(BLOCKS, "where: {sex: Women, year: 2020}, value: v")[1] == (40, 50, 60)
    with pytest.raises(InputError, match=r"differ in:\n  sex: Men, Women"):
        read(BLOCKS, "unit: ''")


def test_a_repeated_header_continues_the_table(read):
    text = "year,Germany,France,Belgium\n2019,1,2,3\nyear,FRANCE,GERMANY,BELGIUM\n2020,5,4,6\n"
    assert read(text, "unit: ''")[1] == [(1, 2, 3), (4, 5, 6)]


def test_regions_inside_headings(read):
    names = [
        f"People ; {s} ; {it} ;" for s in ("Male", "All") for it in ("Germany", "France", "Belgium")
    ]
    text = f",{','.join(names)}\nUnit{',n' * 6}\n2019,1,2,3,7,8,9\n2020,4,5,6,10,11,12\n"
    assert read(text, "where: {series: All}")[1] == [(7, 8, 9), (10, 11, 12)]
    text = "party,Germany valid votes,France valid votes,Belgium valid votes\nRed,5,7,9\n"
    assert read(text, "value: Red")[1] == (5, 7, 9)
    assert read(text.replace("party,", "").replace("Red,", ""), "unit: ''")[1] == (5, 7, 9)


def test_lines_that_are_wholly_in_quotes(read):
    text = '"country;v"\r\n"Germany;1,5"\r\n"""France"";2,5"\r\n"Belgium;3"\r\n'
    assert read(text)[1] == (1.5, 2.5, 3)
