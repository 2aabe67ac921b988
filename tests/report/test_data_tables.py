"""A work's data, in words that need neither the program nor its files."""

import re
from pathlib import Path

import lxml.html
import numpy as np
import pytest

import geoseis
from geoseis.tabular.values import Choice
from geoseis.works import CALCULATIONS
from geoseis.writing.chapter.draft import Draft
from geoseis.writing.figures import input_text

OPTIONS = [item for c in CALCULATIONS.values() for item in c.options.items()]
CHOICES = {
    (key, word): option
    for key, option in OPTIONS
    if isinstance(option.kind, Choice)
    for word in option.kind.words
}
SITE = 'format_version = 1\n[site]\nisland = "Elba"\nsoil = "C"\n'
SOIL = "[[layers]]\ngamma = 19\nphi = 30\ncohesion = 9\n"


@pytest.fixture
def chapter(run, write, monkeypatch):
    """The Italian chapter up to its bibliography: its text, and its tables by caption."""
    monkeypatch.setattr(Draft, "figure", lambda *_: None)

    def make(project):
        path = project if isinstance(project, Path) else write("a.toml", SITE + project)
        assert run("report -o a.html", path).status == 0
        text = Path("a.html").read_text("utf-8").replace("\xa0", " ").partition("Appendice B")[0]
        page = lxml.html.fromstring(re.sub("<math.*?</math>", "", text)).body
        tables = {
            caption.text_content().split(" – ")[1]: [
                [cell.text_content() for cell in row] for row in caption.getparent().iter("tr")
            ]
            for caption in page.iter("caption")
            if " – " in caption.text_content()
        }
        return page.text_content(), tables

    return make


def english_in(text):
    """The keys and values of our files, but for symbols and those that are Italian too."""
    names = {key for key, _option in OPTIONS} | {word for _key, word in CHOICES}
    names |= {"ground", "top", "layers", "loads", "crack", "surface", "elevation", "distance"}
    english = {part for name in names for part in re.split("[-_]", name) if len(part) > 2}
    english -= {"amax", "base", "comune", "relative", "min"}
    return set(re.findall(r"\b[a-z]+\b", text)) & english


def test_every_choice_has_italian_words():
    with geoseis.language("it"):
        texts = [input_text(option, word) for (_key, word), option in CHOICES.items()]
        labels = [str(option.label) for _key, option in OPTIONS]
    assert len(texts) > 50
    assert english_in(" ".join(texts + labels)) == set()


@pytest.mark.parametrize("name", ["barletta.toml", "versante.toml"])
def test_an_italian_chapter_has_no_english_key(chapter, cases, name):
    text, _tables = chapter(cases / "projects" / name)
    assert english_in(text) == set()


def test_a_works_data(chapter):
    work = 'name = "Muro"\nwork = "thrust"\nphi = 32.5\ngamma = 19\nheight = 4'
    _text, tables = chapter(f'[[works]]\n{work}\ntopo = "T2"\nbeta = 0.5')
    assumed = "valore predefinito"
    assert tables["Muro: dati"] == [
        ["Dato", "Simbolo", "Valore", "Unità", "Nota"],
        ["Coefficiente di riduzione", "β", "0,5", "", ""],
        ["Altezza complessiva", "H", "4", "m", ""],
        ["Angolo di attrito", "φ", "32,5", "°", ""],
        ["Attrito terreno-muro", "δ", "0", "°", assumed],
        ["Inclinazione del terrapieno", "i", "0", "°", assumed],
        ["Inclinazione del paramento", "ψ", "90", "°", assumed],
        ["Peso di volume", "γ", "19", "kN/m³", ""],
        ["Categoria topografica", "", "T2", "", "in luogo del valore del sito"],
        ["Quota relativa", "h/H", "1", "", assumed],
    ]


