"""The process of a private stack: `private_stack.py HOME [PRELOAD]`. Its fork server loads while it does."""

import gc
import os
import sys

from epiplan.runtime.work.spawning import CAN_FORK, ForkServer

# nats-py and structlog import these if they are installed, for WebSockets and for colours.
_UNUSED = ("aiohttp", "rich")


def main(folder: str, preload: str = "") -> None:
    forks = ForkServer(preload) if CAN_FORK else None
    gc.disable()
    sys.modules.update(dict.fromkeys(_UNUSED))  # type: ignore[arg-type]
    from epiplan.runtime.hosting.all_in_one import run_private

    gc.freeze()
    gc.enable()
    run_private(folder, forks, warm=bool(preload))
    # The command waits for this process, and all is closed: unloading the libraries would only hold it up.
    os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
