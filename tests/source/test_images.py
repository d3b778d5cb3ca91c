import base64
import io

import PIL.Image
import pytest

FIGURE = "- figure: {file: a.png, width: 4 in}"
OPEN = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink">'


def raster(kind, size=(64, 64), mode="RGB"):
    stream = io.BytesIO()
    picture = PIL.Image.linear_gradient("L").resize(size) if size[0] < 99 else None
    (picture.convert(mode) if picture else PIL.Image.new(mode, size)).save(stream, kind)
    return stream.getvalue()


def svg(inside, before=""):
    return f"{before}{OPEN}{inside}</svg>".encode()


def embedded(data, kind="png"):
    return f'<image href="data:image/{kind};base64,{base64.b64encode(data).decode()}"/>'


DTD = '"-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd"'
DOUBLING = "".join(
    f'<g id="a{n + 1}"><use href="#a{n}"/><use href="#a{n}"/></g>' for n in range(30)
)
ACCEPTED = [
    (raster("PNG"), "image/png"),
    (raster("JPEG"), "image/jpeg"),
    (svg('<g id="a"/><use x:href="#a" fill="url(#a)"/>'), "image/svg+xml"),
    (svg("<text>url(a) @import</text>", f"<!DOCTYPE svg PUBLIC {DTD}>"), "image/svg+xml"),
    (svg(embedded(raster("PNG"))), "image/svg+xml"),
    (svg("").decode().encode("utf-16"), "image/svg+xml"),
]
REFUSED = [
    (svg('<image href="b.png"/>'), "outside"),
    (svg('<use x:href="b.svg#a"/>'), "outside"),
    (svg('<g xml:base="b/"/>'), "outside"),
    (svg('<g fill="url(b.svg#a)"/>'), "outside"),
    (svg("<g style=\"fill: URL( 'b.svg' )\"/>"), "outside"),
    (svg("<style>g {fill: \\75rl(b.svg)}</style>"), "outside"),
    (svg("<style>@im<![CDATA[port]]> 'b.css';</style>"), "@import"),
    (svg("<style>@font-face {src: url(b.ttf)}</style>"), "outside"),
    (svg("", '<!DOCTYPE svg SYSTEM "b.dtd">'), "outside"),
    (svg("&a;", '<!DOCTYPE svg [<!ENTITY a SYSTEM "b.txt">]>'), "entity"),
    (svg("", '<?xml-stylesheet href="b.css"?>'), "processing instruction"),
    (svg("<script/>"), "script"),
    (svg('<g onload="a()"/>'), "script"),
    (svg("<foreignObject/>"), "foreignObject"),
    (svg('<set attributeName="x:href" to="b.png"/>'), "animates"),
    (svg(embedded(svg(""), "svg+xml")), "other than a PNG or JPEG"),
    (svg(embedded(svg(""))), "not a PNG or JPEG"),
    (svg('<g id="a"><use href="#a"/></g>'), "loop"),
    (svg(f'<g id="a0"/>{DOUBLING}'), "too often"),
    (svg("<g>" * 101 + "</g>" * 101), "too deeply"),
    (svg("<g>"), "damaged"),
    (svg("<path d='M 0 0 L 5 5 Z 1'/>"), "damaged"),
    (raster("PNG")[:-30], "damaged"),
    (raster("JPEG")[:-30], "damaged"),
    (raster("PNG", (8000, 8000), "1"), "limit of 50 MB"),
    (raster("GIF"), "not an SVG, PNG or JPEG"),
    (b"<html/>", "not an SVG, PNG or JPEG"),
    (b"", "not an SVG, PNG or JPEG"),
]


@pytest.mark.parametrize(("data", "kind"), ACCEPTED, ids=range(len(ACCEPTED)))
def test_type_comes_from_content(load, data, kind):
    figure = next(load(FIGURE, {"a.png": data}).blocks())
    assert (figure.image.media_type, figure.width) == (kind, "101.6mm")


@pytest.mark.parametrize(("data", "words"), REFUSED, ids=range(len(REFUSED)))
def test_refusals(problems, data, words, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as WeasyPrint leaves it
    (problem,) = problems(FIGURE, {"a.png": data})
    assert words in problem.message


@pytest.mark.parametrize("width", ["3", "120 %", "-1 in", "5 kip", "1in; color red"])
def test_a_width_is_a_length_or_a_share_of_the_page(problems, width):
    (problem,) = problems(FIGURE.replace("4 in", width), {"a.png": svg("")})
    assert problem.severity == "error"
