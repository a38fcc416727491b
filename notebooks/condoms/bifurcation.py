# %% [markdown]
# # Condoms: two theorems that disagree
#
# The paper's Theorem 2 says that when $R_c < 1$, HIV disappears from every starting point. Its Theorem 5 says that the
# model has a [backward bifurcation](../primer/bifurcation.ipynb), so that HIV can persist with $R_c$ a little below 1.
# They cannot both be true. We shall find that neither is true in general, and that each proof turns on one lost minus sign.
#
# Everything here is in shares, and builds on [the thresholds](thresholds.ipynb). The folded cell names the symbols, and defines
# `value`, which evaluates a formula at Table 3.1 with any changes that we name.

# %% tags=["hide-input"]
from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

import hivbook as hb
from hivbook.papers.condoms import abbreviations, controls, proportions

hb.use_style()
claims = hb.Claims("condoms")

X = sp.Matrix(sp.symbols(proportions.states))
S_U, S_F, I_U, I_F, T_U, T_F, A_U, A_F = X
b, delta, theta, phi = proportions.symbols("b delta theta phi")
p, eta, e_d = proportions.symbols("p eta epsilon_d")
tau_c, tau_w, tau_x, tau_y, tau_z = sp.symbols(controls)
sigma_S, sigma_T = proportions.symbols("sigma_S sigma_T")
sigma_U, sigma_F = proportions.symbols("sigma_U sigma_F")

in_full = {
    sp.Symbol(name): proportions.expression(text)
    for name, text in abbreviations.items()
}
b_I, b_T, alpha_I, alpha_T, K_1, K_2, K_3, K_4, K_5, K_6, K_7 = in_full
s, D = sp.symbols("s_F_star D")
in_full[s] = sigma_S / (sigma_S + b)


lambdify = cache(sp.lambdify)  # we evaluate the same long formulae many times


def value(formula: sp.Expr, **changes: ArrayLike) -> np.ndarray:
    """A formula in the shorthand, at Table 3.1 with changes that may be arrays."""
    values = {**proportions.parameters, **changes}
    function = lambdify(
        sp.symbols(tuple(values)),
        formula.xreplace(in_full),
        cse=True,
        docstring_limit=0,
    )
    return function(*values.values())


# %% [markdown]
# ## Which way does the branch lean?
#
# At $R_c = 1$ the Jacobian has a zero eigenvalue, and a branch of endemic states leaves the disease-free one. The method
# of Castillo-Chavez and Song, which the paper uses, finds its direction from the right and left null vectors $w$ and $v$.
# Near the threshold, the size $z$ of the epidemic obeys
#
# $$
# \dot z = \tfrac12 \mathbf{a} z^2 + \mathbf{b}\,(\alpha_I - \alpha^*)\,z,
# $$
#
# where $\alpha^*$ is the value of $\alpha_I$ that makes $R_c = 1$. (The bold letters keep $\mathbf{b}$ apart from the birth rate.) If $\mathbf{a} < 0$, an epidemic
# hinders itself as it grows, and the bifurcation is forward. If $\mathbf{a} > 0$ it helps itself, and the bifurcation is backward.
#
# ### The null vectors
#
# The paper numbers the shares $s_F, i_U, i_F, t_U, t_F, a_U, a_F$ from 1 to 7. The vector $w$ is the make-up of a small,
# steady epidemic. Set $w_3 = 1$, for one untreated adult. The other infected entries follow from
# [the routes of $R_c$](thresholds.ipynb#the-reproduction-number-route-by-route), each as an inflow over a rate of leaving.
# As there, $h$ is the chance that a child born with HIV grows up on treatment.

# %%
h = (e_d * tau_w + e_d * tau_y * sigma_U / K_6) * sigma_T / (K_2 * K_4)

