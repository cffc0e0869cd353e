import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiplan.errors import InvalidInputError
from epiplan.v1.run_pb2 import RunSpec
from epiplan_web.forms.flags import in_page_terms
from epiplan_web.forms.spec import SpecForm
from epiplan_web.forms.studies import STUDIES, Study
from epiplan_web.forms.texts import Shape, shape_of, to_texts, typed
from epiplan_web.pages.rendering import render
from tests.support.web import Controls


def any_value(field, rng):
    if field.enum_type:
        return rng.choice(field.enum_type.values[1:]).number
    values = {
        field.TYPE_BOOL: [True, False],
        field.TYPE_STRING: ["plain", 'Doña "Ana", <b>', "0 12"],
        field.TYPE_DOUBLE: [0.1 + 0.2, 1e-9, 12_345_678.9, 1e22, -3, 0.005, 0],
    }
    return rng.choice(values.get(field.type, [0, 7, 2024, 1_500_000]))


def fill(message, rng, depth=4):
    """Every field, but only one of each oneof."""
    for field in rng.sample(list(message.DESCRIPTOR.fields), len(message.DESCRIPTOR.fields)):
        target, shape = getattr(message, field.name), shape_of(field)
        if shape is Shape.VALUE:
            setattr(message, field.name, any_value(field, rng))
        elif shape is Shape.LIST:
            target.extend(dict.fromkeys(any_value(field, rng) for _ in range(3)))
        elif shape is Shape.PAIRS:
            target.update({key: any_value(field.message_type.fields[1], rng) for key in ("39001", "a b")})
        elif shape is Shape.MODEL:
            target.name = "mine"
        elif shape is Shape.GROUP and depth:
            target.SetInParent()
            fill(target, rng, rng.choice([0, depth - 1, depth - 1]))
        elif shape is Shape.ROWS and depth:
            while len(target) < 2:
                fill(row := target["row" * (len(target) + 1)] if hasattr(target, "keys") else target.add(), rng, 1)
                assert row.ListFields()


def drawn(form):
    class Visit:
        token, key, may_plan = "t", "", True
        request = type("Request", (), {"url": type("Url", (), {"path": "/plan"})})

    return render("plan", visit=Visit, study=form.study, layout=form.layout([]), hidden={})


def read(**texts):
    form = SpecForm(STUDIES["opioid_plan"], {f"opioid_plan.{name}": text for name, text in texts.items()})
    return form.read().opioid_plan, form.errors


@pytest.mark.parametrize("name", STUDIES)
def test_any_spec_comes_back_whole_from_its_page(name):
    for seed in range(3):
        spec = RunSpec(labels={"a": "b = c"}, previous_run_id="earlier")
        fill(getattr(spec, name), random.Random(seed))
        sent = Controls(drawn(SpecForm.of(STUDIES[name], spec))).values
        again = SpecForm(STUDIES[name], typed((path, value) for path, values in sent.items() for value in values))

        assert (again.read(), again.errors) == (spec, {})


@pytest.mark.parametrize("study", STUDIES.values(), ids=lambda study: study.name)
def test_a_study_leads_with_fields_that_it_has(study):
    lead = [one.path.removeprefix(f"{study.name}.") for one in SpecForm(study, {}).layout([]).lead]

    assert lead == [path for path in study.lead if path in lead] != []
    assert lead == list(study.lead) or study.lead == Study("", "").lead


def test_hints_have_the_protos_default_and_limits():
    hints = {one.path: one.hint for one in SpecForm(STUDIES["opioid_plan"], {}).layout([]).every}

    assert hints["opioid_plan.quarters"].endswith("8. Allowed: 1 to 40.")
    assert "Default: 0.5, or 0 under the paper's rules." in hints["opioid_plan.rules.uptake"]
    assert "Default: 30" in hints["opioid_plan.catchment_miles"]


@pytest.mark.parametrize(
    ("text", "value"), [("$1,250,000.50", 1_250_000.5), ("4.1 Million", 4_100_000), ("5e7", 5e7), (".5", 0.5)]
)
def test_money_is_read_as_people_write_it(text, value):
    assert read(quarterly_dollars=text)[0].quarterly_dollars == value


@pytest.mark.parametrize("text", ["1,5", "0,500", "1.000,50", "1 000", "50m", "25%", "nan", "1e999", "$", ".", "e5"])
def test_a_doubtful_number_is_refused_and_never_guessed(text):
    assert list(read(quarterly_dollars=text)[1]) == ["opioid_plan.quarterly_dollars"]


def test_every_bad_value_is_marked_at_once():
    bad = {"quarters": "2.5", "start_year": "9" * 12, "committed": "39001", "method": "x", "rules.reach_miles": "5"}

    assert set(read(**bad, **{"rules.reach_adjacent": "yes"})[1]) == {f"opioid_plan.{name}" for name in bad}


@pytest.mark.parametrize("text", ["1,000", "1,500", "1,000, 2,000", "1,500, 2,500"])
def test_a_thousands_comma_in_a_list_is_refused(text):
    form = SpecForm(STUDIES["ventilator_plan"], {"ventilator_plan.supply": text})
    form.read()

    assert "1000" in form.errors["ventilator_plan.supply"]


@pytest.mark.parametrize(
    ("study", "text", "shown"),
    [
        ("vaccine_plan", "It needs data: give --data or --dataset.", "It needs data: choose it under “Data”."),
        ("opioid_plan", "Add --solver gurobi, or --time-limit.", "Add “Solver: Gurobi”, or “Time limit, in seconds”."),
        (
            "overdose_plan",
            "--min-county-share 1 or --budget helps",
            "“Least county share: 1” or “Budget, in dollars” helps",
        ),
        (None, 'give --column "fips=County code".', "give “fips = County code” under “My columns have other names”."),
        (None, "give --kind vaccine", "give “Vaccination” as what the files are for"),
        ("model_plan", "a--seed.csv, `epiplan --seed` and --other", "a--seed.csv, `epiplan --seed` and --other"),
    ],
)
def test_a_message_names_the_pages_field_in_place_of_a_flag(study, text, shown):
    assert in_page_terms(text, study) == shown


def test_states_may_be_named():
    assert read(states="new mexico, oh, all")[0].states == ["NM", "OH", "all"]


@given(st.sampled_from(["quarters", "quarterly_dollars", "committed", "excluded", "method"]), st.text(min_size=1))
def test_no_text_crashes_the_reading(name, text):
    assert set(read(**{name: text})[1]) <= {f"opioid_plan.{name}"}


def test_a_row_that_was_emptied_is_dropped():
    rows = {f"opioid_forecast.scenarios[{index}].name": name for index, name in enumerate(["a", " ", "c"])}
    spec = SpecForm(STUDIES["opioid_forecast"], typed(rows.items())).read()

    assert list(to_texts(spec).values()) == ["a", "c"]


@pytest.mark.parametrize(
    ("field", "marked"),
    [
        ("opioid_plan.quarters", ["opioid_plan.quarters"]),
        ("problem.rules.uptake", ["opioid_plan.rules.uptake"]),
        ("opioid_plan.committed[39001]", ["opioid_plan.committed"]),
        ("spec.previous_run_id", ["previous_run_id"]),
        ("data", []),
    ],
)
def test_the_apis_error_is_shown_at_its_field(field, marked):
    page = drawn(SpecForm(STUDIES["opioid_plan"], {}, refusal=InvalidInputError("It is wrong.", field=field)))

    assert Controls(page).invalid() == marked
    assert "It is wrong." in page
