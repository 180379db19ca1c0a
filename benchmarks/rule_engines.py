"""§22.703's power test and §22.659(a), a station at a time, against two general rule engines."""

import json
import random
from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

import rules
from benchmarks.harness import Result, Unavailable, duration, medians
from rules.facts import (
    Applicant,
    ApplicantKind,
    Filing,
    Service,
    Site,
    Station,
    StationClass,
    Structure,
    Transmitter,
)
from rules.surroundings import Surroundings

EXEMPTION, TELEVISION = "22.703", "22.659(a)"
OUTCOMES = ("not_applicable", "pass", "fail")
INSTALL = "Install both engines with `.venv/bin/uv pip install --group bench`."
ZEN_EXPRESSIONS = {
    "exemption": "subscriber ? (claims_exemption and erp_w > 60 ? 'fail' : 'pass') "
    ": 'not_applicable'",
    "television": "frequency_mhz >= 470 and frequency_mhz < 512 "
    "? (erp_w > (mobile ? 60 : 100) ? 'fail' : 'pass') : 'not_applicable'",
}


class Case(NamedTuple):
    subscriber: bool
    claims_exemption: bool
    mobile: bool
    frequency_mhz: float
    erp_w: float


# Given the cases, an engine prepares its inputs and returns the work to be timed.
Work = Callable[[], list[tuple[str, str]]]


def run(quick: bool) -> Iterator[Result]:
    cases = _cases(200 if quick else 2000)
    ours = _ruralradio(cases)
    try:
        others = [
            ("zen-engine", _zen_decision(cases), 1),
            ("OpenFisca", _openfisca(cases), 1),
            # No decision, rule ids or trace: the floor for any engine, and so no goal.
            ("A bare zen-engine expression", _zen_expression(cases), None),
        ]
    except ImportError as error:
        raise Unavailable(INSTALL) from error
    for name, theirs, goal in others:
        if theirs() != ours():
            raise RuntimeError(f"{name} and Ruralradio disagree on an outcome")
        their_s, our_s = medians(theirs, ours, rounds=3 if quick else 9)
        yield Result(
            f"{name}, its time over Ruralradio's",
            their_s / our_s,
            f"{duration(their_s / len(cases))} against {duration(our_s / len(cases))} a station, "
            f"over {len(cases):,} stations with the same outcomes. Each side is called once a "
            "station, with its rules compiled and its input built beforehand. Ruralradio's side "
            "is a whole `rules.check` of the two rules, with messages, remedies and the first "
            "line of §17.7; the other returns only the two outcomes.",
            at_least=goal,
        )


def _cases(count: int) -> list[Case]:
    draw = random.Random(22)
    cases = []
    for _ in range(count):
        subscriber = draw.random() < 0.7
        cases.append(
            Case(
                subscriber,
                claims_exemption=subscriber and draw.random() < 0.8,
                mobile=draw.random() < 0.2,
                frequency_mhz=draw.choice([157.77, 459.1, 470, 473.0125, 491.0125, 512]),
                erp_w=draw.choice([60, 60.01, 100, 100.01, *(draw.uniform(1, 120),) * 8]),
            )
        )
    return cases


def _ruralradio(cases: list[Case]) -> Work:
    applicant, surroundings = Applicant(ApplicantKind.COMMON_CARRIER), Surroundings(date.max)
    stations = (
        Station(
            "A",
            StationClass.SUBSCRIBER if case.subscriber else StationClass.BASE,
            Site(40.75, -73.99),
            (Transmitter(case.frequency_mhz, case.erp_w, mobile=case.mobile),),
            Structure(height_m=6),
            claims_exemption=case.claims_exemption,
        )
        for case in cases
    )
    filings = [Filing(Service.PAGING, applicant, (station,)) for station in stations]
    both = frozenset([EXEMPTION, TELEVISION])

    def judge(filing: Filing) -> tuple[str, str]:
        report = rules.check(filing, surroundings, only_rules=both)
        outcomes = {finding.rule: finding.outcome for finding in report.findings}
        return outcomes.get(EXEMPTION, "not_applicable"), outcomes[TELEVISION]

    return lambda: [judge(filing) for filing in filings]


def _zen_decision(cases: list[Case]) -> Work:
    """One expression node holds both rules: the shortest graph that zen-engine can run."""
    import zen

    rows = [{"id": key, "key": key, "value": value} for key, value in ZEN_EXPRESSIONS.items()]
    graph = {
        "nodes": [
            {"id": "in", "name": "in", "type": "inputNode"},
            {
                "id": "law",
                "name": "law",
                "type": "expressionNode",
                "content": {"expressions": rows},
            },
            {"id": "out", "name": "out", "type": "outputNode"},
        ],
        "edges": [
            {"id": "1", "sourceId": "in", "targetId": "law"},
            {"id": "2", "sourceId": "law", "targetId": "out"},
        ],
    }
    decision = zen.ZenEngine().create_decision(zen.ZenDecisionContent(json.dumps(graph)))
    inputs = [case._asdict() for case in cases]

    def judge(facts: dict[str, object]) -> tuple[str, str]:
        result = decision.evaluate(facts)["result"]
        return result["exemption"], result["television"]

    return lambda: [judge(facts) for facts in inputs]


def _zen_expression(cases: list[Case]) -> Work:
    import zen

    expression = zen.compile_expression(f"[{', '.join(ZEN_EXPRESSIONS.values())}]")
    inputs = [case._asdict() for case in cases]
    return lambda: [tuple(expression.evaluate(facts)) for facts in inputs]


def _openfisca(cases: list[Case]) -> Work:
    """A simulation of one station each, the limits written into the formulas."""
    import numpy as np
    from openfisca_core import entities, periods, simulations, taxbenefitsystems, variables

    entity = entities.build_entity("station", "stations", "Station", is_person=True)
    system = taxbenefitsystems.TaxBenefitSystem([entity])
    year = periods.period("2026")

    def exemption(station, period):
        fails = station("claims_exemption", period) & (station("erp_w", period) > 60)
        return station("subscriber", period) * (1 + fails)

    def television(station, period):
        mhz, limit_w = (
            station("frequency_mhz", period),
            np.where(station("mobile", period), 60, 100),
        )
        return ((mhz >= 470) & (mhz < 512)) * (1 + (station("erp_w", period) > limit_w))

    definitions = {name: {"value_type": kind} for name, kind in Case.__annotations__.items()}
    definitions |= {f.__name__: {"value_type": int, "formula": f} for f in (exemption, television)}
    for name, definition in definitions.items():
        shared = {"entity": entity, "definition_period": periods.DateUnit.YEAR}
        system.add_variable(type(name, (variables.Variable,), definition | shared))
    inputs = [{name: np.array([v]) for name, v in case._asdict().items()} for case in cases]

    def judge(facts: dict[str, object]) -> tuple[str, str]:
        simulation = simulations.SimulationBuilder.build_default_simulation(system)
        for name, value in facts.items():
            simulation.set_input(name, year, value)
        first, second = (
            simulation.calculate(name, year)[0] for name in ("exemption", "television")
        )
        return OUTCOMES[first], OUTCOMES[second]

    return lambda: [judge(facts) for facts in inputs]