w_3, w_7 = 1, sigma_F / K_7
w_5 = (e_d * tau_x + e_d * tau_z * w_7 + b_I * h) / (K_5 - b_T * h)
w_2 = (b_I + b_T * w_5) / K_2
w_6 = sigma_U * w_2 / K_6
w_4 = (e_d * tau_w * w_2 + e_d * tau_y * w_6) / K_4
mix = sp.Matrix([w_2, w_3, w_4, w_5, w_6, w_7])

alpha_star = K_3 / (s * (1 + eta * w_5))  # so that R_c = alpha_I / alpha_star

# %% [markdown]
# The first row of $Jw = 0$ gives $w_1$, the change in susceptible adults. In [the Jacobian](thresholds.ipynb#is-the-disease-free-state-stable) $J$, that row reads
# $-K_1 w_1 - (\dots) = 0$, so $w_1$ is *minus* the bracket over $K_1$. This makes sense: an epidemic uses up susceptible people.

# %%
infections = alpha_star * s * (w_3 + eta * w_5)
deaths = delta * (w_6 + w_7)
w_1 = -(sigma_S * sum(mix) + infections - deaths * s) / K_1
w = sp.Matrix([w_1, *mix])

# %% [markdown]
# The vector $v$ says what each kind of person is worth to the epidemic, in future infections. A treated adult is worth
# $v_5$, and a child or a person with AIDS is worth $v_5$ times the chance of becoming one. We scale $v$ so that $v \cdot w = 1$.

# %%
v_5 = eta * alpha_star * s / (K_5 - b_T * h)
v_4, v_7 = v_5 * sigma_T / K_4, v_5 * e_d * tau_z / K_7
worth = sp.Matrix([0, h * v_5, 1, v_4, v_5, v_4 * e_d * tau_y / K_6, v_7])
v = worth / worth.dot(w)

# %% tags=["hide-input"]
# The Jacobian (3.18) in the shorthand, to check both vectors.
K_3n = K_3 - alpha_I * s
top = [K_1, sigma_S, sigma_S + alpha_I * s, sigma_S, sigma_S + alpha_T * s]
J = sp.Matrix(
    [
        [-x for x in top] + [delta * s - sigma_S] * 2,
        [0, -K_2, b_I, 0, b_T, 0, 0],
        [0, 0, -K_3n, 0, alpha_T * s, 0, 0],
        [0, e_d * tau_w, 0, -K_4, 0, e_d * tau_y, 0],
        [0, 0, e_d * tau_x, sigma_T, -K_5, 0, e_d * tau_z],
        [0, sigma_U, 0, 0, 0, -K_6, 0],
        [0, 0, sigma_F, 0, 0, 0, -K_7],
    ]
)
healthy = hb.disease_free_state(proportions)
assert hb.identical(
    J.xreplace(in_full), hb.jacobian(proportions, healthy, ["S_U"])
)
at_threshold = {alpha_I: alpha_star, alpha_T: eta * alpha_star}
J_star = J.xreplace(at_threshold)
print("J w = 0:", hb.identical(J_star * w, sp.zeros(7, 1)))
print("v J = 0:", hb.identical(worth.T * J_star, sp.zeros(1, 7)))

# %% [markdown]
# The paper scales both vectors by their fifth entries. Allowing for that, its $v$ and its infected entries of $w$ are
# ours. Its $w_1$ has no minus sign. Our copy could have dropped one, but the paper's conclusion that $\mathbf{a} > 0$ needs the plus.

# %% tags=["hide-input"]
child = e_d * tau_w * K_6 + e_d * tau_y * sigma_U
adult = (e_d * tau_x * K_7 + sigma_F * e_d * tau_z) * K_2 * K_4 * K_6
fed = b_I * alpha_T * s + b_T * K_3n
printed_v = v_5 * sp.Matrix(
    [
        0,
        child * sigma_T / (K_2 * K_4 * K_6),
        (b_I * child * sigma_T * K_7 + adult) / (K_2 * K_3n * K_4 * K_6 * K_7),
        sigma_T / K_4,
        1,
        e_d * tau_y * sigma_T / (K_4 * K_6),
        e_d * tau_z / K_7,
    ]
)
printed_mix = w_5 * sp.Matrix(
    [
        fed / (K_2 * K_3n),
        alpha_T * s / K_3n,
        fed * child / (K_2 * K_3n * K_4 * K_6),
        1,
        sigma_U * fed / (K_2 * K_3n * K_6),
        sigma_F * alpha_T * s / (K_3n * K_7),
    ]
)
printed_w_1 = (
    sigma_S * (w_2 + w_4)
    + (sigma_S + alpha_I * s) * w_3
    + (sigma_S + alpha_T * s) * w_5
    + (sigma_S - delta * s) * (w_6 + w_7)
).xreplace(at_threshold) / K_1
assert hb.identical(printed_w_1, -w_1)

