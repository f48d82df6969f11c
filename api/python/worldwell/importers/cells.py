"""The cells of a table as people save it: in any usual encoding, with any usual separator and decimal mark."""

import csv
import json
import math
import re
from pathlib import Path

from .request import BadInput, reading

GROUPED = re.compile(r"^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$")


def read_rows(path: Path) -> list[tuple[int, list[str]]]:
    """Each row that has two cells or more, with its line number."""
    with reading(path, "a table"):
        data = path.read_bytes()
        try:
            text = data.decode(json.detect_encoding(data))  # This tells UTF-8, UTF-16 and UTF-32 apart.
        except UnicodeDecodeError:
            text = data.decode("cp1252", errors="replace")
        if re.search(r"[\0-\x08]", text):
            raise BadInput(f"{path} is not text. Give a table, or a .3d, .dxf, .geojson, .tif, .png or .npy file.")
        lines = text.splitlines()
        separator = find_separator([line for line in lines if line.strip() and not line.startswith("#")])
        rows = [(number, split(line, separator)) for number, line in enumerate(lines, 1)]
    rows = [(number, cells) for number, cells in rows if sum(map(bool, cells)) > 1]
    if groups_thousands([cell for _, cells in rows for cell in cells[1:]], separator):
        return [(number, [GROUPED.sub(lambda m: m[0].replace(",", ""), c) for c in cells]) for number, cells in rows]
    return rows


def groups_thousands(cells: list[str], separator: str) -> bool:
    """Whether 1,000 is a thousand. Every comma must allow that, and some number must speak for it."""
    numbers = [cell for cell in cells if re.fullmatch(r"[-+]?[\d.,]+", cell)]
    return all(GROUPED.match(number) for number in numbers if "," in number) and any(
        "." in number or number.count(",") > 1 or (separator == "," and "," not in number) for number in numbers
    )


def find_separator(lines: list[str]) -> str:
    """The separator that most rows of data have. Title rows seldom have digits, so they have less say."""
    lines = [line.strip() for line in lines if re.search(r"\d", line)] or lines
    for separator in ";\t|,":
        found = [line for line in lines if separator in line and not (separator == "," and has_decimal_commas(line))]
        if 2 * len(found) >= len(lines):
            return separator
    return " "


def has_decimal_commas(line: str) -> bool:
    words = line.split()
    return len(words) > 2 and all(re.fullmatch(r"[-+]?\d+,\d+", word) for word in words if "," in word)


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = re.sub(r" (?=[(\[])", "", " ".join(line.split()))  # A unit in brackets belongs to the word before it.
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def to_number(cell: str) -> float:
    """NaN if the cell is no number. Of a point and a comma, the later is the decimal mark."""
    if "," in cell:
        cell = cell.replace(".", "").replace(",", ".") if cell.rfind(",") > cell.rfind(".") else cell.replace(",", "")
    try:
        return float(re.sub(r"[\s']", "", cell).replace("\N{MINUS SIGN}", "-").replace("_", "?"))
    except ValueError:
        return math.nan
