"""Budgets over declared models."""

import itertools
import re
from pathlib import Path

import numpy as np
import pytest

from epiplan.errors import InvalidInputError
from epiplan.models.loading import declare_goal
from epiplan.runtime.work.task import Task
from epiplan.studies.model.builtin import load_model
from epiplan.studies.model.plans import plan_inputs
from epiplan.studies.model.text import read_model
from epiplan.v1 import model_pb2 as pb
from epiplan.v1.model_plan_pb2 import ModelPlanOptions, OptimizeModelRequest
from epiplan_optimization.model.planning import plan
from epiplan_optimization.model.replay import replay
from epiplan_optimization.model.tasks import optimize_model
from tests.support.models import MAT, message_of, small_model

HIV = Path(__file__).with_name("hiv.toml").read_text()
SIS = """time_unit = "year"
end_time = 8
compartments = [{ name = "S", initial = 9000 }, { name = "I", initial = 1000 }]
parameters = [{ name = "beta", value = 1.5 }, { name = "gamma", value = 0.5 }]
flows = [
  { name = "infection", source = "S", target = "I", rate = "beta * S * I / 10000" },
  { source = "I", target = "S", rate = "gamma * I" },
]
planning = { minimise = "infection" }

[[programmes]]
name = "prevent"
unit_cost = 20
reaches = "S"
saturation = 0.8
effects = [{ parameter = "beta", value = "0.4 * beta" }]
spending = 30000
least = 5000

[[programmes]]
name = "treat"
unit_cost = 60
reaches = "I"
effects = [{ parameter = "gamma", value = 1.2 }]
spending = 30000
most = 50000

[[programmes]]
name = "educate"
unit_cost = 2
reaches = "S + I"
effects = [{ parameter = "beta", value = 1.3 }]
"""


def infections(prevent, treat, educate, beta=1.5):
    """SIS by hand, for arrays of spending."""

    def change(state):
        s, i, _ = state
        strong = 0.8 * np.tanh(prevent / 20 / s / 0.8)
        weak = np.minimum(np.minimum(educate / 2 / 10000, 1), 1 - strong)
        new = (beta - 0.6 * beta * strong + (1.3 - beta) * weak) * s * i / 10000
        cured = (0.5 + 0.7 * np.minimum(treat / 60 / i, 1)) * i
        return np.array([cured - new, new - cured, new])

    state, step = np.multiply.outer([9000.0, 1000, 0], np.ones_like(prevent + treat + educate + beta)), 0.02
    for _ in range(400):
        a = change(state)
        b = change(state + step / 2 * a)
        c = change(state + step / 2 * b)
        state = state + step / 6 * (a + 2 * b + 2 * c + change(state + step * c))
    return state[2]


def planned(text=SIS, fit=None, **options):
    found = optimize_model(OptimizeModelRequest(model=message_of(text), fit=fit, options=options), Task())
    return found, np.array([line.dollars for line in found.lines]), {way.name: way for way in found.alternatives}


def test_the_plan_is_at_least_as_good_as_a_fine_grid():
    budget = 90_000
    found, dollars, ways = planned(budget_dollars=budget, starts=6)
    points = itertools.product(np.linspace(5000, budget, 101), np.linspace(0, min(budget, 50_000), 101))
    prevent, treat = np.array([point for point in points if sum(point) <= budget]).T
    assert infections(*dollars) <= infections(prevent, treat, budget - prevent - treat).min() * (1 + 1e-6)
    assert ways["plan"].outcome == pytest.approx(infections(*dollars), rel=1e-5)
    assert ways["today"].outcome == pytest.approx(infections(30_000, 30_000, 0), rel=1e-5)
    assert (dollars.sum() <= budget * (1 + 1e-12), dollars[0] >= 5000, dollars[1] <= 50_000) == (True,) * 3
    assert (np.diff([point.outcome for point in found.budgets]) <= 0).all()
    more = (infections(*dollars) - infections(*dollars + np.array([10, 0, 0]))) / 10 / 8
    assert found.lines[0].gain_per_dollar_more == pytest.approx(more, rel=0.02)
    assert 1 <= found.starts_agreeing <= len(found.start_outcomes) == 6


