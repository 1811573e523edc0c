"""Checks the links of the manual, and that the scripts in perf/ can write its tables."""

import importlib
import re
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

sys.path.insert(0, str(ROOT / "perf"))
manual = importlib.import_module("manual")


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page: Path) -> list[str]:
    """As GitHub derives them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


class Manual(unittest.TestCase):
    def test_every_link_leads_somewhere(self) -> None:
        for page in PAGES:
            for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
                with self.subTest(page.name, link=f"{file}#{anchor}"):
                    target = page.parent / file if file else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_every_marked_table_has_the_columns_that_its_script_writes(self) -> None:
        tables = [
            value
            for script in ROOT.glob("perf/*.py")
            if "from manual import" in script.read_text("utf-8")
            for value in vars(importlib.import_module(script.stem)).values()
            if isinstance(value, manual.Table)
        ]
        marked = [
            (page.name, name)
            for page in PAGES
            for name in re.findall(r"<!-- table: (.*) -->", prose(page))
        ]
        self.assertCountEqual([(table.page, table.name) for table in tables], marked)
        for table in tables:
            with self.subTest(table.page, table=table.name):
                self.assertEqual(table.split_page()[1][:2], table.head())

    def test_writing_a_row_leaves_the_rest_of_the_page(self) -> None:
        def text(*rows: str) -> str:
            table = "\n".join(("| j | error |", "|---|--:|", *rows))
            return f"Before.\n\n<!-- table: errors -->\n\n{table}\n\n{manual.END}\n\nAfter.\n"

        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(mock.patch.object(manual, "DOCS", folder))
        page = folder / "page.md"
        page.write_text(text("| 16 | 0.1 |", "| 1 | 0.2 |"))
        table = manual.Table(page.name, "errors", ("j",), ("error",))
        table.write(1, 0.3)
        table.write(2, 0.4)
        self.assertEqual(page.read_text(), text("| 16 | 0.1 |", "| 1 | 0.3 |", "| 2 | 0.4 |"))


if __name__ == "__main__":
    unittest.main()
