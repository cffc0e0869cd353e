"""A service's settings, read from EPIPLAN_* environment variables."""

import os

from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="EPIPLAN_", env_ignore_empty=True)

    nats_url: str = Field(description="NATS servers, separated by commas")
    nats_token: SecretStr | None = None
    replicas: int = Field(1, ge=1, le=5, description="copies of each stream")
    listen: str = Field("127.0.0.1:50051", description="the gRPC address")
    metrics_listen: str = Field("127.0.0.1:0", description="the address of /metrics; port 0 picks a free one")
    solver_slots: int = Field(min(os.cpu_count() or 1, 4), ge=1, description="solves at once in one process")
    lease_seconds: float = Field(15, gt=0, description="silence after which work goes to another worker")
    drain_seconds: float = Field(30, ge=0, description="how long SIGTERM waits for jobs in progress")
    parts_at_once: int = Field(6, ge=1, description="parts of one run that may be in progress")
    warm: bool = Field(True, description="start child processes before the first job arrives")
