"""A certificate authority and the certificates that it signs, for TLS on loopback."""

import ipaddress
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec


class Authority:
    def __init__(self, folder, name):
        self.folder, self.name, self.key = folder, name, ec.generate_private_key(ec.SECP256R1())
        self.file = self._sign(name, self.key, x509.BasicConstraints(ca=True, path_length=None))

    def issue(self, name, address="127.0.0.1"):
        """The certificate's file and its key's."""
        key, key_file = ec.generate_private_key(ec.SECP256R1()), self.folder / f"{name}.key"
        pem, pkcs8 = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
        key_file.write_bytes(key.private_bytes(pem, pkcs8, serialization.NoEncryption()))
        hosts = [x509.DNSName("localhost"), x509.IPAddress(ipaddress.ip_address(address))]
        return self._sign(name, key, x509.SubjectAlternativeName(hosts)), key_file

    def _sign(self, name, key, extension):
        now, path = datetime.now(UTC), self.folder / f"{name}.pem"
        builder = x509.CertificateBuilder(
            issuer_name=x509.Name.from_rfc4514_string(f"CN={self.name}"),
            subject_name=x509.Name.from_rfc4514_string(f"CN={name}"),
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=now - timedelta(1),
            not_valid_after=now + timedelta(1),
        )
        certificate = builder.add_extension(extension, critical=False).sign(self.key, hashes.SHA256())
        path.write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
        return path
