# %% [markdown]
# # Immigration: the bifurcation
#
# Is it enough to bring the reproduction number just below 1? At a *forward* bifurcation it is: the
# endemic state shrinks to nothing as the threshold is reached. At a *backward* one, an established
# epidemic survives below the threshold. The paper asks which kind its model has, by the method of
# Castillo-Chavez and Song (2004, as cited by the paper). [The primer](../primer/bifurcation.ipynb)
# explains the method; here we carry it out in symbols.
#
# The letters $k_1$, $k_2$, $g$, $q$, $d$ and $h$ are those of [the thresholds](thresholds.ipynb),
# where $R_0$ is the paper's formula and $R$ the one that is always valid. The method's two
# coefficients are usually called $a$ and $b$. Both letters are taken, so we write $\tilde a$ and
# $\tilde b$.

# %%
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from scipy.optimize import brentq

import hivbook as hb
from hivbook.papers.immigration import initial, model, proportions

hb.use_style()
claims = hb.Claims("immigration")

# %%
s, i_1, i_2, a = shares = proportions.symbols("S I_1 I_2 A")
b, alpha, theta, c_1, c_2 = model.symbols("b alpha theta c_1 c_2")
delta_1, delta_2 = model.symbols("delta_1 delta_2")
k_1, k_2, g, d, h, beta, r = sp.symbols("k_1 k_2 g d h beta r")
in_full = {
    k_1: model.expression("c_1*beta_1"),
    k_2: model.expression("c_2*beta_2"),
    g: model.expression("gamma + (1 - epsilon)*phi"),
    d: delta_2 + b,
}
in_full[h] = theta + delta_1 + b - in_full[g]

# %% [markdown]
# We type in the system as the paper restates it in (17) to (20), where $x_1$ to $x_4$ are the four
# shares.

# %%
force, n = k_1 * i_1 + k_2 * i_2, g * i_1 - alpha * a
f = sp.Matrix(
    [
        b - b * s - force * s - n * s,
        force * s - h * i_1 - n * i_1,
        theta * i_1 - d * i_2 - n * i_2,
        delta_1 * i_1 + delta_2 * i_2 - (alpha + b) * a - n * a,
    ]
)
healthy = {s: 1, i_1: 0, i_2: 0, a: 0}

# %%
claims.equal(
    "restated",
    printed=f.subs(in_full),
    derived=proportions.rhs,
    expect="reproduced",
    where="Equations (17) to (20)",
    statement="The system in $x_1$ to $x_4$ is the system in proportions.",
)

# %% [markdown]
# ## What the two coefficients decide
#
# At the threshold one eigenvalue is zero, and after the other directions have died away the system
# moves along a single curve. Let $z$ measure the amount of infection along it, and $p$ how far a
# parameter is past its critical value. To leading order,
#
# $$\dot z = \tilde b\,p\,z + \tfrac12\tilde a\,z^2.$$
#
# The disease-free state $z = 0$ is stable when $\tilde bp < 0$. The other steady state,
# $z = -2\tilde bp/\tilde a$, makes sense only where it is positive. The paper's Theorem 3 lists
# four cases, and we can generate them.

# %%
z, p = sp.symbols("z p")
outcomes = {}
for sign_a, sign_b in [(1, 1), (-1, -1), (1, -1), (-1, 1)]:
    slope = sign_b * p * z + sign_a * z**2 / 2
    other = -2 * sign_b * p / sign_a
    side = sp.sign(other.subs(p, 1))  # the sign of p that makes it positive
    stable = slope.diff(z).subs(z, other).subs(p, side) < 0
    outcomes[sign_a, sign_b] = (int(side), bool(stable))

# %%
hb.table(
    [r"$\tilde a$", r"$\tilde b$", "Endemic state for", "Stable"],
    [
        [
            *("+" if sign > 0 else "−" for sign in signs),
            "$p > 0$" if side > 0 else "$p < 0$",
            stable,
        ]
        for signs, (side, stable) in outcomes.items()
    ],
)

