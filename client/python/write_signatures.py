"""Prints readonce/signatures.py: a method for each model's message."""

import importlib.util
import pathlib
import sys
import textwrap
from typing import Any, Iterator

HEAD = '''"""A typed method for each model. Written by update-descriptors."""

import abc
from typing import Any, Iterable, Mapping, Optional, Sequence, Union

from numpy.random import Generator

from .stream import SampleStream

Numbers = Union[float, Iterable[float], str]
Part = Mapping[str, Any]


class Models(abc.ABC):
    @abc.abstractmethod
    def sample(self, model: str, n: Optional[int] = 1,
               **parameters: Any) -> SampleStream:
        ...'''

# For each kind of input, this gives the keyword's type hint, and the objects
# that Python takes where the command line takes a file.
MESSAGES = {
    "Clamp": ("Mapping[Any, int]", "A dict from a node to its value"),
    "Factor": ("Any", "Pairs of variables, by name or from 0, and an array "
                      "with a side for each"),
    "Graph": ("Any", "A graph of networkx, igraph or libpysal, a matrix, a "
                     "data frame, or rows of (u, v[, weight])"),
    "Matrix": ("Any", "An array, or a pandas object, read by its labels"),
    "Polygon": ("Any", "A geometry, a GeoDataFrame, GeoJSON, or rings of "
                       "(x, y)"),
    "Raster": ("Any", "A raster of xarray or rasterio, an array with the top "
                      "row first, or a table of x, y and value"),
    "TextFile": ("Any", "The name of a file in the UAI format"),
}
COMMON = [
    "n: How many samples, or None for an endless stream.",
    "seed: For samples that can be repeated, in place of hardware entropy.",
    "**options: Such as budget, lanes and project; see sample().",
]


def type_of(parameter: Any) -> str:
    field, notes = parameter.field, parameter.notes
    if field.message_type is not None:
        if field.message_type.name not in MESSAGES:
            return "Union[Part, Sequence[Part]]"
        return MESSAGES[field.message_type.name][0]
    if f"{field.name}_table" in field.containing_type.fields_by_name:
        return "Union[Numbers, Mapping[Any, float]]"
    if f"{field.name}_axes" in field.containing_type.fields_by_name:
        return "Union[bool, Sequence[bool]]"
    if parameter.is_list:
        return "Numbers"
    if notes.name_field or any(map(str.isdecimal, notes.choices)):
        return "Union[int, str]"
    return {field.CPPTYPE_DOUBLE: "float", field.CPPTYPE_BOOL: "bool",
            field.CPPTYPE_STRING: "str"}.get(field.cpp_type, "int")


def help_of(field: Any, notes: Any) -> str:
    kind = field.message_type.name if field.message_type else None
    if kind is not None and kind not in MESSAGES:
        return f"A part: a dict of {field.name}'s keywords, or a list of them"
    if kind is not None:
        # Only the subject is kept: the rest of a flag's help is about files.
        subject = notes.help.split(", as ")[0].split(":")[0]
        is_form = kind in ("Graph", "Clamp", "Factor")
        return ("" if is_form else f"{subject}. ") + MESSAGES[kind][1]
    text = notes.help.replace("--", "")
    return f"{text}: {', '.join(notes.choices)}" if notes.choices else text


def wrapped(text: str, indent: int, hang: int = 0) -> Iterator[str]:
    yield from textwrap.wrap(text, 79, initial_indent=" " * indent,
                             subsequent_indent=" " * (indent + hang))


def method(kind: Any, manual: Any, parameters: Any) -> Iterator[str]:
    yield f"\n    def {kind.name}(\n        self, n: Optional[int] = 1, *,"
    for name, parameter in parameters.items():
        hint = type_of(parameter)
        if not parameter.notes.required:
            hint = (hint if hint == "Any" else f"Optional[{hint}]") + " = None"
        yield f"        {name}: {hint},"
    yield "        seed: Union[int, Generator, None] = None, **options: Any,"
    yield "    ) -> SampleStream:"
    yield from wrapped(f'"""{manual.summary.split(". ")[0]}.', 8)
    yield ""
    yield from wrapped(f"Law: {manual.law}", 8)
    yield "\n        Args:"
    for line in [f"{name}: {help_of(parameter.field, parameter.notes)}."
                 for name, parameter in parameters.items()] + COMMON:
        yield from wrapped(line, 12, 4)
    yield '        """\n        return self.sample('
    keywords = ", ".join(f"{name}={name}" for name in [*parameters, "seed"])
    yield from wrapped(f'"{kind.name}", n, {keywords}, **options)', 12)


def main() -> None:
    # The package's own __init__ would import the file that is being written.
    folder = pathlib.Path(__file__).parent / "readonce"
    spec = importlib.util.spec_from_file_location(
        "readonce", folder / "__init__.py")
    assert spec is not None
    sys.modules["readonce"] = importlib.util.module_from_spec(spec)
    from readonce.messages import annotation, message_class
    from readonce.request import parameters_of

    print(HEAD)
    for kind in message_class("Model").DESCRIPTOR.fields:
        print(*method(kind, annotation(kind.message_type, "manual"),
                      parameters_of(kind.message_type)), sep="\n")


if __name__ == "__main__":
    main()
