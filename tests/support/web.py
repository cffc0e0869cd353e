"""The web service as a browser, a script and the gRPC tests reach it."""

import asyncio
import contextlib
import json
import os
import re
import shutil
import struct
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser

import grpc
import httpx
import pytest
from google.protobuf import json_format, message_factory
from playwright.sync_api import sync_playwright

from tests.support.rpcs import METHODS

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def http_client(address, **options):
    # Loading the system's certificates for each client is slow, and plain HTTP has no use for them.
    usual = {"base_url": f"http://{address}", "trust_env": False, "timeout": 120, "verify": False}
    return httpx.Client(**usual | options)


def in_own_thread(start):
    """Playwright keeps an event loop running in the tests' thread."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(lambda: asyncio.run(start())).result()


@contextlib.contextmanager
def browser():
    if not (program := shutil.which("chromium")):
        pytest.skip("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program, args=_QUIET, chromium_sandbox=os.geteuid() != 0)
        with contextlib.closing(launched):
            yield launched


class Visitor:
    """Fills in forms as a browser without scripts would."""

    def __init__(self, address, key=None):
        self.http = http_client(address)
        if key:
            assert self.post("/sign-in", key=key).status_code == 303

    def get(self, path, **query):
        return self.http.get(path, params=query or None)

    def token(self):
        return re.search(r'name="token" value="(\w+)"', self.get("/sign-in").text)[1]

    def post(self, path, values=(), files=None, **more):
        return self.http.post(path, data={"token": self.token(), **dict(values), **more}, files=files)


class Controls(HTMLParser):
    """A page's tags, and in `values` what its form would send untouched."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.values, self._open = [], {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.tags.append((tag, given))
        if tag in ("select", "textarea"):
            self._open = (tag, given["name"])
        elif tag == "option" and "selected" in given:
            self.values[self._open[1]] = [given["value"]]
        elif tag == "input" and given.get("value") and (given.get("type") != "checkbox" or "checked" in given):
            self.values.setdefault(given["name"], []).append(given["value"])

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]] = [data]

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None

    def invalid(self):
        return [given["name"] for _, given in self.tags if "aria-invalid" in given]


class _Refusal(grpc.RpcError):
    def __init__(self, code, message):
        self.code, self.details = lambda: grpc.StatusCode[code.upper()], lambda: message


class HttpChannel:
    """Stands in for a gRPC channel. Streams go in Connect's frames, or else as lines of JSON."""

    def __init__(self, address, key, framed):
        self.framed = framed
        self.http = http_client(address, headers={"authorization": f"Bearer {key}"} if key else {})

    def stream_stream(self, path, *_, **__):
        return lambda requests, timeout=120: self._call(path, requests, timeout)

    def stream_unary(self, path, *_, **__):
        return lambda requests, timeout=120: next(self._call(path, requests, timeout))

    unary_unary = unary_stream = stream_stream

    def _call(self, path, requests, seconds):
        method = METHODS[path.rpartition("/")[2]]
        framed = self.framed and (method.client_streaming or method.server_streaming)
        texts = [json_format.MessageToJson(request, indent=None).encode() for request in requests]
        body = b"".join(struct.pack(">BI", 0, len(text)) + text if framed else text + b"\n" for text in texts)
        headers = {"content-type": "application/connect+json" if framed else "application/json"}
        try:
            with self.http.stream("POST", path, content=body, headers=headers, timeout=seconds) as answer:
                ok = answer.status_code == 200
                for value in map(json.loads, _frames(answer) if framed and ok else answer.iter_lines()):
                    if error := value.get("error") if ok else value:
                        raise _Refusal(error["code"], error["message"])
                    yield json_format.ParseDict(value, message_factory.GetMessageClass(method.output_type)())
        except httpx.ReadTimeout:
            raise _Refusal("deadline_exceeded", "") from None


def _frames(answer):
    pending = b""
    for piece in answer.iter_bytes():
        pending += piece
        while len(pending) >= 5 and len(pending) >= (end := 5 + int.from_bytes(pending[1:5])):
            if not pending[0] & 2 or b'"error"' in pending[5:end]:
                yield pending[5:end]
            pending = pending[end:]