def test_a_section_is_described_whole(chapter, cases):
    _text, tables = chapter(cases / "projects" / "versante.toml")
    assert ["Struttura", "in c.a., a telaio", ""] in tables["Palazzina: dati"]
    assert [row[1:] for row in tables["Fronte di scavo: terreni"]] == [
        ["Terreno", "γ [kN/m³]", "γsat [kN/m³]", "c' [kPa]", "φ' [°]", "cu [kPa]"],
        ["Coltre limoso-sabbiosa", "19", "20,5", "8", "28", "–"],
        ["Argilla consistente", "20", "20", "–", "–", "110"],
    ]
    assert tables["Fronte di scavo: carichi in superficie"][1:] == [
        ["permanente (G1)", "56", "62", "20", "20", "–"],
        ["variabile (Q)", "62", "70", "10", "15", "0,3"],
    ]
    assert dict(tables["Fronte di scavo: geometria e falda"][1:]) == {
        "Piano campagna": "(0; 225) (25; 225) (55; 237) (90; 239)",
        "Tetto dello strato 2": "(0; 220) (25; 221) (90; 233)",
        "Base del modello": "a quota 212 m",
        "Falda": "(0; 223) (25; 223,5) (55; 230) (90; 232)",
        "Peso di volume dell'acqua": "γw = 9,81 kN/m³",
        "Frattura di trazione": "profonda 1,5 m, con 0,5 m d'acqua",
        "Superficie di scorrimento assegnata": "cerchio di centro (34; 255) e raggio 32 m",
    }


def test_a_displacement_on_a_section(chapter, cases):
    section = cases / "projects" / "pendio.toml"
    _text, tables = chapter(f"[[works]]\nname = 'D'\nwork = 'newmark'\nsection = '{section}'")
    assert [row[1] for row in tables["D: terreni"]][-1] == "Argilla consistente"
    assert {"D: dati", "D: geometria e falda", "D: carichi in superficie"} < tables.keys()
    text, tables = chapter(cases / "projects" / "versante.toml")
    assert "La sezione è quella descritta nelle Tabelle" in text
    assert "Spostamento del versante: terreni" not in tables


def points_in(rows):
    text = " ".join(row[1] for row in rows).replace(",", ".").replace("−", "-")
    return np.array(re.findall(r"\(([-\d.]+); ([-\d.]+)\)", text), dtype=float)


def test_a_surveyed_section_and_the_notes_on_its_files(chapter, write):
    x = np.linspace(0, 60, 6001)
    y = 20 + 5 * np.tanh((x - 30) / 8) + 0.3 * np.sin(x) + 0.04 * np.sin(12 * x)
    write("g.csv", "\n".join(f"{a:.2f},{b:.4f}" for a, b in zip(x, y, strict=True)))
    lines = 'ground = "g.csv"\nbase = 0\nwater = [[5, 17], [40, 21]]\n'
    lower = f"{SOIL}depth = 2.1\nru = 0.2\n{SOIL}top = [[10, 5], [50, 6]]\n"
    write("s.toml", f"format_version = 1\n{lines}{SOIL}{lower}[surface]\ncircle = [24, 40, 26]")
    text, tables = chapter('[[works]]\nname = "S"\nwork = "section"\nsection = "s.toml"')
    assert english_in(text) == set()
    assert all(part in text for part in ("di 6001 punti", "più corta", "supera il piano campagna"))
    assert [row[-1] for row in tables["S: terreni"]] == ["ru", "–", "0,2", "–"]
    rows = tables["S: geometria e falda"]
    end = rows.index(["Tetto dello strato 2", "a 2,1 m dal piano campagna"])
    listed, tolerance = points_in(rows[1:end]), int(re.search(r"(\d+) cm", rows[1][1])[1]) / 100
    # Both thinnings, measured upright on a slope of at most 1.5.
    assert 20 < len(listed) <= 200
    assert np.abs(np.interp(x, *listed.T) - y).max() <= (tolerance + 0.01) * np.hypot(1, 1.5)


def test_the_printed_critical_surface_gives_the_printed_figure(chapter, write):
    section = (
        f"format_version = 1\nground = [[0, 5], [10, 5], [20, 11], [35, 11]]\nbase = 0\n{SOIL}"
    )
    write("s.toml", section)
    work = 'name = "S"\nwork = "section"\nsection = "s.toml"\nmethod = "bishop"\nkh = 0.1\nkv = 0'
    _text, tables = chapter(f"[[works]]\n{work}")
    rows = tables["S: superficie critica in condizioni sismiche"][1:]
    radius = float(re.search(r"raggio ([\d,]+)", rows[0][1])[1].replace(",", "."))
    given = write(
        "t.toml", f"{section}[surface]\ncircle = {[*points_in(rows)[0].tolist(), radius]}"
    )
    again = geoseis.section(given, method="bishop", kh=0.1, kv=0).rows[0]["fs"]
    titles, first, _second = tables["S: risultati"]
    assert first[titles.index("FS")] == f"{again:.3f}".replace(".", ",")
