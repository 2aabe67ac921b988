"""The Word file's markup, against what ECMA-376 (wml.xsd, shared-math.xsd) asks of each element."""

import zipfile

import docx
import pytest
from lxml import etree

PREFIXES = {"main": "w", "math": "m", "wordprocessingDrawing": "wp"}
REQUIRED = {
    "w:pgMar": "top right bottom left header footer gutter",
    "w:zoom": "percent",
    "w:fldSimple": "instr",
    "w:bookmarkStart": "id name",
    "w:bookmarkEnd": "id",
    "wp:docPr": "id name",
    **dict.fromkeys(("w:pStyle", "w:tblStyle", "w:jc", "w:sz", "w:numId", "w:vertAlign"), "val"),
    **dict.fromkeys(("w:basedOn", "w:name", "m:begChr", "m:endChr"), "val"),
}
SEQUENCES = {
    "w:sectPr": "headerReference footerReference pgSz pgMar cols docGrid",
    "w:pPr": "pStyle keepNext keepLines pageBreakBefore numPr pBdr shd tabs suppressAutoHyphens "
    "spacing ind contextualSpacing jc outlineLvl rPr",
    "w:rPr": "rFonts b bCs i iCs caps smallCaps color spacing w kern sz szCs u vertAlign lang",
    "w:p": "pPr *",
    "w:r": "rPr *",
    "w:tbl": "tblPr tblGrid tr",
    "w:tblPr": "tblStyle tblStyleRowBandSize tblStyleColBandSize tblW jc tblInd tblBorders "
    "tblLayout tblCellMar tblLook",
    "w:tblCellMar": "top left bottom right",
    "w:tr": "trPr tc",
    "w:tc": "tcPr p",
    "m:r": "rPr t",
    "m:f": "num den",
    "m:sSub": "e sub",
    "m:sSup": "e sup",
    "m:sSubSup": "e sub sup",
    "m:rad": "radPr deg e",
    "m:d": "dPr e",
    "m:dPr": "begChr endChr",
}


def local(name):
    return etree.QName(name).localname


def faults(path):
    with zipfile.ZipFile(path) as package:
        names = [name for name in package.namelist() if name.count("/") == 1 and "word/" in name]
        parts = [etree.fromstring(package.read(name)) for name in names]
    for element in (element for part in parts for element in part.iter("{*}*")):
        space = etree.QName(element).namespace.rpartition("/")[2]
        name = f"{PREFIXES.get(space)}:{local(element)}"
        if missing := set(REQUIRED.get(name, "").split()) - set(map(local, element.attrib)):
            yield name, missing
        if order := SEQUENCES.get(name, "").split():
            children = [local(child) for child in element]
            ranks = [order.index(child if child in order else "*") for child in children]
            if ranks != sorted(ranks):
                yield name, children


@pytest.mark.parametrize("template", ["", "--template bare.docx"])
def test_attributes_and_order(run, shared_chapters, cases, template):
    bare = docx.Document()
    page = bare.element.body.sectPr
    for measures in page.xpath("w:pgSz | w:pgMar"):
        page.remove(measures)
    bare.save("bare.docx")
    assert run(f"report -o a.docx {template}", cases / "projects" / "barletta.toml").status == 0
    assert list(faults("a.docx")) == []
    # Word ends no document with a table.
    assert [local(item) for item in docx.Document("a.docx").element.body[-2:]] == ["p", "sectPr"]