claims.equal(
    "null-vectors",
    printed=printed_v.col_join(printed_mix).xreplace(at_threshold),
    derived=worth.col_join(mix),
    expect="reproduced",
    where="Equation (3.20) and after",
    statement="The left null vector $v$, and the entries $w_2$ to $w_7$ of the right one, are as printed.",
    finding="We supply a bracket that our copy lacks in $w_4$. The printed scaling needs some treatment, or else $w_5 = 0$.",
)
claims.equal(
    "w1",
    printed=printed_w_1,
    derived=w_1,
    expect="corrected",
    where="Section 3.6",
    statement=r"In the right null vector, the entry $w_1$ for susceptible adults is a weighted sum of the others, with a plus sign.",
    finding="The sign is minus: an epidemic uses up susceptible people. The proof of Theorem 5 rests on the plus.",
)

# %% [markdown]
# ### The two coefficients
#
# $\mathbf{a}$ is the second derivative of the equations in the direction $w$, weighted by $v$. The infected equations have only
# two nonlinear terms: sexual infection, and the term $D = \delta(a_U + a_F)$ times each share. So $\mathbf{a}$ has two parts. We
# confirm that with letters for the entries of $v$ and $w$.

# %%
z = sp.Symbol("z")
vs, ws = (dict(enumerate(sp.symbols(f"{x}_1:8"), 1)) for x in "vw")
nudged = {x: healthy[x.name] + z * ws[n] for n, x in enumerate(X[1:], 1)}
along = sum(vs[n] * proportions.rhs[n] for n in range(2, 8)).xreplace(nudged)

overlap = sum(vs[n] * ws[n] for n in range(2, 8))  # v . w, which is 1
depletion = 2 * vs[3] * ws[1] * (alpha_I * ws[3] + alpha_T * ws[5])
concentration = 2 * delta * (ws[6] + ws[7])
a_letters = depletion + concentration * overlap
assert hb.identical(along.diff(z, 2), a_letters.xreplace(in_full))

b_letters = vs[3] * s * (ws[3] + eta * ws[5])
by_alpha = along.diff(z).subs(z, 0).diff(p) / in_full[alpha_I].diff(p)
assert hb.identical(by_alpha, b_letters.xreplace(in_full))

# %%
hb.show(
    {r"\mathbf{a}": depletion + concentration, r"\mathbf{b}": b_letters},
)

# %% [markdown]
# The two parts of $\mathbf{a}$ pull against each other. The one with $w_1$ is *depletion*: the epidemic runs short of people to
# infect. The one with $\delta$ is *concentration*: deaths from AIDS slow the growth of the population, so the people with HIV are
# diluted less. With the sign of $w_1$ lost, both parts look positive, and so does $\mathbf{a}$.
#
# Here are the numbers at Table 3.1. The package's `bifurcation` finds the same by numerical linear algebra.

# %%
entries = dict(zip([*vs.values(), *ws.values()], [*v, *w])) | at_threshold
parts = sp.Tuple(depletion, concentration).xreplace(entries)
a = sum(parts)

cases = {
    "none": {},
    "all 0.1": dict.fromkeys(controls, 0.1),
    r"$\tau_z = 0.75$": {"tau_z": 0.75},
}
rows = []
for label, setting in cases.items():
    found = hb.bifurcation(proportions.with_parameters(setting), "p", "I_F")
    down, up = value(parts, **setting)
    assert np.isclose(down + up, found.a)
    rows.append([label, down, up, down + up])

