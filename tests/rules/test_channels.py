import pytest
from hypothesis import given
from hypothesis import strategies as st

from rules import emissions
from rules.channels import HOUSTON_CHANNELS, NEW_YORK_CHANNELS, PAIRS, band_of, pair_of


def test_there_are_44_pairs():
    expected = [(152.03 + 0.03 * n, 158.49 + 0.03 * n) for n in range(7)]
    expected += [(152.51 + 0.03 * n, 157.77 + 0.03 * n) for n in range(11)]
    expected += [(454.025 + 0.025 * n, 459.025 + 0.025 * n) for n in range(26)]
    assert list(PAIRS) == [(round(first, 3), round(second, 3)) for first, second in expected]
    assert [band_of(pair.subscriber_mhz) for pair in PAIRS] == ["VHF"] * 18 + ["UHF"] * 26
    assert (len(NEW_YORK_CHANNELS), len(HOUSTON_CHANNELS)) == (24, 12)


def test_binary_error_does_not_take_a_frequency_off_its_channel():
    assert pair_of(152.51 + 0.03 + 0.03 + 5.26) == (152.57, 157.83)
    assert pair_of(152.510001) is None


@pytest.mark.parametrize(
    ("text", "bandwidth_hz"),
    [
        ("16K0F3E", 16_000),
        (" 20k0f3e ", 20_000),
        ("2K80J3E", 2_800),
        ("400HA1A", 400),
        ("H002N0N", 0.002),
        ("20M0F3E", 20_000_000),
        ("5G65XXX", 5_650_000_000),
    ],
)
def test_a_designator_gives_its_bandwidth(text, bandwidth_hz):
    assert emissions.parse(text) == (text.strip().upper(), bandwidth_hz)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "7 letters"),
        ("16K0F3EJN", "7 letters"),
        ("１6K0F3E", "7 letters"),
        ("06K0F3E", "bandwidth"),
        ("K160F3E", "bandwidth"),
        ("1600F3E", "bandwidth"),
        ("1KK0F3E", "bandwidth"),
        ("H000N0N", "bandwidth"),
        ("16K0Z3E", "modulation"),
        ("16K0F4E", "modulating signal"),
        ("16K0F3G", "information"),
    ],
)
def test_a_bad_designator_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        emissions.parse(text)


@given(st.text(max_size=9) | st.text("0123HKMGFEX ß\0", min_size=6, max_size=8))
def test_any_text_is_a_designator_or_is_refused_in_words(text):
    try:
        emission = emissions.parse(text)
    except ValueError as error:
        assert "16K0F3E" in str(error)
    else:
        assert emission.bandwidth_hz > 0
        assert emissions.parse(emission.designator) == emission
