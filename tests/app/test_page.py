"""The page in Chromium, used as a person uses it.

Every test also fails if a request leaves the page's own address, or the console has an error.
"""

import json
import os
import re
import tomllib
from contextlib import ExitStack
from pathlib import Path

import pytest
from browser import App, NoBrowser, chromium
from editing import ROOF, model_of, text_of

import rcfem
from rcfem import examples

TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")
PATIENCE = 240_000  # ms: the first analysis may have to compile, beside other tests that do


@pytest.fixture(scope="module")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium())
        except NoBrowser as reason:
            if os.environ.get("RCFEM_BROWSER"):
                raise
            pytest.skip(f"The page of `rcfem app` was not tried in a browser: {reason}.")


@pytest.fixture(scope="module")
def app(browser, tmp_path_factory):
    with App(tmp_path_factory.mktemp("app")) as app:
        yield app
    assert "Traceback" not in app.log.read_text()


class User:
    def __init__(self, context):
        self.context, self.errors, self.requests, self.addresses = context, [], [], []
        context.set_default_timeout(PATIENCE)
        context.on("request", lambda request: self.requests.append(request.url))
        context.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        context.on("weberror", lambda error: self.errors.append(str(error.error)))
        context.on("dialog", lambda dialog: (self.errors.append(dialog.message), dialog.dismiss()))

    def visit(self, app, example=None):
        self.addresses.append(app.address)
        self.page = self.context.new_page()
        self.page.goto(app.address)
        if example:
            self.page.click(f"[data-example={example}]")
            self.wait()
        return self.page

    def open(self, path):
        self.page.set_input_files("#chooser", path)
        self.page.wait_for_selector(f"#file-name:text-is('{path.name}')")

    def tab(self, name):
        self.page.locator(f"[role=tab][data-tab='{name}']").click()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def field(self, key):
        return self.page.locator(f".field[data-name='{key}'] [data-action]")

    def type(self, key, text):
        """Key by key, so that half a number reaches the server too."""
        self.field(key).select_text()
        self.page.keyboard.type(str(text))

    def fill(self, part, **values):
        for key, value in values.items():
            self.type(f"{part}.{key}", value)

    def wait(self, view="summary"):
        self.page.wait_for_selector(f"#result-{view}[data-state=current]")

    def factors(self):
        self.wait()
        return self.page.locator(".factor b").all_inner_texts()

    def text(self):
        self.wait()
        return self.page.input_value("#text")

    def download(self, name):
        with self.page.expect_download() as arrival:
            self.press(name)
        return arrival.value.suggested_filename, Path(arrival.value.path()).read_bytes()


@pytest.fixture
def user(browser, request):
    options = getattr(request, "param", {"viewport": {"width": 1366, "height": 768}})
    with browser.new_context(**options) as context:
        yield (user := User(context))
    assert user.errors == []
    assert [url for url in user.requests if not url.startswith((*user.addresses, "blob:"))] == []


def factors_of(model):
    solution = rcfem.solve(model)
    results = solution.failure, solution.buckling, solution.flexure
    return [f"{r.load_factor:.4g}" if r.load_factor else "-" for r in results]


def build(user, spans, b, h, rows, stirrups, fc, load):
    user.press("New beam, in kN and m")
    for number, span in enumerate(spans, start=1):
        if number > 1:
            user.press("Add a span")
        user.type(f"span {number}", span)
    user.tab("Sections")
    user.fill("sections.main", b=b, h=h)
    for index, (diameter, depth, spacing) in enumerate(rows):
        if index:
            user.press("Add a bar row")
        row = {"count": 2, "diameter": diameter, "depth": depth, "spacing": spacing}
        user.fill(f"sections.main.bars[{index}]", **row)
    user.press("Add stirrups")
    user.fill("sections.main.stirrups", diameter=8, spacing=stirrups, cover=20)
    user.tab("Materials")
    user.type("materials.concrete.fc", fc)
    user.type("materials.rebar.fy", 500)
    user.tab("Loads")
    user.press("Add a load: distributed")
    user.type("loads[1].value", load)


def test_two_spans_from_nothing_give_the_figures_of_the_command_line(user, app, run):
    user.visit(app)
    rows = [(25, depth, 50) for depth in (45, 100, 1000, 1055)]
    build(user, (16, 16), 120, 1100, rows, stirrups=150, fc=38, load=12)
    printed = json.loads(run("solve", "example:two-span", "--json")[1])
    names = ("failure", "buckling", "flexure")
    assert user.factors() == [f"{printed[name]['load_factor']:.4g}" for name in names]
    untitled = rcfem.example("two-span").model_copy(update={"title": ""})
    assert dict(model_of(user.download("Save")[1].decode())) == dict(untitled)


