# No edition.
data: lago-fr
test_days: 728
