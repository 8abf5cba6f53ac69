"""What to write here in place of a spelling from statsmodels, pmdarima or arch.

Only errors read these tables, so a hint costs nothing until it is needed. A key may hold
several spellings, separated by spaces. `_checks` does the looking up.
"""

import difflib
import numbers
from collections.abc import Callable, Collection, Mapping
from typing import Any

_INTERVALS = "Intervals come from res.get_forecast(steps).conf_int(alpha), or its summary_frame()."
_QUIET = "Nothing is printed, so leave it out."
_SEASON = "The index sets the season. Pass period=12 to choose one, or period=1 for none."
_BANDS = "stats.correlogram(y, alpha=) gives the bands and the Ljung-Box tests."
TEST_FIELDS = "A test returns one object: read its statistic, pvalue, critical_values and lags."

#: Unknown names in any public module.
NAMES = {
    "ARIMA SARIMAX SARIMA Arima": "Use tsmodels.ARIMAModel(y, order, seasonal_order=, exog=).",
    "ARMA": "Use tsmodels.ARMAModel(y, (p, q)).",
    "AR AutoReg ARX yule_walker burg": "Use tsmodels.ARModel(y, order).fit(method).",
    "ARDL": "Use tsmodels.ARModel(y, order, exog=, terms=[tsmodels.terms.Lags(column, lags)]).",
    "AutoARIMA": "Use tsmodels.auto_arima(y).",
    "ar_select_order": "Use tsmodels.select_ar(y, max_order).",
    "arma_order_select_ic": "Use tsmodels.select_arma(y, max_order), and read its search.",
    "arma_generate_sample": "Use tsmodels.ArmaProcess(ar, ma).simulate(nobs).",
    "arma_acf arma_pacf arma_acovf": "Use tsmodels.ArmaProcess(ar, ma).acf(), pacf() or acovf().",
    "arch_model GARCH ARCH": "Use tsmodels.GARCHModel(y, (p, q)).",
    "EGARCH": "Use tsmodels.EGARCHModel(y, (p, q)).",
    "MarkovAutoregression MarkovRegression": "Use tsmodels.MarkovARModel(y, order, regimes=).",
    "SETAR TAR": "Use tsmodels.TARModel(y, order).",
    "STAR LSTAR": "Use tsmodels.STARModel(y, order).",
    "ExponentialSmoothing ETSModel Holt SimpleExpSmoothing ThetaModel STLForecast": (
        "For an automatic forecast of level, trend and season, use tsmodels.EnsembleModel(y)."
    ),
    "VAR VARMAX VECM coint grangercausalitytests": (
        "Every model here explains one series. Others can enter it through exog=."
    ),
    "tsa api": "The models are in tsmodels itself, and the tests in tsmodels.stats.",
    "stattools diagnostic unitroot": "Use tsmodels.stats.",
    "graphics tsaplots": "Use tsmodels.plots.",
    "model_selection cross_val_score cross_validate RollingForecastCV SlidingWindowForecastCV": (
        "Use tsmodels.backtest(model, start, steps)."
    ),
    "summary_col": "Use tsmodels.summary_table([res, ...]).",
    "load_pickle": "Use tsmodels.load(path), for a file that res.save(path) wrote.",
    "smape rmse meanabs": "Use tsmodels.accuracy(forecast, actual).",
    "adfuller ADF ADFTest": "Use tsmodels.stats.adf(y).",
    "KPSS KPSSTest": "Use tsmodels.stats.kpss(y).",
    "PhillipsPerron PPTest": "Use tsmodels.stats.phillips_perron(y).",
    "DFGLS": "Use tsmodels.stats.dfgls(y).",
    "ZivotAndrews": "Use tsmodels.stats.zivot_andrews(y).",
    "CHTest OCSBTest": "Use tsmodels.stats.nsdiffs(y).",
    "acorr_ljungbox q_stat": "Use tsmodels.stats.ljung_box(y, lags).",
    "het_arch": "Use tsmodels.stats.arch_lm(y, lags).",
    "breaks_cusumolsresid breaks_hansen": "Use tsmodels.stats.break_test(y).",
    "diebold_mariano_test": "Use tsmodels.stats.diebold_mariano(errors1, errors2).",
    "pacf_ols pacf_yw": "Use tsmodels.stats.pacf(y, method=).",
    "innovations_algo": "Use tsmodels.stats.innovations(acovf).",
    "innovations_filter": "Use tsmodels.stats.prewhiten(y, acovf).",
    "seasonal_decompose": "Use tsmodels.transforms.decompose(y).",
    "STL MSTL": "Use tsmodels.transforms.decompose(y, method='stl').",
    "diff": "Use tsmodels.transforms.difference(y).",
    "diff_inv": "Use tsmodels.transforms.undifference(changes, initial).",
    "detrend": "Use tsmodels.TrendModel(y).fit().resid.",
    "boxcox BoxCoxEndogTransformer LogEndogTransformer": (
        "Give the model transform='boxcox' or 'log'. Its forecasts come back on the data's scale."
    ),
    "FourierFeaturizer CalendarFourier DeterministicProcess": (
        "Give the model terms=[tsmodels.terms.Fourier(period, order)]."
    ),
    "plot_predict": "Use res.plot_predict(start, end), on the fitted results.",
    "tsdisplay": "Use tsmodels.plots.plot_correlogram(y).",
    "qqplot": "res.plot_diagnostics() includes the Q-Q plot.",
    "get_rdataset load_airpassengers load_lynx load_sunspots": (
        "Use tsmodels.datasets.load(name). tsmodels.datasets.available() lists the names."
    ),
}