# %% [markdown]
# When $\tilde b > 0$, the first row is the backward bifurcation and the last is the forward one.
# Our copy of the paper describes the last row under the signs of the third, and puts the endemic
# state of the second row on the wrong side. It quotes the list from its source, which we have not
# seen, so the second slip may be older than the paper. Neither affects its results.

# %%
claims.holds(
    "backward-case",
    test=outcomes[1, 1] == (-1, False) and outcomes[1, -1] == (1, False),
    expect="reproduced",
    where="Theorem 3(i), (iii)",
    statement="If the bifurcation coefficient $a$ is positive, an unstable endemic state exists on the side where the disease-free state is stable.",
)
claims.holds(
    "both-negative",
    test=outcomes[-1, -1] == (1, False),
    correction=outcomes[-1, -1] == (-1, True),
    expect="corrected",
    where="Theorem 3(ii)",
    statement="If the bifurcation coefficients $a$ and $b$ are both negative, a positive unstable state exists above the critical value.",
    finding="The positive state lies below the critical value, and is stable. The paper does not use this case, and the slip may come from the source that it quotes.",
)
claims.holds(
    "forward-case",
    test=outcomes[1, -1] == (1, True),
    correction=outcomes[-1, 1] == (1, True),
    expect="corrected",
    artefact=True,
    where="Theorem 3(iv)",
    statement="If the bifurcation coefficients have $a > 0$ and $b < 0$, a stable endemic state appears above the critical value.",
    finding="That case is $a < 0$, $b > 0$. The printed signs repeat those of case (iii).",
)

# %% [markdown]
# ## The critical value
#
# The paper moves both chances of transmission together: $\beta_1 = \beta$ and $\beta_2 = r\beta$.
# Its values give $r = 1.25$. We solve $R_0 = 1$ for $\beta$.

# %%
tied = {k_1: c_1 * beta, k_2: c_2 * r * beta}
R_0 = (k_1 + k_2 * theta / d) / h
(critical,) = sp.solve(R_0.subs(tied) - 1, beta)
hb.show({r"\beta^*": critical})

# %% [markdown]
# It has the sign of $h$. So at the paper's baseline there is no bifurcation to study: HIV spreads
# even at $\beta = 0$. From here on we assume $h > 0$, and use two examples that have no arrivals.
#
# - **Figure 3(a)** is the baseline with $\gamma = 0$.
# - **Fast progression** is ours: the same, with $\delta_1 = 0.7$ in place of 0.3.

# %%
scalable = hb.in_proportions(
    hb.Model(
        model.flows,
        model.infected,
        {k: v for k, v in model.parameters.items() if "beta" not in k}
        | {"beta": 0.04, "r": 1.25},
        {**model.definitions, "beta_1": "beta", "beta_2": "r*beta"},
    )
)
examples = {
    "Figure 3(a)": scalable.with_parameters({"gamma": 0}),
    "Fast progression": scalable.with_parameters({"gamma": 0, "delta_1": 0.7}),
}
fast = examples["Fast progression"]


# %%
def at_threshold(formula: sp.Expr) -> sp.Expr:
    """The formula in the model's parameters, with beta at its critical value."""
    return formula.subs(tied).subs(beta, critical).subs(in_full)


def values(formula: sp.Expr) -> list[float]:
    """Its value in each of the two examples."""
    return [case.evaluate(at_threshold(formula)) for case in examples.values()]


# %%
claims.equal(
    "critical-value",
    printed=d * h / (c_1 * d + r * c_2 * theta),
    derived=critical,
    expect="reproduced",
    where="Section 3.3",
    statement=r"With $\beta_1 = \beta$ and $\beta_2 = r\beta$, the printed formula for $\beta$ makes $R_0 = 1$.",
    finding=f"At the paper's own values it is ${scalable.evaluate(at_threshold(critical)):.3f}$, so no chance of transmission reaches the threshold there.",
)

# %% [markdown]
# ## The null vectors
#
# At the threshold, $h = k_1 + k_2\theta/d$. The Jacobian $J$ at $E_0$ then has a zero eigenvalue,
# and the method needs the other three to be negative. The characteristic polynomial shows that they
# are.

