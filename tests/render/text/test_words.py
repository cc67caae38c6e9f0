import pytest

from rectreport.render import check_presentation, report_files
from rectreport.render.text.language import Language
from rectreport.render.text.words import ENGLISH, SLOT, translated_languages, translation
from tests.render.making import cartogram


@pytest.mark.parametrize("language", translated_languages())
def test_a_translation_has_every_phrase_with_its_slots(language):
    def slots(words):
        return {key: sorted(SLOT.findall(text)) for key, text in words.items()}

    words = translation(Language(language))
    assert slots(words) == slots(ENGLISH)
    assert sum(words[key] == ENGLISH[key] for key in ENGLISH) < 12


def test_the_locale_translates_the_page_and_words_still_win():
    made = cartogram(locale="de-AT", words={"play": "Los"})
    page = report_files(made)["index.html"].decode()
    assert "Link kopieren" in page and ">Los<" in page and "Abspielen" not in page
    assert check_presentation(made.project) == []


@pytest.mark.parametrize(
    ("locale", "words", "noted"),
    [("sv", {}, True), ("zh-TW", {}, True), ("en-IN", {}, False), ("sv", ENGLISH, False)],
)
def test_another_language_falls_back_to_english_with_a_note(locale, words, noted):
    notes = check_presentation(cartogram(locale=locale, words=words).project)
    assert [f"in English, not {locale}" in note for note in notes] == [True] * noted