# %%
hb.table(
    ["Controls", "Depletion", "Concentration", r"$\mathbf{a}$"],
    rows,
    digits=3,
)

# %% [markdown]
# Depletion wins, so the bifurcation is forward. To see whether any choice of controls changes that, we try every
# combination of seven levels for the four treatment rates. Condom use only rescales $\alpha_I$, so it has no effect on $\mathbf{a}$.

# %%
levels = [0, 0.01, 0.1, 0.25, 0.5, 0.75, 1]
combinations = np.reshape(np.meshgrid(*[levels] * 4), (4, -1, 1))
grid = dict(zip(controls[1:], combinations))
a_grid = value(a, **grid)
print(f"In {a_grid.size} settings, the largest a is {a_grid.max():.3f}.")

# %%
claims.equal(
    "coefficient-a",
    printed=2
    * sum(vs[n] * ws[n] for n in (2, 3, 4, 5))
    * (ws[6] + ws[7])
    * delta
    + 2 * vs[3] * ws[1] * (ws[3] * alpha_I + ws[5] * alpha_T)
    + vs[6] * ws[6] * (ws[6] + 2 * ws[7]) * delta
    + vs[7] * ws[7] * (2 * ws[6] + ws[7]) * delta,
    derived=a_letters,
    expect="corrected",
    where="Section 3.6",
    statement="The bifurcation coefficient $a$ is the printed sum of four terms.",
    finding=r"The terms in $w_6^2$ and $w_7^2$ lack a factor 2. With $v \cdot w = 1$, $a$ is $2\delta(w_6 + w_7)$ plus $2v_3w_1(\alpha_Iw_3 + \alpha_Tw_5)$.",
)
claims.equal(
    "coefficient-b",
    printed=s * (1 + eta),
    derived=b_letters.xreplace(entries),
    expect="corrected",
    where="Section 3.6",
    statement=r"The bifurcation coefficient $b$ is $s_F^*(1 + \eta)$.",
    finding=r"It is $v_3 s_F^*(w_3 + \eta w_5)$, which is still positive.",
)
claims.across(
    "theorem-5",
    tests=a_grid.ravel() > 0,
    expect="refuted",
    changes_conclusion=True,
    where="Theorem 5 and abstract",
    statement="The coefficient $a$ is positive, with no condition on the parameters, so the bifurcation is backward.",
    finding=f"At Table 3.1 the bifurcation is forward for every setting of the controls that we tried; with none, $a = {value(a):.3f}$. It is backward only at other parameter values. "
    r"We read the theorem's $\alpha^* = 0$ as $\alpha_I - \alpha^* = 0$.",
)

# %% [markdown]
# ## All the endemic states
#
# The sign of $\mathbf{a}$ speaks only of small epidemics. To rule out a large one below the threshold, we need the whole branch. The paper
# judges it too cumbersome to find, but there is a way in. Every equation has the term $D$ times its own share. So if we *choose* $D$,
# the infected equations are those of a small epidemic with each $K$ replaced by $K - D$, and we have solved those already.
#
# 1. The make-up of the epidemic is $w_2, \dots, w_7$, with $K - D$ for $K$.
# 2. Its size follows from $D = \delta(a_U + a_F)$.
# 3. The equation for $s_U$ gives the children, and the adults are whoever is left.
# 4. The equation for $i_F$ gives the $\alpha_I$ that keeps this state steady, and so $R_c$.

# %%
slowed = {K: K - D for K in (K_2, K_3, K_4, K_5, K_6, K_7)}
make_up = mix.xreplace(slowed)
i_F = D / (delta * (make_up[4] + make_up[5]))
prevalence = i_F * sum(make_up)

s_U = (b - i_F * (b_I + b_T * make_up[3])) / (K_1 - D)
s_F = 1 - s_U - prevalence
R_needed = (K_3 - D) / (s_F * (1 + eta * make_up[3])) / alpha_star