def test_money_that_buys_nothing_is_left_and_the_plan_is_tried_under_the_draws():
    betas = np.linspace(1.4, 1.6, 21)
    fit = pb.ModelFit(estimates=[{"name": "beta", "value": 1.5}], draws=betas)
    text = SIS.replace("least = 5000", "most = 9000")
    found, dollars, ways = planned(text, fit, budget_dollars=1e6, starts=3)
    assert dollars[:2] == pytest.approx([9000, 50_000])
    assert 15_000 < dollars[2] < 20_000
    assert [line.limit for line in found.lines] == ["most", "most", ""]
    gains = infections(30_000, 30_000, 0, betas) - infections(*dollars, betas)
    assert [ways["today"].plan_gain_low, ways["today"].plan_gain_high] == pytest.approx(
        np.quantile(gains, [0.05, 0.95]), rel=1e-3
    )
    assert (found.draws, ways["today"].plan_no_worse) == (21, np.mean(gains >= 0))


def test_several_periods_do_better_than_one_within_each_period_s_budget():
    one, two = (plan(*plan_inputs(message_of(SIS), {}, ModelPlanOptions(periods=n, starts=3))) for n in (1, 2))
    assert two.replays["plan"].outcome < one.replays["plan"].outcome
    assert two.spending["plan"].sum(axis=1) == pytest.approx([60_000, 60_000])


def test_the_hiv_case_gives_atomica_s_deaths_and_a_better_plan():
    found = plan(*plan_inputs(message_of(HIV), {}, ModelPlanOptions(budget_dollars=164_210_000)))
    assert round(found.replays["today"].outcome) == 3_236_595
    assert found.replays["plan"].outcome <= 2_753_700
    assert found.spending["plan"][0] / 1e6 == pytest.approx([26.25, 0, 78.63, 0, 59.26, 0, 0.07], abs=0.01)
    assert len(found.replays["plan"].by_stratum) == 2


@pytest.mark.parametrize(
    ("planning", "expected"),
    [
        ('minimise = "2 * sum(X)", at_end = true', 200 * np.exp([-1.0, -1.8])),
        ('minimise = "X", discount = 0.1', 100 * np.exp(-0.2) * (1 - np.exp([-1.6, -2.4])) / [0.2, 0.3]),
    ],
)
def test_a_programme_acts_in_its_own_strata_from_the_plan_s_start(planning, expected):
    text = f"""strata = ["a", "b"]
compartments = [{{ name = "X", initial = 100 }}]
parameters = [{{ name = "k", value = 0.1 }}]
flows = [{{ source = "X", rate = "k * X" }}]
planning = {{ {planning}, start = 2, end = 10 }}
[[programmes]]
name = "p"
unit_cost = 3
reaches = 10
strata = ["b"]
effects = [{{ parameter = "k", value = 0.3 }}]
"""
    found = plan(*plan_inputs(message_of(text), {}, ModelPlanOptions(budget_dollars=15, starts=1)))
    np.testing.assert_allclose(found.replays["plan"].by_stratum, expected, rtol=1e-7)


@pytest.mark.parametrize(
    ("planning", "step", "last_time", "edges"),
    [
        ("", None, 2.5, (2.5, 8)),
        (", changes = [2, 3, 6]", 1, 2.5, (3, 6, 8)),
        (", start = 1", None, 2.5, (1, 8)),
        ("", None, 8, (0, 8)),
    ],
)
def test_a_plan_with_no_start_of_its_own_begins_where_the_observations_end(planning, step, last_time, edges):
    message = message_of(SIS.replace('"infection" }', f'"infection"{planning} }}'))
    message.MergeFrom(pb.Model(time_step=step))
    assert plan_inputs(message, {}, ModelPlanOptions(), pb.ModelFit(last_time=last_time))[1].edges == edges


