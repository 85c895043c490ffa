# What the releases up to 09852f2 offered, and later code must. Written by scripts/list_interface.py; do not edit.
python:
  epflib.book.claims.leaderboard:summary: ()
  epflib.book.claims:leaderboard: module
  epflib.book.comparing:daily_losses: (results)
  epflib.book.comparing:daily_pinball: (results)
  epflib.book.comparing:estimates: (named)
  epflib.book.comparing:gains_over: (losses, rival)
  epflib.book.comparing:in_a_row: (names)
  epflib.book.comparing:score_table: (results, *columns)
  epflib.book.distributions.experiment:average_of: (results)
  epflib.book.distributions.experiment:calibration_and_sharpness: (results)
  epflib.book.distributions.experiment:daily_regrets: (results)
  epflib.book.distributions.experiment:decile_crps: (methods)
  epflib.book.distributions.experiment:error_and_profit: (results)
  epflib.book.distributions.experiment:expert_models: (experts, market)
  epflib.book.distributions.experiment:point_forecasts: (market, experts, days)
  epflib.book.distributions.experiment:record_at: (market, experts, day, hour, window)
  epflib.book.distributions.experiment:with_forecasts: (market, results)
  epflib.book.distributions.figures:crps_by_width: ()
  epflib.book.distributions.figures:experts: (curves, unit)
  epflib.book.distributions.figures:fans: (results, days)
  epflib.book.distributions.figures:reliability: (results)
  epflib.book.distributions.figures:three_methods: (forecasts, prices, unit, window)
  epflib.book.distributions.figures:two_averages: ()
  epflib.book.distributions:experiment: module
  epflib.book.distributions:figures: module
  epflib.book.europe.claims:first_count: ()
  epflib.book.europe.comparisons:AGAINST_LEAR: value
  epflib.book.europe.comparisons:AGAINST_YESTERDAY: value
  epflib.book.europe.comparisons:CONCLUSIONS: value
  epflib.book.europe.comparisons:by_familiarity: (by_market_year, described)
  epflib.book.europe.comparisons:by_windiness: (by_market_year, described)
  epflib.book.europe.comparisons:by_year: (pooled, names)
  epflib.book.europe.comparisons:conditions: (outcomes)
  epflib.book.europe.comparisons:gains: (outcomes, protocol='main')
  epflib.book.europe.comparisons:gains_of_daily_refits: (outcomes)
  epflib.book.europe.comparisons:mostly_unfamiliar: (described)
  epflib.book.europe.comparisons:pooled_gains: (outcomes)
  epflib.book.europe.comparisons:under_each_protocol: (outcomes)
  epflib.book.europe.experiment:market_years: (markets, years)
  epflib.book.europe.experiment:run: (case, refit_days, lear_windows, all_weeks=True, daily=())
  epflib.book.europe.figures:unfamiliar_prices: (gains, conditions)
  epflib.book.europe.figures:verdict_map: (gains, pooled, names, title)
  epflib.book.europe.figures:weekly_prices: (cases)
  epflib.book.europe.figures:wind: (gains, conditions)
  epflib.book.europe.markets:each_market: (data)
  epflib.book.europe.markets:market_years: (markets, years, bundled=(2018, 2020, 2022))
  epflib.book.europe.pairs:AGAINST_LEAR: value
  epflib.book.europe.pairs:AGAINST_YESTERDAY: value
  epflib.book.europe.pairs:CONCLUSIONS: value
  epflib.book.europe.pairs:DAY_AHEAD: value
  epflib.book.europe.pairs:RELATIVE: value
  epflib.book.europe.summaries:across_protocols: (pooled)
  epflib.book.europe.summaries:by_year: (pooled, names)
  epflib.book.europe:comparisons: module
  epflib.book.europe:experiment: module
  epflib.book.europe:figures: module
  epflib.book.noon.experiment:EXAA: value
  epflib.book.noon.experiment:LOAD: value
  epflib.book.noon.experiment:PERFECT: value
  epflib.book.noon.experiment:PRICES: value
  epflib.book.noon.experiment:SWISS: value
  epflib.book.noon.experiment:TOO_LATE: value
  epflib.book.noon.experiment:YESTERDAY: value
  epflib.book.noon.experiment:by_rung: (values)
  epflib.book.noon.experiment:free_shares: (losses)
  epflib.book.noon.experiment:ladder: (market)
  epflib.book.noon.figures:ladder: (losses, profits)
  epflib.book.noon.figures:timetable: ()
  epflib.book.noon:experiment: module
  epflib.book.noon:figures: module
  epflib.book.notebook:Book: (name)
  epflib.book.notebook:Book.about_the_text: (self)
  epflib.book.notebook:Book.against_the_paper: (self)
  epflib.book.notebook:Book.backtest: (self, model, market, days, *, quantiles=False)
  epflib.book.notebook:Book.backtest_days: (self, model, market, days)
  epflib.book.notebook:Book.check: (self, *names, **limits)
  epflib.book.notebook:Book.compare: (self, losses, subject, rival, measure='MAE')
  epflib.book.notebook:Book.explore: (self, draw, name=None, /, credit=True, **controls)
  epflib.book.notebook:Book.findings: (self)
  epflib.book.notebook:Book.keep: (self, name, table)
  epflib.book.notebook:Book.load: (self, data, column, tz, **options)
  epflib.book.notebook:Book.load_each: (self, data, column, tz, **options)
  epflib.book.notebook:Book.map: (self, function, items)
  epflib.book.notebook:Book.name: value
  epflib.book.notebook:Book.say: (self, text)
  epflib.book.notebook:Book.show: (self, name, figure, *, credit=True)
  epflib.book.notebook:Book.solution: (self)
  epflib.book.notebook:Book.study: (self, market, last_day, *, needs, bundled='2019-12-31', hourly=True)
  epflib.book.notebook:Book.table: (self, name, table, digits=2)
  epflib.book.notebook:Book.verdict: (self)
  epflib.book.papers.dudek.experiment:KERNEL: value
  epflib.book.papers.dudek.experiment:LAST_WEEK: value
  epflib.book.papers.dudek.experiment:TunedElsewhere: (factor=None, tuning_days=365, quantiles='fixed', sign=-1, relative=False, *, elsewhere)
  epflib.book.papers.dudek.experiment:TunedElsewhere.criterion_: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.elsewhere: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.factor: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.factor_: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.fit: (self, history)
  epflib.book.papers.dudek.experiment:TunedElsewhere.has_quantiles: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.min_days: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.name: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.predict: (self, history)
  epflib.book.papers.dudek.experiment:TunedElsewhere.quantiles: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.refit_days: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.relative: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.residuals_: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.sign: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.tuning_days: value
  epflib.book.papers.dudek.experiment:TunedElsewhere.uses: (self, history)
  epflib.book.papers.dudek.experiment:WINDOW_DAYS: value
  epflib.book.papers.dudek.experiment:contestants: (tuning_days, refit_days)
  epflib.book.papers.dudek.experiment:coverage_by_hour: (result)
  epflib.book.papers.dudek.experiment:decompose: (prices)
  epflib.book.papers.dudek.experiment:most_telling_week: (losses, first, second)
  epflib.book.papers.dudek.experiment:papers_losses: (results)
  epflib.book.papers.dudek.experiment:residuals: (result)
  epflib.book.papers.dudek.experiment:sizes: (components)
  epflib.book.papers.dudek.experiment:skewness: (result)
  epflib.book.papers.dudek.experiment:with_normal_fan: (result, tuning_residuals)
  epflib.book.papers.dudek.figures:corrections: (model, unit)
  epflib.book.papers.dudek.figures:decomposition: (components, unit)
  epflib.book.papers.dudek.figures:first_week: (results)
  epflib.book.papers.dudek.figures:quantiles_of_a_day: (result, day)
  epflib.book.papers.dudek.figures:residuals_side_by_side: (residuals, unit)
  epflib.book.papers.dudek.figures:similar_days: (market, day, a)
  epflib.book.papers.dudek.figures:tuning_curve: (model, unit)
  epflib.book.papers.dudek:experiment: module
  epflib.book.papers.dudek:figures: module
  epflib.book.papers.hendricks.claims:printed_table: (name)
  epflib.book.papers.hendricks.experiment:Change: (series, days_back)
  epflib.book.papers.hendricks.experiment:Change.days_back: value
  epflib.book.papers.hendricks.experiment:Change.series: value
  epflib.book.papers.hendricks.experiment:INPUT_SETS: value
  epflib.book.papers.hendricks.experiment:PRICES: value
  epflib.book.papers.hendricks.experiment:WEATHER: value
  epflib.book.papers.hendricks.experiment:at_printed_settings: (study, settings, *names)
  epflib.book.papers.hendricks.experiment:known_at_noon: (inputs)
  epflib.book.papers.hendricks.experiment:last_two_years: (market, country='', logarithm=False, levels=(0, 1, 2, 3, 4), penalties=(1.0, 0.1, 0.01, 0.001, 0.0001))
  epflib.book.papers.hendricks.experiment:with_each_weather: (study, germany)
  epflib.book.papers.hendricks.figures:forecasts: (study, fits)
  epflib.book.papers.hendricks.figures:grid_sizes: ()
  epflib.book.papers.hendricks.figures:grids: ()
  epflib.book.papers.hendricks.figures:hat_functions: ()
  epflib.book.papers.hendricks.figures:series: (study)
  epflib.book.papers.hendricks.figures:surface: (inputs, outputs, unit, level, penalty)
  epflib.book.papers.hendricks.figures:validation_errors: (fits, unit)
  epflib.book.papers.hendricks:experiment: module
  epflib.book.papers.hendricks:figures: module
  epflib.book.papers.monteiro.experiment:every_fifth_week: (market, years)
  epflib.book.papers.monteiro.experiment:set_up: (market, split, points=50, factor=0.1, level=0.01)
  epflib.book.papers.monteiro.figures:activation: (study, x, y, new, points)
  epflib.book.papers.monteiro.figures:beta_shapes: ()
  epflib.book.papers.monteiro.figures:families: (splits, unit)
  epflib.book.papers.monteiro.figures:flow_chart: ()
  epflib.book.papers.monteiro.figures:split: (study)
  epflib.book.papers.monteiro.figures:steps: (in_error, in_reliability, title)
  epflib.book.papers.monteiro.figures:time_line: ()
  epflib.book.papers.monteiro.figures:two_weeks: (study, forecast)
  epflib.book.papers.monteiro.figures:worked_densities: (study, forecast)
  epflib.book.papers.monteiro.reliability:indicator_without_beta: (study, variables)
  epflib.book.papers.monteiro.tables:against_yesterday: (study, forecasts)
  epflib.book.papers.monteiro.tables:daily_losses: (forecasts)
  epflib.book.papers.monteiro.tables:described: (model)
  epflib.book.papers.monteiro.tables:family_steps: (families)
  epflib.book.papers.monteiro.tables:scores_of: (forecasts)
  epflib.book.papers.monteiro.tables:summaries: (density)
  epflib.book.papers.monteiro.tables:table2: (in_papers_split, rolling)
  epflib.book.papers.monteiro.tables:table3: (study, forecast)
  epflib.book.papers.monteiro.tables:variables: (study)
  epflib.book.papers.monteiro:experiment: module
  epflib.book.papers.monteiro:figures: module
  epflib.book.papers.monteiro:tables: module
  epflib.book.papers.peshkov.claims:printed_table1: ()
  epflib.book.papers.peshkov.experiment:ADAPTIVE: value
  epflib.book.papers.peshkov.experiment:AVERAGE: value
  epflib.book.papers.peshkov.experiment:EXPERTS: value
  epflib.book.papers.peshkov.experiment:FAIR_ADAPTIVE: value
  epflib.book.papers.peshkov.experiment:FAIR_OPERA: value
  epflib.book.papers.peshkov.experiment:OPERA: value
  epflib.book.papers.peshkov.experiment:YESTERDAY: value
  epflib.book.papers.peshkov.experiment:by_rule_and_timing: (losses)
  epflib.book.papers.peshkov.experiment:daily_losses: (year, timings=('as printed', 'one hour late', 'day-ahead'))
  epflib.book.papers.peshkov.experiment:days_worse: (losses)
  epflib.book.papers.peshkov.experiment:joined: (by_stretch)
  epflib.book.papers.peshkov.experiment:stretches: (market, days, train_days, refit_days)
  epflib.book.papers.peshkov.experiment:table1: (trial)
  epflib.book.papers.peshkov.experiment:trials: (stretch, train_days)
  epflib.book.papers.peshkov.figures:single_day: (trial, unit)
  epflib.book.papers.peshkov.figures:smoothing_errors: (trial, unit)
  epflib.book.papers.peshkov.figures:timings: (losses, unit)
  epflib.book.papers.peshkov.figures:training_and_test: (trial, unit)
  epflib.book.papers.peshkov.figures:variance_of_a_mix: ()
  epflib.book.papers.peshkov.figures:weights: (trial, unit, smoothing)
  epflib.book.papers.peshkov:experiment: module
  epflib.book.papers.peshkov:figures: module
  epflib.book.papers.troncoso.experiment:coefficients: (regressions)
  epflib.book.papers.troncoso.experiment:last_eight_months: (market, country='')
  epflib.book.papers.troncoso.figures:convergence: (evolved, unit)
  epflib.book.papers.troncoso.figures:correlations: (study)
  epflib.book.papers.troncoso.figures:first_test_month: (study)
  epflib.book.papers.troncoso.figures:neighbours: (market, day, k)
  epflib.book.papers.troncoso.figures:weighted_and_euclidean: (weighted, euclidean)
  epflib.book.papers.troncoso:experiment: module
  epflib.book.papers.troncoso:figures: module
  epflib.book.printed:printed: (notebook, table)
  epflib.book.ranking:day_ahead_drivers: (market)
  epflib.book.ranking:driver_test: (market, drivers)
  epflib.book.ranking:hours_that_cover: (result)
  epflib.book.ranking:last_days: (market, wanted)
  epflib.book.ranking:not_beaten_by: (leader, losses)
  epflib.book.ranking:on_shared_days: (results, days)
  epflib.book.ranking:those_that_run: (models, market, days, backtest)
  epflib.book.roster:adaptations: (refit_days)
  epflib.book.roster:published: (market, days)
  epflib.book.roster:roster: (refit_days, only=())
  epflib.book:ranking: module
  epflib.data.calendars:is_holiday: (days, country)
  epflib.data.calendars:parse_day: (day)
  epflib.data.history:Driver: (values, lag, stand_in=False, late=False, is_price=False)
  epflib.data.history:Driver.delayed: (self)
  epflib.data.history:Driver.is_forecast: value
  epflib.data.history:Driver.is_price: value
  epflib.data.history:Driver.lag: value
  epflib.data.history:Driver.late: value
  epflib.data.history:Driver.stand_in: value
  epflib.data.history:Driver.values: value
  epflib.distributions:BetaDistribution: (alpha, beta, low, high)
  epflib.distributions:BetaDistribution.__getitem__: (self, index)
  epflib.distributions:BetaDistribution.alpha: value
  epflib.distributions:BetaDistribution.beta: value
  epflib.distributions:BetaDistribution.density: (self, price)
  epflib.distributions:BetaDistribution.high: value
  epflib.distributions:BetaDistribution.low: value
  epflib.distributions:BetaDistribution.mean: value
  epflib.distributions:BetaDistribution.of: (parameters)
  epflib.distributions:BetaDistribution.probability_above: (self, price)
  epflib.distributions:BetaDistribution.probability_below: (self, price)
  epflib.distributions:BetaDistribution.quantiles: (self, levels=array('9fcbe216'))
  epflib.distributions:BetaDistribution.stack: (parts)
  epflib.distributions:BetaDistribution.variance: value
  epflib.distributions:LEVELS: value
  epflib.errors:EpfError: (*args)
  epflib.models.aggregation:RULES: value
  epflib.models.aggregation:TIMINGS: value
  epflib.models.aggregation:aggregate: (experts, outcomes, rule, *, timing='day-ahead', smoothing=0.1, periods=24)
  epflib.models.base:Combiner: ()
  epflib.models.base:Combiner.MIN_WARMUP_DAYS: value
  epflib.models.base:Combiner.fit: (self, history)
  epflib.models.base:Combiner.has_quantiles: value
  epflib.models.base:Combiner.members: (self)
  epflib.models.base:Combiner.min_days: value
  epflib.models.base:Combiner.name: value
  epflib.models.base:Combiner.predict: (self, history)
  epflib.models.base:Combiner.refit_days: value
  epflib.models.base:Combiner.refits_in_warmup: value
  epflib.models.base:Combiner.uses: (self, history)
  epflib.models.base:Combiner.warmup_days: value
  epflib.models.beta_calibration:calibrated_betas: (cases, prices, queries, *, points=50, factor=0.1, level=0.01)
  epflib.models.beta_kde:variable_values: (history, variable)
  epflib.models.calibration:WithQuantiles: (model, warmup_days=56)
  epflib.models.calibration:WithQuantiles.MIN_WARMUP_DAYS: value
  epflib.models.calibration:WithQuantiles.ends: (key)
  epflib.models.calibration:WithQuantiles.fit: (self, history)
  epflib.models.calibration:WithQuantiles.has_quantiles: value
  epflib.models.calibration:WithQuantiles.members: (self)
  epflib.models.calibration:WithQuantiles.min_days: value
  epflib.models.calibration:WithQuantiles.model: value
  epflib.models.calibration:WithQuantiles.name: value
  epflib.models.calibration:WithQuantiles.predict: (self, history)
  epflib.models.calibration:WithQuantiles.reads_intervals: value
  epflib.models.calibration:WithQuantiles.refit_days: value
  epflib.models.calibration:WithQuantiles.refits_in_warmup: value
  epflib.models.calibration:WithQuantiles.uses: (self, history)
  epflib.models.calibration:WithQuantiles.warmup_days: value
  epflib.models.combination_technique:basis: (points, grid)
  epflib.models.combination_technique:component_grids: (level, dimension)
  epflib.models.combination_technique:penalty_matrix: (grid)
  epflib.models.combination_technique:search_forecasts: (inputs, outputs, queries, levels, penalties)
  epflib.models.combination_technique:sparse_points: (level, dimension)
  epflib.models.conformal:conformal_quantiles: (forecasts, prices, today, levels=array('9fcbe216'))
  epflib.models.dynamic_regression:fit_lags: (series, lags)
  epflib.models.dynamic_regression:lag_set: (number, periods=24)
  epflib.models.ensembles:SMOOTHING_FACTORS: value
  epflib.models.idr:isotonic_distribution: (forecasts, prices, today)
  epflib.models.kwnn:neighbour_forecast: (squared_distances, successors, k)
  epflib.models.kwnn:neighbour_weights: (distances)
  epflib.models.kwnn:tuning_cost: (prices, days, k=1, relative=False)
  epflib.models.lasso:lasso: (inputs, targets, penalties)
  epflib.models.lear:lear_inputs: (history, drivers)
  epflib.models.nadaraya_watson:construction_pairs: (history, relative=False)
  epflib.models.nadaraya_watson:kernel_weights: (inputs, query, factors, sign=-1)
  epflib.models.nadaraya_watson:scott_bandwidths: (inputs, sign=-1)
  epflib.models.qra:qra_coefficients: (forecasts, prices, levels=array('9fcbe216'))
  epflib.models.solvers.aggregation:TIMINGS: value
  epflib.models.solvers.aggregation:aggregate: (experts, outcomes, rule, *, timing='day-ahead', smoothing=0.1, periods=24)
  epflib.models.solvers.beta_calibration:calibrated_betas: (cases, prices, queries, *, points=50, factor=0.1, level=0.01)
  epflib.models.solvers.combination_technique:basis: (points, grid)
  epflib.models.solvers.combination_technique:component_grids: (level, dimension)
  epflib.models.solvers.combination_technique:penalty_matrix: (grid)
  epflib.models.solvers.lasso:lasso: (inputs, targets, penalties)
  epflib.models.varma:one_step_forecasts: (series, given, train)
  epflib.models:ARIMA: (window=21, refit_days=1)
  epflib.models:ARIMA.fit: (self, history)
  epflib.models:ARIMA.fitted_: value
  epflib.models:ARIMA.form_: value
  epflib.models:ARIMA.has_quantiles: value
  epflib.models:ARIMA.min_days: value
  epflib.models:ARIMA.name: value
  epflib.models:ARIMA.one_step_forecasts: (self, history)
  epflib.models:ARIMA.predict: (self, history)
  epflib.models:ARIMA.refit_days: value
  epflib.models:ARIMA.uses: (self, history)
  epflib.models:ARIMA.window: value
  epflib.models:Adaptive: (experts=factory, warmup_days=14, smoothing=None)
  epflib.models:Adaptive.MIN_WARMUP_DAYS: value
  epflib.models:Adaptive.ends: (key)
  epflib.models:Adaptive.expert_forecasts: (self, history)
  epflib.models:Adaptive.experts: value
  epflib.models:Adaptive.fit: (self, history)
  epflib.models:Adaptive.has_quantiles: value
  epflib.models:Adaptive.members: (self)
  epflib.models:Adaptive.min_days: value
  epflib.models:Adaptive.name: value
  epflib.models:Adaptive.predict: (self, history)
  epflib.models:Adaptive.reads_intervals: value
  epflib.models:Adaptive.refit_days: value
  epflib.models:Adaptive.refits_in_warmup: value
  epflib.models:Adaptive.smoothing: value
  epflib.models:Adaptive.uses: (self, history)
  epflib.models:Adaptive.warmup_days: value
  epflib.models:Average: (experts=factory, window=56, methods=('conformal', 'qra', 'idr'))
  epflib.models:Average.MIN_WARMUP_DAYS: value
  epflib.models:Average.ends: (key)
  epflib.models:Average.expert_forecasts: (self, history)
  epflib.models:Average.experts: value
  epflib.models:Average.fit: (self, history)
  epflib.models:Average.has_quantiles: value
  epflib.models:Average.members: (self)
  epflib.models:Average.methods: value
  epflib.models:Average.min_days: value
  epflib.models:Average.name: value
  epflib.models:Average.predict: (self, history)
  epflib.models:Average.quantiles: (self, forecasts, prices, today)
  epflib.models:Average.reads_intervals: value
  epflib.models:Average.refit_days: value
  epflib.models:Average.refits_in_warmup: value
  epflib.models:Average.uses: (self, history)
  epflib.models:Average.warmup_days: value
  epflib.models:Average.window: value
  epflib.models:BetaKDE: (drivers=None, variables=('hour', 'weekday', 'price@1', 'price@7'), points=50, factor=0.1, level=0.01)
  epflib.models:BetaKDE.chosen: (self, history)
  epflib.models:BetaKDE.drivers: value
  epflib.models:BetaKDE.factor: value
  epflib.models:BetaKDE.fit: (self, history)
  epflib.models:BetaKDE.has_quantiles: value
  epflib.models:BetaKDE.level: value
  epflib.models:BetaKDE.min_days: value
  epflib.models:BetaKDE.name: value
  epflib.models:BetaKDE.points: value
  epflib.models:BetaKDE.predict: (self, history)
  epflib.models:BetaKDE.refit_days: value
  epflib.models:BetaKDE.uses: (self, history)
  epflib.models:BetaKDE.variables: value
  epflib.models:Blend: (drivers=None, refit_days=28, warmup_days=56, seed=0)
  epflib.models:Blend.MIN_WARMUP_DAYS: value
  epflib.models:Blend.drivers: value
  epflib.models:Blend.ends: (key)
  epflib.models:Blend.fit: (self, history)
  epflib.models:Blend.has_quantiles: value
  epflib.models:Blend.members: (self)
  epflib.models:Blend.min_days: value
  epflib.models:Blend.name: value
  epflib.models:Blend.predict: (self, history)
  epflib.models:Blend.reads_intervals: value
  epflib.models:Blend.refit_days: value
  epflib.models:Blend.refits_in_warmup: value
  epflib.models:Blend.seed: value
  epflib.models:Blend.uses: (self, history)
  epflib.models:Blend.warmup_days: value
  epflib.models:Boosted: (drivers=None, window=1820, refit_days=28, seed=0)
  epflib.models:Boosted.chosen: (self, history)
  epflib.models:Boosted.drivers: value
  epflib.models:Boosted.fit: (self, history)
  epflib.models:Boosted.has_quantiles: value
  epflib.models:Boosted.min_days: value
  epflib.models:Boosted.name: value
  epflib.models:Boosted.predict: (self, history)
  epflib.models:Boosted.refit_days: value
  epflib.models:Boosted.seed: value
  epflib.models:Boosted.uses: (self, history)
  epflib.models:Boosted.window: value
  epflib.models:Conformal: (experts=factory, window=56)
  epflib.models:Conformal.MIN_WARMUP_DAYS: value
  epflib.models:Conformal.ends: (key)
  epflib.models:Conformal.expert_forecasts: (self, history)
  epflib.models:Conformal.experts: value
  epflib.models:Conformal.fit: (self, history)
  epflib.models:Conformal.has_quantiles: value
  epflib.models:Conformal.members: (self)
  epflib.models:Conformal.min_days: value
  epflib.models:Conformal.name: value
  epflib.models:Conformal.predict: (self, history)
  epflib.models:Conformal.quantiles: (self, forecasts, prices, today)
  epflib.models:Conformal.reads_intervals: value
  epflib.models:Conformal.refit_days: value
  epflib.models:Conformal.refits_in_warmup: value
  epflib.models:Conformal.uses: (self, history)
  epflib.models:Conformal.warmup_days: value
  epflib.models:Conformal.window: value
  epflib.models:DynamicRegression: (lags=2, update=False)
  epflib.models:DynamicRegression.coefficients_: value
  epflib.models:DynamicRegression.fit: (self, history)
  epflib.models:DynamicRegression.has_quantiles: value
  epflib.models:DynamicRegression.lags: value
  epflib.models:DynamicRegression.min_days: value
  epflib.models:DynamicRegression.name: value
  epflib.models:DynamicRegression.predict: (self, history)
  epflib.models:DynamicRegression.refit_days: value
  epflib.models:DynamicRegression.update: value
  epflib.models:DynamicRegression.uses: (self, history)
  epflib.models:ETS: (window=21, refit_days=1)
  epflib.models:ETS.fit: (self, history)
  epflib.models:ETS.fitted_: value
  epflib.models:ETS.form_: value
  epflib.models:ETS.has_quantiles: value
  epflib.models:ETS.min_days: value
  epflib.models:ETS.name: value
  epflib.models:ETS.one_step_forecasts: (self, history)
  epflib.models:ETS.predict: (self, history)
  epflib.models:ETS.refit_days: value
  epflib.models:ETS.uses: (self, history)
  epflib.models:ETS.window: value
  epflib.models:IDR: (experts=factory, window=56)
  epflib.models:IDR.MIN_WARMUP_DAYS: value
  epflib.models:IDR.ends: (key)
  epflib.models:IDR.expert_forecasts: (self, history)
  epflib.models:IDR.experts: value
  epflib.models:IDR.fit: (self, history)
  epflib.models:IDR.has_quantiles: value
  epflib.models:IDR.members: (self)
  epflib.models:IDR.min_days: value
  epflib.models:IDR.name: value
  epflib.models:IDR.predict: (self, history)
  epflib.models:IDR.quantiles: (self, forecasts, prices, today)
  epflib.models:IDR.reads_intervals: value
  epflib.models:IDR.refit_days: value
  epflib.models:IDR.refits_in_warmup: value
  epflib.models:IDR.uses: (self, history)
  epflib.models:IDR.warmup_days: value
  epflib.models:IDR.window: value
  epflib.models:KWNN: (k=1, weights='evolved', tuning_days=20, population=100, generations=5000, mutation=0.1, seed=0, relative=False)
  epflib.models:KWNN.fit: (self, history)
  epflib.models:KWNN.generations: value
  epflib.models:KWNN.has_quantiles: value
  epflib.models:KWNN.k: value
  epflib.models:KWNN.min_days: value
  epflib.models:KWNN.mutation: value
  epflib.models:KWNN.name: value
  epflib.models:KWNN.population: value
  epflib.models:KWNN.predict: (self, history)
  epflib.models:KWNN.refit_days: value
  epflib.models:KWNN.relative: value
  epflib.models:KWNN.seed: value
  epflib.models:KWNN.trace_: value
  epflib.models:KWNN.tuning_days: value
  epflib.models:KWNN.uses: (self, history)
  epflib.models:KWNN.weights: value
  epflib.models:KWNN.weights_: value
  epflib.models:LEAR: (drivers=None, windows=(56, 84, 1092, 1456))
  epflib.models:LEAR.chosen: (self, history)
  epflib.models:LEAR.drivers: value
  epflib.models:LEAR.fit: (self, history)
  epflib.models:LEAR.has_quantiles: value
  epflib.models:LEAR.min_days: value
  epflib.models:LEAR.name: value
  epflib.models:LEAR.predict: (self, history)
  epflib.models:LEAR.refit_days: value
  epflib.models:LEAR.uses: (self, history)
  epflib.models:LEAR.windows: value
  epflib.models:MLpol: (experts=factory, warmup_days=14, rule='mlpol')
  epflib.models:MLpol.MIN_WARMUP_DAYS: value
  epflib.models:MLpol.ends: (key)
  epflib.models:MLpol.expert_forecasts: (self, history)
  epflib.models:MLpol.experts: value
  epflib.models:MLpol.fit: (self, history)
  epflib.models:MLpol.has_quantiles: value
  epflib.models:MLpol.members: (self)
  epflib.models:MLpol.min_days: value
  epflib.models:MLpol.name: value
  epflib.models:MLpol.predict: (self, history)
  epflib.models:MLpol.reads_intervals: value
  epflib.models:MLpol.refit_days: value
  epflib.models:MLpol.refits_in_warmup: value
  epflib.models:MLpol.rule: value
  epflib.models:MLpol.uses: (self, history)
  epflib.models:MLpol.warmup_days: value
  epflib.models:MODELS: value
  epflib.models:NadarayaWatson: (factor=None, tuning_days=365, quantiles='fixed', sign=-1, relative=False)
  epflib.models:NadarayaWatson.criterion_: value
  epflib.models:NadarayaWatson.errors_: value
  epflib.models:NadarayaWatson.factor: value
  epflib.models:NadarayaWatson.factor_: value
  epflib.models:NadarayaWatson.factors_: value
  epflib.models:NadarayaWatson.fit: (self, history)
  epflib.models:NadarayaWatson.has_quantiles: value
  epflib.models:NadarayaWatson.min_days: value
  epflib.models:NadarayaWatson.name: value
  epflib.models:NadarayaWatson.offsets_: value
  epflib.models:NadarayaWatson.predict: (self, history)
  epflib.models:NadarayaWatson.quantiles: value
  epflib.models:NadarayaWatson.refit_days: value
  epflib.models:NadarayaWatson.relative: value
  epflib.models:NadarayaWatson.residuals_: value
  epflib.models:NadarayaWatson.sign: value
  epflib.models:NadarayaWatson.tuning_days: value
  epflib.models:NadarayaWatson.uses: (self, history)
  epflib.models:Naive: (lag=7)
  epflib.models:Naive.fit: (self, history)
  epflib.models:Naive.has_quantiles: value
  epflib.models:Naive.lag: value
  epflib.models:Naive.min_days: value
  epflib.models:Naive.name: value
  epflib.models:Naive.predict: (self, history)
  epflib.models:Naive.refit_days: value
  epflib.models:Naive.uses: (self, history)
  epflib.models:Prediction: (point, quantiles=None, distribution=None)
  epflib.models:Prediction.distribution: value
  epflib.models:Prediction.point: value
  epflib.models:Prediction.quantiles: value
  epflib.models:QRA: (experts=factory, window=56)
  epflib.models:QRA.MIN_WARMUP_DAYS: value
  epflib.models:QRA.ends: (key)
  epflib.models:QRA.expert_forecasts: (self, history)
  epflib.models:QRA.experts: value
  epflib.models:QRA.fit: (self, history)
  epflib.models:QRA.has_quantiles: value
  epflib.models:QRA.members: (self)
  epflib.models:QRA.min_days: value
  epflib.models:QRA.name: value
  epflib.models:QRA.predict: (self, history)
  epflib.models:QRA.quantiles: (self, forecasts, prices, today)
  epflib.models:QRA.reads_intervals: value
  epflib.models:QRA.refit_days: value
  epflib.models:QRA.refits_in_warmup: value
  epflib.models:QRA.uses: (self, history)
  epflib.models:QRA.warmup_days: value
  epflib.models:QRA.window: value
  epflib.models:SparseGrid: (drivers=None, level=None, penalty=None, window=364, logarithm=False)
  epflib.models:SparseGrid.chosen: (self, history)
  epflib.models:SparseGrid.drivers: value
  epflib.models:SparseGrid.fit: (self, history)
  epflib.models:SparseGrid.has_quantiles: value
  epflib.models:SparseGrid.level: value
  epflib.models:SparseGrid.logarithm: value
  epflib.models:SparseGrid.min_days: value
  epflib.models:SparseGrid.name: value
  epflib.models:SparseGrid.penalty: value
  epflib.models:SparseGrid.predict: (self, history)
  epflib.models:SparseGrid.refit_days: value
  epflib.models:SparseGrid.uses: (self, history)
  epflib.models:SparseGrid.window: value
  epflib.models:SparseGridRegressor: (level=2, penalty=0.01)
  epflib.models:SparseGridRegressor.coefficients_: value
  epflib.models:SparseGridRegressor.fit: (self, inputs, outputs)
  epflib.models:SparseGridRegressor.level: value
  epflib.models:SparseGridRegressor.penalty: value
  epflib.models:SparseGridRegressor.predict: (self, inputs)
  epflib.models:create: (name, /, **settings)
  epflib.plots:COLOURS: value
  epflib.plots:bars: (values, title, x='', *, axes=None)
  epflib.plots:chessboard: (p_values, title)
  epflib.plots:fan: (frame, title, unit, *, name='forecast', axes=None)
  epflib.plots:heatmap: (table, title, x, y, unit, *, digits=None, axes=None, limits=None)
  epflib.plots:histograms: (samples, title, x='', *, axes=None)
  epflib.plots:intervals: (estimates, title, x, *, axes=None)
  epflib.plots:label: (axes, title, x='', y='')
  epflib.plots:lines: (curves, title, x='', y='', *, axes=None, colours=None, **style)
  epflib.plots:panels: (count=1, *, columns=1, height=3.2, title='')
  epflib.plots:reliability_diagram: (shares, title, *, name='', axes=None)
  epflib.reports:describe: (market)
  epflib.scores:battery_profit: (actual, forecast, *, efficiency=0.95, cost=25.0)
  epflib.scores:battery_share: (actual, forecast, *, efficiency=0.95, cost=25.0)
  epflib.scores:coverage: (actual, lower, upper)
  epflib.scores:crps: (actual, quantiles, *, levels=array('9fcbe216'))
  epflib.scores:daily_battery_profits: (actual, forecast, *, efficiency=0.95, cost=25.0)
  epflib.scores:determination: (actual, forecast)
  epflib.scores:iqr: (actual, forecast)
  epflib.scores:mae: (actual, forecast)
  epflib.scores:mape: (actual, forecast)
  epflib.scores:mpe: (actual, forecast)
  epflib.scores:pinball: (actual, quantiles, *, levels=array('9fcbe216'))
  epflib.scores:reliability: (actual, forecast)
  epflib.scores:reliability_indicator: (actual, forecast)
  epflib.scores:rmae: (actual, forecast, benchmark)
  epflib.scores:rmse: (actual, forecast)
  epflib.scores:smape: (actual, forecast)
  epflib.significance:diebold_mariano: (losses, rival_losses, *, lags=0)
  epflib.significance:gain: (losses, rival_losses)
  epflib.significance:giacomini_white: (losses, rival_losses)
  epflib.significance:kupiec: (hits, nominal)
  epflib.significance:p_values: (losses, test=diebold_mariano)
  epflib:EpfError: (*args)
  epflib:Forecast: (name, market, days, point, quantiles=None, distribution=None, model=None, notes=())
  epflib:Forecast.actual: value
  epflib:Forecast.battery_scores: (self)
  epflib:Forecast.daily_losses: (self)
  epflib:Forecast.daily_profits: (self)
  epflib:Forecast.days: value
  epflib:Forecast.decile_crps: (self)
  epflib:Forecast.distribution: value
  epflib:Forecast.market: value
  epflib:Forecast.model: value
  epflib:Forecast.name: value
  epflib:Forecast.notes: value
  epflib:Forecast.on: (self, days)
  epflib:Forecast.plot: (self, title=None)
  epflib:Forecast.point: value
  epflib:Forecast.quantiles: value
  epflib:Forecast.scores: (self)
  epflib:Forecast.to_frame: (self)
  epflib:History: (calendar, prices, drivers=factory, country=None)
  epflib:History.before: (self, day)
  epflib:History.calendar: value
  epflib:History.country: value
  epflib:History.day: value
  epflib:History.drivers: value
  epflib:History.hourly: (self)
  epflib:History.known: (self, name)
  epflib:History.last: (self, days)
  epflib:History.periods: value
  epflib:History.price_lag: (self, days)
  epflib:History.prices: value
  epflib:History.require: (self, name)
  epflib:Market: (name, days, prices, observed, table, unit, tz, country, drivers=factory, notes=(), zone=None, early=factory, _early_table=None)
  epflib:Market.before_auction: (self)
  epflib:Market.between: (self, start, end)
  epflib:Market.complete: value
  epflib:Market.country: value
  epflib:Market.days: value
  epflib:Market.drivers: value
  epflib:Market.early: value
  epflib:Market.first_day: value
  epflib:Market.history: (self, day)
  epflib:Market.hourly: (self)
  epflib:Market.including: (self, day)
  epflib:Market.last_day: value
  epflib:Market.name: value
  epflib:Market.notes: value
  epflib:Market.observed: value
  epflib:Market.periods: value
  epflib:Market.prices: value
  epflib:Market.profiles: (self, driver=None)
  epflib:Market.series: (self)
  epflib:Market.table: value
  epflib:Market.tz: value
  epflib:Market.unit: value
  epflib:Market.with_driver: (self, name, values, *, lag=0)
  epflib:Market.working_days: (self, country=None)
  epflib:Market.zone: value
  epflib:Model: ()
  epflib:Model.fit: (self, history)
  epflib:Model.has_quantiles: value
  epflib:Model.min_days: value
  epflib:Model.name: value
  epflib:Model.predict: (self, history)
  epflib:Model.refit_days: value
  epflib:Model.uses: (self, history)
  epflib:backtest: (model, market, start, end, *, quantiles=False, jobs=1, dask=None, cache=None, progress=None)
  epflib:forecast: (model, market, day=None, *, jobs=1, progress=None)
  epflib:load: (data, *, column=None, tz=None, country=None, known=None, dates=None, decimal=None, stamps=None, duplicates=None)
  epflib:models: module
  epflib:plots: module
  epflib:reports: module
  epflib:scores: module
  epflib:significance: module