# %%
balance = {h: k_1 + k_2 * theta / d}
J = f.jacobian(shares).subs(healthy).subs(balance)
lam = sp.Symbol("lambda")
polynomial = sp.factor((J - lam * sp.eye(4)).det("berkowitz"))
eigenvalues = sp.solve(polynomial, lam)
hb.show({r"\lambda": tuple(eigenvalues)})

# %% [markdown]
# The right null vector $w$ solves $Jw = 0$. It is the direction in which the endemic state leaves
# $E_0$. Set $w_2 = 1$. Then the third row gives $w_3$, the fourth $w_4$, and the first $w_1$.
#
# The left null vector $v$ solves $vJ = 0$. It weighs each group by the infections that it has yet
# to cause. Set $v_2 = 1$ too. Then the first column gives $v_1$, the fourth $v_4$, and the third
# $v_3$.

# %%
w_1, w_3, w_4, v_1, v_3, v_4 = sp.symbols("w_1 w_3 w_4 v_1 v_3 v_4")
w, v = sp.Matrix([w_1, 1, w_3, w_4]), sp.Matrix([v_1, 1, v_3, v_4])
null = sp.solve(J * w, [w_1, w_3, w_4]) | sp.solve(J.T * v, [v_1, v_3, v_4])

# The shares add up to 1, so what the infected groups gain, s loses.
assert hb.identical(at_threshold(sum(w).subs(null)), 0)

# %%
hb.show(
    {w_1: -(1 + w_3 + w_4)}
    | {x: sp.factor(null[x]) for x in (w_3, w_4, v_1, v_3, v_4)}
)

# %% [markdown]
# Susceptible people and people with AIDS infect nobody, so their weights are zero. The paper's
# Theorem 3 asks for a $w$ with no negative entry, but $w_1 < 0$ does no harm: $s$ starts at 1, and
# has room to fall.
#
# The paper writes its vectors with three abbreviations, $m_1$ to $m_3$, which we type in below. The
# vectors agree with ours, except for $w_1$. It then rescales them so that $v \cdot w = 1$, and there $v_3$
# slips.

# %%
m_1, m_3 = delta_1 * d + delta_2 * theta, d * (alpha + b)
m_2 = (theta + delta_1 + b) * m_3
printed_w_1 = (m_1 - m_2) / (b * m_3)

scale = k_2 * theta + d**2
scaled_w = sp.Matrix([w_1, 1 / scale, theta / (d * scale), w_4])
scaled_v = sp.Matrix([0, d**2, k_2 / d, 0])
mended_v = d**2 * v.subs(null)

# %%
hb.table(
    ["In Figure 3(a)", "Printed", "Derived"],
    [
        ["$w_1$", values(printed_w_1)[0], values(null[w_1])[0]],
        ["$v_3$, rescaled", values(scaled_v[2])[0], values(mended_v[2])[0]],
        [
            r"$v \cdot w$",
            values(scaled_v.dot(scaled_w))[0],
            values(mended_v.dot(scaled_w))[0],
        ],
    ],
)

# %%
claims.holds(
    "simple-zero",
    test=sum(hb.always_positive(-root) for root in eigenvalues) == 3
    and 0 in eigenvalues,
    expect="reproduced",
    where="Section 3.3",
    statement="At $R_0 = 1$ the Jacobian at the disease-free state has a simple zero eigenvalue.",
)
claims.equal(
    "null-vectors",
    printed=[theta / d, m_1 / m_3, 0, k_2 / d, 0],
    derived=[null[x] for x in (w_3, w_4, v_1, v_3, v_4)],
    expect="reproduced",
    where="After (21)",
    statement="The null vectors have the printed $w_3$, $w_4$, $v_1$, $v_3$ and $v_4$, before rescaling.",
)
claims.holds(
    "w1",
    test=hb.identical(at_threshold(printed_w_1), at_threshold(null[w_1])),
    correction=hb.identical(
        at_threshold((alpha * m_1 - m_2) / (b * m_3)), at_threshold(null[w_1])
    ),
    expect="corrected",
    where="After (21)",
    statement="The right null vector has $w_1 = (m_1 - m_2)w_2/(bm_3)$.",
    finding=r"The numerator is $\alpha m_1 - m_2$. The direction of the bifurcation does not depend on $w_1$.",
)
claims.holds(
    "rescaled-vectors",
    test=hb.identical(scaled_v.dot(scaled_w), 1),
    correction=hb.identical(mended_v.dot(scaled_w), 1)
    and hb.identical(mended_v[2], k_2 * d),
    expect="corrected",
    where="End of Section 3.3",
    statement=r"With $v_3 = c_2\beta_2/(\delta_2+b)$, the rescaled null vectors have $v \cdot w = 1$.",
    finding=rf"That needs $v_3 = c_2\beta_2(\delta_2+b)$. As printed, the product is {values(scaled_v.dot(scaled_w))[0]:.0f} at the threshold of Figure 3(a).",
)

