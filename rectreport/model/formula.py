"""The text of a formula as a tree. It is never run as code."""

import math
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from typing import Any

from rectreport.common.phrases import quoted, suggestion

Tree = tuple[Any, ...]
"""An operator or a function and then its operands, or `number` or `id` and then that."""

LONGEST, DEEPEST = 1000, 30
MOST_TERMS = 200
"""Numbers, ids, operators and functions, with those of any formulas that it uses."""
FUNCTIONS = {"abs": 1, "sqrt": 1, "min": None, "max": None, "total": 1, "previous": 1, "first": 1}
"""How many operands each takes, if not two or more."""
TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?![\w.]))"
    r"|`(?P<quoted>[^`]+)`|(?P<word>\w[\w.]*)|(?P<sign>\S)"
)
SIGNS = {"×": "*", "÷": "/", "−": "-"}
DASHED = re.compile(r"`[^`]*`|(?<![\w.])(?P<name>\w[\w.]*(?:-\w[\w.]*)+)")
DATED = re.compile(r"[^\W\d]\w*-(1[89]|20)\d\d(\.[\w.]+)?")
"""Such as votes-2020, which is never meant as a subtraction."""
SLOT = re.compile(
    r"`[^`\n]*`|\]\([^)\s]*\)|https?://\S+|\\\{|\{\{.*?\}\}|\{([^{}:]+)(?::(?!\s)([^{}]*))?\}"
)
"""In a text: code, an address or an escaped brace, or else a formula and perhaps its format."""
OF_THE_MAP = ("time", "value")
OF_A_REGION = (*OF_THE_MAP, "name", "group", "rank", "winner", "lead")
"""The words that a slot may hold in place of a formula."""


class FormulaError(ValueError):
    """The cause and the fix, without the place."""


@dataclass(frozen=True)
class Formula:
    text: str
    tree: Tree
    is_dated: bool = False
    """Whether it comes from a series, so that its one panel cannot stand for any other time."""
    is_summed: bool = False
    """Whether its values are added up, in place of working it out from the totals."""


def parse_formula(text: str, ids: Container[str] = ()) -> Tree:
    """Any of these `ids` is read whole, though it has a hyphen."""
    if len(text) > LONGEST:
        raise FormulaError(f"it is longer than the limit of {LONGEST:,} characters. Split it.")
    text = DASHED.sub(lambda found: _quoted_ids(found, ids), text)
    if sum(it[0] not in "()," for it in TOKEN.finditer(text)) > MOST_TERMS:
        raise FormulaError(f"it has more than the limit of {MOST_TERMS} terms. Shorten it.")
    parser = _Parser(text)
    tree = parser.sum(0)
    parser.expect("")
    return tree


def _quoted_ids(found: re.Match[str], ids: Container[str]) -> str:
    words, terms = (found["name"] or "").split("-"), []
    while found["name"] and words:
        joined = ("-".join(words[:end]) for end in range(len(words), 1, -1))
        pair = "-".join(words[:2])
        name = next((it for it in joined if it in ids), pair if DATED.fullmatch(pair) else None)
        terms.append(f"`{name}`" if name else words[0])
        del words[: (name or "").count("-") + 1]
    return "-".join(terms) or found[0]


def slots_in(text: str) -> Iterator[re.Match[str]]:
    return (found for found in SLOT.finditer(text) if found[1])


def slot_tree(text: str, ids: Container[str]) -> Tree | None:
    """None unless it is a formula of these ids, since braces may be only text."""
    if text.strip() in ids:
        return ("id", text.strip())
    try:
        tree = parse_formula(text, ids)
    except FormulaError:
        return None
    names = list(ids_in(tree))
    return tree if names and all(name in ids for name in names) else None


def ids_in(tree: Tree) -> Iterator[str]:
    if tree[0] == "id":
        yield tree[1]
    elif tree[0] != "number":
        for operand in tree[1:]:
            yield from ids_in(operand)


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = list(TOKEN.finditer(text))[::-1]

    def sum(self, depth: int) -> Tree:
        return self._chain("+-", depth)

    def expect(self, sign: str) -> None:
        if not (self._take(sign) if sign else not self._tokens):
            raise self._surprise(quoted(sign) if sign else "+, -, * or /")

    def _chain(self, signs: str, depth: int) -> Tree:
        def operand() -> Tree:
            return self._chain("*/", depth) if signs == "+-" else self._operand(depth)

        tree = operand()
        while sign := self._take(signs):
            tree = (sign, tree, operand())
        return tree

    def _operand(self, depth: int) -> Tree:
        if depth > DEEPEST:
            raise FormulaError(f"it is nested more than the limit of {DEEPEST} deep. Split it.")
        if sign := self._take("+-"):
            operand = self._operand(depth + 1)
            return ("*", ("number", -1.0), operand) if sign == "-" else operand
        if self._take("("):
            tree = self.sum(depth + 1)
            self.expect(")")
            return tree
        if not self._tokens or self._tokens[-1]["sign"]:
            raise self._surprise("a number or a dataset's id")
        token = self._tokens.pop()
        if token["number"]:
            if not math.isfinite(number := float(token["number"])):
                raise FormulaError(f"{quoted(token[0])} is too large.")
            return ("number", number)
        if token["word"] and self._take("("):
            return self._call(token["word"], depth)
        return ("id", token["word"] or token["quoted"])

    def _call(self, name: str, depth: int) -> Tree:
        if name not in FUNCTIONS:
            hint = "Did you mean 'total'?" if name == "sum" else suggestion(name, FUNCTIONS)
            raise FormulaError(f"there is no function {quoted(name)}. {hint}")
        operands = [self.sum(depth + 1)]
        while self._take(","):
            operands.append(self.sum(depth + 1))
        self.expect(")")
        if (len(operands) == 1) != (FUNCTIONS[name] == 1):
            wanted = "one figure" if FUNCTIONS[name] else "two figures or more"
            raise FormulaError(f"{name} takes {wanted}, but has {len(operands)}.")
        return (name, *operands)

    def _take(self, signs: str) -> str:
        sign = (self._tokens and self._tokens[-1]["sign"]) or ""
        if not sign or SIGNS.get(sign, sign) not in signs:
            return ""
        self._tokens.pop()
        return SIGNS.get(sign, sign)

    def _surprise(self, wanted: str) -> FormulaError:
        if not self._tokens:
            return FormulaError(f"it ends where {wanted} should follow.")
        token = self._tokens[-1]
        return FormulaError(
            f"expected {wanted} at character {token.start() + 1}, but found {quoted(token[0])}. "
            "Write numbers like 1000 or 0.5, and put an id that is not a plain word in `backticks`."
        )
