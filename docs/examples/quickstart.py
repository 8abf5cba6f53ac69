"""Fit the airline model, print its summary and forecast, and write its plots."""

from pathlib import Path

import tsmodels as tsm

y = tsm.datasets.load("airline")
res = tsm.ARIMAModel(y, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12), transform="log").fit()
print(res.summary())
print(res.get_forecast(12).summary_frame().round(1))

folder = Path("quickstart-plots")
folder.mkdir(exist_ok=True)
res.plot_forecast(24).savefig(folder / "forecast.png")
res.plot_diagnostics().savefig(folder / "diagnostics.png")
res.plot_roots().savefig(folder / "roots.png")
res.plot_impulse_responses(36).savefig(folder / "responses.png")
res.plot_acf_fit(26).savefig(folder / "acf.png")
print(f"\nThe plots are in {folder}/")
