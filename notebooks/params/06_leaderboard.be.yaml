# No edition.
data: lago-be
test_days: 728
