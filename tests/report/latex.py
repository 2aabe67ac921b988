"""The value of a formula, read from its LaTeX as a person reads the page. Angles are in degrees."""

import re

import numpy as np

TOKEN = re.compile(r"\d+(?:\.\d+)?|(?:\\[A-Za-z]+|[A-Za-z])(?:_(?:\{[^}]*\}|\w))?|\S")
CLOSING = {"(": ")", "[": "]", "{": "}"}
FUNCTIONS = {
    r"\sin": lambda angle: np.sin(np.radians(angle)),
    r"\cos": lambda angle: np.cos(np.radians(angle)),
    r"\tan": lambda angle: np.tan(np.radians(angle)),
    r"\arctan": lambda ratio: np.degrees(np.arctan(ratio)),
    r"\ln": np.log,
    r"\sqrt": np.sqrt,
    r"\min": min,
    r"\max": max,
}
# What is one symbol on the page, and several in the source.
SPELLINGS = [
    (r"\\text\{FS\}", r"\\FS"),
    (r"\\Delta P", r"\\DP"),
    (r"T_c\^\*", r"\\Tcstar"),
    (r"S_d\(T_1\)", "S_d"),
    (r"'", ""),
    (r"_\\gamma", "_g"),
    (r"\\text", ""),
    (r"\\left|\\right|\\,|\\cdot|\\pm", " "),
]


def equations(latex):
    """(symbol, tokens of its right-hand side) for each equation of a line."""
    for pattern, plain in SPELLINGS:
        latex = re.sub(pattern, plain, latex)
    for equation in latex.split(r"\qquad"):
        symbol, equals, *right = TOKEN.findall(equation)
        assert equals == "="
        yield name(symbol), right


def name(token):
    return re.sub(r"[\\{},]", "", token)


def evaluate(tokens, values):
    reader = Reader(tokens, values)
    value = reader.terms()
    assert reader.tokens == [None]
    return value


class Reader:
    def __init__(self, tokens, values):
        self.tokens, self.values = [*tokens, None], values

    def takes(self, token):
        return self.tokens[0] == token and bool(self.tokens.pop(0))

    def terms(self):
        value = 0 if self.tokens[0] == "-" else self.product()
        while self.tokens[0] in ("+", "-"):
            value = value + (1 if self.tokens.pop(0) == "+" else -1) * self.product()
        return value

    def product(self):
        value = self.power()
        while self.tokens[0] not in (None, "+", "-", ";", *CLOSING.values()):
            value = value / self.power() if self.takes("/") else value * self.power()
        return value

    def power(self):
        value = self.atom()
        return value ** self.atom() if self.takes("^") else value

    def atom(self):
        token = self.tokens.pop(0)
        if token in CLOSING:
            items = [self.terms()]
            while self.takes(";"):
                items.append(self.terms())
            assert self.takes(CLOSING[token])
            return items if len(items) > 1 else items[0]
        if token in FUNCTIONS:
            exponent = self.atom() if self.takes("^") else 1
            return FUNCTIONS[token](self.atom()) ** exponent
        if token == r"\frac":
            return self.atom() / self.atom()
        if token == r"\Sigma":
            return np.sum(self.product())
        return float(token) if token[0].isdigit() else self.values[name(token)]