_RESULTS = {
    "extend update add_new_observations": "Use append(new), which returns new results.",
    "predict_in_sample": "Use fittedvalues, or get_prediction(start, end).",
    "hedgehog_plot": "Use tsmodels.backtest(model, start, steps).plot().",
    "plot": "Use plot_forecast(steps), or another of the plot_ methods.",
    "load": "Use tsmodels.load(path).",
}

#: Unknown attributes, by class.
ATTRIBUTES = {
    "Model": {
        "forecast get_forecast predict get_prediction summary params resid aic plot_diagnostics": (
            "That belongs to the results, which fit returns: res = model.fit()."
        ),
        "fit_constrained fix_params fix filter smooth": "Use fit(fixed={label: value}).",
    },
    "Results": _RESULTS
    | {
        "fit": "These are results already. To estimate again, use res.model.fit().",
        "order seasonal_order param_names": "It belongs to the model: look in res.model.",
        "zvalues": "Use tvalues.",
        "std_err": "Use bse.",
        "param_cov": "Use cov_params().",
        "loglikelihood": "Use llf.",
        "llf_obs": "Use res.model.loglikeobs(res.params.to_numpy()).",
        "num_params": "Use df_model.",
        "sigma2 scale": "Use params['sigma2'].",
        "std_resid standardized_forecasts_error": "Use standardized_resid.",
        "forecasts_error": "Use resid.",
        "info_criteria": "Use aic, aicc, bic or hqic.",
        "mle_retvals convergence_flag optimization_result": "Use converged.",
        "f_test": "Use wald_test(restrictions).",
        "arch_lm_test": "Use test_heteroskedasticity(lags).",
        "diagnostic_summary": "Use diagnostics().",
        "roots arfreq mafreq": "Use process.roots(), which has moduli and frequencies.",
        "polynomial_ar polynomial_ma": "Use arparams and maparams, which start at lag 1.",
        "smoothed_marginal_probabilities": "Use smoothed_probabilities.",
        "filtered_marginal_probabilities": "Use filtered_probabilities.",
        "expected_durations": "Use durations.",
        "regime_transition": "Use transition_matrix.",
    },
    "EnsembleResults": _RESULTS
    | {
        "params bse llf aic bic": "An ensemble has none of its own. Look in its members.",
        "predict": "Use forecast(steps).",
    },
    "Prediction": {
        "mean": "Use predicted_mean.",
        "variance residual_variance": "Use var_pred_mean, or a GARCH fit's forecast_variance().",
        "se se_obs": "Use se_mean, which includes the future shocks.",
        "pred_int lower upper": "Use conf_int(alpha).",
        "row_labels": "Use predicted_mean.index.",
        "to_frame summary": "Use summary_frame(alpha).",
        "simulations": "Use res.simulate(steps, paths=).",
    },
    "ArmaProcess": {
        "generate_sample": "Use simulate(nobs).",
        "isstationary": "Use is_stationary.",
        "isinvertible": "Use is_invertible.",
        "arcoefs macoefs arpoly mapoly": "Use ar and ma, which are the coefficients from lag 1.",
        "arma2ma impulse_response": "Use psi_weights(nlags).",
        "arma2ar": "Use pi_weights(nlags), which are signed as in the equation.",
        "invertroots": "Use invertible().",
        "periodogram": "Use spectrum().",
    },
    "HypothesisTest": {
        "stat lb_stat": "Use statistic.",
        "p_value pval lb_pvalue": "Use pvalue.",
        "usedlag": "Use lags.",
        "summary": "Print the test itself.",
        "null_hypothesis alternative_hypothesis": "Use null and alternative.",
    },
}

