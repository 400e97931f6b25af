"""Render a report from its result document."""

from pathlib import Path

from reports.document import Document
from reports.junit import junit


def render(document: Document, folder: Path) -> None:
    """Write the renderings into `folder`, which already holds the witnesses and the SMT-LIB files."""
    (folder / "junit.xml").write_bytes(junit(document))
