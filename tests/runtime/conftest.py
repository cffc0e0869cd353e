from tests.support.runtime import bus, jobs, nats

__all__ = ["bus", "jobs", "nats"]
