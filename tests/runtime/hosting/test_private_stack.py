"""The stack that a command starts for itself."""

import json
import os
import signal
import subprocess

import psutil
import pytest

from epiplan import Client
from epiplan.runtime.hosting.home import Home, local_stack
from tests.support.commands import EPIPLAN, run_cli
from tests.support.processes import Served, eventually, is_alive
from tests.support.rpcs import call


@pytest.fixture
def own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIPLAN_HOME", str(tmp_path / "a höme"))
    return Home.at()


def start(*arguments):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*EPIPLAN, *map(str, arguments)], start_new_session=True, **pipes)


def test_commands_at_once_share_a_stack_that_ends_with_the_last(own_home):
    commands = [start("keys", "create", "--role", "reader", *more) for more in ([], [], ["--agency", "default"])]
    secrets = {command.communicate()[0] for command in commands}
    assert [command.returncode for command in commands] == [0, 0, 0]
    eventually(lambda: not own_home.has_stack())
    assert len(json.loads(run_cli("keys", "list", "--agency", "default", "--json").stdout)) == len(secrets) == 3


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_command_leaves_no_process(own_home, tmp_path, number):
    # A shell ignores Ctrl-C for a job in the background, and the command would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with start("demo", "--out", tmp_path / "out") as command:
        run_id = next(line.split()[1] for line in command.stderr if line.startswith("Run "))
        started = psutil.Process(command.pid).children(recursive=True)
        os.killpg(command.pid, number)
        assert "Traceback" not in command.stderr.read()
    assert command.returncode != 0
    assert len(started) >= 3
    if number == signal.SIGINT:
        assert not any(map(is_alive, started))
        assert "cancelled" in run_cli("runs", "show", run_id).stdout
    eventually(lambda: not any(map(is_alive, started)))


def test_a_private_stack_ignores_settings_meant_for_a_server(own_home, monkeypatch):
    monkeypatch.setenv("EPIPLAN_REQUIRE_KEYS", "true")
    monkeypatch.setenv("EPIPLAN_LISTEN", "127.0.0.1:1")
    with local_stack(own_home) as address, Client(address) as client:
        assert not call(client.channel, "ListRuns").runs


def test_up_serves_other_commands_and_outlives_its_nats(own_home, tmp_path):
    with Served(tmp_path, "up") as stack:
        stack.ready()
        assert "already running" in run_cli("up", status=1).stderr
        with Client() as client:
            assert client.server == stack.address
            key = call(client.channel, "CreateKey", role="ROLE_READER")
            [nats] = stack.children()
            nats.kill()
            assert [listed.id for listed in call(client.channel, "ListKeys").keys] == [key.id]
        [nats] = stack.children()
        stack.process.send_signal(signal.SIGINT)
        assert stack.process.wait(60) == 0
        assert not is_alive(nats)
