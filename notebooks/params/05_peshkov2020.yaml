# The prices of the Siberian zone, which are not exactly the paper's series. Figure 1 and Table 1 use the paper's days,
# 1 to 14 March 2017, and the verdicts use the year that begins on 14 March.
data: siberia
last_day: "2018-03-13"
every: 1