# %% [markdown]
# Only the signs of $\tilde a$ and $\tilde b$ matter, and a positive factor does not change them. So
# we keep $w_2 = v_2 = 1$.
#
# ## The coefficient b
#
# This one says how the zero eigenvalue responds to $\beta$:
#
# $$\tilde b = \sum_{k,i} v_k w_i \frac{\partial^2 f_k}{\partial x_i\,\partial\beta}.$$

# %%
response = f.subs(tied).jacobian(shares).diff(beta).subs(healthy)
b_tilde = v.subs({v_1: 0, v_4: 0}).dot(response * w)
printed_b = w_1 * c_1 + w_3 * c_2 * r
hb.show({r"\tilde b": b_tilde, r"\tilde b_{\text{printed}}": printed_b})

# %% [markdown]
# Ours is always positive, as it must be: more transmission means faster growth. The paper has $w_1$
# where $w_2 = 1$ belongs. It is one subscript, but $w_1$ is negative, and the sign can flip.

# %%
claims.equal(
    "coefficient-b",
    printed=printed_b.subs(null),
    derived=b_tilde.subs(null),
    expect="corrected",
    artefact=True,
    where="Section 3.4",
    statement="The bifurcation coefficient $b$ is $v_2(w_1c_1 + w_3c_2r)$.",
    finding=f"It has $w_2$ for $w_1$, and is always positive. For Figure 3(a), with $w_2 = v_2 = 1$, it is {values(b_tilde.subs(null))[0]:.2f}; "
    f"the printed formula with the printed $w_1$ gives ${values(printed_b.subs(w_1, printed_w_1).subs(null))[0]:.2f}$.",
)

# %% [markdown]
# ## The coefficient a
#
# This one says whether a little infection helps or hinders more:
#
# $$\tilde a = \sum_{k,i,j} v_k w_i w_j \frac{\partial^2 f_k}{\partial x_i\,\partial x_j}.$$
#
# Only $f_2$ and $f_3$ have a weight. Like the paper, we put $s = 1 - i_1 - i_2 - a$ into them.
# Their second derivatives with respect to $i_1, i_2, a$ form two symmetric matrices.

# %%
reduced = f.subs(s, 1 - i_1 - i_2 - a)
H_2, H_3 = (sp.hessian(reduced[k], [i_1, i_2, a]) for k in (1, 2))
hb.show({"H_2": H_2, "H_3": H_3})

# %%
claims.equal(
    "second-derivatives",
    printed=[
        -(k_1 + k_2),
        -k_1 + alpha,
        -2 * (k_1 + g),
        -2 * k_2,
        -k_2,
        -g,
        alpha,
    ],
    derived=[
        H_2[0, 1],
        H_2[0, 2],
        H_2[0, 0],
        H_2[1, 1],
        H_2[1, 2],
        H_3[0, 1],
        H_3[1, 2],
    ],
    expect="reproduced",
    where="Section 3.4",
    statement="The seven second derivatives needed for the bifurcation are as listed.",
)

