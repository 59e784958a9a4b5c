#!/usr/bin/env python3
"""Checks a page from `Inspection::to_html` by driving it in headless Chromium.

Exits with 1 if the page misbehaves. Needs chromium and chromedriver on PATH.
"""

import argparse
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from webdriver import Browser, BrowserError, chromium

# What the page's own markup has, once its script has taken the data out.
FIXED_ELEMENTS = {"SCRIPT": 1, "STYLE": 1, "META": 3, "TITLE": 1, "INPUT": 1, "BUTTON": 3, "B": 1}
LAYOUT_TAGS = {"HTML", "HEAD", "BODY", "HEADER", "H1", "NOSCRIPT", "MAIN", "SECTION", "FOOTER"}
TEXT_TAGS = {"DIV", "SPAN", "KBD"}
# The search for a row opens or scrolls at most this often.
MOST_STEPS = 60

# Defines `inView(selector)`: the matching elements whose middle a pointer could reach.
IN_VIEW = """
const middle = (element) => {
  const box = element.getBoundingClientRect();
  return [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
};
const inView = (selector) => [...document.querySelectorAll(selector)]
  .filter((element) => element.contains(document.elementFromPoint(...middle(element))));
"""


class CheckFailed(Exception):
    """The page did not do what it should."""


@dataclass
class Spot:
    """A row or a byte in view: its node number or offset, and its place in the window."""

    number: int
    x: int
    y: int


def expect(condition: object, problem: str) -> None:
    if not condition:
        raise CheckFailed(problem)


def spots(browser: Browser, selector: str) -> list[Spot]:
    script = """return inView(arguments[0])
        .map((e) => [Number(e.dataset.node ?? e.dataset.offset ?? -1), ...middle(e)])"""
    return [Spot(*spot) for spot in browser.run(IN_VIEW + script, selector)]


def numbers(browser: Browser, selector: str) -> list[int]:
    return [spot.number for spot in spots(browser, selector)]


def text(browser: Browser, element_id: str) -> str:
    return str(browser.run("return document.getElementById(arguments[0]).textContent", element_id))


def input_length(browser: Browser) -> int:
    return int(text(browser, "summary").split()[0].replace(",", ""))


def selected_range(browser: Browser) -> range | None:
    """The input bytes of the selected node, by the footer. None if it lies in decoded content."""
    description = text(browser, "range")
    if "decoded" in description:
        return None
    start, end = description.split()[0].split("..")
    return range(int(start, 16), min(int(end, 16), input_length(browser)))


