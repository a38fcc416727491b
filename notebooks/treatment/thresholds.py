# %% [markdown]
# # Treatment: thresholds
#
# Will a few infections start an epidemic, and if so, where does it settle? We answer both
# questions by hand, with SymPy doing the algebra, and set each step beside the paper's. You will
# need the primer's sections on [$R_0$](../primer/r0.ipynb) and [stability](../primer/stability.ipynb).
#
# Three abbreviations keep the formulas short:
#
# - $\Lambda = pq$, the number of newcomers a year;
# - $\beta = w\delta c$, the infections a year that one person causes when everyone else is susceptible;
# - $k = u + \sigma_1 + \sigma_2$, the rate of leaving $I$ by any route. (This $k$ is ours, not the
#   one in the paper's list.)

# %%
import sympy as sp

import hivbook as hb
from hivbook.papers.treatment import model

claims = hb.Claims("treatment")

S, I, T, A, N = model.symbols("S I T A N")
p, q, w, delta, c = model.symbols("p q w delta c")
u, v, alpha, sigma_1, sigma_2 = model.symbols("u v alpha sigma_1 sigma_2")
Lambda, beta, k, R, lam = sp.symbols("Lambda beta k R lambda")
in_full = {Lambda: p * q, beta: w * delta * c, k: u + sigma_1 + sigma_2}

f = sp.Matrix(
    [
        Lambda - beta * S * I / N - u * S,
        beta * S * I / N - k * I,
        sigma_2 * I - (u + v) * T,
        sigma_1 * I + v * T - (alpha + u) * A,
    ]
)
assert hb.identical(f.subs(in_full), list(model.equations.values()))

# %% [markdown]
# ## The disease-free state
#
# With nobody infected, only the first equation is left: $\Lambda - uS = 0$.

# %%
(S_0,) = sp.solve(f[0].subs(I, 0), S)
healthy = {S: S_0, I: 0, T: 0, A: 0}
hb.show({"E_0": tuple(healthy.values())})

# %% [markdown]
# The population is the number who arrive each year times the $1/u$ years that each stays.

# %%
claims.equal(
    "disease-free",
    printed=[p * q / u, 0, 0, 0],
    derived=list(hb.disease_free_state(model).values()),
    expect="reproduced",
    where="Equation (14)",
    statement="The disease-free state is $(pq/u, 0, 0, 0)$.",
)

# %% [markdown]
# ## The reproduction number
#
# Like the paper, we keep the equations for $I$ and $T$, and treat $N$ as a constant for now.
# Leaving out $A$ is safe, as nobody in it infects anyone or comes back. We split the two equations
# into new infections and everything else, and differentiate each part at $E_0$.

# %%
new_infections = sp.Matrix([beta * S * I / N, 0])
other_moves = new_infections - f[1:3, :]
F = new_infections.jacobian([I, T]).subs(healthy)
V = other_moves.jacobian([I, T]).subs(healthy)
hb.show({"F": F, "V": V, "V^{-1}": V.inv().applyfunc(sp.factor)})

# %% [markdown]
# The first column of $V^{-1}$ tells the story of a newly infected person: on average $1/k$ years
# in $I$, and $1/(u+v)$ years in $T$ for the share $\sigma_2/k$ who get there. $F$ turns those years
# into infections.

# %%
G = F * V.inv()
R_fixed = G[0, 0]
hb.show({"FV^{-1}": G, "R": R_fixed})

# %% [markdown]
# The matrix is triangular, so its largest eigenvalue is the top left entry. We call it $R$: the
# reproduction number with $N$ held fixed. The paper gets the same, although its printed $F$ has a
# stray term that would have given $R - 1$.