models:
  naive: (lag=7)
  kwnn: (k=1, weights='evolved', tuning_days=20, population=100, generations=5000, mutation=0.1, seed=0, relative=False)
  dynamic-regression: (lags=2, update=False)
  sparse-grid: (drivers=None, level=None, penalty=None, window=364, logarithm=False)
  nadaraya-watson: (factor=None, tuning_days=365, quantiles='fixed', sign=-1, relative=False)
  beta-kde: (drivers=None, variables=('hour', 'weekday', 'price@1', 'price@7'), points=50, factor=0.1, level=0.01)
  ets: (window=21, refit_days=1)
  arima: (window=21, refit_days=1)
  mlpol: (experts=factory, warmup_days=14, rule='mlpol')
  adaptive: (experts=factory, warmup_days=14, smoothing=None)
  lear: (drivers=None, windows=(56, 84, 1092, 1456))
  boosted: (drivers=None, window=1820, refit_days=28, seed=0)
  blend: (drivers=None, refit_days=28, warmup_days=56, seed=0)
  conformal: (experts=factory, window=56)
  qra: (experts=factory, window=56)
  idr: (experts=factory, window=56)
  average: (experts=factory, window=56, methods=('conformal', 'qra', 'idr'))
data sets:
- nl
- poland-day-ahead
- poland-balancing
- poland-2015
- spain-2011-2013
- spain-2015-2018
- germany-2011-2012
- germany-2011-2012-forecasts
- siberia
- lago-np
- lago-pjm
- lago-be
- lago-fr
- lago-de
- gefcom2014
- marcjasz-de
- sebastian-de
- sebastian-es
- finland-2024-2026
- germany-lear-forecasts
- germany-2018-2026
- germany-2020-2025
- europe-be
- europe-ch
- europe-de
- europe-dk1
- europe-es
- europe-fi
- europe-fr
- europe-nl
- europe-no1
- europe-no4
- europe-se1
- europe-se3
- recent-be
- recent-de
- recent-dk1
- recent-es
- recent-fi
- recent-fr
- recent-nl
- recent-no1
- recent-no4
- recent-pl
- recent-se1
- recent-se3
notebooks:
  00_start_here:
    data: str
    column: str
    tz: str
    last_day: str
  01_troncoso2002:
    data: str
    column: str
    tz: str
    last_day: str
    country: str
    k: int
    population: int
    generations: int
    seeds: int
  02_hendricks2014:
    data: str
    column: str
    tz: str
    last_day: str
    country: str
    levels: list
    penalties: list
    logarithm: bool
  03_dudek2018:
    data: str
    column: str
    tz: str
    last_day: str
    test_days: int
    every: int
    tuning_data: str
    tuning_last_day: str
  04_monteiro2018:
    data: str
    column: str
    tz: str
    last_day: str
    years: int
    points: int
    factor: float
    level: float
  05_peshkov2020:
    data: str
    column: str
    tz: str
    last_day: str
    train_days: int
    test_days: int
    every: int
  06_leaderboard:
    data: str
    column: str
    tz: str
    last_day: str
    test_days: int
    refit_days: int
    only_days: list
    models: list
    hourly: bool
  07_your_market:
    data: str
    column: str
    tz: str
    country: str
    known_ahead: list
    dates: str
    decimal: str
    stamps: str
    duplicates: str
    test_days: int
    before_auction: bool
  08_distributions:
    data: str
    column: str
    tz: str
    last_day: str
    experts: list
    window: int
    test_days: int
  09_across_europe:
    data: str
    column: str
    tz: str
    years: list
    every: int
    daily: list
    all_weeks: bool
    lear_windows: list
  10_before_noon:
    data: str
    column: str
    tz: str
    last_day: str
    test_days: int
    methods: list
    lear_windows: list
    wear: int
    short_history: str
    short_test: list
