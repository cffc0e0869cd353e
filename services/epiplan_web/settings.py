"""The web service's settings, read from EPIPLAN_* environment variables."""

from typing import Self

from pydantic import Field, FilePath
from pydantic_settings import SettingsConfigDict

from epiplan.errors import InvalidInputError
from epiplan.runtime.settings import ServerSettings
from epiplan.wire.addresses import is_loopback, split_address


class WebSettings(ServerSettings):
    model_config = SettingsConfigDict(extra="ignore")

    listen: str = Field("127.0.0.1:8080", description="the HTTP address")
    web_hosts: str = Field("", description="the host names by which people reach the pages, separated by commas")

    server: str = Field("127.0.0.1:50051", description="the gateway's gRPC address")
    server_name: str = Field("", description="the name on the gateway's certificate, if not that of its address")
    ca_file: FilePath | None = None
    client_cert_file: FilePath | None = None
    client_key_file: FilePath | None = None

    @property
    def hosts(self) -> list[str]:
        return [host.strip().lower() for host in self.web_hosts.split(",") if host.strip()]

    @property
    def needs_keys(self) -> bool:
        """A host name on a loopback port means that a proxy brings others here."""
        return self.require_keys or bool(self.hosts) or not is_loopback(self.listen)

    def beside(self, address: str) -> Self:
        """For a gateway in this process, which has the same certificate as the pages."""
        host, port = split_address(address)
        server = {"0.0.0.0": f"127.0.0.1:{port}", "::": f"[::1]:{port}"}.get(host, address)
        if not self.tls_cert_file:
            return self.model_copy(update={"server": server, "ca_file": None, "client_cert_file": None})
        name = self.server_name or self.web_hosts
        return self.model_copy(update={"server": server, "server_name": name, "ca_file": self.tls_cert_file})

    def _check(self) -> None:
        self.check_exposure()
        split_address(self.server)
        if unfit := [host for host in self.hosts if set(host) & set(":/*")]:
            raise InvalidInputError(f"EPIPLAN_WEB_HOSTS takes names such as plan.example.org, not {unfit[0]!r}.")
        if bool(self.client_cert_file) != bool(self.client_key_file):
            raise InvalidInputError("A client certificate needs EPIPLAN_CLIENT_CERT_FILE and EPIPLAN_CLIENT_KEY_FILE.")