# %% [markdown]
# The sum runs over all pairs $(i, j)$, so each entry off the diagonal counts twice. With
# $u = (1, w_3, w_4)$ it is $u^TH_2u + v_3\,u^TH_3u$. Collect the terms with $k_1$ or $k_2$, and use
# $k_1 + k_2w_3 = h$. What is left is short:
#
# $$
# \begin{aligned}
# \tfrac12\tilde a &= (1 + v_3w_3)(\alpha w_4 - g)\\
# &\quad - h\,(1 + w_3 + w_4).
# \end{aligned}
# $$

# %%
u = w[1:, :]
summed = u.dot(H_2 * u) + v_3 * u.dot(H_3 * u)

concentration = (1 + v_3 * w_3) * (alpha * w_4 - g)
depletion = h * (1 + w_3 + w_4)
a_tilde = 2 * (concentration - depletion)
assert hb.identical(summed, a_tilde.subs(h, k_1 + k_2 * w_3))

# %% [markdown]
# Two effects compete, one on each line.
# *Depletion*, the second, is the usual brake: each infection leaves fewer people to infect.
# *Concentration* comes from working in shares. Deaths from AIDS ($\alpha w_4$) slow the growth of
# the population, so that people with HIV are diluted less; arrivals and births ($g$) do the
# opposite. The bifurcation is backward when concentration wins.
#
# The paper's sum counts each mixed derivative once. Its final formula also has $c_1\beta_1$ in one
# place where $c_2\beta_2$ belongs.

# %%
printed_a = -(
    2 * w_3**2 * k_1
    + w_4 * (k_1 - alpha)
    + 2 * (k_1 + g)
    + w_3 * w_4 * k_2
    + w_3 * (k_1 + k_2)
) - v_3 * w_3 * (-w_4 * alpha + g)

counted_once = u.dot(H_2.upper_triangular() * u)
counted_once += v_3 * u.dot(H_3.upper_triangular() * u)
assert hb.identical(printed_a - counted_once, 2 * w_3**2 * (k_2 - k_1))

# %% [markdown]
# Does it matter? We evaluate each version in both examples. To be fair to the paper, we try its
# formula with the right $v_3$ and with its rescaled one. The last row comes from the package, which
# finds the null vectors numerically.

# %%
found = [hb.bifurcation(case, "beta", unit="I_1") for case in examples.values()]
versions = {
    "Printed, right $v_3$": values(printed_a.subs(null)),
    "Printed, its own $v_3$": values(
        printed_a.subs(v_3, scaled_v[2] / scaled_v[1]).subs(null)
    ),
    "Derived": values(a_tilde.subs(null)),
    "Numerical": [one.a / one.v["I_1"] for one in found],
}
assert np.allclose(versions["Derived"], versions["Numerical"])
assert np.allclose(values(critical), [one.critical for one in found])
assert np.allclose(
    values(b_tilde.subs(null)), [one.b / one.v["I_1"] for one in found]
)

# %%
hb.table(
    [r"$\tilde a$", *examples],
    [[name, *pair] for name, pair in versions.items()],
    digits=3,
)

# %% [markdown]
# Figure 3(a) has a forward bifurcation, and fast progression a backward one. With either $v_3$, the
# printed formula gets one of the two wrong.

# %%
claims.equal(
    "sum-for-a",
    printed=counted_once,
    derived=summed,
    expect="corrected",
    where="Section 3.4",
    statement="In the sum for the bifurcation coefficient $a$, each mixed derivative appears once.",
    finding="Each appears twice, as $(i, j)$ and as $(j, i)$. Our copy also repeats the last term, which the next line drops.",
)
claims.equal(
    "coefficient-a",
    printed=printed_a,
    derived=summed,
    expect="corrected",
    where="Section 3.4",
    statement="The bifurcation coefficient $a$ is given by the final formula of Section 3.4.",
    finding=r"The mixed terms need a factor 2, and $2w_3^2c_1\beta_1$ should be $2w_3^2c_2\beta_2$. The direction can come out wrong: "
    rf"with $\gamma = 0$, $\delta_1 = 0.7$ and $w_2 = v_2 = 1$, the formula gives ${versions['Printed, right $v_3$'][1]:.2f}$ (forward) for {versions['Derived'][1]:.2f} (backward).",
)

