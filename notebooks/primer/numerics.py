# %% [markdown]
# # Trusting a numerical solution
#
# Hardly any epidemic model can be solved with a formula, so nearly every curve in this book is an
# approximation. A wrong one can look just as smooth as a right one. We shall try the papers' methods on a
# model whose exact answer we know, and learn how each goes wrong.

# %%
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

import hivbook as hb

hb.use_style()


# %% [markdown]
# ## A model with an answer
#
# Leave out births and deaths. The prevalence $y$ then obeys the logistic equation,
# $\dot y = \beta y(1 - y)$. With $\beta = 0.3$ and $y(0) = 0.01$, its solution is
#
# $$y(t) = \frac{1}{1 + 99e^{-0.3t}}.$$


# %%
def logistic(y: np.ndarray) -> np.ndarray:
    return 0.3 * y * (1 - y)


def exact(t: np.ndarray) -> np.ndarray:
    return 1 / (1 + 99 * np.exp(-0.3 * t))


# %% [markdown]
# ## Small steps
#
# **Euler's method** follows the present slope for a time $h$, the **step**, and then looks again. The
# **fourth-order Runge–Kutta method**, or RK4, tries four slopes within each step and takes a weighted mean.
# Two of our papers use it.


# %%
def euler(f: Callable, y: np.ndarray, h: float) -> np.ndarray:
    return y + h * f(y)


def rk4(f: Callable, y: np.ndarray, h: float) -> np.ndarray:
    k1 = f(y)
    k2 = f(y + h * k1 / 2)
    k3 = f(y + h * k2 / 2)
    k4 = f(y + h * k3)
    return y + h * (k1 + 2 * k2 + 2 * k3 + k4) / 6


# %%
def march(
    method: Callable, f: Callable, start: object, h: float, until: float
) -> tuple[np.ndarray, np.ndarray]:
    """The times, and the state at each."""
    states = [np.array(start)]
    for _ in range(round(until / h)):
        states.append(method(f, states[-1], h))
    return h * np.arange(len(states)), np.array(states)


# %%
years = np.linspace(0, 40, 201)
plt.plot(years, exact(years), color="black", linewidth=1.2, label="exact")
for method, line, colour, label in (
    (rk4, "o", "blue", "RK4"),
    (euler, "s--", "vermillion", "Euler"),
):
    t, y = march(method, logistic, 0.01, 4, 40)
    plt.plot(t, y, line, color=hb.COLOURS[colour], label=label, clip_on=False)
plt.gca().set(xlabel="time (years)", ylabel="prevalence (proportion)")
plt.legend()
hb.figure(
    "Our figure: two methods, each with steps of four years.",
    alt="The exact solution is an S-shaped curve. The RK4 points lie on it. Euler's points make a similar S about six years too late.",
)

# %% [markdown]
# Euler's epidemic looks perfectly plausible, and is about six years late. Now shrink the step, and record the
# largest error.

# %%
rows = []
for h in (1, 0.5, 0.25):
    runs = [march(method, logistic, 0.01, h, 40) for method in (euler, rk4)]
    rows.append([h, *(abs(y - exact(t)).max() for t, y in runs)])
hb.table(["Step (years)", "Euler's error", "RK4's error"], rows, digits=2)


# %% [markdown]
# Halving the step divides Euler's error by 2, and RK4's by nearly $2^4 = 16$. That is what "fourth order"
# means. It also gives us a test that needs no exact answer: **halve the step, and see whether the answer
# moves.**
#
# ## Stiff equations
#
# Models often mix fast and slow. Let new cases wait in a box $e$ before they become infectious, and leave it at the
# rate $\nu = 26$ a year, which is a wait of two weeks. So short a delay hardly changes an epidemic that takes
# decades. But see what it does to RK4.


# %%
def delayed(state: np.ndarray) -> np.ndarray:
    e, y = state
    return np.array([0.3 * y * (1 - e - y) - 26 * e, 26 * e])


stiff = {h: march(rk4, delayed, [0, 0.01], h, 4) for h in (0.1, 0.11)}

# %%
for (h, (t, states)), line, colour in zip(
    stiff.items(), ("-", "--"), ("blue", "vermillion")
):
    plt.plot(
        t, states[:, 1], line, color=hb.COLOURS[colour], label=f"$h = {h}$"
    )
plt.gca().set(xlabel="time (years)", ylabel="infectious share, $y$")
plt.legend()
hb.figure(
    "Our figure: RK4 on a stiff model, with two steps that are almost equal.",
    alt="With a step of 0.1 the infectious share rises gently from 0.01 to 0.03 in four years. With a step of 0.11 it bends away upwards and is about twice as high by the fourth year.",
)

