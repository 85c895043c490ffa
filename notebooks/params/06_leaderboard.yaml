data: lago-de
test_days: 728
