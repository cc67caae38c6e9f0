import logging
from textwrap import indent

import markdown
import pytest

from rectreport import InputError
from tests.publish.sites import block, write, write_project

FIGURE = "data-rectreport="


@pytest.fixture
def convert(tmp_path):
    write_project(tmp_path / "flat/project.yaml")

    def convert(text, others=("fenced_code",), **options):
        settings = {"rectreport": {"docs_dir": str(tmp_path), **options}}
        return markdown.markdown(
            text, extensions=[*others, "rectreport"], extension_configs=settings
        )

    return convert


@pytest.mark.parametrize("fences", ["fenced_code", "pymdownx.superfences"])
@pytest.mark.parametrize(
    ("text", "figures"),
    [
        (block(), 1),
        (f"Before\n{block('morph')}After\n{block('size-2000')}", 2),
        (block().replace("```", "~~~"), 1),
        (block().replace("\n", "\r\n"), 1),
        ("!!! note\n\n" + indent(block(), "    "), 1),
        ("- item\n\n" + indent(block(), "    "), 1),
        (indent(block(), "> "), 1),
        (f"````markdown\n{block()}````\n", 0),
        (f"~~~\n{block()}~~~\n{block()}", 1),
        ("Code:\n\n" + indent(block(), "    "), 0),
        ("!!! note\n\n" + indent(f"````\n{block()}````\n", "    "), 0),
        (block().replace("rectreport", "rectreport-like"), 0),
        (f"<!--\n{block()}-->\n", 0),
        (f"<!-- not yet\n\n{block()}\n-->\n\n{block()}", 1),
        (f"Text <!-- a --> more <!--\n\n{block()}\n--> <!--\n{block()}-->", 0),
        (f"<!-- {block().rstrip()} -->\n\n{block()}", 1),
        ("!!! note\n\n" + indent(f"<!--\n{block()}-->\n", "    "), 0),
        (f"<TEMPLATE>\n{block()}</template>\n", 0),
        (f"<!-- a -->\n\n{block()}\n<!-- b -->", 1),
        (f"Write `<!--`\n\n{block()}\nand `-->`", 1),
        (f"```html\n<!--\n```\n\n{block()}\na --> b", 1),
        (f"Code:\n\n    <!--\n\n{block()}\na --> b", 1),
    ],
)
def test_only_a_block_that_is_not_code_or_commented_out_becomes_a_figure(
    convert, fences, text, figures
):
    html = convert(text, [fences, "admonition"])
    assert html.count(FIGURE) == figures
    assert '<p><div id="rr-' not in html


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (block("morp"), "Did you mean"),
        (block(project="nowhere.yaml"), "nowhere.yaml"),
        ("```rectreport\nprojet: a\n```", "unknown key"),
        ("```rectreport\n```", "project: path"),
        ("```rectreport\nproject: [a\n```", "not valid YAML"),
        (block(project="<script>.yaml"), "&lt;script&gt;"),
    ],
)
def test_a_bad_block_is_shown_and_logged_or_raises_if_strict(convert, caplog, text, words):
    assert words in convert(text)
    assert [record.levelno for record in caplog.records].count(logging.WARNING) == 1
    with pytest.raises(InputError):
        convert(text, strict=True)


def test_new_numbers_are_noticed(convert, tmp_path):
    assert "4,321" not in convert(block())
    write(tmp_path / "flat/rooms.csv", "room,2000,2020\nhall,4321,6\nkitchen,9,7\nstudy,12,15\n")
    assert "4,321" in convert(block())


def test_locked_fails_until_there_is_a_lock(convert):
    with pytest.raises(InputError, match=r"project\.lock\.json does not exist"):
        convert(block(), locked=True)
    convert(block())
    assert FIGURE in convert(block(), locked=True)
