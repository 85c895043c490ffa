# From 2025-10-01, when the auction turned to quarter-hours.
# No edition.
data: finland-2024-2026
test_days: 231
hourly: false
models: [naive, lear, boosted, blend]
