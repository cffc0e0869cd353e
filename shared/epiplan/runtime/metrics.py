"""Prometheus metrics. Every label takes its values from the code, never from a request."""

from prometheus_client import Counter, Histogram

_SECONDS = (0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, 600)

REQUESTS = Counter("epiplan_requests_total", "gRPC calls that ended", ["method", "code"])
REQUEST_SECONDS = Histogram("epiplan_request_seconds", "Length of gRPC calls", ["method"], buckets=_SECONDS)
WORK = Counter("epiplan_work_total", "Jobs and runs that ended", ["queue", "state"])
WORK_SECONDS = Histogram("epiplan_work_seconds", "Length of an attempt", ["queue"], buckets=_SECONDS)
QUEUE_WAIT_SECONDS = Histogram("epiplan_queue_wait_seconds", "Wait for a worker", ["queue"], buckets=_SECONDS)
RETRIES = Counter("epiplan_retries_total", "Attempts after the first", ["queue"])
