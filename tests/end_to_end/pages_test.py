"""Uses the report and the inspector in headless Chromium, as a reader would."""

import itertools
import json
import os
import shutil
import unittest
from typing import Any
from xml.etree import ElementTree

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait
from workspace import Workspace

# The inspector's page is to bring its pictures. web/test/ has the tests of the one that decodes.
os.environ["ZOE_WEB_DECODER"] = ""

CLIP = '<b>"=1+1",é.y4m'
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1300,1000",
]


def start_browser(profile: str) -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []  # Chromium's sandbox refuses to run as root.
    for flag in [*FLAGS, *as_root, f"--user-data-dir={profile}"]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options)


class Pages(Workspace):
    browser: webdriver.Chrome

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        cls.cut_clip(CLIP)
        cls.zoe("compare", CLIP, "--gop", "I,IBBP", "--range", "2,16", "--qp", "26,36", "-o", ".")
        # Fine enough that a B frame has a residual to show.
        cls.zoe("encode", CLIP, "-o", "clip.zoe", "--gop", "IBBP", "--qp", "22", "--report", "single.html")
        cls.zoe("inspect", "clip.zoe", "--source", CLIP, "-o", "inspector.html")
        cls.browser = start_browser(str(cls.folder / "profile"))
        cls.addClassCleanup(cls.browser.quit)

    def open(self, name: str) -> None:
        page = (self.folder / name).as_uri()
        self.browser.get(page)
        self.addCleanup(self.check_quiet_and_offline, page)

    def check_quiet_and_offline(self, page: str) -> None:
        self.assertEqual(self.browser.get_log("browser"), [])
        events = [json.loads(entry["message"])["message"] for entry in self.browser.get_log("performance")]
        requests = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
        urls = {request["request"]["url"] for request in requests if request["documentURL"] == page}
        self.assertEqual({url for url in urls if not url.startswith("data:")}, {page})

    def find(self, selector: str) -> WebElement:
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def find_all(self, selector: str) -> list[WebElement]:
        return list(self.browser.find_elements(By.CSS_SELECTOR, selector))

    def hover(self, element: WebElement) -> str:
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        ActionChains(self.browser, duration=0).move_to_element(element).perform()
        return str(self.find("#tooltip").text)

    def settled_stage(self) -> WebElement:
        """The inspector loads each frame in the background."""
        return WebDriverWait(self.browser, 60, 0.02).until(lambda _: self.find("#stage[aria-busy=false]"))

    def results(self) -> Any:
        return json.loads((self.folder / "results.json").read_text())

    def test_an_awkward_name_is_shown_as_text(self) -> None:
        self.open("report.html")
        self.assertEqual(self.find("h1").text, f"Comparison on {CLIP}")
        self.assertEqual(self.find_all("b"), [])
        plots = {path.name: ElementTree.parse(path).getroot() for path in self.folder.glob("plots/*.svg")}
        self.assertIn(f"Rate and distortion: {CLIP}", plots["rate-and-distortion-b-1-1-y4m.svg"].itertext())

    def test_a_point_tells_its_values(self) -> None:
        self.open("report.html")
        run = self.results()["runs"][-1]
        point = self.find_all("svg[aria-label^=Rate] g:not(.legend) > [data-tooltip]")[-1]
        self.assertIn(f"gop=IBBP range=16\nQP 36: {run['kbps']:.1f} kbit/s", self.hover(point))
        self.assertEqual(self.hover(self.find("h1")), "")

    def test_a_click_on_the_legend_picks_a_curve_out(self) -> None:
        self.open("report.html")
        self.find("svg[aria-label^=Rate] .legend[data-series='gop=I range=16']").click()
        self.hover(self.find("h1"))
        shown = self.find_all("svg[aria-label^=Rate] g:not(.legend, .dimmed)")
        self.assertEqual([curve.get_attribute("data-series") for curve in shown], ["gop=I range=16"])

    def test_a_table_sorts_by_value_both_ways(self) -> None:
        self.open("report.html")
        expected = [f"{rate:+.1f}%" for rate in sorted(row["bd_rate"] for row in self.results()["configurations"])]
        table = self.find("table")
        for order in expected, expected[::-1]:
            table.find_element(By.CSS_SELECTOR, "th:nth-child(2)").click()
            self.assertEqual([cell.text for cell in table.find_elements(By.CSS_SELECTOR, "td:nth-child(2)")], order)

    def test_the_menu_chooses_whose_frames_are_shown(self) -> None:
        self.open("report.html")
        Select(self.find(".chooser select")).select_by_visible_text("gop=IBBP range=2")
        plots = self.find_all("svg[aria-label^='PSNR:']")
        shown = [plot.get_attribute("aria-label") for plot in plots if plot.is_displayed()]
        self.assertEqual(shown, [f"PSNR: {CLIP}, gop=IBBP range=2, QP 26"])

    def test_no_legend_entry_touches_another_or_leaves_its_plot(self) -> None:
        self.open("report.html")
        for plot in self.find_all("svg[aria-label^=Rate], svg[aria-label$='search range']"):
            boxes = [entry.rect for entry in plot.find_elements(By.CSS_SELECTOR, ".legend")]
            self.assertGreater(len(boxes), 1)
            for first, second in itertools.combinations(boxes, 2):
                self.assertTrue(first["x"] + first["width"] < second["x"] or first["y"] + first["height"] < second["y"])
            self.assertLess(boxes[-1]["x"] + boxes[-1]["width"], plot.rect["x"] + plot.rect["width"])

    def test_colour_stands_for_the_gop_and_dashes_for_the_range(self) -> None:
        self.open("report.html")
        curves = self.find_all("svg[aria-label^=Rate] polyline")
        colours, dashes = ([curve.get_attribute(name) for curve in curves] for name in ("stroke", "stroke-dasharray"))
        self.assertEqual([colours.index(colour) for colour in colours], [0, 0, 2, 2])
        self.assertEqual([dashes.index(dash) for dash in dashes], [0, 1, 0, 1])

    def test_the_divider_moves_between_any_two_pictures(self) -> None:
        self.open("report.html")
        left, right = map(Select, self.find_all(".wipe select"))
        stage, slider = self.find(".wipe .stage"), self.find(".wipe input")
        right.select_by_visible_text("gop=IBBP range=2")
        self.assertRegex(self.find_all(".wipe .note")[1].text, r"^QP \d+: [\d.]+ kbit/s \([+-]\d\.\d%\)")
        slider.send_keys(Keys.END)
        sights = []
        for name in "gop=I range=2", "the source":
            left.select_by_visible_text(name)
            sights.append(stage.screenshot_as_png)
        self.assertNotEqual(*sights)
        pictures = self.find_all(".wipe img")
        self.assertEqual([picture.get_attribute("alt") for picture in pictures], ["the source", "gop=IBBP range=2"])
        self.assertEqual(pictures[1].value_of_css_property("clip-path"), "inset(0px 0px 0px 100%)")
        self.hover(stage)
        ActionChains(self.browser, duration=0).click_and_hold(stage).move_by_offset(-160, 0).release().perform()
        self.assertEqual(slider.get_attribute("value"), "25")
        self.assertEqual(pictures[1].value_of_css_property("clip-path"), "inset(0px 0px 0px 25%)")

    def test_the_motion_report_shows_the_chosen_search_and_each_path(self) -> None:
        self.zoe("lab", "motion", CLIP, "--me", "full,diamond", "--range", "2,8", "-o", "motion")
        self.open("motion/report.html")
        self.assertEqual(self.find("h1").text, f"Motion searches on {CLIP}")
        Select(self.find(".chooser select")).select_by_visible_text("diamond, range 2, block 16")
        drawings = [drawing for drawing in self.find_all(".chooser svg") if drawing.is_displayed()]
        self.assertEqual([drawing.get_attribute("aria-label") for drawing in drawings[:2]],
                         ["Vectors: diamond, range 2, block 16", "Residual: diamond, range 2, block 16"])
        arrows = [arrow.get_attribute("d") or "" for arrow in drawings[0].find_elements(By.TAG_NAME, "path")]
        self.assertEqual("".join(arrows).count("M"), 8 * 6)
        ends = drawings[2].find_elements(By.CSS_SELECTOR, "[data-tooltip]")
        self.assertRegex(self.hover(ends[0]), r"^full\nvector .* 289 points$")
        self.assertRegex(self.hover(ends[1]), r"^diamond\nvector ")

    def test_the_single_run_page_shows_frames_and_references(self) -> None:
        self.open("single.html")
        self.assertEqual([cell.text for cell in self.find_all("td:nth-child(3)")], list("IBBPI"))
        self.assertIn("frame 3, P", self.hover(self.find("svg[aria-label^=Size] [data-series^=P] rect")))
        self.assertIn("predicted from 0", self.hover(self.find("svg[aria-label=References] .legend[data-series='3']")))

    def test_the_inspector_steps_and_shows_a_clicked_block(self) -> None:
        self.open("inspector.html")
        self.find("#next").click()
        ActionChains(self.browser).send_keys(Keys.RIGHT, Keys.RIGHT, Keys.LEFT).perform()
        self.settled_stage()
        self.assertIn("frame 2,", self.find("#frame").text)
        self.find_all("#timeline button")[3].click()
        self.settled_stage()

        block = json.loads(self.zoe("inspect", "clip.zoe", "--frame", "3", "--json"))["frames"][0]["blocks"][-1]
        size = f"{block['width']}x{block['height']}"
        canvas = self.find("#overlay")
        corner = canvas.size["width"] // 2 - 5, canvas.size["height"] // 2 - 5
        ActionChains(self.browser, duration=0).move_to_element_with_offset(canvas, *corner).click().perform()
        self.assertIn(f"{size} {block['mode']}", self.find("#tooltip").text)
        syntax = self.find("#block").text
        self.assertIn(f"{size} at {block['x']}, {block['y']}", syntax)
        for name, value in block["syntax"].items():
            self.assertIn(f"{name} {value}", syntax)

    def test_each_picture_and_overlay_changes_what_is_seen(self) -> None:
        self.open("inspector.html")
        self.find("#next").click()
        sights = [self.settled_stage().screenshot_as_png]
        for name, values in ("view", "prediction residual source error"), ("shade", "modes qp bits"):
            for value in values.split():
                Select(self.find(f"[name={name}]")).select_by_value(value)
                sights.append(self.settled_stage().screenshot_as_png)
        for name in "partitions", "vectors":
            self.find(f"[name={name}]").click()
            sights.append(self.settled_stage().screenshot_as_png)
        self.assertEqual(len(set(sights)), 10)


if __name__ == "__main__":
    unittest.main()
