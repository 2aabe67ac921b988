"""Requests as the page's script sends them, and what their replies say."""

import base64
import html
import io
import re

BY_HAND = {"work": "slope", "ag": "0.141", "f0": "2.571", "soil": "C", "topo": "T2"}


def ask(client, action, fields=BY_HAND, files=None, kept=(), **more):
    """`files` are contents by name, and `kept` are those of the list's works."""
    pairs = list(files.items() if isinstance(files, dict) else files or ())

    def part(name, content):
        return io.BytesIO(content.encode() if isinstance(content, str) else content), name

    data = {"_subject": pairs[0][0] if pairs else "", **fields, **more}
    data |= {"_uploads": [part(*pair) for pair in pairs], "_kept": [part("kept", c) for c in kept]}
    reply = client.post(f"/do/{action}", data=data).json
    return reply | dict(reply["parts"]) | {"text": words_of(str(reply["parts"]))}


def words_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^<>]*>", "", markup)).split())


def answer_of(markup):
    found = re.search(r'<p class="answer[ a-z]*">.*?</p>', markup, re.DOTALL)
    return found and words_of(found[0])


def fields_of(markup):
    """What a browser would send of the text and hidden fields."""
    found = re.findall(
        r'<input type="(?:text|hidden)"[^>]*? name="(\w+)"[^>]*? value="([^"]*)"', markup
    )
    found += re.findall(
        r'<select [^>]*name="(\w+)"(?:(?!</select).)*?value="([^"]+)" selected', markup, re.DOTALL
    )
    return {name: html.unescape(value) for name, value in found}


def downloaded(reply):
    return base64.b64decode(reply["download"][1])