# %% [markdown]
# Each $D$ for which no share is negative gives one endemic state. (We take a compartment that nobody enters to be empty.) How large can $D$ be? Adding the seven equations
# at a steady state gives the paper's (3.16):
#
# $$
# \begin{aligned}
# (\sigma_S - D)\,s_U &= b\,(1 - s_U)\\
# &\quad - b\theta\,(i_F + \phi t_F).
# \end{aligned}
# $$
#
# The right side is positive, so $D < \sigma_S$. We scan that range for each of our 2,401 settings.

# %%
scan = grid | {"D": np.geomspace(1e-6, value(sigma_S), 300)}
R_scan, adults, treated = value(sp.Tuple(R_needed, s_F, make_up[3]), **scan)
possible = (adults > 0) & (treated >= 0)
below_one = np.sum(R_scan[possible] < 1)
print("Endemic states with R_c below 1:", below_one)

# %% [markdown]
# None: at the paper's values, every endemic state that we find has $R_c > 1$. The paper's own argument for their existence starts by assuming that
# there is one, so what it really proves is the bound on $D$. A remark then turns $\delta(a_U + a_F) < \sigma_S$ into $\delta < \sigma_S$, which
# does not follow.

# %% tags=["hide-input"]
rest = 1 - sum(X[1:])
left = (sigma_S - delta * (A_U + A_F)) * rest
right = b * (
    S_F + I_U + (1 - theta) * I_F + T_U + (1 - theta * phi) * T_F + A_U + A_F
)
claims.equal(
    "steady-balance",
    printed=left - right,
    derived=sum(proportions.rhs[1:]).subs(S_U, rest),
    expect="reproduced",
    where="Equation (3.16)",
    statement=r"At a steady state the equations add up to the printed balance, so $a_U$ and $a_F$ are below $\sigma_S/\delta$.",
)
strong = proportions.with_parameters(dict.fromkeys(controls, 0.5))
usual = hb.equilibria(proportions)[-1]
claims.holds(
    "endemic-exists",
    test=hb.equilibria(strong)[-1].endemic,
    correction=usual.endemic,
    expect="corrected",
    where="Section 3.5",
    statement="The model has an endemic state.",
    finding=f"The argument sets no condition, but at Table 3.1 it needs $R_c > 1$, as the remark after it seems to assume. There is none with all controls at 0.5, and one at a prevalence of {usual.prevalence:.1%} with no controls.",
)
claims.holds(
    "remark",
    test=hb.r0_value(proportions) <= 1 or value(sigma_S) > value(delta),
    expect="refuted",
    where="Remark in Section 3.5",
    statement=r"$R_c > 1$ implies $\sigma_S > \delta$.",
    finding=rf"Table 3.1 has $\sigma_S = 0.067$, $\delta = 0.923$ and $R_c = {hb.r0_value(proportions):.3f}$.",
)

# %% [markdown]
# ## Where the branch does lean backward
#
# So far Theorem 2 looks safe. But it is stated for all parameters, and the formula for $\mathbf{a}$ tells us where to look for trouble.
# Concentration needs many deaths from AIDS, so make $\sigma_F$ large. It matters most to people who stay infectious for decades, whose
# share only dilution wears down. Those are the treated, so make $\eta$ large.

# %%
etas, progressions = np.linspace(0, 1, 201), np.linspace(0.01, 1, 199)
a_map = value(a, eta=etas, sigma_F=progressions[:, None], tau_z=0.1)

example = {"eta": 0.5, "sigma_F": 0.5, "tau_z": 0.1, "p": 0.02}
bistable = proportions.with_parameters(example)
assert np.isclose(value(a, **example), hb.bifurcation(bistable, "p", "I_F").a)
print(f"R_c = {hb.r0_value(bistable):.3f} and a = {value(a, **example):.3f}")

