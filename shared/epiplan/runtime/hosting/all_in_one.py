"""NATS and all six services behind one port: `epiplan up`, and the private stack of a single command."""

import asyncio
import contextlib
import fcntl
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from epiplan.errors import ConflictError
from epiplan.runtime.hosting.broker import local_broker
from epiplan.runtime.hosting.home import Home, try_lock
from epiplan.runtime.hosting.process import entry_point, run_services, stop_on_signals
from epiplan.runtime.logs import configure_logging
from epiplan.runtime.settings import Settings
from epiplan.runtime.version import code_version
from epiplan.runtime.work.jobs import SERVICE_NAMES
from epiplan.runtime.work.spawning import ForkServer

_PRIVATE: dict[str, Any] = {
    "listen": "127.0.0.1:0",
    "metrics_listen": "127.0.0.1:0",
    "require_keys": False,
    "drain_seconds": 0,
}


async def run_stack(
    home: Home,
    stopping: asyncio.Event,
    on_ready: Callable[[str], None] = lambda _: None,
    forks: ForkServer | None = None,
    **options: Any,
) -> None:
    with home.open_lock("stack") as lock:
        if not try_lock(lock, fcntl.LOCK_EX):
            raise ConflictError(f"A stack is already running on {home.folder}. Stop it, or choose another --home.")
        home.address_file.unlink(missing_ok=True)
        loading = asyncio.create_task(asyncio.to_thread(_load_services))
        async with local_broker(home.store) as broker:
            await loading
            settings = Settings.load(nats_url=broker.url, nats_token=broker.token, replicas=1, **options)
            async with run_services(SERVICE_NAMES, settings, stopping, forks=forks) as address:
                home.announce(address)
                on_ready(address)
                await stopping.wait()
                home.address_file.unlink(missing_ok=True)


def _load_services() -> None:
    """Done while NATS starts."""
    code_version()
    for name in SERVICE_NAMES:
        entry_point(name).load()


async def _stop_when_unused(users: IO[bytes], stopping: asyncio.Event) -> None:
    """The lock is then kept, so that a new command waits for this stack to be gone."""
    while not try_lock(users, fcntl.LOCK_EX):
        await asyncio.sleep(0.02)
    stopping.set()


async def _run_until_unused(home: Home, forks: ForkServer | None, warm: bool) -> None:
    stopping = stop_on_signals()
    with home.open_lock("users") as users:
        watcher = asyncio.create_task(_stop_when_unused(users, stopping))
        await run_stack(home, stopping, forks=forks, **_PRIVATE, warm=warm)
        watcher.cancel()


def run_private(folder: str, forks: ForkServer | None, *, warm: bool) -> None:
    configure_logging()
    # If another stack won the race for the folder, the command that started this one uses that.
    with contextlib.suppress(ConflictError):
        asyncio.run(_run_until_unused(Home(Path(folder)), forks, warm))