#: Keywords that go by another name here. The first that the function has is suggested.
RENAMED = {
    "x y endog data resid": "y endog",
    "X exogenous exog_oos": "exog",
    "m sp seasonal_periods periods season_length": "period",
    "regression": "trend",
    "h horizon n_periods nsimulations nsample": "steps nobs",
    "repetitions simulations": "paths",
    "seed random_state": "rng",
    "lags lag nlags": "nlags lags order",
    "maxlag max_lag max_ar max_ma": "max_lags max_order lags",
    "autolag information_criterion": "ic",
    "test": "method",
    "k_regimes": "regimes",
    "k_diff differences": "d",
    "k_seasonal_diff": "seasonal_d",
    "unbiased": "adjusted",
    "starting_values": "start_params",
    "distribution": "dist",
    "burnin": "burn",
    "ddof fitdf": "model_df",
    "model_names": "names",
    "switching_ar switching_variance switching_trend": "switching",
    "lmbda": "transform",
}

#: Other unknown keywords, by the function's last name. "*" is any function.
KEYWORDS = {
    "*": {
        "disp trace verbose iprint update_freq": _QUIET,
        "suppress_warnings show_warning": "Filter tsmodels.TSModelsWarning with warnings.",
        "enforce_stationarity enforce_invertibility": (
            "Maximum likelihood keeps an ARMA model stationary and invertible, so leave it out."
        ),
        "simple_differencing concentrate_scale": "The fit always does so. Leave it out.",
        "missing": "Missing values need no option: leave them as NaN.",
        "dates": "Make the dates the index of the series.",
        "with_intercept include_mean include_drift": "Use trend='c', 'drift' or 'n'.",
        "return_conf_int": _INTERVALS,
        "typ": "Predictions are always of the series itself, not of its differences.",
        "fft": "The faster method is chosen for you, so leave it out.",
        "title": "Set it on the figure that is returned: fig.axes[0].set_title(...).",
    },
    "get_forecast get_prediction": {
        "alpha level": _INTERVALS,
        "n_periods steps": "To predict a number of steps past the data, use forecast(steps).",
    },
    "auto_arima": {
        "seasonal m": _SEASON,
        "start_p start_q start_P start_Q max_order": "Bound the search with max_p= and the like.",
        "error_action": "A candidate that fails is set aside, and res.search says why.",
        "seasonal_test max_D": "Seasonal strength decides between D=0 and D=1. Or pass D=.",
        "n_jobs": "One search runs on one core. tsmodels.forecast_many spreads many series.",
    },
    "ARModel": {
        "seasonal period deterministic": "Use terms=[tsmodels.terms.Seasonal(period)].",
        "old_names": "Leave it out.",
    },
    "GARCHModel EGARCHModel": {
        "p q": "Use order=(p, q).",
        "o": "Use asymmetric=True.",
        "vol": "The class sets the variance equation: tsmodels.GARCHModel or tsmodels.EGARCHModel.",
        "mean lags": "The mean is set by trend='c' or 'n', arma=(p, q) and exog=.",
        "rescale": "The fit does not depend on the scale of the data, so leave it out.",
    },
    "fit": {
        "y X endog exog": "The data goes to the model, as in tsmodels.ARIMAModel(y, order).fit().",
        "first_obs last_obs": "Slice the series, and then append the rest to the results.",
        "search_reps em_iter": "The fit always climbs from several starts, so leave it out.",
        "method_kwargs options": "Pass maxiter= or start_params= directly.",
    },
    "simulate": {"anchor": "Paths continue the sample. res.process.simulate(nobs) starts afresh."},
    "acf pacf": {"alpha qstat": _BANDS},
    "plot_acf plot_pacf plot_correlogram": {"zero": "The plot starts at lag 1, so leave it out."},
    "ljung_box": {
        "boxpierce": "Use tsmodels.stats.box_pierce(y, lags).",
        "return_df": TEST_FIELDS,
    },
    "test_serial_correlation test_normality test_heteroskedasticity": {
        "method": "There is one test of each kind, so leave it out."
    },
    "decompose": {"extrapolate_trend": "With method='stl' the trend reaches both ends."},
}


