# From the first to the last of the competition's twelve days, scored on those alone.
# No edition.
data: gefcom2014
test_days: 167
only_days: ["2013-07-04", "2013-07-09", "2013-07-13", "2013-07-16", "2013-07-18", "2013-07-19",
            "2013-07-20", "2013-07-24", "2013-07-25", "2013-12-07", "2013-12-08", "2013-12-17"]
