"""Fetching from the addresses in the settings. No address ever comes from a user."""

import time
from http.client import HTTPException, IncompleteRead
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from licensing.core.errors import Refused
from licensing.reference.readers.files import MAX_BYTES

_SILENCE_S = 30
_WHOLE_S = 900


def download(template: str, **parts: str) -> bytes:
    """Fetch an address whose `{name}` marks stand for `parts`."""
    address = template
    for name, value in parts.items():
        address = address.replace(f"{{{name}}}", value)
    try:
        return _fetch(address)
    except HTTPError as error:
        error.close()
        reason = f"the server answered {error.code}"
    except IncompleteRead:
        reason = "it was cut short"
    except (OSError, HTTPException, ValueError) as error:
        reason = str(getattr(error, "reason", error))
    raise Refused(
        f"Could not download {address}: {reason}. Try again, or fetch the file another way "
        "and give its path."
    )


def _fetch(address: str) -> bytes:
    deadline = time.monotonic() + _WHOLE_S
    content = bytearray()
    request = Request(address, headers={"User-Agent": "Ruralradio"})
    with urlopen(request, timeout=_SILENCE_S) as response:
        while chunk := response.read1(2**20):
            content += chunk
            if len(content) > MAX_BYTES:
                raise ValueError(f"it is over the limit of {MAX_BYTES >> 20} MB")
            if time.monotonic() > deadline:
                raise TimeoutError(f"it took over {_WHOLE_S // 60} minutes")
        if len(content) < int(response.headers.get("Content-Length", 0)):
            raise IncompleteRead(b"")
    return bytes(content)
