"""A formula in LaTeX as MathML for a page, and as Word's own equation."""

from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from latex2mathml.converter import convert

# MathML's layouts: Word's element, and those that hold each part.
_LAYOUTS = {
    "mfrac": ("f", "num", "den"),
    "msub": ("sSub", "e", "sub"),
    "msup": ("sSup", "e", "sup"),
    "msubsup": ("sSubSup", "e", "sub", "sup"),
}
_WORD_SPACE, _THIN_SPACE = "\u2003\u2003", "\u2009"


def mathml(latex: str) -> str:
    return convert(latex, display="block")


def word_equation(latex: str) -> Any:
    return _holding("oMath", [ElementTree.fromstring(mathml(latex))])


def _element(name: str, *children: Any, **attributes: str) -> Any:
    element = OxmlElement(f"m:{name}", {qn(f"m:{key}"): value for key, value in attributes.items()})
    element.extend(children)
    return element


def _holding(name: str, nodes: list[Element]) -> Any:
    return _element(name, *(part for node in nodes for part in _converted(node)))


def _run(text: str, is_upright: bool) -> Any:
    characters = _element("t")
    characters.text = text
    characters.set(qn("xml:space"), "preserve")
    font: Any = OxmlElement("w:rPr")
    font.rFonts_ascii = font.rFonts_hAnsi = "Cambria Math"
    style = [_element("rPr", _element("nor"))] if is_upright else []
    return _element("r", *style, font, characters)


def _converted(node: Element) -> list[Any]:
    tag, parts = node.tag.rpartition("}")[2], list(node)
    if tag in _LAYOUTS:
        name, *holders = _LAYOUTS[tag]
        return [
            _element(name, *(_holding(h, [part]) for h, part in zip(holders, parts, strict=True)))
        ]
    if tag == "msqrt":
        hidden = _element("radPr", _element("degHide", val="1"))
        return [_element("rad", hidden, _element("deg"), _holding("e", parts))]
    if len(parts) > 1 and parts[0].get("fence") and parts[-1].get("fence"):
        marks = (
            _element(end, val=part.text or "")
            for end, part in (("begChr", parts[0]), ("endChr", parts[-1]))
        )
        return [_element("d", _element("dPr", *marks), _holding("e", parts[1:-1]))]
    if tag == "mspace":
        return [_run(_THIN_SPACE if node.get("width", "").startswith("0") else _WORD_SPACE, True)]
    if node.text and not parts:
        is_word = (node.text.isalpha() and len(node.text) > 1) or node.get(
            "mathvariant"
        ) == "normal"
        return [_run(node.text, is_word or tag == "mtext" or node.text in ("∗", "*", ","))]
    return [part for child in parts for part in _converted(child)]