# %% [markdown]
# ## Theorem 4
#
# The paper concludes that the bifurcation is forward if $c_1\beta_1 > \alpha$ and
#
# $$g\,(\alpha + b) > \left(\delta_1 + \frac{\delta_2\theta}{d}\right)\alpha.$$
#
# (Our copy has $a + b$ on the left, which we read as $\alpha + b$.) Divide by $\alpha + b$, and
# this says $g > \alpha w_4$. Then concentration is negative, and so is $\tilde a$. The theorem
# survives the slips before it, and does not even need its first condition.

# %%
x = sp.Symbol("x")
margin = g * (alpha + b) - (delta_1 + delta_2 * theta / d) * alpha
(g_enough,) = sp.solve(margin - x, g)  # x > 0 is the second condition
forward_proved = hb.always_positive(-a_tilde.subs(null).subs(g, g_enough))

# An example that meets both conditions.
mild = scalable.with_parameters({"gamma": 0.3, "alpha": 0.05})
assert all(mild.evaluate(at_threshold(y)) > 0 for y in (k_1 - alpha, margin))
mild_direction = hb.bifurcation(mild, "beta").direction
print(f"With gamma = 0.3 and alpha = 0.05 it is {mild_direction}.")

# %% [markdown]
# The condition is sufficient, but not necessary. Our formula gives the exact boundary, so we can
# map it.

# %%
gamma = sp.Symbol("gamma")
fixed = {
    k: y
    for k, y in scalable.parameters.items()
    if k not in ("gamma", "delta_1")
}
grid = np.meshgrid(np.linspace(0, 1.2, 241), np.linspace(0, 1.2, 241))
a_map, h_map, margin_map = (
    sp.lambdify([gamma, delta_1], at_threshold(formula).subs(fixed))(*grid)
    for formula in (a_tilde.subs(null), h, margin)
)
backward = (h_map > 0) & (a_map > 0)
assert not (backward & (margin_map > 0)).any()

# %%
_, ax = plt.subplots(figsize=(5.6, 4.8))
shades = [hb.COLOURS["sky"], hb.COLOURS["orange"]]
ax.contourf(*grid, a_map, [-1e9, 0, 1e9], colors=shades, alpha=0.4)
ax.contourf(*grid, h_map, [-1e9, 0], colors=["0.92"])
ax.contour(*grid, np.where(h_map > 0, a_map, np.nan), [0], colors="black")
ax.contour(*grid, h_map, [0], colors="0.4", linewidths=1)
ax.contour(
    *grid, margin_map, [0], colors="black", linestyles="dashed", linewidths=1.4
)
ax.text(0.1, 1.03, "backward")
ax.text(0.69, 0.9, "forward", rotation=42, ha="center", va="center")
ax.text(
    0.78, 0.58, "forward, by Theorem 4", rotation=42, ha="center", va="center"
)
ax.text(1.17, 0.06, "no bifurcation: $h < 0$", ha="right")
for label, *point in [
    ("baseline", 0.9, 0.3),
    ("3(a)", 0, 0.3),
    ("fast", 0, 0.7),
]:
    ax.plot(*point, "o", color="black", clip_on=False)
    ax.annotate(label, point, (7, -4), textcoords="offset points")
ax.set(
    xlabel=r"arrival rate $\gamma$ (per year)",
    ylabel=r"progression rate $\delta_1$ (per year)",
)
ax.grid(False)
hb.figure(
    r"Our figure: the direction of the bifurcation as $\beta$ passes its critical value. The thick line is $\tilde a = 0$. The second condition of Theorem 4 holds below the dashed line.",
    alt="A map with three regions. The bifurcation is backward at the top left, with few arrivals and fast progression. It is forward in a diagonal band, whose lower part Theorem 4 covers. At the bottom right, where the baseline lies, there is no bifurcation.",
)

# %% [markdown]
# On this map, more arrivals push the bifurcation *forward*. The backward kind comes from deaths, not from
# immigration.
#
# The paper's last section says that it has proved the bifurcation to be subcritical, which means
# backward, under certain conditions. The conditions that it derives are those of Theorem 4, and
# they prove it forward. The abstract has it right, so this may be a slip of one word, or refer to
# the remark that the bifurcation may otherwise be backward.