# %% [markdown]
# A step that is 10% longer invents a surge of infections. The fast box has an eigenvalue near $-\nu$, which
# should make any error fade like $e^{-\nu t}$. RK4 damps it only if $h\nu$ is below about 2.8, and amplifies it
# otherwise. So the fastest rate in the model dictates the step, however slow the curve that we care about. Such
# equations are called **stiff**.
#
# Library solvers are **adaptive**: they estimate their own error, and choose each step to meet a tolerance.
# Some are also **implicit**: they solve an equation for the end of each step, which lets them take long steps on
# stiff problems. Compare the work done by one of each kind.

# %%
answers, work = {}, {}
for name in ("RK45", "Radau"):  # explicit, implicit
    found = solve_ivp(
        lambda t, state: delayed(state), (0, 40), [0, 0.01], name, rtol=1e-4
    )
    answers[name], work[name] = found.y[1, -1], len(found.t) - 1
assert np.isclose(answers["RK45"], answers["Radau"], rtol=1e-3)
hb.table(["Solver", "Steps, roughly"], [[n, round(work[n], -1)] for n in work])

# %% [markdown]
# The implicit Radau needs about a tenth as many steps for the same answer.
#
# `hb.simulate` uses LSODA, a solver that turns implicit when it needs to, with a tight tolerance. Here it is on the
# model with an answer.

# %%
model = hb.Model(
    [hb.Flow("S", "I", "beta*S*I", infection=True)],
    infected=["I"],
    parameters={"beta": 0.3},
)
run = hb.simulate(model, {"S": 0.99, "I": 0.01}, years)
print("Error below 1e-8:", abs(run["I"] - exact(years)).max() < 1e-8)

# %% [markdown]
# ## Series solutions
#
# One of our papers uses the **homotopy perturbation method**
# ([He, 2000](../../book/bibliography.md#mathematical-methods)), which gives a formula instead of a list of
# points. In its simplest form, we put a dial $p$ into the equation, $\dot y = p\,\beta y(1 - y)$, and expand in it:
#
# $$y = y_0 + p\,y_1 + p^2 y_2 + \cdots$$
#
# Matching the powers of $p$ gives each term as an integral of earlier ones. Then we turn the dial to $p = 1$.

# %%
t, beta = sp.Symbol("t"), sp.Rational(3, 10)
terms = [sp.Poly(sp.Rational(1, 100), t)]
for n in range(20):
    square = sum(terms[j] * terms[n - j] for j in range(n + 1))
    terms.append(((terms[n] - square) * beta).integrate())
hb.show({f"y_{n}": terms[n].as_expr().evalf() for n in range(4)})

# %% [markdown]
# Each term is a single power of $t$. We have rediscovered the Taylor series, as a comparison with the derivatives of
# the exact solution confirms.

# %%
solution = 1 / (1 + 99 * sp.exp(-beta * t))
for n in range(4):
    assert terms[n].LC() == solution.diff(t, n).subs(t, 0) / sp.factorial(n)
radius = abs(np.log(99) + np.pi * 1j) / 0.3
print(f"The series converges for {radius:.1f} years.")

# %%
plt.plot(years, exact(years), color="black", linewidth=1.2, label="exact")
for degree, line, colour in (
    (3, ":", "green"),
    (8, "--", "blue"),
    (20, "-.", "vermillion"),
):
    coefficients = np.array(sum(terms[: degree + 1]).all_coeffs(), float)
    curve = np.polyval(coefficients, years)
    gone = np.maximum.accumulate(abs(curve) > 1.5)  # off the chart for good
    plt.plot(
        years[~gone],
        curve[~gone],
        line,
        color=hb.COLOURS[colour],
        label=f"up to $t^{{{degree}}}$",
    )
plt.axvspan(radius, 40, color=hb.COLOURS["grey"], alpha=0.12, linewidth=0)
plt.gca().set(
    xlabel="time (years)", ylabel="prevalence (proportion)", ylim=(-0.2, 1.4)
)
plt.legend(loc="upper left")
hb.figure(
    "Our figure: the series, cut off at three places. In the shaded years it does not converge.",
    alt="Three polynomials follow the exact S-shaped curve at first, and then leave it. None levels off at 1, and the longer ones run off the chart soon after year 18.",
)

# %% [markdown]
# A Taylor series converges only as far as the nearest singularity, even one at a *complex* time. Our solution has
# a pole where $99e^{-0.3t} = -1$, and that is 18.6 years from the origin. Beyond it, more terms make matters
# worse. And no polynomial can level off, so a cut-off series cannot tell us how an epidemic ends.
#
# ## Before you trust a curve
#
# 1. Halve the step, or tighten the tolerance. Does the curve move?
# 2. Try a method of another kind.
# 3. Check what must be true: no box is negative, and shares add up to 1.
# 4. Compare the end of the run with an [equilibrium](stability.ipynb) found by algebra.
# 5. Run for longer. A slow decline can pass for a steady state.
#
# You now have every tool that the papers use. The [treatment chapter](../../book/treatment.md) puts them to work.
#
# *Practise with [exercises 15 to 17](exercises.ipynb#exercise-15-find-the-order).*
