"""Every command fails in the same way."""

import json

import pytest


@pytest.mark.parametrize(
    ("command", "status", "field"),
    [
        ("plan opioid --reach far", 2, "--reach"),
        ("plan vaccine --plans best", 2, "--plans"),
        ("plan ventilator --policy best", 2, "--policy"),
        ("explore mat --set beta", 2, "--set"),
        ("plan opioid --data absent", 1, "data"),
        ("plan vaccine --gap 5", 1, "options.gap"),
        ("plan ventilator --example arkansas --zeta -1", 1, "rules.zeta"),
        ("runs show absent", 1, "id"),
    ],
)
def test_a_script_finds_the_error_in_one_place(cli, command, status, field):
    done = cli(*command.split(), "--json", status=status)

    error = json.loads(done.stdout)["status"]["error"]
    assert error["field"] == field
    assert done.stderr.endswith(f"error: {error['message']}\n")


def test_a_spec_for_another_study_is_named(cli, tmp_path):
    (tmp_path / "spec.toml").write_text("[vaccine_plan]\ndays = 3\n")

    assert "has [vaccine_plan], but" in cli("plan", "opioid", "--spec", "spec.toml", status=1).stderr
