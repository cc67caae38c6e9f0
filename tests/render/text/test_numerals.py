import re

import pytest
from babel.numbers import format_decimal
from hypothesis import given
from hypothesis import strategies as st

from rectreport.errors import SettingError
from rectreport.render.text.language import Language, parse_format
from rectreport.render.text.numerals import Numerals


def numerals(value, pattern=None, unit="", locale="en"):
    return Numerals(Language(locale), [value], unit, pattern)


@pytest.mark.parametrize(
    ("pattern", "value", "text"),
    [
        (",.1f", 1234.56, "1,234.6"),
        (".2f", 1234.5, "1234.50"),
        (",.2~f", 1234.5, "1,234.5"),
        ("$,.0f", 1234.5, "$1,235"),
        (",d", 1234.4, "1,234"),
        (".0%", 0.125, "13%"),
        ("+.1%", -0.031, "−3.1%"),
        (".3s", 4_864_000, "4.86M"),
        ("compact", 4_864_000, "4.9M"),
        ("{:,.1f} km", 1234.56, "1,234.6 km"),
        ("#,##0.0#", 1234, "1,234.0"),
        ("0,0", 1234567, "1,234,567"),
        ("£0.0a", 1_250_001, "£1.3M"),
        ("0.0%", 0.5, "50.0%"),
        (None, 39250017, "39,250,017"),
        (None, 0.000012345, "0.0000123"),
        (None, 12.5, "12.5"),
        (None, 5.972e24, "5.97e24"),
    ],
)
def test_formats(pattern, value, text):
    assert numerals(value, pattern).full(value) == text


@pytest.mark.parametrize("pattern", ["%d", "{x}", "{:q}", "thousands", "#.##0,00", "0;0", ".2e"])
def test_a_format_that_could_be_misread_is_refused(pattern):
    with pytest.raises(SettingError, match="not a number format"):
        parse_format(pattern)


@pytest.mark.parametrize("locale", ["en", "de", "fr", "sv", "hi", "pt_BR", "ja"])
@given(st.integers(0, 10**14))
def test_digits_agree_with_babel(locale, hundredths):
    value = hundredths / 100
    assert Language(locale).digits(value, 0, 2) == format_decimal(value, locale=locale)


@pytest.mark.parametrize(
    ("locale", "unit", "value", "label"),
    [
        ("en", "people", 39_250_017, "39.3M"),
        ("en", "people", 999_999, "1M"),
        ("en", "people", 9_876, "9,876"),
        ("de", "", 39_250_017, "39,3\xa0Mio."),
        ("de", "", 123_456, "123.456"),
        ("sw", "", 12_345, "12,345"),
        ("en", "$", 25_000, "$25K"),
        ("de", "€", 25, "25\xa0€"),
        ("en", "%", 25, "25%"),
        ("en", "million dollars", 1_600_000, "1,600,000"),
    ],
)
def test_labels_follow_the_locale_and_the_unit(locale, unit, value, label):
    assert numerals(value, unit=unit, locale=locale).brief(value) == label


def test_a_small_value_among_large_ones_is_not_shown_as_zero():
    mixed = Numerals(Language("en"), [5000, 7000, 0.004], "", None)
    assert (mixed.full(0.004), mixed.brief(0.004), mixed.full(5000)) == ("0.004", "0.004", "5,000")


@pytest.mark.parametrize(
    ("locale", "value", "label"),
    [
        ("ja", 5_381_733, "538万"),
        ("ja", 14_047_594, "1405万"),
        ("ja", 124_352_000, "1.24億"),
        ("zh-TW", 5_381_733, "538萬"),
        ("ko", 99_999_999, "1억"),
        ("es", 1_428_627_663, "1429\xa0M"),
        ("en", 5_381_733, "5.4M"),
        ("en-IN", 64_473, "64,473"),
        ("en-IN", 5_381_733, "53.8 lakh"),
        ("en-IN", 241_066_874, "24.1 crore"),
        ("en-IN", 23_456_789_012, "2,346 crore"),
        ("en-IN", 2.96e12, "2.96 lakh crore"),
        ("hi", 241_066_874, "24.1 करोड़"),
    ],
)
def test_a_label_is_rounded_in_the_multiple_that_its_language_counts_in(locale, value, label):
    assert numerals(value, locale=locale).brief(value) == label


