# The year that begins with the test day of the paper, 2017-03-14.
data: siberia
last_day: "2018-03-13"
every: 1
