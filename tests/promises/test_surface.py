from tests.promises.surface import PINNED, surface


def test_nothing_that_was_released_is_gone():
    assert sorted(set(PINNED.read_text().splitlines()) - surface()) == []


def test_all_that_is_public_is_pinned():
    new = sorted(surface() - set(PINNED.read_text().splitlines()))
    assert new == [], "if these are meant to be public, run python -m tests.promises.surface"
