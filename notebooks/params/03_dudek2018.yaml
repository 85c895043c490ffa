# The paper's series p2, the day-ahead price, in its own test year, 2015: this run stands for Table II (Table 2).
# We have no copy of 2012 to 2014, so the kernel model is tuned anew each day, on the earlier days of 2015.
data: poland-2015
last_day: "2015-12-31"
every: 1
tune_daily: true
