"""A table of modes, as a modal test or a spreadsheet saves it. What could be read in two ways is refused."""

import csv
import io
import math
import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice

from synthesis.errors import InputError
from synthesis.limits import MAX_MODES
from synthesis.plants.limits import MAX_QUANTITY_LENGTH, MAX_TABLE_BYTES
from synthesis.plants.text import read_text
from synthesis.plants.units import FREQUENCY, Amount, quoted, read_fraction, read_quantity

_HEADER_ROWS, _MAX_COLUMNS = 200, 200  # How far down and across the header is looked for.
_SUSPECT_DAMPING = 0.2  # Above this, a number under a plain "Damping" is as likely a percentage as a ratio.

_NAMES = {
    "frequency": r"((undamped|natural|nat|modal|mode|resonance|resonant|angular|circular|eigen) ?)*"
    r"(frequency|frequencies|freq|frequenz|frequence|f ?[n0]?|(omega|ω|w) ?[n0]?)( f ?n?)?",
    "damping": r"((modal|viscous|critical) ?)*(damping|damp|dampfung|amortissement|zeta|ζ|xi|ξ|z)"
    r"( ?(ratio|factor))?( (zeta|ζ))?",
}
_UNITS = r"[km]?hz|rad(/| per | )?s(?:ec)?|rpm|%|percent|pct"
_PERCENT = r"(%|percent|pct)( ?(of )?(cr|crit|critical))?"
_RATIO = r"ratio|fraction|zeta|ζ|-|–|1|/"

Row = tuple[int, list[str]]  # The line's number, and its cells.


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
    delimiter, (header_line, titles) = _find_header(text)
    below = (row for row in _rows(text, delimiter) if row[0] > header_line and not row[1][0].startswith("#"))
    rows = list(islice(below, MAX_MODES + 2))
    columns = _columns(titles)
    if rows and not any(re.search(r"[0-9]", _cell(rows[0], column)) for column in columns):
        columns, rows = _with_units(columns, rows[0]), rows[1:]
    if not rows:
        raise InputError(f"line {header_line}: no modes follow the header")
    if len(rows) > MAX_MODES:
        raise InputError(f"line {rows[MAX_MODES][0]}: more modes than the limit of {MAX_MODES}")

    notes = [] if any(column.holds == "damping" for column in columns) else [_undamped(header_line, titles)]
    mark = _decimal_mark([_cell(row, column) for row in rows for column in columns], delimiter, len(titles))
    modes = []
    for row in rows:
        try:
            if any(row[1][len(titles) :]):
                hint = ": with decimal commas, separate the columns by semicolons" * (delimiter == ",")
                raise InputError(f"{len(row[1])} cells stand under {len(titles)} titles{hint}")
            modes.append(
                (
                    Amount(_value(row, columns, "frequency", mark), FREQUENCY),
                    _value(row, columns, "damping", mark),
                )
            )
        except InputError as error:
            raise InputError(f"line {row[0]}: {error}") from None
    return modes, notes


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold anything."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield reader.line_num, stripped
    except csv.Error:
        raise InputError(
            f"line {reader.line_num}: a cell is too long, or a quotation is not closed"
        ) from None


def _find_header(text: str) -> tuple[str, Row]:
    """The delimiter and the row that name the most columns. A title may well hold the word "frequency"."""
    best, found = (0, 0, 0), None
    for delimiter in ";\t,|":
        for row in islice(_rows(text, delimiter), _HEADER_ROWS):
            columns = _columns(row[1])
            score = len({c.holds for c in columns}), sum(bool(c.unit) for c in columns), len(row[1])
            if score > best and any(column.holds == "frequency" for column in columns):
                best, found = score, (delimiter, row)
    if found is None:
        line, cells = next(_rows(text, "\0"), (1, [""]))
        raise InputError(
            f"line {line}: from {quoted(cells[0])} on, no row names a frequency column; "
            "the header should read like 'Frequency (Hz), Damping (%)'"
        )
    return found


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
            if re.fullmatch(pattern, name.lower().replace("-", " ")):
                columns.append(_Column(place, title, holds, unit))
    # A lone letter beside a spelt-out title is something else, such as a force F or a mode shape along Z.
    spelt = {column.holds for column in columns if not _is_letter(column)}
    return [column for column in columns if not (_is_letter(column) and column.holds in spelt)]


