# No edition.
data: lago-pjm
test_days: 728
