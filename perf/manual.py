"""Writes measured figures into the tables of the manual."""

import re
from dataclasses import dataclass
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
END = "<!-- end of table -->"


def scientific(value: float, decimals: int = 1) -> str:
    """Such as 1.2e-5, with no padding in the exponent."""
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", f"{value:.{decimals}e}")


def two_digits(value: float) -> str:
    """Such as 0.048, 1.6 or 430."""
    return f"{float(f'{value:.2g}'):g}"


def line(*cells: object) -> str:
    return "|" + "".join(f" {cell} |" if cell != "" else " |" for cell in cells)


@dataclass(frozen=True)
class Table:
    """The text between two marker comments in a page of docs/. The columns `labels` name a row,
    and the columns `figures` hold what was measured."""

    page: str
    name: str
    labels: tuple[str, ...]
    figures: tuple[str, ...]

    def head(self) -> list[str]:
        rule = "|" + "---|" * len(self.labels) + "--:|" * len(self.figures)
        return [line(*self.labels, *self.figures), rule]

    def split_page(self) -> tuple[str, list[str], str]:
        """The text before the table, its lines, and the text after it."""
        marker = f"<!-- table: {self.name} -->"
        before, _, rest = (DOCS / self.page).read_text("utf-8").partition(marker)
        inside, end, after = rest.partition(END)
        if not end or "<!--" in inside:
            raise ValueError(f"docs/{self.page} needs the line {marker} and then {END}")
        return before + marker, inside.strip().splitlines(), end + after

    def write(self, *cells: object) -> None:
        """Replaces the row that has these labels, or adds it. The other rows stay, so a long study
        can be rerun in parts, unless the columns have changed."""
        if len(cells) != len(self.labels) + len(self.figures):
            raise ValueError(f'{line(*cells)} does not fit the table "{self.name}"')
        before, lines, after = self.split_page()
        rows = lines[2:] if lines[:2] == self.head() else []
        labels = line(*cells[: len(self.labels)])
        place = next((n for n, row in enumerate(rows) if row.startswith(labels)), len(rows))
        rows[place : place + 1] = [line(*cells)]
        text = "\n".join([before, "", *self.head(), *rows, "", after])
        (DOCS / self.page).write_text(text, "utf-8")
