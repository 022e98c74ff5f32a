"""A table of modes, as a modal test or a spreadsheet saves it. What could be read in two ways is refused."""

import math
import os
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice, pairwise, takewhile

from synthesis.errors import InputError
from synthesis.limits import MAX_MODES
from synthesis.plants.limits import MAX_QUANTITY_LENGTH, MAX_TABLE_BYTES
from synthesis.plants.spreadsheet import Row, check_fit, decimal_mark, read_number, rows
from synthesis.plants.text import read_text
from synthesis.plants.units import FREQUENCY, Amount, quoted, read_fraction, read_quantity

_HEADER_ROWS, _MAX_COLUMNS = 100, 200  # How far down and across the header is looked for.
_SUSPECT_DAMPING = 0.2  # Above this, a number under a plain "Damping" is as likely a percentage as a ratio.

_NAMES = {
    "frequency": r"((undamped|natural|nat|modal|mode|resonance|resonant|angular|circular|eigen) ?)*"
    r"(frequency|frequencies|freq|frequenz|frequence|f ?[n0]?|(omega|ω|w) ?[n0]?)( f ?n?)?",
    "damping": r"((modal|viscous|critical) ?)*(damping|damp|dampfung|amortissement|zeta|ζ|xi|ξ)"
    r"( ?(ratio|factor))?( (zeta|ζ))?",
}
_UNITS = r"[km]?hz|rad(/| per | )?s(?:ec)?|rpm|%|percent|pct"
_PERCENT = r"(%|percent|pct)( ?(of )?(critical|crit|cr))?"
_RATIO = r"ratio|fraction|zeta|ζ|-|–|1|/"
_UNITS_OF = {"frequency": r".*(hz|hertz|rpm|/ ?(s|sec|min|day)|s\^?-1)|", "damping": f"{_PERCENT}|{_RATIO}|"}


@dataclass(frozen=True)
class _Column:
    place: int
    title: str
    holds: str  # A key of _NAMES.
    unit: str


def read_mode_table(path: str | os.PathLike[str]) -> tuple[list[tuple[Amount, float]], list[str]]:
    """The frequency in rad/s and the damping ratio of each mode, and notes on how the table was read."""
    text = read_text(path, MAX_TABLE_BYTES)
    try:
        return _read(text)
    except InputError as error:
        raise InputError(f"{path}, {error}") from None


def _read(text: str) -> tuple[list[tuple[Amount, float]], list[str]]:
    delimiter, header = _find_header(text)
    _check_alone(takewhile(lambda row: row.line < header.line, rows(text, delimiter)), header)
    columns = _columns(header.cells)
    below = (row for row in rows(text, delimiter) if row.line > header.line and not row.is_comment)
    body = list(islice(below, MAX_MODES + 2))
    if body and not any(re.search(r"[0-9]", body[0].cell(column.place)) for column in columns):
        columns = _with_units(columns, body.pop(0))
    if not body:
        raise InputError(f"line {header.line}: no modes follow the header")
    if len(body) > MAX_MODES:
        raise InputError(f"line {body[MAX_MODES].line}: more modes than the limit of {MAX_MODES}")

    notes = [] if any(column.holds == "damping" for column in columns) else [_undamped(header)]
    cells = [row.cell(column.place) for row in body for column in columns]
    mark = decimal_mark(cells, customary="," if delimiter == ";" and len(header.cells) > 1 else ".")
    modes = []
    for row in body:
        try:
            check_fit(row, header, delimiter)
            frequency, damping = (_value(row, columns, holds, mark) for holds in ("frequency", "damping"))
        except InputError as error:
            raise InputError(f"line {row.line}: {error}") from None
        modes.append((Amount(frequency, FREQUENCY), damping))
    return modes, notes


def _find_header(text: str) -> tuple[str, Row]:
    """The delimiter and the row that name the most columns. A title may well hold the word "frequency"."""
    best, found = (0, 0, 0), None
    for delimiter in ";\t,|":
        for row in islice(rows(text, delimiter), _HEADER_ROWS):
            columns = _columns(row.cells)
            score = len({c.holds for c in columns}), sum(bool(c.unit) for c in columns), len(row.cells)
            if score > best and any(column.holds == "frequency" for column in columns):
                best, found = score, (delimiter, row)
    if found is None:
        line, cells = next(rows(text, "\0"), Row(1, [""]))
        raise InputError(
            f"line {line}: from {quoted(cells[0])} on, no row names a frequency column; "
            "the header should read like 'Frequency (Hz), Damping (%)'"
        )
    return found


def _check_alone(above: Iterable[Row], header: Row) -> None:
    """What stands above the header is passed over as a title, so it must not be a table of modes itself."""
    for row, below in pairwise(above):
        if any(re.fullmatch(r"[0-9.,]+", below.cell(column.place)) for column in _columns(row.cells)):
            raise InputError(f"line {header.line}: a second table, after that of line {row.line}: keep one")


