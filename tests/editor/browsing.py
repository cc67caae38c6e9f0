"""Using the editor's page as a person would."""

from playwright.sync_api import expect

SHOWN = """() => Object.fromEntries([...document.querySelectorAll("[role=option]")].map((it) => {
  const { x, y, width, height } = it.querySelector("rect, path").getBBox();
  const stage = it.closest("svg").getBoundingClientRect();
  const box = [x, y, x + width, y + height].map((at, k) => at + (k % 2 ? stage.y : stage.x));
  return [it.ariaLabel, box];
}))"""


def says(page, text):
    expect(page.get_by_role("status")).to_contain_text(text, timeout=60_000)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def drag(page, start, end):
    page.mouse.move(start.real, start.imag)
    page.mouse.down()
    page.mouse.move(end.real, end.imag, steps=3)
    page.mouse.up()


def find(page, name):
    press(page, "/")
    page.keyboard.type(name)
    press(page, "Enter")
