"""library.py PAGE: uses the page of the factory library in Chromium. Debian's own Python has Selenium."""

import os
import shutil
import sys
from pathlib import Path

from selenium.webdriver import Chrome, ChromeOptions
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

FLAGS = ["--headless", "--disable-gpu", "--disable-background-networking", "--window-size=1300,900"]
PATIENCE = 120

# Gives the names of those whose picture or sound cannot be decoded.
DECODE_ALL = """
const done = arguments[0];
(async () => {
  const faults = [];
  for (const card of document.querySelectorAll("article")) {
    const [picture, sound] = [new Image(), new Audio(card.querySelector("audio").src)];
    picture.src = card.querySelector("img").src;
    const heard = new Promise((yes, no) => { sound.oncanplay = yes; sound.onerror = no; });
    const whole = await Promise.all([picture.decode(), heard]).then(() => sound.duration > 0, () => false);
    if (!whole) faults.push(card.querySelector("h2").textContent);
    sound.removeAttribute("src");
    sound.load();
  }
  done(faults);
})();
"""


def expect(holds: object, what: str) -> None:
    if not holds:
        raise SystemExit(f"FAILED: {what}")
    print(f"ok: {what}")


def shown(browser: Chrome) -> list[str]:
    return [
        name.text for name in browser.find_elements(By.CSS_SELECTOR, "article:not([hidden]) h2")
    ]


def use(browser: Chrome) -> None:
    count, presets = len(shown(browser)), len(list(Path("presets").glob("*/*.toml")))
    expect(count == presets, f"it shows {count} of {presets} presets")
    faults = browser.execute_async_script(DECODE_ALL)
    expect(not faults, f"every picture and sound is decoded, but for {faults}")
    browser.save_screenshot("target/library.png")
    browser.find_element(By.ID, "words").send_keys("Marble OAK")
    Select(browser.find_element(By.ID, "shelf")).select_by_visible_text("roll")
    expect(shown(browser) == ["Marble on oak table"], f"a search leaves {shown(browser)}")
    card = browser.find_element(By.CSS_SELECTOR, "article:not([hidden])")
    card.find_element(By.TAG_NAME, "img").click()
    sound = card.find_element(By.TAG_NAME, "audio")
    WebDriverWait(browser, PATIENCE).until(lambda _: sound.get_property("currentTime") > 0.5)
    errors = browser.get_log("browser")
    expect(not errors, f"a click plays it, and the browser's errors are {errors}")


def main(page: Path) -> None:
    options = ChromeOptions()
    # Chromium has no sandbox for root.
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with Chrome(options=options, service=Service(shutil.which("chromedriver"))) as browser:
        browser.set_script_timeout(PATIENCE)
        browser.get(page.resolve().as_uri())
        use(browser)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
