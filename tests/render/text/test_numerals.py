import pytest
from babel.numbers import format_decimal
from hypothesis import given
from hypothesis import strategies as st

from rectreport.render.problems import SettingError
from rectreport.render.text.formats import parse_format
from rectreport.render.text.language import Language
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
