"""A stand-in for the Kubernetes API on loopback: it lists pods, patches their annotations and proxies to them."""

import json
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

from tests.support.processes import http_get

_PODS = "/api/v1/namespaces/epiplan/pods"


class Kubernetes(ThreadingHTTPServer):
    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        #: The address of each running pod, by name; and each patch that was sent, as (pod, annotations).
        self.hosts, self.patches, self.forbidden = {}, [], False
        self.kubeconfig = folder / "kubeconfig"
        config = {
            "current-context": "test",
            "contexts": [{"name": "test", "context": {"cluster": "test", "user": "test"}}],
            "clusters": [{"name": "test", "cluster": {"server": f"http://127.0.0.1:{self.server_port}"}}],
            "users": [{"name": "test", "user": {}}],
        }
        self.kubeconfig.write_text(json.dumps(config))

    def __enter__(self):
        threading.Thread(target=self.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def pod(self, name):
        labels, annotations = {"app": name.rpartition("-")[0]}, dict(self.patches).get(name)
        return {
            "metadata": {"name": name, "labels": labels, "annotations": annotations},
            "status": {"conditions": [{"type": "Ready", "status": "True"}]},
        }


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path = unquote(urlsplit(self.path).path)
        if self.server.forbidden:
            self._answer(403, "{}")
        elif proxied := re.fullmatch(rf"{_PODS}/([\w-]+):(\d+)/proxy(/.*)", path):
            self._answer(*http_get(f"{self.server.hosts[proxied[1]]}:{proxied[2]}", proxied[3]), "text/plain")
        else:
            self._answer(
                200, json.dumps({"items": [self.server.pod(name) for name in self.server.hosts if path == _PODS]})
            )

    def do_PATCH(self):
        assert self.headers["Content-Type"].endswith("merge-patch+json")
        name = self.path.removeprefix(f"{_PODS}/")
        patch = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.patches.append((name, patch["metadata"]["annotations"]))
        self._answer(200, json.dumps(self.server.pod(name)))

    def _answer(self, status, body, kind="application/json"):
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass
