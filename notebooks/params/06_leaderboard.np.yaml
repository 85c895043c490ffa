# No edition.
data: lago-np
test_days: 728
