"""One server with small limits. The last test stops it."""

import contextlib
import signal
import threading
import time
from collections import Counter

import grpc
import pytest

from epiplan.client import connection
from epiplan.client.connection import open_channel
from epiplan.v1.admin_pb2 import ROLE_PLANNER
from tests.support.deployment import make_keys
from tests.support.neighbours import chunk, header, observations, send, spec_of_empty_scenarios
from tests.support.processes import Nats, Served, eventually, http_get
from tests.support.relay import Relay
from tests.support.rpcs import call, outcome, request_for, stream

SETTINGS = {"require_keys": True, "wrong_keys_per_minute": 5, "upload_space_mb": 3, "drain_seconds": 60}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    with Nats(folder) as nats, Served(folder, "serve", "all", "--role", "api", **nats.settings, **SETTINGS) as served:
        served.secrets = nats.on_store(lambda bus: make_keys(bus, ["ohio", "iowa", "utah"]))
        yield served.ready()


@pytest.fixture
def ohio(site):
    with open_channel(site.address, api_key=site.secrets["ohio"]) as channel:
        yield channel


@contextlib.contextmanager
def held_upload(channel, messages):
    """An upload that has begun, and sends its files when the block ends."""

    def slowly():
        yield messages[0]
        go.wait()
        yield from messages[1:]

    def begun():
        return sum(entry.method == "UploadDataset" for entry in call(channel, "ListAuditEntries").entries)

    go, before = threading.Event(), begun()
    sending = send(channel, slowly())
    try:
        eventually(lambda: begun() > before)
        yield sending
    finally:
        go.set()


@pytest.mark.parametrize(("scenarios", "fault"), [(3_000_000, "limit is 512 KB"), (60_000, "50,000 items")])
def test_a_huge_spec_is_refused_before_it_is_checked_or_audited(ohio, scenarios, fault):
    code, text = outcome(ohio, "CreateRun", spec=spec_of_empty_scenarios(scenarios))
    assert (code, fault in text) == ("RESOURCE_EXHAUSTED", True)
    assert "CreateRun" not in outcome(ohio, "ListAuditEntries")[1]


def test_bytes_that_are_no_request_are_the_callers_fault(ohio):
    with pytest.raises(grpc.RpcError, match="not a valid GetRunRequest"):
        ohio.unary_unary("/epiplan.v1.CoordinatorService/GetRun")(b"\xff")


def test_an_upload_waits_only_behind_its_own_agencys(site, ohio):
    with held_upload(ohio, observations(1, 5)) as first, held_upload(ohio, observations(2, 5)):
        third = send(ohio, observations(3, 5))
        with open_channel(site.address, api_key=site.secrets["iowa"]) as iowa:
            assert send(iowa, observations(4, 5)).result().id
        assert not third.done()
    assert first.result().id != third.result().id


def test_uploads_that_wait_stay_with_their_sender(site):
    def counted(number):
        yield header()
        for _ in range(50):
            sent_megabytes[number] += 1
            yield piece

    sent_megabytes, piece = Counter(), chunk("large.csv", bytes(2**20))
    with (
        open_channel(site.address, api_key=site.secrets["iowa"]) as iowa,
        held_upload(iowa, observations(7, 5)),
        held_upload(iowa, observations(8, 5)),
    ):
        # Heavy traffic on a connection is what makes gRPC widen its windows.
        for _ in range(10):
            assert outcome(iowa, "CreateRun", spec={"dataset": "x" * 12_000_000})[0] == "RESOURCE_EXHAUSTED"
        waiting = [send(iowa, counted(number)) for number in range(20)]
        eventually(lambda: len(sent_megabytes) == len(waiting))
        time.sleep(1)
        assert [upload.cancel() for upload in waiting] == [True] * 20
        assert max(sent_megabytes.values()) <= 3