# %%
claims.equal(
    "F",
    printed=sp.Matrix([[beta * S_0 / N - k, 0], [0, 0]]),
    derived=F,
    expect="corrected",
    where="Matrix F",
    statement=r"The first entry of $F$ is $w\delta cS/N - (u+\sigma_1+\sigma_2)$.",
    finding=r"It is $w\delta cS/N$. The departures belong to $V$, where they also appear.",
)
claims.equal(
    "V",
    printed=sp.Matrix(
        [
            [k, 0],
            [-sigma_2, u + v],
            [1 / k, 0],
            [sigma_2 / (k * (u + v)), 1 / (u + v)],
        ]
    ),
    derived=V.col_join(V.inv()),
    expect="reproduced",
    where="Equation (11)",
    statement="$V$ and its inverse are as printed.",
)
claims.equal(
    "next-generation",
    printed=sp.Matrix([[Lambda * beta, 0], [k * u * N, 0], [0, 0]]),
    derived=G,
    expect="corrected",
    artefact=True,
    where="Equation (12)",
    statement="$FV^{-1}$ has three rows.",
    finding="Its first two rows are the top and bottom of one fraction.",
)
claims.equal(
    "r0",
    printed=p * q * w * delta * c / ((u + sigma_2 + sigma_1) * u * N),
    derived=R_fixed.subs(in_full),
    expect="reproduced",
    where="Equation (13)",
    statement=r"$R_0 = pqw\delta c/[(u+\sigma_2+\sigma_1)uN]$.",
)

# %% [markdown]
# ### But what is N?
#
# The paper defines $N$ as the whole population, which changes as people die of AIDS. A
# reproduction number cannot depend on time. It describes the first few infections, when everyone
# is susceptible and $N = \Lambda/u$.

# %%
R_0 = R_fixed.subs(N, S_0)
assert hb.identical(
    R_0.subs(in_full), hb.r0(model)
)  # the package lets N vary throughout
hb.show({"R_0": R_0, "": hb.r0(model)})

# %% [markdown]
# Read it as $\beta$ infections a year for $1/k$ years. Treatment lowers $R_0$ by cutting that time
# short. The birth rate has dropped out, and so have $v$ and $\alpha$. Any other choice of $N$ gives a
# wrong number, as we see by putting in the population at which the epidemic settles.

# %%
settled = hb.equilibria(model)[-1].state
sizes = {
    "disease-free": model.evaluate("p*q/u"),
    "endemic": sum(settled.values()),
}
values = {
    name: model.evaluate(R_fixed.subs(in_full).subs(N, size))
    for name, size in sizes.items()
}

# %%
hb.table(
    ["Population", "$N$", "Formula (13)"],
    [[name, sizes[name], values[name]] for name in sizes],
    digits=3,
)

# %%
claims.holds(
    "constant-N",
    test=hb.identical(sum(f.subs(in_full)), 0),
    correction=hb.identical(R_0.subs(in_full), hb.r0(model)),
    expect="corrected",
    where="Equations (13) to (25)",
    statement="$N$ can be carried through the analysis as a constant.",
    finding=r"$N$ varies. In $R_0$ it must be $pq/u$, which gives $R_0 = w\delta c/(u+\sigma_1+\sigma_2)$.",
)

# %% [markdown]
# ## Is the disease-free state stable?
#
# The Jacobian at $E_0$ says what happens to a small disturbance. Its rows and columns follow the
# order $S, I, T, A$.

# %%
J = f.jacobian([S, I, T, A])
J_0 = J.subs(healthy).subs(Lambda, R * k * u * N / beta)
hb.show({"J(E_0)": J_0})

# %% [markdown]
# Expand $\det(J - \lambda)$ along the first column and what remains is triangular, so the
# eigenvalues are the diagonal entries. Three are negative, and the other is $k(R - 1)$. The paper's
# matrix has $v$ on the wrong side of the diagonal, which happens not to change them. When $N$ varies, the
# extra derivatives all carry a factor $I$ and vanish at $E_0$, so the same holds with $R = R_0$.

