"""Settings, read from EPIPLAN_* environment variables."""

from typing import Any, Self

from pydantic import Field, FilePath, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from epiplan.errors import InvalidInputError
from epiplan.runtime.container import usable_cores
from epiplan.wire.addresses import is_loopback, split_address


class EnvironmentSettings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="EPIPLAN_", env_ignore_empty=True, allow_inf_nan=False)

    @classmethod
    def load(cls, **given: Any) -> Self:
        """The environment's settings, overridden by those given that are not None."""
        try:
            settings = cls(**{name: value for name, value in given.items() if value is not None})
        except ValidationError as error:
            prefix = cls.model_config["env_prefix"]
            faults = [f"{prefix}{str(fault['loc'][0]).upper()}: {fault['msg']}" for fault in error.errors()]
            raise InvalidInputError("; ".join(faults)) from None
        settings._check()
        return settings

    def _check(self) -> None:
        """Raise InvalidInputError for settings that do not go together."""


class ServerSettings(EnvironmentSettings):
    """What the gRPC server and the web server both have."""

    listen: str = Field("127.0.0.1:50051", description="the address of the API")
    metrics_listen: str = Field("127.0.0.1:0", description="the address of /metrics, /livez and /readyz")
    require_keys: bool = Field(False, description="refuse calls without an API key")
    tls_cert_file: FilePath | None = None
    tls_key_file: FilePath | None = None
    tls_client_ca_file: FilePath | None = Field(None, description="callers need a certificate that it signed")
    allow_plaintext: bool = Field(False, description="serve beyond loopback without TLS, behind a proxy that has it")

    @property
    def needs_keys(self) -> bool:
        return self.require_keys

    def check_exposure(self) -> None:
        split_address(self.metrics_listen)
        split_address(self.listen)
        if bool(self.tls_cert_file) != bool(self.tls_key_file) or (self.tls_client_ca_file and not self.tls_key_file):
            raise InvalidInputError("TLS needs both EPIPLAN_TLS_CERT_FILE and EPIPLAN_TLS_KEY_FILE.")
        if is_loopback(self.listen):
            return
        if not self.needs_keys:
            raise InvalidInputError(f"Will not listen on {self.listen} without authentication. Add --require-keys.")
        if not self.tls_cert_file and not self.allow_plaintext:
            raise InvalidInputError(
                f"Will not take keys on {self.listen} unencrypted. Set EPIPLAN_TLS_CERT_FILE and "
                "EPIPLAN_TLS_KEY_FILE, or EPIPLAN_ALLOW_PLAINTEXT=true behind a proxy that encrypts."
            )


class Settings(ServerSettings):
    nats_url: SecretStr = Field(description="NATS servers, separated by commas")
    nats_token: SecretStr | None = Field(None, description="needed unless each URL has USER:PASSWORD@")
    nats_ca_file: FilePath | None = Field(None, description="signs the certificate of a tls:// NATS server")
    replicas: int = Field(1, ge=1, le=5, description="copies of each stream, when it is first created")

    requests_per_second: float = Field(1000, gt=0, description="for each agency, in each process")
    queue_limit: int = Field(1000, ge=1, description="an agency's unfinished runs, or its jobs in one service")
    runs_at_once: int = Field(8, ge=1, description="an agency's runs that one coordinator has in progress")
    parts_at_once: int = Field(6, ge=1, description="parts of one run that may be in progress")
    solver_slots: int = Field(min(usable_cores(), 4), ge=1, description="solves, and fits, at once in one process")
    spare_slots: int = Field(4, ge=0, description="further tasks at once, each for an agency that has no other")
    job_seconds: float = Field(14_400, gt=0, description="the longest that a job may run")
    job_memory_mb: int = Field(4096, ge=1, description="the most memory that a job may hold")
    read_seconds: float = Field(480, gt=0, description="the longest that reading an upload's files may take")
    read_memory_mb: int = Field(1536, ge=1, description="the most memory that reading them may hold")
    uploads_at_once: int = Field(2, ge=1, description="an agency's uploads that one process receives at once")
    upload_mb_per_second: float = Field(32, gt=0, description="how fast one process receives an agency's uploads")
    upload_seconds: float = Field(1800, gt=0, description="the longest that sending an upload may take")
    upload_space_mb: int = Field(4096, ge=1, description="temporary disk space for all uploads to one process")
    agency_storage_mb: int = Field(20_480, ge=1, description="the most that one agency may store")
    store_mb: int | None = Field(None, ge=1, description="the most that the store may hold; default: NATS's cap")
    wrong_keys_per_minute: float = Field(300, ge=1, description="from one address, in each process")
    lease_seconds: float = Field(15, ge=1, description="silence after which work goes to another worker")
    drain_seconds: float = Field(30, ge=0, description="how long SIGTERM waits for jobs in progress")
    warm: bool = Field(True, description="start child processes before the first job arrives")
    pod_name: str | None = Field(None, description="with the next, has a busy worker raise its pod-deletion cost")
    pod_namespace: str = "epiplan"
    retention_days: float | None = Field(
        None, ge=1, le=36_500, description="remove what is unused this long; default: never"
    )

    def _check(self) -> None:
        if not self.nats_token and not all("@" in url for url in self.nats_url.get_secret_value().split(",")):
            raise InvalidInputError("NATS needs credentials: set EPIPLAN_NATS_TOKEN.")
