"""Nothing that programs may rely on goes away. `make baseline` accepts what has been added."""

from scripts.public_surface import BASELINE, columns, commands, names


def test_the_public_surface_is_kept(client, tmp_path):
    today = {*commands(), *names(), *columns(client, tmp_path)}

    assert [line for line in BASELINE.read_text().splitlines() if line not in today] == []
