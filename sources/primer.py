# ---
# jupyter:
#   fuzzylib: {}
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Primer: from "about three years" to a fitted model
#
# Ask someone how long their last phone lasted, and they will say "about three years". That is data, but it is not a number. This primer shows how to fit a lifetime distribution to such answers, and introduces the theory that the five chapters use. It assumes calculus and one course in probability: densities, means, and the idea of maximum likelihood.
#
# ![Four vague answers as membership functions](../figures/primer/memberships.png)
#
# *Each vague answer fits some true lifetimes well, and others less well.*
#
# Code that only draws a picture is folded. In JupyterLab, some pictures come with sliders; run the cells from the top to see them. The fixed text describes the default values of the parameters below.

# %% tags=["parameters"]
seed = 2026
replications = 400
out = ""  # a folder for the tables and figures; if empty, nothing is written

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Imports and set-up
import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

import fuzzylib as fz
from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises, Run

run, exercises = Run("primer", out), Exercises()
inf = np.inf

# %% [markdown]
# ## Three ways to describe a lifetime
#
# A lifetime $X$ is a positive random number. Its *survival function*, which engineers call the *reliability*, is the chance of outliving the time $x$. Its density is the rate at which that chance falls:
#
# $$S(x) = P(X > x), \qquad f(x) = -S'(x). \tag{1}$$
#
# The density is small at great ages simply because few units get there. To ask whether old units are more fragile, divide by the share that is left. That gives the *hazard*, the rate of failure among the survivors:
#
# $$h(x) = \frac{f(x)}{S(x)}. \tag{2}$$
#
# The *exponential* law, with $S(x) = e^{-x/\theta}$, has the mean $\theta$ and the constant hazard $1/\theta$: its units do not age. The *Weibull* law, with $S(x) = e^{-(x/\theta)^k}$, has a hazard that rises when its *shape* $k$ is above 1.
#
# Three of the five papers use the *Lomax* law, which has a shape $\alpha$ and a scale $\beta$:
#
# $$S(x) = \left(1 + \frac{x}{\beta}\right)^{-\alpha}, \qquad h(x) = \frac{\alpha}{\beta + x}. \tag{3}$$
#
# Its hazard *falls* with age. That happens in a mixed population, where the weak units fail first and the strong ones remain. Its survival falls only like a power of $x$, which is called a *heavy tail*: the mean exists only for $\alpha > 1$, and the variance only for $\alpha > 2$. All three laws below have a mean of about 3.

