"""Gives a queue message to unfinished work that has none, as after a restore."""

import asyncio
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from epiplan.runtime.store.backup import load_backup
from epiplan.runtime.store.bus import Bus
from epiplan.runtime.store.files import Files
from epiplan.runtime.store.records import Key, Records
from epiplan.runtime.work.jobs import Jobs
from epiplan.runtime.work.queue import Queue, R, open_run_queue
from epiplan.stored.v1.records_pb2 import RunRecord
from epiplan.wire.messages import ENDED


@dataclass
class Requeuer:
    """The first sweep reads every record; later ones read only what has changed."""

    jobs: Jobs
    runs: Queue[RunRecord]
    #: Seconds to rest after each record, so that a sweep does not hold up the work in progress.
    pause: float = 0
    _unread: dict[str, int] = field(default_factory=dict)
    _unfinished: dict[str, set[Key]] = field(default_factory=lambda: defaultdict(set))

    async def sweep(self) -> None:
        for key, job in (await self._unfinished_in(self.jobs.records)).items():
            await self.jobs.queues[job.service].announce(key, job.lease.generation)
        for key, run in (await self._unfinished_in(self.runs.records)).items():
            await self.runs.announce(key, run.lease.generation)

    async def _unfinished_in(self, records: Records[R]) -> dict[Key, R]:
        keys = self._unfinished[records.name]
        async for entry in records.scan(start=self._unread.get(records.name, 1)):
            if entry.record.status.state in ENDED:
                keys.discard(entry.key)
            else:
                keys.add(entry.key)
            self._unread[records.name] = entry.revision + 1
            await asyncio.sleep(self.pause)
        found = {key: now for key in keys if (now := await records.get(key)) and now.status.state not in ENDED}
        keys.intersection_update(found)
        return found


async def restore(bus: Bus, path: Path) -> int:
    """Fill an empty store from a backup, and queue the work that was unfinished. Returns the number of messages."""
    count = await load_backup(bus, path)
    await Requeuer(await Jobs.open(bus, await Files.open(bus)), await open_run_queue(bus)).sweep()
    return count
