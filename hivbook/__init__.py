"""Compartmental epidemic models, written once as a list of flows."""

from .bifurcations import Bifurcation, bifurcation, critical_value
from .claims import Claims
from .continuation import Branch, endemic_branch
from .controls import Slider
from .diagrams import diagram
from .disease_free import disease_free_state
from .equilibrium import Equilibrium, equilibria
from .errors import ModelError
from .explorers import Explorer
from .live import widgets
from .model import About, Flow, Model
from .notation import tex
from .output import show, table
from .plots import figure, plot, plot_branch, plot_runs
from .proportions import in_proportions
from .sbml import to_sbml
from .simulation import Solution, simulate
from .stability import (
    always_positive,
    characteristic_coefficients,
    identical,
    jacobian,
    routh_hurwitz,
)
from .style import COLOURS, use_style
from .summary import show_equations, show_model, show_parameters
from .sweeps import sweep
from .threshold import next_generation, r0, r0_value, r0_values

__version__ = "1.0.0"

# Attached here so that the model need not import its own presentation.
Model._ipython_display_ = show_model  # type: ignore[attr-defined]

__all__ = [
    "COLOURS",
    "About",
    "Bifurcation",
    "Branch",
    "Claims",
    "Equilibrium",
    "Explorer",
    "Flow",
    "Model",
    "ModelError",
    "Slider",
    "Solution",
    "always_positive",
    "bifurcation",
    "characteristic_coefficients",
    "critical_value",
    "diagram",
    "disease_free_state",
    "endemic_branch",
    "equilibria",
    "figure",
    "identical",
    "in_proportions",
    "jacobian",
    "next_generation",
    "plot",
    "plot_branch",
    "plot_runs",
    "r0",
    "r0_value",
    "r0_values",
    "routh_hurwitz",
    "show",
    "show_equations",
    "show_model",
    "show_parameters",
    "simulate",
    "sweep",
    "table",
    "tex",
    "to_sbml",
    "use_style",
    "widgets",
]
