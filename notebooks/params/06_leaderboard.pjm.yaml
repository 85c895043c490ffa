data: lago-pjm
test_days: 728
