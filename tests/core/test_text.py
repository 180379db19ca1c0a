import pytest
from hypothesis import given
from hypothesis import strategies as st

from licensing.core.errors import Invalid
from licensing.core.text import csv_bytes, decode, defuse, restore


def test_csv_keeps_formulas_as_text_and_negative_numbers_as_numbers():
    assert csv_bytes([["=1+1", " @A1", "-1+1", "-1.5", -2, None]]) == (
        b"\xef\xbb\xbf'=1+1,' @A1,'-1+1,-1.5,-2,\r\n"
    )


@given(st.text("'=+-@\t 1a"))
def test_defusing_can_be_undone(text):
    assert restore(defuse(text)) == text


def test_text_that_is_cut_in_the_middle_of_a_character_is_refused():
    with pytest.raises(Invalid, match="Line 2"):
        decode("a\nb".encode("utf-16")[:-1])
