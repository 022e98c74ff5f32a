"""LaTeX to MathML, which browsers typeset without a script."""

from html import unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

# The converter copies text and attributes through unescaped, and `\href` makes a link. So its tree is written
# out here, with only the attributes that shape a formula.
_SHAPING = {
    "accent",
    "columnalign",
    "display",
    "displaystyle",
    "fence",
    "form",
    "largeop",
    "linethickness",
    "lspace",
    "mathvariant",
    "maxsize",
    "minsize",
    "movablelimits",
    "rspace",
    "scriptlevel",
    "stretchy",
    "width",
}


def typeset(formula: str) -> Markup:
    """The formula as MathML or, if it cannot be read as LaTeX, as its own source."""
    try:
        return _write(convert_to_element(formula, display="block"))
    except Exception:  # The converter's errors share no base class.
        return Markup("<code>{}</code>").format(formula)


def _write(element: Element) -> Markup:
    attributes = Markup().join(
        Markup(' {}="{}"').format(name, value) for name, value in element.items() if name in _SHAPING
    )
    content = Markup().join([unescape(element.text or ""), *map(_write, element)])
    return Markup("<{0}{1}>{2}</{0}>").format(element.tag, attributes, content)
