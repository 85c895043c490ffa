# From 2019-06-27.
# No edition.
data: marcjasz-de
test_days: 554
models: [naive, lear, boosted, blend]
