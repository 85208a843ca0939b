"""The report page under a reader's mouse, finger, keys and Back button."""

from pathlib import Path

import pytest

import acdr
from tests.present.conftest import chosen_row, installed
from tests.support.firefox import firefox

DAY = Path(__file__).parent.parent / "cases" / "day" / "fco-day.json"
CENTRE = "node => { const r = node.getBoundingClientRect(); return [r.x + r.width / 2, r.y + r.height / 2]; }"
RANGE = "byId('gantt').layout.xaxis.range"
SHOWN = """() => {
  const get = (selector) => document.querySelector(selector);
  return {
    list: get("#result").selectedOptions[0].text,
    row: get("#runs [aria-current=true] button").textContent,
    method: get("#headline").textContent.match(/method (\\w+)/)[1],
    flight: get("#flights [aria-current=true] button").textContent,
    reasons: get("#why-headline").textContent.split(" ")[0],
    slider: new Date(1000 * get("#time").value).toISOString().slice(11, 19),
    clock: get("#now").textContent.slice(0, 8),
  };
}"""


@pytest.fixture(scope="module")
def plan():
    return acdr.solve("fco-15", method="fifo")


@pytest.fixture(scope="module")
def runs():
    return acdr.compare("fco-15", ["fifo", "cpsat"], objective="max", workers=1)


def into_view(locator):
    locator.evaluate("node => node.scrollIntoView({ block: 'center' })")
    return locator.evaluate(CENTRE)


def in_view(page, selector):
    return page.locator(selector).evaluate(f"node => node.contains(document.elementFromPoint(...({CENTRE})(node)))")


def assert_as_left(shown):
    assert shown.pop("slider") == shown.pop("clock")
    assert shown == {"list": "fco-15, cpsat", "row": "cpsat", "method": "cpsat", "flight": "A02", "reasons": "A02"}


def test_back_returns_to_the_run_and_the_flight(visit, runs):
    page = visit(runs)
    page.select_option("#result", index=1)
    page.fill("#search", "A02")
    page.press("#search", "Enter")
    page.press("#time", "End")
    page.goto("about:blank")
    page.go_back()
    assert_as_left(page.evaluate(SHOWN))


def test_back_in_firefox(runs, tmp_path):
    program, path = installed("firefox-esr", "firefox"), tmp_path / "report.html"
    acdr.save_report(runs, path)
    # Without its cache of pages, Firefox loads the page anew and restores its controls.
    with firefox(program, tmp_path, {"browser.sessionhistory.max_total_viewers": 0}) as send:
        send("Navigate", url=path.as_uri())
        down, enter, end = "\ue015", "\ue007", "\ue010"
        for selector, keys in (("#runs tbody button", down + enter), ("#search", f"A02{enter}"), ("#time", end)):
            (element,) = send("FindElement", using="css selector", value=selector).values()
            send("ElementSendKeys", id=element, text=keys)
        send("Navigate", url="about:blank")
        send("Back")
        assert_as_left(send("ExecuteScript", script=f"return ({SHOWN})()"))


def test_a_swipe_scrolls_the_page_and_a_tap_chooses(show, plan):
    page = show(plan, width=390)
    touch = page.context.new_cdp_session(page)
    for chart in ("#gantt", "#map"):
        x, y = into_view(page.locator(chart))
        top, zoom, chosen = page.evaluate("scrollY"), page.evaluate(RANGE), chosen_row(page)
        for kind, k in [("touchStart", 0), *(("touchMove", k) for k in (1, 2, 3, 4, 4))]:
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x + 10 * k, "y": y + 30 * k}]})
        page.wait_for_timeout(100)  # a finger that rests does not fling the page
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        assert page.evaluate("scrollY") < top - 50
        assert (page.evaluate(RANGE), chosen_row(page)) == (zoom, chosen)
    first = plan.movements()[page.evaluate("byId('gantt').data[0].customdata[0]")].flight.id
    assert first != chosen
    page.touchscreen.tap(*into_view(page.locator("#gantt .bars .point path").first))
    page.wait_for_selector(f"#flights [aria-current=true] :text-is('{first}')", timeout=3000)


def test_a_long_day_is_searched_and_keeps_the_reasons_in_view(show):
    result = acdr.solve(DAY, method="fifo")
    page = show(result)
    assert page.locator("#flights tbody tr").count() == len(result.flights) > 900
    start, end = page.evaluate(RANGE)
    times = result.schedule[chosen_row(page)].times
    assert start <= times[0] <= times[-1] <= end < start + 4 * 3600

    page.evaluate("window.draws = 0; for (const id of ['gantt', 'map']) byId(id).on('plotly_react', () => draws++)")
    page.focus("#search")
    page.keyboard.type("A49")
    assert page.evaluate("draws") == 0
    page.keyboard.press("Enter")
    assert chosen_row(page) == "A49"
    for text, answer in (("49", "flights match “49”"), ("<i>", "No flight matches “<i>”."), (" a490", "A490 ")):
        page.fill("#search", text)
        page.keyboard.press("Enter")
        assert answer in page.inner_text("#why")
    assert page.text_content("#not-found") == ""

    page.mouse.click(*into_view(page.locator("#flights tbody tr").last))
    assert page.text_content("#why-headline").startswith(f"{result.movements()[-1].flight.id} ")
    assert in_view(page, "#why-headline")


def test_a_click_on_a_bar_leaves_the_chart_where_it_is(show, plan):
    page = show(plan)
    page.evaluate("view.gantt.zoom(0.2)")
    bars = page.locator("#gantt .bars .point path")
    other = page.evaluate("byId('gantt').data[0].customdata.findIndex((index) => index !== state.flight)")
    index = page.evaluate("k => byId('gantt').data[0].customdata[k]", other)
    _, y = into_view(bars.nth(other))
    area, bar = page.locator("#gantt .nsewdrag").bounding_box(), bars.nth(other).bounding_box()
    zoom = page.evaluate(RANGE)
    page.mouse.click(max(area["x"], bar["x"]) + 3, y)
    assert chosen_row(page) == plan.movements()[index].flight.id
    assert (page.locator("#gantt .nsewdrag").bounding_box(), page.evaluate(RANGE)) == (area, zoom)

    page.fill("#time", str(time := round(sum(zoom) / 2)))
    x, _ = page.locator("#clock-line").evaluate(CENTRE)
    assert x == pytest.approx(area["x"] + area["width"] * (time - zoom[0]) / (zoom[1] - zoom[0]), abs=1.5)


def test_a_click_on_the_map_counts_while_it_plays(show, plan):
    page = show(plan)
    into_view(page.locator("#map"))
    page.click("#play")
    for _ in range(2):
        aim = f"""() => {{
          const markers = document.querySelectorAll("#map .scatterlayer .trace:last-child .point");
          return [view.map.moving[0].flight.id, ({CENTRE})(markers[0])];
        }}"""
        id, at = page.evaluate(aim)
        assert id != chosen_row(page)
        page.mouse.move(*at)
        page.mouse.down()
        page.wait_for_function("then => state.time > then", arg=page.evaluate("state.time"))
        page.mouse.up()
        assert chosen_row(page) == id
    page.click("#play:text-is('Pause')")