# %% tags=["hide-input"]
_, ax = plt.subplots()
ax.contourf(
    etas,
    progressions,
    a_map,
    [0, np.inf],
    colors=hb.COLOURS["orange"],
    alpha=0.4,
)
ax.contour(etas, progressions, a_map, [0], colors="black", linewidths=1.2)
for name, point in (
    ("Table 3.1", proportions.parameters),
    ("our example", example),
):
    place = point["eta"], point["sigma_F"]
    ax.plot(*place, "o", color="black")
    ax.annotate(name, place, xytext=(7, 0), textcoords="offset points")
ax.text(0.62, 0.8, "backward", weight="bold")
ax.text(0.4, 0.06, "forward", weight="bold")
ax.set(
    xlabel=r"infectiousness on treatment $\eta$ (ratio)",
    ylabel=r"progression $\sigma_F$ (per year)",
    ylim=(0, 1),
)
hb.figure(
    r"Our figure: the direction of the bifurcation, with $\tau_z = 0.1$, no other control, and the remaining values from Table 3.1.",
    alt="A curve like a hyperbola divides the plane. The bifurcation is backward above it, where both infectiousness on treatment and progression are high. The paper's values lie in the bottom left corner, far inside the forward region.",
)

# %% [markdown]
# Our example is far from the paper's values, and from HIV as it is known: AIDS comes in two years, and treatment only halves the risk of
# transmission. But one example is enough to test a theorem. We follow its branch with the package's numerical continuation, and check our
# formula against every point.

# %%
branch = hb.endemic_branch(bistable, "p", until=0.026)
D_along = value(delta) * (branch.states["A_U"] + branch.states["A_F"])
assert np.allclose(value(R_needed, D=D_along, **example), branch.r0)

fold = value(R_needed, D=np.linspace(0, D_along[-1], 5000), **example).min()
assert np.isclose(fold, branch.r0[branch.folds[0]])
print(f"The branch turns at R_c = {fold:.3f}.")

forward = hb.endemic_branch(proportions, "p", until=0.0067)
steady = hb.equilibria(bistable)

# %% tags=["hide-input"]
_, axes = plt.subplots(2, figsize=(5.6, 5.8), sharex=True, sharey=True)
hb.plot_branch(forward, axes[0], "$R_c$").set(title="Table 3.1, no controls")
hb.plot_branch(branch, axes[1], "$R_c$").set(title="Our example")
axes[0].plot([0.8, 1], [0, 0], color=hb.COLOURS["blue"])
axes[0].legend(loc="upper left")
axes[0].label_outer()
axes[1].axvline(hb.r0_value(bistable), color="black", linewidth=0.8)
axes[1].legend(loc=(0.55, 0.14))
axes[1].set(xlim=(0.8, 1.24), xticks=[0.8, 0.9, 1, 1.1, 1.2])
hb.figure(
    "Our figure: the steady states as $p$ varies. Solid lines are stable and dashed lines unstable. The thin upright line marks our example's $p = 0.02$.",
    alt="Two bifurcation diagrams. At the paper's values a stable branch rises to the right from a reproduction number of 1. In our example an unstable branch runs left from 1, turns at 0.851 and a prevalence of 0.24, and returns to the right as a stable branch.",
)

# %%
hb.table(
    ["Steady state", "Prevalence", "Stable"],
    [
        [name, f"{state.prevalence:.3f}", state.stable]
        for name, state in zip(["disease-free", "lower", "upper"], steady)
    ],
)

# %% [markdown]
# With $R_c = 0.952$, HIV can stay for ever in 39% of the population. The lower state marks the watershed between the two outcomes.
# To be sure of elimination here, $R_c$ must be pushed below the fold at 0.851, which the paper calls $R_c^{sn}$.
# So the paper is right that its model *can* behave like this, although it does not at Table 3.1. Try it.