def _is_fraction(value: Any) -> bool:
    return isinstance(value, numbers.Real) and float(value) % 1 > 0


def _is_series(value: Any) -> bool:
    return hasattr(value, "to_numpy")


def _among(spellings: str) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, str) and value in spellings.split()


#: Refused values: a word of the argument's name, a test of the value, and the hint.
VALUES: list[tuple[str, Callable[[Any], bool], str]] = [
    (
        "order",
        lambda value: isinstance(value, list) and len(value) > 0,
        "To choose the lags of an autoregression, write tsmodels.ARModel(y, lags={value}).",
    ),
    (
        "threshold_variable",
        lambda value: getattr(value, "ndim", 0) > 0,
        "Pass it as a column, and name it: exog=z.to_frame('z'), threshold_variable='z'.",
    ),
    (
        "start",
        lambda value: _is_fraction(value) and 0 < value < 1,
        "To begin after that share of the sample, pass start=y.index[int({value} * len(y))].",
    ),
    (
        "period s",
        lambda value: _is_fraction(value) and value > 2,
        "For a season of fractional length, give a model "
        "terms=[tsmodels.terms.Fourier({value}, order)].",
    ),
    ("period", _is_series, "Regressors go by name: exog=."),
    ("period", _among("additive multiplicative"), "Write model={value}."),
    ("method", _is_series, "The data goes to the model, and fit() takes none."),
    (
        "method",
        _among("lbfgs bfgs newton nm powell cg statespace innovations_mle css-mle"),
        "method names the estimator, not the optimiser. Leave it out for maximum likelihood.",
    ),
    ("cov_type", _among("approx classic"), "Use 'oim', the Hessian."),
    ("trend", _among("nc"), "Use 'n' for no constant."),
    ("trend", lambda value: type(value) is int, "To give a number of lags, write lags={value}."),
    ("dist", _among("studentst std"), "Use 't'."),
    ("dist", _among("skewstudent sstd"), "Use 'skewt'."),
    ("dist", _among("gaussian norm"), "Use 'normal'."),
    ("lags", _among("auto legacy"), "Leave it out to have it chosen."),
    ("lags", _among("ljungbox boxpierce breakvar"), "There is one such test, so leave it out."),
    ("lags", lambda value: hasattr(value, "xaxis"), "The axes go by name: ax=."),
    (
        "alpha",
        lambda value: isinstance(value, numbers.Real) and 50 <= float(value) < 100,
        "For that coverage, pass alpha=1 - {value} / 100.",
    ),
]


def _find(table: Mapping[str, Any], spelling: str) -> Any:
    return next((found for key, found in table.items() if spelling in key.split()), None)


def for_name(name: str) -> str | None:
    """The hint for a name that a public module lacks."""
    return _find(NAMES, name)


def for_attribute(owner: str, name: str) -> str | None:
    """The hint for an attribute that the class `owner` lacks."""
    return _find(ATTRIBUTES[owner], name)


def for_keyword(function: str, keyword: str, allowed: Collection[str]) -> str | None:
    """The hint for a keyword that `function` lacks, given those that it has."""
    if hint := _find(_find(KEYWORDS, function) or {}, keyword):
        return str(hint)
    for ours in (_find(RENAMED, keyword) or "").split():
        if ours in allowed:
            return f"Use {ours}=."
    if hint := _find(KEYWORDS["*"], keyword):
        return str(hint)
    close = difflib.get_close_matches(keyword, allowed, n=1, cutoff=0.8)
    return f"Did you mean {close[0]}=?" if close else None


def for_value(name: str, value: Any) -> str | None:
    """The hint for a refused value of the argument that an error calls `name`."""
    subject = name.split()[-1] if name.startswith("The number of") else name.split()[0]
    for names, applies, hint in VALUES:
        if subject in names.split() and applies(value):
            return hint.format(value=repr(value) if isinstance(value, str) else value)
    return None