MULTIPLES = {
    "en": {"K": 1e3, "M": 1e6, "B": 1e9, "T": 1e12},
    "ja": {"万": 1e4, "億": 1e8, "兆": 1e12},
    "zh": {"万": 1e4, "亿": 1e8, "万亿": 1e12},
    "en-IN": {" lakh": 1e5, " crore": 1e7, " lakh crore": 1e12},
}


@pytest.mark.parametrize("locale", MULTIPLES)
@given(st.floats(5, 14.9))
def test_every_digit_of_a_shortened_number_is_right(locale, power):
    value = round(10**power)
    writer = numerals(value, locale=locale)
    for text in (writer.brief(value), writer.total(value)):
        whole, fraction, word = re.fullmatch(r"([\d,]+)\.?(\d*)(.*)", text).groups()
        words = {"": 1, " billion": 1e9, " trillion": 1e12} | MULTIPLES[locale]
        error = float(f"{whole.replace(',', '')}.{fraction}") - value / words[word]
        assert abs(error) <= 0.5000001 * 10 ** -len(fraction), text


def test_figures_that_a_format_asks_for_are_kept_to():
    assert numerals(5_381_733, ".2s", locale="ja").brief(5_381_733) == "540万"


def test_lakhs_and_crores_in_keys_units_and_formats():
    rupees = Numerals(Language("en-IN"), [2.4e11], "₹", None, multiplier=1e7)
    assert (rupees.full(2.4567e11), rupees.for_key(1e7)) == ("₹24,567 crore", "₹1 crore")
    assert numerals(1, unit="votes", locale="en-IN").for_key(2e5) == "2 lakh votes"
    for unit in ("₹ crore", "Rs lakhs", "Rs. in lacs", "करोड़ रुपये"):
        assert numerals(1, unit=unit, locale="en-IN").brief(1_234_567) == "12,34,567"
    assert numerals(1, "₹#,##,##0").full(123_456_789) == "₹12,34,56,789"


@pytest.mark.parametrize(
    ("unit", "one"),
    [
        ("electoral votes", "electoral vote"),
        ("people", "person"),
        ("Seats won", "Seat won"),
        ("tonnes of goods", "tonne of goods"),
        ("deaths per 1,000 births", "death per 1,000 births"),
        ("goods vehicles", "goods vehicle"),
        ("constituencies", "constituency"),
        ("businesses", "business"),
        ("buses", "bus"),
        ("cases", "case"),
        ("days", "day"),
        ("churches", "church"),
        ("tornadoes", "tornado"),
        ("congressmen", "congressman"),
        ("MPs", "MP"),
        *((same, same) for same in ("species", "km²", "Mbps", "GWh", "staff", "ms", "census")),
    ],
)
def test_one_of_an_english_unit(unit, one):
    writer = numerals(1, unit=unit)
    assert (writer.for_key(1), writer.for_key(2)) == (f"1 {one}", f"2 {unit}")


@pytest.mark.parametrize(
    ("locale", "unit", "singular", "text"),
    [
        ("de", "Sitze", "Sitz", "1 Sitz"),
        ("de", "Sitze", "", "1 (Sitze)"),
        ("de", "km²", "", "1 km²"),
        ("ja", "選挙人票", "", "1選挙人票"),
        ("en", "geese", "goose", "1 goose"),
    ],
)
def test_one_of_a_unit_that_cannot_be_guessed(locale, unit, singular, text):
    assert Numerals(Language(locale), [1], unit, None, singular=singular).for_key(1) == text