# %%
explorer = hb.Explorer(
    bistable,
    {"S_U": 0.29, "S_F": 0.69, "T_F": 0.02},
    until=2000,
    sliders=[
        hb.Slider("T_F", 0, 0.3, step=0.005),
        hb.Slider("p", 0.015, 0.025, step=0.0001),
    ],
    presets={
        "Small start": {},
        "Large start": {"T_F": 0.1},
        "Below the fold": {"T_F": 0.3, "p": 0.017},
    },
    show={"prevalence": "I_U + I_F + T_U + T_F + A_U + A_F"},
    y_max=0.5,
    r_name="R_c",
    title="One model, two outcomes",
    try_this="Raise the starting share on treatment from 0.02 to 0.05. The reproduction number does not move, but the outcome flips. Then lower p until even the largest start fades away.",
)
explorer

# %% tags=["skip-execution", "remove-cell", "nbval-ignore-output"]
hb.widgets(explorer)

# %% [markdown]
# Mind the time axis. This feedback works through the turnover of the whole population, so it takes centuries.

# %% tags=["hide-input"]
everyone = explorer.curves["prevalence"]
ends = [explorer.run({"T_F": x})[everyone][-1] for x in (0.02, 0.05)]
assert ends[0] < 0.01 and np.isclose(ends[1], steady[-1].prevalence, atol=0.01)

claims.holds(
    "theorem-2",
    test=hb.r0_value(bistable) >= 1 or not steady[-1].endemic,
    expect="refuted",
    changes_conclusion=True,
    where="Theorem 2 and conclusion",
    statement="If $R_c < 1$, the disease-free state is globally stable.",
    finding=rf"With $\eta = 0.5$, $\sigma_F = 0.5$, $\tau_z = 0.1$ and $p = 0.02$, $R_c = {hb.r0_value(bistable):.3f}$ and there is a stable state at a prevalence of {steady[-1].prevalence:.1%}. "
    f"At Table 3.1, a scan of {a_grid.size:,} settings of the controls finds no such state.",
)
assert below_one == 0
claims.holds(
    "backward-possible",
    test=value(a, **example) > 0 and fold < 1,
    expect="reproduced",
    where="Conclusion",
    statement="A backward bifurcation exists in the model.",
    finding=rf"It does at some values, far from Table 3.1. With $\eta = 0.5$, $\sigma_F = 0.5$ and $\tau_z = 0.1$, endemic states reach down to $R_c = {fold:.3f}$.",
)
claims.holds(
    "both-stable",
    test=steady[1].stable and steady[2].stable,
    correction=not steady[1].stable and steady[2].stable,
    expect="corrected",
    artefact=True,
    where="After Theorem 5",
    statement="In a backward bifurcation, the smaller and the larger endemic states are both stable.",
    finding="The smaller is unstable, and separates the two outcomes. This looks like a slip of one word, as the paper goes on to call their meeting a saddle-node.",
)
claims.holds(
    "fold-condition",
    test=not (fold < 1 and steady[-1].endemic),
    correction=not hb.equilibria(
        bistable.with_parameters({"p": 0.99 * branch.values.min()})
    )[-1].endemic,
    expect="corrected",
    where="After Theorem 5",
    statement="HIV is eliminated exactly when the fold $R_c^{sn}$ is below 1.",
    finding=f"The condition is $R_c < R_c^{{sn}}$, as the same paragraph says earlier. In our example $R_c^{{sn}} = {fold:.3f}$, and HIV can persist above it.",
)
above = [
    hb.equilibria(m)
    for m in (proportions, bistable.with_parameters({"p": 0.025}))
]
claims.across(
    "above-one",
    tests=[[e.stable for e in found] == [False, True] for found in above],
    expect="reproduced",
    where="After Theorem 5",
    statement="For $R_c > 1$, the disease-free state is unstable and there is one endemic state, which is stable.",
    finding="True in a forward case (Table 3.1) and in a backward one. We have not proved it for all parameters.",
)

# %% [markdown]
# ### Is treating AIDS the cause?
#
# The paper attributes its backward bifurcation to the treatment of people with AIDS, and our example does have $\tau_z > 0$. We take the
# ingredients away one at a time.

