# What the data with EXAA's price does not reach: the days since the auction turned to quarter-hours,
# and the year on which others tested foundation models.
# No edition.
data: germany-2018-2026
last_day: "2026-02-12"
test_days: 135
methods: [blend]
wear: 25
short_history: "2021-01-01"
short_test: ["2024-10-02", "2025-09-30"]
