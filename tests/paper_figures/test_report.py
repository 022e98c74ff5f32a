"""The report, on a small verification that holds every kind of claim and some hostile text."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from paper_figures.report.mathml import typeset
from paper_figures.report.page import write_report
from proofs_check.results import Verification
from proofs_check.verdict import Verdict

HOSTILE = """<script>document.title = "ran"</script><img src="x.png"> {{ 7 * 7 }} &amp; "'"""
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def verification(result):
    refuted = {"verdict": Verdict.REFUTED, "expected": Verdict.REFUTED}
    texts = dict.fromkeys(["place", "statement", "method"], HOSTILE)
    return Verification(
        [
            result("arcs/circle", formula=r"\frac{x^2}{2} + \sqrt{y} \le " + " + ".join("abcdefghij" * 5)),
            result("arcs", uses=("arcs/circle",)),
            result("theorem-2/cost", verdict=Verdict.CHECKED, uses=("arcs/circle",)),
            result("theorem-2", verdict=Verdict.CHECKED, uses=("theorem-2/cost",)),
            result("notes/peak", statement="The peak is a little higher.", remark="rounding", **refuted),
            result(HOSTILE, formula=rf"\text{{{HOSTILE}}}", evidence=(HOSTILE,), uses=("arcs",), **texts),
        ],
        digits=30,
    )


@pytest.fixture(scope="module")
def report(verification, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    write_report(verification, path)
    return path


def test_it_is_one_file_that_says_what_failed(report):
    html = report.read_text(encoding="utf-8")
    assert list(report.parent.iterdir()) == [report]
    assert "2 of 6 claims did not get the expected verdict" in html
    assert "Figure 7 is refused: it draws on theorem-2, which is checked and should be proved" in html
    assert html.count("data:image/svg+xml") == 1
    assert "<script" not in html


@pytest.mark.parametrize(
    "formula",
    [
        r"\text{<script>x</script>}",
        r"\href{javascript:x}{y}",
        r'\style{" onclick="x}{y}',
        r"\frac{<b>",
        r"\left(",
    ],
)
def test_a_formula_brings_no_markup_of_its_own(formula):
    html = typeset(formula)
    assert not any(markup in html for markup in ("<script", "<b>", "href=", "style=", "onclick="))
    assert html.startswith(("<math", "<code>"))


def test_it_reads_in_a_browser_with_no_network(report, verification):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("the report is tested in Chromium, which is not on the PATH")
    requests, errors = [], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET).new_page(offline=True)
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text))
        page.goto(report.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
        assert errors == []

        assert page.locator("main > section").first.get_attribute("id") == "summary"
        assert page.locator("[id^=claim-]").count() == len(verification)
        assert "rounding" in page.locator("#notes").inner_text()
        assert "sympy" in page.locator("#versions").inner_text()
        assert page.locator("#figure-3 img").evaluate("picture => picture.naturalWidth") > 0

        numerator, denominator = (part.bounding_box() for part in page.locator("mfrac > *").all())
        assert numerator["y"] + numerator["height"] <= denominator["y"]

        assert page.title() == "flexslew: verification report"
        assert page.locator(".result").last.locator(".statement").inner_text() == HOSTILE

        dangling = """links => links.map(link => decodeURIComponent(link.getAttribute('href').slice(1)))
                                    .filter(id => !document.getElementById(id))"""
        assert page.locator("a").evaluate_all(dangling) == []
        page.locator("#graph a", has=page.locator("text", has_text="theorem-2")).click()
        assert page.locator(":target").get_attribute("id") == "claim-theorem-2"

        for width in (1280, 360):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