# %%
eigenvalues = J_0.diagonal().T
polynomial = sp.prod(value - lam for value in eigenvalues)
assert hb.identical((J_0 - lam * sp.eye(4)).det(), polynomial)

J_varying = hb.jacobian(model, hb.disease_free_state(model))
same_when_N_varies = hb.identical(J_varying, J_0.subs(R, R_0).subs(in_full))

# %%
claims.equal(
    "jacobian-free",
    printed=sp.Matrix(
        [
            [-u, -k * R, 0, 0],
            [0, k * R - k, 0, 0],
            [0, sigma_2, -(u + v), v],
            [0, sigma_1, 0, -(alpha + u)],
        ]
    ),
    derived=J_0,
    expect="corrected",
    where="Jacobian before (17)",
    statement="The Jacobian at $E_0$ has $v$ in row 3, column 4.",
    finding="It belongs in row 4, column 3.",
)
claims.equal(
    "polynomial-free",
    printed=-(u + lam) * (k * R - k - lam) * (u + v + lam) * (alpha + u + lam),
    derived=polynomial,
    expect="reproduced",
    where="Equation (17)",
    statement="The characteristic polynomial at $E_0$ has these four linear factors.",
)
claims.equal(
    "eigenvalues",
    printed=[-u, k * R - k, -(u + v), -(v + alpha + u)],
    derived=eigenvalues,
    expect="corrected",
    where="Equation (18)",
    statement=r"The fourth eigenvalue is $-(v+\alpha+u)$.",
    finding=r"It is $-(\alpha+u)$, as (17) shows. It is still negative.",
)
claims.holds(
    "local-stability",
    test=same_when_N_varies
    and hb.identical(eigenvalues[1], k * (R - 1))
    and all(hb.always_positive(-eigenvalues[i]) for i in (0, 2, 3)),
    expect="reproduced",
    where="Proposition and abstract",
    statement="$E_0$ is stable if $R_0 < 1$ and unstable if $R_0 > 1$.",
)

# %% [markdown]
# We can say more than the paper proves. As $S \le N$, the equation for $I$ gives
# $\dot I \le k(R_0 - 1) I$. So when $R_0 < 1$ the infection dies out however large it starts.
#
# The paper's proof ends differently: it concludes that $R_0 < 1$ because the parameters are not
# negative. But $R_0 < 1$ is the proposition's hypothesis, and the paper's own figures break it.

# %%
bound = (k * (R_0 - 1) * I - f[1]).subs(N, S + I + T + A)
in_figures = hb.r0_values(model, {"c": [1, 3, 9]})

# %%
hb.table(
    ["Figure", "$c$", "$R_0$"],
    zip(["7.2", "7.3", "7.4"], [1, 3, 9], in_figures),
    digits=3,
)

# %%
claims.holds(
    "dies-out",
    test=hb.always_positive(bound),
    expect="reproduced",
    where="Abstract",
    statement="HIV can die out in time when $R_0 < 1$.",
    finding="It does, from every starting point.",
)
claims.holds(
    "always-below-one",
    test=all(in_figures < 1),
    expect="refuted",
    changes_conclusion=True,
    where="After (19)",
    statement="$R_0 < 1$, because all the parameters are non-negative.",
    finding="$R_0$ is {:.2f}, {:.2f} and {:.0f} in Figures 7.2 to 7.4, and HIV persists in all three.".format(
        *in_figures
    ),
)

# %% [markdown]
# ## The endemic state
#
# Now set all four derivatives to zero with $I > 0$. The last two equations are linear, and give
# $T$ and $A$ as multiples of $I$.

# %%
chain = sp.solve(f[2:], [T, A], dict=True)[0]
t_T, t_A = sp.factor(chain[T] / I), sp.factor(chain[A] / I)
hb.show({"T^*/I^*": t_T, "A^*/I^*": t_A})

