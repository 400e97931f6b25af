"""`junit.xml`: one test for each claim and model, which fails when the verdict is not the expected one."""

import re
from xml.etree import ElementTree

from reports.document import Document

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def _text(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


def junit(document: Document) -> bytes:
    faults = [*document.run.errors, *([] if document.run.complete else ["the run was interrupted"])]
    suite = ElementTree.Element(
        "testsuite",
        name="aprsom-verify",
        tests=str(len(document.results) + len(faults)),
        failures=str(sum(not result.as_expected for result in document.results)),
        errors=str(len(faults)),
    )
    for result in document.results:
        group = _text(f"{result.model}.{result.solver}.{result.shape}")
        case = ElementTree.SubElement(suite, "testcase", classname=group, name=_text(result.claim))
        if not result.as_expected:
            message = f"{result.verdict}, expected {result.expected or 'neither refuted nor undecided'}"
            ElementTree.SubElement(case, "failure", message=message).text = _text(result.summary)
        ElementTree.SubElement(case, "system-out").text = _text(f"{result.verdict}: {result.summary}")
    for number, fault in enumerate(faults, 1):
        case = ElementTree.SubElement(suite, "testcase", classname="run", name=f"fault {number}")
        ElementTree.SubElement(case, "error", message=_text(fault))
    root = ElementTree.Element("testsuites")
    root.append(suite)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
