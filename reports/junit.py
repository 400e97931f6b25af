"""`junit.xml`: one test for each claim and model, which fails when the verdict is not the expected one."""

from xml.etree import ElementTree

from reports.document import Document
from reports.text import printable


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
        group = printable(f"{result.model}.{result.solver}.{result.shape}")
        case = ElementTree.SubElement(suite, "testcase", classname=group, name=printable(result.claim))
        if not result.as_expected:
            message = f"{result.verdict}, expected {result.expected or 'neither refuted nor undecided'}"
            ElementTree.SubElement(case, "failure", message=message).text = printable(result.summary)
        ElementTree.SubElement(case, "system-out").text = printable(f"{result.verdict}: {result.summary}")
    for number, fault in enumerate(faults, 1):
        case = ElementTree.SubElement(suite, "testcase", classname="run", name=f"fault {number}")
        ElementTree.SubElement(case, "error", message=printable(fault))
    root = ElementTree.Element("testsuites")
    root.append(suite)
    ElementTree.indent(root, "")
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
