# From 2022-01-01.
# No edition.
data: sebastian-es
test_days: 516
models: [naive, lear, boosted, blend]