# %%
claims.holds(
    "theorem-4",
    test=forward_proved,
    expect="reproduced",
    where="Theorem 4 and abstract",
    statement="The bifurcation is forward if the two conditions of Theorem 4 hold.",
    finding=r"True, reading our copy's $a + b$ as $\alpha + b$. The second condition is enough by itself.",
)
claims.holds(
    "may-be-backward",
    test=found[1].direction == "backward"
    and fast.evaluate(at_threshold(margin)) < 0,
    expect="reproduced",
    where="Theorem 4",
    statement="Where the conditions of Theorem 4 fail, the bifurcation may be backward.",
    finding=r"It is with $\gamma = 0$, $\delta_1 = 0.7$ and the paper's other values.",
)
claims.holds(
    "subcritical",
    test=mild_direction == "backward",
    correction=forward_proved,
    expect="corrected",
    where="Conclusion",
    statement="The bifurcation has been proved to be subcritical (backward) under certain conditions.",
    finding="The conditions of Theorem 4 prove it forward, as the abstract says, so this may be a slip of one word. Backward cases do exist outside them.",
)

# %% [markdown]
# ## The two diagrams
#
# The coefficients describe only the start of the endemic branch. To see the rest, we follow it
# numerically. That also tests our algebra: near the threshold, $i_1$ should be
# $-2\tilde b\,(\beta - \beta^*)/\tilde a$.

# %%
branches = [
    hb.endemic_branch(case, "beta", until=1.2 * one.critical)
    for case, one in zip(examples.values(), found)
]
predicted = values((-2 * b_tilde / a_tilde).subs(null))
for branch, slope in zip(branches, predicted):
    near = np.argmax(branch.states["I_1"] > 2e-6)
    moved = branch.values[near] - branch.values[0]
    assert np.isclose(branch.states["I_1"][near] / moved, slope, rtol=0.01)

(fold,) = branches[1].folds
print(f"The backward branch turns at R = {branches[1].r0[fold]:.3f}.")

# %%
titles = ["With the values of Figure 3(a)", "With fast progression"]
_, axes = plt.subplots(2, figsize=(5.6, 6.2), sharex=True, sharey=True)
for ax, name, one, branch in zip(axes, titles, found, branches):
    hb.plot_branch(branch, ax, x_label="reproduction number $R$")
    ax.plot([0.8, 1], [0, 0], color=hb.COLOURS["blue"])
    ax.set(title=f"{name}: {one.direction}", xlim=(0.8, 1.19))
    ax.label_outer()
axes[0].legend(loc="upper left")
axes[1].legend(loc=(0.56, 0.14))
hb.figure(
    r"Our figure: the share with HIV at each steady state, as $\beta$ varies. Solid lines are stable, and dashed lines unstable.",
    alt="Two bifurcation diagrams. In the upper one the endemic branch rises to the right from R equal to 1. In the lower one it leaves to the left as an unstable branch, turns at a fold near 0.9, and runs back to the right as a stable branch.",
)

# %% [markdown]
# In the upper panel, bringing $R$ below 1 is enough. In the lower, an established epidemic lasts
# until $R$ is below the fold.
#
# ## Two stable states
#
# With the paper's own $\beta_1$ and $\beta_2$, our fast example lies between the fold and 1. It has
# three steady states.

# %%
bistable = proportions.with_parameters({"gamma": 0, "delta_1": 0.7})
states = hb.equilibria(bistable)
R_0_here = bistable.evaluate(R_0.subs(in_full))
print(f"R0 = {R_0_here:.3f} and R = {hb.r0_value(bistable):.3f}")

# %%
hb.table(
    ["$s$", "$i_1$", "$i_2$", "$a$", "Stable"],
    [[*state.state.values(), state.stable] for state in states],
    digits=3,
)

# %% [markdown]
# Here $h > 0$, so the paper's $R_0$ is a proper threshold, and it is below 1. Yet where the
# population ends up depends on where it starts. We keep the paper's $i_2(0) = 0.1$ and
# $a(0) = 0.05$, and look for the $i_1(0)$ at which the outcome flips.