def test_the_beam_of_the_tutorial_gets_as_far_as_its_report(user, app):
    user.visit(app)
    rows = [(28, 1150, 60), (28, 1090, 60), (12, 45, 70)]
    build(user, (18,), 150, 1200, rows, stirrups=200, fc=45, load=10)
    name, report = user.download("Report")
    assert name == "beam-report.html"
    assert re.search(r"The beam fails by .*? loads\.", TUTORIAL)[0] in report.decode()
    assert "length = &#34;18 m&#34;" in report.decode()


def test_a_mistyped_value_is_shown_beside_its_field_until_it_is_mended(user, app):
    page = user.visit(app, "roof-beam")
    before = user.factors()
    user.tab("Sections")
    user.type("sections.main.b", "160 kN")
    fault = page.locator("[data-name='sections.main.b'] .fault", has_text="'160 kN'")
    fault.wait_for()
    with pytest.raises(rcfem.InputError) as refused:
        model_of(ROOF.replace("b = 160", 'b = "160 kN"'))
    assert str(refused.value) == f"sections.main.b: {fault.inner_text()}"
    assert user.field("sections.main.b").get_attribute("aria-invalid") == "true"
    assert page.get_attribute("#result-summary", "data-state") == "stale"
    assert "earlier input" in page.inner_text("#status-summary")
    user.tab("Loads")
    page.click("#faults button")  # it leads back to the field
    page.keyboard.press("Control+a")
    page.keyboard.type("180")
    assert user.factors() == factors_of(model_of(ROOF.replace("b = 160", "b = 180"))) != before
    assert page.locator(".faulty").count() == 0
    assert page.is_hidden("#faults")


