"""Modules joined into one script, as Chromium runs it."""

import pytest

from rectreport.render.html.sources import bundle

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
