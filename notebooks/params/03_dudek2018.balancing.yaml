# The paper's series p1, the balancing price, four years later: this run stands for Table I (Table 1).
# It has the paper's design, with history from 2016, tuning on 2018 and a test on 2019.
data: poland-balancing
last_day: "2019-12-31"
every: 1