def test_a_flow_with_one_rate_for_all_strata_counts_in_each():
    model = small_model({"X": 0}, [("", "X", "k")], k=5)
    model.flows[0].name = "arrivals"
    model.MergeFrom(pb.Model(strata=["a", "b", "c"], end_time=2, planning={"minimise": "arrivals"}))
    model.programmes.add(name="p", unit_cost="1", reaches="10", effects=[{"parameter": "k", "value": "0"}])
    goal = declare_goal(model)
    assert replay(load_model(model), goal, np.zeros((1, 1))).by_stratum == pytest.approx([10, 10, 10])


def test_today_s_spending_gives_the_example_the_rates_of_the_mat_model():
    model, paper = load_model(pb.Model(builtin="mat-budget")), load_model(MAT).defaults
    known = model.values(model.start({}), {})
    for name in ("alpha1", "alpha2", "lambda1", "p"):
        assert known[name] == pytest.approx(paper[name], rel=0.025)


@pytest.mark.parametrize(
    ("old", "new", "line", "error"),
    [
        ("gamma * I", "gama * I", 7, "Flow 2 (I to S): 'gama' is not"),
        ('"infection" }', '"infections" }', 9, "Planning: minimise: 'infections' is not"),
        ('"infection" }', '"infection", start = 9 }', 9, "must lie after the plan's start"),
        ('"infection" }', '"infection", changes = [4, 2] }', 9, "changes must ascend"),
        ("unit_cost = 60", "unit_cost = 0", 22, "Programme 'treat': unit_cost must be above 0"),
        ("unit_cost = 60", 'unit_cost = "I"', 22, "Use only numbers and parameters, not I"),
        ("unit_cost = 60", "", 20, "unit_cost: It is missing"),
        ("unit_cost = 60", "cost = 60", 22, "Programme 'treat' has an unknown key 'cost'"),
        ('reaches = "I"', 'reaches = "ill"', 23, "Programme 'treat': reaches: 'ill' is not"),
        ('reaches = "I"', 'reaches = "open(I)"', 23, "no function 'open'"),
        ('reaches = "I"', 'reaches = "infection"', 23, "cannot depend on beta"),
        ('parameter = "gamma"', 'parameter = "gama"', 24, "The effect on 'gama': It is not a parameter"),
        ("value = 1.2", "value = -1", 24, "takes gamma to -1"),
        ("saturation = 0.8", "saturation = 80", 15, "Programme 'prevent': saturation must be above 0 and at most 1"),
        ("most = 50000", "most = 5\nleast = 6", 27, "least, 6, is above most, 5"),
        ('name = "educate"', 'name = "beta"', 29, "'beta' is declared more than once"),
        ("initial = 1000", 'initial = "beta"', 3, "that no programme changes, not beta"),
        ("end_time = 8", "end_time = 8\ntime_step = 3", 10, "whole number of time steps"),
        ("end_time = 8", "end_time = 2030-01-01", 2, "the model needs a start_date"),
        (
            "end_time = 8",
            'end_time = 8\nscenarios = [\n{ name = "a", changes = [{ parameter = "b", value = 1 }] }]',
            4,
            "'b'",
        ),
    ],
)
def test_a_bad_declaration_names_the_line_and_the_term(old, new, line, error):
    assert old in SIS
    with pytest.raises(InvalidInputError, match=f"^Line {line} of m.toml: .*{re.escape(error)}"):
        read_model(SIS.replace(old, new).encode(), "m.toml")


@pytest.mark.parametrize(
    ("message", "options", "error"),
    [
        (message_of(SIS), {"budget_dollars": 10}, "below the programmes' least spending"),
        (message_of(HIV), {"periods": 14}, "at most 13 periods"),
        (message_of(SIS.replace("planning =", "# ")), {}, "Say what a plan is for"),
        (MAT, {}, "no programmes"),
    ],
)
def test_a_plan_that_cannot_be_made_says_why(message, options, error):
    with pytest.raises(InvalidInputError, match=error):
        plan_inputs(message, {}, ModelPlanOptions(**options))
