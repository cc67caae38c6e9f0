"""Modules joined into one script, as Chromium runs it."""

import re
from pathlib import Path

import pytest

from rectreport.render.html.bundler import GLOBALS, bundle

MODULES = {
    "app/main.js": """import {
  twice,
  name as theirs,
} from "../lib/maths.js";
import { count } from "../lib/count.js";

const name = "main"; // a comment, with a "quote
const [a, b] = [5, 3];
export const found = [name, theirs, twice(a - -b), a + +b, 'a, b', `x  ${a} y`, "</script><!--"];
export const more = [/a, "b"/.source, "http://example.org", count()];
""",
    "lib/maths.js": """import { count } from "./count.js";

export const name = "maths";
export function twice(number) {
  return count() + 2 * number;
}
""",
    "lib/count.js": "let calls = 0;\nexport const count = () => calls++;\n"
    "export function spare() {\n  return 'unwanted';\n}\n",
    "egg.js": 'import { hen } from "./hen.js";\n',
    "hen.js": 'import { egg } from "./egg.js";\n',
}
# A tilde marks each place where a formatter might break a line.
AWKWARD = {
    "main.js": r"""import {~all,~half as halved,~} from './lib.js';~
export const found = [~...all,~halved(~8,~),~];""",
    "lib.js": r"""const note = "const a = [1,]; export const b = {";~
export function unwanted(~a = {},~) {~if (a) {~return ["}", /[/}"]/, `)`];~}~}~
export const unwantedToo = (~a,~) =>~a~? "(;"~: {~b: 1,~};~
export const inText = 2;~export const inCode = 3;~/* export const all = "; */~
export const half = (n) => {~for (;;) {~const by = 2;~return n~/ by /~1;~}~};~
let count = 4;~if (count) {~count++;~}~
export const all = [~note,~`${inText}, ]
  const x;
}`,~inCode,~count++ / 5 + "/ /",~((text) =>~/[)'] \/,]/.test(text))("' /,]"),~
{ const: 1, export: 2 }.const,~1e-3,~count - --count,~];""",
}
GAPS = {"one line": "", "no indentation": "\n", "deep": "\n\t  ", "comments": ' // ("\r\n/* ` */'}


def laid_out(gap):
    return lambda name: re.sub("~\n?", gap, AWKWARD[name])


@pytest.mark.parametrize("gap", GAPS.values(), ids=GAPS)
def test_the_layout_of_the_code_makes_no_difference(gap):
    assert bundle("main.js", laid_out(gap)) == bundle("main.js", laid_out(" "))


def test_what_looks_like_code_in_strings_regexes_and_templates_is_left_alone(browser):
    script = bundle("main.js", laid_out(""))
    with browser.new_page() as page:
        page.set_content(f"<script>window.exported = {script}</script>")
        texts = ["const a = [1,]; export const b = {", "2, ]\n  const x;\n}"]
        assert page.evaluate("exported.found") == [*texts, 3, "1/ /", True, 1, 0.001, 1, 4]
    assert "unwanted" not in script
    assert "half=(n)=>{for(;;){let by=2;return n/by/1}};" in script


def test_modules_keep_their_meaning_their_scopes_and_their_one_state(browser):
    script = bundle("app/main.js", MODULES.get)
    with browser.new_page() as page:
        page.set_content(f"<script>window.exported = {script}</script>")
        assert page.evaluate("exported") == {
            "found": ["main", "maths", 16, 8, "a, b", "x  5 y", "</script><!--"],
            "more": ['a, "b"', "http://example.org", 1],
        }
    assert "comment" not in script and "unwanted" not in script


def test_a_circle_of_imports_is_named():
    with pytest.raises(ValueError, match=r"egg\.js → hen\.js → egg\.js"):
        bundle("egg.js", MODULES.get)


def test_a_regex_stays_whole_after_a_division_or_a_keyword(browser):
    code = "export const found = [6 / /b c/.source.length, typeof /a  b/, typeof /a  b/.source[3]];"
    with browser.new_page() as page:
        found = page.evaluate(bundle("a.js", lambda _: code).removesuffix(";"))["found"]
    assert found == [2, "object", "string"]


def test_variables_get_short_names_and_keys_keep_theirs(browser):
    code = """const lengthy = 1; const shorthand = 2; const keyed = 3; const quoted = 4;
    const method = 5; const object = { shorthand, keyed: keyed, method() { return method; } };
    export const found = [lengthy, { ...object }.keyed, object.shorthand, `${quoted}`,
      object.method(), { lengthy2: lengthy }?.lengthy];"""
    script = bundle("a.js", lambda _: code)
    with browser.new_page() as page:
        assert page.evaluate(script.removesuffix(";"))["found"] == [1, 3, 2, "4", 5, None]
    assert "let lengthy" not in script


def test_no_variable_that_shares_a_name_with_one_of_the_browsers_is_shortened(browser):
    sources = (Path(__file__).parents[3] / "templates").rglob("*.js")
    names = {
        it
        for path in sources
        for it in re.findall(r"\b(?:let|const) (\w+)", path.read_text("utf-8"))
    }
    with browser.new_page() as page:
        assert set(page.evaluate("all => all.filter(it => it in window)", [*names])) <= {*GLOBALS}