# %%
years = np.linspace(0, 1000, 501)


def run_from(share: float) -> hb.Solution:
    start = {**initial, "I_1": share, "S": 0.85 - share}
    return hb.simulate(bistable, start, years)


middle = states[1].prevalence
tipping = brentq(lambda y: run_from(y)["1 - S"][-1] - middle, 0, 0.2, xtol=1e-5)
runs = {share: run_from(share) for share in (0.2, 0.08, 0.03, 0)}
print(f"The outcome flips at i_1(0) = {tipping:.3f}.")

# %%
ax = hb.plot_runs(
    {f"$i_1(0) = {share}$": run for share, run in runs.items()},
    "I_1 + I_2 + A",
    y_label="share with HIV",
)
ax.axhline(middle, color="black", linewidth=0.8)
ax.text(990, middle - 0.03, "unstable state", ha="right")
ax.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
hb.figure(
    "Our figure: the same parameters from four starting points. The paper's is $i_1(0) = 0.2$.",
    alt="Four curves of the share with HIV over a thousand years. The two that start higher climb towards 0.44. The two that start lower sink towards zero. The unstable state, at 0.15, lies between the two outcomes.",
)

# %% [markdown]
# From the paper's starting point, 44% end up with HIV. The paper allows for this in Section 3.3,
# where it warns that $R_0 < 1$ may not be enough, but the plain statement after (15) does not hold.
# Notice the time axis, too: so close to the threshold, the two outcomes take centuries to part.
#
# That 44% is a share, of a population that grows at the rate $b - \mu + gi_1 - \alpha a$.

# %%
growth = bistable.evaluate((b + n).subs(in_full), states[2].state)
print(f"At the stable endemic state that is {growth:.3f} - mu a year.")

# %% [markdown]
# With our assumed $\mu = 0.02$, the population shrinks by about 1% a year. Deaths from AIDS cancel
# most of the births that would dilute HIV, and that is how it keeps its share.

# %%
claims.holds(
    "dies-out",
    test=runs[initial["I_1"]]["1 - S"][-1] < 0.01 or not 0 < R_0_here < 1,
    expect="refuted",
    where="After (15)",
    statement="If $R_0 < 1$, the infection dies out.",
    finding=rf"With $\gamma = 0$ and $\delta_1 = 0.7$, $R_0 = {R_0_here:.3f}$, yet from the paper's starting point the share with HIV settles at {runs[0.2]['1 - S'][-1]:.0%}. "
    "The paper itself warns in Section 3.3 that this may happen.",
)

# %%
explorer = hb.Explorer(
    bistable,
    initial,
    until=1000,
    sliders=[
        hb.Slider("I_1", 0, 0.4, "share not in care at the start", step=0.005),
        hb.Slider("delta_1", 0.5, 0.9),
        hb.Slider("alpha", 0, 1.5),
    ],
    presets={
        "The paper's start": {},
        "Above the tipping point": {"I_1": 0.07},
        "Below it": {"I_1": 0.03},
        "Past the fold": {"I_1": 0.4, "delta_1": 0.8},
    },
    show={"everyone with HIV": "I_1 + I_2 + A", "I_2": "I_2", "A": "A"},
    title="One set of parameters, two futures",
    try_this="Lower the starting share until the outcome flips: R does not move. Then reset, and lower the death rate with AIDS to 0.1. R stays put again, but the epidemic fades.",
    y_max=0.6,
    r_name="R",
)
explorer

# %% tags=["skip-execution", "remove-cell", "nbval-ignore-output"]
hb.widgets(explorer)

# %% tags=["hide-input"]
# The presets and the suggestion do what they say.
ends = [explorer.run(c)["1 - S"][-1] for c in explorer.presets.values()]
assert [end > middle for end in ends] == [True, True, False, False]
assert explorer.run({"alpha": 0.1})["1 - S"][-1] < 0.01

# %% [markdown]
# The paper's own runs all have $R$ well above 1. We [rebuild them next](figures.ipynb).
