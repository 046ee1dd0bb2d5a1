"""JUnit XML: one test case for each claim and each erratum, in the schema of Jenkins's xUnit."""

from __future__ import annotations

from xml.etree import ElementTree

from ..errors import printable
from ..running.runner import Report
from .wording import evidence_line, failure_lines

# Any other status that is no pass is an error.
_TAGS = {"refuted": "failure", "unconfirmed": "failure", "not-applicable": "skipped"}
# Its id, status and message, the details of a failure, and its evidence.
_Entry = tuple[str, str, str | None, list[str], list[str]]


def junit(report: Report) -> str:
    root = ElementTree.Element("testsuites", name="smsp")
    claims: list[_Entry] = [
        (x.id, x.status, x.message, failure_lines(x), list(map(evidence_line, x.evidence)))
        for x in report.claims
    ]
    errata: list[_Entry] = [
        (x.id, x.status, x.message, [x.message or ""], []) for x in report.errata
    ]
    for name, entries in (("claims", claims), ("errata", errata)):
        suite = ElementTree.SubElement(root, "testsuite", name=name)
        for id, status, message, details, evidence in entries:
            case = ElementTree.SubElement(suite, "testcase", classname=name, name=printable(id))
            case.set("time", f"{report.seconds.get(id, 0):.3f}")
            if status not in ("holds", "confirmed"):
                attributes = {"type": status, "message": printable(message or status)}
                problem = ElementTree.SubElement(case, _TAGS.get(status, "error"), attributes)
                problem.text = printable("\n".join(details))
            if evidence:
                ElementTree.SubElement(case, "system-out").text = printable("\n".join(evidence))
    for element in (root, *root):
        counts = {"tests": "testcase", "failures": "failure", "errors": "error"}
        if element is not root:
            counts["skipped"] = "skipped"
        for attribute, tag in counts.items():
            element.set(attribute, str(len(list(element.iter(tag)))))
        seconds = sum(float(case.attrib["time"]) for case in element.iter("testcase"))
        element.set("time", f"{seconds:.3f}")
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"
