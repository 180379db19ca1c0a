from tests.release.public_names import current, released


def test_no_released_name_has_disappeared():
    assert released()
    assert sorted(released() - current()) == []