# %% [markdown]
# Write $D = 1 + T^*/I^* + A^*/I^*$ for the number of people with HIV for each one in $I$. Dividing
# the second equation by $I$ gives $S^*/N = k/\beta$, and adding the first two gives
# $\Lambda = uS^* + kI^*$. Those are two linear equations for $S^*$ and $I^*$. We solve them twice:
# with $N$ fixed, as the paper does, and with $N = S^* + DI^*$.

# %%
D = sp.Symbol("D")
balance = [beta * S - k * N, Lambda - u * S - k * I]
fixed = sp.solve(
    [e.subs(Lambda, R * k * u * N / beta) for e in balance], [S, I], dict=True
)[0]
varying = sp.solve([e.subs(N, S + D * I) for e in balance], [S, I], dict=True)[
    0
]

# %%
hb.show(
    {
        r"I^*_{\text{fixed}}": sp.factor(fixed[I]),
        r"I^*_{\text{varying}}": sp.factor(varying[I]),
    }
)

# %% [markdown]
# Each is positive when its reproduction number is above 1. And since $S^*/N = 1/R_0$, the share of
# people with HIV settles at $1 - 1/R_0$, which is 55% for Figure 7.2.
#
# The paper's formulas (21) to (23) contain a letter $a$ that it never defines. Their neighbours
# suggest $a = k$. We compare them with ours at the values of Figure 7.2, taking the fixed $N$ to be
# $\Lambda/u$. The last column comes from a numerical root finder that knows none of this algebra.

# %%
common = (R - 1) / (u * N * beta * k**2)
printed = {
    S: N * k / beta,
    I: common,
    T: common
    * (u * sigma_2 + v * sigma_2 + alpha * sigma_2 + v * sigma_1)
    / (u + alpha + v),
    A: common * sigma_1 / (u + alpha + v),
}
for state in (fixed, varying):
    state.update({T: t_T * state[I], A: t_A * state[I]})


def value(formula: sp.Expr) -> float:
    return model.evaluate(
        formula.subs({D: 1 + t_T + t_A, R: R_0, N: S_0}).subs(in_full)
    )


hb.table(
    ["State", "Printed", "$N$ fixed", "$N$ varying", "Numerical"],
    [
        [
            x,
            value(printed[x]),
            value(fixed[x]),
            value(varying[x]),
            settled[x.name],
        ]
        for x in printed
    ],
    digits=3,
)
assert all(abs(value(varying[x]) - settled[x.name]) < 1e-8 for x in printed)

# %% [markdown]
# The printed $I^*$ is 906 in a population that cannot exceed 27.75. The $S^*$ of (20) is right.

# %%
claims.equal(
    "endemic-S",
    printed=printed[S],
    derived=fixed[S],
    expect="reproduced",
    where="Equations (15), (20)",
    statement=r"$S^* = N(\sigma_2+u+\sigma_1)/(w\delta c)$.",
)
claims.equal(
    "endemic-I",
    printed=printed[I],
    derived=fixed[I],
    expect="corrected",
    artefact=True,
    where="Equations (15), (21)",
    statement=r"$I^* = (R_0-1)/(uNa^2w\delta c)$.",
    finding=r"With $N$ fixed, $I^* = uN(R_0-1)/(w\delta c)$. The paper does not define $a$.",
)
claims.equal(
    "endemic-T",
    printed=printed[T],
    derived=fixed[T],
    expect="corrected",
    artefact=True,
    where="Equations (15), (22)",
    statement=r"$T^*$ is a multiple of $R_0 - 1$ that involves $\alpha$.",
    finding=r"$T^* = \sigma_2 I^*/(u+v)$.",
)
claims.equal(
    "endemic-A",
    printed=printed[A],
    derived=fixed[A],
    expect="corrected",
    artefact=True,
    where="Equations (15), (23)",
    statement=r"$A^*$ is proportional to $\sigma_1$.",
    finding=r"$A^* = (\sigma_1 I^* + vT^*)/(\alpha+u)$: treated people develop AIDS too.",
)

