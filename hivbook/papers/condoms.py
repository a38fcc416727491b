"""Condoms and treatment in children and adults, at the paper's Table 3.1 with no controls."""

from ..model import Flow, Model
from ..proportions import in_proportions

citation = (
    "Abdulrahman, S., Bawa, M., Aliyu, Y. B. and Ajike, A. I. (2013). Stability analysis of the "
    "transmission dynamics of HIV/AIDS in the presence of treatment and condom usage. "
    "Volume 2(4), 336–352; we could not confirm the journal's name."
)

_STATES = ["S_U", "S_F", "I_U", "I_F", "T_U", "T_F", "A_U", "A_F"]

model = Model(
    flows=[
        Flow(None, "S_U", "b*N - B"),
        Flow(None, "I_U", "B"),
        Flow("S_U", "S_F", "sigma_S*S_U"),
        Flow("S_F", "I_F", "lambda*S_F", infection=True),
        Flow("I_U", "T_U", "epsilon_d*tau_w*I_U"),
        Flow("I_F", "T_F", "epsilon_d*tau_x*I_F"),
        Flow("A_U", "T_U", "epsilon_d*tau_y*A_U"),
        Flow("A_F", "T_F", "epsilon_d*tau_z*A_F"),
        Flow("T_U", "T_F", "sigma_T*T_U"),
        Flow("I_U", "A_U", "sigma_U*I_U"),
        Flow("I_F", "A_F", "sigma_F*I_F"),
        Flow("A_U", None, "delta*A_U"),
        Flow("A_F", None, "delta*A_F"),
        *(Flow(state, None, f"mu*{state}") for state in _STATES),
    ],
    states=_STATES,
    infected=_STATES[2:],
    definitions={
        "N": " + ".join(_STATES),
        "B": "b*theta*(I_F + phi*T_F)",
        "lambda": "p*c*(1 - epsilon_c*tau_c)*(I_F + eta*T_F)/N",
    },
    parameters={
        "b": 0.027,
        "mu": 0.016,
        "delta": 0.923,
        "c": 20,
        "p": 0.01,
        "eta": 0.05,
        "epsilon_c": 0.8,
        "tau_c": 0,
        "epsilon_d": 0.85,
        "tau_w": 0,
        "tau_x": 0,
        "tau_y": 0,
        "tau_z": 0,
        "theta": 0.25,
        "phi": 0.733,
        "sigma_S": 0.067,
        "sigma_T": 0.067,
        "sigma_U": 1.091,
        "sigma_F": 0.05,
    },
    positions={
        "S_U": (0, 3),
        "S_F": (1.4, 3),
        "I_U": (0, 2),
        "I_F": (1.4, 2),
        "A_U": (-0.6, 1),
        "A_F": (2, 1),
        "T_U": (0, 0),
        "T_F": (1.4, 0),
    },
)

proportions = in_proportions(model)

_CHILDREN = model.evaluate("b/(b + sigma_S)")

#: The paper starts 100 of 10,000 people infected. We assume that they are untreated adults,
#: and that the rest have the ages of the disease-free state.
initial = {"S_U": 9900 * _CHILDREN, "S_F": 9900 * (1 - _CHILDREN), "I_F": 100.0}
