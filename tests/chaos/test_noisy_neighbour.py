"""One agency sends all that it can at once, while another uploads its data and makes plans.

Only `make chaos` sends the full sizes and judges time and memory.
"""

import contextlib
import itertools
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import psutil
import pytest

from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_RUNNING, STATE_SUCCEEDED
from tests.support import neighbours
from tests.support.deployment import FULL_SIZE, Deployment
from tests.support.neighbours import chunk, header, large_upload, send
from tests.support.processes import eventually
from tests.support.rpcs import call, outcome
from tests.support.small_plans import small_example, small_plan, upload

MEGABYTES = [257] * 6 + [250] * 8 if FULL_SIZE else [1] * 3
USUAL_PLANS, FEWEST_DISTURBED_PLANS = 20, 5


class Timing(NamedTuple):
    seconds: float
    #: Only reported, so that a miss on a busy host can be told from one that the neighbour caused.
    withheld: float


def seconds_withheld():
    """From each core of a virtual machine by its host, on average."""
    return getattr(psutil.cpu_times(), "steal", 0) / psutil.cpu_count()


def memory_of(site):
    """Of NATS and the services with their children. What they share is counted once."""
    total = 0
    for process in (site.nats.nodes[0].process, site.services["all"].process):
        for member in (parent := psutil.Process(process.pid), *parent.children(recursive=True)):
            with contextlib.suppress(psutil.Error):
                total += member.memory_full_info().pss
    return total


@pytest.mark.timeout(1800)
def test_a_noisy_neighbour_does_not_stall_another_agencys_plans(tmp_path):
    def plan():
        """New data each time, so that no stage is reused."""
        folder = small_example(tmp_path, next(seeds))
        before, started = seconds_withheld(), time.monotonic()
        accepted.append(call(quiet, "CreateRun", spec=small_plan(upload(quiet, folder).id)).id)
        site.allocation("quiet", accepted[-1])
        return Timing(time.monotonic() - started, seconds_withheld() - before)

    def is_analysing():
        stages = [stage for part in call(noisy, "GetRun", id=analysis).parts for stage in part.stages]
        return len(stages) > 1 and call(noisy, "GetJob", id=stages[-1].job_id).status.state == STATE_RUNNING

    seeds, accepted, memory = itertools.count(1), [], 0
    workbook, huge = neighbours.workbook_of_one_long_text(), neighbours.spec_of_empty_scenarios(3_000_000)
    with ThreadPoolExecutor() as threads, contextlib.ExitStack() as resources:
        site = Deployment(tmp_path, resources, ["quiet", "noisy"], warm=FULL_SIZE)
        quiet, noisy = site.channels["quiet"], site.channels["noisy"]
        undisturbed = [plan() for _ in range(1 + USUAL_PLANS)][1:] if FULL_SIZE else []
        accepted.append(analysis := call(noisy, "CreateRun", spec=neighbours.endless_analysis()).id)
        eventually(is_analysing)
        uploads = [[header(), chunk("small.xlsx", workbook)], *map(large_upload, reversed(MEGABYTES))]
        sending = [send(noisy, messages) for messages in uploads]
        specs = [threads.submit(outcome, noisy, "CreateRun", spec=huge) for _ in range(3)]

        disturbed = [plan()]
        while FULL_SIZE and (len(disturbed) < FEWEST_DISTURBED_PLANS or not all(sent.done() for sent in sending)):
            # Between plans, since walking the page tables takes half as much processor time as a plan does.
            memory = max(memory, memory_of(site))
            disturbed.append(plan())

        refusals = [sent.exception() for sent in sending]
        assert "MB of text in its cells" in refusals[0].details()
        assert {refusal.code().name for refusal in refusals} <= {"RESOURCE_EXHAUSTED", "INVALID_ARGUMENT"}
        assert {spec.result()[0] for spec in specs} == {"RESOURCE_EXHAUSTED"}
        assert is_analysing()
        call(noisy, "CancelRun", id=analysis)
        assert {status.state for status in site.ended_once(accepted)} == {STATE_SUCCEEDED, STATE_CANCELLED}
    if FULL_SIZE:
        usual, typical = (statistics.median(one.seconds for one in plans) for plans in (undisturbed, disturbed))
        slowest, withheld = max(disturbed)
        print(
            f"A plan takes {usual:.2f} s; {len(disturbed)} disturbed ones {typical:.2f} s, and {slowest:.2f} s at most"
        )
        print(f"The host withheld {withheld:.2f} s of the slowest")
        print(f"The stack held {memory / 1e9:.2f} GB at most")
        assert slowest <= 3 * usual
        assert 0 < memory < 3e9
