"""A way to a server on loopback that a test can cut, mend or silence."""

import contextlib
import socket
import threading

from epiplan.wire.addresses import split_address
from tests.support.processes import free_address


class Relay:
    def __init__(self, target):
        self.address, self._target, self._sockets = free_address(), target, []
        #: Once set, connections stay open and carry nothing.
        self.silent = threading.Event()

    def __enter__(self):
        self.mend()
        return self

    def __exit__(self, *_):
        self.cut()

    def mend(self):
        self._sockets = [socket.create_server(split_address(self.address))]
        threading.Thread(target=self._accept, args=[self._sockets], daemon=True).start()

    def cut(self):
        for one in self._sockets:
            with one, contextlib.suppress(OSError):
                one.shutdown(socket.SHUT_RDWR)
        self._sockets = []

    def _accept(self, sockets):
        with contextlib.suppress(OSError):
            while True:
                ends = [sockets[0].accept()[0], socket.create_connection(split_address(self._target))]
                sockets += ends
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=self._copy, args=pair, daemon=True).start()

    def _copy(self, source, target):
        with contextlib.suppress(OSError):
            while piece := source.recv(65536):
                if not self.silent.is_set():
                    target.sendall(piece)
