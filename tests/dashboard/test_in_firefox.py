"""The main path again, in Debian's Firefox. To it, the driver's double click is two single ones."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.dashboard import test_browser, test_changing_a_study, test_opening_trials, test_picking
from tests.support.parts import require

MAIN_PATH = [
    test_browser.test_page_follows_a_session_from_no_result_to_its_end,
    test_picking.test_a_brush_from_the_top_pixel_keeps_the_designs_on_the_bound,
    test_picking.test_brushes_work_by_keyboard,
    test_picking.test_a_number_is_kept_as_it_is_typed_key_by_key,
    test_picking.test_an_export_offers_the_picked_results_though_only_some_are_drawn,
    test_opening_trials.test_a_click_on_a_member_of_the_front_opens_it_and_no_trial_beneath,
    test_opening_trials.test_an_open_trial_keeps_up_and_has_an_address_that_back_leaves,
    test_changing_a_study.test_a_double_click_enqueues_one_trial_and_a_known_design_needs_consent,
    test_changing_a_study.test_what_if_opens_on_a_binding_limit_predicts_the_gain_and_says_what_comes_next,
]


@pytest.fixture(scope="module")
def browser():
    firefox = require(shutil.which("firefox-esr") or shutil.which("firefox"), "apt install firefox-esr")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.firefox.launch(channel="moz-firefox", executable_path=firefox)


@pytest.mark.parametrize("test", MAIN_PATH, ids=lambda test: test.__name__.removeprefix("test_"))
def test_in_firefox(test, page, server, http, name):
    test(page, server, http, name)
