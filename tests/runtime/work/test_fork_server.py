import asyncio
import contextlib
import os
import subprocess
import sys

import psutil
import pytest

from epiplan.errors import UnavailableError
from epiplan.runtime.work import spawning
from epiplan.runtime.work.pool import Pool
from epiplan.runtime.work.supervision import Allowance
from epiplan.v1.job_pb2 import GetJobRequest
from epiplan.wire.messages import pack, unpack
from tests.support.files import ROOT
from tests.support.processes import is_alive
from tests.support.runtime import until

pytestmark = pytest.mark.skipif(not spawning.CAN_FORK, reason="needs Linux")


async def test_forks_report_their_fate_get_no_credentials_and_outlast_no_server(monkeypatch, tmp_path):
    async def run(script):
        reply = await pool.run(pack(GetJobRequest(id=script)), "ohio", Allowance("", "job", 60, 999), progress=pids.put)
        return unpack(reply.result).id

    async def is_gone():
        return not is_alive(child)

    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("EPIPLAN_NATS_TOKEN", "hush")
    pids = asyncio.Queue()
    with contextlib.closing(spawning.ForkServer()) as forks:
        pool = Pool("tests.support.scripted.job:SERVICE", 1, forks=forks)
        with pytest.raises(UnavailableError, match="SIGKILL"):
            await run("crash")
        waiting = asyncio.create_task(run(f"await {tmp_path}/never"))
        child = psutil.Process(int(await pids.get()))
        child.parent().kill()
        with pytest.raises(UnavailableError):
            await waiting
        await until(is_gone)
        assert await run("environment EPIPLAN_NATS_TOKEN") == "unset"
        await pool.close()


async def test_a_fork_leads_its_own_group_as_soon_as_it_is_known(monkeypatch):
    """Lowering the priority of a group that is not there yet would leave a large upload's reader at full priority."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    with contextlib.closing(spawning.ForkServer()) as forks:
        for _ in range(20):
            child = await forks.fork("tests.support.scripted.job:SERVICE")
            group = os.getpgid(child.pid)
            await child.kill()
            assert group == child.pid


def test_nothing_that_is_loaded_before_a_fork_has_a_thread_or_jax():
    script = (
        "import os, sys; from epiplan.runtime.work.fork_server import loading; list(loading('*'));"
        "print(len(os.listdir('/proc/self/task')), 'jax' in sys.modules)"
    )
    said = subprocess.check_output([sys.executable, "-c", script], env=spawning._environment(), text=True)
    assert said.split() == ["1", "False"]