# %%
laws = {
    "exponential": {"scale": 3},
    "weibull": {"shape": 2, "scale": 3.4},
    "lomax": {"shape": 2, "scale": 3},
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the three laws
ages = np.linspace(0, 10, 200)
_, axes = plt.subplots(1, 3, figsize=(7.5, 2.6))
for ax, curve in zip(axes, ("survival", "density", "hazard"), strict=True):
    for name, params in laws.items():
        ax.plot(ages, getattr(fz.get_family(name), curve)(ages, **params), label=name)
    ax.set(xlabel="age", title=curve, ylim=(0, 1))
axes[0].legend()
run.figure(
    "laws",
    caption="The survival curves look much alike. The hazards show the difference most clearly: "
    "one is flat, one rises, and one falls.",
)

# %% [markdown]
# ## A vague answer is a membership function
#
# Would a phone that lasted 2.9 years be called "about three"? Surely. One that lasted 2.5? Perhaps. One that lasted 1.5? No. A *membership function* $\mu(x)$ records this as a grade between 0 and 1 for each true lifetime $x$.
#
# A membership is not a density, and its area need not be 1. But suppose that people choose from a fixed list of answers, and that **the memberships of all the answers add up to 1 at every $x$**. Such a list is called a *fuzzy partition*. Then we can read $\mu(x)$ as the chance that a person gives this answer when the truth is $x$.
#
# Without that condition, the formulas below are a convention, and not a model of how people answer. [The last section](#When-does-the-vagueness-matter?) shows when the difference matters.
#
# We use trapezoids. One rises from 0 at $a$ to 1 at $b$, stays there until $c$, and falls to 0 at $d$. Four numbers cover many kinds of answer. These four only show the shapes, and are not a partition.

# %%
answers = {
    "at most about 1": (0, 0, 1, 1.5),
    "about 3": (2, 3, 3, 4),
    "between 4.5 and 5.5": (4.5, 4.5, 5.5, 5.5),
    "at least about 7": (6, 7, inf, inf),
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the four answers
plt.figure(figsize=(7.5, 2.6))
ax = fz.plot_memberships(fz.Sample.trapezoidal(*zip(*answers.values(), strict=True)), plt.gca())
ax.set_xlabel("true lifetime in years")
plt.gcf().legend(ax.lines, answers, loc="outside upper center", ncols=4)
run.figure(
    "memberships",
    caption="Each vague answer fits some true lifetimes well, and others less well.",
)

# %% [markdown]
# ## The probability of a vague answer
#
# To hear "about three", two things must happen: the truth is some $x$, and that $x$ draws this answer. Adding over all $x$ is the law of total probability:
#
# $$P(\text{answer}) = \int \mu(x)\,f(x)\,dx. \tag{4}$$
#
# So the probability is the area under the product of the two curves. We compute it for an exponential law with a mean of 3 years, first by adding up over a grid, and then with the library.

# %%
x = np.linspace(0, 8, 801)
density, grade = np.exp(-x / 3) / 3, np.maximum(1 - abs(x - 3), 0)
area = np.trapezoid(grade * density, x)
exponential, about_three = fz.get_family("exponential"), fz.Sample.triangular(2, 3, 4)
by_library = np.exp(fz.log_likelihood(about_three, exponential, scale=3))
print(f"on a grid {area:.4f}, and by the library {by_library:.4f}")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the area
plt.figure(figsize=(7.5, 2.8))
plt.plot(x, density, label="density f")
plt.fill_between(x, grade * density, color="C1", alpha=0.5, label=f"μ times f: area {area:.3f}")
plt.gca().set(xlabel="true lifetime in years", ylabel="density", ylim=0)
plt.legend()
run.figure(
    "probability",
    caption="The probability of a vague answer is the shaded area.",
)

# %% [markdown]
# ## The likelihood
#
# With independent answers, the probability of the whole sample is the product of (4) over them. Seen as a function of the parameters $\theta$, its logarithm is the log-likelihood:
#
# $$\ell(\theta) = \sum_i \log \int \mu_i(x)\,f(x;\theta)\,dx. \tag{5}$$
#
# An answer that has a membership function is called *fuzzy*, so (5) is the *fuzzy log-likelihood*. The maximum likelihood estimate (MLE) is the $\theta$ at its peak. Here are answers from 30 imaginary phone owners, and a Weibull fit.

# %%
phones = fz.Sample.trapezoidal(
    a=[0, 1, 2, 3, 4],
    b=[0, 2, 3, 4, 5],
    c=[1, 2, 3, 4, inf],
    d=[2, 3, 4, 5, inf],
    counts=[5, 8, 9, 5, 3],  # at most about 1; about 2; about 3; about 4; at least about 5
)
fit = fz.fit(phones, "weibull")
fit

# %% [markdown]
# The table's AIC and BIC serve to compare families: each is $-2\ell$ plus a charge for every parameter, and lower is better. We come to its standard errors [below](#How-precise-is-the-estimate?).
#
# The left picture is the log-likelihood as a hill seen from above. The right one is the fitted chance of surviving to each age. The steps beside it are Turnbull's estimate, which maximises (5) without assuming any family.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the likelihood and the fitted curve
_, (left, right) = plt.subplots(1, 2)
fz.plot_contour(fit, left)
fz.plot_survival(fit, right).set_xlabel("years")
run.figure(
    "fit",
    caption="The likelihood has one clear peak, and the curve that is fitted there follows the "
    "steps.",
)

# %% [markdown]
# ## Newton's method
#
# How does a program find the peak? Take one parameter. The slope $\ell'(\theta)$ is called the *score*, and it is zero at the MLE $\hat\theta$. Minus the second derivative is called the *observed information*, and measures how sharp the peak is:
#
# $$I(\theta) = -\ell''(\theta). \tag{6}$$
#
# Near the current guess, the log-likelihood is nearly a parabola. So after a step $\delta$, the score is nearly $\ell'(\theta) - I(\theta)\,\delta$. *Newton's method*, also called Newton-Raphson, steps to where that is zero, and repeats:
#
# $$\theta_{\text{new}} = \theta + \frac{\ell'(\theta)}{I(\theta)}. \tag{7}$$
#
# With several parameters, the score is a vector and the information is a matrix, and dividing becomes multiplying by its inverse. Here is Newton's method for the phones' mean life, under an exponential law.

# %%
steps = [1.5]
for _ in range(6):
    score, curvature = fz.derivatives(phones, exponential, scale=steps[-1])
    steps.append(steps[-1] + score.item() / -curvature.item())
print(np.round(steps, 4))

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw Newton's steps
scales = np.linspace(1.3, 5, 100)
plt.figure(figsize=(7.5, 2.8))
plt.plot(scales, fz.log_likelihood(phones, exponential, scale=scales), label="log-likelihood")
for k, guess in enumerate(steps[:2]):
    slope, bend = (v.item() for v in fz.derivatives(phones, exponential, scale=guess))
    level, near = fz.log_likelihood(phones, exponential, scale=guess), np.linspace(-0.2, 0.9, 50)
    label = f"the parabola at step {k}"
    plt.plot(guess + near, level + slope * near + bend * near**2 / 2, label=label)
plt.plot(steps, fz.log_likelihood(phones, exponential, scale=steps), "ko", label="the guesses")
plt.gca().set(xlabel="mean life in years", ylabel="log-likelihood")
plt.legend()
run.figure(
    "newton",
    caption="Each step of Newton's method jumps to the top of a parabola.",
)

# %% [markdown]
# Each guess is the value of $\theta$ at which the last guess's parabola peaks. Close to the peak, each step doubles the number of correct digits. Far from it, where the curve bends the wrong way, the method can run off, so the library shortens any step that goes downhill.
#
# ## How precise is the estimate?
#
# ### Asymptotic normality
#
# The score at the true $\theta$ is a sum of $n$ independent terms, each with mean zero. By the central limit theorem, it is nearly normal in a large sample. Its variance is the mean of (6) over all samples, which is called the *Fisher information*, $\mathcal I$. One step of (7) from the truth lands almost on the MLE, so the MLE's error is about the score over the information. That error is therefore nearly normal too, with the variance $\mathcal I/\mathcal I^2 = 1/\mathcal I$. This is the *asymptotic normality* of the MLE, and it gives the standard error,
#
# $$\mathrm{se} = \frac{1}{\sqrt{I(\hat\theta)}}. \tag{8}$$
#
# A 95% *Wald interval* is the estimate plus or minus 1.96 standard errors.
#
# ### The Cramér-Rao bound
#
# Could another estimator do better? Let $T$ be any unbiased one, so that its mean is $\theta$. Differentiating that mean in $\theta$ shows that $T$ and the score have a covariance of 1. A squared covariance is at most the product of the two variances, and the score's variance is $\mathcal I$. That gives the *Cramér-Rao bound*:
#
# $$\operatorname{Var} T \ge \frac{1}{\mathcal I}. \tag{9}$$
#
# So in a large sample, no unbiased estimator beats the MLE. For $n$ exact exponential lifetimes, $\mathcal I = n/\theta^2$, and the sample mean meets the bound exactly.
#
# ### The delta method
#
# We often want a function $g$ of the parameter, such as a chance of survival. Its MLE is $g(\hat\theta)$. Over the small range in which $\hat\theta$ varies, $g$ is nearly a straight line, so it multiplies each error by its slope. This is the *delta method*:
#
# $$\mathrm{se}\big(g(\hat\theta)\big) \approx \big|g'(\hat\theta)\big|\;\mathrm{se}(\hat\theta). \tag{10}$$
#
# With $g = \log$, the standard error is $\mathrm{se}/\hat\theta$. A Wald interval for the logarithm, turned back, multiplies and divides the estimate by $\exp(1.96\,\mathrm{se}/\hat\theta)$. It can never go below zero, so the library uses it by default. Here it is by hand, and from the library.

# %%
mean_life = steps[-1]
se = 1 / np.sqrt(-fz.derivatives(phones, exponential, scale=mean_life)[1].item())
factor = np.exp(1.96 * se / mean_life)
print(f"standard error {se:.3f}, and interval {mean_life / factor:.3f} to {mean_life * factor:.3f}")
print("the library's interval:", np.round(fz.fit(phones, exponential).intervals()["scale"], 3))


# %% [markdown]
# ### The profile likelihood
#
# With two parameters, how do we look at just one of them? At each value of it, take the highest log-likelihood over the other. That curve is the *profile log-likelihood*. The values at which it lies within 1.92 of its peak form a 95% *profile interval*. That is often better than Wald's in a small sample, because it follows the hill's real shape.
#
# Vaguer answers make a flatter hill, and so a wider interval. Below, eight values are reported as triangles, whose *spread* is their half-width as a share of the value. The still picture shows a wide spread, and in JupyterLab a slider changes it. The hill changes little until the triangles are nearly as wide as the scatter of the data.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the profile likelihood, for exact and for vague data
def hill(spread=0.6):
    values, shapes = np.array([1.1, 1.8, 2.2, 2.7, 3.0, 3.4, 4.1, 5.2]), np.linspace(1, 8, 60)
    _, (left, right) = plt.subplots(1, 2, figsize=(7.5, 2.8))
    fz.plot_memberships(fz.Sample.around(values, spread), left).set_xlim(0, 10)
    for label, width in {"exact": 0, f"spread {spread:.0%}": spread}.items():
        copies = fz.Sample.around(np.tile(values, (len(shapes), 1)), width)
        heights = fz.fit(copies, "weibull", fixed={"shape": shapes}).loglik
        right.plot(shapes, heights - heights.max(), label=label)
    right.set(xlabel="Weibull shape", ylabel="profile, from its peak", ylim=(-5, 0.3))
    right.axhline(-1.92, color="0.5", linestyle=":", linewidth=0.8)
    right.legend()


caption = "Wider triangles flatten the profile. The dotted line cuts off its 95% interval."
run.explore("spread", caption, hill, caption=caption, spread=np.arange(1, 10) / 10)

# %% [markdown]
# ## Censoring and records have the same form
#
# Survival analysis has long dealt with imprecise lifetimes, under other names. Each is a special trapezoid. Write $S(x)$ for the chance of outliving $x$.
#
# | What is known | Trapezoid | Its factor in the likelihood |
# |---|---|---|
# | It failed between $l$ and $r$ | $(l, l, r, r)$ | $S(l) - S(r)$ |
# | It still worked at $x$ (right-censored) | $(x, x, \infty, \infty)$ | $S(x)$ |
# | It had failed by $x$ (left-censored) | $(0, 0, x, x)$ | $1 - S(x)$ |
# | It failed at exactly $x$ | $(x, x, x, x)$ | $f(x)$, the limit of a narrow interval over its width |
# | It failed at $x$, and $m$ others were then withdrawn | an exact value, and $m$ censored ones | $f(x)\,S(x)^m$ |
#
# *Records* are the values that beat all earlier ones. Given one record, the next is a lifetime known to exceed it, so its density is divided by $S$ at the old record. That is the last row with $m = -1$, for every record but the final one, which has $m = 0$. We check both claims with plain arithmetic.

# %%
f, S = stats.expon(scale=3).pdf, stats.expon(scale=3).sf
censored, records = fz.Sample.interval([1, 4, 0], [2, inf, 0.5]), fz.Sample.records([1, 4, 6])
by_hand = (S(1) - S(2)) * S(4) * (1 - S(0.5)), f(1) * f(4) / S(1) * f(6) / S(4)
by_library = [fz.log_likelihood(sample, exponential, scale=3) for sample in (censored, records)]
print("The log-likelihoods agree:", np.allclose(np.log(by_hand), by_library))

# %% [markdown]
# ## Real data that are imprecise as recorded
#
# Nelson (1982) reports 167 identical turbine parts, which were inspected for cracks eight times. Nobody saw a crack form. All that is known of a cracked part is the two inspections between which it cracked, and 73 parts were still sound at the last one. So every observation is an interval.

# %%
inspections = [6.12, 19.92, 29.64, 35.40, 39.72, 45.24, 52.32, 63.48]  # in months
cracked = [5, 16, 12, 18, 18, 2, 6, 17]  # found at each inspection
parts = fz.Sample.interval([0, *inspections], [*inspections, inf], counts=[*cracked, 73])
parts_fit = fz.fit(parts, "weibull")
parts_fit

# %% [markdown]
# The shape is above 1, and so is its whole interval, so these parts wear out. To see what the intervals are worth, we also make a common mistake: we take each crack to have formed on the day when it was found.

# %%
as_found = fz.Sample.interval([*inspections, 63.48], [*inspections, inf], counts=parts.counts)
mistaken_fit = fz.fit(as_found, "weibull")
for label, found in {"intervals": parts_fit, "as found": mistaken_fit}.items():
    age = found.quantile(0.1)["estimate"].item()
    print(f"{label}: shape {found.params['shape']:.2f}; a tenth have cracked by {age:.1f} months")

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw both fits
months = np.linspace(0, 70, 200)
plt.figure(figsize=(7.5, 3))
plt.plot(months, parts_fit.survival(months)["estimate"], label="fitted to the intervals")
plt.plot(months, mistaken_fit.survival(months)["estimate"], label="fitted to the days found")
plt.plot(inspections, 1 - np.cumsum(cracked) / parts.n, "ko", label="share still sound")
plt.gca().set(xlabel="months in service", ylabel="chance of no crack")
plt.legend()
run.figure(
    "turbine parts",
    caption="The fit to the intervals runs through the observed shares. Dating each crack by its "
    "discovery makes young parts look safer than they are.",
)

# %% [markdown]
# ## EM, step by step
#
# If we knew the true lifetimes, fitting an exponential law would be easy: its MLE is their mean. If we knew the law, we could say where each true lifetime probably lies, by Bayes' rule:
#
# $$f(x \mid \text{answer}) = \frac{\mu(x)\,f(x)}{\int \mu f}. \tag{11}$$
#
# The EM algorithm alternates the two. The **E step** uses (11) to average the exact-data log-likelihood over what the truth might be. The **M step** maximises that average. For the exponential law the log-likelihood is linear in $x$, so a round simply takes the mean of the conditional means:
#
# $$\theta_{\text{new}} = \frac1n \sum_i E[X \mid \text{answer } i]. \tag{12}$$
#
# For other laws, plugging in means is *not* EM, as the [Burr XII chapter](burr12_fuzzy.ipynb#What-EM-does-with-a-fuzzy-lifetime) shows. We start from a poor guess.

# %%
guesses = [15.0]
for _ in range(5):
    means = fz.conditional_mean(phones, exponential, scale=guesses[-1])  # E step
    guesses.append(np.average(means, weights=phones.counts))  # M step

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the rounds of EM
heights = fz.log_likelihood(phones, exponential, scale=guesses)

_, (left, right) = plt.subplots(1, 2)
x, scales = np.linspace(3, 25, 300), np.linspace(1.5, 16, 100)
for step in sorted({0, 1, len(guesses) - 1} & set(range(len(guesses)))):
    weight = phones.membership(x)[:, -1] * exponential.density(x, scale=guesses[step])
    total = np.exp(fz.log_probabilities(phones, exponential, scale=guesses[step])[-1])
    left.plot(x, weight / total, label=f"round {step}: mean life {guesses[step]:.2f}")
left.set(xlabel="true lifetime", ylabel="density", title='E step for "at least about 5"')
left.legend()
right.plot(scales, fz.log_likelihood(phones, exponential, scale=scales), color="0.6")
right.plot(guesses, heights, "C1o--")
for step, place in enumerate(list(zip(guesses, heights, strict=True))[:3]):
    right.annotate(step, place, (3, 5), textcoords="offset points")
right.set(xlabel="mean life", ylabel="log-likelihood", title="the rounds climb to the peak")
run.figure(
    "em",
    caption="As the guess improves, the E step moves the lifetime nearer to 5. Each round raises "
    "the log-likelihood.",
)


# %% [markdown]
# ### Why EM climbs
#
# No round of EM can lower the likelihood. The proof needs *Jensen's inequality*: a concave function lies below each of its tangents, so its mean is at most its value at the mean. For the logarithm, and any positive $Y$,
#
# $$E[\log Y] \le \log E[Y]. \tag{13}$$
#
# Let $\theta_0$ be the current guess, and write $E_i$ for a mean under (11), for answer $i$ at that guess. Let $P_i(\theta)$ be the probability (4) of that answer. Multiply and divide its integrand by $f(x;\theta_0)$, and it becomes such a mean:
#
# $$\frac{P_i(\theta)}{P_i(\theta_0)} = E_i\left[\frac{f(X;\theta)}{f(X;\theta_0)}\right]. \tag{14}$$
#
# Take logarithms, apply (13), and add over the answers. The E step's average is $Q(\theta) = \sum_i E_i[\log f(X;\theta)]$, so
#
# $$\ell(\theta) - \ell(\theta_0) \ge Q(\theta) - Q(\theta_0). \tag{15}$$
#
# The M step chooses $\theta$ to maximise $Q$, so the right side is at least zero. The log-likelihood therefore rises by at least as much as $Q$ does. That does not promise the highest peak, or a fast climb.
#
# ## Priors and losses
#
# A Bayesian starts with a *prior* density $\pi(\theta)$ for the parameter, multiplies it by the likelihood, and rescales the product to get the *posterior*:
#
# $$\pi(\theta \mid \text{data}) = \frac{\pi(\theta)\,e^{\ell(\theta)}}{\int \pi(u)\,e^{\ell(u)}\,du}. \tag{16}$$
#
# Four of the papers do this, and all of them use *gamma* priors. A gamma law with shape $a$ and rate $b$ has the mean $a/b$, and the density
#
# $$\pi(\theta) = \frac{b^a}{\Gamma(a)}\,\theta^{a-1}e^{-b\theta}, \tag{17}$$
#
# where the gamma function $\Gamma(a)$ is the constant that makes the area 1. The picture shows a prior for the mean life that is centred on 5 years. Its *strength* is its shape $a$: the larger that is, the harder the prior pulls the posterior away from the data.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw a prior, the likelihood and their posterior
def update(prior_mean=5.0, strength=20):
    scales = np.linspace(0.5, 10, 400)
    likelihood = np.exp(fz.log_likelihood(phones, exponential, scale=scales))
    prior = stats.gamma(strength, scale=prior_mean / strength).pdf(scales)
    plt.figure(figsize=(7.5, 2.8))
    for label, curve in {
        "posterior": prior * likelihood,
        "prior": prior,
        "likelihood": likelihood,
    }.items():
        plt.plot(scales, curve / np.trapezoid(curve, scales), label=label)
    plt.gca().set(xlabel="mean life in years", ylabel="density (each scaled to area 1)", ylim=0)
    plt.legend()


sliders = {"prior_mean": [1, 2, 3, 5, 7], "strength": [1, 2, 5, 20, 100, 500]}
caption = "The posterior lies between the prior and the likelihood."
run.explore("prior", caption, update, caption=caption, **sliders)

# %% [markdown]
# To boil the posterior down to one number $d$, say what an error costs, and pick the $d$ of least expected cost. The papers use three *loss functions*.
#
# Below, $E$ is the mean under the posterior, and the constant $c$ sets how lopsided the LINEX loss is.
#
# | Loss | Cost of answering $d$ when the truth is $\theta$ | Best answer | Leans |
# |---|---|---|---|
# | squared error | $(d-\theta)^2$ | $E[\theta]$ | neither way |
# | LINEX | $e^{c(d-\theta)} - c(d-\theta) - 1$ | $-\frac1c\log E[e^{-c\theta}]$ | low, if $c > 0$ |
# | precautionary | $(d-\theta)^2/d$ | $\sqrt{E[\theta^2]}$ | high |
#
# A maker who sets a warranty fears overestimating the life, and might choose LINEX with $c > 0$.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the three losses
d = np.linspace(0.6, 5.4, 200)
plt.figure(figsize=(7.5, 2.6))
plt.plot(d, (d - 3) ** 2, label="squared error")
plt.plot(d, np.exp(2 * (d - 3)) - 2 * (d - 3) - 1, label="LINEX, c = 2")
plt.plot(d, (d - 3) ** 2 / d, label="precautionary")
plt.gca().set(xlabel="answer d, when the truth is 3", ylabel="loss", ylim=(0, 5))
plt.legend(loc="upper center")
run.figure(
    "losses",
    caption="Squared error is symmetric. LINEX with c = 2 punishes a high answer more, and the "
    "precautionary loss punishes a low one more.",
)

# %% [markdown]
# For the phones' mean life, under a mild prior, the three answers lean as the table says. The last two columns are a 95% *credible interval*, which holds that share of the posterior.

# %%
posterior = fz.Posterior(phones, exponential, prior=(2, 0.5))
run.table("losses", posterior.summary(c=2).drop(columns="note"), digits=3)


# %% [markdown]
# ## Why a simulation has error bars
#
# How good is an estimator? Draw many samples from a known law, and estimate from each. One such draw is a *replication*. The mean error over $R$ replications is the *bias*, and the mean of the squared errors is the *mean squared error*, which fills the papers' tables:
#
# $$\mathrm{MSE} = \frac1R \sum_{r=1}^{R} \left(\hat\theta_r - \theta\right)^2. \tag{18}$$
#
# But an average of random numbers is itself random. Its *Monte Carlo standard error* is the standard deviation of its terms, over $\sqrt R$. Here is one study of the mean of ten exponential lifetimes, whose true MSE is $3^2/10 = 0.9$.

# %%
def sample_mean(rng, size, study):
    return {"scale": exponential.sample((size, 10), rng, scale=3).mean(axis=1)}


one_study = sim.simulate(sample_mean, [{"study": 0}], 100, seed)[(0,)]
print("MSE from 100 replications:", sim.mse(one_study["scale"], 3))

# %% [markdown]
# The true MSE is 0.9, and one small study can miss it by over two of its own standard errors. Squared errors are skewed, so a study that happens to have no large one gets both a low MSE and too short a bar.
#
# Now we repeat the whole study several times, at two sizes. The bars of two standard errors cover the true MSE most of the time. So a simulated number should always come with its error.

# %%
number_of_studies = 20

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Repeat the study, and draw each result
_, axes = plt.subplots(1, 2, figsize=(7.5, 2.8), sharey=True)
for size, ax in zip((100, 2500), axes, strict=True):
    studies = sim.simulate(
        sample_mean, sim.grid(study=range(number_of_studies)), size, seed, block=2500
    )
    found = [sim.mse(draws["scale"], 3) for draws in studies.values()]
    places = np.arange(number_of_studies) + 1
    ax.errorbar(places, [m.value for m in found], [2 * m.mcse for m in found], fmt="o")
    ax.axhline(3**2 / 10, color="k", linestyle=":", label="true MSE")
    ax.set(xlabel="study", ylabel="MSE", title=f"{size:,} replications")
    ax.locator_params(axis="x", integer=True)
    ax.label_outer()
ax.legend()
run.figure(
    "error bars",
    caption="Each study scatters around the true MSE. With 25 times the replications, the bars "
    "are a fifth as long.",
)

# %% [markdown]
# ## When does the vagueness matter?
#
# Why not just fit the middle of each triangle as if it were exact? We try both methods on Weibull lifetimes, as the triangles widen, under two stories of how an answer comes about. The simulation takes a few seconds.
#
# - **Rounded.** People pick from a fixed list of answers ("about 1", "about 3", ...), with chances equal to the memberships. The answers form a partition, so this is the story behind (4).
# - **Centred.** Each triangle is drawn around the true value, so its peak *is* the truth. The answers form no partition. The Burr XII paper simulates this story.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# One replication, under either story
weibull, TRUTH = fz.get_family("weibull"), {"shape": 2, "scale": 3}


def contest(rng, size, story, width):
    x = weibull.sample((size, 100), rng, **TRUTH)
    if story == "rounded":
        peaks = np.arange(width / 2, 12 + width, width)
        fuzzy = fz.Partition.from_knots(peaks).encode(x, "random", rng)
        middles = fz.Sample.exact(peaks, counts=fuzzy.counts)
    else:
        fuzzy, middles = (
            fz.Sample.triangular(np.maximum(x - width, 0), x, x + width),
            fz.Sample.exact(x),
        )
    samples = {"fuzzy likelihood": fuzzy, "midpoints": middles}
    return {method: fz.fit(sample, weibull).params["shape"] for method, sample in samples.items()}


# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Run that simulation, and draw the biases
widths = [0.25, 0.5, 1.0, 1.5, 2.0]
design = sim.grid(story=["rounded", "centred"], width=widths)
study = sim.simulate(contest, design, replications // 2, seed)

_, axes = plt.subplots(1, 2, sharey=True)
for story, ax in zip(("rounded", "centred"), axes, strict=True):
    for method, style in {"fuzzy likelihood": "o-", "midpoints": "s--"}.items():
        biases = [sim.bias(study[story, width][method], TRUTH["shape"]) for width in widths]
        ax.errorbar(
            widths, [b.value for b in biases], [2 * b.mcse for b in biases], fmt=style, label=method
        )
    ax.axhline(0, color="k", linewidth=0.6)
    ax.set(
        xlabel="half-width of the triangles, in years",
        ylabel="bias of the shape (true: 2)",
        title=story,
    )
    ax.label_outer()
ax.legend()
run.figure(
    "midpoints",
    caption="Each method is nearly unbiased under one story, and biased under the other.",
)
failed = sum(np.isnan(values).sum() for draws in study.values() for values in draws.values())
run.say(f"The bars are two Monte Carlo standard errors. Fits with no estimate: {failed}.")

# %% [markdown]
# There are three lessons.
#
# 1. **With narrow triangles it hardly matters.** The lifetimes here have a standard deviation of 1.4 years. While the triangles are much narrower than that, the methods agree. The Burr XII paper's spreads of 5% are of this kind. The two papers that use a few broad labels are not.
# 2. **With coarse rounding it matters.** Rounding adds scatter, so midpoints look more spread out than the truth, and the shape comes out too low. The fuzzy likelihood corrects for that.
# 3. **The story must be right.** If the peaks were exact all along, the fuzzy likelihood corrects for scatter that is not there, and it is the biased method.
#
# After the exercises, try [your own data](your_data.ipynb), or go on to the [first chapter](exppareto_fuzzy.ipynb) of the [course](../docs/course.md).

# %% [markdown]
# ## Exercises
#
# First run the lesson: in JupyterLab, click here, and choose *Run All Above Selected Cell* from the Run menu. Each exercise says what form its answer takes. Type yours in place of `None`, and run the cell to check it. A number needs only two significant digits. A formula goes in quotes, as in `"exp(-a) / sqrt(2 * n)"`, and any arrangement of it will do. A question after "Then think" is for discussion, and is not checked.

# %% [markdown]
# **1. The probability of an answer.** For an exponential law with mean 1, find the probability of "about 2", which is the triangle (1, 2, 3). Integrating (4) by parts makes it easy. *Give a probability.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 1. Run it, but leave it folded.
by_hand = np.exp(-1) - 2 * np.exp(-2) + np.exp(-3)
by_library = np.exp(fz.log_likelihood(fz.Sample.triangular(1, 2, 3), "exponential", scale=1))
assert np.isclose(by_hand, by_library)
mistakes = [
    (np.exp(-1) - np.exp(-3), "That is the whole range from 1 to 3. Weight it by the membership."),
    (np.exp(-2), "That is the density at the peak, which is only roughly the integral."),
]
hint = "By parts, it is the mean of S over the rising edge, minus its mean over the falling edge."
exercises.solution(1, by_hand, hint, is_share=True, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(1, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 1</summary>
#
# Since $f = -S'$, integration by parts turns $\int \mu f$ into $\int \mu' S$. The slope $\mu'$ is 1 from 1 to 2, and $-1$ from 2 to 3. With $S(x) = e^{-x}$, the probability is $(e^{-1} - e^{-2}) - (e^{-2} - e^{-3}) = 0.147$.
#
# </details>

# %% [markdown]
# **2. One Newton step.** Four exact lifetimes add up to 12. Under an exponential law, $\ell(\theta) = -4\log\theta - 12/\theta$. Starting from $\theta = 2$, where does one step of (7) lead? *Give one number.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 2. Run it, but leave it folded.
slope, bend = fz.derivatives(fz.Sample.exact([1, 2, 4, 5]), "exponential", scale=2)
assert np.isclose(2 - slope.item() / bend.item(), 2 + 1 / 2)
mistakes = [
    (3, "That is the MLE, which takes several steps to reach."),
    (1.5, "The information is minus the second derivative, so check your sign."),
    (0.5, "That is the step. Add it to the start."),
]
exercises.solution(2, 2 + 1 / 2, "Find the score and the information at 2.", mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(2, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 2</summary>
#
# The score is $-4/\theta + 12/\theta^2$, which is 1 at $\theta = 2$. The information is $-4/\theta^2 + 24/\theta^3$, which is 2. So the step is $1/2$, and leads to 2.5. The MLE is 3.
#
# </details>

# %% [markdown]
# **3. Use the fit.** The call `fit.survival(2)` gives the chance that a phone outlasts a two-year warranty, under the Weibull fit to the 30 answers above, with a 95% interval. How wide is that interval? *Give its upper end minus its lower end, as one number.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 3. Run it, but leave it folded.
thirty_phones = fz.Sample.trapezoidal(
    [0, 1, 2, 3, 4], [0, 2, 3, 4, 5], [1, 2, 3, 4, inf], [2, 3, 4, 5, inf], counts=[5, 8, 9, 5, 3]
)
warranty = fz.fit(thirty_phones, "weibull").survival(2).iloc[0]
span = warranty["high"] - warranty["low"]
mistakes = [
    (warranty["estimate"], "That is the estimate. The question asks for its interval's width."),
    (span / 2, "That is half of the width."),
]
hint = "Subtract the column low from the column high."
exercises.solution(3, span, hint, is_share=True, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(3, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 3</summary>
#
# ```python
# warranty = fit.survival(2)
# answer = warranty["high"] - warranty["low"]
# ```
#
# The estimate is 0.71, and its interval runs from 0.53 to 0.83, so the width is 0.30. Thirty answers leave a good deal of doubt.
#
# </details>

# %% [markdown]
# **4. A derivation.** From $n$ exact exponential lifetimes, the MLE of the mean life has the standard error $\theta/\sqrt n$. Use the delta method (10) to find the standard error of the estimated chance of outliving the time $t$, which is $e^{-t/\theta}$. *Give a formula in `t`, `theta` and `n`.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 4. Run it, but leave it folded.
right = "t * exp(-t / theta) / (theta * sqrt(n))"
mistakes = [
    (f"({right})**2", "That is the variance. Take its root."),
    ("t * exp(-t / theta) / theta**2", "That is the slope. Multiply it by the standard error."),
]
hint = "Differentiate the chance in theta, and not in t."
exercises.solution(4, right, hint, symbols=["t", "theta", "n"], mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(4, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 4</summary>
#
# The slope of $e^{-t/\theta}$ in $\theta$ is $(t/\theta^2)\,e^{-t/\theta}$. Multiplying by $\theta/\sqrt n$ gives
#
# $$\frac{t\,e^{-t/\theta}}{\theta\sqrt n}.$$
#
# That is largest at $t = \theta$, and vanishes for very short and very long times.
#
# </details>

# %% [markdown]
# **5. Is a 95% interval a 95% interval?** For ten exact exponential lifetimes with the mean $\bar x$, the plain Wald interval is $\bar x \pm 1.96\,\bar x/\sqrt{10}$. How often does it hold the true mean? The call `exponential.sample((4000, 10), scale=3)` draws 4,000 samples, one in each row. *Give the coverage and its Monte Carlo standard error, as a list of two shares or of two percentages.*

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# The key to exercise 5. Run it, but leave it folded.
reach, law_of_mean = 1.96 / np.sqrt(10), stats.gamma(10, scale=1 / 10)
exact_coverage = law_of_mean.cdf(1 / (1 - reach)) - law_of_mean.cdf(1 / (1 + reach))
mistakes = [
    (0.95, "Each interval's standard error comes from its own mean, and not from the truth.")
]
hint = "Score each sample 1 if its interval holds 3, and 0 if not. Then average the scores."
exercises.solution(5, exact_coverage, hint, is_share=True, largest_error=0.006, mistakes=mistakes)

# %% tags=["answer"]
answer = None  # work it out here
exercises.check(5, answer)

# %% [markdown] tags=["solution"]
# <details><summary>Show the solution to exercise 5</summary>
#
# ```python
# means = exponential.sample((4000, 10), scale=3).mean(axis=1)
# holds = abs(means - 3) < 1.96 * means / 10**0.5
# answer = [holds.mean(), holds.std() / 4000**0.5]
# ```
#
# The sample mean has a gamma law, which gives an exact coverage of 90.4%. Ten lifetimes are too few for asymptotic normality. A sample with a low mean also gets a short interval, so nearly all the misses are on that side.
#
# </details>

# %% jupyter={"source_hidden": true} tags=["solution", "hide-cell"]
# Save the answer key, for the students' copies
run.answer_key(exercises)

# %% [markdown]
# ## References
#
# The details are those of the reference lists of the five papers, except for the data's.
#
# - Zadeh, L. A. (1965). Fuzzy sets. *Information and Control* 8(3), 338-353. *Membership functions.*
# - Zadeh, L. A. (1968). Probability measures of fuzzy events. *Journal of Mathematical Analysis and Applications* 23(2), 421-427. *Equation (4).*
# - Lomax, K. S. (1954). Business failures: another example of the analysis of failure data. *Journal of the American Statistical Association* 49, 847-852.
# - Dempster, A. P., Laird, N. M. and Rubin, D. B. (1977). Maximum likelihood from incomplete data via the EM algorithm. *Journal of the Royal Statistical Society, Series B* 39(1), 1-22.
# - Denœux, T. (2011). Maximum likelihood estimation from fuzzy data using the EM algorithm. *Fuzzy Sets and Systems* 183(1), 72-91.
# - Lawless, J. F. (2011). *Statistical Models and Methods for Lifetime Data*. Wiley. *Further reading.*
#
# The phone data are invented. The turbine parts are from Nelson, *Applied Life Data Analysis* (1982); see [the data's page](../data/README.md).

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Save the results
run.finish()  # saves the tables and figures, if `out` names a folder
