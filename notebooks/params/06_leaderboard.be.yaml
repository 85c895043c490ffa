data: lago-be
test_days: 728