# %%
variants = {
    "Our example": {},
    "No treatment at all": {"tau_z": 0},
    "Early treatment instead": {"tau_z": 0, "tau_x": 0.05},
    "Treated infect nobody": {"eta": 0},
    "Nobody dies of AIDS": {"delta": 0},
}
a_of = {name: value(a, **example | x) for name, x in variants.items()}

# %%
hb.table(
    ["Variant", r"$\mathbf{a}$", "Backward"],
    [[name, x, x > 0] for name, x in a_of.items()],
    digits=3,
)

# %% [markdown]
# The paper has a point: stop treating AIDS, and our example turns forward. But early treatment does just as well. What is needed is a long-lived infectious group
# beside a steady toll from AIDS.

# %%
claims.holds(
    "cause",
    test=a_of["Early treatment instead"] < 0,
    correction=a_of["Our example"] > 0 > a_of["No treatment at all"]
    and a_of["Nobody dies of AIDS"] < 0,
    expect="corrected",
    where="Conclusion",
    statement="The backward bifurcation is due to treating people with AIDS.",
    finding="Treating AIDS can cause it, but so can early treatment alone. It comes from deaths from AIDS together with treated people who stay infectious.",
)

# %% [markdown]
# ## Where the proof of Theorem 2 goes wrong
#
# The proof uses a test of Castillo-Chavez, Feng and Huang (2002, as cited by the paper), which has two conditions. The first is that without HIV,
# the ages settle at the disease-free state. They do, although the printed equation for $s_F$ has lost a factor $s_U$.
#
# The second is that the infected shares never grow faster than their linear approximation says. Write their equations as $G$, and the
# linear part as $AX_2$, where $A = F - V$ and $X_2$ lists the infected shares. The gap $\hat G = AX_2 - G$ must never be negative.

# %%
A, infected = J[1:, 1:], X[2:, :]
gap = -D * infected
gap[1] += (alpha_I * I_F + alpha_T * T_F) * (s - S_F)

written_out = in_full | {D: delta * (A_U + A_F)}
derived_gap = (A * infected).xreplace(in_full) - proportions.rhs[2:, :]
assert hb.identical(gap.xreplace(written_out), derived_gap)

# %%
hb.show(
    {
        rf"\hat G_{{{hb.tex(x, proportions)}}}": entry
        for x, entry in zip(infected, gap)
    },
    proportions,
)

# %% [markdown]
# The paper has $+D$ in every row. The true sign is minus, so the condition fails as soon as anyone has AIDS. These are the same terms
# that made concentration positive in $\mathbf{a}$: one mechanism breaks the proof and bends the branch.

# %%
claims.equal(
    "ages-settle",
    printed=[b - (sigma_S + b) * S_U, sigma_S - b * S_F],
    derived=proportions.rhs[:2, :].subs(dict.fromkeys(infected, 0)),
    expect="corrected",
    where="Proof of Theorem 2",
    statement=r"Without HIV, $\dot s_F = \sigma_S - bs_F$.",
    finding=rf"It is $\sigma_S s_U - bs_F$. The printed solution tends to {value(sigma_S / b):.2f}, which no share can reach. The right one does tend to $s_F^*$.",
)
claims.equal(
    "gap",
    printed=delta * (A_U + A_F) * infected,
    derived=derived_gap,
    expect="corrected",
    where="Proof of Theorem 2",
    statement=r"The gap $\hat G$ between the linearised and the full infected equations is $\delta(a_U + a_F)$ times the infected shares, so it is never negative.",
    finding="That term has a minus sign, and the row for $i_F$ has a further term. Five of the six entries are never positive, so the test for global stability does not apply.",
)

# %% [markdown]
# So each theorem describes a part of the parameter space. At the paper's own values the bifurcation is forward, and we found no obstacle to
# elimination below $R_c = 1$, though we have not proved global stability. Why, then, does its Figure 2 show HIV persisting at $R_c = 0.947$?
# On to [the figures](figures.ipynb).
