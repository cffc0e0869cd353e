from tests.support.coordinator import coordinator
from tests.support.runtime import bus, jobs, nats

__all__ = ["bus", "coordinator", "jobs", "nats"]
