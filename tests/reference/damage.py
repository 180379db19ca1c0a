from hypothesis import strategies as st

_SCRAPS = (
    b"", b"\x00", b"\xff", b"\r", b"\n", b'"', b",", b";", b" ", b"-", b"nan", b"1e999", b"null",
    b"9" * 400, b"[]", b"{}", b"\\ud800", b"\xed\xa0\x80", b"0", b"<", b"360",
)  # fmt: skip


@st.composite
def damaged(draw, content):
    """A good file with a few stretches cut out or overwritten."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        length = draw(st.sampled_from((0, 1, 2, 5, 20, len(content))))
        scrap = draw(st.sampled_from(_SCRAPS) | st.binary(max_size=4))
        content = content[:start] + scrap + content[start + length :]
    return content