def _is_letter(column: _Column) -> bool:
    return re.match(r"(?i)[fwz]\b", column.title) is not None


def _with_units(columns: list[_Column], row: Row) -> list[_Column]:
    """Take the units from a row of their own, under the header."""
    units = [_cell(row, column).strip("()[] ") for column in columns]
    for column, unit in zip(columns, units, strict=True):
        known = re.fullmatch(f"{_UNITS}|{_PERCENT}|{_RATIO}|", unit, re.IGNORECASE)
        if not known or (unit and column.unit and unit.lower() != column.unit.lower()) or not any(units):
            raise InputError(f"line {row[0]}: {quoted(unit)} is no number or unit for {quoted(column.title)}")
    return [replace(column, unit=column.unit or unit) for column, unit in zip(columns, units, strict=True)]


def _undamped(line: int, titles: list[str]) -> str:
    """The note for a table without damping, unless one of its columns seems to be meant as that."""
    for title in titles[:_MAX_COLUMNS]:
        words = re.findall(r"\w+", title[:MAX_QUANTITY_LENGTH].lower())
        if any(
            word != "damped" and get_close_matches(word, ["damping", "zeta"], cutoff=0.72) for word in words
        ):
            raise InputError(
                f"line {line}: if {quoted(title)} is the damping, name it 'Damping (%)' or 'Damping ratio'"
            )
    return "The table has no damping column, so its modes are taken as undamped."


def _cell(row: Row, column: _Column) -> str:
    return row[1][column.place] if column.place < len(row[1]) else ""


def _value(row: Row, columns: list[_Column], holds: str, mark: str | None) -> float:
    """A row's frequency or damping. Where two columns give it, they must agree."""
    values: dict[str, float] = {}
    for column in columns:
        if column.holds == holds:
            read = _frequency if holds == "frequency" else _damping
            number, unit = _number(_cell(row, column), quoted(column.title), mark)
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


def _either_way(number: str) -> bool:
    """Whether the one mark in a number could also separate thousands, as in 1,234."""
    return re.match(r"[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,eE])", number) is not None


def _decimal_mark(cells: list[str], delimiter: str, width: int) -> str | None:
    """The decimal mark that the clear numbers use, or else the one that goes with the delimiter."""
    clear = (re.match(r"[-+0-9.,]*([.,])", cell) for cell in cells if not _either_way(cell))
    marks = {found[1] for found in clear if found}
    if marks:
        return marks.pop() if len(marks) == 1 else None
    return "," if delimiter == ";" and width > 1 else "."


def _number(cell: str, name: str, mark: str | None) -> tuple[str, str]:
    """A cell's number as Python writes it, and the unit that follows it."""
    if not cell:
        raise InputError(f"the cell under {name} is empty")
    text = cell[: MAX_QUANTITY_LENGTH + 1].lstrip("'").replace("−", "-")
    if _either_way(text) and (mark is None or mark not in text[:4]):
        raise InputError(
            f"the mark in {quoted(cell)} may be decimal or separate thousands: add a digit, or drop it"
        )
    for point, separators in ((".", ","), (",", ".")):
        grouped = rf"[1-9][0-9]{{0,2}}(?:[{separators * (point in text)}'’\s][0-9]{{3}})+"
        parts = re.fullmatch(
            rf"([-+]?(?:{grouped}|[0-9]*))(?:[{point}]([0-9]*))?([eE][-+]?[0-9]+)?\s*([^\W\d].*|%.*|)", text
        )
        if parts and re.search(r"[0-9]", parts[1] + (parts[2] or "")) and len(text) <= MAX_QUANTITY_LENGTH:
            whole = re.sub(r"[^-0-9]", "", parts[1])
            return f"{whole}{'.' + parts[2] if parts[2] else ''}{parts[3] or ''}", parts[4]
    raise InputError(f"{quoted(cell)} under {name} is not a number")
