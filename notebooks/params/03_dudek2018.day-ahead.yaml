# The paper's series p2, the day-ahead price, four years later: this run stands for Table II (Table 2).
# It has the paper's design, with history from 2016, tuning on 2018 and a test on 2019.
data: poland-day-ahead
last_day: "2019-12-31"
every: 1