# %% [markdown]
# ## Is the endemic state stable?
#
# ### With N fixed
#
# Put the endemic state into the Jacobian.

# %%
J_endemic = J.subs(fixed).applyfunc(sp.factor)
hb.show({"J(E^*)": J_endemic})

# %% [markdown]
# The zeros in the top right corner split it into two blocks. The lower block has the eigenvalues
# $-(u+v)$ and $-(\alpha+u)$. The upper has the polynomial $\lambda^2 + uR\lambda + uk(R-1)$, whose
# coefficients are positive when $R > 1$. That already proves stability.
#
# The paper multiplies everything out to $\lambda^4 + b_1\lambda^3 + b_2\lambda^2 + b_3\lambda + b_4$
# and appeals to the Routh–Hurwitz criterion. Let us finish that route too. The criterion asks that
# four determinants be positive.

# %%
letters = sp.symbols("b_1:5")
criterion = hb.routh_hurwitz(letters)

# %%
hb.show(
    {f"H_{n}": sp.expand(criterion[n - 1]) for n in (1, 2, 3)}
    | {"H_4": sp.Symbol("H_3") * letters[3]}
)

# %% [markdown]
# To use the hypothesis $R > 1$, write $R = 1 + x$ with $x > 0$. If a determinant then expands into
# terms that all have a plus sign, it is positive for every choice of parameters.

# %%
x = sp.Symbol("x")
b = hb.characteristic_coefficients(J_endemic)
proved_fixed = all(
    hb.always_positive(H.subs(R, 1 + x)) for H in hb.routh_hurwitz(b)
)
hb.show({"b_1": b[0], "b_4": sp.factor(b[3])})
print("All four determinants are positive:", proved_fixed)

# %% [markdown]
# The paper's coefficients are different. They run to several lines, so they are folded here.

# %% tags=["hide-input"]
# Equations (27) to (30), with y = w delta c S*/N and z = w delta c I*.
y, z = beta * fixed[S] / N, beta * fixed[I]
s1, s2, al = sigma_1, sigma_2, alpha
printed_b = [
    s1 - 2 * u - v - al - s2 - y - z,
    u * s1
    - u * y
    - u * s2
    - u * al
    - u * v
    - u**2
    - (s1 + s2 + y) * (2 * u + v + al)
    - z * (u + v + al + s2 - s1 + y)
    + y * z / N,
    u**3
    - u**2 * (s2 - v - al - s1)
    - u * v * s2
    - u * al * s2
    - u * v * s1
    - u * al * s1
    - (u * v + u * al + u**2)
    + (2 * u + u * v + u * al) * (s1 + s2 + y) * (1 - z)
    - (2 * u + v + al) * y * z / N,
    -(u**4)
    - u * (u + v + al) * y * z / N
    + u**3 * (s2 - v - al - s1)
    + u**2 * (v * s2 - v * s1 - al + al * s1)
    + (u**2 * v - u**2 + u**3)
    + u**3 * z * (s2 - v - al - s1)
    + z
    * (
        u * v * s2
        + u * al
        + s2
        + s2 * v
        + u * al * s1
        + (u * v + u * al + u**2) * y
    ),
]

# %%
hb.table(
    ["Coefficient", "Printed", "Derived"],
    [[letters[i], value(printed_b[i]), value(b[i])] for i in range(4)],
    digits=3,
)

# %% [markdown]
# At the values of Figure 7.2, three of the printed coefficients are negative. That is no accident
# of the numbers. The printed $b_1$ is negative for all parameters, so the printed proof cannot work.

# %%
printed_b_1 = sp.expand(printed_b[0].subs(k, in_full[k]).subs(R, 1 + x))
hb.show({r"b_1^{\text{printed}}": printed_b_1})

