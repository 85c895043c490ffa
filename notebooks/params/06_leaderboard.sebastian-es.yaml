# From 2022-01-01.
data: sebastian-es
test_days: 516
models: [naive, lear, boosted, blend]
