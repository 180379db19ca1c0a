import gzip

import pytest

from tests.processes import wait_until
from tests.reference.builders import tile

ASK = "from licensing.reference.terrain import request_tiles; print(request_tiles([(44.5, -71.5)]))"


@pytest.mark.processes
def test_a_real_worker_downloads_a_tile_that_other_processes_then_read(
    deployment, server, settings
):
    server.files["/N44/N44W072.hgt.gz"] = gzip.compress(tile(100).tobytes())
    deployment.env |= {
        "RURALRADIO_DOWNLOAD_TERRAIN": "true",
        "RURALRADIO_TERRAIN_URL": settings.RURALRADIO_TERRAIN_URL,
    }
    site = "haat", "44.5", "-71.5", "30"
    assert "it needs N44W072" in deployment.manage(*site, check=False).stderr
    assert "N44W072" in deployment.python(ASK)
    assert server.asked == []
    deployment.worker()
    wait_until(lambda: "HAAT 30.0 m" in deployment.manage(*site, check=False).stdout)