def test_files_sent_in_turns_make_the_same_dataset(ohio):
    start = header(kind="DATASET_KIND_OBSERVATIONS")
    parts = [("a.csv", b"time,a\n"), ("b.csv", b"time,b\n"), ("a.csv", b"1,2\n"), ("b.csv", b"1,3\n")]
    in_turns = send(ohio, [start, *(chunk(*part) for part in parts)]).result()
    assert [source.name for source in in_turns.sources] == ["a.csv", "b.csv"]
    assert send(ohio, [start, chunk("b.csv", b"time,b\n1,3\n"), chunk("a.csv", b"time,a\n1,2\n")]).result() == in_turns


def test_a_refused_upload_gives_its_space_back(site, ohio):
    for _ in range(2):
        refusal = send(ohio, [header(), *[chunk("large.csv", bytes(2**20))] * 4]).exception()
        assert "EPIPLAN_UPLOAD_SPACE_MB" in refusal.details()
    assert send(ohio, observations(5, 5)).result().id
    assert site.metric("epiplan_limits_reached_total", limit="upload") == 2


def test_an_upload_whose_key_is_revoked_meanwhile_stores_nothing(site, ohio):
    def late():
        yield header(name="late", kind="DATASET_KIND_OBSERVATIONS")
        eventually(lambda: call(ohio, "ListAuditEntries").entries[0].actor == key.id)
        call(ohio, "RevokeKey", id=key.id)
        yield observations(5, 5)[1]

    key = call(ohio, "CreateKey", role=ROLE_PLANNER)
    with open_channel(site.address, api_key=key.secret) as channel:
        assert send(channel, late()).exception().code() == grpc.StatusCode.UNAUTHENTICATED
    assert outcome(ohio, "GetDataset", dataset="late")[0] == "NOT_FOUND"


def test_wrong_keys_are_limited_counted_and_logged_and_right_ones_still_work(site, ohio):
    with open_channel(site.address, api_key=site.secrets["ohio"][:-1]) as guessing:
        answers = [outcome(guessing, "ListRuns") for _ in range(12)]
    assert [answers[4][0], answers[-1][0]] == ["UNAUTHENTICATED", "RESOURCE_EXHAUSTED"]
    assert "EPIPLAN_WRONG_KEYS_PER_MINUTE" in answers[-1][1]
    assert site.metric("epiplan_wrong_keys_total") == 12
    assert [line["address"] for line in site.logged("wrong_key")] == ["127.0.0.1"]
    with open_channel(site.address, api_key=site.secrets["utah"]) as never_seen:
        assert outcome(never_seen, "ListRuns")[0] == outcome(ohio, "ListRuns")[0] == "OK"


def test_a_watch_may_ping_often_and_notices_a_proxy_that_goes_silent(site, monkeypatch):
    quicker = [(name, value // 20 if value == 20_000 else value) for name, value in connection.CHANNEL_OPTIONS]
    monkeypatch.setattr(connection, "CHANNEL_OPTIONS", quicker)
    with (
        Relay(site.address) as relay,
        open_channel(relay.address, api_key=site.secrets["ohio"]) as channel,
    ):
        events = stream(channel, "WatchRunEvents", request_for("WatchRunEvents"), seconds=60)
        threading.Timer(4.5, relay.silent.set).start()
        with pytest.raises(grpc.RpcError) as ended:
            next(events)
    assert ended.value.code() == grpc.StatusCode.UNAVAILABLE
    assert relay.silent.is_set()


def test_sigterm_lets_an_upload_finish_but_does_not_wait_for_a_watch(site, ohio):
    events = stream(ohio, "WatchRunEvents", request_for("WatchRunEvents"))
    with held_upload(ohio, observations(6, 5)) as sending:
        site.process.send_signal(signal.SIGTERM)
        eventually(lambda: http_get(site.probes, "/readyz")[0] != 200)
        time.sleep(1.5)
    assert sending.result().id
    assert site.process.wait(30) == 0
    assert events.code() == grpc.StatusCode.UNAVAILABLE
