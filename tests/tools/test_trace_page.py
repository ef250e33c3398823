"""The page that `--html` writes, in a real browser."""
import pytest
from browser import SHIFT
from conftest import run_syncore

PLACES = """Object.groupBy([...document.querySelectorAll(".token")].map(
  token => [token.parentNode.dataset.place, token.textContent]), ([place]) => place)"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    """pages(run, ...) is the page for those arguments of tests/programs/trace_subjects.c."""
    folder = tmp_path_factory.mktemp("pages")

    def page(*arguments, options=()):
        path = folder / f"{'-'.join((*arguments, *options))}.html"
        if not path.exists():
            run_syncore("run", "trace_subjects", "--html", path, *options, "--", *arguments)
        return path
    return page


def position(browser):
    words = browser.text("#position").replace(",", "").split()
    return int(words[1]), int(words[3])


def step_to(browser, words):
    while words not in browser.text("#caption"):
        step, last = position(browser)
        assert step < last, f"no step says {words}"
        browser.press("ArrowRight")


def places(browser):
    """Who is drawn in each part of the room, from the head of a queue."""
    return {place: [name for _, name in tokens]
            for place, tokens in browser.evaluate(PLACES).items()}


def test_a_hoare_signal_lets_the_waiter_in_and_makes_the_signaller_urgent(browser, pages):
    browser.open(pages("queues"))
    step_to(browser, "main signals")
    assert places(browser) == {"inside": ["late"], "urgent queue": ["main"],
                               "entry queue": ["newcomer"], "condition cv[0]": ["early"]}
    assert browser.evaluate("""[...document.querySelectorAll(".token")].filter(token =>
        getComputedStyle(token, "::before").content.includes("head")).length""") == 3
    assert "the first signal" in browser.text(".line.here")
    browser.press("ArrowLeft")
    assert places(browser) == {"inside": ["main"], "entry queue": ["newcomer"],
                               "condition cv[0]": ["late", "early"]}


def test_a_mesa_signal_sends_the_waiter_to_the_back_of_the_entry_queue(browser, pages):
    browser.open(pages("queues", "mesa"))
    step_to(browser, "main signals")
    assert places(browser) == {"inside": ["main"], "entry queue": ["newcomer", "late"],
                               "condition cv[0]": ["early"]}


def test_mouse_and_keyboard_move_through_the_steps(browser, pages):
    browser.open(pages("queues"), "#step=5")
    _, last = position(browser)
    for move, expected in [("ArrowRight", 6), ("#forward", 7), ("#back", 6), ("ArrowLeft", 5),
                           ("End", last), ("#forward", last), ("#first", 1), ("ArrowLeft", 1),
                           ("#last", last), ("Home", 1)]:
        (browser.click if move[0] == "#" else browser.press)(move)
        assert position(browser)[0] == expected, move
    browser.click("#timeline", across=0.5)
    assert last / 3 < position(browser)[0] < 2 * last / 3


def test_play_runs_to_the_end_and_space_pauses(browser, pages):
    browser.open(pages("queues"))
    browser.click("#play")
    assert browser.text("#play") == "Pause"
    browser.press(" ")
    assert browser.text("#play") == "Play"
    browser.evaluate("document.getElementById('speed').value = 30")
    browser.press(" ")
    browser.evaluate("""new Promise(done => setInterval(
        () => document.getElementById('play').textContent === 'Play' && done(), 20))""")
    step, last = position(browser)
    assert step == last


def test_a_deadlock_is_shown_as_it_stands_with_its_report(browser, pages):
    browser.open(pages("deadlock"))
    browser.click("#verdict")
    assert browser.text("#caption") == "deadlock: 2 threads can never run again"
    assert browser.evaluate("""[...document.querySelectorAll(".ring > :not(.arrowhead)")]
        .map(node => node.textContent)""") in (["main", "right", "other", "left"],
                                               ["other", "left", "main", "right"])
    assert "waits for mutex right" in browser.evaluate("document.body.innerText")
    browser.press("ArrowLeft")
    assert places(browser) == {"holds left": ["main"], "waits for left": ["other"],
                               "holds right": ["other"], "waits for right": ["main"]}


def test_names_and_source_stay_text(browser, pages):
    browser.open(pages("hostile"))
    step_to(browser, "signals")
    assert browser.text("#caption") == (
        '<!--<script><b> signals "&amp;{{data}}\ufffd\ufffd and waits in the urgent queue; '
        "late is handed </script><img src=x>")
    assert browser.text("#scene-title") == "monitor </script><img src=x>"
    assert '</script><img src=x onerror="document.title=' in browser.text("#source")
    assert "</script><img src=x>.entry" in browser.text("#stats")
    assert browser.evaluate("document.querySelectorAll('script, img, b').length") == 2


def test_a_trace_that_starts_midway_says_so_and_can_be_stepped(browser, pages):
    browser.open(pages("queues", options=["--trace-events", "25"]))
    assert "earlier events dropped" in browser.evaluate("document.body.innerText")
    step_to(browser, "main ends")


def test_the_address_keeps_the_step(browser, pages):
    browser.open(pages("queues"), "#step=5")
    browser.press("ArrowRight")
    browser.evaluate("""new Promise(done => setInterval(
        () => location.hash === "#step=6" && done(), 20))""")


def test_zooming_keeps_the_step_in_view(browser, pages):
    browser.open(pages("queues"), "#step=20")
    for key in "++++++++]]]]+[[[[-----":
        browser.press(key)
        assert 0 < browser.evaluate("(step - timeline.from) / timeline.extent") < 1 or key in "[]"


def test_every_control_takes_the_focus_and_shows_it(browser, pages):
    browser.open(pages("deadlock"))
    reached = []
    while "lanes" not in reached:
        browser.press("Tab")
        assert browser.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
        reached.append(browser.evaluate(
            "document.activeElement.id || document.activeElement.innerText"))
        if reached[-1] == "forward":
            browser.press(" ")
            assert position(browser)[0] == 2 and browser.text("#play") == "Play"
    assert {"verdict", "scene", "Waits", "file", "source", "slider", "zoom-in"} < set(reached)


@pytest.mark.parametrize("width, height, smallest", [(390, 844, 14), (1024, 768, 16)])
def test_the_page_fits_and_can_be_read(browser, pages, width, height, smallest):
    browser.emulate(width, height, "dark")
    for page, fragment in (pages("queues"), "#step=30"), (pages("deadlock"), "#step=999"):
        browser.open(page, fragment)
        shown = browser.evaluate("""[...document.body.querySelectorAll("*")]
            .filter(node => node.checkVisibility()).map(node =>
              [node.getBoundingClientRect().right, parseFloat(getComputedStyle(node).fontSize)])""")
        assert max(right for right, _ in shown) <= width
        assert min(size for _, size in shown) >= smallest
    paper = browser.evaluate("getComputedStyle(byId('now')).backgroundColor.match(/[0-9]+/g)")
    assert max(map(int, paper)) < 64


def test_the_work_of_drawing_does_not_grow_with_100000_events(browser, pages):
    browser.open(pages("crowd", options=["--kernel"]), "#step=30000")
    assert browser.evaluate("trace.events") >= 100_000
    browser.press("ArrowRight", SHIFT)
    assert position(browser)[0] == 30_100
    browser.evaluate("""window.fills = 0;
        CanvasRenderingContext2D.prototype.fillRect = () => { fills++; }; 0""")
    browser.press("0")
    lanes, width = 5, 1280
    assert width < browser.evaluate("fills") < 3 * lanes * width
    assert browser.evaluate("document.querySelectorAll('*').length") < 2000
