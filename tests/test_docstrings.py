"""Every public name explains itself, and its example is true."""

import doctest
import inspect
import re
from functools import cached_property
from pathlib import Path

import networkx as nx
import pytest

import rectreport
from rectreport import core

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (rectreport, core)
    for name in module.__all__
}
every_name = pytest.mark.parametrize("name", PUBLIC)


def members(thing, kinds):
    own = vars(thing) if inspect.isclass(thing) else {}
    return [getattr(thing, k) for k, it in own.items() if k[0] != "_" and isinstance(it, kinds)]


def with_methods(thing):
    return [thing, *members(thing, (type(members), classmethod, staticmethod))]


def parameters(thing):
    if inspect.isclass(thing):
        thing = vars(thing).get("__init__")
        if thing is None or thing.__code__.co_filename.startswith("<"):
            return []
    return [name for name in inspect.signature(thing).parameters if name != "self"]


@every_name
def test_the_docstring_lists_exactly_the_parameters(name):
    for thing in with_methods(PUBLIC[name]):
        section = re.search(r"^Args:\n((?: .*\n)+)", inspect.getdoc(thing) + "\n", re.MULTILINE)
        listed = re.findall(r"^    \**(\w+):", section[1], re.MULTILINE) if section else []
        assert listed == [it for it in parameters(thing) if it[0] != "_"], thing


@every_name
def test_properties_are_described(name):
    assert all(it.__doc__ for it in members(PUBLIC[name], (property, cached_property)))


@pytest.mark.parametrize("name", core.__all__)
def test_the_core_gives_its_place_in_the_paper(name):
    text = " ".join(getattr(core, name).__doc__.split())
    assert "the paper" in text and re.search(r"(section|Theorem|Lemma)s? \d", text)


@every_name
def test_the_examples_run(name, tmp_path, monkeypatch):
    """A method's example continues that of its class."""
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    known = {"rectreport": rectreport, "core": core, "nx": nx, "Path": Path}
    properties = members(PUBLIC[name], (property, cached_property))
    for thing in with_methods(PUBLIC[name]) + [it for it in properties if ">>>" in it.__doc__]:
        assert "Examples:" in thing.__doc__, thing
        example = doctest.DocTestParser().get_doctest(thing.__doc__, known, name, None, 0)
        failed, attempted = runner.run(example, clear_globs=False)
        assert attempted and not failed, thing
        if inspect.isclass(thing):
            known = example.globs
