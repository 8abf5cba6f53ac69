"""Reproduce a simulation study of least squares in AR and TAR models, and of Chan's test.

The published means and standard deviations are from Cvetković (2018), for 200
replications. That work prints much lower powers, some below the test's size, and those
do not reproduce.
"""

import pandas as pd

import tsmodels as tsm

AR = tsm.ArmaProcess([0.23, 0.56], sigma2=0.25)
TAR = tsm.TarProcess([[0.62, 0.21], [0.37, -0.33]], thresholds=[0], sigma=0.5)
PUBLISHED = pd.DataFrame(
    {
        "ar.L1": (0.229, 0.037),
        "ar.L2": (0.553, 0.038),
        "regime1.ar.L1": (0.618, 0.035),
        "regime1.ar.L2": (0.205, 0.035),
        "regime2.ar.L1": (0.369, 0.056),
        "regime2.ar.L2": (-0.331, 0.056),
    },
    index=["published mean", "published std"],
).T
ALTERNATIVES = (
    ([0.5], [0.25]),
    ([0.62, 0.21], [0.37, -0.33]),
    ([0.15, -0.25, -0.35], [-0.15, 0.25, 0.35]),
)


def fit_ar(y):
    return tsm.ARModel(y, 2, trend="n").fit()


def fit_tar(y):
    res = tsm.TARModel(y, 2, thresholds=[0], trend="n").fit()
    return {**res.params, "delay": res.delay}


def estimates(reps=200):
    """The mean and deviation of each coefficient, and of the delay that was found."""
    ar = tsm.monte_carlo(AR, fit_ar, nobs=500, reps=reps, rng=0)
    tar = tsm.monte_carlo(TAR, fit_tar, nobs=1000, reps=reps, rng=0)
    return ar.join(tar)[[*PUBLISHED.index, "delay"]].agg(["mean", "std"]).T.join(PUBLISHED)


def power(regimes, nobs, reps=500):
    """How often Chan's test rejects linearity at the 5% level."""

    def rejects(y):
        return tsm.stats.threshold_test(y, len(regimes[0]), method="chan").pvalue < 0.05

    process = tsm.TarProcess(regimes, thresholds=[0])
    return tsm.monte_carlo(process, rejects, nobs, reps, rng=0)["statistic"].mean()


def powers():
    """A row per alternative, and a column per length."""
    return pd.DataFrame(
        {
            n: {f"{a} against {b}": power((a, b), n) for a, b in ALTERNATIVES}
            for n in (200, 500, 1000)
        }
    )


if __name__ == "__main__":
    print(estimates().round(3))
    print(powers().round(2))