# %%
claims.equal(
    "jacobian-endemic",
    printed=sp.Matrix(
        [
            [-(z / N + u), -y, 0, 0],
            [z / N, y - k, 0, 0],
            [0, sigma_2, -(u + v), 0],
            [0, sigma_1, 0, -(alpha + u)],
        ]
    ),
    derived=J_endemic,
    expect="corrected",
    where="Equations (24), (25)",
    statement="The Jacobian at $E^*$ has 0 in row 4, column 3.",
    finding="That entry is $v$. With $N$ fixed, the eigenvalues do not change.",
)
claims.equal(
    "coefficients",
    printed=printed_b,
    derived=b,
    expect="corrected",
    where="Equations (26) to (30)",
    statement="The characteristic polynomial at $E^*$ has the printed $b_1$ to $b_4$.",
    finding=r"All four differ. The polynomial is $(\lambda+u+v)(\lambda+\alpha+u)$ times $\lambda^2+uR_0\lambda+uk(R_0-1)$, where $k = u+\sigma_1+\sigma_2$.",
)
claims.holds(
    "positive-coefficients",
    test=value(printed_b[0]) > 0,
    expect="refuted",
    where="After (30)",
    statement="The printed $b_1$ to $b_4$ are all positive.",
    finding="The printed $b_1$ is negative whenever the endemic state exists.",
)
assert hb.always_positive(-printed_b_1)
b_1, b_2, b_3, b_4 = letters
claims.equal(
    "criterion",
    printed=b_2 * b_2 * b_3 - b_3**2 - b_1**2 * b_4,
    derived=criterion[2],
    expect="corrected",
    artefact=True,
    where="After (30)",
    statement="The last Routh–Hurwitz condition begins $b_2b_2b_3$.",
    finding="It is $b_1b_2b_3 - b_3^2 - b_1^2b_4 > 0$.",
)

# %% [markdown]
# ### With N varying
#
# In the model as defined, $T$ and $A$ are part of $N$, so they dilute the contacts of everyone else.
# That fills the corner of zeros, and the short proof is lost. The test of signs still works. We
# differentiate with $N = S + I + T + A$, put in the true endemic state, and write $R_0 = 1 + x$.

# %%
J_true = f.subs(N, S + I + T + A).jacobian([S, I, T, A])
J_true = (
    J_true.subs({S: D / x, I: 1, T: D - 1 - A})
    .subs(beta, k * (1 + x))
    .applyfunc(sp.factor)
)
assert hb.identical(
    varying[S] / varying[I], (D / x).subs(x, beta / k - 1)
)  # only ratios matter

m = sp.Symbol("m")
J_true = J_true.subs(D, k * x / (m * (1 + x))).applyfunc(sp.factor)
hb.show({"J(E^*)": J_true})

# %% [markdown]
# Here $m = kI^*/N^*$ is the number of new infections a year per head of population. The
# determinants have too many terms to print, so we let SymPy inspect their signs.

# %%
m_true = (k * x / ((1 + x) * (1 + t_T + t_A))).subs(in_full)
b_true = [
    sp.factor(b.subs(in_full).subs(m, m_true))
    for b in hb.characteristic_coefficients(J_true)
]
proved_varying = [
    hb.always_positive(H) for H in hb.routh_hurwitz(b_true)[:3] + b_true[3:]
]
hb.table(["$H_1 > 0$", "$H_2 > 0$", "$H_3 > 0$", "$b_4 > 0$"], [proved_varying])

# %% [markdown]
# So the paper's conclusion is right, and for the model that it defines, not only for the one that
# it analyses.

# %%
claims.holds(
    "endemic-stability",
    test=proved_fixed and all(proved_varying),
    expect="reproduced",
    where="After (30)",
    statement="The endemic state is locally stable.",
    finding="True whenever $R_0 > 1$, with $N$ fixed or varying, though not by the printed proof.",
)

# %% [markdown]
# Below $R_0 = 1$ HIV disappears, and above it HIV settles at a share $1 - 1/R_0$ of the population.
# Next we [watch that happen](figures.ipynb).