commands:
  epf:
    --version: {values: 0}
    -h: {values: 0}
    --help: {values: 0}
  epf backtest:
    argument 1: {values: any, required: true}
    --column: {values: 1, repeatable: true}
    --tz: {values: 1}
    --country: {values: 1}
    --known: {values: 1, repeatable: true}
    --dates:
      values: 1
      choices: [day-first, month-first]
    --decimal:
      values: 1
      choices: [., ',']
    --stamps:
      values: 1
      choices: [start, end]
    --duplicates:
      values: 1
      choices: [first, last, mean]
    --model: {values: 1, required: true}
    --start: {values: 1, required: true}
    --end: {values: 1, required: true}
    -p: {values: 2, repeatable: true}
    --before-auction: {values: 0}
    --working-days: {values: 0}
    --quantiles: {values: 0}
    --jobs: {values: 1, default: -1}
    --dask: {values: 1}
    --cache: {values: 1}
    -o: {values: 1}
    --output: {values: 1}
    -h: {values: 0}
    --help: {values: 0}
  epf convert:
    argument 1: {values: any, required: true}
    --column: {values: 1, repeatable: true}
    --tz: {values: 1}
    --country: {values: 1}
    --known: {values: 1, repeatable: true}
    --dates:
      values: 1
      choices: [day-first, month-first]
    --decimal:
      values: 1
      choices: [., ',']
    --stamps:
      values: 1
      choices: [start, end]
    --duplicates:
      values: 1
      choices: [first, last, mean]
    -o: {values: 1, required: true}
    --output: {values: 1, required: true}
    -h: {values: 0}
    --help: {values: 0}
  epf forecast:
    argument 1: {values: any, required: true}
    --column: {values: 1, repeatable: true}
    --tz: {values: 1}
    --country: {values: 1}
    --known: {values: 1, repeatable: true}
    --dates:
      values: 1
      choices: [day-first, month-first]
    --decimal:
      values: 1
      choices: [., ',']
    --stamps:
      values: 1
      choices: [start, end]
    --duplicates:
      values: 1
      choices: [first, last, mean]
    --model: {values: 1, default: blend}
    --day: {values: 1}
    -p: {values: 2, repeatable: true}
    --before-auction: {values: 0}
    --jobs: {values: 1, default: -1}
    -o: {values: 1}
    --output: {values: 1}
    --plot: {values: 1}
    -h: {values: 0}
    --help: {values: 0}
  epf inspect:
    argument 1: {values: any, required: true}
    --column: {values: 1, repeatable: true}
    --tz: {values: 1}
    --country: {values: 1}
    --known: {values: 1, repeatable: true}
    --dates:
      values: 1
      choices: [day-first, month-first]
    --decimal:
      values: 1
      choices: [., ',']
    --stamps:
      values: 1
      choices: [start, end]
    --duplicates:
      values: 1
      choices: [first, last, mean]
    -h: {values: 0}
    --help: {values: 0}
  epf list:
    -h: {values: 0}
    --help: {values: 0}
  epf run:
    argument 1: {values: 1, required: true}
    --data: {values: 1, repeatable: true}
    --column: {values: 1}
    --tz: {values: 1}
    -p: {values: 2, repeatable: true}
    --out: {values: 1, default: build}
    -h: {values: 0}
    --help: {values: 0}
