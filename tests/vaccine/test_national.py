import numpy as np
import pytest

from epiplan.v1.vaccine_fit_pb2 import MORTALITY_METHOD_CLOSED_FORM
from tests.support.vaccine_study import PRINTED_MODEL, TABLE_2, Study, median_error, states_as_in_table_a1


@pytest.fixture(scope="module")
def study(shared):
    return Study(shared / "data" / "vaccine")


@pytest.fixture(scope="module")
def as_the_authors_ran(study):
    return Study(study.folder, table2=True)


def test_the_published_parameters_give_the_state_at_the_start(study):
    people = study.task.read_table(study.forecast.start)[["S", "E", "I", "X"]].sum()
    assert people.tolist() == pytest.approx([219_148_660, 4_706_745, 2_008_352, 102_247], rel=1e-4)


@pytest.mark.parametrize("name", PRINTED_MODEL)
def test_the_printed_model(study, name):
    plan = study.plan(name)
    # The reference for the proposed plan is a rounded one, which the optimum beats by 0.23%.
    assert study.lives_saved(plan) == pytest.approx(PRINTED_MODEL[name], rel=0.003 if name == "proposed" else 0.001)
    assert plan.solve.gap <= 0.0002
    assert plan.solve.HasField("bound") == (name in ("locations", "full", "proposed"))
    if name == "proposed":
        assert states_as_in_table_a1(plan) >= 47


@pytest.mark.parametrize("name", TABLE_2)
def test_table_2(as_the_authors_ran, name):
    assert as_the_authors_ran.lives_saved(as_the_authors_ran.plan(name)) == pytest.approx(TABLE_2[name], rel=0.021)


def test_continuous_time_saves_a_little_less(study):
    assert study.lives_saved(study.plan("top-cities"), continuous=True) == pytest.approx(26_885, rel=0.005)


def test_the_closed_form_gives_february_of_table_1(study):
    rates = study.task.read_table(study.mortality(MORTALITY_METHOD_CLOSED_FORM).rates)
    february = rates[rates["day"] < 28].groupby("risk_class")["mortality"].mean()
    assert 100 * february.to_numpy()[1:] == pytest.approx(np.array([0.119, 0.882, 2.271, 6.101, 15.027]), rel=0.02)


def test_a_fresh_fit_is_within_one_percent_in_the_median_state(study):
    assert median_error(study.fresh_fit()) < 1