def sample(found: list[Spot], count: int = 5) -> list[Spot]:
    """A few spots, evenly spread."""
    return found[:: max(1, len(found) // count)]


def check_clean(browser: Browser) -> None:
    """No script failed, nothing was fetched, and all elements are the page's own."""
    errors = browser.errors()
    expect(not errors, f"errors in the console: {errors}")
    tags: list[str] = browser.run("return [...document.querySelectorAll('*')].map(e => e.tagName)")
    found = {tag: tags.count(tag) for tag in set(tags) - LAYOUT_TAGS - TEXT_TAGS}
    expect(found == FIXED_ELEMENTS, f"unexpected elements: {found}")
    injected = browser.run("""return [...document.querySelectorAll('*')].filter((e) =>
        e.getAttributeNames().some((name) => /^(on|src|href)/.test(name))
        || e.parentElement?.matches('.name, .type, .value, .gist, #message, #path, #title'))
        .length""")
    expect(not injected, "text from the input became markup")
    fetched = browser.run("return performance.getEntriesByType('resource').map(e => e.name)")
    expect(not fetched, f"the page fetched {fetched}")


def check_failure(browser: Browser, expected: str | None) -> None:
    """A failure is selected and in view in both panes; without one, nothing is marked."""
    failed = bool(spots(browser, "#error"))
    outcome = "failure" if failed else "success"
    expect(expected in (None, outcome), f"the page shows {outcome}, not {expected}")
    if failed:
        expect(text(browser, "message"), "the error has no message")
        expect(spots(browser, ".row.failure.selected"), "the failing row is not selected in view")
        expect(spots(browser, ".pairs .failure"), "the failing byte is not marked in view")
    else:
        expect(not spots(browser, ".failure"), "a failure is marked, but there is no error")


def check_tree_clicks(browser: Browser) -> None:
    """Clicking a row highlights its bytes and no others."""
    for row in sample(spots(browser, ".row")):
        browser.click(row.x, row.y)
        expect(numbers(browser, ".row.selected") == [row.number], f"{row} is not selected")
        lit = numbers(browser, ".pairs .selected")
        expect(lit == numbers(browser, ".ascii .selected"), "hex and ASCII disagree")
        expect(lit == numbers(browser, ".pairs .hovered"), "hovering lights other bytes")
        wanted = selected_range(browser)
        if wanted is not None:
            shown = [offset for offset in numbers(browser, ".pairs .byte") if offset in wanted]
            expect(lit == shown, f"{row} lights {lit}, not {wanted}")
            expect(not wanted or wanted.start in lit, f"the start of {row} is out of view")


def check_hex_clicks(browser: Browser) -> None:
    """Resting on a byte reveals its row, and clicking selects it."""
    browser.press("g", *str(input_length(browser) // 2), "Enter")
    for byte in sample(spots(browser, ".pairs .byte"), 3):
        browser.point(byte.x, byte.y)
        deadline = time.monotonic() + 2
        while not spots(browser, ".row.hovered") and time.monotonic() < deadline:
            browser.settle()
        revealed = spots(browser, ".row.hovered")
        browser.click(byte.x, byte.y)
        selected = numbers(browser, ".row.selected")
        expect(len(selected) == 1, f"{byte} selects no row in view")
        if byte.number in (selected_range(browser) or ()):
            expect(revealed, f"resting on {byte} reveals no row")
            expect(byte.number in numbers(browser, ".pairs .selected"), f"{byte} is not lit")
        else:
            # A byte that no node covers selects the root.
            unclaimed = byte.number in numbers(browser, ".pairs .unclaimed")
            expect(unclaimed and selected == [0], f"{byte} selects a row that does not hold it")


def check_keys_and_scrolling(browser: Browser) -> None:
    """Both ends of the input are within reach of the keys and of the scroll bar."""
    browser.point(0, 0)
    if length := input_length(browser):
        browser.run("document.getElementById('hex').focus()")
        for key, offset in (("End", length - 1), ("Home", 0)):
            browser.press(key)
            expect(offset in numbers(browser, ".pairs .byte"), f"{key} does not reach {offset}")
        browser.run("const hex = document.getElementById('hex'); hex.scrollTop = hex.scrollHeight")
        browser.settle()
        expect(length - 1 in numbers(browser, ".pairs .byte"), "the last byte is out of reach")
    browser.run("document.getElementById('tree').focus()")
    browser.press("End")
    last = numbers(browser, ".row")[-1:]
    expect(numbers(browser, ".row.selected") == last, "End does not select the last row")
    browser.press("Home", "Down")
    second = numbers(browser, ".row")[:2][-1:]
    expect(numbers(browser, ".row.selected") == second, "Down does not select the second row")


def find_row(browser: Browser, selector: str) -> Spot | None:
    """Opens the tree's first rows until a match is in view, if there is one among them."""
    browser.run("document.getElementById('tree').focus()")
    browser.press("Home")
    for _ in range(MOST_STEPS):
        if found := spots(browser, selector):
            return found[0]
        if closed := spots(browser, "[aria-expanded=false] .twist"):
            browser.click(closed[0].x, closed[0].y)
            continue
        before = numbers(browser, ".row.selected")
        browser.press("PageDown")
        if numbers(browser, ".row.selected") == before:
            break
    return None


def check_decoded(browser: Browser) -> None:
    """Selecting a field in decoded content shows that content, and going to an offset the input."""
    row = find_row(browser, ".row.transformed")
    if row is None:
        raise CheckFailed("no row lies in decoded content")
    browser.click(row.x, row.y)
    expect(text(browser, "ruler").startswith("Decoded"), "the bytes are not the decoded ones")
    start = int(text(browser, "range").split("..")[0], 16)
    expect(numbers(browser, ".pairs .selected")[:1] == [start], f"{row} lights other bytes")
    browser.press("g", "0", "Enter")
    expect(text(browser, "ruler").startswith("Offset"), "the input does not come back")


def check_links(browser: Browser) -> None:
    """Clicking the link of an offset selects its target."""
    link = find_row(browser, ".link:not(:empty)")
    if link is None:
        raise CheckFailed("no offset has a link")
    browser.click(link.x, link.y)
    expect(" at " in text(browser, "range"), "the link does not lead to a target")


def check_blank(browser: Browser) -> None:
    """Fields that take no bytes have rows only on request."""
    expect(all(row.number == 0 for row in spots(browser, ".row.blank")), "a blank row is shown")
    for button in spots(browser, "#blank"):
        browser.click(button.x, button.y)
    expect(find_row(browser, ".row.blank"), "no blank row appears")


OPTIONAL_CHECKS = {"decoded": check_decoded, "links": check_links, "blank": check_blank}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path, help="the HTML file")
    parser.add_argument("--expect", choices=["success", "failure"], help="how the parse ended")
    parser.add_argument("--has", nargs="+", default=[], choices=OPTIONAL_CHECKS, help="check these")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="save a picture")
    parser.add_argument("--select", metavar="OFFSET", help="the byte to select in the picture")
    parser.add_argument("--dark", action="store_true", help="prefer the dark colour scheme")
    parser.add_argument("--size", type=int, nargs=2, default=[1360, 760], metavar=("W", "H"))
    parser.add_argument("--scale", type=float, default=1, help="device pixels per CSS pixel")
    arguments = parser.parse_args()
    if not arguments.page.is_file():
        parser.error(f"{arguments.page} is not a file")
    return arguments


def drive(browser: Browser, arguments: argparse.Namespace) -> None:
    width, height = arguments.size
    browser.emulate(width, height, arguments.scale, arguments.dark)
    browser.open(arguments.page)
    check_clean(browser)
    drawn = browser.run("return performance.getEntriesByName('drawn')[0]?.startTime")
    expect(drawn, "the page was never drawn")
    print(f"{arguments.page}: {text(browser, 'summary')}, loaded in {drawn:.0f} ms")
    check_failure(browser, arguments.expect)
    if arguments.screenshot:
        if arguments.select:
            browser.press("g", *arguments.select, "Enter")
        arguments.screenshot.write_bytes(browser.screenshot())
    for check in (check_tree_clicks, check_hex_clicks, check_keys_and_scrolling):
        check(browser)
    for name in arguments.has:
        OPTIONAL_CHECKS[name](browser)
    check_clean(browser)


def main() -> int:
    arguments = parse_arguments()
    try:
        with chromium() as browser:
            drive(browser, arguments)
    except (CheckFailed, BrowserError, OSError) as error:
        print(f"{arguments.page}: FAILED: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
