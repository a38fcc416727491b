import libsbml
import numpy as np
import pytest
import roadrunner

import hivbook as hb
from hivbook import Flow


def check(model, initial):
    """Validate with libsbml, then solve with libroadrunner."""
    text = hb.to_sbml(model, initial)
    document = libsbml.readSBMLFromString(text)
    document.checkConsistency()
    problems = [document.getError(i) for i in range(document.getNumErrors())]
    assert [p.getMessage() for p in problems if p.getSeverity() >= libsbml.LIBSBML_SEV_ERROR] == []
    assert document.getLevel() == 3
    engine = roadrunner.RoadRunner(text)
    engine.integrator.relative_tolerance = 1e-10
    theirs = np.array(engine.simulate(0, 50, 51))[:, 1:].T
    for ours, other in zip(
        hb.simulate(model, initial, np.arange(51)).values(), theirs, strict=True
    ):
        assert other == pytest.approx(ours, abs=1e-5 * ours.max() + 1e-12)
    return document


def test_the_papers(paper):
    model = paper.model.with_parameters({k: v or 0.1 for k, v in paper.model.parameters.items()})
    check(model, paper.initial)
    if hasattr(paper, "proportions"):
        total = {
            x: sum(paper.initial.get(y, 0) for y in g) for g in paper.proportions.groups for x in g
        }
        check(paper.proportions, {x: value / total[x] for x, value in paper.initial.items()})


def test_awkward_names_functions_and_text():
    flows = [
        Flow("S", "population", "β*min(S, flow_1)*exp(-ж)"),
        Flow("population", None, "log(2)*1e-20*population*sqrt(S) + population*log(1 + S)/7"),
    ]
    meaning = '</species> & "so" on'
    model = hb.Model(flows, ["population"], {"β": 0.1, "flow_1": 2, "ж": 0.5}, about={"S": meaning})
    document = check(model, {"S": 5, "population": 1})
    assert document.getModel().getSpecies("S").getName() == meaning