def _columns(titles: list[str]) -> list[_Column]:
    """The columns of frequency and damping among the titles, each with the unit that its title gives."""
    columns = []
    for place, title in enumerate(titles[:_MAX_COLUMNS]):
        if not 0 < len(title) <= MAX_QUANTITY_LENGTH:
            continue
        plain = "".join(c for c in unicodedata.normalize("NFKD", title) if not unicodedata.combining(c))
        plain = " ".join(plain.replace("_", " ").replace(".", " ").lstrip("#").split())
        parts = (
            re.fullmatch(r"(?P<name>[^(\[]*?) ?[(\[](?P<unit>[^)\]]*)[)\]]", plain)
            or re.fullmatch(rf"(?P<name>.*?)( in |[ ,/-]*)(?P<unit>{_UNITS})", plain, re.IGNORECASE)
            or re.fullmatch(rf"(?P<unit>{_PERCENT}) ?(?P<name>.*)", plain, re.IGNORECASE)
        )
        name, unit = (parts["name"], parts["unit"].strip()) if parts else (plain, "")
        unit = re.sub(r"(?i)^rad( per | )?s(ec)?$", "rad/s", unit)
        for holds, pattern in _NAMES.items():
            # The unit tells a force "F (N)" from a frequency, and a bandwidth "Damping (Hz)" from a ratio.
            fits = re.fullmatch(_UNITS_OF[holds], unit, re.IGNORECASE)
            if fits and re.fullmatch(pattern, name.lower().replace("-", " ")):
                columns.append(_Column(place, title, holds, unit))
    return columns


def _with_units(columns: list[_Column], row: Row) -> list[_Column]:
    """Take the units from a row of their own, under the header."""
    units = [row.cell(column.place).strip("()[] ") for column in columns]
    for column, unit in zip(columns, units, strict=True):
        known = re.fullmatch(_UNITS_OF[column.holds], unit, re.IGNORECASE)
        if not known or (unit and column.unit and unit.lower() != column.unit.lower()) or not any(units):
            raise InputError(
                f"line {row.line}: {quoted(unit)} is no number or unit for {quoted(column.title)}"
            )
    return [replace(column, unit=column.unit or unit) for column, unit in zip(columns, units, strict=True)]


def _undamped(header: Row) -> str:
    """The note for a table without damping, unless one of its columns seems to be meant as that."""
    titles = header.cells[:_MAX_COLUMNS]
    for title in titles:
        words = re.findall(r"[^\W_]+", title[:MAX_QUANTITY_LENGTH].lower())
        near = any(
            word != "damped" and get_close_matches(word, ["damping", "zeta"], cutoff=0.72) for word in words
        )
        if near or (words == ["z"] and not {"y", "Y"} & set(titles)):
            raise InputError(
                f"line {header.line}: if {quoted(title)} is the damping, "
                "name it 'Damping (%)' or 'Damping ratio'"
            )
    return "The table has no damping column, so its modes are taken as undamped."


def _value(row: Row, columns: list[_Column], holds: str, mark: str | None) -> float:
    """A row's frequency or damping. Where two columns give it, they must agree."""
    values: dict[str, float] = {}
    for column in columns:
        if column.holds == holds:
            read = _frequency if holds == "frequency" else _damping
            number, unit = read_number(row.cell(column.place), quoted(column.title), mark)
            values[f"{quoted(column.title)} in column {column.place + 1}"] = read(number, unit, column)
    first = next(iter(values.values()), 0.0)
    if not all(math.isclose(value, first, rel_tol=1e-3) for value in values.values()):
        raise InputError(f"{' and '.join(values)} give different values for the {holds}: keep one of them")
    return first


def _frequency(number: str, unit: str, column: _Column) -> float:
    name = quoted(column.title)
    if not (unit or column.unit):
        raise InputError(f"{name} has no unit: name the column 'Frequency (Hz)' or 'Frequency (rad/s)'")
    if float(number) == 0:
        raise InputError(f"{name} is zero: leave the rigid body out of the table")
    return read_quantity(f"{number} {unit or column.unit}", name, FREQUENCY)


def _damping(number: str, unit: str, column: _Column) -> float:
    name, unit = quoted(column.title), (unit or column.unit).lower()
    if re.fullmatch(_PERCENT, unit):
        return read_fraction(f"{number} %", name)
    if unit and not re.fullmatch(_RATIO, unit):
        raise InputError(f"{name} is in {quoted(unit)}, but damping is a ratio or a percentage of critical")
    says_ratio = unit or re.search(r"(?i)ratio|zeta|ζ", column.title)
    if float(number) >= 1 or (float(number) > _SUSPECT_DAMPING and not says_ratio):
        raise InputError(
            f"{number} under {name} may be a percentage: name the column 'Damping (%)', "
            "or 'Damping ratio' for a ratio below 1"
        )
    return read_fraction(number, name)
