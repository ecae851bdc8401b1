"""The drawings are to scale, and grow as a file is filled in."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from editing import ROOF, after, answer, text_of

from rcfem import examples
from rcfem.app.serving.gallery import new_beam


def drawings(text):
    found = re.findall(r"<svg.*?</svg>", answer(text)["drawing"], re.DOTALL)
    return [ElementTree.fromstring(each) for each in found]


def corners(path):
    return np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)", path.get("d")), dtype=float)


def of_class(drawing, look):
    return [each for each in drawing.iter() if look in each.get("class", "").split()]


def test_both_are_to_scale():
    side, section = drawings(ROOF)
    length, depth = np.ptp(corners(of_class(side, "concrete")[0]), axis=0)
    assert length / depth == pytest.approx(20_000 / 1400, rel=5e-3)
    width, depth = np.ptp(corners(of_class(section, "concrete")[0]), axis=0)
    assert width / depth == pytest.approx(160 / 1400, rel=1e-2)
    heights = sorted(-float(bar.get("cy")) * 1400 / depth for bar in of_class(section, "bar"))
    assert heights == pytest.approx(np.repeat([55, 125, 195, 1355], 2), abs=1)


@pytest.mark.parametrize("name", examples.paths())
def test_every_support_of_every_example_stands_at_its_place(name):
    model, side = examples.example(name), drawings(text_of(name))[0]
    outline = np.vstack([corners(each) for each in of_class(side, "concrete") or side[:1]])[:, 0]
    handles = [h for h in of_class(side, "handle") if h.get("data-part").startswith("supports")]
    shares = [(corners(h[0])[:, 0].mean() - outline.min()) / np.ptp(outline) for h in handles]
    assert shares == pytest.approx([s.at / model.beam.length for s in model.supports], abs=1e-3)


def test_a_new_beam_is_drawn_as_far_as_it_is_known():
    text = new_beam("N-mm")
    assert drawings(text) == []
    (side,) = drawings(text := after(text, "span", "span 1", typed="18"))
    assert (len(of_class(side, "unknown")), len(of_class(side, "bearing"))) == (1, 2)
    for key, typed in (("b", "150"), ("h", "1200")):
        text = after(text, "set", "sections", "main", key, typed=typed)
    side, section = drawings(text)
    assert len(of_class(side, "concrete")) == len(of_class(section, "concrete")) == 1


def test_a_handle_moves_its_own_part_when_an_earlier_one_has_a_fault():
    side = drawings(after(ROOF, "set", "supports", 0, "at", typed="x"))[0]
    handles = [each.get("data-places") for each in of_class(side, "handle")]
    assert [each for each in handles if "supports" in each] == [
        '[[["supports", 1, "at"], 20000.0]]'
    ]


def test_an_axial_load_points_toward_its_anchor():
    text = ROOF + '[[loads]]\ntype = "distributed-axial"\nvalue = 5\nanchor = 5000\n'
    signs = "".join(sign.text for sign in of_class(drawings(text)[0], "sign"))
    assert re.fullmatch("→+←+", signs)
    assert signs.count("→") / len(signs) == pytest.approx(0.25, abs=0.05)


def test_a_drawing_that_leaves_parts_out_says_so():
    more = "".join(f'[[supports]]\nat = {n}00\ntype = "brace"\n' for n in range(1, 70))
    assert "Only the first 60" in answer(ROOF + more)["drawing"]
    assert "Only the first" not in answer(ROOF)["drawing"]
