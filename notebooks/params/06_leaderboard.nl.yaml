# No edition.
data: nl
last_day: "2024-12-31"
test_days: 731
