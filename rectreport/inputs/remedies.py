"""Messages that carry their remedies as data, for each front end to word in its own way."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import takewhile
from string import Formatter
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs.yaml_writer import yaml_value


@dataclass(frozen=True)
class Remedy:
    """Keys to set together."""

    settings: Mapping[str, Any]
    """Each key's value, or None if the user is to choose it."""
    section: str = ""
    """The key that holds them, such as `colour`. Empty for a dataset's or the project's own."""


def as_keys(remedy: Remedy) -> str:
    return " with ".join(
        f"`{key}`" if value is None else f"`{key}: {yaml_value(value)}`"
        for key, value in remedy.settings.items()
    )


class Message(str):
    """Text with remedies in it. As a string, it has them as the keys of a project file.

    `+` and `as_lines` keep the remedies. An f-string would keep only their words.
    """

    parts: tuple[str | Remedy, ...]

    def __new__(cls, *given: str | Remedy) -> "Message":
        parts = [part for it in given for part in (it.parts if isinstance(it, Message) else [it])]
        text = "".join(it if isinstance(it, str) else as_keys(it) for it in parts)
        message = super().__new__(cls, text)
        message.parts = tuple(parts)
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    @property
    def remedies(self) -> list[Remedy]:
        return [part for part in self.parts if isinstance(part, Remedy)]

    @property
    def keys(self) -> set[str]:
        return {key for remedy in self.remedies for key in remedy.settings}

    @property
    def first_line(self) -> "Message":
        return Message(*takewhile(lambda part: part != "\n", self.parts))

    def worded(self, word: Callable[[Remedy], str]) -> str:
        return "".join(part if isinstance(part, str) else word(part) for part in self.parts)

    def within(self, section: str, keys: Collection[str]) -> "Message":
        """With the remedies that set only these keys placed in a section of the project."""
        parts = list(self.parts)
        for k, part in enumerate(parts):
            if isinstance(part, Remedy) and all(key in keys for key in part.settings):
                parts[k] = replace(part, section=section)
        return Message(*parts)


def advice(template: str, /, **values: Any) -> Message:
    """`{key}` names a key, `{key:word}` gives it a value too, and `{key,other}` names two.

    The template is a literal. What comes from the user's files goes in `values`, by key.
    """
    parts: list[str | Remedy] = []
    for text, keys, word, _ in Formatter().parse(template):
        parts.append(text)
        if keys:
            parts.append(Remedy({key: word or values.get(key) for key in keys.split(",")}))
    return Message(*parts)


def guessed(fact: str, key: str) -> Message:
    """What was decided for the user, with the key that overrules it."""
    return Message(fact, " (set ", Remedy({key: None}), ").")


def as_lines(messages: Iterable[str]) -> Message:
    return Message(*[part for message in messages for part in ("\n", message)][1:])


def message_of(error: InputError) -> Message:
    given = error.args[0] if error.args else None
    return given if isinstance(given, Message) else Message(str(error))


@contextmanager
def errors_worded(word: Callable[[Message], str]) -> Iterator[None]:
    """Around a front end that takes its settings in another way than a project file does."""
    try:
        yield
    except InputError as error:
        error.args = (word(message_of(error)),)
        raise
