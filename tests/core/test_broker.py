import multiprocessing
from queue import Empty

import pytest
from kombu import Connection


def connect(folder):
    options = {"folder": str(folder)}
    return Connection(transport="licensing.core.broker:Transport", transport_options=options)


def put(folder, numbers):
    with connect(folder) as connection, connection.SimpleQueue("work") as queue:
        for number in numbers:
            queue.put({"number": number, "padding": "x" * 20_000})


def take(folder, wait=0.0):
    numbers = []
    with connect(folder) as connection, connection.SimpleQueue("work", no_ack=True) as queue:
        connection.transport.polling_interval = 0.001
        try:
            while True:
                number = queue.get(block=bool(wait), timeout=wait).payload["number"]
                if number is None:
                    return numbers
                numbers.append(number)
        except Empty:
            return numbers


def test_messages_leave_in_the_order_that_they_came(tmp_path):
    put(tmp_path, range(50))
    assert take(tmp_path) == list(range(50))


def test_damaged_message_is_dropped_and_the_rest_arrive(tmp_path):
    put(tmp_path, range(3))
    min((tmp_path / "work").iterdir()).write_text('{"body": ')
    assert take(tmp_path) == [1, 2]


@pytest.mark.processes
def test_racing_workers_get_each_message_whole_and_once(tmp_path):
    with multiprocessing.get_context("fork").Pool(3) as pool:
        takers = [pool.apply_async(take, [tmp_path, 60]) for _ in range(3)]
        put(tmp_path, [*range(1000), None, None, None])
        assert sorted(number for taker in takers for number in taker.get()) == list(range(1000))