def test_a_support_is_dragged_and_one_undo_brings_it_back(user, app):
    page = user.visit(app, "two-span")
    left, middle, right = (
        page.locator(f"[id='handle supports.{n}.at'] .bearing").bounding_box() for n in range(3)
    )
    x, y = middle["x"] + middle["width"] / 2, middle["y"] + middle["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - (right["x"] - left["x"]) / 8, y, steps=12)
    page.mouse.up()
    moved = text_of("two-span").replace('at = "16 m"', 'at = "12 m"')
    assert (user.text(), user.factors()) == (moved, factors_of(model_of(moved)))
    user.press("Undo")
    assert user.text() == text_of("two-span")
    user.press("Redo")
    assert user.text() == moved


def test_the_input_can_change_during_a_long_run_which_can_be_cancelled(user, app, tmp_path):
    text = text_of("patterned")
    block = text[text.rindex("[[combinations]]") :]
    many = text + "".join(re.sub(r'name = ".*"', f'name = "{n}"', block) for n in range(50))
    (path := tmp_path / "many.toml").write_text(many, "utf-8")
    page = user.visit(app)
    user.open(path)
    user.tab("combinations")
    page.wait_for_selector("#status-combinations progress[value]")
    user.tab("Sections")
    user.type("sections.main.b", 210)
    assert user.factors()[0] == f"{rcfem.solve(model_of(user.text())).failure.load_factor:.4g}"
    assert tomllib.loads(user.text())["sections"]["main"]["b"] == 210
    page.wait_for_selector("#status-combinations progress[value]")
    page.click("#status-combinations .cancel")
    assert page.inner_text("#status-combinations .words") == "Cancelled."
    page.click("#status-combinations .again")
    page.wait_for_selector("#status-combinations progress[value]")
    user.tab("Text")
    page.fill("#text", text)
    user.wait("combinations")
    worst = rcfem.combinations(rcfem.example("patterned")).load_factor
    assert f"{worst:.4g}" in page.inner_text("#beside-combinations")


def test_a_file_is_opened_edited_and_saved_with_its_comments(user, tmp_path):
    text = text_of("i-girder").split("[[stages]]")[0].replace("\n", "\r\n")
    (path := tmp_path / "girder.toml").write_bytes(text.encode())
    with App(tmp_path, str(path)) as app:
        page = user.visit(app)
        user.tab("Strands")
        user.type("strands[2].area", 700)
        page.keyboard.press("Control+s")
        page.wait_for_selector(".notice:has-text('girder.toml is saved')")
        assert path.read_bytes().decode() == text.replace("area = 840", "area = 700")
        assert page.inner_text("#file-state") == ""

        path.write_text("# theirs", "utf-8")
        user.type("strands[2].area", 560)
        user.press("Save")
        copy = user.download("Download a copy")[1].decode()
        assert (copy, path.read_text()) == (text.replace("area = 840", "area = 560"), "# theirs")

        (other := tmp_path / "other.toml").write_bytes(("# Träger\n" + ROOF).encode("utf-16"))
        user.open(other)
        user.type("title", "Roof")
        edited = "# Träger\n" + ROOF.replace("Slender roof beam of 20 m", "Roof")
        assert user.download("Save") == ("other.toml", edited.encode())
        assert path.read_text() == "# theirs"
        page.close()


def test_a_name_changes_as_it_is_typed_and_the_focus_goes_on(user, app):
    page = user.visit(app, "roof-beam")
    user.tab("Materials")
    user.type("name of materials.concrete", "rebar mix")  # on the way it is a name that is taken
    for key in ("Tab", "Tab", "3", "0"):
        page.keyboard.press(key)
    model = model_of(user.text())
    assert model.materials[model.sections["main"].material].fc == 30
    assert list(model.materials) == ["rebar mix", "rebar"]


def test_what_the_file_cannot_take_stays_in_its_field_and_is_not_passed_over(user, app):
    page = user.visit(app, "roof-beam")
    user.type("span 1", "1,250")
    user.type("title", "Next")
    page.wait_for_selector("[data-name='span 1'] .fault:has-text('ambiguous')")
    user.press("Save")
    page.wait_for_selector(".notice:has-text('It was not saved')")
    assert user.field("span 1").input_value() == "1,250"
    assert page.get_attribute("#result-summary", "data-state") == "stale"
    user.press("Undo")
    assert user.text() == ROOF.replace("Slender roof beam of 20 m", "Next")
    assert user.field("span 1").input_value() == "20"


def test_a_slow_server_lets_no_number_reach_another_part_or_unit(user, app):
    page, held = user.visit(app, "two-span"), []
    user.tab("Supports")
    page.route("**/edit", lambda route: route.continue_() if held else held.append(route))
    page.select_option("#display", "us")
    user.field("supports[1].at").fill("15")  # its label still says m
    user.press("Remove support 1")
    user.type("supports[1].at", 3)  # by then this would be the third support
    held[0].continue_()
    page.wait_for_selector("[data-name='supports[2]']", state="detached")
    supports = model_of(page.input_value("#text")).supports
    assert [support.at for support in supports] == [15_000, 32_000]


def test_a_section_that_the_beam_does_not_use_says_so(user, app):
    page = user.visit(app, "roof-beam")
    user.tab("Sections")
    user.press("Copy section")
    user.type("sections.main-2.b", 200)
    page.wait_for_selector("#drawing .section:has-text('200 × 1400'):has-text('not used')")
    assert user.factors() == factors_of(model_of(ROOF))
    user.press("Use it for the beam")
    assert user.factors() == factors_of(model_of(ROOF.replace("b = 160", "b = 200")))


def test_markup_in_a_title_or_a_name_stays_text(user, app):
    markup = '</title></textarea>"><img src=x onerror=alert(1)><script>alert(2)</script>{{7*7}}'
    page = user.visit(app, "roof-beam")
    user.field("title").fill(markup)
    user.tab("Sections")
    user.field("name of sections.main").fill(markup)
    model = model_of(user.text())
    assert model.title == model.beam.section == markup
    user.tab("curve")
    user.wait("curve")
    assert page.inner_text("#drawing .section figcaption") == markup
    assert markup in page.inner_text("#result-curve")
    report = user.download("Report")[1].decode()
    assert "&lt;img src=x" in report
    assert "<script" not in report
    page.reload()
    assert user.field("title").input_value() == markup
    user.visit(app).wait_for_selector("#drafts li:has-text('alert(2)')")
    assert [p.locator("img[src=x], body script").count() for p in user.context.pages] == [0, 0]


def test_every_example_opens_draws_and_saves_as_it_was(user, app):
    page = user.visit(app)
    for name in examples.paths():
        page.click(f"[data-example={name}]")
        page.wait_for_selector("#elevation .concrete")
        page.wait_for_selector("#drawing .section .concrete")
        saved, content = user.download("Save")
        assert (saved, content.decode()) == (f"{name}.toml", text_of(name))
        assert model_of(content.decode()) == rcfem.example(name)
        user.press("New or open")


def test_a_reload_and_a_stopped_server_lose_no_edits(user, browser, tmp_path):
    (path := tmp_path / "beam.toml").write_text(ROOF, "utf-8")
    longer = ROOF.replace('"20 m"', '"22 m"')
    with App(tmp_path, str(path)) as app:
        page = user.visit(app)
        user.field("span 1").fill("22")
        page.reload()
        assert user.text() == longer
        user.press("Undo")
        assert user.text() == ROOF
        with page.expect_response(
            lambda r: r.url.endswith("keep") and "22 m" in r.request.post_data
        ):
            user.press("Redo")
    with App(tmp_path, str(path)) as elsewhere, browser.new_context() as context:
        (other := User(context)).visit(elsewhere)  # another port, and another browser
        assert other.text() == ROOF
        other.press("Take them up")
        assert other.text() == longer

    user.type("title", "Late")
    page.wait_for_selector(".notice:has-text('The server has stopped')")
    assert page.get_attribute("#result-summary", "data-state") != "current"
    page.close()
    assert all("Failed to load resource" in error for error in user.errors)
    user.errors.clear()
    with App(tmp_path, str(path), port=app.port) as again:
        user.visit(again)
        user.press("Take them up")
        assert user.text() == longer.replace("Slender roof beam of 20 m", "Late")
    assert path.read_text("utf-8") == ROOF


def test_the_keyboard_alone_reaches_the_forms_the_drawing_and_the_results(user, app):
    page = user.visit(app)
    keys = page.keyboard

    def tab_to(selector):
        page.wait_for_selector(selector)
        for _ in range(150):
            if page.locator(f"{selector}:focus").count():
                return
            keys.press("Tab")
        pytest.fail(f"{selector} cannot be reached")

    tab_to("[data-example=roof-beam]")
    keys.press("Enter")
    user.wait()
    for _ in range(3):
        keys.press("ArrowRight")
    tab_to("[aria-label='Add a support: brace']")
    keys.press("Enter")
    page.wait_for_selector("[data-name='supports[2].at'] input:focus")
    tab_to("[id='handle supports.2.at']")
    for key in ("Shift+ArrowLeft", "ArrowLeft", "ArrowLeft"):
        keys.press(key)
    assert model_of(user.text()).supports[2].at == 8800
    user.wait("shape")
    eye = "document.getElementById('chart-shape').layout.scene.camera.eye.x"
    tab_to("#chart-shape")
    before = page.evaluate(eye)
    keys.press("ArrowLeft")
    assert page.evaluate(eye) != before
    keys.press("Shift+Tab")
    for _ in range(3):
        keys.press("ArrowRight")
    user.wait("path")
    assert page.inner_text("#readings dd") == user.factors()[0]
    tab_to("#step")
    keys.press("Home")
    assert page.inner_text("#readings dd") == "0"
    keys.press("Control+z")
    assert model_of(user.text()).supports[2].at != 8800


def test_either_system_of_units_is_shown_and_typed(user, app):
    page = user.visit(app, "roof-beam")
    page.select_option("#display", "us")
    page.wait_for_selector("#elevation text:text-is('65.617 ft')")
    assert (user.text(), user.field("span 1").input_value()) == (ROOF, "65.6168")
    user.type("span 1", 60)
    assert model_of(user.text()).beam.length == pytest.approx(60 * 304.8)
    assert re.search(r"at z = [\d.]+ ft", page.inner_text(".factor.decisive"))


TABLET = {"viewport": {"width": 768, "height": 1024}, "has_touch": True}


@pytest.mark.parametrize(
    "user", [TABLET, {"viewport": {"width": 1280, "height": 720}}], indirect=True
)
def test_every_tab_fits_the_width(user, app):
    page = user.visit(app, "design-aci318")
    overflow = """[document.documentElement, ...document.querySelectorAll('#forms, #output')]
        .map((box) => box.scrollWidth - box.clientWidth)"""
    for tab in page.locator("[role=tab]:visible").all():
        tab.click()
        if (name := tab.get_attribute("data-tab")).islower():
            user.wait(name)
        assert page.evaluate(overflow) == [0, 0, 0], name
    assert "passes to ACI 318" in page.text_content("#result-check")


def test_a_browser_without_webgl_gets_a_picture(user, app):
    user.context.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page = user.visit(app, "roof-beam")
    user.wait("shape")
    assert page.locator("#result-shape img").count() == 1
