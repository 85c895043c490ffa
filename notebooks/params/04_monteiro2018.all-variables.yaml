# Spain in 2015 to 2018, which are later years than the paper's. This run has all 23 models, with observed weather
# and a late wind forecast in place of day-ahead forecasts.
data: spain-2015-2018
years: 4
